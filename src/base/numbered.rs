//! The checks on states and symbols that a caller gives as numbers.

use super::{Alphabet, Budget, Error, Result, State, Symbol, limits};

/// The states from 0 up to a count that is within the limit.
#[derive(Clone, Copy)]
pub(crate) struct Numbered(usize);

impl Numbered {
    pub(crate) fn new(states: usize, budget: &Budget) -> Result<Self> {
        if states > limits::STATES {
            return Err(Error::input(format!(
                "the automaton has more than the limit of {} states",
                limits::STATES
            )));
        }
        budget.reserve(states * 2 * size_of::<usize>())?;
        Ok(Self(states))
    }

    pub(crate) fn state(self, number: usize) -> Result<State> {
        below(number, self.0, "state").map(State::new)
    }

    pub(crate) fn states(self, numbers: impl IntoIterator<Item = usize>) -> Result<Vec<State>> {
        let numbers = numbers.into_iter();
        numbers.map(|number| self.state(number)).collect()
    }

    pub(crate) fn transition(
        self,
        (source, symbol, target): (usize, usize, usize),
        alphabet: &Alphabet,
    ) -> Result<(State, Symbol, State)> {
        let symbol = Symbol::new(below(symbol, alphabet.len(), "symbol")?);
        Ok((self.state(source)?, symbol, self.state(target)?))
    }
}

/// Fails unless `number` is that of one of `count` things.
#[inline]
pub(crate) fn below(number: usize, count: usize, thing: &str) -> Result<usize> {
    if number < count {
        return Ok(number);
    }
    Err(Error::input(format!(
        "there is no {thing} {number}: they count from 0, and there are {count}"
    )))
}

/// Fails once a list of transitions has grown past the limit.
#[inline]
pub(crate) fn check_transitions(count: usize) -> Result<()> {
    if count <= limits::TRANSITIONS {
        return Ok(());
    }
    Err(Error::input(format!(
        "the automaton has more than the limit of {} transitions",
        limits::TRANSITIONS
    )))
}
