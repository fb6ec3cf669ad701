//! The VATA format. Its sections are read by [`explicit`](super::explicit).

use std::io;

use super::body::{EMPTY_MOVE, write_body};
use super::codec::{Codec, Evidence, Reader};
use super::printer::{Printer, Spelling};
use super::spaces::plain_spaces;
use super::state_formula::is_reserved;
use super::{Format, boolean, output_error, sections, tree};
use crate::word::Automaton;

pub(super) const CODEC: Codec = Codec {
    reader: Some(Reader {
        evidence: Evidence::Signature,
        recognise: sections::recognise,
        read: |text, request| sections::read(&plain_spaces(text), request),
    }),
    word: Some(|automaton, out, _| write(automaton, out).map_err(output_error)),
    boolean: Some(|automaton, own, out| boolean::write(automaton, own, Format::Vtf, out)),
    tree: Some(|automaton, out, _| tree::write_nta(automaton, out).map_err(output_error)),
    holds_several: true,
    ..Codec::NONE
};

fn write(automaton: &Automaton, out: &mut Printer) -> io::Result<()> {
    let names = Spelling::new(automaton, is_reserved);
    out.print(["@NFA\n"])?;
    out.list("%Alphabet", &names.symbols)?;
    out.list("%States", &names.states)?;
    write_body(automaton, &names, EMPTY_MOVE, out)
}
