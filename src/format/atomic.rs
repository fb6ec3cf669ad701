//! Replaces a file all at once, so that a failure leaves the old one as it was.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::printer::OUTPUT;
use crate::base::leftovers::{self, Leftover};
use crate::base::{Error, Result};

/// Lets `fill` write a temporary file, which then takes the place of `path`.
///
/// A symbolic link is followed and the old file's permissions are kept. A device or a pipe
/// cannot be replaced, and is written directly.
pub(crate) fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let failed = |error| Error::io(path.display(), error);
    let fill_file = |file: &File| {
        let mut out = BufWriter::new(file);
        fill(&mut out).map_err(|error| match error {
            Error::Io { file, source } if file == OUTPUT => failed(source),
            other => other,
        })?;
        out.flush().map_err(failed)
    };
    let old = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(failed(error)),
    };
    let target = follow_links(path);
    if is_descriptor(&target) || old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill_file(&File::options().append(true).open(path).map_err(failed)?);
    }
    let create = || create_beside(&target, old.as_ref());
    let (temporary, _listed) =
        leftovers::create(create, |file| Leftover::File(file.path().into())).map_err(failed)?;
    fill_file(temporary.as_file())?;
    let persisted = temporary.persist(&target);
    persisted.map(drop).map_err(|error| failed(error.error))
}

/// The end of a chain of symbolic links, which need not exist.
fn follow_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder(&path).join(next),
            _ => break,
        }
    }
    path
}

/// Whether `path` names an open file, as `/dev/stdout` does even if the shell redirected it.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder(path)).is_ok_and(|folder| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
    })
}

fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn create_beside(target: &Path, old: Option<&Metadata>) -> io::Result<NamedTempFile> {
    if old.is_some() {
        // Renaming would succeed even over a write-protected file.
        File::options().write(true).open(target)?;
    }
    // Opened here so that a new file gets the usual permissions, not those of a private one.
    let temporary = tempfile::Builder::new()
        .prefix(".automin-")
        .make_in(folder(target), |path| File::create_new(path))?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    Ok(temporary)
}
