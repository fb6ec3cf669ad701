//! The commands that answer yes or no by their exit code, and give a word for a no.

use std::path::PathBuf;

use serde_json::json;

use crate::base::{Alphabet, Result};
use crate::cli::{exit::Exit, input, session::Session};
use crate::format::input_name;
use crate::word;

/// Do two automata accept the same words?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin equiv big.vtf small.mata")]
pub(in crate::cli) struct Equiv {
    /// An automaton, or - for standard input
    a: PathBuf,
    /// The automaton to compare it with
    b: PathBuf,
}

impl Equiv {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let (a, b) = input::read_two_nfas(&self.a, &self.b, &session.budget)?;
        session.console.progress("comparing");
        let Some(witness) = word::equivalence_witness(&a, &b, &session.budget)? else {
            return yes(session, "equivalent");
        };
        let (accepting, side) = if a.accepts(&witness) {
            (&self.a, "first")
        } else {
            (&self.b, "second")
        };
        session.record(json!({ "accepted_by": side }));
        let verdict = format!("not equivalent: only {} accepts", input_name(accepting));
        no(session, &verdict, &witness)
    }
}

/// Does the second automaton accept every word of the first?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin include system.vtf specification.vtf")]
pub(in crate::cli) struct Include {
    /// The automaton whose words are checked, or - for standard input
    smaller: PathBuf,
    /// The automaton that should accept them
    bigger: PathBuf,
}

impl Include {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let (smaller, bigger) = input::read_two_nfas(&self.smaller, &self.bigger, &session.budget)?;
        session.console.progress("comparing");
        let Some(witness) = word::inclusion_witness(&smaller, &bigger, &session.budget)? else {
            return yes(session, "included");
        };
        let verdict = format!("not included: only {} accepts", input_name(&self.smaller));
        no(session, &verdict, &witness)
    }
}

/// Does an automaton accept every word over its alphabet?
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin universal model.vtf --timeout 60")]
pub(in crate::cli) struct Universal {
    /// The automaton, or - for standard input
    file: PathBuf,
}

impl Universal {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let nfa = input::read_nfa(&self.file, &session.budget)?;
        session.console.progress("looking for a rejected word");
        match word::universality_witness(&nfa, &session.budget)? {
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
    /// The automaton, or - for standard input
    file: PathBuf,
}

impl Empty {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        match word::emptiness_witness(&input::read_nfa(&self.file, &session.budget)?) {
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
    /// The automaton, or - for standard input
    file: PathBuf,
    /// The word: one argument per symbol, or a single argument if every symbol of the automaton
    /// is one character. Give none for the empty word
    #[arg(value_name = "SYMBOL", allow_negative_numbers = true)]
    symbols: Vec<String>,
}

impl Accepts {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        open(session);
        let nfa = input::read_nfa(&self.file, &session.budget)?;
        let alphabet = nfa.alphabet();
        let word = word_of(self.symbols, alphabet);
        if nfa.accepts(&word) {
            return yes(session, "accepted");
        }
        if let Some(stranger) = word.iter().find(|name| alphabet.find(name).is_none()) {
            let note = format!("{stranger:?} is not a symbol of this automaton");
            session.console.summary(note);
        }
        no(session, "rejected:", &word)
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
    let is_plain = |c: char| c.is_alphanumeric() || "_-+.,:".contains(c);
    let symbols = word.iter().map(|name| {
        if !name.is_empty() && name.chars().all(is_plain) {
            name.clone()
        } else {
            format!("{name:?}")
        }
    });
    format!("the word {}", symbols.collect::<Vec<_>>().join(" "))
}
