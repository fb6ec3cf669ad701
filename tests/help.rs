//! The top-level help, completion scripts and manual pages.

use crate::support::{Folder, run};

#[test]
fn help_lists_reduce_first_under_a_heading() {
    let help = run("--help").exits(0).stdout;
    assert!(
        help.contains("<COMMAND>\n\nMinimising:\n  reduce "),
        "{help}"
    );
    assert!(!help.contains("Commands:"), "{help}");
    let own = run("help reduce").exits(0).stdout;
    assert!(
        own.contains("--method") && !own.contains("Minimising:"),
        "{own}"
    );
    run("reduec").exits(2).says("'reduce'");
}

#[test]
fn completions_know_the_commands_in_every_shell() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = run(&format!("completions {shell}")).exits(0).stdout;
        assert!(
            script.contains("is-minimal") && script.contains("certificate"),
            "{shell}"
        );
        assert!(script.contains("timeout"), "{shell}");
        assert!(!script.contains("solver-worker"), "{shell}");
    }
    assert!(run("completions bash --json").json()["text"].is_string());
    run("completions csh").exits(2).says("bash");
}

#[test]
fn manual_has_a_page_for_each_visible_command() {
    assert!(run("manual").exits(0).stdout.contains(".TH automin 1"));
    let folder = Folder::with(&[("file", "")]);
    folder.run("manual --folder man1").exits(0);
    assert!(folder.read("man1/automin-reduce.1").contains("certificate"));
    assert!(!folder.path("man1/automin-solver-worker.1").exists());
    folder.run("manual --folder file").exits(2).says("file");
}
