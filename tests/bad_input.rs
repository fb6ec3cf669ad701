//! Files as editors save them, and files that are no automaton.

use crate::support::{Folder, case, pipe};

const CLEAN: &str = "@NFA\n%Initial s\n%Final f\ns é m\nm b f\n";

#[test]
fn the_way_a_file_was_saved_does_not_change_the_result() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        let marked = format!("\u{feff}{CLEAN}");
        marked.encode_utf16().flat_map(bytes).collect()
    };
    let variants: [Vec<u8>; 13] = [
        format!("\u{feff}{CLEAN}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        CLEAN.chars().map(|latin| latin as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
        CLEAN.replace("Final f", "Final f\u{a0}").into(),
        format!("\n{}", CLEAN.replace('\n', " \n\n")).into(),
        CLEAN
            .replace("Initial", "INITIAL")
            .replace("Final", "final")
            .into(),
        "@NFA\n%Final f\ns é m\nm b f\n%Initial s\n".into(),
        CLEAN.trim_end().into(),
    ];
    let folder = Folder::with(&[("in", CLEAN)]);
    let expected = folder.run("reduce in -m hopcroft").exits(0).stdout;
    for variant in variants {
        folder.write("in", &variant);
        let finished = folder.run("reduce in -m hopcroft").exits(0);
        assert_eq!(finished.stdout, expected, "{variant:?}");
    }
}

#[test]
fn every_command_names_the_place_of_a_fault_and_leaves_the_output_alone() {
    let folder = Folder::with(&[
        ("good", CLEAN),
        ("out.vtf", "precious"),
        ("short", &case("short-line.vtf")),
        ("short-cr", &case("short-line.vtf").replace('\n', "\r")),
        ("long", &format!("{CLEAN}s a f f\n")),
        ("open-quote", &format!("{CLEAN}s \"a f\n")),
        ("keyless", "@NFA\n%Final f\ns a f\n"),
        ("empty", ""),
        ("prose", "Dear reader,\n"),
        ("pushdown", "@PDA\n%Initial s\n%Final s\n"),
    ]);
    folder.write("binary", b"\x7fELF\x02\x01\x01\0\0\0\0\0\xff\xfe\x03");
    folder.write("cut.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x73");
    std::fs::create_dir(folder.path("folder")).unwrap();
    let before = folder.names();
    for (file, place, cause) in [
        ("short", ":5:", "2 fields"),
        ("short-cr", ":5:", "2 fields"),
        ("long", ":6:", "4 fields"),
        ("open-quote", ":6:", "quot"),
        ("keyless", ":", "%Initial"),
        ("empty", ":", "is empty"),
        ("prose", ":", "expected"),
        ("pushdown", ":1:", "PDA"),
        ("binary", ":", "binary"),
        ("cut.gz", ":", "gzip"),
        ("folder", ":", "directory"),
        ("absent", ":", "os error 2"),
    ] {
        for command in [
            "reduce -o out.vtf",
            "convert -o out.vtf",
            "equiv good",
            "include good",
            "universal",
            "empty",
            "accepts",
            "stats",
        ] {
            let finished = folder.run(&format!("{command} {file}")).exits(2);
            // These two take folders.
            let finished = match (file, command) {
                ("folder", "stats") => finished.says("no automaton"),
                ("folder", "reduce -o out.vtf") => {
                    finished.says("--out-dir");
                    continue;
                }
                _ => finished.says(cause),
            };
            let is_placed = finished.stderr.starts_with(&format!("{file}{place}"));
            assert!(is_placed && finished.stdout.is_empty(), "{finished:#?}");
        }
    }
    assert_eq!(folder.read("out.vtf"), "precious");
    assert_eq!(folder.names(), before);
}

#[test]
fn a_failed_run_still_prints_one_json_object() {
    let finished = Folder::with(&[("in", "")]).run("stats in --json").exits(2);
    assert_eq!(finished.json()["error"], finished.stderr.trim_end());
}

#[test]
fn a_claim_in_a_header_allocates_nothing() {
    let hoa = |header: &str| format!("HOA: v1\n{header}\nAcceptance: 0 t\n--BODY--\n--END--\n");
    for (command, text, exit, message) in [
        ("stats", hoa("States: 1000000000000"), 2, "number of states"),
        ("stats", hoa("States: 99999999\nStart: 99999998"), 0, ""),
        ("stats", hoa("AP: 4000000000"), 2, "number of propositions"),
        (
            "identify",
            "1000000000000 2\n1 0\n".into(),
            2,
            "ends after 1",
        ),
        ("identify", "1 2\n1 4000000000 0\n".into(), 2, "length"),
        (
            "solve",
            "p cnf 1000000000 0\n".into(),
            2,
            "limit is 100000000",
        ),
        (
            "solve",
            "p cnf 1 1000000000000\n".into(),
            2,
            "the file has 0",
        ),
        ("solve", "p cnf 99999999 2\n1 0 -1 0\n".into(), 20, ""),
    ] {
        let arguments = format!("{command} - --memory 64");
        pipe(text, &arguments).exits(exit).says(message);
    }
}

#[test]
fn variables_that_no_clause_mentions_are_still_in_the_model() {
    let finished = pipe("p cnf 3 1\n1 0\n", "solve -").exits(10);
    assert_eq!(finished.stdout, "s SATISFIABLE\nv 1 -2 -3 0\n");
}

#[test]
fn a_script_piped_into_the_shell_takes_any_line_end_and_names_a_wrong_encoding() {
    let finished = pipe("// one\rPRINT(1)\rPRINT(2)\r\n", "shell").exits(0);
    assert_eq!(finished.stdout, "1\n2\n");
    pipe(*b"PRINT(\"\xe9\")\n", "shell").exits(2).says("UTF-8");
}

#[test]
fn a_guess_at_the_encoding_is_announced() {
    let finished = pipe(*b"@NFA\r\n%Initial \xc4\xe0\r\n%Final\r\n", "stats -").exits(0);
    finished.says("<stdin>:2: this is not UTF-8");
}

#[test]
fn a_name_with_a_stray_mark_gets_a_warning() {
    for (lines, warning) in [
        ("%Initial p, q\n%Final q\np a q", ":2: `p,` and `p`"),
        ("%Initial p\n%Final “q”\np a q", ":3: `“q”` and `q`"),
        ("%Initial p\n%Final q\np a q;", ":4: `q;` and `q`"),
        (
            "%Initial p\n%Final\np a p\np a\u{200b} p",
            ":5: `a\\u{200b}` and `a`",
        ),
    ] {
        pipe(format!("@NFA\n{lines}\n"), "stats -")
            .exits(0)
            .says(warning);
    }
    let commas = "@NFA\n%Initial p,q\n%Final p\np , p,q\n";
    assert_eq!(pipe(commas, "stats -").exits(0).stderr, "");
}
