use rand::RngExt;

use super::*;
use crate::base::Budget;
use crate::word::oracle;

fn minterms(texts: &[&str]) -> Result<Minterms> {
    let labels = texts.iter().map(|text| Label::parse(text));
    Minterms::of(
        &labels.collect::<Result<Vec<_>>>()?,
        &[],
        &Budget::unlimited(),
    )
}

fn printed(found: &Minterms, label: usize) -> String {
    let own = found.alphabet.assignments().unwrap();
    let set = union_of(&found.of_label[label], own).unwrap();
    formula(&set, &own.variables, ["false", "true"]).unwrap()
}

/// Formulas over five variables, each with its truth table.
fn random_formulas(seed: u64) -> Vec<(String, u32)> {
    let mut rng = oracle::rng(seed);
    let table = |index: u32| (0..32).map(|row| (row >> index & 1) << row).sum();
    let mut pool: Vec<(String, u32)> = (0..5).map(|i| (format!("a{i}"), table(i))).collect();
    for _ in 0..14 {
        let [(a, x), (b, y)] = [(); 2].map(|()| pool[rng.random_range(0..pool.len())].clone());
        pool.push(match rng.random_range(0..3) {
            0 => (format!("!({a}|{b})"), !(x | y)),
            1 => (format!("({a} | {b})"), x | y),
            _ => (format!("{a} & {b}"), x & y),
        });
    }
    pool.split_off(15)
}

#[test]
fn minterms_and_printed_labels_agree_with_truth_tables() {
    for seed in 0..200 {
        let formulas = random_formulas(seed);
        let found = minterms(&Vec::from_iter(formulas.iter().map(|f| f.0.as_str()))).unwrap();
        for (index, (text, table)) in formulas.iter().enumerate() {
            let again = minterms(&[&printed(&found, index)]).unwrap();
            for row in 0..32 {
                let literal = |i: u32| format!("{}a{i}", ["!", ""][row >> i & 1]);
                let name = Vec::from_iter((0..5).map(literal)).join("&");
                let holds = |found: &Minterms, label: usize| {
                    found.of_label[label].contains(&found.alphabet.find(&name).unwrap())
                };
                assert_eq!(
                    [holds(&found, index), holds(&again, 0)],
                    [table >> row & 1 == 1; 2],
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn wide_labels_stay_short() {
    for (inner, outer) in [("|", " & "), ("&", " | ")] {
        let text = Vec::from_iter((0..60).map(|i| format!("(x{i} {inner} y{i})"))).join(outer);
        let found = minterms(&[&text]).unwrap();
        assert_eq!(found.alphabet.len(), 2);
        assert!(printed(&found, 0).len() <= text.len());
    }
}

#[test]
fn malformed_labels_are_refused() {
    let deep = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    for text in ["", "a &", "a b", "(a", "a)", "a ^ b", "& a", "a !", &deep] {
        assert!(minterms(&[text]).is_err(), "{text}");
    }
}
