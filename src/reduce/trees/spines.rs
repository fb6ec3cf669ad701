//! Upward and downward relations with lookahead, from the games of [`prune`](crate::reduce::prune).
//!
//! A path through a tree is a word. Each letter is a symbol, the argument that the path takes, and
//! the states at the others. Where those are compared by an order, a rule also reads the letters with
//! smaller states.

use rustc_hash::FxHashMap;

use super::explicit::Explicit;
use super::order::Order;
use crate::base::{Alphabet, Budget, Interner, Result, State, Symbol};
use crate::reduce::prune::{effort::Effort, inclusions::Inclusions};
use crate::word::{Nfa, Simulation};

/// The arguments that paths go through, by the number of arguments.
type Choice = fn(usize) -> std::ops::Range<usize>;

/// The word automaton of the paths upwards. A further state stands below the leaves.
fn paths(
    explicit: &Explicit,
    choice: Choice,
    beside: Option<&Order>,
    budget: &Budget,
) -> Result<Nfa> {
    let (mut letters, mut key, mut meter) = (Interner::<State>::default(), vec![], budget.meter());
    let (ground, mut steps) = (State::new(explicit.state_count()), Vec::new());
    let mut alike = FxHashMap::<_, Vec<usize>>::default();
    for rule in &explicit.rules {
        let arguments = if rule.arguments.is_empty() {
            &[ground][..]
        } else {
            &rule.arguments
        };
        for place in choice(arguments.len()) {
            meter.tick(20 + arguments.len())?;
            key.clear();
            key.extend([rule.symbol.index(), place].map(State::new));
            key.extend(arguments[..place].iter().chain(&arguments[place + 1..]));
            let (known, letter) = (letters.len(), letters.intern(&key, budget)?);
            if letter == known {
                alike.entry([key[0], key[1]]).or_default().push(letter);
            }
            steps.push((arguments[place], Symbol::new(letter), rule.target));
        }
    }
    if let Some(order) = beside {
        let mut smaller = vec![Vec::new(); letters.len()];
        for group in alike.values() {
            for &big in group {
                meter.tick(2 * group.len())?;
                let is_below = |&&small: &&usize| {
                    order.holds_for_each(&letters[small][2..], &letters[big][2..])
                };
                smaller[big].extend(
                    group
                        .iter()
                        .filter(is_below)
                        .map(|&small| Symbol::new(small)),
                );
            }
        }
        for (child, letter, parent) in std::mem::take(&mut steps) {
            meter.tick(8 * smaller[letter.index()].len())?;
            steps.extend(
                smaller[letter.index()]
                    .iter()
                    .map(|&small| (child, small, parent)),
            );
        }
    }
    let (alphabet, finals) = (
        Alphabet::anonymous(letters.len()),
        explicit.automaton.final_states(),
    );
    Ok(Nfa::new(
        alphabet,
        ground.index() + 1,
        [ground],
        finals,
        &steps,
    ))
}

fn inclusions(nfa: &Nfa, effort: &mut Effort) -> Result<Order> {
    let found = Inclusions::new(nfa, effort)?;
    Order::new(
        nfa.state_count() - 1,
        |state| found.above(state).iter().copied(),
        effort.budget,
    )
}

/// Upward simulation, with the same states beside the path.
pub(super) fn upward_simulation(explicit: &Explicit, budget: &Budget) -> Result<Order> {
    let nfa = paths(explicit, |count| 0..count, None, budget)?;
    Order::of(
        &Simulation::new(&nfa, budget)?,
        explicit.state_count(),
        budget,
    )
}

/// Inclusion of the paths to the root, with states beside them that are the same or `beside` bigger.
pub(super) fn upward(
    explicit: &Explicit,
    beside: Option<&Order>,
    effort: &mut Effort,
) -> Result<Order> {
    inclusions(
        &paths(explicit, |count| 0..count, beside, effort.budget)?,
        effort,
    )
}

/// More inclusions between the languages of states than the `known` ones. Every term has a leftmost
/// and a rightmost path, so either is enough to look ahead on.
pub(super) fn downward(
    explicit: &Explicit,
    mut known: Order,
    effort: &mut Effort,
) -> Result<Order> {
    let sides: [Choice; 2] = [|_| 0..1, |count| count - 1..count];
    for side in sides {
        let nfa = paths(explicit, side, Some(&known), effort.budget)?.reverse();
        known = known.close(&inclusions(&nfa, effort)?, effort.budget)?;
    }
    Ok(known)
}
