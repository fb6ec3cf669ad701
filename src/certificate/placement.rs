//! What both formulas of the checker share: each item goes to a pinned state or to a free one,
//! and the free states come into use in order.

use crate::formula::{ClauseSink, Cnf, Lit};

/// The states that an item may go to, in ascending order, each with the literal that it does.
pub(super) type Choices = Vec<(usize, Lit)>;

pub(super) struct Placement {
    pub(super) clauses: Cnf,
    pub(super) truth: Lit,
    pins: usize,
    states: usize,
    /// For each free state that an item so far could take, a literal that holds only if one did.
    used: Vec<Lit>,
}

impl Placement {
    /// The first `pins` of the `states` are pinned.
    pub(super) fn new(pins: usize, states: usize) -> Self {
        let mut clauses = Cnf::default();
        let truth = clauses.new_lit();
        clauses.add_clause(&[truth]);
        Self {
            clauses,
            truth,
            pins,
            states,
            used: Vec::new(),
        }
    }

    pub(super) fn new_lit(&mut self) -> Lit {
        self.clauses.new_lit()
    }

    pub(super) fn clause(&mut self, lits: &[Lit]) {
        if !lits.contains(&self.truth) {
            self.clauses.add_clause(lits);
        }
    }

    /// Puts one more item in a pinned state that `fits` it, or in a free state.
    pub(super) fn place(&mut self, fits: impl Fn(usize) -> bool) -> Choices {
        // No item can skip a free state, so a huge claim makes no more of them than there are items.
        let free = (self.states - self.pins).min(self.used.len() + 1);
        self.used.resize(free, !self.truth);
        let states = (0..self.pins)
            .filter(|&pin| fits(pin))
            .chain(self.pins..self.pins + free);
        let choices: Choices = states
            .map(|state| (state, self.clauses.new_lit()))
            .collect();
        self.clause(&choices.iter().map(|choice| choice.1).collect::<Vec<_>>());
        for (index, &(_, taken)) in choices[choices.len() - free..].iter().enumerate().rev() {
            if index > 0 {
                self.clause(&[!taken, self.used[index - 1]]);
            }
            let used = self.new_lit();
            self.clause(&[!used, self.used[index], taken]);
            self.used[index] = used;
        }
        choices
    }
}
