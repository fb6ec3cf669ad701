//! A disjunction of conjunctions, turned into clauses as in section 5.3 of Molnárová's thesis.

use crate::formula::{ClauseSink, Lit};

/// The Tseytin gates of the terms so far. A term of n literals costs a variable and n + 1 clauses.
#[derive(Default)]
pub(super) struct Terms {
    gates: Vec<Lit>,
    clause: Vec<Lit>,
}

impl Terms {
    pub(super) fn add(&mut self, term: &[Lit], sink: &mut dyn ClauseSink) {
        let gate = sink.new_lit();
        self.clause.clear();
        for &lit in term {
            sink.add_clause(&[lit, !gate]);
            self.clause.push(!lit);
        }
        self.clause.push(gate);
        sink.add_clause(&self.clause);
        self.gates.push(gate);
    }

    /// Demands that one of the terms holds, and returns their gates.
    pub(super) fn demand_one(self, sink: &mut dyn ClauseSink) -> Vec<Lit> {
        sink.add_clause(&self.gates);
        self.gates
    }
}
