//! The list of formats, with their names and file extensions.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::base::{Error, Result};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The VATA format, `.vtf`.
    Vtf,
    /// The format of the Mata library, `.mata`.
    Mata,
    /// The Timbuk format, `.tmb`.
    Timbuk,
    /// A drawing for Graphviz, `.dot`. It is written, but not read.
    Dot,
    /// The JSON of OCaml-Flat, `.json`.
    Json,
    /// RABIT's format, `.ba`, for Büchi automata. [`read_finite`](super::read_finite) reads it as a word automaton.
    Ba,
    /// A picture, `.svg`. It is written, but not read.
    Svg,
    /// A picture for LaTeX, `.tikz` or `.tex`. It is written, but not read.
    Tikz,
    /// The Hanoi Omega-Automata format, `.hoa`.
    Hoa,
}

impl Format {
    pub(crate) const ALL: &'static [Self] = &[
        Self::Vtf,
        Self::Mata,
        Self::Timbuk,
        Self::Dot,
        Self::Json,
        Self::Ba,
        Self::Svg,
        Self::Tikz,
        Self::Hoa,
    ];

    /// The name, followed by the other spellings. Each is also a file extension.
    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Vtf => &["vtf"],
            Self::Mata => &["mata"],
            Self::Timbuk => &["timbuk", "tmb"],
            Self::Dot => &["dot", "gv"],
            Self::Json => &["json"],
            Self::Ba => &["ba"],
            Self::Hoa => &["hoa"],
            Self::Svg => &["svg"],
            Self::Tikz => &["tikz", "tex"],
        }
    }

    pub(crate) fn is_drawing(self) -> bool {
        matches!(self, Self::Dot | Self::Svg | Self::Tikz)
    }

    /// The name in lower case, which [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    /// The format that the extension of `path` stands for, looking past a final `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref();
        let plain = if is_gzip(path) {
            Path::new(path.file_stem()?)
        } else {
            path
        };
        plain.extension()?.to_str()?.parse().ok()
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let lower = name.to_ascii_lowercase();
        let mut all = Self::ALL.iter().copied();
        all.find(|format| format.spellings().contains(&lower.as_str()))
            .ok_or_else(|| {
                let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
                let names = names.join(", ");
                Error::Usage(format!("unknown format `{name}`; expected one of {names}"))
            })
    }
}

pub(crate) fn is_gzip(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}
