//! The names and file extensions of the formats.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::base::{Error, Result};

macro_rules! define_format {
    ($($(#[$doc:meta])* $variant:ident $spellings:tt $codec:path,)*) => {
        /// A file format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            /// Every format. Later versions may add more.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name, followed by the other spellings. Each is also a file extension.
            fn spellings(self) -> &'static [&'static str] {
                match self {
                    $(Self::$variant => &$spellings,)*
                }
            }
        }
    };
}

with_formats!(define_format);

impl Format {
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
