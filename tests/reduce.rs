//! `reduce`: every method on the awkward languages, its report and its options.

use serde_json::json;

use crate::support::{pipe, run};

/// The methods that the binary offers when it refuses an unknown one.
fn methods() -> Vec<String> {
    let refusal = run("reduce a.vtf -m unknown").stderr;
    let (_, list) = refusal.split_once("[possible values: ").unwrap();
    let (list, _) = list.split_once(']').unwrap();
    list.split(", ").map(str::to_owned).collect()
}

#[test]
fn every_method_keeps_the_language_and_reaches_the_obvious_size() {
    for (file, states) in [
        ("useless-states.vtf", 3),
        ("two-cycle.vtf", 1),
        ("a-or-aa.vtf", 3),
        ("explicit-sink.vtf", 2),
        ("no-final.vtf", 0),
        ("no-initial.vtf", 0),
        ("only-empty-word.vtf", 1),
        ("epsilon-cycle.vtf", 1),
        ("epsilon-final.vtf", 2),
    ] {
        for method in methods() {
            println!("{method} on {file}");
            let reduced = run(&format!("reduce {file} -m {method}")).exits(0).stdout;
            pipe(reduced.as_str(), &format!("equiv - {file}")).exits(0);
            pipe(reduced, "stats - --json").reports(json!({ "states": states }));
        }
    }
}

#[test]
fn a_sink_is_added_only_where_one_is_missing() {
    for method in ["hopcroft", "brzozowski", "sat-dfa"] {
        for (file, states) in [
            ("a-or-aa", 4),
            ("a-star", 1),
            ("explicit-sink", 3),
            ("no-final", 1),
        ] {
            run(&format!("reduce {file}.vtf -m {method} --complete --json"))
                .reports(json!({"states": states, "lower_bound": states, "minimal": true}));
        }
    }
}

#[test]
fn the_report_describes_input_and_result() {
    let finished = run("reduce a-or-aa.vtf -m hopcroft --json").reports(json!({
        "method": "hopcroft", "states": 3, "transitions": 2,
        "lower_bound": 3, "minimal": true, "verified": true,
    }));
    assert!(finished.json()["seconds"].is_f64());
    for file in ["useless-states.vtf", "epsilon-cycle.vtf"] {
        let stats = run(&format!("stats {file} --json")).json();
        run(&format!("reduce {file} --json")).reports(
            json!({"input_states": stats["states"], "input_transitions": stats["transitions"]}),
        );
    }
}

#[test]
fn nothing_unproved_is_claimed() {
    let arguments = "reduce not-multiple-of-6.vtf -m simulation --no-verify --json";
    run(arguments)
        .reports(json!({"minimal": false, "verified": false}))
        .says("Not known to be minimal. Not checked");
}

#[test]
fn the_loop_reports_its_work_and_verbose_shows_each_round() {
    let finished = run("reduce not-multiple-of-5.vtf -m sat-nfa -v --json").exits(0);
    let report = finished.json();
    for key in ["accept_words", "reject_words", "variables", "clauses"] {
        assert!(report[key].is_u64(), "{key} in {report}");
    }
    assert!(report["encode_seconds"].is_f64() && report["solve_seconds"].is_f64());
    let lines = finished.stderr.lines();
    let rounds = lines.filter(|line| line.starts_with("round ")).count();
    assert!(rounds > 0);
    assert_eq!(report["iterations"], rounds);
}

#[test]
fn an_option_that_would_be_ignored_is_refused() {
    for (arguments, flag) in [
        ("-m brzozowski --solver cadical", "--solver"),
        ("-m residual --encoding product", "--encoding"),
        ("-m simulation --complete", "--complete"),
        ("-m sat-nfa --complete", "--complete"),
        ("--json --to mata", "--to"),
        ("--json -o -", "--json"),
    ] {
        run(&format!("reduce a.vtf {arguments}"))
            .exits(2)
            .says(flag);
    }
}

#[test]
fn a_wrong_value_is_refused_with_the_right_ones() {
    for (arguments, advice) in [
        ("-m hopcraft", "hopcroft"),
        ("-m sat-nfa --solver oracle", "cadical"),
        ("-m sat-nfa --encoding morse", "prefix-tree"),
        ("--to bmp", "vtf"),
        ("--timeout -1", "positive number of seconds"),
        ("--timeout NaN", "positive number of seconds"),
        ("--memory 0", "mebibytes"),
        ("--threads 0", "--threads"),
    ] {
        run(&format!("reduce a.vtf {arguments}"))
            .exits(2)
            .says(advice);
    }
}

#[test]
fn one_thread_and_one_seed_give_the_same_bytes() {
    for method in methods() {
        let arguments = format!(
            "reduce not-multiple-of-5.vtf -m {method} --threads 1 --seed 7 --timeout 1e30 --memory 4096"
        );
        assert_eq!(run(&arguments).exits(0).stdout, run(&arguments).stdout);
    }
}

#[test]
fn the_report_tells_how_the_search_went() {
    let finished = run("reduce ../../benchmarks/ninth-from-end.vtf --json -v");
    let report = finished
        .says("the bounds met")
        .says("between 10 and 10")
        .json();
    assert_eq!(
        (&report["ended"], &report["bound_by"]),
        (&json!("proved"), &json!("cover"))
    );
    let progress = report["progress"].as_array().unwrap();
    assert_eq!(progress[0]["upper"], 512);
    assert_eq!(progress[progress.len() - 1]["lower"], 10);
}

#[test]
fn the_objective_decides_between_states_and_transitions() {
    let size = |flags: &str| {
        let report = run(&format!(
            "reduce --regex (a|b|c|d)(x|y|z)?e? --json {flags}"
        ))
        .json();
        ["states", "transitions"].map(|key| report[key].as_u64().unwrap())
    };
    let (by_states, by_transitions) = (size(""), size("--minimize transitions"));
    assert!(by_states[0] <= by_transitions[0] && by_transitions[1] <= by_states[1]);
    run("reduce not-multiple-of-6.vtf --json").reports(json!({"states": 5, "transitions": 5}));
    run("reduce not-multiple-of-5.vtf -m sat-nfa --json").reports(json!({"transitions": 5}));
    run("reduce a.vtf -m grid --minimize size")
        .exits(2)
        .says("it goes with auto");
}
