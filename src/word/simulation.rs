//! The largest forward simulation, by refining a partition together with a relation on it,
//! after Ranzato and Tapparo, "An efficient simulation algorithm based on abstract interpretation".
//!
//! Each block has one set of the states that may still simulate it. If a state of block C has an
//! `a`-transition into block B, only the `a`-predecessors of B's set can stay in C's set. Those
//! predecessors are closed under simulation, so splitting the partition by them never separates
//! equivalent states, and the blocks end as the p classes.
//!
//! When a set shrinks, the work is proportional to what was removed or what is left, whichever is
//! less. That is O(p·m·d) for m transitions with at most d per state and symbol, plus the passes
//! over bit sets. Memory is O(p·n) bits at worst, and linear when few states simulate each one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sparse_set::{Filter, SparseSet};
use super::{Edge, Nfa};
use crate::base::{Buckets, Budget, Groups, Marks, Meter, Partition, Result, State, Symbol, bits};

/// Which states simulate which: `big` simulates `small` when it is final if `small` is, and
/// answers each transition of `small` with one on the same symbol to a simulating state.
///
/// ```
/// use automin::{Budget, format, word::Simulation};
///
/// let budget = Budget::default();
/// let nfa = format::parse("@NFA\n%Initial p\n%Final p\np a p\nq a p\n", &budget)?.into_nfa(&budget)?;
/// let simulation = Simulation::new(&nfa, &budget)?;
/// let [p, q] = [0, 1].map(|index| nfa.states().nth(index).unwrap());
/// assert!(simulation.simulates(p, q) && !simulation.simulates(q, p));
/// # Ok::<(), automin::Error>(())
/// ```
pub struct Simulation {
    classes: Partition,
    above: Vec<SparseSet>,
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut shown = f.debug_struct("Simulation");
        shown.field("classes", &self.above.len());
        shown.finish_non_exhaustive()
    }
}

impl Simulation {
    /// The largest forward simulation. That of [the reverse](Nfa::reverse) is the backward one.
    ///
    /// # Errors
    ///
    /// [`Error::Exhausted`](crate::Error::Exhausted) when the budget ends.
    pub fn new(nfa: &Nfa, budget: &Budget) -> Result<Self> {
        budget.check()?;
        let mut blocks = Blocks::new(nfa.state_count(), budget);
        let finals: Vec<_> = nfa.final_states().collect();
        blocks.restrict(&finals, &finals, true)?;
        let mut able = Buckets::new(nfa.alphabet().len());
        nfa.transitions()
            .for_each(|(source, symbol, _)| able.add(symbol.index(), source));
        able.drain(|_, states| blocks.restrict(states, states, true))?;

        let mut propagation = Propagation::new(nfa, able);
        while let Some((block, before)) = blocks.next_shrunk() {
            propagation.run(&mut blocks, block, &before)?;
        }
        let above = blocks
            .candidates
            .into_iter()
            .map(|candidates| candidates.now)
            .collect();
        Ok(Self {
            classes: blocks.partition,
            above,
        })
    }

    /// Whether `big` simulates `small`, and so accepts all that it does.
    ///
    /// # Panics
    ///
    /// If `small` is a state of a larger automaton.
    pub fn simulates(&self, big: State, small: State) -> bool {
        self.above[self.classes.block_of(small)].contains(big)
    }

    /// Whether a member of the bit set `dense`, which lies within `states`, simulates `small`.
    #[inline]
    pub(crate) fn any_simulates(&self, dense: &[u64], states: &[State], small: State) -> bool {
        let above = &self.above[self.classes.block_of(small)];
        if above.word_count() <= 16 * states.len() {
            return above.meets(dense);
        }
        let simulates = |&big: &State| bits::contains(dense, big.index()) && above.contains(big);
        states.iter().any(simulates)
    }

    /// Whether no state simulates another.
    pub(super) fn is_identity(&self) -> bool {
        self.above.iter().all(|above| above.len() == 1)
    }

    /// Leaves one fixed state of each class that no other member's class simulates, which keeps
    /// the language of the set. The bit set `dense` is empty before and after.
    pub(super) fn keep_maximal(&self, members: &mut Vec<State>, dense: &mut [u64]) {
        members.retain_mut(|state| {
            *state = self.classes.members(self.classes.block_of(*state))[0];
            let is_new = !bits::contains(dense, state.index());
            bits::insert(dense, state.index());
            is_new
        });
        if members.len() > 1 {
            for &state in members.iter() {
                bits::remove(dense, state.index());
                if !self.any_simulates(dense, members, state) {
                    bits::insert(dense, state.index());
                }
            }
            members.retain(|state| bits::contains(dense, state.index()));
        }
        members
            .iter()
            .for_each(|state| dense[state.index() / 64] = 0);
    }

    /// `nfa` with each set of initial states or of targets cut down to its maximal classes.
    /// The states keep their numbers and languages, though many become unreachable.
    pub(crate) fn without_simulated_targets(&self, nfa: &Nfa) -> Nfa {
        let (mut dense, mut targets) = (bits::empty(nfa.state_count()), Vec::new());
        let mut edges = Groups::with_capacity(nfa.state_count(), nfa.transition_count());
        for state in nfa.states() {
            for run in nfa.edges(state).chunk_by(|a, b| a.symbol == b.symbol) {
                targets.extend(run.iter().map(|edge| edge.target));
                self.keep_maximal(&mut targets, &mut dense);
                targets
                    .drain(..)
                    .for_each(|target| edges.add(Edge { target, ..run[0] }));
            }
            edges.close();
        }
        edges.normalize();
        let mut initial = nfa.initial_states().to_vec();
        self.keep_maximal(&mut initial, &mut dense);
        Nfa::from_sorted(
            nfa.alphabet().clone(),
            edges,
            initial,
            nfa.finality().to_vec(),
        )
    }

    /// `nfa` with the states that simulate each other merged, in order of their first member.
    pub(crate) fn quotient(&self, nfa: &Nfa) -> Nfa {
        let (count, images) = self.classes_of_first(nfa.state_count());
        nfa.map_states(count, |state| images[state.index()])
    }

    /// The number of classes among the first `states` states, and the class of each.
    pub(crate) fn classes_of_first(&self, states: usize) -> (usize, Vec<Option<State>>) {
        let (mut numbers, mut count) = (vec![None; self.classes.len()], 0);
        let image = |state| {
            Some(
                *numbers[self.classes.block_of(state)].get_or_insert_with(|| {
                    count += 1;
                    State::new(count - 1)
                }),
            )
        };
        let images = State::range(states).map(image).collect();
        (count, images)
    }
}

impl Nfa {
    /// The trimmed automaton without the targets that forward simulation makes needless.
    pub(crate) fn pruned_by_simulation(&self, budget: &Budget) -> Result<Self> {
        let pruned = Simulation::new(self, budget)?.without_simulated_targets(self);
        budget.check()?;
        let trimmed = pruned.trim();
        budget.check().map(|()| trimmed)
    }

    /// An automaton for the same language, after forward and backward simulation have taken turns
    /// at removing states and transitions for as long as that pays.
    pub(crate) fn shrink_by_simulation(&self, budget: &Budget) -> Result<Self> {
        let pass = |nfa: &Self| Result::<Self>::Ok(nfa.pruned_by_simulation(budget)?.reverse());
        let mut nfa = self.trimmed().without_twins(budget)?;
        loop {
            let before = nfa.transition_count();
            nfa = pass(&pass(&nfa)?)?;
            if nfa.transition_count() >= before - before / 20 {
                return Ok(nfa);
            }
        }
    }
}

/// The states that may simulate a block.
#[derive(Clone)]
struct Candidates {
    now: SparseSet,
    /// The larger set that the block's predecessors were last narrowed by, if it has shrunk since.
    before: Option<SparseSet>,
}

struct Blocks<'a> {
    partition: Partition,
    candidates: Vec<Candidates>,
    /// Small sets go first: they cost least and rule out most.
    shrunk: BinaryHeap<Reverse<(u32, u32)>>,
    filter: Filter,
    narrowed: Marks,
    meter: Meter<'a>,
}

impl<'a> Blocks<'a> {
    fn new(states: usize, budget: &'a Budget) -> Self {
        let partition = Partition::new(states);
        Self {
            candidates: vec![
                Candidates {
                    now: SparseSet::full(states),
                    before: None
                };
                partition.len()
            ],
            partition,
            shrunk: BinaryHeap::new(),
            filter: Filter::new(states),
            narrowed: Marks::new(states),
            meter: budget.meter(),
        }
    }

    /// Splits by `states`, and keeps only them, or drops them, as candidates for `sources`.
    fn restrict(&mut self, sources: &[State], states: &[State], keeps: bool) -> Result<()> {
        self.partition.split(states.iter().copied(), |parent| {
            let inherited = self.candidates[parent].clone();
            if inherited.before.is_some() {
                self.shrunk.push(Reverse((
                    inherited.now.len() as u32,
                    self.candidates.len() as u32,
                )));
            }
            self.candidates.push(inherited);
        });
        self.filter.load(states, keeps);
        self.narrowed.clear();
        for &source in sources {
            let block = self.partition.block_of(source);
            let Candidates { now, before } = &mut self.candidates[block];
            if now.len() == 1 || !self.narrowed.insert(block) {
                continue;
            }
            self.meter.tick(now.word_count())?;
            if let Some(fewer) = now.narrowed(&mut self.filter) {
                self.shrunk
                    .push(Reverse((fewer.len() as u32, block as u32)));
                before.get_or_insert(std::mem::replace(now, fewer));
            }
        }
        self.meter.tick(states.len() + sources.len())
    }

    fn next_shrunk(&mut self) -> Option<(usize, SparseSet)> {
        loop {
            let Reverse((len, block)) = self.shrunk.pop()?;
            let Candidates { now, before } = &mut self.candidates[block as usize];
            if now.len() == len as usize
                && let Some(before) = before.take()
            {
                return Some((block as usize, before));
            }
        }
    }
}

/// Passes the shrinking of a block's candidates on to its predecessors.
struct Propagation<'a> {
    nfa: &'a Nfa,
    incoming: Groups<Edge>,
    /// By symbol: the predecessors of the block, and of the candidates in question.
    sources: Buckets<State>,
    answers: Buckets<State>,
    remaining: Vec<u64>,
    tested: Marks,
    losers: Vec<State>,
}

impl<'a> Propagation<'a> {
    fn new(nfa: &'a Nfa, spare: Buckets<State>) -> Self {
        Self {
            nfa,
            incoming: nfa.incoming(),
            sources: Buckets::new(nfa.alphabet().len()),
            answers: spare,
            remaining: bits::empty(nfa.state_count()),
            tested: Marks::new(nfa.state_count()),
            losers: Vec::new(),
        }
    }

    fn run(&mut self, blocks: &mut Blocks<'_>, block: usize, before: &SparseSet) -> Result<()> {
        let Self {
            nfa,
            incoming,
            sources,
            answers,
            remaining,
            tested,
            losers,
        } = self;
        for member in blocks.partition.members(block) {
            incoming[member.index()]
                .iter()
                .for_each(|edge| sources.add(edge.symbol.index(), edge.target));
        }
        let gather = |state: State| {
            for edge in incoming[state.index()]
                .iter()
                .filter(|edge| !sources[edge.symbol.index()].is_empty())
            {
                answers.add(edge.symbol.index(), edge.target);
            }
        };
        let now = blocks.candidates[block].now.clone();
        blocks.meter.tick(now.len())?;
        // A removed candidate costs more than a remaining one, as its predecessors are tested.
        if now.len() <= 4 * (before.len() - now.len()) {
            now.for_each_in(|_| u64::MAX, gather);
            sources.drain(|symbol, sources| blocks.restrict(sources, &answers[symbol], true))?;
        } else {
            now.toggle_in(remaining);
            before.for_each_in(|index| !remaining[index], gather);
            sources.drain(|symbol, sources| {
                let stays = |edge: &Edge| bits::contains(remaining, edge.target.index());
                tested.clear();
                losers.clear();
                losers.extend(answers[symbol].iter().filter(|&&state| {
                    tested.insert(state.index())
                        && !nfa.post(state, Symbol::new(symbol)).iter().any(stays)
                }));
                if losers.is_empty() {
                    Ok(())
                } else {
                    blocks.restrict(sources, losers, false)
                }
            })?;
            now.toggle_in(remaining);
        }
        answers.clear();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::oracle;

    /// The definition, applied until nothing changes. Indexed by the smaller state first.
    fn fixpoint(nfa: &Nfa) -> Vec<Vec<bool>> {
        let row = |small| {
            nfa.states()
                .map(|big| nfa.is_final(big) || !nfa.is_final(small))
                .collect()
        };
        let mut relation: Vec<Vec<bool>> = nfa.states().map(row).collect();
        loop {
            let old = relation.clone();
            for (small, big) in nfa
                .states()
                .flat_map(|small| nfa.states().map(move |big| (small, big)))
            {
                let answered = |edge: &Edge| {
                    nfa.post(big, edge.symbol)
                        .iter()
                        .any(|answer| old[edge.target.index()][answer.target.index()])
                };
                let holds =
                    old[small.index()][big.index()] && nfa.edges(small).iter().all(answered);
                relation[small.index()][big.index()] = holds;
            }
            if relation == old {
                return relation;
            }
        }
    }

    #[test]
    fn the_relation_and_its_classes_are_those_of_the_definition() {
        let small = (0..600).map(|seed| oracle::random_nfa(seed, 12, 3));
        for nfa in small.chain((0..8).map(|seed| oracle::random_nfa(seed, 150, 2))) {
            let (simulation, expected) = (
                Simulation::new(&nfa, &Budget::unlimited()).unwrap(),
                fixpoint(&nfa),
            );
            for (small, big) in nfa
                .states()
                .flat_map(|small| nfa.states().map(move |big| (small, big)))
            {
                let (up, down) = (
                    expected[small.index()][big.index()],
                    expected[big.index()][small.index()],
                );
                assert_eq!(simulation.simulates(big, small), up);
                assert_eq!(
                    simulation.classes.block_of(small) == simulation.classes.block_of(big),
                    up && down
                );
            }
        }
    }

    #[test]
    fn shrinking_keeps_the_language() {
        for seed in 0..400 {
            let nfa = oracle::random_nfa(seed, 10, 3);
            assert!(oracle::same_language(
                &nfa,
                &nfa.shrink_by_simulation(&Budget::unlimited()).unwrap()
            ));
        }
    }

    #[test]
    fn a_long_cycle_folds_to_its_period() {
        let transitions: String = (0..3000)
            .map(|state| format!("{state} a {},", (state + 1) % 3000))
            .collect();
        let nfa = oracle::nfa("0", "0 1000 2000", &transitions);
        assert_eq!(
            Simulation::new(&nfa, &Budget::unlimited())
                .unwrap()
                .quotient(&nfa)
                .state_count(),
            1000
        );
    }
}
