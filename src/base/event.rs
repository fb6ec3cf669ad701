//! What a long computation tells its caller along the way.

/// Progress, as passed to [`Budget::with_observer`](crate::Budget::with_observer).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A step has begun. The text is for people, and may change between versions.
    Stage(&'static str),
    /// The smallest automaton is now known to have between `lower` and `upper` states.
    #[non_exhaustive]
    Bounds {
        /// The number of states proved necessary.
        lower: usize,
        /// The size of the best automaton so far.
        upper: usize,
        /// The time since the search began.
        seconds: f64,
        /// The task that made the change. Later versions may have other tasks.
        task: &'static str,
    },
    /// The counterexample-guided loop has finished a round.
    Round(Round),
    /// So many refused patterns were left out of the lists that were read.
    SkippedPatterns(usize),
}

/// One call of the solver in the counterexample-guided loop.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Round {
    /// The round's number, counted from 1.
    pub number: usize,
    /// The number of states asked for.
    pub states: usize,
    /// Whether an automaton of that size fits the words.
    pub satisfiable: bool,
    /// The counterexamples that this round gave.
    pub words_added: usize,
    /// The variables of the formula.
    pub variables: usize,
    /// The clauses of the formula.
    pub clauses: usize,
    /// The time that the round took.
    pub seconds: f64,
}
