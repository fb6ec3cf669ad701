//! State elimination (Brzozowski and McCluskey), taking first the state with the fewest paths
//! through it. The result can be exponentially larger than the automaton.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::{Node, Term, Terms, check_size};
use crate::base::{Budget, Result};
use crate::word::Nfa;

/// An automaton whose transitions carry expressions.
struct Graph {
    out: Vec<BTreeMap<usize, Term>>,
    sources: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn connect(&mut self, terms: &mut Terms, from: usize, label: Term, to: usize) -> Result<()> {
        let edge = self.out[from].entry(to).or_insert(Term::NOTHING);
        *edge = terms.union(*edge, label);
        self.sources[to].insert(from);
        check_size(terms.size(*edge))
    }

    fn paths_through(&self, state: usize) -> usize {
        self.out[state].len() * self.sources[state].len()
    }
}

impl Terms {
    /// An expression for the language of `nfa`, over its symbols.
    pub(crate) fn eliminate_states(&mut self, nfa: &Nfa, budget: &Budget) -> Result<Term> {
        let nfa = nfa.trimmed();
        let (start, end) = (nfa.state_count(), nfa.state_count() + 1);
        let mut graph = Graph {
            out: vec![BTreeMap::new(); end + 1],
            sources: vec![BTreeSet::new(); end + 1],
        };
        let mut meter = budget.meter();
        for state in nfa.initial_states() {
            graph.connect(self, start, Term::EMPTY, state.index())?;
        }
        for state in nfa.final_states() {
            graph.connect(self, state.index(), Term::EMPTY, end)?;
        }
        for (source, symbol, target) in nfa.transitions() {
            meter.tick(16)?;
            let label = self.add(Node::Symbol(symbol));
            graph.connect(self, source.index(), label, target.index())?;
        }
        let mut queue: BinaryHeap<_> = (0..start)
            .map(|q| Reverse((graph.paths_through(q), q)))
            .collect();
        while let Some(Reverse((paths, state))) = queue.pop() {
            if graph.paths_through(state) > paths {
                queue.push(Reverse((graph.paths_through(state), state)));
                continue;
            }
            let mut out = std::mem::take(&mut graph.out[state]);
            let around = self.star(out.remove(&state).unwrap_or(Term::NOTHING));
            for source in std::mem::take(&mut graph.sources[state]) {
                let Some(into) = graph.out[source].remove(&state) else {
                    continue;
                };
                let prefix = self.concat(into, around);
                for (&target, &suffix) in &out {
                    meter.tick(64)?;
                    self.reserve(budget)?;
                    let label = self.concat(prefix, suffix);
                    graph.connect(self, source, label, target)?;
                }
            }
            for &target in out.keys() {
                graph.sources[target].remove(&state);
            }
        }
        Ok(graph.out[start].remove(&end).unwrap_or(Term::NOTHING))
    }
}
