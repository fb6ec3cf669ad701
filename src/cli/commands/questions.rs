//! The commands that answer yes or no by their exit code, and give a word for a no.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use crate::base::{Alphabet, Result};
use crate::cli::operands::{self, Loaded, Operands};
use crate::cli::{exit::Exit, session::Session};
use crate::format::{Document, Object};
use crate::grammar::Grammar;
use crate::regex::Regex;
use crate::word::{self, Algorithm};

#[derive(clap::Args)]
struct Decider {
    /// How to decide; each gives a shortest witness
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = algorithms())]
    algorithm: Algorithm,
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.map(Algorithm::name)).try_map(|name| name.parse())
}

/// Do two automata accept the same words?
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
        let (algorithm, budget) = (self.decider.algorithm, &session.budget);
        let difference = match self.operands.load(budget)? {
            Loaded::Words([a, b]) => algorithm
                .equivalence_witness(&a, &b, budget)?
                .map(|word| (usize::from(b.accepts(&word)), word)),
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

/// Does the second automaton accept every word of the first?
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
        let (algorithm, budget) = (self.decider.algorithm, &session.budget);
        let witness = match self.operands.read(budget)? {
            [
                Document {
                    object: Object::Grammar(grammar),
                    ..
                },
                bigger,
            ] if !grammar.is_regular() => {
                grammar.inclusion_witness(&bigger.into_nfa(budget)?, budget)?
            }
            documents => match Loaded::new(documents, budget)? {
                Loaded::Words([smaller, bigger]) => {
                    algorithm.inclusion_witness(&smaller, &bigger, budget)?
                }
            },
        };
        let Some(witness) = witness else {
            return yes(session, "included");
        };
        let verdict = format!("not included: only {} accepts", self.operands.sources[0]);
        no(session, &verdict, &witness)
    }
}

/// Does an automaton accept every word over its alphabet?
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
        let (algorithm, budget) = (self.decider.algorithm, &session.budget);
        let witness = match self.operands.load(budget)? {
            Loaded::Words([nfa]) => algorithm.universality_witness(&nfa, budget)?,
        };
        match witness {
            None => yes(session, "universal"),
            Some(witness) => no(session, "not universal: it rejects", &witness),
        }
    }
}

/// Does an automaton accept no word at all?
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
            ] => grammar.emptiness_witness(&session.budget)?,
            documents => match Loaded::new(documents, &session.budget)? {
                Loaded::Words([nfa]) => word::emptiness_witness(&nfa),
            },
        };
        match witness {
            None => yes(session, "empty"),
            Some(witness) => no(session, "not empty: it accepts", &witness),
        }
    }
}

/// Does an automaton accept a word?
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin accepts protocol.vtf open read close
  automin accepts letters.vtf abba")]
pub(in crate::cli) struct Accepts {
    #[command(flatten)]
    operands: Operands<1, true>,
    /// Show the states after each symbol, or how an expression or a grammar gives the word
    #[arg(long)]
    trace: bool,
}

impl Accepts {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let [document] = self.operands.read(&session.budget)?;
        let (word, accepted) = match &document.object {
            Object::Regex(regex) if self.trace => self.by_expression(regex, session)?,
            Object::Grammar(grammar) => self.by_grammar(grammar, session)?,
            _ => self.by_automaton(document, session)?,
        };
        if accepted {
            return yes(session, "accepted");
        }
        no(session, "rejected:", &word)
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
            let note = format!("{stranger:?} is not a symbol of this automaton");
            session.console.summary(note);
        }
        word
    }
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

fn no(session: &mut Session, verdict: &str, witness: &[String]) -> Result<Exit> {
    session.record(json!({ "holds": false, "witness": witness }));
    session.answer(format_args!("{verdict} {}", show(witness)))?;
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
