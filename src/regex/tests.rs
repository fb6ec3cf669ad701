//! Expressions against the `regex` crate, and the examples of the thesis on OCaml-Flat.

use rand::RngExt;

use super::*;
use crate::word::oracle;

fn pattern(rng: &mut impl RngExt, depth: usize) -> String {
    if depth == 0 {
        return ["a", "b", "a", "b", "", "[ab]", "[c&&a]"][rng.random_range(0..7)].into();
    }
    let (a, b) = (pattern(rng, depth - 1), pattern(rng, depth - 1));
    let repeat = ["", "", "", "*", "*", "+", "?", "{2}", "{0,2}"][rng.random_range(0..9)];
    format!("({a}{}{b}){repeat}", ["", "|"][rng.random_range(0..2)])
}

#[test]
fn expressions_agree_with_the_regex_crate_through_every_conversion() -> Result<()> {
    let budget = &Budget::unlimited();
    for seed in 0..150 {
        let text = pattern(&mut oracle::rng(seed), 1 + seed as usize % 3);
        let peer = ::regex::Regex::new(&format!("^{text}$")).unwrap();
        let regex = Regex::parse(&text, Syntax::Everyday)?;
        let (nfa, simple) = (regex.to_nfa(budget)?, regex.simplify(budget)?);
        assert!(simple.size() <= regex.size());
        for word in oracle::words(2, 4) {
            let word = oracle::letters(2).spell(&word);
            assert_eq!(
                nfa.accepts(&word),
                peer.is_match(&word.concat()),
                "{text} {word:?}"
            );
            assert_eq!(nfa.accepts(&word), regex.trace(&word, budget)?.is_some());
        }
        for other in [simple, Regex::from_nfa(&nfa, budget)?] {
            let other = Regex::parse(&other.to_string(), Syntax::Flat)?.to_nfa(budget)?;
            assert_eq!(
                crate::word::equivalence_witness(&nfa, &other, budget)?,
                None,
                "{text}"
            );
        }
    }
    Ok(())
}

#[test]
fn the_thesis_examples_hold() -> Result<()> {
    let budget = &Budget::unlimited();
    for (text, length, words) in [
        ("a*+bc", 3, ",a,aa,bc,aaa"),
        ("0+1*", 3, ",0,1,11,111"),
        ("(01)*", 4, ",01,0101"),
    ] {
        let nfa = Regex::parse(text, Syntax::Flat)?.to_nfa(budget)?;
        let found: Vec<_> = nfa
            .words(length, budget)
            .map(|word| word.unwrap().concat())
            .collect();
        assert_eq!(found.join(","), words);
    }
    let trace = Regex::parse("a*+bc", Syntax::Flat)?.trace(&["b", "c"], budget)?;
    let trace: Vec<_> = trace.into_iter().flatten().map(|m| m.expression).collect();
    assert_eq!(trace, ["a*+bc", "bc", "b", "c"]);
    assert_eq!(
        Regex::parse("a+a*", Syntax::Flat)?
            .simplify(budget)?
            .to_string(),
        "a*"
    );
    Ok(())
}

#[test]
fn bad_patterns_are_refused_by_name() {
    for (text, syntax, message) in [
        ("(a)\\1", Syntax::Everyday, "back-references"),
        ("a(?=b)", Syntax::Everyday, "look-around"),
        ("((a{999}){999}){999}", Syntax::Everyday, "limit"),
        ("a\n+)", Syntax::Flat, "line 2, column 2"),
        (&"(".repeat(20_000), Syntax::Flat, "nesting"),
    ] {
        let error = Regex::parse(text, syntax).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
