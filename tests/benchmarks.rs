//! The automata in `benchmarks/` have the languages and sizes that their README states.

use std::path::Path;

use automin::word::Nfa;
use automin::{Budget, format};
use serde_json::json;

use crate::support::{ROOT, Run, automin, corpus, run};

const FOLDER: &str = "../../benchmarks";

/// Each benchmark of the thesis, with its minimal complete DFA and its minimal NFA.
const THESIS: [(char, usize, usize); 6] = [
    ('A', 4, 3),
    ('B', 4, 3),
    ('C', 5, 4),
    ('D', 6, 4),
    ('E', 5, 3),
    ('F', 5, 4),
];

#[test]
fn the_loop_finds_the_known_sizes_of_the_thesis() {
    for (name, dfa, nfa) in THESIS {
        for (method, states) in [("sat-dfa --complete", dfa), ("sat-nfa", nfa)] {
            run(&format!(
                "reduce {FOLDER}/thesis/{name}.vtf -m {method} --json"
            ))
            .reports(json!({"states": states, "minimal": true, "verified": true}));
        }
    }
}

#[test]
fn the_languages_are_those_of_the_thesis() {
    let Some(originals) = corpus("thesis") else {
        return;
    };
    for (name, ..) in THESIS {
        let mut command = automin(&format!("equiv {FOLDER}/thesis/{name}.vtf"));
        Run::of(command.arg(originals.join(format!("{name}.vtf")))).exits(0);
    }
}

fn read(name: &str) -> Nfa {
    let (path, budget) = (
        Path::new(ROOT).join("benchmarks").join(name),
        Budget::default(),
    );
    format::read(&path, &budget)
        .unwrap()
        .into_nfa(&budget)
        .unwrap()
}

fn assert_language(name: &str, letters: &[&str], longest: u32, holds: fn(&[&str]) -> bool) {
    let (nfa, base) = (read(name), letters.len());
    for length in 0..=longest {
        for number in 0..base.pow(length) {
            let word: Vec<_> = (0..length)
                .map(|i| letters[number / base.pow(i) % base])
                .collect();
            assert_eq!(nfa.accepts(&word), holds(&word), "{name} on {word:?}");
        }
    }
}

#[test]
fn the_larger_automata_accept_what_their_names_say() {
    assert_language("ninth-from-end.vtf", &["a", "b"], 11, |word| {
        word.iter().rev().nth(8) == Some(&"a")
    });
    assert_language("multiples-of-240.vtf", &["0", "1"], 11, |word| {
        word.is_empty()
            || u32::from_str_radix(&word.concat(), 2)
                .unwrap()
                .is_multiple_of(240)
    });
    assert_language("near-gattaca.vtf", &["a", "c", "g", "t"], 7, |word| {
        let pairs = word.iter().zip("gattaca".chars());
        word.len() == 7
            && pairs
                .filter(|(ours, theirs)| !ours.starts_with(*theirs))
                .count()
                <= 2
    });
}

#[test]
fn the_readmes_first_command_gives_a_proved_minimum() {
    run(&format!("reduce {FOLDER}/ninth-from-end.vtf --timeout 600"))
        .exits(0)
        .says("512 -> 10 states")
        .says("Minimal: no NFA has fewer states. Checked");
}
