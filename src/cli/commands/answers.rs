//! How a question's answer is shown: yes, or no with a word or a term.

use serde_json::json;

use crate::any::Witness;
use crate::base::Result;
use crate::cli::{exit::Exit, session::Session};

/// A witness for people.
pub(super) fn describe(witness: &Witness) -> String {
    match witness {
        Witness::Word(word) => show(word),
        Witness::Lasso { stem, period } => {
            let gap = if stem.is_empty() { "" } else { " " };
            format!("the word {}{gap}({})^ω", spelled(stem), spelled(period))
        }
        Witness::Term(term) => format!("the term {term}"),
    }
}

/// Leaves the question open in the report, in case the run ends without an answer.
pub(super) fn open(session: &mut Session) {
    session.record(json!({ "holds": null, "witness": null }));
}

pub(super) fn yes(session: &mut Session, verdict: &str) -> Result<Exit> {
    session.record(json!({ "holds": true }));
    session.answer(verdict)?;
    Ok(Exit::Done)
}

pub(super) fn no(session: &mut Session, verdict: &str, witness: &Witness) -> Result<Exit> {
    session.record(json!({ "holds": false, "witness": witness }));
    session.answer(format_args!("{verdict} {}", describe(witness)))?;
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
