//! `automin identify`, and the ways to give it samples.

use serde_json::json;

use crate::support::{Folder, corpus, pipe, run};

#[test]
fn written_automaton_fits_the_samples() {
    let folder = Folder::with(&[("even.txt", "3 2\n1 0\n0 1 0\n1 2 0 0\n")]);
    for flags in [
        "",
        "--solver cadical",
        "--encoding paths",
        "--symmetry clique",
        "--symmetry none --counterexamples 1",
    ] {
        let found = folder.run(&format!("identify even.txt -o out.vtf --json {flags}"));
        let report = json!({ "states": 2, "transitions": 4, "minimal": true, "verified": true });
        found.exits(0).reports(report);
        folder.run("accepts out.vtf 0 0").exits(0);
        folder.run("accepts out.vtf 0").exits(1);
    }
}

#[test]
fn flags_stand_in_for_a_file() {
    let words = "identify --json --accept ab --reject ba --reject a";
    run(words)
        .exits(0)
        .reports(json!({ "states": 2, "transitions": 4 }));
    run(&format!("{words} --alphabet abc"))
        .exits(0)
        .reports(json!({ "transitions": 6 }));
    run(&format!("{words} --alphabet a"))
        .exits(2)
        .says("outside the alphabet");
    run(&format!("{words} --reject a,b"))
        .exits(2)
        .says("both accepted and rejected");
    run("identify --accept req,ack --reject ack")
        .exits(0)
        .says("2 states, 4 transitions");
    run("identify no-samples.txt --accept a").exits(2);
}

#[test]
fn nfa_needs_no_sink() {
    let words = "identify --json --accept a --reject b --reject ba --reject ab";
    run(words).exits(0).reports(json!({ "states": 2 }));
    run(&format!("{words} --kind nfa"))
        .exits(0)
        .reports(json!({ "states": 1, "minimal": true }));
}

#[test]
fn encoding_that_cannot_serve_is_refused() {
    for (flags, cause) in [
        ("--encoding product --kind nfa", "prefix-tree"),
        ("--encoding binary", "prefix-tree"),
        ("--encoding binary --kind nfa --solver cadical", "QBF"),
    ] {
        run(&format!("identify no-samples.txt {flags}"))
            .exits(2)
            .says(cause);
    }
}

#[test]
fn timeout_reports_the_bound_reached() {
    // Labels without a pattern need far more states than any search can prove.
    let mut text = "600 10\n".to_owned();
    for number in 100..700_u32 {
        let label = (number.pow(3) % 1009) % 2;
        text += &format!(
            "{label} 3 {} {} {}\n",
            number / 100,
            number / 10 % 10,
            number % 10
        );
    }
    let report = pipe(text, "identify - --json --timeout 0.5")
        .exits(3)
        .json();
    assert!(report["lower_bound"].as_u64().unwrap() >= 1);
    assert_eq!(report["minimal"], false);
}

#[test]
fn published_sizes_are_found() {
    let Some(folder) = corpus("samples") else {
        return;
    };
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for (file, states) in table.lines().skip(1).filter_map(|row| row.split_once('\t')) {
        let report = json!({ "states": states.parse::<usize>().unwrap(), "minimal": true });
        let samples = std::fs::read(folder.join(file)).unwrap();
        pipe(samples, "identify - --json").exits(0).reports(report);
    }
}

#[test]
fn anytime_answers_where_the_exact_search_does_not() {
    let folder = Folder::with(&[]);
    folder
        .run("generate random-dfa states=300 -o dfa.vtf")
        .exits(0);
    (folder.run("generate samples --automaton dfa.vtf --words 600 --max-length 14 -o s.txt"))
        .exits(0);
    (folder.run("identify s.txt --timeout 0.5").exits(3))
        .says("--anytime")
        .says("try a longer --timeout");
    for kind in ["dfa", "nfa"] {
        let run = folder.run(&format!(
            "identify s.txt --anytime --kind {kind} --timeout 1 --json"
        ));
        let report = (run
            .exits(0)
            .reports(json!({"minimal": false, "verified": true})))
        .json();
        assert!(report["lower_bound"].as_u64() < report["states"].as_u64());
    }
}
