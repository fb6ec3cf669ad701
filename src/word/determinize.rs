//! The subset construction of Rabin and Scott, whole or on demand.
//!
//! A subset costs the transitions of its members. Subsets are never sorted: their hash is a sum,
//! and they are compared through the marks that removing duplicates leaves behind.

use super::{Dfa, Edge, Nfa};
use crate::base::{Buckets, Budget, Groups, Interner, Marks, Meter, Result, State, Symbol, bits};

/// The subsets of an automaton's states met so far, numbered as states in order of discovery.
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    by_symbol: Buckets<State>,
    table: Table<'a>,
    meter: Meter<'a>,
}

struct Table<'a> {
    sets: Interner<State>,
    /// Subsets of one state are the commonest, and need no hashing.
    singletons: Vec<Option<State>>,
    marks: Marks,
    budget: &'a Budget,
}

impl Table<'_> {
    #[inline]
    fn number(
        &mut self,
        members: &mut Vec<State>,
        prune: &mut impl FnMut(&mut Vec<State>),
    ) -> Result<State> {
        if members.len() > 1 {
            prune(members);
        }
        if let [only] = members[..]
            && let Some(known) = self.singletons[only.index()]
        {
            return Ok(known);
        }
        self.marks.clear();
        let (mut hash, mut len) = (0u64, 0);
        for position in 0..members.len() {
            // Free of branches, since whether a member repeats cannot be predicted.
            let member = members[position];
            let is_new = self.marks.insert(member.index());
            members[len] = member;
            len += usize::from(is_new);
            hash = hash.wrapping_add(bits::scramble(member.index() as u64) * u64::from(is_new));
        }
        let equals = |other: &[State]| {
            other.len() == len && other.iter().all(|state| self.marks.contains(state.index()))
        };
        let number =
            State::new(
                self.sets
                    .intern_by(&members[..len], hash as u32, equals, self.budget)?,
            );
        if len == 1 {
            self.singletons[members[0].index()] = Some(number);
        }
        Ok(number)
    }
}

impl<'a> Subsets<'a> {
    pub(super) fn new(nfa: &'a Nfa, budget: &'a Budget) -> Self {
        let states = nfa.state_count();
        let table = Table {
            sets: Interner::default(),
            singletons: vec![None; states],
            marks: Marks::new(states),
            budget,
        };
        Self {
            nfa,
            by_symbol: Buckets::new(nfa.alphabet().len()),
            table,
            meter: budget.meter(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.table.sets.len()
    }

    /// The members of a subset, in no particular order.
    #[inline]
    pub(super) fn members(&self, subset: State) -> &[State] {
        &self.table.sets[subset.index()]
    }

    pub(super) fn number(&mut self, members: &[State]) -> Result<State> {
        self.table.number(&mut members.to_vec(), &mut |_| ())
    }

    /// Passes the non-empty successors of `subset` to `found`, by increasing symbol.
    /// Before a successor is numbered, `prune` may drop members that do not add to its language.
    #[inline]
    pub(super) fn expand(
        &mut self,
        subset: State,
        mut prune: impl FnMut(&mut Vec<State>),
        mut found: impl FnMut(Edge),
    ) -> Result<()> {
        let mut work = 0;
        for &member in &self.table.sets[subset.index()] {
            let edges = self.nfa.edges(member);
            work += edges.len() + 1;
            edges
                .iter()
                .for_each(|edge| self.by_symbol.add(edge.symbol.index(), edge.target));
        }
        self.by_symbol.drain(|symbol, members| {
            let target = self.table.number(members, &mut prune)?;
            found(Edge {
                symbol: Symbol::new(symbol),
                target,
            });
            Result::<()>::Ok(())
        })?;
        self.meter.tick(work)
    }
}

/// A subset construction that can be paused.
pub(crate) struct Determinization<'a> {
    subsets: Subsets<'a>,
    edges: Groups<Edge>,
}

impl<'a> Determinization<'a> {
    pub(crate) fn new(nfa: &'a Nfa, budget: &'a Budget) -> Result<Self> {
        let mut subsets = Subsets::new(nfa, budget);
        if !nfa.initial_states().is_empty() {
            subsets.number(nfa.initial_states())?;
        }
        Ok(Self {
            subsets,
            edges: Groups::default(),
        })
    }

    /// Goes on until `limit` subsets are expanded, and tells whether none is left.
    pub(crate) fn advance(&mut self, limit: usize) -> Result<bool> {
        while self.edges.len() < self.subsets.len().min(limit) {
            self.subsets.expand(
                State::new(self.edges.len()),
                |_| (),
                |edge| self.edges.add(edge),
            )?;
            self.edges.close();
        }
        Ok(self.edges.len() == self.subsets.len())
    }

    /// The automaton, numbered breadth-first, and the subset behind each of its states.
    pub(crate) fn finish(mut self) -> Result<(Dfa, Groups<State>)> {
        self.advance(usize::MAX)?;
        let (nfa, sets) = (self.subsets.nfa, self.subsets.table.sets.into_groups());
        let is_final = sets.iter().map(|members| nfa.any_final(members)).collect();
        let initial = State::range(sets.len().min(1)).collect();
        Ok((
            Dfa::from_deterministic(Nfa::from_sorted(
                nfa.alphabet().clone(),
                self.edges,
                initial,
                is_final,
            )),
            sets,
        ))
    }
}

impl Nfa {
    /// The automaton of the non-empty subsets that words reach.
    pub fn determinize(&self, budget: &Budget) -> Result<Dfa> {
        Ok(Determinization::new(self, budget)?.finish()?.0)
    }
}

#[cfg(test)]
mod tests {
    use crate::base::{Budget, Error};
    use crate::word::oracle;

    #[test]
    fn determinizing_keeps_the_language() {
        for seed in 0..300 {
            let nfa = oracle::random_nfa(seed, 7, 3);
            let dfa = nfa.determinize(&Budget::unlimited()).unwrap();
            assert!(dfa.as_nfa().is_deterministic() && oracle::same_language(&nfa, dfa.as_nfa()));
            let complete = dfa.complete(&Budget::unlimited()).unwrap();
            assert!(complete.is_complete() && oracle::same_language(&nfa, complete.as_nfa()));
        }
    }

    #[test]
    fn each_subset_is_built_once() {
        let dfa = oracle::nth_from_end(9)
            .determinize(&Budget::unlimited())
            .unwrap();
        assert_eq!(dfa.as_nfa().state_count(), 512);
    }

    #[test]
    fn a_blow_up_ends_with_the_budget() {
        let budget = Budget::unlimited().with_timeout(std::time::Duration::ZERO);
        assert!(matches!(
            oracle::nth_from_end(40).determinize(&budget),
            Err(Error::Exhausted { .. })
        ));
    }
}
