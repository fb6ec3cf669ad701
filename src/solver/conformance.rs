//! What every back end must do.

use std::time::Duration;

use rand::RngExt;

use super::{SatSolver, Solver, Verdict};
use crate::base::{Budget, Error, Resource};
use crate::formula::{ClauseSink, Cnf, Gates, Lit};
use crate::word::oracle;

fn each_solver(test: impl Fn(&mut dyn SatSolver)) {
    Solver::ALL
        .iter()
        .for_each(|solver| test(&mut *solver.start_sat(0).unwrap()));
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
    each_solver(|solver| {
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
        each_solver(|solver| {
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
    each_solver(|solver| {
        let active = pigeonhole(solver, 6);
        let limited = solver.solve(&[active], Some(2), &Budget::unlimited());
        assert_eq!(limited.unwrap(), Verdict::Unknown);
        assert_eq!(decide(solver, &[active]), Verdict::Unsatisfiable);
    });
}

#[test]
fn a_deadline_stops_a_hopeless_search_and_leaves_the_solver_usable() {
    each_solver(|solver| {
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
