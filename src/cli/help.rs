//! The top-level help, with the commands under headings. clap itself prints only one list.

use std::fmt::Write;

use clap::Command;

use super::commands::GROUPS;

const TEMPLATE: &str = "\
{about-with-newline}
{usage-heading} {usage}

{before-help}{all-args}{after-help}";

/// Replaces clap's list of commands by the grouped one.
pub(super) fn grouped(program: Command) -> Command {
    let listing = listing(&program);
    program
        .mut_subcommands(|command| command.hide(true))
        .override_usage("automin [OPTIONS] <COMMAND>")
        .before_help(listing)
        .help_template(TEMPLATE)
}

fn listing(program: &Command) -> String {
    let styles = program.get_styles();
    let (header, literal) = (styles.get_header(), styles.get_literal());
    let visible = || program.get_subcommands().filter(|c| !c.is_hide_set());
    let width = visible().map(|c| c.get_name().len()).max().unwrap_or(0);
    let groups = GROUPS.iter().map(|(heading, types)| {
        let mut text = format!("{header}{heading}:{header:#}");
        for command in visible() {
            let name = command.get_name();
            let joined = name.replace('-', "");
            if types.iter().any(|own| own.eq_ignore_ascii_case(&joined)) {
                let about = command.get_about().cloned().unwrap_or_default();
                let _ = write!(text, "\n  {literal}{name:width$}{literal:#}  {about}");
                for alias in command.get_visible_aliases() {
                    let _ = write!(text, " [alias: {alias}]");
                }
            }
        }
        text
    });
    groups.collect::<Vec<_>>().join("\n\n")
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::grouped;
    use crate::cli::Arguments;

    #[test]
    fn every_visible_command_is_in_one_group() {
        let help = grouped(Arguments::command()).render_help().to_string();
        for command in Arguments::command().get_subcommands() {
            let entry = format!("\n  {} ", command.get_name());
            let expected = usize::from(!command.is_hide_set());
            assert_eq!(help.matches(&entry).count(), expected, "{entry} in {help}");
        }
    }
}
