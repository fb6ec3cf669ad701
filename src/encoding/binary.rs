//! The `binary` encoding of an NFA as a QBF, from section 4.2 of Molnárová's thesis.
//!
//! A vector of ⌈log₂ N⌉ bits names the state at each position of a word. For an accepted word
//! there exist vectors that form an accepting run, and for a rejected word all vectors fail to.
//! A word of l letters has l·N² conditions.

use super::size::{Count, Size};
use super::terms::Terms;
use super::{Candidate, Encoder, Encoding, Kind, Problem};
use crate::base::{Budget, Result, Symbol};
use crate::formula::{Block, ClauseSink, Lit, Model, Quantifier, Var, Vars};
use crate::word::Nfa;

pub(super) struct Binary {
    candidate: Candidate,
    shared_block: bool,
    /// The vectors of the rejected words.
    universal: Vec<Vars>,
    /// The gates of the rejected words, whose values depend on those vectors.
    gates: Vec<Lit>,
}

/// The bits of a vector. A single state needs none.
fn bits(states: usize) -> usize {
    (usize::BITS - states.saturating_sub(1).leading_zeros()) as usize
}

/// The literals of which one holds unless `vector`, highest bit first, has this value.
fn differs(vector: Vars, value: usize) -> impl Iterator<Item = Lit> {
    let lits = vector.iter();
    let places = (0..lits.len()).rev();
    lits.zip(places)
        .map(move |(bit, place)| bit.equals(value >> place & 1 == 0))
}

impl Binary {
    pub(super) fn new(
        problem: &Problem,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<Self> {
        fixed_size(problem).reserve(Encoding::Binary, Kind::Nfa, sink, budget)?;
        let candidate = Candidate::bare(Kind::Nfa, problem.states, problem.alphabet, sink)
            .ordered_for(Encoding::Binary);
        sink.add_clause(&[candidate.initial.at(0)]);
        Ok(Self {
            candidate,
            shared_block: problem.shared_block,
            universal: Vec::new(),
            gates: Vec::new(),
        })
    }

    /// Visits the clauses that together say that the vectors name an accepting run on `word`.
    fn run_clauses(
        &self,
        word: &[Symbol],
        run: &[Vars],
        budget: &Budget,
        mut visit: impl FnMut(&mut [Lit]),
    ) -> Result<()> {
        let (candidate, states) = (&self.candidate, self.candidate.states);
        let (mut clause, mut meter) = (Vec::new(), budget.meter());
        let mut imply = |values: &[(Vars, usize)], conclusion: Option<Lit>| {
            clause.clear();
            clause.extend(
                values
                    .iter()
                    .flat_map(|&(vector, value)| differs(vector, value)),
            );
            clause.extend(conclusion);
            visit(&mut clause);
            meter.tick(clause.len())
        };
        for (vector, set) in [
            (run[0], candidate.initial),
            (run[word.len()], candidate.finals),
        ] {
            for (state, member) in set.iter().enumerate() {
                imply(&[(vector, state)], Some(member))?;
            }
        }
        for (&symbol, ends) in word.iter().zip(run.windows(2)) {
            for source in 0..states {
                for (target, step) in candidate.targets(source, symbol).iter().enumerate() {
                    imply(&[(ends[0], source), (ends[1], target)], Some(step))?;
                }
            }
        }
        for &vector in run {
            for no_state in states..1 << bits(states) {
                imply(&[(vector, no_state)], None)?;
            }
        }
        Ok(())
    }
}

impl Encoder for Binary {
    fn add_word(
        &mut self,
        word: &[Symbol],
        accepted: bool,
        sink: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<()> {
        let (states, positions) = (self.candidate.states, word.len() + 1);
        let reused = if self.shared_block && !accepted {
            self.universal.len().min(positions)
        } else {
            0
        };
        let size =
            word_size(states, word.len(), accepted) + vectors_size(states, positions - reused);
        size.reserve(Encoding::Binary, Kind::Nfa, sink, budget)?;
        let mut run = self.universal[..reused].to_vec();
        run.resize_with(positions, || sink.new_vars(bits(states)));
        if accepted {
            return self.run_clauses(word, &run, budget, |clause| sink.add_clause(clause));
        }
        let mut faults = Terms::default();
        self.run_clauses(word, &run, budget, |clause| {
            clause.iter_mut().for_each(|lit| *lit = !*lit);
            faults.add(clause, sink);
        })?;
        self.gates.extend(faults.demand_one(sink));
        self.universal.extend(&run[reused..]);
        Ok(())
    }

    fn prefix(&self, variables: usize) -> Vec<Block> {
        let block = |quantifier, vars| Block { quantifier, vars };
        let universal = self.universal.iter().flat_map(|vector| vector.iter());
        let universal: Vec<Var> = universal.map(Lit::var).collect();
        let mut outer: Vec<Var> = (0..variables).map(Var::new).collect();
        if universal.is_empty() {
            return vec![block(Quantifier::Exists, outer)];
        }
        let inner: Vec<Var> = self.gates.iter().map(|gate| gate.var()).collect();
        outer.retain(|var| {
            universal.binary_search(var).is_err() && inner.binary_search(var).is_err()
        });
        vec![
            block(Quantifier::Exists, outer),
            block(Quantifier::ForAll, universal),
            block(Quantifier::Exists, inner),
        ]
    }

    fn decode(&self, model: &Model) -> Nfa {
        self.candidate.decode(model)
    }
}

pub(super) fn fixed_size(problem: &Problem) -> Size {
    Size::new(
        Candidate::bare_variables(Kind::Nfa, problem.states, problem.alphabet),
        1,
    )
}

pub(super) fn vectors_size(states: usize, vectors: usize) -> Size {
    Size::new(Count::of(vectors) * bits(states), 0)
}

/// What a word adds besides its vectors.
pub(super) fn word_size(states: usize, letters: usize, accepted: bool) -> Size {
    let bits = bits(states);
    let ends = Count::of(states) * 2;
    let steps = Count::of(states).pow(2) * letters;
    let no_states = Count::of(((1u128 << bits) - states as u128) as usize) * (letters + 1);
    if accepted {
        return Size::new(0, ends + steps + no_states);
    }
    let clauses = ends * (bits + 2) + steps * (2 * bits + 2) + no_states * (bits + 1) + 1;
    Size::new(ends + steps + no_states, clauses)
}
