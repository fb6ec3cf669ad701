//! The checker against brute force.

use rand::RngExt;

use super::*;
use crate::base::Budget;
use crate::word::{Nfa, oracle};

fn holds(nfa: &Nfa, lower_bound: usize, groups: Vec<Group>, runs: Option<Runs>) -> bool {
    let certificate = Certificate {
        alphabet: nfa.alphabet().clone(),
        lower_bound,
        groups,
        runs,
    };
    verify(
        nfa,
        nfa,
        Some(&certificate),
        &Options::default(),
        &Budget::unlimited(),
    )
    .unwrap()
    .holds
}

fn accepted_words(nfa: &Nfa, longest: usize) -> Vec<Word> {
    let mut words = oracle::words(nfa.alphabet().len(), longest);
    words.retain(|word| nfa.accepts_word(word));
    words
}

fn is_colourable(nfa: &Nfa, pairs: &[Pair], colours: usize, chosen: &mut Vec<usize>) -> bool {
    let Some(pair) = pairs.get(chosen.len()) else {
        return true;
    };
    let joins =
        |one: &Pair, other: &Pair| nfa.accepts_word(&[&one.prefix[..], &other.suffix].concat());
    (0..colours).any(|colour| {
        let fits = |(other, &theirs)| theirs != colour || joins(pair, other) && joins(other, pair);
        let fits = pairs.iter().zip(&*chosen).all(fits);
        chosen.push(colour);
        let found = fits && is_colourable(nfa, pairs, colours, chosen);
        chosen.pop();
        found
    })
}

fn random_pairs(nfa: &Nfa, rng: &mut impl RngExt) -> Vec<Pair> {
    let words = accepted_words(nfa, 5);
    let pair = |_| {
        let word = &words[rng.random_range(0..words.len())];
        let (prefix, suffix) = word.split_at(rng.random_range(0..=word.len()));
        Pair {
            prefix: prefix.to_vec(),
            suffix: suffix.to_vec(),
        }
    };
    (0..words.len().min(9)).map(pair).collect()
}

#[test]
fn weights_prove_just_their_sum_over_the_heaviest_colour() {
    for seed in 0..200 {
        let (nfa, mut rng) = (oracle::random_nfa(seed, 7, 2), oracle::rng(seed));
        let pairs = random_pairs(&nfa, &mut rng);
        let weights: Vec<u32> = pairs.iter().map(|_| rng.random_range(0..6)).collect();
        let (all, total) = (0..pairs.len(), weights.iter().sum::<u32>());
        let members = |set: usize| all.clone().filter(move |pair| set >> pair & 1 == 1);
        let is_colour = |&set: &usize| {
            let chosen: Vec<_> = members(set).map(|pair| pairs[pair].clone()).collect();
            is_colourable(&nfa, &chosen, 1, &mut Vec::new())
        };
        let weigh = |set| members(set).map(|pair| weights[pair]).sum::<u32>();
        let heaviest = (0..1 << pairs.len())
            .filter(is_colour)
            .map(weigh)
            .max()
            .unwrap();
        for states in 1..6 {
            let group = Group {
                states: 0,
                pairs: pairs.clone(),
                antichain: None,
                weighting: Some(Weighting {
                    states,
                    weights: weights.clone(),
                }),
            };
            let expected = (states as u32 - 1) * heaviest < total;
            assert_eq!(
                holds(&nfa, states, vec![group], None),
                expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_group_proves_just_its_chromatic_number() {
    for seed in 0..150 {
        let (nfa, mut rng) = (oracle::random_nfa(seed, 7, 2), oracle::rng(seed));
        let pairs = random_pairs(&nfa, &mut rng);
        for states in 1..6 {
            let expected = !is_colourable(&nfa, &pairs, states - 1, &mut Vec::new());
            let groups = vec![Group {
                antichain: None,
                weighting: None,
                states,
                pairs: pairs.clone(),
            }];
            assert_eq!(holds(&nfa, states, groups, None), expected, "seed {seed}");
        }
    }
}

#[test]
fn runs_never_rule_out_an_automaton_that_exists() {
    let mut tight = 0;
    for seed in 0..100 {
        let nfa = oracle::random_nfa(seed, 4, 2).trim();
        let path = |infix| Path {
            prefix: Word::new(),
            infix,
            suffix: Word::new(),
        };
        let paths: Vec<_> = accepted_words(&nfa, 4).into_iter().map(path).collect();
        let pin = |path: &Path| Pair {
            prefix: path.infix.clone(),
            suffix: Word::new(),
        };
        let runs = Runs {
            mirrored: false,
            allowed: nfa.minimal_dfa(&Budget::unlimited()).unwrap(),
            pinned: paths.iter().take(seed as usize % 2).map(pin).collect(),
            paths,
        };
        let states = nfa.state_count();
        assert!(
            !holds(&nfa, states + 1, Vec::new(), Some(runs.clone())),
            "seed {seed}"
        );
        tight += usize::from(states > 1 && holds(&nfa, states, Vec::new(), Some(runs)));
    }
    assert!(tight > 5, "{tight}");
}
