//! The JSON of OCaml-Flat: automata, regular expressions, grammars and exercises.

mod reader;
mod writer;

pub(super) use reader::{read, recognise};
pub(super) use writer::write;

const AUTOMATON: &str = "finite automaton";
const REGEX: &str = "regular expression";
const GRAMMAR: &str = "context free grammar";
const EXERCISE: &str = "exercise";

/// Stands for the empty word.
const EMPTY: &str = "~";
