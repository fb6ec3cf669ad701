//! Expressions, grammars and exercises, on the examples of the thesis on OCaml-Flat.

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::{Folder, pipe};

#[test]
fn the_thesis_grammars_and_exercise_give_its_answers() {
    let grammar = |rules| {
        format!(
            "{{kind: 'context free grammar', alphabet: ['0','1'], variables: ['F','P','S'], initial: 'S', rules: [{rules}]}}"
        )
    };
    let folder = Folder::with(&[
        ("g", &grammar("'F->1|1F', 'P->0', 'S->0F|0P'")),
        ("nested", &grammar("'S -> 0S1 | ~'")),
        (
            "e",
            "{kind: 'exercise', inside: ['','a','b','bb','bbbb'], outside: ['aa','ab','bba','c']}",
        ),
    ]);
    let check = |command, code, report| folder.run(command).exits(code).reports(report);
    check(
        "accepts g 011 --trace --json",
        0,
        json!({"trace": [["S"], ["0", "F"], ["0", "1", "F"], ["0", "1", "1"]]}),
    );
    check(
        "words g --max-length 3 --json",
        0,
        json!({"words": [["0", "0"], ["0", "1"], ["0", "1", "1"]]}),
    );
    check(
        "check --regex a*|bc --exercise e --json",
        1,
        json!({"wrongly_rejected": [["b"], ["b", "b"], ["b", "b", "b", "b"]], "wrongly_accepted": [["a", "a"]]}),
    );
    check(
        "check --regex (01)* --reference nested --json",
        1,
        json!({"witness": ["0", "0", "1", "1"]}),
    );
    check(
        "include nested --regex 0*1* --json",
        0,
        json!({"holds": true}),
    );
    folder.run("convert g --as regex -o r.json").exits(0);
    folder.run("equiv r.json --regex 00|01+").exits(0);
    folder.run("reduce nested").exits(2).says("not regular");
    pipe("{a:".repeat(100_000), "stats -")
        .exits(2)
        .says("nesting");
}

/// An automaton over a, b, c, 0 and 1 in OCaml-Flat's spelling, from moves such as `START c A`.
fn automaton(start: &str, accepting: &[&str], moves: &str) -> String {
    let moves: Vec<Vec<_>> = moves.split(", ").map(|m| m.split(' ').collect()).collect();
    let states: BTreeSet<_> = moves.iter().flat_map(|m| [m[0], m[2]]).collect();
    json!({
        "kind": "finite automaton", "alphabet": ["a", "b", "c", "0", "1"], "states": states,
        "initialState": start, "transitions": moves, "acceptStates": accepting,
    })
    .to_string()
}

fn expression(re: &str) -> String {
    format!(r#"{{ kind : "regular expression", description : "", name : "r", re : "{re}" }}"#)
}

fn grammar(rules: &str) -> String {
    format!(
        "{{ kind : 'context free grammar', alphabet : ['0','1','a','b'], \
         variables : ['S','A','B','C','F','P'], initial : 'S', rules : [{rules}] }}"
    )
}

fn exercise(inside: &str, outside: &str) -> String {
    format!(
        "{{ kind : 'exercise', description : '', name : 'e', problem : '', \
         inside : [{inside}], outside : [{outside}], properties : [] }}"
    )
}

/// Converts `input`, and requires an object of that kind with the language of `answer`.
#[track_caller]
fn assert_converts(input: &str, kind: &str, answer: &str) {
    let folder = Folder::with(&[("input", input), ("answer", answer)]);
    folder
        .run(&format!("convert input --as {kind} -o out.json"))
        .exits(0);
    let written = match kind {
        "regex" => "regular expression",
        "grammar" => "context free grammar",
        _ => "finite automaton",
    };
    assert!(folder.read("out.json").contains(written));
    folder.run("equiv out.json answer").exits(0);
}

const LISTING_8_19: &str = "'F->1', 'F->1F', 'P->0', 'S->0F', 'S->0P'";

#[test]
fn section_7_1_6_and_listings_8_11_and_8_24_to_expressions() {
    // The automaton of figure 7.8 is taken to be the minimal DFA of the stated answer.
    let figure = automaton("p", &["q"], "p 1 p, p 0 q, q 0 q, q 1 q");
    assert_converts(&figure, "regex", &expression("1*0(0+1)*"));
    // The expressions printed in the listings are garbled or cut off; these are their inputs' languages.
    assert_converts(
        &automaton("START", &["SUCCESS"], "START b SUCCESS"),
        "regex",
        &expression("b"),
    );
    assert_converts(&grammar("'F -> 1', 'S -> 0F'"), "regex", &expression("01"));
}

#[test]
fn sections_7_2_3_and_7_2_4_from_expressions() {
    for (re, accepting, moves, rules) in [
        (
            "ab",
            &["4"][..],
            "1 a 2, 2 ~ 3, 3 b 4",
            "'S -> aA', 'A -> b'",
        ),
        (
            "a+b",
            &["3", "5"],
            "1 ~ 2, 2 a 3, 1 ~ 4, 4 b 5",
            "'S -> a | b'",
        ),
        ("a*", &["1"], "1 ~ 2, 2 a 3, 3 ~ 1", "'S -> aS | ~'"),
    ] {
        assert_converts(
            &expression(re),
            "automaton",
            &automaton("1", accepting, moves),
        );
        assert_converts(&expression(re), "grammar", &grammar(rules));
    }
}

#[test]
fn section_7_3_3_and_listing_8_23_grammars_to_automata() {
    let answer = automaton("S", &["Acc"], "S ~ Acc, S a B, B ~ C, C b Acc");
    assert_converts(
        &grammar("'S -> ~ | aB', 'B -> C', 'C -> b'"),
        "automaton",
        &answer,
    );
    let answer = automaton("S", &["Acc"], "F 1 Acc, F 1 F, P 0 Acc, S 0 F, S 0 P");
    assert_converts(&grammar(LISTING_8_19), "automaton", &answer);
}

#[test]
fn section_7_4_1_an_exercise_that_is_met() {
    let words = exercise("'a','ab','abb'", "'b','aba',''");
    let folder = Folder::with(&[("r", &expression("ab*")), ("e", &words)]);
    folder.run("check r --exercise e").exits(0);
}

#[test]
fn listings_8_12_to_8_14_and_8_18_an_expression() {
    let re = expression("a*+bc");
    pipe(&*re, "convert -").reports(json!({"re": "a*+bc", "alphabet": ["a", "b", "c"]}));
    pipe(&*re, "accepts - aa").exits(0);
    let moves = "0 a 1, 1 ~ 2, 2 ~ 0, 3 b 4, 4 ~ 5, 5 c 6, 7 ~ 2, 7 ~ 3";
    assert_converts(&re, "automaton", &automaton("7", &["2", "6"], moves));
}

#[test]
fn listings_8_25_to_8_31_an_exercise_that_is_failed() {
    let words = exercise("'','a','b','bb','bbbb'", "'aa','ab','bba','c'");
    let folder = Folder::with(&[
        ("e", &words),
        ("fa", &automaton("S", &["F"], "A a F, B b F, S c A, S c B")),
        ("cfg", &grammar("'S -> 01'")),
        ("re", &expression("a*+bc")),
    ]);
    folder.run("convert e").reports(
        json!({"inside": ["", "a", "b", "bb", "bbbb"], "outside": ["aa", "ab", "bba", "c"]}),
    );
    folder.run("check re --exercise e").exits(1);
    let inside = json!([[], ["a"], ["b"], ["b", "b"], ["b", "b", "b", "b"]]);
    for answer in ["fa", "cfg"] {
        folder
            .run(&format!("check {answer} --exercise e --json"))
            .exits(1)
            .reports(json!({"wrongly_rejected": inside, "wrongly_accepted": []}));
    }
}

#[test]
fn an_empty_alternative_is_the_empty_word() {
    pipe(grammar("'S -> aS | '"), "equiv - --regex a*").exits(0);
}

#[test]
fn boolean_labels_become_no_expression_grammar_or_json() {
    let labelled = "@NFA-bits\n%Initial p\n%Final q\np x & !y q\n";
    for flags in ["--as regex", "--simplify", "--as grammar", "--to json"] {
        let run = pipe(labelled, &format!("convert - {flags}"));
        assert_eq!(run.exits(2).says("Boolean labels").stdout, "");
    }
}

#[test]
fn listing_8_1_an_automaton_is_read_with_either_key_for_its_states() {
    let moves = "A a A, A c F, B b B, B c F, S a A, S b B, F a S";
    let text = automaton("S", &["F"], moves);
    for text in [text.replace("states", "allStates"), text] {
        pipe(&*text, "stats - --json").reports(json!({"states": 4, "transitions": 7}));
        pipe(text, "equiv - --regex (a+|b+)c(a(a+|b+)c)*").exits(0);
    }
}
