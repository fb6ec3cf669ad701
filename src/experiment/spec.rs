//! An experiment's specification, as its TOML file gives it.

use std::collections::BTreeMap;
use std::num::{NonZeroU32, NonZeroU64};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use crate::base::{Budget, Error, Result};
use crate::format;

const VERSION: i64 = 1;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spec {
    #[serde(skip)]
    pub(crate) file: PathBuf,
    #[serde(skip)]
    pub(crate) text: String,
    #[serde(default, rename = "version")]
    _version: i64,
    pub(crate) timeout: Option<Spanned<f64>>,
    pub(crate) memory: Option<NonZeroU64>,
    pub(crate) repetitions: Option<NonZeroU32>,
    #[serde(default)]
    pub(crate) slurm: super::slurm::Settings,
    #[serde(default, rename = "input")]
    pub(crate) inputs: Vec<Spanned<InputSpec>>,
    #[serde(default, rename = "configuration")]
    pub(crate) configurations: Vec<Spanned<ConfigurationSpec>>,
}

/// An `[[input]]` table. It has one of `path`, `pair`, `pairs` and `family`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InputSpec {
    pub(crate) path: Option<Spanned<String>>,
    pub(crate) pair: Option<Spanned<Vec<String>>>,
    pub(crate) pairs: Option<Spanned<String>>,
    pub(crate) family: Option<Spanned<String>>,
    #[serde(default)]
    pub(crate) parameters: BTreeMap<String, Spanned<toml::Value>>,
    pub(crate) seeds: Option<Spanned<toml::Value>>,
}

/// A `[[configuration]]` table. It has one of `method`, `automin` and `command`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ConfigurationSpec {
    pub(crate) name: Option<String>,
    pub(crate) method: Option<Spanned<String>>,
    pub(crate) encoding: Option<Spanned<String>>,
    pub(crate) solver: Option<Spanned<String>>,
    pub(crate) threads: Option<Spanned<NonZeroU32>>,
    pub(crate) options: Option<Spanned<Vec<String>>>,
    pub(crate) automin: Option<Spanned<Vec<String>>>,
    pub(crate) command: Option<Spanned<Vec<String>>>,
    #[serde(default)]
    pub(crate) patterns: BTreeMap<String, Spanned<String>>,
    #[serde(rename = "exit-codes")]
    pub(crate) exit_codes: Option<Spanned<Vec<i32>>>,
    pub(crate) check: Option<bool>,
    pub(crate) timeout: Option<Spanned<f64>>,
    pub(crate) memory: Option<NonZeroU64>,
    pub(crate) repetitions: Option<NonZeroU32>,
}

impl Spec {
    pub(crate) fn read(file: &Path, budget: &Budget) -> Result<Self> {
        Self::parse(format::read_text(file, budget)?, file)
    }

    pub(crate) fn parse(text: String, file: &Path) -> Result<Self> {
        /// Read first, since a later version may have keys that this one does not know.
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<i64>>,
        }
        let malformed = |error: toml::de::Error| {
            let message = error.message().replace("unknown field", "unknown key");
            fault(&text, file, error.span().unwrap_or_default(), message)
        };
        let Versioned { version } = toml::from_str(&text).map_err(malformed)?;
        if let Some(version) = version.filter(|version| *version.get_ref() != VERSION) {
            let message = format!("this automin reads specifications of version {VERSION} only");
            return Err(fault(&text, file, version.span(), message));
        }
        let spec: Self = toml::from_str(&text).map_err(malformed)?;
        let file = file.to_owned();
        Ok(Self { file, text, ..spec })
    }

    /// Where the specification's relative paths start.
    pub(crate) fn folder(&self) -> &Path {
        let parent = self.file.parent().filter(|path| *path != Path::new(""));
        parent.unwrap_or(Path::new("."))
    }

    /// An error on the line of a value.
    pub(crate) fn fault(&self, span: Range<usize>, message: impl Into<String>) -> Error {
        fault(&self.text, &self.file, span, message)
    }
}

fn fault(text: &str, file: &Path, span: Range<usize>, message: impl Into<String>) -> Error {
    let breaks = text.bytes().take(span.start).filter(|&byte| byte == b'\n');
    Error::at_line(breaks.count() + 1, message).in_file(file.display())
}
