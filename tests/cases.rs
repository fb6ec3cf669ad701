//! The rows of `cases/cases.tsv`: faults that other automata tools have shipped.

use crate::support::{Run, automin, case};

#[test]
fn every_row_holds() {
    let table = case("cases.tsv");
    let rows: Vec<_> = table.lines().skip(1).collect();
    assert!(rows.len() > 40);
    for row in rows {
        println!("{row}");
        let fields: Vec<_> = row.split('\t').collect();
        let finished = Run::of(automin("").args(shlex::split(fields[0]).unwrap()))
            .exits(fields[1].parse().unwrap());
        if fields[2].starts_with('{') {
            finished.reports(serde_json::from_str(fields[2]).unwrap());
        } else {
            finished.says(fields[2]);
        }
    }
}
