//! The commands that answer yes or no by their exit code, and give a word or a term for a no.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use serde_json::json;

use crate::base::{Alphabet, Budget, Error, Result};
use crate::cli::operands::{self, Loaded, Operands, Source, not_for_omega, not_for_trees};
use crate::cli::{exit::Exit, input, session::Session};
use crate::format::{self, Document, Object};
use crate::grammar::Grammar;
use crate::omega::{self, Lasso};
use crate::regex::Regex;
use crate::tree::{self, Term};
use crate::word::{self, Algorithm};

#[derive(clap::Args)]
struct Decider {
    /// How to decide; for words each gives a shortest witness, and trees take antichains or determinization
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithms())]
    algorithm: String,
}

impl Decider {
    fn for_words(&self) -> Result<Algorithm> {
        if self.algorithm == DETERMINIZATION {
            let message = format!("the algorithm {DETERMINIZATION} is for tree automata");
            return Err(Error::Usage(message));
        }
        self.algorithm.parse()
    }

    fn for_omega(&self) -> Result<()> {
        match self.algorithm.as_str() {
            "auto" => Ok(()),
            _ => Err(not_for_omega("--algorithm")),
        }
    }

    fn for_trees(&self) -> Result<tree::Algorithm> {
        match self.algorithm.as_str() {
            "auto" | "antichains" => Ok(tree::Algorithm::Antichains),
            DETERMINIZATION => Ok(tree::Algorithm::Determinization),
            other => Err(Error::Usage(format!(
                "the algorithm {other} is for words; trees take antichains or {DETERMINIZATION}"
            ))),
        }
    }
}

const DETERMINIZATION: &str = "determinization";

/// What shows that the answer is no.
#[derive(serde::Serialize)]
#[serde(untagged)]
pub(super) enum Witness {
    Word(Vec<String>),
    Term(String),
    Lasso {
        stem: Vec<String>,
        period: Vec<String>,
    },
}

impl Witness {
    pub(super) fn term(term: Term) -> Self {
        Self::Term(term.to_string())
    }

    pub(super) fn lasso(Lasso { stem, period }: Lasso) -> Self {
        Self::Lasso { stem, period }
    }

    pub(super) fn show(&self) -> String {
        match self {
            Self::Word(word) => show(word),
            Self::Lasso { stem, period } => {
                let gap = if stem.is_empty() { "" } else { " " };
                format!("the word {}{gap}({})^ω", spelled(stem), spelled(period))
            }
            Self::Term(term) => format!("the term {term}"),
        }
    }
}

fn algorithms() -> PossibleValuesParser {
    let for_words = Algorithm::ALL.map(Algorithm::name);
    PossibleValuesParser::new(for_words.into_iter().chain([DETERMINIZATION]))
}

/// Do two automata accept the same language?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin equiv big.vtf small.mata")]
pub(in crate::cli) struct Equiv {
    #[command(flatten)]
    operands: Operands<2>,
    #[command(flatten)]
    decider: Decider,
}

impl Equiv {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        session.console.progress("comparing");
        let (decider, budget) = (&self.decider, &session.budget);
        let difference = match self.operands.load(budget)? {
            Loaded::Words([a, b]) => decider
                .for_words()?
                .equivalence_witness(&a, &b, budget)?
                .map(|word| (usize::from(b.accepts(&word)), Witness::Word(word))),
            Loaded::Omegas([a, b]) => {
                decider.for_omega()?;
                match omega::equivalence_witness(&a, &b, budget)? {
                    Some(lasso) => Some((
                        usize::from(b.accepts(&lasso.stem, &lasso.period, budget)?),
                        Witness::lasso(lasso),
                    )),
                    None => None,
                }
            }
            Loaded::Trees([a, b]) => {
                match decider.for_trees()?.equivalence_witness(&a, &b, budget)? {
                    Some(term) => {
                        Some((usize::from(b.accepts(&term, budget)?), Witness::term(term)))
                    }
                    None => None,
                }
            }
        };
        let Some((side, witness)) = difference else {
            return yes(session, "equivalent");
        };
        session.record(json!({ "accepted_by": (["first", "second"][side]) }));
        let verdict = format!(
            "not equivalent: only {} accepts",
            self.operands.sources[side]
        );
        no(session, &verdict, &witness)
    }
}

/// Does the second automaton accept all that the first accepts?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin include system.vtf specification.vtf")]
pub(in crate::cli) struct Include {
    #[command(flatten)]
    operands: Operands<2>,
    #[command(flatten)]
    decider: Decider,
}

impl Include {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        session.console.progress("comparing");
        let (decider, budget) = (&self.decider, &session.budget);
        let witness = match self.operands.read(budget)? {
            [
                Document {
                    object: Object::Grammar(grammar),
                    ..
                },
                bigger,
            ] if !grammar.is_regular() => grammar
                .inclusion_witness(&bigger.into_nfa(budget)?, budget)?
                .map(Witness::Word),
            documents => match Loaded::new(documents, budget)? {
                Loaded::Words([smaller, bigger]) => decider
                    .for_words()?
                    .inclusion_witness(&smaller, &bigger, budget)?
                    .map(Witness::Word),
                Loaded::Omegas([smaller, bigger]) => {
                    decider.for_omega()?;
                    omega::inclusion_witness(&smaller, &bigger, budget)?.map(Witness::lasso)
                }
                Loaded::Trees([smaller, bigger]) => decider
                    .for_trees()?
                    .inclusion_witness(&smaller, &bigger, budget)?
                    .map(Witness::term),
            },
        };
        let Some(witness) = witness else {
            return yes(session, "included");
        };
        let verdict = format!("not included: only {} accepts", self.operands.sources[0]);
        no(session, &verdict, &witness)
    }
}

/// Does an automaton accept everything over its alphabet?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin universal model.vtf --timeout 60")]
pub(in crate::cli) struct Universal {
    #[command(flatten)]
    operands: Operands<1>,
    #[command(flatten)]
    decider: Decider,
}

impl Universal {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        session.console.progress("looking for a rejected word");
        let (decider, budget) = (&self.decider, &session.budget);
        let witness = match self.operands.load(budget)? {
            Loaded::Words([nfa]) => decider
                .for_words()?
                .universality_witness(&nfa, budget)?
                .map(Witness::Word),
            Loaded::Omegas([automaton]) => {
                decider.for_omega()?;
                omega::universality_witness(&automaton, budget)?.map(Witness::lasso)
            }
            Loaded::Trees([automaton]) => decider
                .for_trees()?
                .universality_witness(&automaton, budget)?
                .map(Witness::term),
        };
        match witness {
            None => yes(session, "universal"),
            Some(witness) => no(session, "not universal: it rejects", &witness),
        }
    }
}

/// Does an automaton accept nothing at all?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin empty bad-states.vtf --json")]
pub(in crate::cli) struct Empty {
    #[command(flatten)]
    operands: Operands<1>,
}

impl Empty {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let witness = match self.operands.read(&session.budget)? {
            [
                Document {
                    object: Object::Grammar(grammar),
                    ..
                },
            ] => grammar
                .emptiness_witness(&session.budget)?
                .map(Witness::Word),
            documents => match Loaded::new(documents, &session.budget)? {
                Loaded::Omegas([automaton]) => {
                    omega::emptiness_witness(&automaton, &session.budget)?.map(Witness::lasso)
                }
                Loaded::Words([nfa]) => word::emptiness_witness(&nfa).map(Witness::Word),
                Loaded::Trees([automaton]) => {
                    tree::emptiness_witness(&automaton, &session.budget)?.map(Witness::term)
                }
            },
        };
        match witness {
            None => yes(session, "empty"),
            Some(witness) => no(session, "not empty: it accepts", &witness),
        }
    }
}

/// Does an automaton accept this word, infinite word or term?
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin accepts protocol.vtf open read close
  automin accepts letters.vtf abba
  automin accepts fair.ba start --period request grant
  automin accepts lists.tmb 'cons(zero,nil)'")]
pub(in crate::cli) struct Accepts {
    #[command(flatten)]
    operands: Operands<1, true>,
    /// Show the states after each symbol, or how an expression or a grammar gives the word
    #[arg(long)]
    trace: bool,
    /// Read the term for a tree automaton from this file, or - for standard input
    #[arg(long, value_name = "FILE")]
    term_file: Option<PathBuf>,
    /// For an ω-automaton, the symbols that repeat for ever after the word
    #[arg(long, value_name = "SYMBOL", num_args = 1.., allow_negative_numbers = true, conflicts_with_all = ["trace", "term_file"])]
    period: Vec<String>,
}

impl Accepts {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        self.check()?;
        let [document] = self.operands.read(&session.budget)?;
        let (word, accepted) = match &document.object {
            Object::Omega(automaton) => return self.by_omega_automaton(automaton, session),
            _ if !self.period.is_empty() => {
                return Err(Error::Usage("--period applies only to ω-automata".into()));
            }
            object if matches!(object, Object::Tree(_)) || self.term_file.is_some() => {
                return self.by_tree_automaton(&document.into_tree(&session.budget)?, session);
            }
            Object::Regex(regex) if self.trace => self.by_expression(regex, session)?,
            Object::Grammar(grammar) => self.by_grammar(grammar, session)?,
            _ => self.by_automaton(document, session)?,
        };
        if accepted {
            return yes(session, "accepted");
        }
        no(session, "rejected:", &Witness::Word(word))
    }

    fn check(&self) -> Result<()> {
        let refusal = match (&self.term_file, &self.operands.sources) {
            (Some(_), _) if !self.operands.symbols.is_empty() => {
                "give the term as an argument or by --term-file, not both"
            }
            (Some(term), [Source::File(file)]) if input::is_dash(term) && input::is_dash(file) => {
                "standard input can be read only once; give a file for the automaton or the term"
            }
            _ => return Ok(()),
        };
        Err(Error::Usage(refusal.into()))
    }

    fn by_omega_automaton(
        &self,
        automaton: &omega::Automaton,
        session: &mut Session,
    ) -> Result<Exit> {
        if self.period.is_empty() {
            let message = "an ω-automaton reads infinite words; give the part that repeats by --period, \
                           or --finite to read .ba as an automaton over finite words";
            return Err(Error::Usage(message.into()));
        }
        let alphabet = automaton.alphabet();
        let (stem, period) = (
            self.word(alphabet, session),
            word_of(self.period.clone(), alphabet),
        );
        if let Some(stranger) = period.iter().find(|name| alphabet.find(name).is_none()) {
            note_stranger(stranger, session);
        }
        if automaton.accepts(&stem, &period, &session.budget)? {
            return yes(session, "accepted");
        }
        no(session, "rejected:", &Witness::Lasso { stem, period })
    }

    fn by_tree_automaton(
        &self,
        automaton: &tree::Automaton,
        session: &mut Session,
    ) -> Result<Exit> {
        if self.trace {
            return Err(not_for_trees("--trace"));
        }
        let term = self.term(&session.budget)?;
        let known = automaton.signature().alphabet();
        if let Some(stranger) = term
            .alphabet
            .names()
            .find(|name| known.find(name).is_none())
        {
            note_stranger(stranger, session);
        }
        if automaton.accepts(&term, &session.budget)? {
            return yes(session, "accepted");
        }
        no(session, "rejected:", &Witness::term(term))
    }

    fn term(&self, budget: &Budget) -> Result<Term> {
        let (text, origin) = match &self.term_file {
            Some(path) => (
                input::read_with(path, budget, format::read_text)?,
                format::input_name(path).to_string(),
            ),
            None => (self.operands.symbols.join(" "), "the term".to_owned()),
        };
        Term::parse(&text).map_err(|error| error.in_file(origin))
    }

    fn by_automaton(
        &self,
        document: Document,
        session: &mut Session,
    ) -> Result<(Vec<String>, bool)> {
        let automaton = operands::automaton(document, &session.budget)?;
        let word = self.word(&automaton.alphabet, session);
        if self.trace {
            let trace = automaton.trace(&word, &session.budget)?;
            session.record(json!({ "trace": trace }));
            for (read, states) in trace.iter().enumerate() {
                let symbol = spelled(&word[read.saturating_sub(1)..read]);
                session.answer(format_args!("{symbol} -> {{{}}}", spelled(states)))?;
            }
        }
        let accepted = automaton.to_nfa(&session.budget)?.accepts(&word);
        Ok((word, accepted))
    }

    fn by_expression(&self, regex: &Regex, session: &mut Session) -> Result<(Vec<String>, bool)> {
        let word = self.word(regex.alphabet(), session);
        let matches = regex.trace(&word, &session.budget)?;
        let mut trace = Vec::new();
        for found in matches.iter().flatten() {
            let (depth, span, expression) = (found.depth, &found.span, &found.expression);
            trace.push(json!({ "depth": depth, "start": span.start, "end": span.end, "expression": expression }));
            let (indent, part) = ("  ".repeat(depth), show(&word[span.clone()]));
            session.answer(format_args!("{indent}{expression} matches {part}"))?;
        }
        session.record(json!({ "trace": trace }));
        Ok((word, matches.is_some()))
    }

    fn by_grammar(&self, grammar: &Grammar, session: &mut Session) -> Result<(Vec<String>, bool)> {
        let word = self.word(grammar.alphabet(), session);
        if !self.trace {
            return grammar
                .accepts(&word, &session.budget)
                .map(|accepted| (word, accepted));
        }
        let forms = grammar
            .derivation(&word, &session.budget)?
            .unwrap_or_default();
        session.record(json!({ "trace": forms }));
        for (step, form) in forms.iter().enumerate() {
            let arrow = if step == 0 { "  " } else { "=>" };
            session.answer(format_args!("{arrow} {}", spelled(form)))?;
        }
        Ok((word, !forms.is_empty()))
    }

    fn word(&self, alphabet: &Alphabet, session: &Session) -> Vec<String> {
        let word = word_of(self.operands.symbols.clone(), alphabet);
        if let Some(stranger) = word.iter().find(|name| alphabet.find(name).is_none()) {
            note_stranger(stranger, session);
        }
        word
    }
}

fn note_stranger(name: &str, session: &Session) {
    let note = format!("{name:?} is not a symbol of this automaton");
    session.console.summary(note);
}

/// The word that these arguments spell.
fn word_of(arguments: Vec<String>, alphabet: &Alphabet) -> Vec<String> {
    let letters_only = alphabet.names().all(|name| name.chars().count() == 1);
    match arguments.as_slice() {
        [text] if alphabet.find(text).is_none() && (letters_only || text.is_empty()) => {
            text.chars().map(String::from).collect()
        }
        _ => arguments,
    }
}

/// Leaves the question open in the report, in case the run ends without an answer.
fn open(session: &mut Session) {
    session.record(json!({ "holds": null, "witness": null }));
}

fn yes(session: &mut Session, verdict: &str) -> Result<Exit> {
    session.record(json!({ "holds": true }));
    session.answer(verdict)?;
    Ok(Exit::Done)
}

fn no(session: &mut Session, verdict: &str, witness: &Witness) -> Result<Exit> {
    session.record(json!({ "holds": false, "witness": witness }));
    session.answer(format_args!("{verdict} {}", witness.show()))?;
    Ok(Exit::No)
}

/// A word for people, with quotes round the symbols that could be misread.
pub(super) fn show(word: &[String]) -> String {
    if word.is_empty() {
        return "the empty word".to_owned();
    }
    format!("the word {}", spelled(word))
}

/// Names between spaces, with quotes round those that could be misread.
pub(super) fn spelled(names: &[impl AsRef<str>]) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-+.,:".contains(c);
    let names = names.iter().map(AsRef::as_ref).map(|name| {
        if !name.is_empty() && name.chars().all(is_plain) {
            name.to_owned()
        } else {
            format!("{name:?}")
        }
    });
    names.collect::<Vec<_>>().join(" ")
}
