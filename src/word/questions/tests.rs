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
fn witnesses_of_every_algorithm_are_shortest_and_true() {
    let budget = Budget::unlimited();
    let with_each = |pair: (Nfa, Nfa)| {
        Algorithm::ALL
            .iter()
            .map(move |&algorithm| (algorithm, pair.clone()))
    };
    for (algorithm, (first, second)) in pairs().take(300).flat_map(with_each) {
        assert_shortest(
            algorithm
                .inclusion_witness(&first, &second, &budget)
                .unwrap(),
            &first,
            &second,
            |a, b| a && !b,
        );
        assert_shortest(
            algorithm
                .equivalence_witness(&first, &second, &budget)
                .unwrap(),
            &first,
            &second,
            |a, b| a != b,
        );
        assert_shortest(
            algorithm.universality_witness(&first, &budget).unwrap(),
            &first,
            &first,
            |a, _| !a,
        );
    }
}

#[test]
fn simulation_changes_neither_verdict_nor_length() {
    for (first, second) in pairs().filter(|(first, second)| first.alphabet() == second.alphabet()) {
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
    for (first, second) in pairs().filter(|(first, second)| first.alphabet() == second.alphabet()) {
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

/// One state meets hundreds of sparse subsets, which is when they are filed by member.
#[test]
fn long_antichains_change_neither_verdict_nor_length() {
    use rand::RngExt;

    const STATES: usize = 400;
    let mut rejecting = 0;
    for seed in 0..40 {
        let mut rng = oracle::rng(seed);
        let mut transitions = Vec::new();
        for (source, symbol) in (0..STATES).flat_map(|source| [(source, 0), (source, 1)]) {
            // Targets lie in one block of four, so subsets stay within a block.
            let block = (source / 4 * 2 + symbol + 1) % (STATES / 4);
            for _ in 0..rng.random_range(1..=2) {
                let target = State::new(block * 4 + rng.random_range(0..4));
                transitions.push((State::new(source), crate::Symbol::new(symbol), target));
            }
        }
        let finals = State::range(STATES).filter(|_| rng.random_ratio(199, 200));
        let nfa = Nfa::new(
            oracle::letters(2),
            STATES,
            State::range(3),
            finals,
            &transitions,
        );
        let found = Algorithm::Antichains.universality_witness(&nfa, &Budget::unlimited());
        let expected = Algorithm::Complement.universality_witness(&nfa, &Budget::unlimited());
        let (found, expected) = (found.unwrap(), expected.unwrap());
        assert_eq!(
            found.as_ref().map(Vec::len),
            expected.map(|word| word.len())
        );
        rejecting += usize::from(found.is_some());
        assert!(found.is_none_or(|word| !oracle::accepts(&nfa, &word)));
    }
    assert!((5..35).contains(&rejecting), "{rejecting}");
}
