//! The TOML description of an external solver. `docs/solvers.md` lists its keys.

use std::env;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use crate::base::{Error, Result};

const FORMAT: &str = "automin-solver";
const VERSION: u32 = 1;

pub(super) const INPUT: &str = "{input}";
pub(super) const OUTPUT: &str = "{output}";

/// The profiles that are compiled in.
pub(in crate::solver) const SHIPPED: &[&str] = &[
    include_str!("../../../solvers/minisat.toml"),
    include_str!("../../../solvers/kissat.toml"),
    include_str!("../../../solvers/cadical-external.toml"),
    include_str!("../../../solvers/caqe.toml"),
    include_str!("../../../solvers/qute.toml"),
    include_str!("../../../solvers/depqbf.toml"),
];

/// Read first, so that a later version is refused as such and not for its new keys.
#[derive(Deserialize)]
struct Header {
    format: Spanned<String>,
    version: Spanned<u32>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::solver) struct Profile {
    #[serde(rename = "format")]
    _format: String,
    #[serde(rename = "version")]
    _version: u32,
    name: Spanned<String>,
    kind: Kind,
    pub(in crate::solver) program: PathBuf,
    arguments: Spanned<Vec<String>>,
    pub(super) version_arguments: Option<Vec<String>>,
    #[serde(default)]
    since: Vec<Since>,
    satisfiable_exit: Option<u8>,
    unsatisfiable_exit: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    #[serde(alias = "SAT")]
    Sat,
    #[serde(alias = "QBF")]
    Qbf,
}

/// The arguments from some major version of the program on.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Since {
    major: Spanned<u32>,
    arguments: Spanned<Vec<String>>,
}

impl Profile {
    pub(in crate::solver) fn parse(text: &str) -> Result<Self> {
        let fault = |offset: usize, message: &str| {
            let breaks = text.bytes().take(offset).filter(|&byte| byte == b'\n');
            Error::at_line(breaks.count() + 1, message)
        };
        let malformed = |error: toml::de::Error| {
            let message = format!("not a valid solver profile: {}", error.message());
            fault(error.span().map_or(0, |span| span.start), &message)
        };
        let Header { format, version } = toml::from_str(text).map_err(malformed)?;
        if format.get_ref() != FORMAT {
            let message = format!("a solver profile has format = \"{FORMAT}\"");
            return Err(fault(format.span().start, &message));
        }
        if *version.get_ref() != VERSION {
            let message = format!("this automin reads only solver profiles of version {VERSION}");
            return Err(fault(version.span().start, &message));
        }
        let profile: Self = toml::from_str(text).map_err(malformed)?;
        if profile.name().trim().is_empty() {
            return Err(fault(profile.name.span().start, "the name is empty"));
        }
        let later = profile.since.iter().map(|since| &since.arguments);
        for arguments in [&profile.arguments].into_iter().chain(later) {
            if !arguments.get_ref().iter().any(|word| word.contains(INPUT)) {
                let message = format!("an argument must hold {INPUT}, the formula's file");
                return Err(fault(arguments.span().start, &message));
            }
        }
        if let (Some(since), None) = (profile.since.first(), &profile.version_arguments) {
            let message = "[[since]] needs version_arguments, such as [\"--version\"]";
            return Err(fault(since.major.span().start, message));
        }
        Ok(profile)
    }

    pub(in crate::solver) fn name(&self) -> &str {
        self.name.get_ref()
    }

    pub(in crate::solver) fn takes_quantifiers(&self) -> bool {
        self.kind == Kind::Qbf
    }

    pub(super) fn depends_on_version(&self) -> bool {
        !self.since.is_empty()
    }

    pub(super) fn arguments(&self, major: u32) -> &[String] {
        let reached = self
            .since
            .iter()
            .filter(|since| *since.major.get_ref() <= major);
        let latest = reached.max_by_key(|since| *since.major.get_ref());
        latest
            .map_or(&self.arguments, |since| &since.arguments)
            .get_ref()
    }

    /// The exit code that goes with a verdict.
    pub(super) fn exit_code(&self, satisfiable: bool) -> i32 {
        i32::from(if satisfiable {
            self.satisfiable_exit.unwrap_or(10)
        } else {
            self.unsatisfiable_exit.unwrap_or(20)
        })
    }

    /// Whether the program is a path, and not a name to look for in `PATH`.
    pub(in crate::solver) fn names_a_path(&self) -> bool {
        self.program.components().count() > 1
    }

    /// The program's file, if it is there.
    pub(in crate::solver) fn locate(&self) -> Option<PathBuf> {
        if self.names_a_path() {
            return Some(self.program.clone()).filter(|path| is_executable(path));
        }
        let mut file = self.program.clone().into_os_string();
        file.push(env::consts::EXE_SUFFIX);
        env::split_paths(&env::var_os("PATH")?)
            .map(|folder| folder.join(&file))
            .find(|path| is_executable(path))
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_1: &str = r#"format = "automin-solver"
version = 1
name = "mine"
kind = "qbf"
program = "bin/mine"
arguments = ["{input}"]
version_arguments = ["-V"]
satisfiable_exit = 0
unsatisfiable_exit = 1
[[since]]
major = 3
arguments = ["--in={input}", "{output}"]
"#;

    #[test]
    fn a_profile_of_version_1_is_read() {
        let profile = Profile::parse(VERSION_1).unwrap();
        assert!(profile.takes_quantifiers() && profile.names_a_path());
        assert_eq!((profile.exit_code(true), profile.exit_code(false)), (0, 1));
        assert_eq!(profile.arguments(2), ["{input}"]);
        assert_eq!(profile.arguments(3), ["--in={input}", "{output}"]);
    }

    #[test]
    fn every_shipped_profile_is_valid() {
        for text in SHIPPED {
            Profile::parse(text).expect(text);
        }
    }

    #[test]
    fn a_fault_is_reported_with_its_line() {
        for (old, new, line, cause) in [
            ("automin-solver", "other", 1, "format ="),
            ("version = 1", "version = 2\nnew = 1", 2, "version 1"),
            ("\"mine\"", "\"\"", 3, "empty"),
            ("qbf", "smt", 4, "`sat`"),
            ("program", "programme", 5, "programme"),
            ("[\"{input}\"]", "[]", 6, "{input}"),
            ("exit = 0", "exit = = 0", 8, "not a valid"),
            ("version_arguments", "#", 11, "version_arguments"),
        ] {
            let error = Profile::parse(&VERSION_1.replace(old, new))
                .unwrap_err()
                .to_string();
            let place = format!("line {line}: ");
            assert!(
                error.starts_with(&place) && error.contains(cause),
                "{error}"
            );
        }
    }
}
