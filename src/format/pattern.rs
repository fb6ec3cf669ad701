//! A regular expression as one line, for other programs to match with. It is only written.

use super::Object;
use super::codec::Codec;
use super::printer::{Printer, output_error};
use crate::base::{Budget, Error, Result};
use crate::regex::Regex;

pub(super) const CODEC: Codec = Codec {
    object: Some(write),
    holds_classes: true,
    ..Codec::NONE
};

fn write(object: &Object, out: &mut Printer, budget: &Budget) -> Result<()> {
    let pattern = match object {
        Object::Regex(regex) => regex.to_pattern(budget)?,
        _ => {
            let nfa = object.automaton(budget)?.to_nfa(budget)?;
            if nfa.alphabet().assignments().is_some() {
                return Err(Error::Usage("a pattern cannot hold Boolean labels".into()));
            }
            Regex::from_nfa(&nfa, budget)?.to_pattern(budget)?
        }
    };
    out.print([&pattern, "\n"]).map_err(output_error)
}
