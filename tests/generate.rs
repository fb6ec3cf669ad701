//! `automin generate`.

use serde_json::json;

use crate::support::{ROOT, pipe, run};

/// Published experiments name their inputs by family and seed, so this file must never change.
#[test]
fn seeds_give_the_same_output_in_every_version() {
    let pinned = std::fs::read_to_string(format!("{ROOT}/tests/generated.txt")).unwrap();
    let entries: Vec<_> = pinned.split("$ ").skip(1).collect();
    assert_eq!(entries.len(), 9);
    for entry in entries {
        let (arguments, output) = entry.split_once('\n').unwrap();
        assert_eq!(run(arguments).exits(0).stdout, output, "{arguments}");
    }
}

#[test]
fn samples_identify_the_automaton_that_labelled_them() {
    let automaton = run("generate nth-from-end n=2").exits(0).stdout;
    let samples = pipe(
        automaton,
        "generate samples --automaton - --words 100 --max-length 6",
    );
    pipe(samples.exits(0).stdout, "identify - --json").reports(json!({ "states": 4 }));
}

#[test]
fn absurd_sizes_and_stray_options_are_refused() {
    run("generate redundant states=999999999")
        .exits(2)
        .says("limit");
    run("generate redundant states=90000000 --memory 100").exits(3);
    run("generate samples").exits(2).says("--automaton");
    run("generate redundant states=9 --words 3").exits(2);
}
