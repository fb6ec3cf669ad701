//! The counterexample-guided loop: its encodings, solvers and settings.

use serde_json::json;

use crate::support::{Folder, run};

const THESIS: &str = "../../benchmarks/thesis";

#[test]
fn encodings_solvers_and_settings_agree_on_the_thesis_benchmarks() {
    for (name, dfa, nfa) in [
        ("A", 4, 3),
        ("B", 4, 3),
        ("C", 5, 4),
        ("D", 6, 4),
        ("E", 5, 3),
        ("F", 5, 4),
    ] {
        for (options, states) in [
            (
                "sat-dfa --complete --symmetry bfs --first-samples none",
                dfa,
            ),
            ("sat-dfa --complete --symmetry none --solver expansion", dfa),
            ("sat-dfa --complete --encoding paths --start 1", dfa),
            ("sat-nfa --encoding paths --first-samples shortest", nfa),
            (
                "sat-nfa --encoding prefix-tree --start 1 --counterexamples 1",
                nfa,
            ),
            ("sat-nfa --symmetry none --first-samples states", nfa),
            ("qbf-nfa", nfa),
            ("qbf-nfa --shared-block", nfa),
        ] {
            // A DFA's paths take seconds from five states on.
            if states > 4 && options.contains("paths") {
                continue;
            }
            run(&format!("reduce {THESIS}/{name}.vtf --json -m {options}"))
                .reports(json!({ "states": states, "minimal": true, "verified": true }));
        }
    }
}

#[test]
fn a_start_above_the_bound_claims_no_minimality() {
    for method in ["sat-dfa", "sat-nfa", "qbf-nfa"] {
        let report = run(&format!(
            "reduce {THESIS}/A.vtf --json -m {method} --start 5"
        ))
        .json();
        assert_eq!(report["minimal"], false);
        assert!(report["lower_bound"].as_u64().unwrap() <= 3);
    }
}

#[test]
fn settings_that_cannot_apply_are_refused() {
    for (options, cause) in [
        ("hopcroft --start half", "--start"),
        ("auto --keep-formulas kept", "--keep-formulas"),
        ("sat-nfa --shared-block", "--shared-block"),
        ("sat-nfa --symmetry bfs", "--symmetry"),
        ("qbf-nfa --solver cadical", "quantifiers"),
        ("sat-dfa --encoding binary", "--encoding"),
        ("sat-nfa --encoding paths --start 500", "prefix-tree"),
    ] {
        run(&format!("reduce {THESIS}/A.vtf -m {options}"))
            .exits(2)
            .says(cause);
    }
}

#[test]
fn every_round_is_kept_with_its_verdict() {
    let folder = Folder::with(&[("a.vtf", include_str!("../benchmarks/thesis/A.vtf"))]);
    let command = "reduce a.vtf -m qbf-nfa --start 1 --keep-formulas . --json";
    let rounds = folder.run(command).json()["iterations"].clone();
    let names = folder.names();
    assert_eq!(rounds, names.len() - 1);
    assert!(names.iter().any(|name| name.ends_with("-n2-unsat.qdimacs")));
    assert!(names.iter().any(|name| name.ends_with("-n3-sat.qdimacs")));
    folder.run(command).exits(2).says("already holds");
}

#[test]
fn a_kept_formula_can_be_solved_and_decoded() {
    let automaton = include_str!("../benchmarks/thesis/A.vtf");
    for command in [
        "reduce a.vtf -m sat-dfa",
        "reduce a.vtf -m sat-nfa",
        "reduce a.vtf -m qbf-nfa",
        "identify --accept ab --reject b --kind nfa",
    ] {
        let folder = Folder::with(&[("a.vtf", automaton)]);
        folder.run(&format!("{command} --keep-formulas .")).exits(0);
        let last = folder
            .names()
            .into_iter()
            .filter(|name| name.contains("-sat."))
            .max()
            .unwrap();
        let answer = folder
            .run(&format!("solve {last}"))
            .exits(10)
            .stdout
            .clone();
        folder.write("answer", answer);
        folder
            .run(&format!("decode {last} answer -o found.vtf"))
            .exits(0);
        if command.starts_with("reduce") {
            folder.run("equiv a.vtf found.vtf").exits(0);
        }
    }
}
