//! The arguments that give operands.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};

use super::{Many, Operands, Source, array};
use crate::regex::{Options, Syntax};

fn define(command: Command, help: &'static str, has_word: bool) -> Command {
    let files = Arg::new("operands")
        .value_parser(value_parser!(OsString))
        .action(ArgAction::Append)
        .allow_negative_numbers(has_word)
        .value_name(if has_word { "FILE] [SYMBOL" } else { "FILE" })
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
        .help("The union of the regular expressions in FILE, one a line, in the place of a file");
    let names = PossibleValuesParser::new(["everyday", "pcre", "flat"]);
    let syntax = Arg::new("syntax")
        .long("syntax")
        .value_name("SYNTAX")
        .value_parser(names.try_map(|name| name.parse::<Syntax>()))
        .ignore_case(true)
        .requires("expressions")
        .help(
            "The syntax of --regex and --patterns; in OCaml-Flat's, + is union [default: everyday]",
        );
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

/// The operands in their order, and the symbols that follow if so many operands come `before_word`.
fn sources(
    matches: &ArgMatches,
    before_word: Option<usize>,
) -> Result<(Vec<Source>, Vec<String>), clap::Error> {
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
    if let Some(count) = before_word {
        let wanted = count.saturating_sub(patterns.len()).min(files.len());
        for (_, symbol) in files.drain(wanted..) {
            let symbol = symbol.into_string();
            symbols.push(symbol.map_err(|_| clap::Error::new(ErrorKind::InvalidUtf8))?);
        }
    }
    let files = files
        .into_iter()
        .map(|(at, path)| (at, Source::File(path.into())));
    let mut sources: Vec<_> = files.chain(patterns).collect();
    sources.sort_by_key(|&(at, _)| at);
    Ok((
        sources.into_iter().map(|(_, source)| source).collect(),
        symbols,
    ))
}

fn wrong_number(wanted: usize, found: usize) -> clap::Error {
    let noun = if wanted == 1 { "automaton" } else { "automata" };
    let message = format!(
        "expected {wanted} {noun}, as FILE, --regex PATTERN or --patterns FILE, but found {found}"
    );
    clap::Error::raw(ErrorKind::WrongNumberOfValues, message)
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
        define(command, help, WORD)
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
        let (sources, symbols) = sources(matches, WORD.then_some(N))?;
        if sources.len() != N {
            return Err(wrong_number(N, sources.len()));
        }
        let sources = array(sources);
        Ok(Self { sources, symbols })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl clap::Args for Many {
    fn augment_args(command: Command) -> Command {
        define(
            command,
            "The automaton, or - for standard input; or several files and folders",
            false,
        )
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Many {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let (mut sources, _) = sources(matches, None)?;
        let path = |source: &Source| match source {
            Source::File(path) => Some(path.clone()),
            _ => None,
        };
        match sources.iter().map(path).collect::<Option<Vec<_>>>() {
            Some(paths) if paths.len() > 1 || paths.iter().any(|path| path.is_dir()) => {
                Ok(Self::Paths(paths))
            }
            _ if sources.len() == 1 => Ok(Self::One(sources.remove(0))),
            _ => Err(wrong_number(1, sources.len())),
        }
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
