//! Tseytin gates and cardinality constraints, each in a linear number of clauses.

use super::{ClauseSink, Lit};

/// Up to this many literals, a clause per pair is no larger than a counter.
pub(crate) const PAIRWISE: usize = 6;

/// Constraints that every [`ClauseSink`] can take.
pub(crate) trait Gates: ClauseSink {
    /// A new literal that holds exactly when all of `inputs` do.
    fn and(&mut self, inputs: &[Lit]) -> Lit {
        let output = self.new_lit();
        for &input in inputs {
            self.add_clause(&[!output, input]);
        }
        let one_fails = inputs.iter().map(|&input| !input);
        self.add_clause(&one_fails.chain([output]).collect::<Vec<_>>());
        output
    }

    /// Makes `output` hold exactly when one of `inputs` does.
    fn define_or(&mut self, output: Lit, inputs: &[Lit]) {
        for &input in inputs {
            self.add_clause(&[!input, output]);
        }
        self.add_clause(&[inputs, &[!output]].concat());
    }

    /// Pairwise for a few literals, else Sinz's sequential counter.
    fn at_most_one(&mut self, lits: &[Lit]) {
        if lits.len() <= PAIRWISE {
            for (at, &first) in lits.iter().enumerate() {
                for &second in &lits[at + 1..] {
                    self.add_clause(&[!first, !second]);
                }
            }
            return;
        }
        let mut seen = lits[0];
        for &lit in &lits[1..] {
            let seen_now = self.new_lit();
            self.add_clause(&[!seen, !lit]);
            self.add_clause(&[!seen, seen_now]);
            self.add_clause(&[!lit, seen_now]);
            seen = seen_now;
        }
    }

    fn exactly_one(&mut self, lits: &[Lit]) {
        self.add_clause(lits);
        self.at_most_one(lits);
    }
}

impl<S: ClauseSink + ?Sized> Gates for S {}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::formula::Cnf;

    #[test]
    fn gates_compute_their_function_on_every_input() {
        for count in 0..4 {
            let mut cnf = Cnf::default();
            let inputs = cnf.new_vars(count);
            let (and, or) = (cnf.and(&inputs.to_vec()), cnf.new_lit());
            cnf.define_or(or, &inputs.to_vec());
            assert_eq!(cnf.models().count(), 1 << count);
            for model in cnf.models() {
                let set = model.true_among(inputs).count();
                assert_eq!((model.holds(and), model.holds(or)), (set == count, set > 0));
            }
        }
    }

    #[test]
    fn at_most_one_allows_just_the_empty_set_and_the_singletons() {
        for count in 0..=PAIRWISE + 2 {
            let mut cnf = Cnf::default();
            let inputs = cnf.new_vars(count);
            cnf.at_most_one(&inputs.to_vec());
            let allowed: BTreeSet<Vec<_>> = cnf
                .models()
                .map(|model| model.true_among(inputs).collect())
                .collect();
            let expected = (0..count).map(|one| vec![one]).chain([vec![]]);
            assert_eq!(allowed, expected.collect());
        }
    }
}
