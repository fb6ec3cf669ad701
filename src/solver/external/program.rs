//! Finding the file of a program.

use std::env;
use std::path::{Path, PathBuf};

/// Whether `program` is a path, and not a name to look for in `PATH`.
pub(super) fn is_path(program: &Path) -> bool {
    program.components().count() > 1
}

/// The program's file, if it is there.
pub(in crate::solver) fn locate(program: &Path) -> Option<PathBuf> {
    if is_path(program) {
        return is_executable(program).then(|| program.to_owned());
    }
    let mut file = program.as_os_str().to_owned();
    file.push(env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(&file))
        .find(|path| is_executable(path))
}

fn is_executable(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o111 == 0 {
            return false;
        }
        metadata.is_file()
    })
}
