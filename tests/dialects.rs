//! Files of RABIT, Spot and libvata, and files for them.

use crate::support::{Folder, pipe};

fn hoa(propositions: &str, edges: &str) -> String {
    format!(
        "HOA: v1\nStart: 0\nAP: {propositions}\nAcceptance: 1 Inf(0)\n--BODY--\nState: 0\n{edges}\n--END--\n"
    )
}

fn folder() -> Folder {
    Folder::with(&[
        ("often-a.hoa", &hoa(r#"1 "a""#, "[0] 0 {0} [!0] 0")),
        ("often-b.hoa", &hoa(r#"1 "b""#, "[0] 0 {0} [!0] 0")),
        ("often-both.hoa", &hoa(r#"2 "b" "a""#, "[0&1] 0 {0} [t] 0")),
        ("always-a.hoa", &hoa(r#"1 "a""#, "[0] 0 {0}")),
        ("all.hoa", &hoa("0", "[t] 0 {0}")),
        ("a.ba", "a,[p]->[p]\n"),
        ("b.ba", "b,[p]->[p]\n"),
        ("ab.ba", "b,[p]->[p]\na,[p]->[p]\n"),
    ])
}

/// Leaves what another tool sees of a file.
fn strip(folder: &Folder, name: &str) {
    let text = folder.read(name);
    let kept = text.lines().filter(|line| !line.contains("automin-"));
    folder.write(name, Vec::from_iter(kept).join("\n"));
}

/// The exit codes of `include` on all pairs.
fn answers(folder: &Folder, stems: &[&str], extension: &str) -> Vec<Option<i32>> {
    let mut codes = Vec::new();
    for first in stems {
        for second in stems.iter().filter(|second| *second != first) {
            let command = format!("include {first}.{extension} {second}.{extension}");
            codes.push(folder.run(&command).code);
        }
    }
    codes
}

const LABELLED: [&str; 5] = ["often-a", "often-b", "often-both", "always-a", "all"];

#[test]
fn automata_converted_apart_to_ba_compare_as_before() {
    let folder = folder();
    let expected = answers(&folder, &LABELLED, "hoa");
    assert!(expected.contains(&Some(0)) && expected.contains(&Some(1)));
    for stem in LABELLED {
        let command = format!("convert {stem}.hoa -o {stem}.ba");
        folder.run(&command).exits(0).says("--alphabet");
    }
    assert_eq!(answers(&folder, &LABELLED, "ba"), expected);
    folder.run("universal always-a.ba").exits(1);

    for stem in LABELLED {
        strip(&folder, &format!("{stem}.ba"));
    }
    folder.run("include often-both.ba often-a.ba").exits(0);
    folder.run("include often-both.hoa often-a.ba").exits(0);
    folder
        .run("include often-a.ba all.ba")
        .says("matched by name");

    for stem in LABELLED {
        let command = format!("convert {stem}.hoa --alphabet b,a -q -o {stem}.ba");
        assert_eq!(folder.run(&command).exits(0).stderr, "");
        strip(&folder, &format!("{stem}.ba"));
    }
    assert_eq!(answers(&folder, &LABELLED, "ba"), expected);
    folder
        .run("convert often-both.hoa --alphabet a,c")
        .exits(2)
        .says("lacks \"b\"");
}

#[test]
fn automata_converted_apart_to_hoa_compare_as_before() {
    let (folder, stems) = (folder(), ["a", "b", "ab"]);
    let expected = answers(&folder, &stems, "ba");
    for stem in stems {
        let command = format!("convert {stem}.ba -o {stem}.hoa");
        folder.run(&command).exits(0).says("--alphabet");
    }
    assert_eq!(answers(&folder, &stems, "hoa"), expected);
    for stem in stems {
        strip(&folder, &format!("{stem}.hoa"));
    }
    folder.run("equiv a.hoa b.hoa").exits(1);
    folder.run("equiv ab.hoa ab.ba").exits(0);

    for (stem, symbols) in stems.into_iter().zip(["a,b", "b,a", "ab"]) {
        let command = format!("convert {stem}.ba --alphabet {symbols} -q -o {stem}.hoa");
        assert_eq!(folder.run(&command).exits(0).stderr, "");
        strip(&folder, &format!("{stem}.hoa"));
    }
    assert_eq!(answers(&folder, &stems, "hoa"), expected);
}

#[test]
fn controllable_propositions_are_kept() {
    let text = hoa("2 \"out\" \"in\"\ncontrollable-AP: 0", "[0 | 1] 0 {0}");
    for command in ["convert", "trim", "reduce", "complement", "determinize"] {
        let written = pipe(text.as_str(), &format!("{command} -")).exits(0).stdout;
        let header = "AP: 2 \"in\" \"out\"\ncontrollable-AP: 1\n";
        assert!(written.contains(header), "{command}: {written}");
    }
}

#[test]
fn a_ba_comment_may_stand_anywhere() {
    let lines = ["[p]", "a,[p]->[p]", "b,[p]->[q]", "b,[q]->[q]"];
    for place in 0..=lines.len() {
        let mut lines = lines.to_vec();
        lines.insert(place, "% from x,y -> z\n%\n%Final");
        let text = lines.join("\n");
        pipe(text.as_str(), "accepts - --period a").exits(0);
        pipe(text, "accepts - a --period b").exits(0);
    }
    pipe("[p]\n%a,[p]->[p]\n", "empty -")
        .exits(0)
        .says("2: this line is a comment");
    let sample = "[p]\na&!b,[p]->[p]\n% automin-propositions-v1: \"a\" \"b\"\n";
    pipe(sample, "accepts - --period !b&a").exits(0);
    pipe(sample.replace("!b", "c"), "empty -")
        .exits(2)
        .says("3: the symbol `a&c`");
}

#[test]
fn no_name_in_a_written_ba_file_splits_a_line() {
    for name in ["wait-ack", "x>0", "p,q"] {
        let file = |state, symbol| {
            format!("@NFA\n%Initial {state}\n%Final {state}\n{state} {symbol} {state}\n")
        };
        let written = pipe(file(name, "a"), "convert - --to ba").exits(0).stdout;
        assert_eq!(written, "[0]\na,[0]->[0]\n[0]\n");
        pipe(file("p", name), "convert - --to ba")
            .exits(2)
            .says(name);
    }
    pipe("@NFA\n%Initial\n%Final\np \"%a\" p", "convert - --to ba").exits(2);
}

#[test]
fn a_name_that_libvata_would_split_gets_a_warning() {
    for (state, is_split) in [("{p,q}", true), ("[p|q]", false)] {
        let word = format!("@NFA\n%Initial {state}\n%Final\n");
        for text in [word, format!("@NTA\n%Root {state}\n")] {
            let run = pipe(text, "convert - --to timbuk").exits(0);
            assert_eq!(run.stderr.contains("libvata"), is_split, "{run:?}");
        }
    }
}
