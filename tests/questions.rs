//! The yes-or-no commands and `stats`.

use serde_json::json;

use crate::support::{Run, automin, case, pipe, run};

#[test]
fn a_no_comes_with_a_shortest_witness() {
    for (arguments, witness) in [
        ("equiv a.vtf a-or-aa.vtf", json!(["a", "a"])),
        ("equiv ab.vtf a.vtf", json!(["a"])),
        ("equiv ab-star.vtf a-star.vtf", json!(["b"])),
        ("include a-star.vtf a-or-aa.vtf", json!([])),
        ("include ab.vtf a-star.vtf", json!(["a", "b"])),
        ("universal a.vtf", json!([])),
        ("universal no-initial.vtf", json!([])),
        ("empty ab.vtf", json!(["a", "b"])),
        ("empty only-empty-word.vtf", json!([])),
        ("empty epsilon-final.vtf", json!(["a"])),
    ] {
        let expected = json!({"holds": false, "witness": witness});
        run(&format!("{arguments} --json"))
            .exits(1)
            .reports(expected);
    }
}

#[test]
fn a_yes_has_no_witness() {
    for arguments in [
        "equiv no-final.vtf no-initial.vtf",
        "include no-final.vtf a.vtf",
        "universal ab-star.vtf",
        "universal epsilon-cycle.vtf",
        "universal only-empty-word.vtf",
        "empty no-initial.vtf",
        "accepts epsilon-final.vtf a",
    ] {
        let expected = json!({"holds": true, "witness": null});
        run(&format!("{arguments} --json"))
            .exits(0)
            .reports(expected);
    }
}

#[test]
fn equiv_says_which_side_accepts_the_witness() {
    for (arguments, side) in [
        ("a.vtf a-or-aa.vtf", "second"),
        ("a-or-aa.vtf a.vtf", "first"),
    ] {
        assert_eq!(
            run(&format!("equiv {arguments}")).stdout,
            "not equivalent: only a-or-aa.vtf accepts the word a a\n"
        );
        run(&format!("equiv {arguments} --json")).reports(json!({ "accepted_by": side }));
    }
}

#[test]
fn symbols_match_by_name_whatever_their_order() {
    let b_first = "@NFA\n%Alphabet c b a\n%Initial 0\n%Final 2\n1 b 2\n0 a 1\n";
    pipe(b_first, "equiv - ab.vtf").exits(0);
    pipe(b_first, "include ab.vtf -").exits(0);
}

#[test]
fn universality_covers_declared_symbols_without_transitions() {
    let text = "@NFA\n%Alphabet a \"b c\"\n%Initial s\n%Final s\ns a s\n";
    let finished = pipe(text, "universal -").exits(1);
    assert_eq!(
        finished.stdout,
        "not universal: it rejects the word \"b c\"\n"
    );
}

#[test]
fn one_argument_is_split_only_where_every_symbol_is_one_character() {
    run("accepts ab.vtf a b").exits(0);
    run("accepts ab.vtf ab").exits(0);
    run("accepts ab.vtf ba").exits(1);
    run("accepts ab.vtf ax")
        .exits(1)
        .says("\"x\" is not a symbol");
    pipe("@NFA\n%Initial s\n%Final s\ns é s\n", "accepts - éé").exits(0);
    let mixed = "@NFA\n%Initial s\n%Final s\ns 1 s\ns -1 s\n";
    pipe(mixed, "accepts - 11").exits(1);
    pipe(mixed, "accepts - -1 1").exits(0);
    pipe(mixed, "accepts - 01").exits(1);
}

#[test]
fn the_empty_word_is_no_argument_or_an_empty_one() {
    run("accepts a-star.vtf").exits(0);
    run("accepts a.vtf").exits(1);
    Run::of(automin("accepts a-star.vtf").arg("")).exits(0);
}

#[test]
fn stats_counts_distinct_transitions_with_empty_moves() {
    let text = "@NFA\n%Alphabet a b\n%Initial s s\n%Final f\ns a m\ns a m\nm () f\nm () f\n";
    pipe(text, "stats - --json").reports(json!({
        "kind": "word", "states": 3, "transitions": 2, "symbols": 2, "deterministic": false,
        "initial_states": 1, "final_states": 1, "empty_moves": 1,
    }));
    run("stats ab.vtf --json").reports(json!({"deterministic": true}));
    assert!(run("stats ab.vtf").stdout.contains("states          3\n"));
}

#[test]
fn standard_input_is_not_read_twice() {
    pipe(case("a.vtf"), "equiv - -").exits(2).says("only once");
}

#[test]
fn a_comparison_reports_its_time() {
    for question in [
        "equiv a.vtf ab.vtf",
        "include a.vtf a.vtf",
        "universal a.vtf",
    ] {
        let report = run(&format!("{question} --json")).json();
        assert!(report["seconds"].as_f64() > Some(0.0), "{report}");
    }
}
