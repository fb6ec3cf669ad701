use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use crate::base::{Budget, Error, Groups, Names, State};
use crate::format::{self, Format, Object};
use crate::tree::{Automaton, Signature, Term};

const TIMBUK_SAMPLE: &str = "Timbuk-product 1\nOps a:0 f:2\n\nAutomaton A\nStates p q r\n\
    Final States r\nTransitions\nS0 = (p,q)\na -> p\nf(S0,_) -> r\nf(p,p) -> q\n";
const NTA_SAMPLE: &str = "@NTA-product\n%Version 1\n%Name A\n%Alphabet a:0 f:2\n%States p q r\n\
    %Root r\n%Set S0 p q\np a ()\nr f (S0 _)\nq f (p p)\n";

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "p", "q0", "S0", "S1", "t1", "_", "=", "=x", "", "a b", "(", ")", "a,b", "->", "q:0", ":1", "\"", "\\", "#",
    "%Root", "@NTA", "Ops", "final", "States", "\n", "é", "*", "!", ";", "{p}", "Timbuk-product",
];

fn read(text: &str) -> Automaton {
    let budget = Budget::default();
    let tree = format::parse(text, &budget).and_then(|document| document.into_tree(&budget));
    tree.unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn written(automaton: &Automaton, format: Format) -> String {
    let mut bytes = Vec::new();
    format::write(&Object::Tree(automaton.clone()), format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn accepts(automaton: &Automaton, term: &str) -> bool {
    automaton
        .accepts(&Term::parse(term).unwrap(), &Budget::default())
        .unwrap()
}

/// Each ordinary transition, as its symbol followed by its target and its arguments.
fn transitions(automaton: &Automaton) -> BTreeSet<(&str, Vec<State>)> {
    let mut all = BTreeSet::new();
    for (symbol, sets, target) in automaton.all_rules() {
        let mut tuples = vec![vec![target]];
        for &set in sets {
            let longer = |tuple: Vec<_>| {
                automaton
                    .set(set)
                    .iter()
                    .map(move |&state| [&tuple[..], &[state]].concat())
            };
            tuples = tuples.into_iter().flat_map(longer).collect();
        }
        let name = automaton.signature.symbols().nth(symbol.index()).unwrap().0;
        all.extend(tuples.into_iter().map(|tuple| (name, tuple)));
    }
    all
}

fn generated(rng: &mut ChaCha8Rng) -> Automaton {
    let (mut names, mut signature, mut sets) =
        (Names::default(), Signature::default(), Groups::default());
    for _ in 0..rng.random_range(1..5) {
        names.intern(NAMES.choose(rng).unwrap());
        let name = NAMES.choose(rng).unwrap();
        signature.intern(name, rng.random_range(0..4)).unwrap();
    }
    for _ in 0..4 {
        sets.push(
            &State::range(names.len())
                .filter(|_| rng.random_bool(0.6))
                .collect::<Vec<_>>(),
        );
    }
    let is_final = names.iter().map(|_| rng.random_bool(0.5)).collect();
    let mut automaton = Automaton::new(signature, is_final, sets);
    for symbol in automaton.symbols() {
        for _ in 0..rng.random_range(0..4) {
            let sets: Vec<_> = (0..automaton.signature.arity(symbol))
                .map(|_| rng.random_range(0..4))
                .collect();
            automaton.rules[symbol.index()]
                .push(&sets, State::new(rng.random_range(0..names.len())));
        }
    }
    automaton.name = NAMES.choose(rng).map(|&name| name.to_owned());
    automaton.state_names = Some(names);
    automaton
}

#[test]
fn random_automata_and_their_expansions_read_back() {
    for seed in 0..400 {
        let automaton = generated(&mut ChaCha8Rng::seed_from_u64(seed));
        let expanded = automaton.expand(&Budget::default()).unwrap();
        let expected = transitions(&automaton);
        assert_eq!(
            expanded.product_transition_count(),
            expected.len(),
            "seed {seed}"
        );
        for format in [Format::Timbuk, Format::Vtf] {
            let plain = written(&expanded, format);
            assert!(
                plain.starts_with("Ops") || plain.starts_with("@NTA\n"),
                "{plain}"
            );
            for text in [written(&automaton, format), plain] {
                let back = read(&text);
                assert_eq!(transitions(&back), expected, "{text}");
                assert_eq!(
                    (&back.name, &back.state_names),
                    (&automaton.name, &automaton.state_names),
                    "{text}"
                );
                assert_eq!(back.is_final, automaton.is_final, "{text}");
                let symbols: BTreeSet<_> = back.signature.symbols().collect();
                assert_eq!(symbols, automaton.signature.symbols().collect(), "{text}");
            }
        }
    }
}

#[test]
fn the_samples_of_version_1_are_read_and_written() {
    for sample in [TIMBUK_SAMPLE, NTA_SAMPLE] {
        for text in [sample.to_owned(), sample.replace('\n', "\r\n")] {
            let automaton = read(&text);
            assert_eq!(transitions(&automaton).len(), 8);
            assert_eq!(written(&automaton, Format::Timbuk), TIMBUK_SAMPLE);
            assert_eq!(written(&automaton, Format::Vtf), NTA_SAMPLE);
        }
    }
}

#[test]
fn dialects_have_the_same_terms() {
    for text in [
        "@NTA # trees\n%Root r\np a\n\"q\" g \"p\"\nr f( q p )",
        "@nta\n%alphabet a:0 \"g\":1 f\n%states p:0 q:0 r:0\n%root r\np a ()\nq g (p)\nr f (q p)",
        "Ops\nStates\nFinal States r\nTransitions\na() -> p\ng(p) -> s\ns -> q\nf(q, p) -> r",
    ] {
        let automaton = read(text);
        assert!(
            accepts(&automaton, "f(g(a),a)") && !accepts(&automaton, "f(a,g(a))"),
            "{text}"
        );
    }
}

#[test]
fn a_word_automaton_in_timbuk_keeps_its_terms() {
    let text =
        "Ops a:1 b:1 nil:0\nFinal States r\nTransitions\nnil -> p\na(p) -> q\nq -> s\nb(s) -> r";
    let object = format::parse(text, &Budget::default()).unwrap().object;
    assert!(matches!(object, Object::Word(_)));
    let mut again = Vec::new();
    format::write(&object, Format::Timbuk, &mut again).unwrap();
    for automaton in [read(text), read(str::from_utf8(&again).unwrap())] {
        assert!(accepts(&automaton, "b(a(nil))") && !accepts(&automaton, "a(b(nil))"));
    }
}

#[test]
fn faults_name_their_line() {
    for (text, line, cause) in [
        ("Ops f:2\nTransitions\nf(p,q -> p", 3, "balances"),
        ("Ops f:2\nTransitions\nf(p,q)) -> p", 3, "unbalanced"),
        ("Ops f:256", 1, "limit"),
        ("Timbuk-product 2", 1, "version"),
        (
            "Timbuk-product 1\nStates p\nTransitions\np = (p)",
            4,
            "taken",
        ),
        ("@NTA\n%States p\n%Root q", 3, "`q` is not declared"),
        ("@NTA\n%Root p\np f (p p", 3, "unbalanced"),
        ("@NTA-product\n%Root p", 1, "%Version"),
        ("@NTA-product\n%Set S p\nS a", 3, "is a set"),
    ] {
        let message = format::parse(text, &Budget::default())
            .unwrap_err()
            .to_string();
        assert!(
            message.starts_with(&format!("line {line}:")) && message.contains(cause),
            "{text}: {message}"
        );
    }
}

#[test]
fn a_huge_expansion_is_refused() {
    let text = format!(
        "@NTA-product\n%Version 1\n%Root p q\np f ({})",
        "_ ".repeat(70)
    );
    assert!(matches!(
        read(&text).expand(&Budget::default()),
        Err(Error::Exhausted { .. })
    ));
}

#[test]
fn terms_read_back_with_any_name_depth_and_size() {
    for name in NAMES {
        let mut term = Term::parse("f(a,a)").unwrap();
        term.alphabet = [*name, "f"].into_iter().collect();
        let back = Term::parse(&term.to_string()).unwrap();
        assert_eq!((back.alphabet, back.symbols), (term.alphabet, term.symbols));
    }
    let deep = format!("{}a{}", "g(".repeat(50_000), ")".repeat(50_000));
    let doublings: String = (2..100)
        .map(|n| format!("t{n} = f(t{0},t{0}); ", n - 1))
        .collect();
    for text in [deep, format!("t1 = g(b); {doublings}f(t99,t99)")] {
        assert_eq!(Term::parse(&text).unwrap().to_string(), text);
    }
    assert_eq!(
        Term::parse("s = g(a()); t = b; s").unwrap().to_string(),
        "g(a)"
    );
    for text in [
        "",
        "f(a",
        "f(a))",
        "f(a,)",
        "f a",
        "t = a",
        "t = a; t = b; t",
    ] {
        assert!(Term::parse(text).is_err(), "{text}");
    }
}
