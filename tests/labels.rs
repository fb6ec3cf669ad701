//! Boolean labels, .ba and drawings.

use crate::support::{Folder, corpus, pipe, run};

const BITS: &str = "@NFA-bits\n%Initial p\n%Final q\np x & !y q\nq (y | z) q\nq !y&!z p\n";
const OTHER: &str = "@NFA-bits\n%Initial p\n%Final q\np x & w q\nq \\true q\n";

fn folder() -> Folder {
    Folder::with(&[("a.mata", BITS), ("b.mata", OTHER)])
}

#[test]
fn a_reduction_reads_back_and_its_certificate_holds() {
    let folder = folder();
    for out in ["r.mata", "r.vtf"] {
        folder
            .run(&format!("reduce a.mata -o {out} --certificate c.json"))
            .exits(0);
        folder
            .run(&format!("verify a.mata {out} --certificate c.json"))
            .exits(0);
    }
    folder
        .run("convert a.mata --to timbuk")
        .exits(2)
        .says("Boolean labels");
}

#[test]
fn a_witness_is_an_assignment_that_accepts_takes_back() {
    let folder = folder();
    let report = folder.run("include a.mata b.mata --json").exits(1).json();
    assert_eq!(report["witness"], serde_json::json!(["!w&x&!y&!z"]));
    folder.run("accepts a.mata !w&x&!y&!z").exits(0);
    folder.run("accepts b.mata !w&x&!y&!z").exits(1);
}

#[test]
fn universality_counts_the_assignments_of_no_label() {
    let start = "@NFA-BDD\n%Symbol-Vars 2\n%Initial p\n%Final p\np 1x p\np 01 p\n";
    pipe(start, "universal -").exits(1);
    pipe(format!("{start}p 00 p\n"), "universal -").exits(0);
    pipe(start, "accepts - 10 01").exits(0);
    pipe(format!("{start}p 0 p\n"), "stats -")
        .exits(2)
        .says(":7:");
}

#[test]
fn the_inclusion_pairs_get_the_verdicts_in_their_names() {
    let Some(folder) = corpus("inclusion") else {
        return;
    };
    for (verdict, code) in [("true", 0), ("false", 1)] {
        for number in [2, 6] {
            let stem = folder.join(format!("{verdict}-{number}"));
            run(&format!(
                "include {0}-lhs.mata {0}-rhs.mata",
                stem.display()
            ))
            .exits(code);
        }
    }
}

#[test]
fn ba_is_a_word_automaton_only_on_request() {
    let text = "a,[p 1]->[q]\nb,[q]->[p 1]\n";
    pipe(text, "accepts - a").exits(2).says("--finite");
    pipe(text, "accepts --finite - aba").exits(0);
    pipe(text, "accepts --finite - b").exits(1);
}

#[test]
fn draw_writes_svg_and_advises_on_large_automata() {
    assert!(
        pipe(BITS, "draw -")
            .exits(0)
            .stdout
            .contains(">x &amp; !y<")
    );
    folder().run("draw a.mata -o a.vtf").exits(2);
    let chain: String = (0..300).map(|i| format!("{i} a {}\n", i + 1)).collect();
    pipe(format!("@NFA\n%Initial 0\n%Final\n{chain}"), "draw -")
        .exits(2)
        .says("--to dot");
}

#[test]
fn constructions_write_formulas_back() {
    let folder = folder();
    for command in [
        "complement b.mata -o not-b.vtf",
        "intersect a.mata not-b.vtf -o first.mata",
        "difference a.mata b.mata -o second.mata",
        "equiv first.mata second.mata",
        "union b.mata not-b.vtf -o all.mata",
        "universal all.mata",
        "accepts second.mata x&!y&!w&z",
    ] {
        folder.run(command).exits(0);
    }
    folder
        .run("equiv a.mata --regex x")
        .exits(2)
        .says("plain symbols");
}
