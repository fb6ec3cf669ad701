//! `automin experiment report`, on rows written here.

use std::fs;

use serde_json::json;
use tempfile::TempDir;

use crate::support::{Run, automin};

const HEADER: &str = "input,configuration,repetition,status,input_states,states,lower_bound,\
    minimal,seconds,wall_seconds,timeout,iterations,clauses,solve_seconds\n";
#[rustfmt::skip]
const PLOTS: [&str; 8] =
    ["size", "time", "clauses", "solver-time", "cactus", "scatter", "scatter-size", "gap"];

fn report(rows: &str, arguments: &str) -> (Run, TempDir) {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("runs.csv"), format!("{HEADER}{rows}")).unwrap();
    let mut command = automin(&format!("experiment report . {arguments}"));
    (Run::of(command.current_dir(&folder)), folder)
}

fn text(folder: &TempDir, name: &str) -> String {
    String::from_utf8_lossy(&fs::read(folder.path().join(name)).unwrap()).into_owned()
}

#[test]
fn the_summary_counts_inputs_and_merges_repetitions() {
    let rows = "a,m,1,ok,10,5,5,true,1,9,10,,,\n\
                a,m,2,ok,10,5,5,true,3,9,10,,,\n\
                a,m,3,timeout,,,,,,10,10,,,\n\
                b,m,1,ok,10,12,,false,2,9,10,,,\n\
                c,m,1,ok,10,10,,false,2,9,10,,,\n\
                d,m,1,ok,10,1,1,true,4,9,10,,,\n\
                d,m,2,timeout,,,,,,10,10,,,\n\
                e,m,1,ok,10,1,1,true,5,9,10,,,\n\
                e,m,2,ok,10,1,1,true,8,9,10,,,\n\
                e,m,3,wrong,10,0,,,1,9,10,,,\n";
    let (run, folder) = report(rows, "--formats svg --json");
    run.exits(0)
        .says("wrong result for 1 input")
        .reports(json!({
            "rows": 10, "inputs": 5, "time_column": "seconds",
            "configurations": [{
                "configuration": "m", "inputs": 5, "solved": 3, "timeouts": 1, "out_of_memory": 0,
                "errors": 0, "wrong": 1, "mean_reduction_percent": 10.0, "grew": 1,
                "did_not_shrink": 2, "proved_minimal": 1, "par2_seconds": 7.0,
            }],
        }));
    assert!(text(&folder, "summary.tex").contains(r"m & 3/5 & 10.00\% & 1 & 2 & 1 & 7.00 \\"));
    assert!(text(&folder, "per-input.tex").contains(r"a & 10 & 5* & 2.00 \\"));
    assert!(text(&folder, "time.svg").contains("\ntimeout\n"));
    assert!(!folder.path().join("time.pdf").exists());
}

#[test]
fn every_plot_comes_in_every_format_and_names_stay_text() {
    let rows = "'=a_1,\"<b> & \"\"c\"\"\",1,ok,9,3,2,false,0.5,1,10,4,900,0.1\n\
                '=a_1,x|y,1,ok,0,0,0,true,0,0,10,0,0,0\n";
    let (run, folder) = report(rows, "--json");
    run.exits(0).reports(json!({ "skipped": [] }));
    for plot in PLOTS {
        let svg = text(&folder, &format!("{plot}.svg"));
        assert!(svg.contains("&lt;b&gt; &amp; &quot;c&quot;") && svg.contains("x|y"));
        assert!(text(&folder, &format!("{plot}.pdf")).contains("/FontFile"));
        assert!(text(&folder, &format!("{plot}.png")).contains("IHDR"));
    }
    assert!(text(&folder, "summary.md").contains(r"| x\|y "));
    assert!(text(&folder, "loop.tex").contains(r"=a\_1 & 3 & 4 & -- & -- & 900 & -- & 0.100"));
}

#[test]
fn plots_without_data_are_skipped_with_a_reason() {
    let (run, folder) = report("a,m,1,timeout,,,,,,10,10,,,\nb,m,1,o", "");
    let run = run.exits(0).says("Skipped cactus: no input was solved");
    assert!(run.stdout.contains(" 0/1 ") && run.stdout.contains(" 20.0 "));
    assert!(!folder.path().join("cactus.svg").exists());
    report("", "").0.exits(2).says("no run has finished");
}

#[test]
fn a_tool_that_reports_no_time_puts_all_on_the_wall_clock() {
    let rows = "a,m,1,ok,4,2,,,1,2,10,,,\na,tool,1,ok,,2,,,,3,10,,,\n";
    let (run, folder) = report(rows, "--formats svg --scatter tool m --json");
    run.exits(0)
        .reports(json!({ "time_column": "wall_seconds" }));
    assert!(text(&folder, "summary.tex").contains(r"tool & 1/1 & 50.00\% & 0 & 0 & 0 & 3.00"));
    let svg = text(&folder, "scatter.svg");
    assert!(svg.find("tool: wall time").unwrap() < svg.find("m: wall time").unwrap());
    let (run, _) = report(rows, "--scatter m other");
    run.exits(2).says("`other`; there are `m`, `tool`");
}

#[test]
fn coinciding_points_are_drawn_once() {
    let rows = (0..500).map(|input| format!("{input},m,1,ok,9,{},,,1,1,10,,,\n", input % 3));
    let (run, folder) = report(&rows.collect::<String>(), "--formats svg");
    run.exits(0).says("Skipped per-input");
    let in_legend = 1;
    assert_eq!(
        text(&folder, "size.svg").matches("<circle").count(),
        3 + in_legend
    );
}

#[test]
fn subfolders_get_their_totals() {
    let rows = "x/a,m,1,ok,10,5,5,true,1,9,10,,,\n\
                x/deep/b,m,1,ok,20,8,6,false,3,9,10,,,\n\
                x/c,m,1,timeout,40,,,,,10,10,,,\n\
                y/a,m,1,ok,7,7,,false,2,9,10,,,\n";
    let (run, folder) = report(rows, "--formats svg");
    run.exits(0);
    let table = text(&folder, "folders.md").replace(' ', "");
    assert!(table.contains("|x|2/3|30|13|11|–|1|0|2.00|"), "{table}");
    assert!(table.contains("|y|1/1|7|7|–|–|0|0|2.00|"), "{table}");
}
