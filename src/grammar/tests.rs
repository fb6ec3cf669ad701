//! Grammars against brute-force derivation.

use std::collections::BTreeSet;

use rand::RngExt;

use super::*;
use crate::word::oracle;

/// The words of at most four symbols, as a least fixed point.
fn derived(grammar: &Grammar) -> Vec<String> {
    let (mut sets, mut before) = (vec![BTreeSet::<String>::new(); 3], Vec::new());
    while sets != before {
        before = sets.clone();
        for rule in &grammar.rules {
            let mut words = BTreeSet::from([String::new()]);
            for &part in &rule.body {
                let ends = match part {
                    Part::Variable(variable) => sets[variable].clone(),
                    terminal => [grammar.name(terminal).to_owned()].into(),
                };
                let joined = words
                    .iter()
                    .flat_map(|u| ends.iter().map(move |v| format!("{u}{v}")));
                words = joined.filter(|word| word.len() <= 4).collect();
            }
            sets[rule.head].extend(words);
        }
    }
    let mut words = Vec::from_iter(sets.swap_remove(0));
    words.sort_by_key(String::len);
    words
}

#[test]
fn every_question_agrees_with_brute_force() -> Result<()> {
    let budget = &Budget::unlimited();
    for seed in 0..200 {
        let mut rng = oracle::rng(seed);
        let rules: Vec<_> = (0..3 + seed as usize % 5)
            .map(|i| {
                let body: String = (0..rng.random_range(0..4))
                    .map(|_| ["S", "A", "B", "a", "b", "a"][rng.random_range(0..6)])
                    .collect();
                format!("{} -> {body}", ["S", "A", "B"][i % 3])
            })
            .collect();
        let grammar = Grammar::parse("S", &["S", "A", "B"], &rules)?;
        let expected = derived(&grammar);
        let listed = |grammar: &Grammar| -> Vec<_> {
            grammar
                .words(4, budget)
                .unwrap()
                .map(|word| word.unwrap().concat())
                .collect()
        };
        assert_eq!(listed(&grammar), expected, "{rules:?}");
        for word in oracle::words(2, 4) {
            let word = oracle::letters(2).spell(&word);
            let last = grammar
                .derivation(&word, budget)?
                .and_then(|mut forms| forms.pop());
            assert_eq!(last, expected.contains(&word.concat()).then_some(word));
        }
        let nfa = oracle::random_nfa(seed, 3, 2);
        let missed = expected
            .iter()
            .find(|word| !nfa.accepts(&Vec::from_iter(word.chars().map(String::from))));
        let length = grammar
            .inclusion_witness(&nfa, budget)?
            .map(|word| word.len());
        assert_eq!(
            length.filter(|&length| length <= 4),
            missed.map(String::len)
        );
        if grammar.is_regular() {
            assert_eq!(
                listed(&Grammar::from_nfa(&grammar.to_automaton()?.to_nfa(budget)?)),
                expected
            );
        }
        let text = crate::format::Object::Grammar(Grammar::from_nfa(&nfa));
        for object in [text, crate::format::Object::Word((&nfa).into())] {
            let mut json = Vec::new();
            crate::format::write(&object, crate::format::Format::Json, &mut json)?;
            let back =
                crate::format::parse(&String::from_utf8_lossy(&json), budget)?.into_nfa(budget)?;
            assert!(oracle::same_language(&nfa, &back));
        }
    }
    Ok(())
}
