use std::sync::{Arc, Mutex};

use super::*;
use crate::base::{Error, Event, Resource, State, Symbol};
use crate::word::oracle;

fn run(target: &Nfa, kind: Kind, encoding: Encoding, budget: &Budget) -> Result<Outcome> {
    let settings = Settings {
        encoding: Some(encoding),
        ..Settings::default()
    };
    minimize(target, kind, &settings, 0, budget)
}

/// The minimum, on which all encodings must agree while keeping the language.
fn minimum(target: &Nfa, kind: Kind) -> usize {
    // The thesis's encodings are slow beyond a few states.
    let small = target
        .minimal_dfa(&Budget::unlimited())
        .unwrap()
        .as_nfa()
        .state_count()
        <= 3;
    let suits = |encoding: &&Encoding| encoding.fits(kind) && (small || encoding.is_compact());
    let encodings = Encoding::ALL.iter().filter(suits);
    let sizes: Vec<_> = encodings
        .map(|&encoding| {
            let outcome = run(&target.trim(), kind, encoding, &Budget::unlimited()).unwrap();
            assert!(
                oracle::same_language(target, &outcome.nfa),
                "{encoding} on {target:?}"
            );
            assert!(kind == Kind::Nfa || outcome.nfa.is_deterministic());
            assert_eq!(outcome.lower_bound, outcome.nfa.state_count());
            outcome.lower_bound
        })
        .collect();
    assert!(
        sizes.iter().all(|&size| size == sizes[0]),
        "{sizes:?} on {target:?}"
    );
    sizes[0]
}

/// The words over one letter whose length `divisor` does not divide.
fn not_multiple_of(divisor: usize) -> Nfa {
    let step = |state| {
        (
            State::new(state),
            Symbol::new(0),
            State::new((state + 1) % divisor),
        )
    };
    let cycle: Vec<_> = (0..divisor).map(step).collect();
    Nfa::new(
        oracle::letters(1),
        divisor,
        [State::new(0)],
        State::range(divisor).skip(1),
        &cycle,
    )
}

/// Whether some NFA with `states` states has the language of `target`, by trying them all.
fn brute_force(target: &Nfa, states: usize) -> bool {
    let symbols = target.alphabet().len();
    let words = oracle::words(symbols, 5);
    let verdicts: Vec<_> = words.iter().map(|word| target.accepts_word(word)).collect();
    (0..1usize << (states * (2 + states * symbols))).any(|code| {
        let set = |index: usize| code >> (index * states) & ((1 << states) - 1);
        let members = |set: usize| (0..states).filter(move |state| set >> state & 1 == 1);
        let targets = |source: usize, symbol: Symbol| set(2 + source * symbols + symbol.index());
        let post = |from, &symbol: &Symbol| {
            members(from).fold(0, |to, source| to | targets(source, symbol))
        };
        let accepts = |word: &Vec<Symbol>| word.iter().fold(set(0), post) & set(1) != 0;
        words
            .iter()
            .zip(&verdicts)
            .all(|(word, &verdict)| accepts(word) == verdict)
            && {
                let named = |set| members(set).map(State::new);
                let mut transitions = Vec::new();
                for source in State::range(states) {
                    for symbol in Symbol::range(symbols) {
                        let targets = named(targets(source.index(), symbol));
                        transitions.extend(targets.map(|target| (source, symbol, target)));
                    }
                }
                let alphabet = target.alphabet().clone();
                let nfa = Nfa::new(alphabet, states, named(set(0)), named(set(1)), &transitions);
                oracle::same_language(&nfa, target)
            }
    })
}

#[test]
fn dfas_are_as_small_as_hopcrofts() {
    for seed in 0..80 {
        let target = oracle::random_nfa(seed, 5, 2);
        let expected = target.minimal_dfa(&Budget::unlimited()).unwrap();
        assert_eq!(
            minimum(&target, Kind::Dfa),
            expected.as_nfa().state_count(),
            "seed {seed}"
        );
    }
}

#[test]
fn brute_force_finds_no_smaller_nfa() {
    let mut sizes = Vec::new();
    for seed in 0..120 {
        // Three states can be tried in full over one letter, and two over two.
        let target = oracle::random_nfa(seed, 4, 2);
        let size = minimum(&target, Kind::Nfa);
        assert!(size <= target.state_count());
        if size > 0 {
            let smaller = (size - 1).min(4 - target.alphabet().len());
            assert!(!brute_force(&target, smaller), "seed {seed}");
            assert!(size > 2 || brute_force(&target, size), "seed {seed}");
        }
        sizes.push(size);
    }
    assert!((0..=4).all(|size| sizes.contains(&size)));
}

#[test]
fn the_minimum_may_lie_above_every_fooling_set_and_below_the_dfa() {
    assert_eq!(minimum(&not_multiple_of(5), Kind::Nfa), 5);
    assert_eq!(minimum(&not_multiple_of(6), Kind::Nfa), 5);
    assert_eq!(minimum(&not_multiple_of(6), Kind::Dfa), 6);
}

#[test]
fn trivial_languages_need_no_sink() {
    for kind in [Kind::Dfa, Kind::Nfa] {
        assert_eq!(minimum(&oracle::nfa("0", "", "0 a 0"), kind), 0);
        assert_eq!(minimum(&oracle::nfa("0", "0", ""), kind), 1);
        assert_eq!(minimum(&oracle::nfa("0", "0", "0 a 1"), kind), 1);
        assert_eq!(minimum(&oracle::nfa("0", "0 1", "0 a 1, 1 a 0"), kind), 1);
    }
}

#[test]
fn every_embedded_solver_finds_the_same_minimum() {
    for (seed, name) in (0..40).zip(["cadical", "varisat", "splr", "expansion"].iter().cycle()) {
        let target = oracle::random_nfa(seed, 3, 2).trim();
        let settings = Settings {
            solver: Some(crate::solver::Solver::named(name).unwrap()),
            ..Settings::default()
        };
        for kind in [Kind::Dfa, Kind::Nfa] {
            let outcome = minimize(&target, kind, &settings, 0, &Budget::unlimited()).unwrap();
            assert_eq!(
                outcome.nfa.state_count(),
                minimum(&target, kind),
                "{name} {seed}"
            );
        }
    }
}

#[test]
fn product_is_refused_for_a_dfa() {
    let result = run(
        &not_multiple_of(2),
        Kind::Dfa,
        Encoding::Product,
        &Budget::unlimited(),
    );
    assert!(matches!(result, Err(Error::Usage(message)) if message.contains("option `encoding")));
}

#[test]
fn every_round_is_reported() {
    let events = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&events);
    let budget = Budget::unlimited().with_observer(move |event| {
        if let Event::Round(round) = event {
            log.lock().unwrap().push(round.clone());
        }
    });
    let outcome = run(&not_multiple_of(5), Kind::Nfa, Encoding::Product, &budget).unwrap();
    let rounds = events.lock().unwrap();
    assert_eq!(rounds.len(), outcome.statistics.iterations);
    assert!(
        rounds
            .iter()
            .any(|round| round.states == 4 && !round.satisfiable)
    );
    let last = rounds.last().unwrap();
    assert_eq!(
        (last.states, last.words_added, last.clauses),
        (5, 0, outcome.statistics.clauses)
    );
}

#[test]
fn an_interrupted_search_keeps_its_bound() {
    let budget = Budget::unlimited();
    let interrupter = budget.interrupter();
    let budget = budget.with_observer(move |event| {
        if matches!(event, Event::Round(round) if round.states == 4 && !round.satisfiable) {
            interrupter.interrupt();
        }
    });
    let result = run(&not_multiple_of(5), Kind::Nfa, Encoding::Product, &budget);
    assert!(matches!(
        result,
        Err(Error::Exhausted {
            lower_bound: Some(5),
            ..
        })
    ));
}

#[test]
fn a_formula_past_the_memory_limit_is_refused_with_the_bound() {
    let chain: Vec<_> = (0..299)
        .map(|state| format!("{state} a {}", state + 1))
        .collect();
    let target = oracle::nfa("0", "299", &chain.join(","));
    let result = run(
        &target,
        Kind::Nfa,
        Encoding::Product,
        &Budget::unlimited().with_memory(2 << 30),
    );
    assert!(matches!(
        result,
        Err(Error::Exhausted {
            resource: Resource::Memory,
            lower_bound: Some(300),
            ..
        })
    ));
}
