//! Formats that change the automaton keep its language.

use super::*;
use crate::word::oracle;

#[test]
fn ba_keeps_the_language() {
    let budget = Budget::unlimited();
    for seed in 0..300 {
        let nfa = oracle::random_nfa(seed, 4, 2);
        let text = written(&Automaton::from(&nfa), Format::Ba);
        let again = ba::parse(&text, &budget).unwrap().to_nfa(&budget).unwrap();
        assert!(oracle::same_language(&nfa, &again), "{text}");
    }
}

#[test]
fn boolean_labels_keep_the_language() {
    let labels = [
        "x",
        "!x & y",
        "y | z",
        "\\false",
        "!(x | z) | x & z",
        "true",
    ];
    let budget = Budget::unlimited();
    for seed in 0..100 {
        let nfa = oracle::random_nfa(seed, 4, labels.len());
        let mut plain = Automaton::from(&nfa);
        plain.alphabet = labels.into_iter().collect();
        let text = written(&plain, Format::Mata).replace("-explicit", "-bits");
        for format in [Format::Mata, Format::Vtf] {
            let again = written(&parsed(&text), format);
            let documents = [&text, &again].map(|text| parse(text, &budget).unwrap());
            let nfas = into_nfas(documents.into(), &budget).unwrap();
            assert!(oracle::same_language(&nfas[0], &nfas[1]), "{text}{again}");
        }
    }
}

#[test]
fn automata_read_apart_are_compared_on_the_minterms_of_both() {
    let budget = Budget::unlimited();
    let [x, y] = ["x", "y"].map(|label| {
        let text = format!("@NFA-bits\n%Initial p\n%Final q\np {label} q\n");
        parsed(&text).to_nfa(&budget).unwrap()
    });
    let both = x.intersection(&y, &budget).unwrap();
    assert_eq!(crate::word::emptiness_witness(&both).unwrap(), ["x&y"]);
    let witness = crate::word::inclusion_witness(&x, &y, &budget).unwrap();
    assert_eq!(witness.unwrap(), ["x&!y"]);
}
