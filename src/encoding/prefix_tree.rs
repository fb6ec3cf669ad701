//! The `prefix-tree` encoding: a variable for "this prefix of a sample reaches this state".
//!
//! For DFAs it is the colouring of Heule and Verwer (2010). Words share the variables of
//! their common prefixes, and each node of the tree costs O(N²) clauses.

use rustc_hash::FxHashMap;

use super::{Candidate, Encoder, Kind, Problem};
use crate::base::{Budget, Result, Symbol};
use crate::formula::{ClauseSink, Gates, Lit, Model, Vars};
use crate::word::Nfa;

pub(super) struct PrefixTree {
    kind: Kind,
    candidate: Candidate,
    /// For each node, exactly the states that its prefix reaches. The root comes first.
    reached: Vec<Vars>,
    children: FxHashMap<(usize, Symbol), usize>,
}

impl PrefixTree {
    pub(super) fn new(
        problem: &Problem,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Self> {
        let candidate = Candidate::new(problem, sink, budget)?;
        let mut tree = Self {
            kind: problem.kind,
            reached: vec![candidate.initial],
            children: FxHashMap::default(),
            candidate,
        };
        for (state, prefix) in problem.symmetry.clique().iter().enumerate() {
            let reached = tree.reached_by(prefix, sink, budget)?;
            sink.add_clause(&[reached.at(state)]);
        }
        for (state, (prefix, suffix)) in problem.symmetry.fooling_set().iter().enumerate() {
            let word = [&prefix[..], suffix].concat();
            let run = tree.candidate.accepting_run(&word, sink, budget)?;
            let reached = tree.reached_by(prefix, sink, budget)?;
            sink.add_clause(&[run[prefix.len()].at(state)]);
            sink.add_clause(&[reached.at(state)]);
        }
        Ok(tree)
    }

    /// The states that `word` reaches, after adding the nodes that the tree lacks.
    fn reached_by(
        &mut self,
        word: &[Symbol],
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Vars> {
        let mut node = 0;
        for &symbol in word {
            if !self.children.contains_key(&(node, symbol)) {
                let successors = self.post(self.reached[node], symbol, sink, budget)?;
                self.children.insert((node, symbol), self.reached.len());
                self.reached.push(successors);
            }
            node = self.children[&(node, symbol)];
        }
        Ok(self.reached[node])
    }

    /// New variables for exactly the successors of the set `from`.
    fn post(
        &self,
        from: Vars,
        symbol: Symbol,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Vars> {
        let (candidate, states) = (&self.candidate, self.candidate.states);
        sink.reserve(states * (states + 1), 4 * states * states, budget)?;
        let to = sink.new_vars(states);
        match self.kind {
            Kind::Dfa => {
                sink.exactly_one(&to.to_vec());
                candidate.close((from, symbol, to), sink, budget)?;
                candidate.connect((from, symbol, to), sink);
            }
            Kind::Nfa => {
                for target in 0..states {
                    budget.check()?;
                    let step = |source| candidate.targets(source, symbol).at(target);
                    let ways: Vec<Lit> = (0..states)
                        .map(|source| sink.and(&[from.at(source), step(source)]))
                        .collect();
                    sink.define_or(to.at(target), &ways);
                }
            }
        }
        Ok(to)
    }
}

impl Encoder for PrefixTree {
    fn add_word(
        &mut self,
        word: &[Symbol],
        accepted: bool,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<()> {
        budget.check()?;
        let reached = self.reached_by(word, sink, budget)?;
        if accepted && self.kind == Kind::Nfa {
            let ends = reached.iter().zip(self.candidate.finals.iter());
            let ways: Vec<Lit> = ends
                .map(|(end, is_final)| sink.and(&[end, is_final]))
                .collect();
            sink.add_clause(&ways);
        } else {
            self.candidate.label(reached, accepted, sink);
        }
        Ok(())
    }

    fn decode(&self, model: &Model) -> Nfa {
        self.candidate.decode(model)
    }
}
