//! `automin completions` and `automin manual`, both derived from the list of commands.

use std::fs;
use std::path::PathBuf;

use clap::{Command, CommandFactory};
use serde_json::json;

use crate::base::{Error, Result};
use crate::cli::{Arguments, exit::Exit, session::Session};

/// Print a script that completes commands and flags in your shell
#[derive(clap::Args)]
#[command(after_help = "Example:
  automin completions fish > ~/.config/fish/completions/automin.fish")]
pub(in crate::cli) struct Completions {
    /// The shell that will read the script
    #[arg(ignore_case = true)]
    shell: clap_complete::Shell,
}

impl Completions {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut without_hidden(&Arguments::command()).version(env!("CARGO_PKG_VERSION")),
            "automin",
            &mut script,
        );
        print(&script, session)
    }
}

/// The generators of completions list hidden commands too, and clap cannot remove a command.
fn without_hidden(command: &Command) -> Command {
    if !command.has_subcommands() {
        return command.clone();
    }
    let visible = command.get_subcommands().filter(|it| !it.is_hide_set());
    let name: &'static str = command.get_name().to_owned().leak();
    Command::new(name)
        .about(command.get_about().cloned().unwrap_or_default())
        .args(command.get_arguments().cloned())
        .subcommands(visible.map(without_hidden))
}

/// Print the manual page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin manual > automin.1
  automin manual --folder ~/.local/share/man/man1")]
pub(in crate::cli) struct Manual {
    /// Write automin.1 and a page for each command into this folder
    #[arg(long, value_name = "DIR")]
    folder: Option<PathBuf>,
}

impl Manual {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        session.record(json!({ "text": null }));
        let program = Arguments::command().disable_help_subcommand(true);
        if let Some(folder) = self.folder {
            fs::create_dir_all(&folder)
                .and_then(|()| clap_mangen::generate_to(program, &folder))
                .map_err(|source| Error::io(folder.display(), source))?;
            return Ok(Exit::Done);
        }
        let mut page = Vec::new();
        clap_mangen::Man::new(program)
            .render(&mut page)
            .map_err(|source| Error::io("automin.1", source))?;
        print(&page, session)
    }
}

fn print(text: &[u8], session: &mut Session) -> Result<Exit> {
    let text = String::from_utf8_lossy(text);
    session.record(json!({ "text": text }));
    session.answer(text.trim_end())?;
    Ok(Exit::Done)
}
