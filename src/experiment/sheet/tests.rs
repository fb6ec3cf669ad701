use std::sync::mpsc;

use super::*;
use crate::experiment::row::{columns_of, encode_row, write_rows};

const CLEAN: &str = "input,configuration,repetition,status,seconds,message\n\
                     é,x,1,ok,0.25,\nb,x,2,timeout,1.5,late\n";

fn parse(bytes: impl Into<Vec<u8>>) -> (Result<Vec<Row>>, String) {
    let (sender, warnings) = mpsc::channel();
    let warn = move |text: &str| sender.send(text.to_owned()).unwrap();
    let rows = parse_rows(bytes.into(), &Budget::unlimited().with_warner(warn));
    (rows, warnings.try_iter().collect())
}

#[test]
fn the_way_a_sheet_was_saved_does_not_change_its_rows() {
    let expected = parse(CLEAN).0.unwrap();
    assert_eq!(expected[0].number("seconds"), Some(0.25));
    assert_eq!(expected.len(), 2);
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let unicode_text = format!("\u{feff}{}", CLEAN.replace(',', "\t").replace('\n', "\r\n"));
    let variants: [Vec<u8>; 10] = [
        format!("sep=;\r\n{german}").into(),
        unicode_text
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        CLEAN.chars().map(|latin| latin as u8).collect(),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(',', ", ").into(),
        CLEAN.replace("seconds", "Seconds ").into(),
        CLEAN.replace(",1,ok,0.25", ",1.0, OK , 0.25").into(),
        CLEAN.replace('\n', "\n,,,,,\n \n").into(),
        format!("My runs,,\n\n{CLEAN}").into(),
    ];
    for variant in variants {
        let (rows, warnings) = parse(variant.clone());
        let shown = String::from_utf8_lossy(&variant);
        assert_eq!(rows.unwrap(), expected, "{shown}");
        assert!(warnings.is_empty() || warnings.contains("1252"), "{shown}");
    }
}

#[test]
fn what_is_left_out_or_refused_is_named_with_its_line() {
    let (rows, warning) = parse(CLEAN.strip_suffix("5,late\n").unwrap());
    assert_eq!(rows.unwrap().len(), 1);
    assert!(warning.starts_with("3: the last row"), "{warning}");
    let (_, warning) = parse(CLEAN.replace("0.25", "\"0,25\""));
    assert!(warning.starts_with("2: `0,25` under seconds"), "{warning}");
    for (text, message) in [
        (format!("title\n{CLEAN}a,b\n"), "line 5: this row has 2"),
        (
            CLEAN.replace("status", "end"),
            "line 1: the column `status`",
        ),
    ] {
        let error = parse(text).0.unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_cell_that_cannot_be_read_is_neither_false_nor_a_number() {
    let text = "input;configuration;repetition;status;minimal;states;verified\n\
                a;x;1;ok;WAHR;12,0;FALSCH\nb;x;1;ok;#WERT!;1.000;\n";
    let (rows, warnings) = parse(text);
    let figures = |row: &Row| {
        (
            row.truth("minimal"),
            row.number("states"),
            row.truth("verified"),
        )
    };
    let figures = Vec::from_iter(rows.unwrap().iter().map(figures));
    assert_eq!(
        figures,
        [
            (Some(true), Some(12.0), Some(false)),
            (None, Some(1000.0), Some(false))
        ]
    );
    assert!(
        warnings.starts_with("3: `#WERT!` under minimal"),
        "{warnings}"
    );
}

fn awkward() -> (Vec<Row>, Vec<u8>) {
    let names = ["a,b", "\"q\"", "x\ny\r\n", "=1+1", "-1", "'a", " é ", "@"];
    let row = |name: &str| {
        let mut row = Row {
            input: name.into(),
            configuration: name.into(),
            ..Row::default()
        };
        row.set("message", name);
        row.set("count", "340282366920938463463374607431768211457");
        row
    };
    let (rows, mut bytes) = (names.map(row).to_vec(), Vec::new());
    write_rows(&rows, &mut bytes).unwrap();
    (rows, bytes)
}

#[test]
fn awkward_names_stay_text_and_read_back_exactly() {
    let (rows, bytes) = awkward();
    assert_eq!(parse(bytes.clone()).0.unwrap(), rows);
    let text = String::from_utf8(bytes).unwrap();
    assert!(text.contains("\n'=1+1,'=1+1,") && text.contains("\n'-1,"));
}

#[test]
fn a_file_cut_at_any_byte_gives_exactly_its_whole_rows() {
    let (rows, bytes) = awkward();
    let columns = columns_of(&rows);
    let mut start = columns.join(",").len() + 1;
    for (whole, row) in rows.iter().enumerate() {
        let end = start + encode_row(row, &columns).unwrap().len();
        for cut in start..end {
            assert_eq!(parse(&bytes[..cut]).0.unwrap(), rows[..whole]);
        }
        start = end;
    }
    assert_eq!(start, bytes.len());
}
