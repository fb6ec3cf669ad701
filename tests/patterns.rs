//! `--patterns`, `--search`, `--syntax pcre` and `--to pattern`, against Perl, Python and grep.

use std::process::Command;

use automin::Budget;
use automin::regex::{Options, Regex, Syntax};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use crate::support::{Folder, Run, pipe, program, run};

fn pattern(rng: &mut ChaCha8Rng, atoms: &str, depth: usize) -> String {
    if depth == 0 {
        return Vec::from_iter(atoms.split(' '))
            .choose(rng)
            .unwrap()
            .to_string();
    }
    let shorter = rng.random_range(0..depth);
    let mut parts = [depth - 1, shorter].map(|depth| pattern(rng, atoms, depth));
    parts.rotate_left(rng.random_range(0..2));
    let repeat = ["", "", "", "", "*", "+", "*?", "?", "{2}", "{1,2}"]
        .choose(rng)
        .unwrap();
    format!(
        "(?:{}){repeat}",
        parts.join(["", "", "|"].choose(rng).unwrap())
    )
}

fn words(rng: &mut ChaCha8Rng, letters: &str) -> Vec<String> {
    let letters = Vec::from_iter(letters.chars());
    let word = |round: usize| {
        (0..round % 5)
            .map(|_| letters.choose(rng).unwrap())
            .collect()
    };
    (0..150).map(word).collect()
}

/// A 1 for each word that is accepted, and a 0 for each other.
fn verdicts(regex: &Regex, words: &[String]) -> String {
    let nfa = regex.to_nfa(&Budget::unlimited()).unwrap();
    let accepts = |word: &String| nfa.accepts(&Vec::from_iter(word.chars().map(String::from)));
    words
        .iter()
        .map(|word| if accepts(word) { '1' } else { '0' })
        .collect()
}

/// Runs `peer` on a file of patterns and one of words, whose entries end in U+0001.
fn assert_agrees(peer: &mut Command, cases: &[(String, String)], words: &[String]) {
    let patterns = String::from_iter(cases.iter().map(|case| format!("{}\x01", case.0)));
    let folder = Folder::with(&[
        ("patterns", &patterns),
        ("words", &(words.join("\x01") + "\x01")),
    ]);
    let output = Run::of(peer.args([folder.path("patterns"), folder.path("words")])).exits(0);
    assert_eq!(output.stdout.lines().count(), cases.len());
    for ((pattern, ours), theirs) in cases.iter().zip(output.stdout.lines()) {
        let differing = ours.chars().zip(theirs.chars()).position(|(a, b)| a != b);
        assert_eq!(
            ours,
            theirs,
            "{pattern} on {:?}",
            differing.map(|at| &words[at])
        );
    }
}

#[test]
fn pcre_agrees_with_perl() {
    const ATOMS: &str = r"a a B \n \n . \0 \xe9 [\w-.] [^a\n] \W \s \d \h \v \N [[:upper:]] x{ (?i)b (?-s:.) ^ ^ $ $ \A \z \Z \b \B";
    const SCRIPT: &str = r#"
        sub entries { open my $in, '<:utf8', shift; local $/ = "\x01"; chomp(my @all = <$in>); @all }
        my @words = entries($ARGV[1]);
        utf8::downgrade($_) for @words;
        for my $text (entries($ARGV[0])) {
            utf8::downgrade($text);
            print map({ /$text/ ? 1 : 0 } @words), "\n";
        }"#;
    let Some(mut perl) = program("perl") else {
        return;
    };
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let words = words(rng, "aaAbB\n\n\n\r -1\0éÉ");
    let cases = Vec::from_iter((0..600).map(|round| {
        let text = pattern(rng, ATOMS, 1 + round % 3);
        let flags = ["", "m", "smi", "i", "s"].choose(rng).unwrap();
        let mut options = Options::default();
        (options.syntax, options.search) = (Syntax::Pcre, round % 2 == 0);
        let regex = Regex::parse_with(&format!("/{text}/{flags}"), &options, &Budget::unlimited());
        let (start, end) = if options.search {
            ("", "")
        } else {
            (r"\A", r"\z")
        };
        (
            format!("{start}(?{flags}:{text}){end}"),
            verdicts(&regex.expect(&text), &words),
        )
    }));
    assert_agrees(perl.args(["-e", SCRIPT]), &cases, &words);
}

/// Written patterns, each with its verdicts on the words.
fn written_patterns() -> (Vec<(String, String)>, Vec<String>) {
    const ATOMS: &str = r"a a \x20 \n \. \{ - \x00 é ж 😀 . (?s:.) [^a] \d \s [\^\]\-&\\\[|~] [а-я] [^\x00-\uffff] [\ud7ff-\ue000] [c&&a] ()";
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let words = words(rng, "aaa \n\r.{-\0]^\\éж٣\u{2028}\u{d7ff}\u{e000}😀");
    let random = Vec::from_iter((0..80).map(|round| pattern(rng, ATOMS, 1 + round % 3)));
    let texts = random.iter().map(String::as_str).chain(ATOMS.split(' '));
    let cases = texts.map(|text| {
        let regex = Regex::parse(text, Syntax::Everyday).unwrap();
        (
            regex.to_pattern(&Budget::unlimited()).unwrap(),
            verdicts(&regex, &words),
        )
    });
    (cases.collect(), words)
}

#[test]
fn python_reads_a_written_pattern_as_the_same_language() {
    const SCRIPT: &str = r"
import re, sys
patterns, words = (open(name, 'rb').read().decode().split('\x01')[:-1] for name in sys.argv[1:])
for pattern in patterns:
    print(''.join('1' if re.fullmatch(pattern, word) else '0' for word in words))";
    let Some(mut python) = program("python3") else {
        return;
    };
    let (cases, words) = written_patterns();
    assert_agrees(python.args(["-W", "error", "-c", SCRIPT]), &cases, &words);
}

#[test]
#[cfg(target_os = "linux")]
fn grep_reads_a_written_pattern_as_the_same_language() {
    let (cases, words) = written_patterns();
    let lines = Vec::from_iter((0..words.len()).filter(|&at| !words[at].contains('\n')));
    let folder = Folder::with(&[(
        "words",
        &String::from_iter(lines.iter().map(|&at| words[at].clone() + "\n")),
    )]);
    for (pattern, ours) in cases {
        let Some(mut grep) = program("grep") else {
            return;
        };
        let grep = grep.env("LC_ALL", "C.UTF-8").args(["-Pxa", &pattern]);
        let found = Run::of(grep.arg(folder.path("words")));
        let accepted = lines.iter().filter(|&&at| ours.as_bytes()[at] == b'1');
        let expected = String::from_iter(accepted.map(|&at| words[at].clone() + "\n"));
        assert_eq!(
            (found.stdout, found.stderr),
            (expected, String::new()),
            "{pattern}"
        );
    }
}

#[test]
fn a_list_is_the_union_of_its_lines_in_any_encoding() {
    let folder = Folder::with(&[
        ("plain", "ab\n\n \né+\n"),
        ("old", "ab\ré+"),
        ("none", "\n"),
    ]);
    let wide = "\u{feff}ab\r\né+\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    folder.write("wide", Vec::from_iter(wide));
    for name in ["plain", "old", "wide"] {
        folder
            .run(&format!("equiv --patterns {name} --regex ab|é+"))
            .exits(0);
    }
    folder.run("include --regex ab --patterns plain").exits(0);
    folder.run("include --patterns plain --regex ab").exits(1);
    folder
        .run("stats --patterns none")
        .exits(2)
        .says("none: there is no pattern");
    pipe(
        "é\n(?-u)\\xff\n",
        r"equiv --patterns - --regex (?-u)\xc3\xa9|\xff",
    )
    .exits(0);
    pipe("/a/i\n", "stats --patterns -")
        .exits(0)
        .says("--syntax pcre");
}

#[test]
fn a_refused_pattern_names_its_line_or_is_skipped_and_counted() {
    let folder = Folder::with(&[("rules", "/^a/i\n\n/(b)\\1/\n/c++/\n/d$/\n")]);
    let command = "accepts --syntax pcre --search --patterns rules xd";
    folder
        .run(command)
        .exits(2)
        .says("rules:3:5: back-references");
    let skipping = folder
        .run(&format!("{command} --skip-refused --json"))
        .exits(0);
    let skipping = skipping
        .says("rules:4:4: possessive")
        .says("skipped 2 refused patterns");
    skipping.reports(json!({ "skipped_patterns": 2 }));
    pipe("(\n", "stats --patterns - --skip-refused")
        .exits(2)
        .says("none is left");
}

#[test]
fn a_search_respects_anchors() {
    for (word, code) in [("xy", 0), ("y&xy", 0), ("yx", 1)] {
        run(&format!("accepts --search --regex (^|&)x {word}")).exits(code);
    }
    run(r"equiv --search --syntax pcre --regex a$|b --regex a\n?\z|b").exits(0);
    run(r"equiv --search --syntax pcre --regex /a/A --regex ^a").exits(0);
    run(r"equiv --search --regex (?-u)a --regex (?-u)a|a\xff").exits(0);
    run("stats --search a.vtf").exits(2);
    run("stats --search --syntax flat --regex a").exits(2);
}

#[test]
fn convert_writes_a_pattern_or_refuses_longer_symbols() {
    let written = run(r"convert --regex [^,]+,(x|y|z){2,5}\. --as regex --to pattern").exits(0);
    assert_eq!(written.stdout, "[^,]+,[x-z]{2,5}\\.\n");
    let reduced = run("reduce --regex [^,]é -m hopcroft --to pattern").exits(0);
    assert_eq!(reduced.stdout, "[^,]\\xe9\n");
    assert_eq!(run("convert a-star.vtf --to pattern").stdout, "a*\n");
    run("convert --syntax flat --regex <ab> --to pattern")
        .exits(2)
        .says("\"ab\"");
}
