use crate::base::Budget;
use crate::word::{Nfa, oracle};

fn triples() -> impl Iterator<Item = [Nfa; 3]> {
    (0..80).map(|seed| [0, 1000, 2000].map(|shift| oracle::random_nfa(seed + shift, 4, 2)))
}

#[test]
fn each_construction_accepts_the_words_of_its_definition() {
    let budget = &Budget::unlimited();
    for [a, b, _] in triples() {
        let product_union = a.product_union(&b, budget).unwrap();
        let intersection = a.intersection(&b, budget).unwrap();
        let difference = a.difference(&b, budget).unwrap();
        let concatenation = a.concatenation(&b, budget).unwrap();
        let (star, complete) = (a.star(budget).unwrap(), a.complete(budget).unwrap());
        let letters = oracle::letters(2);
        let complement = a.with_alphabet(&letters).complement(budget).unwrap();
        for word in oracle::words(2, 4) {
            let word = letters.spell(&word);
            let (in_a, in_b) = (oracle::accepts(&a, &word), oracle::accepts(&b, &word));
            assert_eq!(
                a.union(&b, &Budget::unlimited()).unwrap().accepts(&word),
                in_a || in_b
            );
            assert_eq!(product_union.accepts(&word), in_a || in_b);
            assert_eq!(intersection.accepts(&word), in_a && in_b);
            assert_eq!(difference.accepts(&word), in_a && !in_b);
            assert_eq!(complete.accepts(&word), in_a);
            assert_eq!(complement.as_nfa().accepts(&word), !in_a);
            let splits = |cut| a.accepts(&word[..cut]) && b.accepts(&word[cut..]);
            assert_eq!(concatenation.accepts(&word), (0..=word.len()).any(splits));
            let mut ends = vec![true];
            for end in 1..=word.len() {
                ends.push((0..end).any(|cut| ends[cut] && a.accepts(&word[cut..end])));
            }
            assert_eq!(star.accepts(&word), ends[word.len()]);
        }
        for state in complete.states() {
            let mut symbols = complete.alphabet().symbols();
            assert!(symbols.all(|symbol| !complete.post(state, symbol).is_empty()));
        }
    }
}

#[test]
fn the_boolean_laws_hold() {
    let budget = &Budget::unlimited();
    let not = |a: &Nfa| {
        Nfa::from(
            a.with_alphabet(&oracle::letters(2))
                .complement(budget)
                .unwrap(),
        )
    };
    let and = |a: &Nfa, b: &Nfa| a.intersection(b, budget).unwrap();
    let or = |a: &Nfa, b: &Nfa| a.product_union(b, budget).unwrap();
    for [a, b, c] in triples() {
        let laws = [
            (not(&not(&a)), a.clone()),
            (
                not(&a.union(&b, &Budget::unlimited()).unwrap()),
                and(&not(&a), &not(&b)),
            ),
            (not(&and(&a, &b)), or(&not(&a), &not(&b))),
            (
                and(&a, &b.union(&c, &Budget::unlimited()).unwrap()),
                and(&b, &a)
                    .union(&and(&a, &c), &Budget::unlimited())
                    .unwrap(),
            ),
            (
                a.union(&and(&b, &c), &Budget::unlimited()).unwrap(),
                and(&or(&a, &b), &a.union(&c, &Budget::unlimited()).unwrap()),
            ),
            (
                and(&a, &a.union(&b, &Budget::unlimited()).unwrap()),
                a.clone(),
            ),
            (a.difference(&b, budget).unwrap(), and(&a, &not(&b))),
            (and(&a, &not(&a)), not(&or(&a, &not(&a)))),
        ];
        for (law, (left, right)) in laws.iter().enumerate() {
            assert!(oracle::same_language(left, right), "law {law}");
        }
    }
}

#[test]
fn a_product_union_survives_an_operand_without_initial_states() {
    let (none, a) = (
        oracle::nfa("", "0", "0 a 0"),
        oracle::nfa("0", "1", "0 a 1"),
    );
    let union = none.product_union(&a, &Budget::unlimited()).unwrap();
    assert!(oracle::same_language(&union, &a));
}

#[test]
fn a_minimal_dfa_may_have_a_sink_only_to_be_complete() {
    let is_minimal = |finals, transitions| {
        let nfa = oracle::nfa("0", finals, transitions);
        nfa.is_minimal_dfa(&Budget::unlimited()).unwrap()
    };
    assert!(is_minimal("1", "0 a 1"));
    assert!(is_minimal("1", "0 a 1, 1 a 2, 2 a 2"));
    assert!(!is_minimal("1", "0 a 1, 1 a 2"));
    assert!(!is_minimal("0 1", "0 a 1, 1 a 0"));
    assert!(!is_minimal("0", "0 a 0, 1 a 1"));
}
