//! The constructions, `words`, traces and `--regex`, with the worked examples of Říha's thesis and
//! of Gonçalves's on OCaml-Flat.

use serde_json::json;

use crate::support::{Folder, pipe, run};

/// An automaton that starts in `START` and ends in `SUCCESS`, with commas between its lines.
fn flat(lines: &str) -> String {
    let lines = lines.replace(", ", "\n");
    format!("@NFA\n%Initial START\n%Final SUCCESS\n{lines}\n")
}

#[track_caller]
fn assert_language(automaton: String, pattern: &str) {
    pipe(automaton, &format!("equiv - --regex {pattern}")).exits(0);
}

#[test]
fn constructions_compose_through_pipes() {
    for (command, pattern) in [
        ("union a.vtf ab.vtf", "ab?"),
        ("union a.vtf ab.vtf --product", "ab?"),
        ("intersect a-star.vtf --regex a|b", "a"),
        ("difference a-or-aa.vtf a.vtf", "aa"),
        ("concat --regex b a.vtf", "ba"),
        ("concat a.vtf --regex b", "ab"),
        ("star ab.vtf", "(ab)*"),
        ("reverse ab.vtf", "ba"),
        ("determinize --regex a+b --syntax flat", "a|b"),
        ("complete a.vtf --alphabet ab", "a"),
        ("complement a-star.vtf --alphabet a,b", "a*b[ab]*"),
        ("reduce --regex (a|b)*a", "[ab]*a"),
    ] {
        assert_language(run(command).exits(0).stdout, pattern);
    }
}

#[test]
fn the_alphabet_is_the_declared_one_unless_told_otherwise() {
    let text = flat("%Alphabet a b, START a SUCCESS");
    pipe(&*text, "complete - --json").reports(json!({"states": 3, "transitions": 6}));
    pipe(&*text, "complete - --used-symbols --json").reports(json!({"transitions": 3}));
    assert_language(pipe(&*text, "complement - --used-symbols").stdout, "|aa+");
    assert_language(pipe(&*text, "complement -").stdout, "|b|[ab][ab]+");
    pipe(text, "complete - --alphabet b")
        .exits(2)
        .says("lacks \"a\"");
}

#[test]
fn boolean_labels_survive_constructions() {
    let labelled = |label| format!("@NFA-bits\n%Initial q0\n%Final q1\nq0 {label} q1\n");
    let (x, y, both) = (labelled("a0"), labelled("a1"), labelled("(a0 & a1)"));
    let folder = Folder::with(&[("x", &x), ("y", &y), ("both", &both)]);
    folder.run("intersect x y -o meet").exits(0);
    folder.run("equiv meet both").exits(0);
    folder.run("complement x -o not").exits(0);
    folder.run("union not x -o all").exits(0);
    folder.run("universal all").exits(0);
    folder.run("complement x --used-symbols").exits(2);
}

#[test]
fn the_number_of_operands_is_checked() {
    run("union a.vtf").exits(2).says("expected 2 automata");
    run("star a.vtf --regex a")
        .exits(2)
        .says("expected 1 automaton");
    run("union - -").exits(2).says("only once");
    run("accepts --regex ab* abb").exits(0);
    run("accepts --regex ab* b a --trace").exits(1);
}

#[test]
fn words_end_in_one_json_object_when_time_runs_out() {
    let cut = run("words --regex [ab]* --max-length 99 --timeout 0.1 --json").exits(3);
    assert!(cut.json()["error"].is_string());
    assert_eq!(run("words --regex b*a --limit 2").stdout, "a\nb a\n");
}

#[test]
fn a_trace_follows_empty_moves() {
    pipe(
        flat("START () A, A a B, B () SUCCESS"),
        "accepts - a --trace --json",
    )
    .reports(json!({"holds": true, "trace": [["START", "A"], ["SUCCESS", "B"]]}));
}

#[test]
fn rihas_figures_2_1_and_4_1_under_every_algorithm() {
    let all = "@NFA\n%Initial q\n%Final q\nq a0 q\nq a1 q\n";
    let timbuk = "Ops a0:1 a1:1\n\nAutomaton A\nStates 1 2 3 4\nFinal States 2 3\nTransitions\n\
                  x -> 1\na0(1) -> 2\na0(1) -> 3\na1(2) -> 4\na1(3) -> 4\n";
    let folder = Folder::with(&[("all", all), ("A", timbuk)]);
    folder
        .run("words A --max-length 3 --json")
        .reports(json!({"words": [["a0"]]}));
    for name in [
        "auto",
        "complement",
        "antichains",
        "simulation",
        "congruence",
    ] {
        let ask = |question| folder.run(&format!("{question} --algorithm {name} --json"));
        ask("universal all").exits(0);
        ask("include A all").exits(0);
        ask("universal A").exits(1).reports(json!({"witness": []}));
        ask("equiv A all")
            .exits(1)
            .reports(json!({"accepted_by": "second"}));
    }
}

#[test]
fn flat_listings_8_2_to_8_4_accept_trace_and_generate() {
    let text = flat("START a START, START b SUCCESS");
    pipe(&*text, "accepts - aab").exits(0);
    assert_eq!(
        pipe(text, "words - --max-length 4").stdout,
        "b\na b\na a b\na a a b\n"
    );
    // The listing also has B after `a`, but only `b` leads there.
    pipe(
        flat("A b SUCCESS, START a A, START b B"),
        "accepts - ab --trace --json",
    )
    .reports(json!({"holds": true, "trace": [["START"], ["A"], ["SUCCESS"]]}));
}

#[test]
fn flat_listings_8_5_to_8_7_reachable_productive_and_clean() {
    let text = flat("%Alphabet a b, %States A B, START b A, START b SUCCESS");
    pipe(&*text, "states - --json").reports(json!({
        "reachable": ["START", "SUCCESS", "A"],
        "productive": ["START", "SUCCESS"],
        "useful": ["START", "SUCCESS"],
    }));
    let clean = pipe(text, "clean - --used-symbols").stdout;
    assert!(clean.contains("START b SUCCESS"));
    pipe(clean, "stats - --json").reports(json!({"states": 2, "transitions": 1, "symbols": 1}));
}

#[test]
fn flat_listings_8_8_and_8_9_determinism() {
    let text = flat("A a SUCCESS, B b SUCCESS, START c A, START c B");
    pipe(&*text, "determinize - --json").reports(json!({"states": 3, "transitions": 3}));
    let dfa = pipe(text, "determinize -").stdout;
    pipe(&*dfa, "is-deterministic -").exits(0);
    assert_language(dfa, "c[ab]");
    pipe(
        flat("A a B, B b SUCCESS, START b A, START b B"),
        "is-deterministic -",
    )
    .exits(1);
}

#[test]
fn flat_listing_8_10_minimize() {
    let text = flat(
        "START a S2, START b S3, S2 a S3, S2 b SUCCESS, S3 a S2, S3 b SUCCESS, \
         SUCCESS a S2, SUCCESS a S5, SUCCESS b S3",
    );
    pipe(&*text, "is-minimal -").exits(1);
    let minimal = pipe(text, "reduce - -m hopcroft").stdout;
    pipe(&*minimal, "is-minimal -").exits(0);
    pipe(&*minimal, "stats - --json").reports(json!({"states": 3, "transitions": 6}));
    assert_language(minimal, "([ab]a*b)+");
}
