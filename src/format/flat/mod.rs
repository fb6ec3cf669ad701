//! The JSON of OCaml-Flat: automata, regular expressions, grammars and exercises.

mod reader;
mod writer;

use super::codec::{Codec, Evidence, Reader, Start};

pub(super) const CODEC: Codec = Codec {
    reader: Some(Reader {
        evidence: Evidence::Signature,
        recognise: reader::recognise,
        read: reader::read,
    }),
    object: Some(|object, out, budget| writer::write(object, out, budget)),
    start: Start::WithEmptyMoves,
    ..Codec::NONE
};

const AUTOMATON: &str = "finite automaton";
const REGEX: &str = "regular expression";
const GRAMMAR: &str = "context free grammar";
const EXERCISE: &str = "exercise";

/// Stands for the empty word.
const EMPTY: &str = "~";
