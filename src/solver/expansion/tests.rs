use std::process::{Command, Stdio};

use rand::RngExt;

use super::*;
use crate::formula::{Block, Cnf, Gates, dimacs};
use crate::word::oracle;

fn solve(formula: &Formula) -> Result<Verdict> {
    start(0).solve(formula, &Budget::unlimited())
}

/// Free variables and blocks by `shape`; the last block may hold gates over what comes before.
fn random_formula(seed: u64, shape: &str, width: usize) -> Formula {
    let (mut rng, mut matrix, mut prefix) = (oracle::rng(seed), Cnf::default(), Vec::new());
    for letter in shape.chars() {
        let vars = matrix.new_vars(rng.random_range(1..=width));
        let quantifier = match letter {
            'e' => Quantifier::Exists,
            'a' => Quantifier::ForAll,
            _ => continue,
        };
        let vars = vars.iter().map(Lit::var).collect();
        prefix.push(Block { quantifier, vars });
    }
    let mut draw = |matrix: &Cnf, count: u64| -> Vec<Lit> {
        let all = Vars::new(0, matrix.variable_count());
        let lit = |_| {
            all.at(rng.random_range(0..all.iter().len()))
                .equals(rng.random())
        };
        (0..count).map(lit).collect()
    };
    if shape.ends_with('e') {
        for _ in 0..seed % 4 {
            let inputs = draw(&matrix, 2);
            let gate = matrix.and(&inputs).var();
            prefix.last_mut().unwrap().vars.push(gate);
        }
    }
    for at in 0..(1 + seed % 5) * width as u64 {
        matrix.add_clause(&draw(&matrix, 3 + at % 2));
    }
    Formula {
        prefix,
        ..matrix.into()
    }
}

/// Evaluates the game tree below `values`; the variables are numbered in the prefix's order.
fn wins(formula: &Formula, values: &mut Vec<bool>) -> bool {
    if values.len() == formula.matrix.variable_count() {
        return formula
            .matrix
            .is_satisfied_by(&values.iter().copied().collect());
    }
    let universal = is_universal(formula, values.len());
    let decisive = [false, true].into_iter().any(|value| {
        values.push(value);
        let won = wins(formula, values);
        values.pop();
        won != universal
    });
    decisive != universal
}

fn is_universal(formula: &Formula, index: usize) -> bool {
    let binds = |block: &Block| block.vars.iter().any(|var| var.index() == index);
    let mut blocks = formula.prefix.iter();
    blocks.any(|block| block.quantifier == Quantifier::ForAll && binds(block))
}

#[test]
fn verdicts_and_models_agree_with_the_game_tree() {
    for shape in ["f", "a", "ea", "ae", "eae", "fae", "feaaee", "aea", "eaea"] {
        let mut true_ones = 0;
        for seed in 0..100 {
            let formula = random_formula(seed, shape, 2 + usize::from(shape.len() < 4));
            let Verdict::Satisfiable(model) = solve(&formula).unwrap() else {
                assert!(!wins(&formula, &mut Vec::new()), "{shape} {seed}");
                continue;
            };
            let all = Vars::new(0, formula.matrix.variable_count()).iter();
            let outer = all.take_while(|lit| !is_universal(&formula, lit.var().index()));
            let mut values = outer.map(|lit| model.holds(lit)).collect();
            assert!(wins(&formula, &mut values), "{shape} {seed}");
            true_ones += 1;
        }
        assert!((1..100).contains(&true_ones), "{shape}: {true_ones}");
    }
}

#[test]
fn larger_formulas_agree_with_depqbf() {
    if Command::new("depqbf").arg("--version").output().is_err() {
        assert_ne!(std::env::var("CI").as_deref(), Ok("true"), "no depqbf");
        let note = b"SKIPPED: depqbf is not installed\n";
        return std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    }
    let mut codes = Vec::new();
    for seed in 0..60 {
        let formula = random_formula(seed, "eeaee", 12);
        let mut file = tempfile::NamedTempFile::new().unwrap();
        dimacs::write(&formula.normalized(), &mut file).unwrap();
        let mut depqbf = Command::new("depqbf");
        let status = depqbf.arg(file.path()).stdout(Stdio::null()).status();
        let is_false = solve(&formula).unwrap() == Verdict::Unsatisfiable;
        let code = if is_false { 20 } else { 10 };
        assert_eq!(status.unwrap().code(), Some(code), "seed {seed}");
        codes.push(code);
    }
    assert!(codes.contains(&10) && codes.contains(&20));
}

#[test]
fn independent_universal_blocks_do_not_multiply() {
    // Each inner variable must copy its universal one, and has no definition to go by.
    let (mut matrix, count) = (Cnf::default(), 100);
    let (universal, inner) = (matrix.new_vars(count), matrix.new_vars(2 * count));
    for (at, y) in universal.iter().enumerate() {
        let (z, w) = (inner.at(2 * at), inner.at(2 * at + 1));
        for clause in [[!y, w], [!w, z], [!z, w], [!w, y]] {
            matrix.add_clause(&clause);
        }
    }
    let block = |quantifier, lit: Lit| Block {
        quantifier,
        vars: vec![lit.var()],
    };
    let universal = universal.iter().map(|y| block(Quantifier::ForAll, y));
    let inner = inner.iter().map(|z| block(Quantifier::Exists, z));
    let formula = Formula {
        prefix: universal.chain(inner).collect(),
        ..matrix.into()
    };
    assert!(matches!(solve(&formula), Ok(Verdict::Satisfiable(_))));
}

#[test]
fn a_deeper_prefix_is_refused() {
    let text = "p cnf 4 1\na 1 0\ne 2 0\na 3 0\ne 4 0\n1 2 3 4 0";
    let formula = dimacs::parse(text, &Budget::unlimited()).unwrap();
    assert!(matches!(solve(&formula), Err(Error::Usage(text)) if text.contains("4 alternating")));
}
