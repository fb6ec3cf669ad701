use super::*;
use crate::word::Simulation;

fn member(text: &str, seed: u64) -> Nfa {
    let family: Family = text.parse().unwrap();
    assert_eq!(family.to_string().parse::<Family>().unwrap(), family);
    family.generate(seed, &Budget::unlimited()).unwrap()
}

fn dfa_states(nfa: &Nfa) -> usize {
    let dfa = nfa.minimal_dfa(&Budget::unlimited()).unwrap();
    dfa.as_nfa().state_count()
}

#[test]
fn random_automata_have_exactly_the_requested_counts() {
    for seed in 0..20 {
        let nfa = member(
            "tabakov-vardi states=10 symbols=3 density=9.5 finals=0.3",
            seed,
        );
        assert_eq!(
            (nfa.transition_count(), nfa.final_states().count()),
            (285, 3)
        );
        let dfa = member("random-dfa states=30 symbols=3", seed);
        assert!(dfa.is_deterministic() && dfa.transition_count() == 90);
        assert!(!dfa.reachable().contains(&false));
    }
}

#[test]
fn hard_families_accept_their_languages() {
    let agrees = |text: &str, rule: fn(&[usize]) -> bool, length| {
        let words = member(text, 0).labelled_words(length, &Budget::unlimited());
        for (word, accepted) in words.unwrap().iter() {
            let word: Vec<_> = word.iter().map(|symbol| symbol.index()).collect();
            assert_eq!(accepted, rule(&word), "{text} on {word:?}");
        }
    };
    agrees(
        "nth-from-end n=3",
        |w| w.len() >= 3 && w[w.len() - 3] == 0,
        7,
    );
    agrees("not-multiple-of n=5", |w| w.len() % 5 != 0, 20);
    agrees("all-but-one-word n=3 symbols=2", |w| w != [0, 0, 0], 7);
    agrees("prime-cycles n=3", |w| w.len() % 30 != 0, 70);
}

#[test]
fn redundant_automata_shrink_to_their_core_and_determinise_linearly() {
    let budget = Budget::unlimited();
    for states in (1..40).chain([257, 511, 1030]) {
        for (name, most) in [("redundant", usize::MAX), ("redundant-few", 64)] {
            let nfa = member(&format!("{name} states={states}"), states as u64);
            let core = (states / 4).clamp(1, most);
            assert_eq!(nfa.trim().state_count(), states);
            let simulation = Simulation::new(&nfa, &budget).unwrap();
            assert_eq!(simulation.quotient(&nfa).state_count(), core);
            for nfa in [nfa.reverse(), nfa] {
                assert_eq!(dfa_states(&nfa), core);
                assert!(nfa.determinize(&budget).unwrap().as_nfa().state_count() <= 4 * states);
            }
        }
    }
}

#[test]
fn samples_are_different_words_with_true_labels() {
    let (nfa, budget) = (member("nth-from-end n=2", 0), Budget::unlimited());
    let all = nfa.labelled_words(4, &budget).unwrap();
    assert_eq!(nfa.random_samples(31, 4, 1, &budget).unwrap(), all);
    assert!(nfa.random_samples(32, 4, 1, &budget).is_err());
    assert!(nfa.random_samples(2, usize::MAX, 1, &budget).is_err());
}

#[test]
fn bad_and_absurd_parameters_are_refused_while_parsing() {
    for (text, complaint) in [
        ("", "unknown family"),
        ("redundant", "needs states=N"),
        ("redundant 5", "KEY=VALUE"),
        ("redundant states=0", "from 1"),
        ("redundant states=5 States=6", "twice"),
        ("redundant states=5 n=6", "it takes states"),
        ("tabakov-vardi states=5 density=NaN", "from 0 to 5"),
        ("redundant states=4000000000", "100000000 states"),
        ("prime-cycles n=4000000000", "100000000 states"),
        (
            "tabakov-vardi states=1000000 density=1000000",
            "transitions",
        ),
        ("random-dfa states=1 symbols=100000", "symbols"),
    ] {
        let message = text.parse::<Family>().unwrap_err().to_string();
        assert!(message.contains(complaint), "{text}: {message}");
    }
}
