//! Timeouts, memory limits and Ctrl-C.

use std::process::{Child, Stdio};

use serde_json::json;

use crate::support::{Folder, Run, automin, case, run};

fn start(arguments: &str) -> Child {
    automin(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// Waits for the end of a run without closing its standard input.
fn finish(mut child: Child) -> Run {
    let _still_open = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_blow_up_ends_with_a_report_and_leaves_the_output_alone() {
    let folder = Folder::with(&[("in", &case("31st-from-end.vtf")), ("out", "precious")]);
    for method in ["hopcroft", "brzozowski", "sat-dfa"] {
        folder
            .run(&format!(
                "reduce in -m {method} --timeout 0.1 -o out --json"
            ))
            .exits(3)
            .says("out of time")
            .reports(json!({"input_states": 32, "states": null, "minimal": false}));
    }
    assert_eq!(folder.read("out"), "precious");
    assert_eq!(folder.names(), ["in", "out"]);
}

#[test]
fn the_memory_limit_ends_a_blow_up() {
    run("reduce 31st-from-end.vtf -m hopcroft --memory 16")
        .exits(3)
        .says("out of memory");
}

#[test]
fn the_timeout_covers_waiting_for_input() {
    finish(start("empty - --timeout 0.05 --json"))
        .exits(3)
        .reports(json!({"holds": null, "error": "out of time"}));
}

#[cfg(unix)]
mod signals {
    use std::io::{BufRead, BufReader, Read, Write};

    use super::*;
    use crate::support::pipe;

    fn send(child: &Child, signal: i32) {
        // SAFETY: the child has not been waited for, so the id is still its own.
        assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
    }

    /// Returns once the child is reading, since no pipe holds this much.
    fn feed_comments(child: &mut Child) {
        let comments = "# padding\n".repeat(200_000);
        let stdin = child.stdin.as_mut().unwrap();
        stdin.write_all(comments.as_bytes()).unwrap();
    }

    #[test]
    fn a_signal_ends_a_run_that_waits_for_input() {
        for signal in [libc::SIGINT, libc::SIGTERM] {
            let mut child = start("stats - --json");
            feed_comments(&mut child);
            send(&child, signal);
            finish(child)
                .exits(3)
                .reports(json!({"error": "interrupted"}));
        }
    }

    #[test]
    fn ctrl_c_ends_a_run_whose_output_nobody_reads() {
        let chain: String = (0..50_000).map(|i| format!("{i} a {}\n", i + 1)).collect();
        let mut child = start("convert -");
        write!(
            child.stdin.take().unwrap(),
            "@NFA\n%Initial 0\n%Final 1\n{chain}"
        )
        .unwrap();
        let mut stdout = child.stdout.take().unwrap();
        stdout.read_exact(&mut [0]).unwrap();
        send(&child, libc::SIGINT);
        finish(child).exits(3);
    }

    /// Interrupts a search for a hard language as soon as it reports a line with `sign`.
    fn interrupt_search(flags: &str, sign: &str) -> (Run, String) {
        // Words whose length is not a multiple of 210: the smallest NFA is far from obvious.
        let finals: String = (1..210).map(|i| format!(" {i}")).collect();
        let cycle: String = (0..210)
            .map(|i| format!("{i} a {}\n", (i + 1) % 210))
            .collect();
        let text = format!("@NFA\n%Initial 0\n%Final{finals}\n{cycle}");
        let mut child = start(&format!("reduce - -v --timeout 600 {flags}"));
        child
            .stdin
            .take()
            .unwrap()
            .write_all(text.as_bytes())
            .unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().contains(sign)));
        send(&child, libc::SIGINT);
        lines.for_each(drop);
        (finish(child), text)
    }

    #[test]
    fn ctrl_c_makes_auto_hand_over_its_best() {
        let (finished, input) = interrupt_search("", "");
        let folder = Folder::with(&[("in", &input), ("out", &finished.exits(0).stdout)]);
        folder.run("equiv in out").exits(0);
        let stats = pipe(folder.read("out"), "stats - --json").json();
        assert!(stats["states"].as_u64().unwrap() <= 210);
    }

    #[test]
    fn an_interrupted_loop_reports_the_bound_it_reached() {
        let (finished, _) = interrupt_search("-m sat-nfa --json", "round 1:");
        let report = finished.exits(3).reports(json!({"states": null})).json();
        // Cycles of 2, 3, 5 and 7 states accept the language.
        assert!((1..=17).contains(&report["lower_bound"].as_u64().unwrap()));
    }
}
