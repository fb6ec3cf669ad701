use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::base::{Budget, limits};
use crate::format::{self, Format, Object};
use crate::omega::{Automaton, equivalence_witness};
use crate::reduce::{Options, reduce_omega};

fn read(text: &str) -> Automaton {
    format::parse(text, &Budget::default())
        .unwrap()
        .into_omega()
        .unwrap()
}

fn written(automaton: &Automaton, format: Format) -> String {
    let mut bytes = Vec::new();
    format::write(&Object::Omega(automaton.clone()), format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn are_equivalent(first: &str, second: &str) -> bool {
    let budget = Budget::default();
    let documents = [first, second].map(|text| format::parse(text, &budget).unwrap());
    let both = format::into_omegas(documents.into(), &budget).unwrap();
    equivalence_witness(&both[0], &both[1], &budget)
        .unwrap()
        .is_none()
}

fn one_state(header: &str, edges: &str) -> String {
    format!("HOA: v1\nStart: 0\n{header}\n--BODY--\nState: 0\n{edges}\n--END--\n")
}

fn random_text(seed: u64) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut pick = |choices: &[&'static str]| choices[random.random_range(0..choices.len())];
    let symbols = pick(&["", "automin-symbols-v1: \"x\" \"y \\\" z\" \"w\""]);
    let condition = pick(&[
        "t",
        "f",
        "Inf(0)",
        "Fin(!1)",
        "Inf(0) & Inf(1)",
        "Inf(!0) & (Fin(1) | Inf(0))",
    ]);
    let mut text =
        format!("HOA: v1 Start: 0 AP: 2 \"b\" \"a\" {symbols} Acceptance: 2 {condition} --BODY--");
    for state in 0..3 {
        text += &format!(" State: {state} {}", pick(&["", "", "{0}"]));
        for _ in 0..3 {
            let label = pick(&["t", "0", "!1", "0 & !1", "!(0 | 1)", "0 | 1 & !0"]);
            text += &format!(
                " [{label}] {} {}",
                pick(&["0", "1", "2"]),
                pick(&["", "{0}", "{1}", "{0 1}"])
            );
        }
    }
    text + " --END--"
}

#[test]
fn written_trimmed_and_reduced_automata_keep_the_language() {
    let budget = Budget::default();
    for seed in 0..40 {
        let text = random_text(seed);
        let automaton = read(&text);
        let again = written(&automaton, Format::Hoa);
        assert_eq!(written(&read(&again), Format::Hoa), again);
        let trimmed = automaton.useful_part(&budget).unwrap();
        let reduced = reduce_omega(&automaton, &Options::default(), &budget)
            .unwrap()
            .automaton;
        assert!(reduced.state_count() <= trimmed.state_count());
        for other in [
            again,
            written(&automaton, Format::Ba),
            written(&trimmed, Format::Hoa),
            written(&reduced, Format::Hoa),
        ] {
            assert!(are_equivalent(&text, &other), "{text}\n{other}");
        }
    }
}

#[test]
fn dialects_of_one_language_are_equivalent() {
    let plain = one_state("AP: 1 \"a\" Acceptance: 1 Inf(0)", "[0] 0 {0} [!0] 0");
    let same = [
        one_state("AP: 2 \"b\" \"a\" Acceptance: 1 Inf(0)", "0 0 0 {0} 0 {0}"),
        one_state("Alias: @0 !0 Alias: @x !@0 AP: 1 \"a\" Acceptance: 1 Inf(!0)", "[@x] 0 [@0] 0 {0}"),
        one_state("AP: 1 \"a\" /* a /* b */ c */ Acceptance: 2 Inf(1) | Inf(0) & f", "[0] 0 {1} [t] 0 {0}"),
        "HOA: v1 States: 99999999 --ABORT-- HOA: v1 Start: 7 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) \
         --BODY-- State: [!0] 7 0 7 State: [0] 0 {0} 0 7 --END--".into(),
        plain.to_lowercase().replace('\n', "\r\n"),
    ];
    for text in same {
        assert!(are_equivalent(&plain, &text), "{text}");
    }
    assert!(!are_equivalent(
        &plain,
        &plain.replace("\"a\"", "\"a > 1\"")
    ));
}

#[test]
fn plain_symbols_are_numbered_in_binary() {
    let header = "AP: 2 \"bit0\" \"bit1\" automin-symbols-v1: \"x\" \"y\" \"z\" Acceptance: 0 t";
    assert!(are_equivalent(
        &one_state(header, "[0 & !1] 0"),
        "y,[p]->[p]"
    ));
}

#[test]
fn many_propositions_are_not_enumerated() {
    let names: String = (0..200).map(|number| format!(" \"p{number}\"")).collect();
    let automaton = read(&one_state(
        &format!("AP: 200{names} Acceptance: 0 t"),
        "[0 & !199] 0",
    ));
    assert_eq!(read(&written(&automaton, Format::Hoa)).alphabet().len(), 2);
}

#[test]
fn faults_are_named_with_their_line() {
    let deep = format!(
        "Acceptance: 0 {}",
        "(".repeat(limits::ACCEPTANCE_NESTING + 1)
    );
    let good = "AP: 1 \"a\" Acceptance: 1 Inf(0)";
    let cases = [
        (good, "[0] 0&0", 6, "alternating"),
        (good, "[1] 0", 6, "proposition below 1"),
        (good, "[0 &] 0", 6, "in a label"),
        (good, "[@a] 0", 6, "alias"),
        (good, "[0] 0 {1}", 6, "set below 1"),
        (good, "0", 5, "2^1 edges"),
        (good, "State: 0", 6, "twice"),
        (good, "/* open", 6, "comment"),
        ("AP: 2 \"a\"", "", 3, "announces 2"),
        ("Alias: @a 3 Acceptance: 0 t", "", 3, "proposition below 0"),
        ("Acceptance: 0 t States: 1", "[t] 1", 6, "state below 1"),
        ("Alphabet: 2 \"a\"", "", 3, "announces 2 letters"),
        (
            "Alphabet: 1 \"a\" Acceptance: 0 t",
            "[1] 0",
            6,
            "letter below 1",
        ),
        (
            "Alphabet: 1 \"a\" Acceptance: 0 t",
            "0 0",
            5,
            "exactly 1 edges",
        ),
        (
            "Alphabet: 1 \"a\" AP: 1 \"b\" Acceptance: 0 t",
            "",
            4,
            "exclude",
        ),
        (
            "controllable-AP: 1 AP: 1 \"b\"",
            "",
            3,
            "proposition below 1",
        ),
        (
            "automin-symbols-v2: \"x\" Acceptance: 0 t",
            "",
            5,
            "no assignment",
        ),
        ("Other: 1", "", 3, "not supported"),
        ("", "", 4, "Acceptance"),
        (&deep, "", 3, "nested"),
    ];
    for (header, edges, line, cause) in cases {
        let message = format::parse(&one_state(header, edges), &Budget::default())
            .unwrap_err()
            .to_string();
        assert!(
            message.starts_with(&format!("line {line}:")) && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn a_truncated_file_is_refused() {
    let text = random_text(1);
    for end in 0..text.len() {
        assert!(
            format::parse(&text[..end], &Budget::default()).is_err(),
            "{}",
            &text[..end]
        );
    }
}

#[test]
fn labels_over_an_alphabet_are_sets_of_letters() {
    let header = "Alias: @xy 0 | 1 Alphabet: 3 \"x\" \"y\" \"z\" Acceptance: 1 Inf(0)";
    for (edges, letters) in [
        ("[t] 0 {0}", "xyz"),
        ("[!0] 0 {0}", "yz"),
        ("[0 & 1 | f] 0 {0}", ""),
        ("[@xy & !0] 0 {0}", "y"),
        ("[!@xy | 0] 0 {0}", "xz"),
        ("[!0 & !2] 0 {0}", "y"),
        ("[(0 | 1 | 2) & @xy] 0 {0}", "xy"),
        ("[1 & !@xy] 0 {0}", ""),
        ("0 {0} 0 0 {0}", "xz"),
    ] {
        let automaton = read(&one_state(header, edges));
        let is_accepted = |letter: &&str| {
            let accepted = automaton.accepts(&[""; 0], &[letter], &Budget::default());
            accepted.unwrap()
        };
        let accepted: String = ["x", "y", "z"].into_iter().filter(is_accepted).collect();
        assert_eq!(accepted, letters, "{edges}");
    }
}

#[test]
fn plain_symbols_of_any_name_and_number_read_back() {
    let many: Vec<_> = (0..70).map(|number| format!("s{number}")).collect();
    let many: Vec<_> = many.iter().map(String::as_str).collect();
    for symbols in [
        &many[..],
        &["true"],
        &["a", "!a", "b"],
        &["a&!b", "!a&b"],
        &["!a", "! a"],
    ] {
        let edge = |(at, name)| format!("{name},[{}]->[{}]\n", at % 2, at / 2 % 2);
        let text: String = symbols.iter().enumerate().map(edge).collect();
        assert!(
            are_equivalent(&text, &written(&read(&text), Format::Hoa)),
            "{text}"
        );
    }
    let header = "AP: 2 \"x\" \"y\" automin-symbols-v2: \"x\" \"y\" Acceptance: 0 t";
    assert!(are_equivalent(&one_state(header, "[!0] 0"), "y,[p]->[p]"));
}

#[test]
fn a_proposition_of_any_name_can_be_named_in_a_letter() {
    let budget = Budget::default();
    for name in ["n > 0", "x != 1", "p && q", "!a", "f(x)|y", " ", "", "a&a"] {
        let header = format!("AP: 2 \"{name}\" \"a\" Acceptance: 0 t");
        let automaton = read(&one_state(&header, "[0 & !1] 0"));
        let accepts = |letter: &str| automaton.accepts(&[""; 0], &[letter], &budget).unwrap();
        let witness = crate::omega::emptiness_witness(&automaton, &budget);
        assert!(accepts(&witness.unwrap().unwrap().period[0]), "{name}");
        assert!(
            accepts(name) && accepts(&format!("!a & \"{name}\"")),
            "{name}"
        );
        assert!(!accepts(&format!("!\"{name}\"&!a")), "{name}");
        if name.len() > 3 {
            assert!(accepts(&format!("{name}&!a")) && !accepts(&format!("{name}&a")));
        }
    }
}
