//! The residuals of a language as sets, so that they can be compared and united.
//!
//! Determinising the reverse of a reachable DFA gives the minimal DFA of the mirrored language
//! (Brzozowski), and each of its states is a set of the first DFA's states. These sets are ordered
//! by inclusion exactly as the residuals are (Denis, Lemay and Terlutte, "Residual finite state
//! automata"). Both minimal DFAs are built, and either can be exponential in the input.

use super::determinize::{Determinization, Direction, SubsetCap};
use super::{Dfa, Edge, Nfa};
use crate::base::{Budget, Groups, Marks, Result, State};

/// The non-empty residuals of a language and of its mirror image.
pub(crate) struct Residuals {
    /// The minimal DFA. Its states are the classes of prefixes.
    pub(crate) forward: Dfa,
    /// The minimal DFA of the mirrored language. Its states are the classes of suffixes.
    pub(crate) backward: Dfa,
    /// For each class of prefixes, the classes of suffixes that complete it to an accepted word.
    pub(crate) suffixes: Groups<State>,
}

impl Residuals {
    /// `nfa` is trim.
    pub(crate) fn new(nfa: &Nfa, budget: &Budget) -> Result<Self> {
        let found = match nfa.small_dfa(budget)? {
            Some(dfa) => Some((Direction::Forward, dfa)),
            None => (nfa.shrunk_if_possible(budget)?).dfa_either_way(SubsetCap::NONE, budget)?,
        };
        match found.expect("there is no cap") {
            (Direction::Forward, dfa) => Self::from_backward(&dfa, budget)?.mirror(budget),
            (Direction::Backward, dfa) => Self::from_backward(&dfa, budget),
        }
    }

    /// The residuals of a minimal DFA, unless determinising its reverse is a large job.
    pub(crate) fn if_small(dfa: &Dfa, budget: &Budget) -> Result<Option<Self>> {
        let Some((backward, prefixes)) = dfa.as_nfa().reverse().small_subsets(budget)? else {
            return Ok(None);
        };
        let mirrored = Self {
            forward: backward,
            backward: dfa.clone(),
            suffixes: prefixes,
        };
        mirrored.mirror(budget).map(Some)
    }

    fn from_backward(backward: &Dfa, budget: &Budget) -> Result<Self> {
        let backward = backward.minimize(budget)?;
        let (forward, suffixes) =
            Determinization::new(&backward.as_nfa().reverse(), budget)?.finish()?;
        Ok(Self {
            forward,
            backward,
            suffixes,
        })
    }

    /// The residuals of the mirrored language.
    pub(crate) fn mirror(self, budget: &Budget) -> Result<Self> {
        let suffixes = self.prefixes(budget)?;
        Ok(Self {
            forward: self.backward,
            backward: self.forward,
            suffixes,
        })
    }

    /// For each class of suffixes, the classes of prefixes that it completes.
    pub(crate) fn prefixes(&self, budget: &Budget) -> Result<Groups<State>> {
        budget.reserve(size_of_val(self.suffixes.items()))?;
        let cells = self.suffixes.iter().enumerate();
        let cells = cells.flat_map(|(row, columns)| {
            columns
                .iter()
                .map(move |column| (column.index(), State::new(row)))
        });
        Ok(Groups::by_key(self.backward.as_nfa().state_count(), cells))
    }

    /// The canonical residual automaton. Its states are the prime residuals, and its transitions
    /// lead to the largest primes within a successor, which is the paper's simplified form.
    pub(crate) fn canonical_automaton(&self, budget: &Budget) -> Result<Nfa> {
        let dfa = self.forward.as_nfa();
        let primes = Primes::new(&self.suffixes, self.backward.as_nfa().state_count(), budget)?;
        let (mut edges, mut meter) = (
            Groups::with_capacity(primes.sets.len(), dfa.transition_count()),
            budget.meter(),
        );
        for &prime in &primes.sets {
            for &Edge { symbol, target } in dfa.edges(prime) {
                meter.tick(primes.parts(target).len())?;
                primes
                    .parts(target)
                    .iter()
                    .for_each(|&target| edges.add(Edge { symbol, target }));
            }
            edges.close();
        }
        edges.normalize();
        let initial = self
            .forward
            .initial()
            .map_or_else(Vec::new, |start| primes.parts(start).to_vec());
        let is_final = primes
            .sets
            .iter()
            .map(|&prime| dfa.is_final(prime))
            .collect();
        Ok(Nfa::from_sorted(
            dfa.alphabet().clone(),
            edges,
            initial,
            is_final,
        ))
    }
}

/// Among distinct non-empty sets, those that are no union of others.
struct Primes {
    /// The set that each prime is, smallest first.
    sets: Vec<State>,
    /// For each set, its position in `parts`.
    positions: Vec<usize>,
    parts: Groups<State>,
}

impl Primes {
    /// The members of `sets` are below `universe`.
    fn new(sets: &Groups<State>, universe: usize, budget: &Budget) -> Result<Self> {
        let mut frequency = vec![0u32; universe];
        sets.items()
            .iter()
            .for_each(|member| frequency[member.index()] += 1);
        let mut by_size: Vec<_> = State::range(sets.len()).collect();
        by_size.sort_by_key(|set| sets[set.index()].len());

        let mut primes = Self {
            sets: Vec::new(),
            positions: vec![0; sets.len()],
            parts: Groups::default(),
        };
        // A prime is filed under its rarest member, and so is tried only for sets that have it.
        let mut filed: Vec<Vec<(u64, State)>> = vec![Vec::new(); universe];
        // For each prime, the largest primes strictly within it.
        let mut below: Groups<State> = Groups::default();
        let (mut members, mut covered, mut within) = (
            Marks::new(universe),
            Marks::new(universe),
            Marks::new(sets.len()),
        );
        let (mut candidates, mut largest, mut stack) = (Vec::new(), Vec::new(), Vec::new());
        let mut meter = budget.meter();
        for set in by_size {
            let own = &sets[set.index()];
            [&mut members, &mut covered, &mut within]
                .into_iter()
                .for_each(Marks::clear);
            let mut signature = 0;
            for member in own {
                members.insert(member.index());
                signature |= 1u64 << (member.index() % 64);
            }
            let filed_here = own.iter().flat_map(|member| &filed[member.index()]);
            candidates.extend(
                filed_here
                    .filter(|prime| prime.0 & !signature == 0)
                    .map(|prime| prime.1),
            );
            candidates.sort_unstable();
            meter.tick(own.len() + candidates.len())?;

            let mut uncovered = own.len();
            largest.clear();
            while let Some(prime) = candidates.pop() {
                let part = &sets[primes.sets[prime.index()].index()];
                if within.contains(prime.index())
                    || !part.iter().all(|member| members.contains(member.index()))
                {
                    continue;
                }
                meter.tick(part.len())?;
                uncovered -= part
                    .iter()
                    .filter(|member| covered.insert(member.index()))
                    .count();
                largest.push(prime);
                stack.push(prime);
                while let Some(next) = stack.pop() {
                    stack.extend(
                        below[next.index()]
                            .iter()
                            .filter(|smaller| within.insert(smaller.index())),
                    );
                }
            }

            primes.positions[set.index()] = primes.parts.len();
            match own.iter().min_by_key(|member| frequency[member.index()]) {
                Some(rarest) if uncovered > 0 => {
                    let prime = State::new(primes.sets.len());
                    primes.sets.push(set);
                    filed[rarest.index()].push((signature, prime));
                    below.push(&largest);
                    primes.parts.push(&[prime]);
                }
                _ => primes.parts.push(&largest),
            }
        }
        Ok(primes)
    }

    /// The largest primes within `set`, as indices of [`sets`](Self::sets). Their union is `set`.
    fn parts(&self, set: State) -> &[State] {
        &self.parts[self.positions[set.index()]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::oracle;

    /// The residuals that differ from the union of the residuals strictly within them.
    fn count_primes(dfa: &Nfa) -> usize {
        let transitions: Vec<_> = dfa.transitions().collect();
        let is_prime = |&state: &State| {
            let residual = oracle::starting_at(dfa, state);
            let is_within = |other| {
                oracle::shortest_word(&oracle::starting_at(dfa, other), &residual, |a, b| a && !b)
                    .is_none()
            };
            let within = dfa
                .states()
                .filter(|&other| other != state && is_within(other));
            let union = Nfa::new(
                dfa.alphabet().clone(),
                dfa.state_count(),
                within,
                dfa.final_states(),
                &transitions,
            );
            !oracle::same_language(&union, &residual)
        };
        dfa.states().filter(is_prime).count()
    }

    #[test]
    fn the_canonical_automaton_has_one_state_per_prime_residual() {
        let budget = Budget::unlimited();
        for seed in 0..200 {
            let nfa = oracle::random_nfa(seed, 6, 2).trim();
            let residuals = Residuals::new(&nfa, &budget).unwrap();
            let canonical = residuals.canonical_automaton(&budget).unwrap();
            assert!(oracle::same_language(&nfa, &canonical));
            assert_eq!(canonical.trim().state_count(), canonical.state_count());
            assert_eq!(
                canonical.state_count(),
                count_primes(residuals.forward.as_nfa())
            );
        }
    }

    #[test]
    fn either_direction_may_be_the_large_one() {
        let budget = Budget::unlimited();
        for nfa in [oracle::nth_from_end(8), oracle::nth_from_end(8).reverse()] {
            let residuals = Residuals::new(&nfa, &budget).unwrap();
            assert_eq!(residuals.forward, nfa.minimal_dfa(&budget).unwrap());
            assert_eq!(
                residuals.backward,
                nfa.reverse().minimal_dfa(&budget).unwrap()
            );
        }
    }
}
