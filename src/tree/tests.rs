use std::collections::{BTreeMap, BTreeSet};

use rand::RngExt;

use super::term::Derivations;
use super::*;
use crate::base::{Budget, Groups, State, Symbol};
use crate::word::oracle;

const ALGORITHMS: [Algorithm; 2] = [Algorithm::Antichains, Algorithm::Determinization];

type Verdict = fn(bool, bool) -> bool;
type Transition = (Symbol, Vec<State>, State);

fn budget() -> Budget {
    Budget::unlimited()
}

/// Over two constants and symbols of one to three arguments. Odd seeds give overlapping products.
pub(crate) fn random(seed: u64) -> Automaton {
    let (mut rng, mut signature, mut sets) =
        (oracle::rng(seed), Signature::default(), Groups::default());
    for (name, arity) in [("a", 0), ("b", 0), ("g", 1), ("f", 2), ("h", 3)] {
        signature.add(name, arity).unwrap();
    }
    let states = rng.random_range(1..=3);
    State::range(states).for_each(|state| sets.push(&[state]));
    for _ in 0..seed % 2 * 2 {
        sets.push(
            &State::range(states)
                .filter(|_| rng.random_bool(0.7))
                .collect::<Vec<_>>(),
        );
    }
    let mut automaton = Automaton::new(
        signature,
        (0..states).map(|_| rng.random_bool(0.5)).collect(),
        sets,
    );
    for symbol in automaton.symbols() {
        let arity = automaton.signature.arity(symbol);
        for _ in 0..rng.random_range(usize::from(symbol.index() == 0)..3 + arity) {
            let arguments: Vec<_> = (0..arity)
                .map(|_| rng.random_range(0..automaton.sets.len() as SetId))
                .collect();
            automaton.rules[symbol.index()]
                .push(&arguments, State::new(rng.random_range(0..states)));
        }
    }
    automaton
}

fn tuples<T: Clone>(choices: &[&[T]]) -> Vec<Vec<T>> {
    choices.iter().fold(vec![Vec::new()], |tuples, choice| {
        tuples
            .iter()
            .flat_map(|tuple| {
                choice
                    .iter()
                    .map(|last| [&tuple[..], std::slice::from_ref(last)].concat())
            })
            .collect()
    })
}

fn explicit(automaton: &Automaton) -> Vec<Transition> {
    let expand = |(symbol, arguments, target): (Symbol, &[SetId], State)| {
        let sets: Vec<_> = arguments.iter().map(|&set| automaton.set(set)).collect();
        tuples(&sets)
            .into_iter()
            .map(move |tuple| (symbol, tuple, target))
    };
    automaton.all_rules().flat_map(expand).collect()
}

fn post(automaton: &Automaton, symbol: Symbol, arguments: &[BTreeSet<State>]) -> BTreeSet<State> {
    let fits = |sets: &[SetId]| {
        sets.iter()
            .zip(arguments)
            .all(|(&set, given)| automaton.set(set).iter().any(|state| given.contains(state)))
    };
    automaton
        .rules_of(symbol)
        .filter(|rule| fits(rule.0))
        .map(|rule| rule.1)
        .collect()
}

/// The textbook subset construction: its subsets, and its number of transitions.
fn textbook(automaton: &Automaton, keep_empty: bool) -> (Vec<BTreeSet<State>>, usize) {
    let mut subsets = Vec::new();
    loop {
        let steps = automaton.symbols().flat_map(|symbol| {
            let tuples = tuples(&vec![&subsets[..]; automaton.signature.arity(symbol)]);
            tuples
                .into_iter()
                .map(move |tuple| post(automaton, symbol, &tuple))
        });
        let targets: Vec<_> = steps
            .filter(|target| keep_empty || !target.is_empty())
            .collect();
        let next = Vec::from_iter(BTreeSet::from_iter(targets.iter().cloned()));
        if next == subsets {
            return (subsets, targets.len());
        }
        subsets = next;
    }
}

fn accepts(automaton: &Automaton, term: &Term) -> bool {
    let mut reached: Vec<BTreeSet<State>> = Vec::new();
    for (&symbol, children) in term.symbols.iter().zip(term.children.iter()) {
        let arguments: Vec<_> = children
            .iter()
            .map(|&child| reached[child].clone())
            .collect();
        reached.push(post(automaton, symbol, &arguments));
    }
    reached
        .last()
        .unwrap()
        .iter()
        .any(|&state| automaton.is_final(state))
}

/// Every term of at most five symbols.
fn small_terms(signature: &Signature) -> Vec<Term> {
    let (mut derivations, mut sizes) = (Derivations::default(), Vec::new());
    for size in 1..=5 {
        let smaller: Vec<_> = (0..sizes.len())
            .filter(|&node| sizes[node] < size)
            .collect();
        for symbol in signature.names().symbols() {
            for children in tuples(&vec![&smaller[..]; signature.arity(symbol)]) {
                if children.iter().map(|&child| sizes[child]).sum::<usize>() + 1 == size {
                    derivations.push(symbol, children);
                    sizes.push(size);
                }
            }
        }
    }
    (0..sizes.len())
        .map(|root| derivations.term(root, signature))
        .collect()
}

#[test]
fn counts_are_those_of_the_textbook_algorithm() {
    for seed in 0..200 {
        let automaton = random(seed);
        let results = [
            automaton.determinize(&budget()),
            automaton.complete(&automaton.signature, &budget()),
        ];
        for (result, is_complete) in results.map(Result::unwrap).into_iter().zip([false, true]) {
            let ((subsets, transitions), written) =
                (textbook(&automaton, is_complete), explicit(&result));
            assert_eq!(
                (result.state_count(), written.len()),
                (subsets.len(), transitions),
                "seed {seed}"
            );
            let unmarked = Automaton {
                has_disjoint_rules: false,
                ..result.clone()
            };
            for counted in [result, unmarked] {
                assert_eq!(
                    counted.census(&budget()).unwrap(),
                    (transitions.into(), true),
                    "seed {seed}"
                );
            }
        }
    }
}

/// One argument of `f` tells all states apart, and the other sees only one or two sets of them.
fn lopsided(seed: u64) -> Automaton {
    const STATES: usize = 5;
    let (mut rng, mut signature, mut sets) =
        (oracle::rng(seed), Signature::default(), Groups::default());
    let [a, g, h, f] = [("a", 0), ("g", 1), ("h", 1), ("f", 2)]
        .map(|(name, arity)| signature.add(name, arity).unwrap().index());
    State::range(STATES).for_each(|state| sets.push(&[state]));
    sets.push(&Vec::from_iter(State::range(STATES)));
    let is_final = (0..STATES).map(|_| rng.random_bool(0.3)).collect();
    let mut automaton = Automaton::new(signature, is_final, sets);
    automaton.rules[a].push(&[], State::new(0));
    let partners = [STATES as SetId, 0];
    for own in 0..STATES as SetId {
        let mut target = || State::new(rng.random_range(0..STATES));
        automaton.rules[g].push(&[own], State::new((own as usize + 1) % STATES));
        automaton.rules[h].push(&[own], target());
        automaton.rules[h].push(&[own], target());
        for &partner in &partners[..1 + seed as usize / 2 % 2] {
            let mut arguments = [own, partner];
            arguments.rotate_left(seed as usize % 2);
            automaton.rules[f].push(&arguments, target());
        }
    }
    automaton
}

#[test]
fn a_lopsided_symbol_is_determinised_alike_with_and_without_a_table() {
    let (budget, mut kinds) = (budget(), BTreeSet::new());
    for seed in 0..24 {
        let automaton = lopsided(seed);
        let index = index::Index::new(&automaton, &budget).unwrap();
        let mut tuples = super::tuples::Tuples::new(&automaton, &index, &budget);
        determinize::explore(&mut tuples, &mut |_, _, _| {}, |_| false).unwrap();
        kinds.insert(tuples.has_table().then_some(seed % 4));

        let result = automaton.determinize(&budget).unwrap();
        let (subsets, transitions) = textbook(&automaton, false);
        let counts = (result.state_count(), explicit(&result).len());
        assert_eq!(counts, (subsets.len(), transitions), "seed {seed}");
        let witness = equivalence_witness(&automaton, &result, &budget).unwrap();
        assert!(witness.is_none(), "seed {seed}");
    }
    // Without a table, and with one at either argument for one partner and for two.
    assert_eq!(kinds.len(), 5, "{kinds:?}");
}

#[test]
fn overlapping_rules_are_counted_once() {
    for automaton in (0..200).map(random) {
        let distinct = BTreeSet::from_iter(explicit(&automaton));
        let sides = BTreeMap::from_iter(
            distinct
                .iter()
                .map(|(symbol, arguments, target)| ((symbol, arguments), target)),
        );
        assert_eq!(
            automaton.census(&budget()).unwrap(),
            (distinct.len().into(), sides.len() == distinct.len())
        );
    }
}

#[test]
fn constructions_agree_on_every_small_term() {
    let (budget, signature) = (budget(), random(0).signature);
    let terms = small_terms(&signature);
    for seed in 0..60 {
        let (first, second) = (random(seed), random(seed / 2 + 300));
        let results: [(_, Verdict); 7] = [
            (first.determinize(&budget), |a, _| a),
            (first.trim(&budget), |a, _| a),
            (first.merge_by_simulation(&budget), |a, _| a),
            (first.complement(&signature, &budget), |a, _| !a),
            (first.union(&second, &budget), |a, b| a || b),
            (first.intersection(&second, &budget), |a, b| a && b),
            (first.difference(&second, &budget), |a, b| a && !b),
        ];
        for term in &terms {
            let (a, b) = (accepts(&first, term), accepts(&second, term));
            assert_eq!(first.accepts(term, &budget).unwrap(), a, "seed {seed}");
            for (index, (result, expected)) in results.iter().enumerate() {
                assert_eq!(
                    accepts(result.as_ref().unwrap(), term),
                    expected(a, b),
                    "seed {seed}, construction {index}"
                );
            }
        }
    }
}

#[test]
fn verdicts_are_the_textbook_s_and_witnesses_are_true() {
    let (budget, mut included) = (budget(), 0);
    for seed in 0..150 {
        let (smaller, bigger) = (random(seed), random(seed / 2 + 300));
        let union = smaller.union(&bigger, &budget).unwrap();
        let finals = |subset: &BTreeSet<State>, first: bool| {
            subset.iter().any(|&state| {
                union.is_final(state) && (state.index() < smaller.state_count()) == first
            })
        };
        let (subsets, _) = textbook(&union, true);
        let holds = subsets
            .iter()
            .all(|subset| !finals(subset, true) || finals(subset, false));
        included += usize::from(holds);
        assert!(
            holds || !questions::is_simulated(&smaller, &bigger, &budget).unwrap(),
            "seed {seed}"
        );
        for algorithm in ALGORITHMS {
            let witness = algorithm
                .inclusion_witness(&smaller, &bigger, &budget)
                .unwrap();
            assert_eq!(witness.is_none(), holds, "seed {seed}");
            assert!(
                witness.is_none_or(|term| accepts(&smaller, &term) && !accepts(&bigger, &term))
            );
            let rejected = algorithm.universality_witness(&smaller, &budget).unwrap();
            assert_eq!(
                rejected.is_none(),
                subsets.iter().all(|subset| finals(subset, true)),
                "seed {seed}"
            );
            assert!(rejected.is_none_or(|term| !accepts(&smaller, &term)));
        }
        let accepted = emptiness_witness(&smaller, &budget).unwrap();
        assert_eq!(
            accepted.is_some(),
            subsets.iter().any(|subset| finals(subset, true)),
            "seed {seed}"
        );
        assert!(accepted.is_none_or(|term| accepts(&smaller, &term)));
    }
    assert!((30..120).contains(&included), "{included}");
}

#[test]
fn two_copies_merge_into_one() {
    for seed in (0..100).step_by(2) {
        let once = random(seed).merge_by_simulation(&budget()).unwrap();
        let twice = once
            .union(&once, &budget())
            .unwrap()
            .merge_by_simulation(&budget())
            .unwrap();
        assert_eq!(twice.state_count(), once.state_count(), "seed {seed}");
    }
}
