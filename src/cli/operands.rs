//! The objects that a command works on: files, `--regex` and `--patterns`, in the order given.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};

use super::input;
use crate::base::{Budget, Error, Event, Result};
use crate::format::{self, Document, Format, Object};
use crate::regex::{Options, Regex, Syntax};
use crate::word::{Automaton, Nfa};
use crate::{omega, tree};

/// Where one operand comes from. It displays as messages name it.
pub(super) enum Source {
    File(PathBuf),
    Pattern(String, Options),
    /// A file with one pattern a line.
    List(PathBuf, Options),
}

impl Source {
    pub(super) fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::List(path, _) => Some(path),
            Self::Pattern(..) => None,
        }
    }

    /// Adds to `skipped` the number of patterns that it leaves out.
    fn read(&self, skipped: &mut Option<usize>, budget: &Budget) -> Result<Document> {
        let regex = match self {
            Self::File(path) => return input::read(path, budget),
            Self::Pattern(pattern, options) => {
                let regex = Regex::parse_with(pattern, options, &budget.reading("--regex"));
                regex.map_err(|error| error.in_file("--regex"))?
            }
            Self::List(path, options) => {
                let text = input::read_with(path, budget, format::read_text)?;
                let list = Regex::parse_lines(&text, options, &budget.reading(self));
                let list = list.map_err(|error| error.in_file(self))?;
                if options.skip_refused {
                    *skipped.get_or_insert(0) += list.skipped.len();
                    self.warn_of(list.skipped, budget);
                }
                list.regex
            }
        };
        Ok(Document {
            format: Format::Vtf,
            object: Object::Regex(regex),
        })
    }

    fn warn_of(&self, skipped: Vec<Error>, budget: &Budget) {
        const SHOWN: usize = 10;
        let count = skipped.len();
        for error in skipped.into_iter().take(SHOWN) {
            budget.warn(&error.in_file(self).to_string());
        }
        budget.warn(&match count {
            0 => return,
            1 => format!("{self}: skipped 1 refused pattern"),
            2..=SHOWN => format!("{self}: skipped {count} refused patterns"),
            _ => format!("{self}: skipped {count} refused patterns; the first {SHOWN} are above"),
        });
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) | Self::List(path, _) => write!(f, "{}", format::input_name(path)),
            Self::Pattern(pattern, _) => write!(f, "the expression {pattern:?}"),
        }
    }
}

/// Exactly `N` operands, to be flattened into a command. With `WORD`, symbols may follow them.
pub(super) struct Operands<const N: usize, const WORD: bool = false> {
    pub(super) sources: [Source; N],
    pub(super) symbols: Vec<String>,
}

impl<const N: usize, const WORD: bool> Operands<N, WORD> {
    pub(super) fn read(&self, budget: &Budget) -> Result<[Document; N]> {
        let is_piped = |source: &&Source| source.file().is_some_and(input::is_dash);
        if self.sources.iter().filter(is_piped).count() > 1 {
            return Err(Error::Usage(
                "standard input can be read only once; give a file for one of the two automata"
                    .into(),
            ));
        }
        let mut skipped = None;
        let documents = self
            .sources
            .iter()
            .map(|source| source.read(&mut skipped, budget));
        let documents: Result<Vec<_>> = documents.collect();
        if let Some(count) = skipped {
            budget.report(Event::SkippedPatterns(count));
        }
        Ok(array(documents?))
    }

    pub(super) fn load(&self, budget: &Budget) -> Result<Loaded<N>> {
        Loaded::new(self.read(budget)?, budget)
    }

    /// The format for a result: that of the first file.
    pub(super) fn format(&self, documents: &[Document; N]) -> Format {
        let mut read = self.sources.iter().zip(documents);
        let first = read.find(|(source, _)| matches!(source, Source::File(_)));
        first.map_or(Format::Vtf, |(_, document)| document.format)
    }
}

/// All the operands of a command as automata of one kind, with their labels made comparable.
pub(super) enum Loaded<const N: usize> {
    Words([Nfa; N]),
    Trees([tree::Automaton; N]),
    Omegas([omega::Automaton; N]),
}

impl<const N: usize> Loaded<N> {
    pub(super) fn new(documents: [Document; N], budget: &Budget) -> Result<Self> {
        let is_omega = |document: &Document| matches!(document.object, Object::Omega(_));
        if documents.iter().all(is_omega) {
            return Ok(Self::Omegas(array(format::into_omegas(
                documents.into(),
                budget,
            )?)));
        }
        if documents.iter().any(is_omega) {
            let message = "one operand is an ω-automaton and the other is not; give two of one kind, \
                           or --finite to read .ba as an automaton over finite words";
            return Err(Error::Usage(message.into()));
        }
        if !documents.iter().any(is_tree) && !format::differ_in_leaves(&documents, budget) {
            let nfas = format::into_nfas(documents.into(), budget)?;
            return Ok(Self::Words(array(nfas)));
        }
        let trees = documents.into_iter().map(|document| match document.format {
            format if format == Format::Timbuk || is_tree(&document) => document.into_tree(budget),
            _ => Err(Error::Usage(
                "one operand is a tree automaton and the other is not; give two of one kind".into(),
            )),
        });
        Ok(Self::Trees(array(trees.collect::<Result<_>>()?)))
    }
}

fn is_tree(document: &Document) -> bool {
    matches!(document.object, Object::Tree(_))
}

/// The refusal of a command or an option that has no meaning for trees.
pub(super) fn not_for_trees(what: &str) -> Error {
    Error::Usage(format!("{what} does not apply to tree automata"))
}

/// The same for automata over infinite words.
pub(super) fn not_for_omega(what: &str) -> Error {
    Error::Usage(format!("{what} does not apply to ω-automata"))
}

/// The word automaton of a document, with its names and empty moves if it is written as one.
pub(super) fn automaton(document: Document, budget: &Budget) -> Result<Automaton> {
    match document.object {
        Object::Word(automaton) => Ok(automaton),
        _ => Ok(Automaton::from(&document.into_nfa(budget)?)),
    }
}

fn array<T, const N: usize>(items: Vec<T>) -> [T; N] {
    let items = items.try_into().ok();
    items.expect("there is one item for each operand")
}

impl<const N: usize, const WORD: bool> clap::Args for Operands<N, WORD> {
    fn augment_args(command: Command) -> Command {
        let help = match (N, WORD) {
            (1, true) => {
                "The automaton (- for standard input) unless --regex or --patterns is given, and then the word: \
                 one argument per symbol, or a single argument if every symbol is one character. \
                 Give none for the empty word"
            }
            (1, false) => "The automaton, or - for standard input",
            _ => "The automata, in order; - is standard input",
        };
        let files = Arg::new("operands")
            .value_parser(value_parser!(OsString))
            .action(ArgAction::Append)
            .allow_negative_numbers(WORD)
            .value_name(if WORD { "FILE] [SYMBOL" } else { "FILE" })
            .required_unless_present_any(["regex", "patterns"])
            .help(help);
        let regex = Arg::new("regex")
            .long("regex")
            .value_name("PATTERN")
            .action(ArgAction::Append)
            .help("A regular expression, in the place of a file");
        let patterns = Arg::new("patterns")
            .long("patterns")
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .action(ArgAction::Append)
            .help(
                "The union of the regular expressions in FILE, one a line, in the place of a file",
            );
        let names = PossibleValuesParser::new(["everyday", "pcre", "flat"]);
        let syntax = Arg::new("syntax")
            .long("syntax")
            .value_name("SYNTAX")
            .value_parser(names.try_map(|name| name.parse::<Syntax>()))
            .ignore_case(true)
            .requires("expressions")
            .help("The syntax of --regex and --patterns; in OCaml-Flat's, + is union [default: everyday]");
        let search = Arg::new("search")
            .long("search")
            .action(ArgAction::SetTrue)
            .requires("expressions")
            .help("Let a pattern match anywhere in a word, and not only the whole word");
        let skip = Arg::new("skip-refused")
            .long("skip-refused")
            .action(ArgAction::SetTrue)
            .requires("patterns")
            .help("Leave out the lines of --patterns that are refused, and count them");
        let expressions = ArgGroup::new("expressions")
            .args(["regex", "patterns"])
            .multiple(true);
        command
            .args([files, regex, patterns, syntax, search, skip])
            .group(expressions)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// The values of an argument, each with its position on the command line.
fn placed<T: Clone + Send + Sync + 'static>(matches: &ArgMatches, id: &str) -> Vec<(usize, T)> {
    let values = matches.get_many::<T>(id).into_iter().flatten().cloned();
    let positions = matches.indices_of(id).into_iter().flatten();
    positions.zip(values).collect()
}

impl<const N: usize, const WORD: bool> clap::FromArgMatches for Operands<N, WORD> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let options = Options {
            syntax: matches.get_one("syntax").copied().unwrap_or_default(),
            search: matches.get_flag("search"),
            skip_refused: matches.get_flag("skip-refused"),
        };
        let single = placed::<String>(matches, "regex").into_iter();
        let lists = placed::<PathBuf>(matches, "patterns").into_iter();
        let patterns: Vec<_> = (single.map(|(at, text)| (at, Source::Pattern(text, options))))
            .chain(lists.map(|(at, path)| (at, Source::List(path, options))))
            .collect();
        let mut files = placed::<OsString>(matches, "operands");
        let mut symbols = Vec::new();
        if WORD {
            let wanted = N.saturating_sub(patterns.len()).min(files.len());
            for (_, symbol) in files.drain(wanted..) {
                let symbol = symbol.into_string();
                symbols.push(symbol.map_err(|_| clap::Error::new(ErrorKind::InvalidUtf8))?);
            }
        }
        let files = files
            .into_iter()
            .map(|(at, path)| (at, Source::File(path.into())));
        let mut sources: Vec<_> = files.chain(patterns).collect();
        if sources.len() != N {
            let noun = if N == 1 { "automaton" } else { "automata" };
            let message = format!(
                "expected {N} {noun}, as FILE, --regex PATTERN or --patterns FILE, but found {}",
                sources.len()
            );
            return Err(clap::Error::raw(ErrorKind::WrongNumberOfValues, message));
        }
        sources.sort_by_key(|&(at, _)| at);
        let sources = array(sources.into_iter().map(|(_, source)| source).collect());
        Ok(Self { sources, symbols })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
