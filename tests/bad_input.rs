//! Files as editors save them, and files that are no automaton.

use crate::support::{Folder, case};

const CLEAN: &str = "@NFA\n%Initial s\n%Final f\ns é m\nm b f\n";

#[test]
fn the_way_a_file_was_saved_does_not_change_the_result() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        let marked = format!("\u{feff}{CLEAN}");
        marked.encode_utf16().flat_map(bytes).collect()
    };
    let variants: [Vec<u8>; 11] = [
        format!("\u{feff}{CLEAN}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        CLEAN.chars().map(|latin| latin as u8).collect(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\t").into(),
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
            let finished = folder
                .run(&format!("{command} {file}"))
                .exits(2)
                .says(cause);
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
