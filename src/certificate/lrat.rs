//! The checker of refutations in LRAT, without RAT steps. It does no search: each step names the
//! clauses that turn unit, one after the other, until one is false.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Budget, Result};
use crate::formula::Cnf;

/// Whether `proof` derives the empty clause from `formula`, whose clauses are numbered from 1.
pub(super) fn refutes(proof: &str, formula: &Cnf, budget: &Budget) -> Result<bool> {
    let mut clauses = FxHashMap::<i32, Vec<i32>>::default();
    for (number, clause) in (1..).zip(formula.clauses()) {
        clauses.insert(number, clause.iter().map(|lit| lit.to_dimacs()).collect());
    }
    let mut meter = budget.meter();
    for line in proof.lines() {
        meter.tick(line.len())?;
        let numbers = |text: &str| -> Option<Vec<i32>> {
            let number = |word: &str| word.parse().ok().filter(|&number| number != i32::MIN);
            text.split_whitespace().map(number).collect()
        };
        if let Some((_, deleted)) = line.split_once(" d ") {
            for number in numbers(deleted).unwrap_or_default() {
                clauses.remove(&number);
            }
            continue;
        }
        let step = numbers(line).unwrap_or_default();
        let parts: Vec<&[i32]> = step.split(|&number| number == 0).collect();
        let [[number, clause @ ..], hints, []] = parts[..] else {
            return Ok(false);
        };
        if !follows(clause, hints, &clauses) {
            return Ok(false);
        }
        if clause.is_empty() {
            return Ok(true);
        }
        clauses.insert(*number, clause.to_vec());
    }
    Ok(false)
}

/// Whether making `clause` false, and then the one open literal of each hint true, falsifies a hint.
fn follows(clause: &[i32], hints: &[i32], clauses: &FxHashMap<i32, Vec<i32>>) -> bool {
    let mut are_false: FxHashSet<i32> = clause.iter().copied().collect();
    for hint in hints {
        let Some(hint) = clauses.get(hint) else {
            return false;
        };
        let mut open = hint.iter().filter(|lit| !are_false.contains(lit));
        match (open.next(), open.next()) {
            (None, _) => return true,
            (Some(&unit), None) => _ = are_false.insert(-unit),
            _ => return false,
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::formula::{ClauseSink, Formula, drup};
    use crate::solver::{Solver, Verdict};
    use crate::word::oracle;

    fn random_formula(seed: u64) -> Formula {
        let (mut rng, mut matrix) = (oracle::rng(seed), Cnf::default());
        let vars = matrix.new_vars(9);
        for _ in 0..45 {
            let length = [1, 2, 3, 3, 3, 3, 3, 3][rng.random_range(seed as usize % 3..8)];
            let lit = |_| vars.at(rng.random_range(0..9)).equals(rng.random());
            matrix.add_clause(&(0..length).map(lit).collect::<Vec<_>>());
        }
        Formula::from(Formula::from(matrix).normalized().matrix)
    }

    #[test]
    fn just_the_formulas_without_a_model_are_refuted_and_no_damaged_proof_passes() {
        let (budget, varisat) = (Budget::unlimited(), Solver::named("varisat").unwrap());
        let (mut refuted, mut with_model) = (0, 0);
        for seed in 0..200 {
            let formula = random_formula(seed);
            let matrix = &formula.matrix;
            let (verdict, lemmas) = varisat.decide_with_proof(&formula, &budget).unwrap();
            assert_eq!(
                verdict == Verdict::Unsatisfiable,
                matrix.models().next().is_none()
            );
            let Some(lemmas) = lemmas else {
                assert_eq!(
                    drup::to_lrat("1 0\n-1 0\n0\n", matrix, &budget).unwrap(),
                    None
                );
                continue;
            };
            let proof = drup::to_lrat(&lemmas, matrix, &budget).unwrap().unwrap();
            assert!(refutes(&proof, matrix, &budget).unwrap(), "seed {seed}");
            refuted += 1;
            let (start, last) = proof.trim_end().rsplit_once('\n').unwrap_or(("", &proof));
            let number = last.split(' ').next().unwrap();
            for damaged in [start.to_owned(), format!("{start}\n{number} 0 0\n")] {
                assert!(!refutes(&damaged, matrix, &budget).unwrap(), "seed {seed}");
            }
            // The same proof, for a formula with one clause made true.
            for changed in 0..matrix.clause_count() {
                let mut weaker = Cnf::default();
                let spare = weaker.new_vars(10).at(9);
                for (index, clause) in matrix.clauses().enumerate() {
                    let added = (index == changed).then_some(spare);
                    weaker.add_clause(&[clause, added.as_slice()].concat());
                }
                if refuted < 12 && weaker.models().next().is_some() {
                    assert!(!refutes(&proof, &weaker, &budget).unwrap(), "seed {seed}");
                    with_model += 1;
                }
            }
        }
        assert!(refuted > 50 && with_model > 5, "{refuted} {with_model}");
    }
}
