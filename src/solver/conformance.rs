//! What every back end must do.

use std::io::Write;
use std::sync::LazyLock;
use std::time::Duration;

use rand::RngExt;

use super::{Backend, SatSolver, Solver, Verdict};
use crate::base::{Budget, Error, Resource};
use crate::formula::{ClauseSink, Cnf, Gates, Lit, dimacs};
use crate::word::oracle;

/// The programs that `.ci/run` installs.
const IN_CI: [&str; 3] = ["minisat", "cadical-external", "depqbf"];

/// Every back end that can run here. The others are announced once.
static USABLE: LazyLock<Vec<Solver>> = LazyLock::new(|| {
    let (missing, usable): (Vec<_>, _) = Solver::all().into_iter().partition(Solver::is_missing);
    for name in missing.iter().map(Solver::name) {
        let in_ci = std::env::var_os("CI").is_some_and(|value| value == "true");
        assert!(!(in_ci && IN_CI.contains(&name)), "{name} is not installed");
        // The test harness would swallow `eprintln!`.
        let notice = format!("SKIPPED conformance of {name}: it is not installed\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    usable
});

fn each_solver(test: impl Fn(&Solver, &mut dyn SatSolver)) {
    for choice in USABLE.iter() {
        println!("on {}", choice.name());
        test(choice, &mut *choice.start_sat(0).unwrap());
    }
}

fn decide(solver: &mut dyn SatSolver, assumptions: &[Lit]) -> Verdict {
    solver
        .solve(assumptions, None, &Budget::unlimited())
        .unwrap()
}

/// One pigeon too many for the holes, while the returned literal holds.
fn pigeonhole(solver: &mut dyn SatSolver, holes: usize) -> Lit {
    let (active, sits) = (solver.new_lit(), solver.new_vars((holes + 1) * holes));
    for pigeon in 0..=holes {
        solver.add_clause(&[sits.row(pigeon, holes).to_vec(), vec![!active]].concat());
    }
    for hole in 0..holes {
        let pigeons: Vec<_> = sits.iter().skip(hole).step_by(holes).collect();
        solver.at_most_one(&pigeons);
    }
    active
}

#[test]
fn a_model_covers_unused_variables_and_the_empty_clause_has_none() {
    each_solver(|_, solver| {
        let unused = solver.new_lit();
        let Verdict::Satisfiable(model) = decide(solver, &[]) else {
            panic!("a formula without clauses is satisfiable");
        };
        assert_ne!(model.holds(unused), model.holds(!unused));
        solver.add_clause(&[]);
        assert_eq!(decide(solver, &[]), Verdict::Unsatisfiable);
    });
}

#[test]
fn growing_formulas_under_assumptions_agree_with_truth_tables() {
    for seed in 0..30 {
        each_solver(|choice, solver| {
            // Each call of an external solver starts a process.
            if seed >= 2 && matches!(choice.backend, Backend::External(_)) {
                return;
            }
            let (mut rng, mut cnf) = (oracle::rng(seed), Cnf::default());
            let vars = solver.new_vars(6);
            assert_eq!(cnf.new_vars(6), vars);
            let mut draw = |count: usize| -> Vec<Lit> {
                (0..count)
                    .map(|_| vars.at(rng.random_range(0..6)).equals(rng.random()))
                    .collect()
            };
            for step in 0..30 {
                let (clause, assumptions) = (draw(2 + step % 2), draw(step % 3));
                solver.add_clause(&clause);
                cnf.add_clause(&clause);
                let mut models = cnf
                    .models()
                    .filter(|model| assumptions.iter().all(|&lit| model.holds(lit)));
                match decide(solver, &assumptions) {
                    Verdict::Satisfiable(found) => assert!(models.any(|model| model == found)),
                    Verdict::Unsatisfiable => assert_eq!(models.next(), None),
                    Verdict::Unknown => panic!("gave up without a limit"),
                }
            }
            assert_eq!(solver.clause_count(), cnf.clause_count());
        });
    }
}

#[test]
fn a_conflict_limit_holds_for_one_call() {
    let solver = &mut *Solver::default().start_sat(0).unwrap();
    let active = pigeonhole(solver, 6);
    let limited = solver.solve(&[active], Some(2), &Budget::unlimited());
    assert_eq!(limited.unwrap(), Verdict::Unknown);
    assert_eq!(decide(solver, &[active]), Verdict::Unsatisfiable);
}

#[test]
fn a_deadline_stops_a_hopeless_search_and_leaves_the_solver_usable() {
    each_solver(|choice, solver| {
        // These need the binary as their worker, so tests/solvers.rs stops them.
        if matches!(choice.backend, Backend::Uninterruptible { .. }) {
            return;
        }
        let active = pigeonhole(solver, 30);
        let budget = Budget::unlimited().with_timeout(Duration::from_millis(20));
        assert!(matches!(
            solver.solve(&[active], None, &budget),
            Err(Error::Exhausted {
                resource: Resource::Time,
                ..
            })
        ));
        assert!(matches!(
            decide(solver, &[!active]),
            Verdict::Satisfiable(_)
        ));
    });
}

#[test]
fn quantified_formulas_with_awkward_shapes_get_their_verdict_and_outer_values() {
    let budget = Budget::unlimited();
    // With the value that variable 1 must have, where the formula is true.
    let cases = [
        (
            "p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 2 0\n2 3 0\n-2 -3 0",
            Some(true),
        ),
        ("p cnf 3 2\ne 1 3 0\na 2 0\n2 3 0\n-2 -3 0", None),
        ("p cnf 3 2\na 2 0\ne 3 0\n-1 2 3 0\n-1 -3 0", Some(false)),
        (
            "p cnf 4 2\ne 1 0\na 2 4 0\ne 3 0\n1 1 0\n2 -2 0",
            Some(true),
        ),
        ("p cnf 2 2\ne 1 0\na 2 0\n1 0\n0", None),
        ("p cnf 1 1\na 1 0\n1 0", None),
    ];
    for choice in USABLE.iter() {
        let mut solver = choice.start_qbf(0).unwrap();
        let mut solve = |text| solver.solve(&dimacs::parse(text, &budget).unwrap(), &budget);
        for trivial in ["p cnf 0 0", "p cnf 1 1\ne 1 0\n1 -1 0"] {
            assert!(matches!(solve(trivial), Ok(Verdict::Satisfiable(_))));
        }
        for (text, expected) in cases {
            let first = Lit::from_dimacs(1).unwrap();
            let found = match solve(text) {
                Err(Error::Usage(_)) if !choice.takes_quantifiers() => continue,
                Ok(Verdict::Satisfiable(model)) => Some(model.holds(first)),
                Ok(Verdict::Unsatisfiable) => None,
                other => panic!("{other:?} from {} on {text}", choice.name()),
            };
            assert!(
                choice.takes_quantifiers(),
                "{} ignored a prefix",
                choice.name()
            );
            assert_eq!(found, expected, "{} on {text}", choice.name());
        }
    }
}
