//! Delayed simulation with lookahead (Clemente and Mayr).
//!
//! Spoiler extends a path, and Duplicator follows with the set of all her answers until she settles
//! on one. She must owe no final state infinitely often. The rounds are searched depth first and never
//! stored, since there are far more of them than pairs of states.

use super::Buchi;
use crate::base::tuning::omega::ROUND_MOVES;
use crate::base::{BitMatrix, Budget, Meter, Result, State, bits};

/// False only if the single state accepts a word that none of the others does.
pub(crate) type MayCover<'a> = &'a dyn Fn(&[State], State) -> bool;

/// What an answer owes. More is better for Duplicator.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Credit {
    /// A final state, all through this round.
    Owing,
    /// A final state, but there was a moment in this round when it did not.
    Earned,
    Clear,
}

struct Game<'a> {
    smaller: &'a Buchi,
    bigger: &'a Buchi,
    may_cover: MayCover<'a>,
    /// By credit, the pairs on which Duplicator may settle. Those for `Owing` are known to get clear,
    /// and the others are assumed.
    safe: [BitMatrix; 3],
    /// The answers at each depth of the round, and the moves that it may still take.
    answers: Vec<(State, Credit)>,
    states: Vec<State>,
    moves: usize,
    meter: Meter<'a>,
}

/// A cell for each state of `smaller` and each of `bigger` that simulates it, when Duplicator may see
/// `depth` moves before she settles. It need not be transitive. `smaller` is trim.
pub(crate) fn delayed(
    smaller: &Buchi,
    bigger: &Buchi,
    depth: usize,
    may_cover: MayCover,
    budget: &Budget,
) -> Result<BitMatrix> {
    let none = || BitMatrix::new(smaller.0.state_count(), bigger.0.state_count(), budget);
    let mut game = Game {
        smaller,
        bigger,
        may_cover,
        safe: [none()?, none()?, none()?],
        answers: Vec::new(),
        states: Vec::new(),
        moves: 0,
        meter: budget.meter(),
    };
    for small in smaller.0.states() {
        game.meter.tick(4 * bigger.0.state_count())?;
        for big in bigger.0.states().filter(|&big| may_cover(&[big], small)) {
            let (is_attacked, pays) = (smaller.0.is_final(small), bigger.0.is_final(big));
            for (credit, can_arise) in [
                (Credit::Earned, !pays),
                (Credit::Clear, pays || !is_attacked),
            ] {
                if can_arise {
                    game.safe[credit as usize].set(small.index(), big.index());
                }
            }
        }
    }
    loop {
        while game.sweep(Credit::Clear, depth)? {}
        game.safe[Credit::Owing as usize] = none()?;
        while game.sweep(Credit::Owing, depth)? {}
        let [owing, earned, _] = &mut game.safe;
        if owing == earned {
            break;
        }
        std::mem::swap(owing, earned);
    }
    let [owing, _, mut holds] = game.safe;
    for small in smaller.0.final_states() {
        bits::union_with(holds.row_mut(small.index()), owing.row(small.index()));
    }
    Ok(holds)
}

impl Game<'_> {
    /// Drops the clear pairs that lose their round, or adds the owing ones that win it.
    /// Tells whether there were any.
    fn sweep(&mut self, credit: Credit, depth: usize) -> Result<bool> {
        let mut has_changed = false;
        for small in self.smaller.0.states().rev() {
            let row = |credit: Credit| self.safe[credit as usize].row(small.index());
            let mut open = row(credit.max(Credit::Earned)).to_vec();
            if credit == Credit::Owing {
                bits::subtract(&mut open, row(credit));
            }
            self.meter.tick(2 * open.len())?;
            for big in bits::ones(&open) {
                self.moves = ROUND_MOVES;
                self.answers.clear();
                self.answers.push((State::new(big), credit));
                let wins = self.defends(small, 0, depth)?;
                let [owing, earned, clear] = &mut self.safe;
                match (credit, wins) {
                    (Credit::Owing, true) => owing.set(small.index(), big),
                    (Credit::Clear, false) => {
                        bits::remove(clear.row_mut(small.index()), big);
                        bits::remove(earned.row_mut(small.index()), big);
                    }
                    _ => continue,
                }
                has_changed = true;
            }
        }
        Ok(has_changed)
    }

    /// Whether the answers from `first` on meet every attack from `small`.
    fn defends(&mut self, small: State, first: usize, depth: usize) -> Result<bool> {
        let (smaller, bigger, end) = (&self.smaller.0, &self.bigger.0, self.answers.len());
        'attacks: for attack in smaller.edges(small) {
            let (target, is_attacked) = (attack.target, smaller.is_final(attack.target));
            self.meter.tick(6 * (end - first))?;
            self.answers.truncate(end);
            for place in first..end {
                let (state, before) = self.answers[place];
                for answer in bigger.post(state, attack.symbol) {
                    let credit = match bigger.is_final(answer.target) {
                        true => Credit::Clear,
                        false if is_attacked => before.min(Credit::Earned),
                        false => before,
                    };
                    if self.safe[credit as usize].get(target.index(), answer.target.index()) {
                        continue 'attacks;
                    }
                    self.answers.push((answer.target, credit));
                }
            }
            if depth <= 1 || self.moves == 0 || self.answers.len() == end {
                return Ok(false);
            }
            self.meter.tick(12 * (self.answers.len() - end))?;
            self.keep_best(end);
            self.moves -= 1;
            if !(self.may_cover)(&self.states, target) || !self.defends(target, end, depth - 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Leaves one answer for each state from `first` on, with its best credit, and lists the states.
    fn keep_best(&mut self, first: usize) {
        self.answers[first..].sort_unstable_by(|a, b| b.cmp(a));
        self.states.clear();
        for place in first..self.answers.len() {
            let answer = self.answers[place];
            if self.states.last() != Some(&answer.0) {
                self.answers[first + self.states.len()] = answer;
                self.states.push(answer.0);
            }
        }
        self.answers.truncate(first + self.states.len());
    }
}
