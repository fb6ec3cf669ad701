//! The automata and certificates that an experiment keeps: `kept/CONFIGURATION/INPUT`.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::configuration::Configuration;
use super::inputs::{Input, Source};
use super::row::{Row, Status};
use crate::base::{Error, Result};
use crate::format::Format;

/// Moves a run's automaton and certificate, where there are any, into `folder`, and notes their
/// places in the row.
pub(super) fn keep(
    [automaton, certificate]: [&Path; 2],
    (input, configuration): (&Input, &Configuration),
    folder: &Path,
    row: &mut Row,
) -> Result<()> {
    let mut name = format!("kept/{}", component(&configuration.name));
    if row.repetition > 1 {
        name += &format!("@{}", row.repetition);
    }
    name += &match &input.source {
        Source::Files(files) if files.len() == 1 => format!("/{}", input.name),
        _ => format!("/{}", component(&input.name)),
    };
    // The result is not compressed, and is .vtf where the input has no format that is written.
    let is_named_rightly = Format::from_path(&name).is_some_and(Format::is_written)
        && !crate::format::is_gzip(name.as_ref());
    let extension = match Format::from_path(&name).filter(|it| it.is_written()) {
        _ if is_named_rightly => String::new(),
        Some(format) => format!(".{format}"),
        None if matches!(input.source, Source::Generated { .. }) => ".vtf".into(),
        None => ".out".into(),
    };
    let has_result = matches!(row.status, Status::Ok | Status::Wrong);
    for (column, is_kept, file, name) in [
        (
            "automaton",
            configuration.keeps_automata,
            automaton,
            format!("{name}{extension}"),
        ),
        (
            "certificate",
            configuration.keeps_certificates,
            certificate,
            name + ".certificate.json",
        ),
    ] {
        let target = folder.join(&name);
        let failed = |error| Error::io(target.display(), error);
        if is_kept && file.is_file() && (has_result || file == certificate) {
            fs::create_dir_all(target.parent().unwrap_or(folder)).map_err(failed)?;
            fs::rename(file, &target).map_err(failed)?;
            row.set(column, name);
        } else if is_kept {
            // It would be from a discarded row.
            match fs::remove_file(&target) {
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(failed(error)),
                _ => {}
            }
        }
    }
    Ok(())
}

/// Any text as one name of a path, and different texts as different names.
fn component(text: &str) -> String {
    let escape = |(place, own): (usize, char)| match own.is_ascii_control()
        || "%/\\@".contains(own)
        || place == 0 && own == '.'
    {
        true => format!("%{:02X}", u32::from(own)),
        false => own.to_string(),
    };
    text.char_indices().map(escape).collect()
}
