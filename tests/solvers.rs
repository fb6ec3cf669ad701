//! `solve` and `solvers`, on real solvers and on mock ones that misbehave.

use std::fmt::Write;

use serde_json::json;

use crate::support::{self, Folder, pipe, run};

const ONE_MODEL: &str = "p cnf 3 3\n1 0\n-2 0\n2 3 0\n";

fn pigeonhole(holes: usize) -> String {
    let sits = |pigeon: usize, hole: usize| pigeon * holes + hole + 1;
    let mut clauses = String::new();
    for pigeon in 0..=holes {
        (0..holes).for_each(|hole| write!(clauses, "{} ", sits(pigeon, hole)).unwrap());
        clauses += "0\n";
        for (other, hole) in (0..pigeon).flat_map(|o| (0..holes).map(move |h| (o, h))) {
            writeln!(clauses, "-{} -{} 0", sits(pigeon, hole), sits(other, hole)).unwrap();
        }
    }
    format!(
        "p cnf {} {}\n{clauses}",
        (holes + 1) * holes,
        clauses.lines().count()
    )
}

fn usable() -> Vec<&'static str> {
    let external = [
        ("minisat", "minisat"),
        ("cadical", "cadical-external"),
        ("depqbf", "depqbf"),
    ];
    let found = external
        .into_iter()
        .filter(|(program, _)| support::program(program).is_some());
    ["cadical", "varisat", "splr"]
        .into_iter()
        .chain(found.map(|(_, name)| name))
        .collect()
}

#[test]
fn every_solver_answers_as_solvers_do_and_keeps_a_deadline() {
    for solver in usable() {
        let solve = format!("solve - --solver {solver}");
        let satisfied = pipe(ONE_MODEL, &solve).exits(10);
        assert_eq!(satisfied.stdout, "s SATISFIABLE\nv 1 -2 3 0\n");
        assert_eq!(
            pipe(pigeonhole(4), &solve).exits(20).stdout,
            "s UNSATISFIABLE\n"
        );
        pipe(pigeonhole(20), &format!("{solve} --timeout 0.1"))
            .exits(3)
            .says("out of time");
    }
}

#[test]
fn every_solver_drives_the_loop_to_the_same_minimum() {
    let reduce = "reduce ../../benchmarks/thesis/D.vtf -m sat-nfa --json";
    let states = run(reduce).exits(0).json()["states"].clone();
    for solver in usable() {
        run(&format!("{reduce} --solver {solver}"))
            .exits(0)
            .reports(json!({ "states": states, "minimal": true, "verified": true }));
    }
}

#[test]
fn a_quantified_formula_gets_its_outer_values_and_needs_a_qbf_solver() {
    let formula = "p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 2 0\n2 3 0\n-2 -3 0\n";
    pipe(formula, "solve - --solver varisat")
        .exits(2)
        .says("varisat is a SAT solver");
    assert_eq!(
        pipe(formula, "solve -").exits(10).stdout,
        "s cnf 1 3 3\nV 1 0\n"
    );
    pipe(formula, "solve - --json").reports(json!({ "satisfiable": true, "model": [1] }));
}

#[test]
fn malformed_files_and_flags_are_refused() {
    let folder = Folder::with(&[
        ("good.cnf", ONE_MODEL),
        ("bad.cnf", "p cnf 1 1\nx 0\n"),
        ("bad.toml", "format = \"automin-solver\"\nversion = 7\n"),
    ]);
    folder.run("solve bad.cnf").exits(2).says("bad.cnf:2:");
    for (flags, code, message) in [
        ("bad.toml", 2, "bad.toml:2:"),
        ("absent.toml", 2, "absent.toml"),
        ("splr --solver-binary x", 2, "splr is embedded"),
        (
            "kissat --solver-binary absent",
            4,
            "solver kissat: ./absent is missing",
        ),
        ("kissat --solver-binary bad.cnf", 4, "not an executable"),
    ] {
        folder
            .run(&format!("solve good.cnf --solver {flags}"))
            .exits(code)
            .says(message);
    }
}

#[test]
fn the_list_tells_embedded_from_missing() {
    let listed = support::Run::of(support::automin("solvers --json").env("PATH", "absent"));
    let report = listed.exits(0).json();
    let status = |name: &str| {
        let mut rows = report["solvers"].as_array().unwrap().iter();
        rows.find(|row| row["name"] == name).unwrap()["status"].clone()
    };
    assert_eq!([status("splr"), status("qute")], ["embedded", "missing"]);
}

#[cfg(unix)]
mod mocks {
    use std::fs;
    use std::process::Command;
    use std::time::Duration;

    use super::*;
    use crate::support::{Run, automin};

    /// A folder whose `mock.toml` runs `script`.
    fn mock(script: &str) -> Folder {
        let profile = "format = 'automin-solver'\nversion = 1\nname = 'mock'\nkind = 'sat'\n\
                       program = 'sh'\narguments = ['mock.sh', '{input}', '$HOME; *']\n";
        let folder = Folder::with(&[
            ("f.cnf", ONE_MODEL),
            ("mock.toml", profile),
            ("mock.sh", script),
        ]);
        fs::create_dir(folder.path("tmp")).unwrap();
        folder
    }

    fn command(folder: &Folder, arguments: &str) -> Command {
        let mut command = automin(&format!("{arguments} --solver mock.toml"));
        command
            .current_dir(folder.path(""))
            .env("TMPDIR", folder.path("tmp"));
        command
    }

    fn run_mock(folder: &Folder, arguments: &str) -> Run {
        let run = Run::of(&mut command(folder, arguments));
        assert_eq!(fs::read_dir(folder.path("tmp")).unwrap().count(), 0);
        run
    }

    #[test]
    fn arguments_reach_the_program_as_written() {
        let folder = mock("echo \"$2\" > seen; echo SAT; echo v 1 3 0; exit 10");
        run_mock(&folder, "solve f.cnf").exits(10);
        assert_eq!(folder.read("seen"), "$HOME; *\n");
    }

    fn with_keys(folder: Folder, keys: &str) -> Folder {
        folder.write("mock.toml", folder.read("mock.toml") + keys);
        folder
    }

    #[test]
    fn a_seed_reaches_a_solver_that_takes_one() {
        let script = "echo \"$SEED\" > seen; echo SAT; echo v 1 3 0; exit 10";
        (run_mock(&mock(script), "solve f.cnf --seed 7").exits(10)).says("mock takes no seed");
        let folder = with_keys(mock(script), "seed_arguments = ['SEED={seed}']\n");
        let profile = folder.read("mock.toml").replace("'sh'", "'env'");
        folder.write(
            "mock.toml",
            profile.replace("['mock.sh'", "['sh', 'mock.sh'"),
        );
        for (seed, seen) in [(0_u64, "\n"), (7, "7\n"), (2_000_000_001, "1\n")] {
            let run = run_mock(&folder, &format!("solve f.cnf --seed {seed}")).exits(10);
            assert!(!run.stderr.contains("no seed"));
            assert_eq!(folder.read("seen"), seen);
        }
    }

    #[test]
    fn a_program_in_place_of_a_solver_points_to_the_flag() {
        for program in ["sh", "/bin/sh"] {
            (run(&format!("solve - --solver {program}")).exits(2))
                .says(&format!("--solver-binary {program}"));
        }
    }

    #[test]
    fn a_preprocessor_gives_verdicts_and_its_models_only_if_they_hold() {
        let solver = "echo run >> runs; echo SAT; grep -q '^-1 0' $1 && echo v -1 0 || echo v 1 3 0; exit 10";
        let (same, other) = ("cat $1", "printf 'p cnf 1 1\\n-1 0\\n'");
        for (script, keeps, code, runs) in [
            ("exit 20", false, 20, 0),
            ("exit 10", true, 10, 1),
            (same, true, 10, 1),
            (same, false, 10, 2),
            (other, true, 10, 2),
            ("echo nonsense", true, 4, 0),
            ("exit 1", true, 4, 0),
        ] {
            let keys = format!(
                "[preprocessor]\nprogram = 'sh'\narguments = ['pre.sh', '{{input}}']\nkeeps_models = {keeps}\n"
            );
            let folder = with_keys(mock(solver), &keys);
            folder.write("pre.sh", script);
            folder.write("runs", "");
            let run = run_mock(&folder, "solve f.cnf").exits(code);
            assert_eq!(folder.read("runs").lines().count(), runs, "{script}");
            assert_eq!(run.stdout.contains("v 1 "), code == 10, "{run:?}");
        }
    }

    #[test]
    fn a_false_proof_is_a_failure_of_the_solver() {
        let script = "printf '2 0\\n0\\n' > $2; echo UNSAT; exit 20";
        let keys = "proof_arguments = ['mock.sh', '{input}', '{proof}']\n";
        let folder = with_keys(mock(script), keys);
        folder.write("in.vtf", crate::support::case("not-multiple-of-5.vtf"));
        folder.write("c.json", include_str!("certificates/runs.json"));
        (run_mock(&folder, "verify in.vtf in.vtf --certificate c.json").exits(4))
            .says("its proof does not refute");
    }

    #[test]
    fn a_misbehaving_solver_is_named_and_quoted() {
        for (script, cause) in [
            ("kill -KILL $$", "ended without an answer (signal: 9"),
            ("echo s cnf -1 3 3; echo V 1 0", "ended without an answer"),
            ("exit 20", "printed no verdict"),
            ("echo s SATISFIABLE; exit 20", "contradicts its exit code"),
            ("echo s SATISFIABLE; exit 10", "printed no model"),
            ("echo SAT; echo v 1 2 3 0; exit 10", "does not satisfy"),
            ("echo SAT; echo v 1 3 4 0; exit 10", "no variable 4"),
            ("echo SAT; printf 'v \\377\\n'; exit 10", "makes no sense"),
        ] {
            run_mock(
                &mock(&format!("echo last words >&2; {script}")),
                "solve f.cnf",
            )
            .exits(4)
            .says("solver mock: ")
            .says(cause)
            .says("| last words");
        }
    }

    #[test]
    fn a_false_model_never_becomes_an_automaton() {
        let folder = mock("echo SAT; echo v 0; exit 10");
        folder.write("in.vtf", include_str!("../benchmarks/thesis/D.vtf"));
        run_mock(&folder, "reduce in.vtf -m sat-nfa -o out.vtf")
            .exits(4)
            .says("solver mock");
        assert!(!folder.path("out.vtf").exists());
    }

    #[test]
    fn a_hanging_solver_ends_with_the_timeout() {
        run_mock(&mock("exec sleep 600"), "solve f.cnf --timeout 0.5")
            .exits(3)
            .says("out of time")
            .says("solver mock was stopped");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_solvers_memory_counts_against_the_limit() {
        let folder = mock("x=0123456789; for i in $(seq 24); do x=$x$x; done; sleep 600");
        run_mock(&folder, "solve f.cnf --memory 64 --timeout 60")
            .exits(3)
            .says("out of memory")
            .says("solver mock was stopped");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn an_interruption_ends_the_solver_and_its_children() {
        let script = "echo busy; sleep 600 & echo $! > child; kill -INT $PPID; wait";
        let folder = mock(script);
        run_mock(&folder, "solve f.cnf")
            .exits(3)
            .says("interrupted")
            .says("| busy");
        let stat = format!("/proc/{}/stat", folder.read("child").trim());
        let has_ended = |_| {
            std::thread::sleep(Duration::from_millis(10));
            !fs::read_to_string(&stat).is_ok_and(|line| !line.contains(") Z "))
        };
        assert!((0..3000).any(has_ended));
    }

    #[test]
    fn depqbf_gets_the_arguments_of_its_version() {
        for (version, count) in [("5.01", 2), ("6.03", 3)] {
            let folder = mock(&format!(
                "#!/bin/sh\n[ $1 = --version ] && echo DepQBF {version} && exit\n\
                 [ $# = {count} ] && printf 's cnf 1 3 3\\nV 1 0\\nV 3 0\\n' && exit 10"
            ));
            // A file that this process wrote may still be open in another test's fork.
            let mut install = Command::new("install");
            install
                .args(["mock.sh", "depqbf"])
                .current_dir(folder.path(""));
            Run::of(&mut install).exits(0);
            let flags = "--solver depqbf --solver-binary depqbf";
            folder.run(&format!("solve f.cnf {flags}")).exits(10);
            assert!(
                folder
                    .run(&format!("solvers {flags}"))
                    .stdout
                    .contains(version)
            );
        }
    }
}
