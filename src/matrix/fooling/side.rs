//! The rows of a table that grows, or its columns: a few subsets for each state, with their words.
//!
//! A row is the set of states that a prefix leads to, and a column the set of states that accept a
//! suffix. Columns are the rows of the reversed automaton, so one type serves for both.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::trail::Trail;
use crate::base::tuning::fooling::{INDEXED_SLOTS, LINES_PER_STATE};
use crate::base::{Groups, Marks, Meter, Result, State, Symbol, bits};
use crate::word::{Nfa, Word};

/// The states that a word leads to, in no order.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) states: Rc<[State]>,
    pub(super) word: Trail,
    /// Equal for equal sets. A clash only costs a candidate.
    pub(super) hash: u64,
}

impl Line {
    fn new(states: &[State], word: Trail) -> Self {
        Self {
            states: states.into(),
            word,
            hash: (states.iter()).fold(0, |sum, &state| sum.wrapping_add(hash(state))),
        }
    }
}

#[inline]
fn hash(state: State) -> u64 {
    bits::scramble(state.index() as u64)
}

/// Where a symbol leads from a set, without the set that it leads to.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    pub(super) transitions: u32,
    /// Equal for symbols that act alike on the set.
    pub(super) hash: u64,
}

/// Follows the transitions of one automaton from sets of states.
pub(super) struct Stepper {
    pub(super) nfa: Nfa,
    /// The members of the last set that [`post`](Self::post) gave.
    pub(super) reached: Marks,
    outlooks: Vec<Outlook>,
    state_hashes: Vec<u64>,
    /// The targets at `symbol * states + state`, which spares a binary search where it fits.
    targets: Option<Groups<State>>,
}

impl Stepper {
    pub(super) fn new(nfa: Nfa) -> Self {
        let (states, symbols) = (nfa.state_count(), nfa.alphabet().len());
        let key = |(source, symbol, target): (State, Symbol, State)| {
            (symbol.index() * states + source.index(), target)
        };
        let slots = Some(states.saturating_mul(symbols)).filter(|&slots| slots <= INDEXED_SLOTS);
        Self {
            targets: slots.map(|slots| Groups::by_key(slots, nfa.transitions().map(key))),
            reached: Marks::new(nfa.state_count()),
            outlooks: vec![Outlook::default(); nfa.alphabet().len()],
            state_hashes: nfa.states().map(hash).collect(),
            nfa,
        }
    }

    /// Replaces `targets` by the successors of `states`, and returns the steps taken.
    pub(super) fn post(&mut self, states: &[State], on: Symbol, targets: &mut Vec<State>) -> usize {
        targets.clear();
        self.reached.clear();
        let mut reach = |target: State| {
            if self.reached.insert(target.index()) {
                targets.push(target);
            }
        };
        match &self.targets {
            Some(index) => {
                let first = on.index() * self.nfa.state_count();
                for state in states {
                    index[first + state.index()]
                        .iter()
                        .copied()
                        .for_each(&mut reach);
                }
            }
            None => {
                for &state in states {
                    (self.nfa.post(state, on).iter()).for_each(|edge| reach(edge.target));
                }
            }
        }
        5 * (states.len() + targets.len())
    }

    /// The outlook of each symbol from `states`.
    pub(super) fn survey(&mut self, states: &[State], meter: &mut Meter) -> Result<&[Outlook]> {
        self.outlooks.fill(Outlook::default());
        let mut steps = self.outlooks.len() / 4;
        for &state in states {
            let edges = self.nfa.edges(state);
            steps += 4 + 2 * edges.len();
            for edge in edges {
                let outlook = &mut self.outlooks[edge.symbol.index()];
                outlook.transitions += 1;
                outlook.hash = (outlook.hash).wrapping_add(self.state_hashes[edge.target.index()]);
            }
        }
        meter.tick(steps)?;
        Ok(&self.outlooks)
    }

    /// As of the last survey.
    pub(super) fn outlook(&self, symbol: Symbol) -> Outlook {
        self.outlooks[symbol.index()]
    }

    /// The line of the empty word.
    pub(super) fn start(&self) -> Line {
        Line::new(self.nfa.initial_states(), Trail::default())
    }

    pub(super) fn extend(&mut self, line: &Line, on: Symbol, meter: &mut Meter) -> Result<Line> {
        let mut targets = Vec::with_capacity(line.states.len());
        meter.tick(self.post(&line.states, on, &mut targets) + targets.len() + 60)?;
        Ok(Line::new(&targets, line.word.then(on)))
    }

    /// The line of each word. Beginnings that they share are read once.
    pub(super) fn read(&mut self, words: &[Word], meter: &mut Meter) -> Result<Vec<Line>> {
        let mut order: Vec<_> = (0..words.len()).collect();
        order.sort_by_key(|&index| &words[index]);
        let mut lines = vec![self.start(); words.len()];
        let (mut path, mut previous) = (vec![self.start()], &[][..]);
        for index in order {
            let word = &words[index];
            let shared = word.iter().zip(previous).take_while(|(a, b)| a == b);
            path.truncate(shared.count() + 1);
            meter.tick(4 * word.len())?;
            for at in path.len() - 1..word.len() {
                path.push(self.extend(&path[at], word[at], meter)?);
            }
            (lines[index], previous) = (path[word.len()].clone(), word);
        }
        Ok(lines)
    }

    /// For each reachable state, one narrow line that holds it. The narrowest line is extended
    /// first, and only if it is clearly the narrowest so far for one of its members.
    pub(super) fn narrow_lines(&mut self, meter: &mut Meter) -> Result<Vec<Vec<Line>>> {
        let mut held = vec![Vec::<Line>::new(); self.nfa.state_count()];
        let (mut kept, mut waiting) = (Vec::new(), BinaryHeap::new());
        let (mut seen, mut line) = (rustc_hash::FxHashSet::default(), self.start());
        loop {
            let (width, mut is_kept) = (line.states.len(), false);
            for state in &*line.states {
                let own = &mut held[state.index()];
                if (own.first()).is_none_or(|old| width + width / 4 < old.states.len()) {
                    own.clear();
                    own.push(line.clone());
                    is_kept = true;
                }
            }
            meter.tick(2 * width)?;
            if is_kept {
                for (symbol, outlook) in self.survey(&line.states, meter)?.iter().enumerate() {
                    if outlook.transitions > 0 && seen.insert(outlook.hash) {
                        waiting.push(Reverse((outlook.transitions, kept.len(), symbol)));
                    }
                }
                kept.push(line);
            }
            let Some(Reverse((_, from, symbol))) = waiting.pop() else {
                return Ok(held);
            };
            line = self.extend(&kept[from], Symbol::new(symbol), meter)?;
        }
    }
}

/// The rows or the columns.
pub(super) struct Side {
    pub(super) stepper: Stepper,
    /// For each state, some lines that hold it, the most recently useful first.
    pub(super) held: Vec<Vec<Line>>,
}

impl Side {
    pub(super) fn new(nfa: Nfa, meter: &mut Meter) -> Result<Self> {
        let mut stepper = Stepper::new(nfa);
        let held = stepper.narrow_lines(meter)?;
        Ok(Self { stepper, held })
    }

    /// Puts `line` first among those of `state`. The narrowest of them is never pushed out.
    pub(super) fn hold(&mut self, state: State, line: &Line) {
        let own = &mut self.held[state.index()];
        match own.iter().position(|old| old.hash == line.hash) {
            Some(place) => {
                if line.word.len() < own[place].word.len() {
                    own[place] = line.clone();
                }
                own[..=place].rotate_right(1);
            }
            None => own.insert(0, line.clone()),
        }
        if own.len() > LINES_PER_STATE {
            let (last, width) = (own.len() - 1, |line: &Line| line.states.len());
            let is_narrowest = own[..last].iter().all(|it| width(it) > width(&own[last]));
            own.remove(last - usize::from(is_narrowest));
        }
    }
}
