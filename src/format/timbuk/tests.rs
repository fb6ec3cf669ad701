use std::sync::{Arc, Mutex};

use crate::base::Budget;
use crate::format::{self, Format, Object};
use crate::tree::{Automaton, Term, equivalence_witness, universality_witness};

/// The automaton, and its warnings.
fn read(text: &str) -> (Automaton, String) {
    let warnings = Arc::new(Mutex::new(String::new()));
    let sink = Arc::clone(&warnings);
    let budget = Budget::default().with_warner(move |text| sink.lock().unwrap().push_str(text));
    let tree = format::parse(text, &budget).and_then(|document| document.into_tree(&budget));
    let tree = tree.unwrap_or_else(|error| panic!("{error}\n{text}"));
    (tree, warnings.lock().unwrap().clone())
}

fn file(symbols: &str, rules: &str) -> String {
    let rules = rules.replace("; ", "\n");
    format!("Ops {symbols}\nAutomaton A\nStates\nFinal States q\nTransitions\n{rules}\n")
}

fn accepts(automaton: &Automaton, term: &str) -> bool {
    let term = Term::parse(term).unwrap();
    automaton.accepts(&term, &Budget::default()).unwrap()
}

#[test]
fn ranks_and_bare_rules_are_read_as_their_author_meant() {
    #[rustfmt::skip]
    let cases = [
        // Symbols, rules, a term inside, a term outside, a part of the warning.
        ("a:0 f:0", "a -> p; f(p,p) -> q", "f(a,a)", "f", ""),
        ("a f:-1", "a -> p; f(p,p) -> q", "f(a,a)", "a", ""),
        ("", "a -> p; a(p) -> r; a(r,p) -> q", "a(a(a),a)", "a(a,a)", ""),
        ("", "a -> p; a(p) -> q", "a(a)", "a", ""),
        ("a:0 f:2", "a -> p; f(p) -> q", "f(a)", "f(a,a)", "7: `f` has the rank 2"),
        ("", "nil -> nil; z -> e; cons(e,nil) -> q", "cons(z,nil)", "cons(nil,z)", ""),
        ("", "z -> z; s(z) -> z; t(z) -> q", "t(s(z))", "s(z)", ""),
        ("", "z -> e; e -> q", "e", "z", "7: `e` is also a state"),
        ("z:0 e:0", "z -> e; e -> q", "e", "z", ""),
        ("z:0", "z -> e; e -> e; e -> q", "z", "e", ""),
        ("z:0 e:1", "z -> e; e -> q; e(q) -> q", "e(z)", "e", ""),
        ("z:0 f:2", "z -> e; e -> q; f(q,q) -> q", "f(z,z)", "e", ""),
        ("z:0", "z -> e; e -> q; f(q,q) -> q", "f(z,z)", "e", "as an empty move"),
        ("z:0", "z -> e; nil -> nil; f(e,nil) -> q", "f(z,nil)", "z", "as a constant"),
        ("Vars:0 TRS:1", "Vars -> p; TRS(p) -> q", "TRS(Vars)", "Vars", ""),
    ];
    for (symbols, rules, inside, outside, warning) in cases {
        let (automaton, said) = read(&file(symbols, rules));
        assert!(accepts(&automaton, inside), "{rules}");
        assert!(!accepts(&automaton, outside), "{rules}");
        let is_as_expected = said.contains(warning) && said.is_empty() == warning.is_empty();
        assert!(is_as_expected, "{rules}: {said}");
        for format in [Format::Timbuk, Format::Vtf] {
            let mut bytes = Vec::new();
            format::write(&Object::Tree(automaton.clone()), format, &mut bytes).unwrap();
            let (back, said) = read(str::from_utf8(&bytes).unwrap());
            let witness = equivalence_witness(&automaton, &back, &Budget::default()).unwrap();
            assert!(witness.is_none() && said.is_empty(), "{rules}: {said}");
        }
    }
}

#[test]
fn a_dummy_rank_is_no_symbol_of_the_signature() {
    let (automaton, _) = read(&file("a:0 f:0", "a -> q; f(q,q) -> q"));
    let witness = universality_witness(&automaton, &Budget::default()).unwrap();
    assert!(witness.is_none());
}

#[test]
fn a_witness_keeps_the_arities_of_one_name_apart() {
    let [one, two] = [
        "a -> p; a(p) -> r; b(r) -> q",
        "a -> p; a(p,p) -> r; b(r) -> s",
    ]
    .map(|rules| read(&file("", rules)).0);
    let witness = equivalence_witness(&one, &two, &Budget::default()).unwrap();
    assert_eq!(witness.unwrap().to_string(), "b(a(a))");
}

#[test]
fn the_sections_on_rewriting_are_skipped() {
    let text = "Ops z:0 add:2\nVars X Y\nTRS R (* Automaton *)\nadd(z,Y) -> Y\n\
                Automaton A\nStates Vars q\nFinal States q\nTransitions\nz -> Vars\n\
                add(Vars,Vars) -> q\nPatterns\nadd(_,é)\nEquations E\nRules\nadd(X,Y) = X";
    let (automaton, said) = read(text);
    assert!(accepts(&automaton, "add(z,z)") && said.is_empty());
    assert_eq!(automaton.product_transition_count(), 2);
}
