//! Constructions on automata with classes, against the `regex` crate.

use crate::base::{Budget, Result};
use crate::regex::{Regex, Syntax};
use crate::word::{Nfa, equivalence_witness, universality_witness};

const PATTERNS: [&str; 7] = [
    r"\w+",
    r"[^;]*",
    r"[^;\n]*",
    r"a.|;",
    r"\p{Cyrillic}\d?",
    "[ab]*",
    r"[^ -~]é?",
];
const LETTERS: &str = "ab;\n\0é7ж٣中\u{10ffff}";

fn nfa(pattern: &str) -> Nfa {
    let regex = Regex::parse(pattern, Syntax::Everyday).unwrap();
    regex.to_nfa(&Budget::unlimited()).unwrap()
}

fn spelt(word: &str) -> Vec<String> {
    word.chars().map(String::from).collect()
}

#[test]
fn operands_share_the_classes_that_they_tell_apart() -> Result<()> {
    let budget = &Budget::unlimited();
    let pairs = (LETTERS.chars()).flat_map(|a| LETTERS.chars().map(move |b| format!("{a}{b}")));
    let words: Vec<_> = pairs.chain(spelt(LETTERS)).chain(["".into()]).collect();
    let both = PATTERNS.map(|text| (nfa(text), regex::Regex::new(&format!("^(?:{text})$"))));
    for (a, first) in &both {
        for (b, second) in &both {
            let (first, second) = (first.as_ref().unwrap(), second.as_ref().unwrap());
            let (union, meet) = (a.union(b, budget)?, a.intersection(b, budget)?);
            let (rest, moved) = (a.difference(b, budget)?, a.with_alphabet(b.alphabet()));
            assert!(union.alphabet().len() <= 8);
            for text in &words {
                let (word, x, y) = (spelt(text), first.is_match(text), second.is_match(text));
                assert_eq!(union.accepts(&word), x || y);
                assert_eq!(meet.accepts(&word), x && y);
                assert_eq!(rest.accepts(&word), x && !y);
                assert_eq!(
                    moved.accepts(&word),
                    x && b.alphabet().word(&word).is_some()
                );
            }
            match equivalence_witness(a, b, budget)?.map(|word| word.concat()) {
                Some(word) => assert_ne!(first.is_match(&word), second.is_match(&word)),
                None => assert_eq!(first.as_str(), second.as_str()),
            }
        }
    }
    Ok(())
}

#[test]
fn witnesses_are_readable_where_they_can_be() -> Result<()> {
    let rejected = |pattern| universality_witness(&nfa(pattern), &Budget::unlimited());
    assert_eq!(rejected(r"\W*")?, Some(spelt("a")));
    assert_eq!(rejected(r"\w*")?, Some(spelt("!")));
    assert_eq!(rejected(".*")?, Some(spelt("\n")));
    assert_eq!(rejected("(?s).*")?, None);
    Ok(())
}

#[test]
fn words_go_through_every_member_of_a_class() -> Result<()> {
    let budget = &Budget::unlimited();
    let texts = |nfa: &Nfa, length| -> Result<Vec<String>> {
        let words = nfa.words(length, budget);
        words.map(|word| Ok(word?.concat())).collect()
    };
    let wide = ('\u{d700}'..='\u{e010}').chain(['\u{e012}']);
    let mut expected: Vec<_> = wide.map(|c| format!("{c}a")).collect();
    expected.extend(expected.clone().iter().map(|word| word.replace('a', "b")));
    expected.sort();
    let nfa = nfa(r"[\x{d700}-\x{e010}\x{e012}][ab]");
    assert_eq!(texts(&nfa, 2)?, expected);
    Ok(())
}

#[test]
fn a_transition_on_one_member_leaves_the_rest_of_its_class_alone() -> Result<()> {
    let budget = &Budget::unlimited();
    for member in ["a", "z"] {
        let mut automaton = Regex::parse(r"\w", Syntax::Everyday)?.to_automaton(budget)?;
        automaton.add_transition("q1", member, "q1");
        let expected = nfa(&format!(r"\w{member}*"));
        let found = equivalence_witness(&automaton.to_nfa(budget)?, &expected, budget)?;
        assert_eq!(found, None);
    }
    Ok(())
}
