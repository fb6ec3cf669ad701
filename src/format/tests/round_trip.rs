//! Whatever is written reads back, and no damage to it causes a panic.

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use super::*;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "a", "q", "x", "x0", "epsilon", "0", ":", ":0", "a:1", "(", ")", "()", "(*", "*)", "\"",
    "\\", "\\n", "\\u{41}", "\n", "\r", "\t", " ", "\0", "\x1a", "\x7f", "\u{85}", "\u{a0}",
    "\u{feff}", "\u{2028}", "é", "ε", "🙂", "%", "@", "#", "&", "|", "!", ",", "-", ">", "->", "{",
    "true", "false", "\\true", "Ops", "Automaton", "States", "Final", "final", "Transitions",
    "%Final", "@NFA",
];

const READABLE: [Format; 3] = [Format::Vtf, Format::Mata, Format::Timbuk];

fn names(rng: &mut ChaCha8Rng) -> Vec<String> {
    let count = rng.random_range(0..6);
    let name = |_| {
        (0..rng.random_range(1..4))
            .map(|_| *PIECES.choose(rng).unwrap())
            .collect()
    };
    (0..count).map(name).collect()
}

fn generated(rng: &mut ChaCha8Rng) -> Automaton {
    let (states, symbols) = (names(rng), names(rng));
    let mut automaton = Automaton::new();
    automaton.name = names(rng).pop();
    states.iter().for_each(|name| _ = automaton.add_state(name));
    symbols
        .iter()
        .for_each(|name| _ = automaton.add_symbol(name));
    for _ in 0..rng.random_range(0..10) {
        let (Some(p), Some(q)) = (states.choose(rng), states.choose(rng)) else {
            break;
        };
        match (rng.random_range(0..5), symbols.choose(rng)) {
            (0, _) => automaton.add_initial(p),
            (1, _) => automaton.add_final(p),
            (2, _) | (_, None) => automaton.add_empty_move(p, q),
            (_, Some(symbol)) => automaton.add_transition(p, symbol, q),
        }
    }
    automaton
}

#[test]
fn every_name_and_every_number_reads_back() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..1500 {
        let mut original = generated(&mut rng);
        for format in READABLE {
            let text = written(&original, format);
            let document = parse(&text, &Budget::unlimited());
            let document = document.unwrap_or_else(|error| panic!("{error}\n{text}"));
            assert_eq!(document.format, format);
            if format == Format::Timbuk {
                original.name.get_or_insert("A".into());
                original
                    .constant
                    .clone_from(&automaton(document.clone()).constant);
                assert!(original.constant.is_some());
            }
            if format == Format::Mata && !text.contains("\n%States-enum") {
                // The states are then numbered in the order of their first use.
                assert_eq!(summary(&automaton(document)), summary(&original), "{text}");
                continue;
            }
            assert_eq!(
                format!("{:?}", automaton(document)),
                format!("{original:?}"),
                "{text}"
            );
        }
    }
}

#[test]
fn damaged_text_is_read_or_refused_with_a_line() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..1500 {
        let original = generated(&mut rng);
        for format in READABLE {
            let mut text = written(&original, format);
            let cuts: Vec<_> = text.char_indices().map(|(at, _)| at).collect();
            let first = rng.random_range(0..cuts.len());
            let last = cuts
                .get(first + rng.random_range(0..8))
                .unwrap_or(&text.len())
                .to_owned();
            text.replace_range(cuts[first]..last, PIECES.choose(&mut rng).unwrap());
            match parse(&text, &Budget::unlimited()) {
                Ok(document) if matches!(document.object, crate::format::Object::Tree(_)) => {
                    assert_eq!(format, Format::Timbuk)
                }
                Ok(document) => _ = document.into_nfa(&Budget::unlimited()).unwrap(),
                Err(Error::Input {
                    line: Some(line), ..
                }) => {
                    assert!(line <= text.split(['\n', '\r']).count(), "{text}");
                }
                Err(error) => panic!("{error}\n{text}"),
            }
        }
    }
}

#[test]
fn dot_joins_parallel_transitions_and_keeps_names_as_text() {
    let mut automaton = Automaton::new();
    let (p, q) = ("\"];\\N", "&lt;\n");
    automaton.add_initial(p);
    automaton.add_final(q);
    automaton.add_transition(p, "a", q);
    automaton.add_transition(p, "ε", q);
    automaton.add_empty_move(p, q);
    let expected = r#"digraph "automaton" {
  rankdir=LR;
  node [shape=circle];
  automin="1 words";
  0 [label="\"];\\N"];
  start0 [shape=point, style=invis];
  start0 -> 0;
  1 [label="&amp;lt;\\u{a}", shape=doublecircle];
  0 -> 1 [label="ε, a, \"ε\""];
}
"#;
    assert_eq!(written(&automaton, Format::Dot), expected);
}

#[test]
fn undeclared_names_of_every_length_stay_apart() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let (mut text, mut expected) = ("@NFA\n%Initial\n%Final\n".to_owned(), Automaton::new());
    for _ in 0..3000 {
        let [p, a, q] = [(); 3].map(|()| {
            let length = rng.random_range(1..11);
            String::from_iter((0..length).map(|_| ['$', ']', 'é'].choose(&mut rng).unwrap()))
        });
        text.extend([&p, " ", &a, " ", &q, "\n"]);
        expected.add_transition(&p, &a, &q);
    }
    assert_eq!(format!("{:?}", parsed(&text)), format!("{expected:?}"));
}
