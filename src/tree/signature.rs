//! Symbols with their arities.

use crate::base::{Alphabet, Error, Result, Symbol, limits};

/// The symbols of a tree automaton, each with its number of arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    alphabet: Alphabet,
    arities: Vec<usize>,
}

impl Signature {
    /// Declares a symbol, unless it exists. A second arity for one name is an error.
    pub fn add(&mut self, name: &str, arity: usize) -> Result<Symbol> {
        if arity > limits::ARITY {
            return Err(Error::input(format!(
                "the symbol `{name}` has {arity} arguments, but the limit is {}",
                limits::ARITY
            )));
        }
        let symbol = self.alphabet.intern(name);
        match self.arities.get(symbol.index()) {
            None => self.arities.push(arity),
            Some(&known) if known != arity => {
                return Err(Error::input(format!(
                    "the symbol `{name}` has {arity} arguments here and {known} elsewhere; a symbol has one arity"
                )));
            }
            Some(_) => {}
        }
        Ok(symbol)
    }

    /// The names and the arities, each at the index of its symbol.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = (&str, usize)> + Clone {
        self.alphabet.names().zip(self.arities.iter().copied())
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub(crate) fn arity(&self, symbol: Symbol) -> usize {
        self.arities[symbol.index()]
    }

    /// These symbols with their numbers, followed by those that only `other` has.
    pub(crate) fn union(&self, other: &Self) -> Result<Self> {
        let mut union = self.clone();
        other
            .symbols()
            .try_for_each(|(name, arity)| union.add(name, arity).map(drop))?;
        Ok(union)
    }
}
