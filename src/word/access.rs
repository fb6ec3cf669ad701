//! Building word automata from numbers, and reading their parts.

use super::{Automaton, Nfa};
use crate::base::numbered::{Numbered, check_transitions};
use crate::base::{Alphabet, Budget, Names, Result, State, Symbol};

impl Nfa {
    /// An automaton on the states from 0 to below `states`. A transition is a source, the place of
    /// a symbol in `alphabet`, and a target. Order and repetition do not matter.
    ///
    /// # Errors
    ///
    /// [`Error::Input`](crate::Error::Input) for a number out of range or a size past a limit, and
    /// [`Error::Exhausted`](crate::Error::Exhausted).
    ///
    /// ```
    /// use automin::{Budget, word::Nfa};
    ///
    /// let alphabet = ["a", "b"].into_iter().collect();
    /// let nfa = Nfa::from_numbers(alphabet, 2, [0], [1], [(0, 0, 1), (1, 1, 0)], &Budget::default())?;
    /// assert!(nfa.accepts(&["a", "b", "a"]));
    /// # Ok::<(), automin::Error>(())
    /// ```
    pub fn from_numbers(
        alphabet: Alphabet,
        states: usize,
        initial: impl IntoIterator<Item = usize>,
        finals: impl IntoIterator<Item = usize>,
        transitions: impl IntoIterator<Item = (usize, usize, usize)>,
        budget: &Budget,
    ) -> Result<Self> {
        let numbered = Numbered::new(states, budget)?;
        let (mut checked, mut meter) = (Vec::new(), budget.meter());
        for transition in transitions {
            meter.tick(0)?;
            checked.push(numbered.transition(transition, &alphabet)?);
            check_transitions(checked.len())?;
        }
        let (initial, finals) = (numbered.states(initial)?, numbered.states(finals)?);
        Ok(Self::new(alphabet, states, initial, finals, &checked))
    }
}

impl Automaton {
    /// The same with these names for its states, in their order.
    ///
    /// # Errors
    ///
    /// [`Error::Input`](crate::Error::Input) unless each state gets a name of its own.
    pub fn with_state_names(
        self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let states = Names::of_states(names, self.states.len())?;
        Ok(Self { states, ..self })
    }

    /// The declared symbols, used or not.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The initial states, as they were added.
    pub fn initial_states(&self) -> impl Iterator<Item = State> + Clone {
        self.initial.iter().copied()
    }

    /// The final states, as they were added.
    pub fn final_states(&self) -> impl Iterator<Item = State> + Clone {
        self.finals.iter().copied()
    }

    /// The transitions that read a symbol, as they were added.
    pub fn transitions(&self) -> impl Iterator<Item = (State, Symbol, State)> + Clone {
        self.transitions.iter().copied()
    }

    /// The empty moves, as they were added.
    pub fn empty_moves(&self) -> impl Iterator<Item = (State, State)> + Clone {
        self.empty_moves.iter().copied()
    }
}
