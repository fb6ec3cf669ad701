//! Buffered output of lines, and names that are quoted once rather than at each use.

use std::borrow::Cow;
use std::io::{self, Write};

use super::quoting::spell;
use crate::base::{Error, State, Symbol};
use crate::word::Automaton;

const BUFFER: usize = 1 << 16;

pub(super) struct Printer<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        let buffer = Vec::with_capacity(2 * BUFFER);
        Self { out, buffer }
    }

    /// Writes `parts` with nothing between them.
    #[inline]
    pub(super) fn print<const N: usize>(&mut self, parts: [&str; N]) -> io::Result<()> {
        for part in parts {
            self.buffer.extend_from_slice(part.as_bytes());
        }
        if self.buffer.len() >= BUFFER {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes a line of `key` and `values`, with spaces between them.
    pub(super) fn list(
        &mut self,
        key: &str,
        values: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> io::Result<()> {
        self.print([key])?;
        for value in values {
            self.print([" ", value.as_ref()])?;
        }
        self.print(["\n"])
    }

    pub(super) fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.out.flush()
    }
}

impl Write for Printer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        self.print([]).map(|()| bytes.len())
    }

    /// What is buffered waits for [`finish`](Printer::finish).
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The names of an automaton as one format writes them.
pub(super) struct Spelling<'a> {
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) states: Vec<Cow<'a, str>>,
    pub(super) symbols: Vec<Cow<'a, str>>,
}

impl<'a> Spelling<'a> {
    pub(super) fn new(automaton: &'a Automaton, reserved: fn(&str) -> bool) -> Self {
        let spell = |name| spell(name, reserved);
        Self {
            name: automaton.name.as_deref().map(spell),
            states: automaton.states.iter().map(spell).collect(),
            symbols: automaton.alphabet.names().map(spell).collect(),
        }
    }

    #[inline]
    pub(super) fn state(&self, state: State) -> &str {
        &self.states[state.index()]
    }

    #[inline]
    pub(super) fn symbol(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.index()]
    }

    pub(super) fn set(&self, states: &[State]) -> impl Iterator<Item = &str> {
        states.iter().map(|&state| self.state(state))
    }
}

/// A name that begins with `stem` and belongs to no state and no symbol.
pub(super) fn fresh_name(automaton: &Automaton, stem: &str) -> String {
    let (mut name, mut number) = (stem.to_owned(), 0_u64);
    while automaton.alphabet.find(&name).is_some() || automaton.states.find(&name).is_some() {
        name = format!("{stem}{number}");
        number += 1;
    }
    name
}

/// Stands for the file in an error of a writer, which does not know where its bytes go.
pub(super) const OUTPUT: &str = "output";

pub(crate) fn output_error(error: io::Error) -> Error {
    Error::io(OUTPUT, error)
}
