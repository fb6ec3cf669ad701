//! Inclusion, equivalence, universality and emptiness, each with a shortest witness for a "no".

use super::antichain::{Search, Step};
use super::{Nfa, Simulation, SymbolClasses, Word};
use crate::base::{Budget, Error, Resource, Result, State};

/// A shortest word that `smaller` accepts and `bigger` rejects, or `None` if there is none.
///
/// Symbols are matched by name, so the alphabets may differ.
///
/// ```
/// use automin::{Budget, word};
///
/// let mut automaton = word::Automaton::new();
/// automaton.add_initial("p");
/// automaton.add_final("p");
/// let budget = Budget::default();
/// let only_empty = automaton.to_nfa(&budget)?;
/// automaton.add_transition("p", "a", "p");
/// let a_star = automaton.to_nfa(&budget)?;
///
/// assert_eq!(word::inclusion_witness(&only_empty, &a_star, &budget)?, None);
/// assert_eq!(word::inclusion_witness(&a_star, &only_empty, &budget)?, Some(vec!["a".into()]));
/// # Ok::<(), automin::Error>(())
/// ```
pub fn inclusion_witness(
    smaller: &Nfa,
    bigger: &Nfa,
    budget: &Budget,
) -> Result<Option<Vec<String>>> {
    witness(smaller, bigger, Question::Inclusion, budget)
}

/// A shortest word that exactly one of the two accepts, or `None` if their languages are equal.
pub fn equivalence_witness(
    first: &Nfa,
    second: &Nfa,
    budget: &Budget,
) -> Result<Option<Vec<String>>> {
    witness(first, second, Question::Equivalence, budget)
}

/// A shortest word over the automaton's alphabet that it rejects, or `None` if it accepts all.
pub fn universality_witness(nfa: &Nfa, budget: &Budget) -> Result<Option<Vec<String>>> {
    let only = State::new(0);
    let loops: Vec<_> = nfa
        .alphabet()
        .symbols()
        .map(|symbol| (only, symbol, only))
        .collect();
    inclusion_witness(
        &Nfa::new(nfa.alphabet().clone(), 1, [only], [only], &loops),
        nfa,
        budget,
    )
}

/// A shortest word that the automaton accepts, or `None` if its language is empty.
pub fn emptiness_witness(nfa: &Nfa) -> Option<Vec<String>> {
    nfa.shortest_word().map(|word| nfa.alphabet().spell(&word))
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Inclusion,
    Equivalence,
}

enum Verdict {
    Holds,
    Fails(Word),
    TooHard,
}

/// Plain antichains get this many steps per state and transition before simulation is computed.
const PLAIN_EFFORT: usize = 200;

fn witness(
    first: &Nfa,
    second: &Nfa,
    question: Question,
    budget: &Budget,
) -> Result<Option<Vec<String>>> {
    let alphabet = first.alphabet().union(second.alphabet());
    let (first, second) = (first.over(&alphabet), second.over(&alphabet));
    let classes = SymbolClasses::new(&alphabet, &[&first, &second]);
    let (first, second) = (classes.merge(&first), classes.merge(&second));
    let size = |nfa: &Nfa| nfa.state_count() + nfa.transition_count();
    let effort = PLAIN_EFFORT * (size(&first) + size(&second));
    let verdict = match plain(&first, &second, question, effort, budget)? {
        Verdict::TooHard => {
            match with_simulation(&first, &second, question, budget) {
                // The relation can be too large where the plain search is not.
                Err(Error::Exhausted {
                    resource: Resource::Memory,
                    ..
                }) => plain(&first, &second, question, usize::MAX, budget)?,
                verdict => verdict?,
            }
        }
        verdict => verdict,
    };
    match verdict {
        Verdict::Holds => Ok(None),
        Verdict::Fails(word) => Ok(Some(first.alphabet().spell(&word))),
        Verdict::TooHard => Err(Resource::Time.into()),
    }
}

fn plain(
    first: &Nfa,
    second: &Nfa,
    question: Question,
    effort: usize,
    budget: &Budget,
) -> Result<Verdict> {
    decide(
        (first, first.initial_states()),
        (second, second.initial_states()),
        None,
        question,
        effort,
        budget,
    )
}

/// Shrinking both first undoes differences that only backward simulation explains.
fn with_simulation(
    first: &Nfa,
    second: &Nfa,
    question: Question,
    budget: &Budget,
) -> Result<Verdict> {
    let shrunk = |nfa: &Nfa| nfa.shrink_by_simulation(budget);
    let (first, second) = (shrunk(first)?, shrunk(second)?);
    let both = first.beside(&second);
    let simulation = Simulation::new(&both, budget)?;
    let (first, second) = both.initial_states().split_at(first.initial_states().len());
    decide(
        (&both, first),
        (&both, second),
        Some(&simulation),
        question,
        usize::MAX,
        budget,
    )
}

/// Searches in one or both directions, always in the one that is at shorter words.
fn decide(
    first: (&Nfa, &[State]),
    second: (&Nfa, &[State]),
    simulation: Option<&Simulation>,
    question: Question,
    effort: usize,
    budget: &Budget,
) -> Result<Verdict> {
    let mut searches = vec![Search::new(first, second, simulation, budget)?];
    if question == Question::Equivalence {
        searches.push(Search::new(second, first, simulation, budget)?);
    }
    while let Some(search) = searches.iter_mut().min_by_key(|search| search.depth()) {
        match search.step()? {
            Step::Missed(word) => return Ok(Verdict::Fails(word)),
            Step::Finished => break,
            Step::Expanded if search.work > effort => return Ok(Verdict::TooHard),
            Step::Expanded => {}
        }
    }
    Ok(Verdict::Holds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::{missed_words, oracle};

    /// Pairs that are unrelated, and pairs that differ in one transition at most.
    fn pairs() -> impl Iterator<Item = (Nfa, Nfa)> {
        (0..600).map(|seed| {
            let first = oracle::random_nfa(seed, 8, 3);
            let mut fewer: Vec<_> = first.transitions().collect();
            if seed % 3 == 0 || fewer.is_empty() {
                return (first, oracle::random_nfa(seed + 1000, 8, 3));
            }
            fewer.remove(seed as usize % fewer.len());
            let initial = first.initial_states().iter().copied();
            let second = Nfa::new(
                first.alphabet().clone(),
                first.state_count(),
                initial,
                first.final_states(),
                &fewer,
            );
            if seed % 3 == 1 {
                (first, second)
            } else {
                (second, first)
            }
        })
    }

    fn assert_shortest(
        found: Option<Vec<String>>,
        first: &Nfa,
        second: &Nfa,
        wanted: fn(bool, bool) -> bool,
    ) {
        let expected = oracle::shortest_word(first, second, wanted);
        assert_eq!(
            found.as_ref().map(Vec::len),
            expected.map(|word| word.len())
        );
        assert!(found.is_none_or(|word| wanted(
            oracle::accepts(first, &word),
            oracle::accepts(second, &word)
        )));
    }

    #[test]
    fn witnesses_are_shortest_and_true() {
        let budget = Budget::unlimited();
        for (first, second) in pairs() {
            assert_shortest(
                inclusion_witness(&first, &second, &budget).unwrap(),
                &first,
                &second,
                |a, b| a && !b,
            );
            assert_shortest(
                equivalence_witness(&first, &second, &budget).unwrap(),
                &first,
                &second,
                |a, b| a != b,
            );
            assert_shortest(
                universality_witness(&first, &budget).unwrap(),
                &first,
                &first,
                |a, _| !a,
            );
        }
    }

    #[test]
    fn simulation_changes_neither_verdict_nor_length() {
        for (first, second) in
            pairs().filter(|(first, second)| first.alphabet() == second.alphabet())
        {
            let found =
                match with_simulation(&first, &second, Question::Equivalence, &Budget::unlimited())
                    .unwrap()
                {
                    Verdict::Fails(word) => Some(first.alphabet().spell(&word)),
                    _ => None,
                };
            assert_shortest(found, &first, &second, |a, b| a != b);
        }
    }

    #[test]
    fn every_missed_word_is_one() {
        for (first, second) in
            pairs().filter(|(first, second)| first.alphabet() == second.alphabet())
        {
            let words = missed_words(&first, &second, 5, &Budget::unlimited()).unwrap();
            assert!(
                words.len() <= 5
                    && words
                        .iter()
                        .all(|word| first.accepts_word(word) && !second.accepts_word(word))
            );
            assert_shortest(
                words.first().map(|word| first.alphabet().spell(word)),
                &first,
                &second,
                |a, b| a && !b,
            );
        }
    }

    #[test]
    fn equal_automata_are_equivalent_without_determinizing() {
        let nfa = oracle::nth_from_end(40);
        assert_eq!(
            equivalence_witness(&nfa, &nfa, &Budget::unlimited()).unwrap(),
            None
        );
    }
}
