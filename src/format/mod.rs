//! Reading and writing automata.
//!
//! The format and the text encoding of an input are detected from its content. What [`write()`]
//! produces in .vtf, .mata or Timbuk reads back as the same automaton.
//!
//! ```
//! use automin::{Budget, format::{self, Format}};
//!
//! let budget = Budget::default();
//! let document = format::parse("@NFA\n%Initial p\n%Final q\np a q\n", &budget)?;
//! let mut timbuk = Vec::new();
//! format::write(&document.object, Format::Timbuk, &mut timbuk)?;
//! assert!(String::from_utf8_lossy(&timbuk).contains("a(p) -> q"));
//! assert!(document.into_nfa(&budget)?.accepts(&["a"]));
//! # Ok::<(), automin::Error>(())
//! ```

mod abbadingo;
mod atomic;
mod ba;
mod boolean;
mod certificate;
mod detect;
mod drawing;
mod explicit;
mod flat;
mod hoa;
mod lines;
mod mata;
mod name_cache;
mod omega;
mod printer;
mod sections;
mod state_formula;
mod text;
mod timbuk;
mod tree;
mod vtf;

#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::Path;
use std::str::FromStr;

use flate2::{Compression, write::GzEncoder};

use crate::base::{Budget, Error, Result, quoting};
use crate::word::{Automaton, Nfa};
pub use abbadingo::{parse_samples, read_samples, write_samples};
pub(crate) use atomic::write_atomically;
pub use certificate::{parse_certificate, read_certificate, save_certificate, write_certificate};
use detect::Request;
pub(crate) use omega::for_ba;
#[cfg(fuzzing)]
pub(crate) use text::text_of_bytes;
pub(crate) use text::{input_name, read_text};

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
    /// RABIT's format, `.ba`, for Büchi automata. [`read_finite`] reads it as a word automaton.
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
    pub fn from_path(path: &Path) -> Option<Self> {
        let plain = if is_gzip(path) {
            Path::new(path.file_stem()?)
        } else {
            path
        };
        plain.extension()?.to_str()?.parse().ok()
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

/// What a file can hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Object {
    /// An automaton over finite words.
    Word(Automaton),
    /// A regular expression.
    Regex(crate::regex::Regex),
    /// A context-free grammar.
    Grammar(crate::grammar::Grammar),
    /// Words inside and outside a language.
    Exercise(crate::exercise::Exercise),
    /// An automaton over finite trees.
    Tree(crate::tree::Automaton),
    /// An automaton over infinite words.
    Omega(crate::omega::Automaton),
}

impl Object {
    /// The word automaton that this is or stands for.
    pub(crate) fn automaton(&self, budget: &Budget) -> Result<std::borrow::Cow<'_, Automaton>> {
        use std::borrow::Cow;
        Ok(match self {
            Self::Word(automaton) => Cow::Borrowed(automaton),
            Self::Regex(regex) => Cow::Owned(regex.to_automaton(budget)?),
            Self::Grammar(grammar) => Cow::Owned(grammar.to_automaton()?),
            Self::Tree(_) => {
                return Err(Error::input(
                    "expected a word automaton, but this is a tree automaton",
                ));
            }
            Self::Omega(_) => {
                return Err(Error::input(
                    "expected an automaton over finite words, but this is an ω-automaton; --finite reads a .ba file as the former",
                ));
            }
            Self::Exercise(_) => {
                return Err(Error::input(
                    "an exercise is no automaton, expression or grammar; give it to `automin check`",
                ));
            }
        })
    }
}

/// The content of a file, and the format that it was in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The detected format.
    pub format: Format,
    /// The content.
    pub object: Object,
}

impl Document {
    /// The automaton over infinite words. To compare or combine several, use [`into_omegas`].
    pub fn into_omega(self) -> Result<crate::omega::Automaton> {
        match self.object {
            Object::Omega(automaton) => Ok(automaton),
            _ => Err(Error::input("expected an ω-automaton, in HOA or .ba")),
        }
    }

    /// The tree automaton. A Timbuk file that was read as a word automaton is one too: the word
    /// `a b` is the term `b(a(x))`, where `x` is the file's constant.
    pub fn into_tree(self, budget: &Budget) -> Result<crate::tree::Automaton> {
        match self.object {
            Object::Tree(automaton) => Ok(automaton),
            Object::Word(word) if self.format == Format::Timbuk => tree::from_word(&word, budget),
            _ => Err(Error::input(
                "expected a tree automaton, in Timbuk or as @NTA (.vtf)",
            )),
        }
    }

    /// The word automaton, without its empty moves and the names of its states.
    pub fn into_nfa(self, budget: &Budget) -> Result<Nfa> {
        match self.object {
            Object::Word(automaton) => automaton.to_nfa(budget),
            Object::Regex(regex) => regex.to_nfa(budget),
            object @ (Object::Grammar(_)
            | Object::Exercise(_)
            | Object::Tree(_)
            | Object::Omega(_)) => object.automaton(budget)?.to_nfa(budget),
        }
    }
}

/// The word automata of `documents`, made ready to be compared or combined.
///
/// Automata with Boolean labels get one alphabet, of the minterms of all their labels.
pub fn into_nfas(documents: Vec<Document>, budget: &Budget) -> Result<Vec<Nfa>> {
    let nfas = documents
        .into_iter()
        .map(|document| document.into_nfa(budget));
    crate::word::labels::share_minterms(nfas.collect::<Result<_>>()?, budget)
}

/// Like [`into_nfas`], for automata over infinite words. Propositions are matched by name.
pub fn into_omegas(
    documents: Vec<Document>,
    budget: &Budget,
) -> Result<Vec<crate::omega::Automaton>> {
    let automata = documents.into_iter().map(Document::into_omega);
    crate::omega::share_minterms(automata.collect::<Result<_>>()?, budget)
}

/// Reads a file, which may be compressed with gzip. The path `-` is standard input.
///
/// A file with several automata is an error, unless one is chosen: `all.mata#2` is the second
/// automaton of `all.mata`, provided that no file has the longer name.
pub fn read(path: impl AsRef<Path>, budget: &Budget) -> Result<Document> {
    read_file(path.as_ref(), false, budget)
}

/// Like [`read`], but takes a .ba file for an automaton over finite words.
pub fn read_finite(path: impl AsRef<Path>, budget: &Budget) -> Result<Document> {
    read_file(path.as_ref(), true, budget)
}

fn read_file(path: &Path, finite: bool, budget: &Budget) -> Result<Document> {
    let (path, choice) = split_choice(path);
    let request = Request {
        finite,
        choice,
        extension: Format::from_path(path),
        budget,
    };
    let text = read_text(path, budget)?;
    detect::parse(&text, &request).map_err(|error| error.in_file(input_name(path)))
}

/// Reads the one automaton in `text`.
pub fn parse(text: &str, budget: &Budget) -> Result<Document> {
    let request = Request {
        finite: false,
        choice: None,
        extension: None,
        budget,
    };
    detect::parse(&text::clean(text.into())?, &request)
}

/// Writes `object` as UTF-8 text. There is no need to buffer `out`.
pub fn write(object: &Object, format: Format, out: &mut dyn Write) -> Result<()> {
    if let Object::Omega(automaton) = object {
        return omega::write(automaton, format, out);
    }
    if format == Format::Hoa {
        return Err(Error::Usage(
            "hoa holds only automata over infinite words".into(),
        ));
    }
    if let Object::Tree(automaton) = object {
        return tree::write(automaton, format, out);
    }
    if format == Format::Json {
        return flat::write(object, out);
    }
    let automaton = &*object.automaton(&Budget::default())?;
    let mut printer = printer::Printer::new(out);
    write_word(automaton, format, &mut printer)?;
    printer.finish().map_err(output_error)
}

fn write_word(automaton: &Automaton, format: Format, out: &mut printer::Printer) -> Result<()> {
    match (format, automaton.alphabet.assignments()) {
        (Format::Dot | Format::Svg | Format::Tikz, _) => {
            drawing::write(&drawing::Graph::of_word(automaton)?, format, out)
        }
        (Format::Json | Format::Hoa, _) => unreachable!("these have writers of their own"),
        (_, Some(assignments)) => boolean::write(automaton, assignments, format, out),
        (Format::Vtf, None) => vtf::write(automaton, out).map_err(output_error),
        (Format::Mata, None) => mata::write(automaton, out).map_err(output_error),
        (Format::Timbuk, None) => timbuk::write(automaton, out).map_err(output_error),
        (Format::Ba, None) => ba::write(automaton, out),
    }
}

/// Writes `object` to a file, with gzip if its name ends in `.gz`.
///
/// After a failure, an older file of that name is as it was.
pub fn save(object: &Object, format: Format, path: impl AsRef<Path>) -> Result<()> {
    save_with(path.as_ref(), |out| write(object, format, out))
}

/// Like [`save`], for whatever `fill` writes.
pub(crate) fn save_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    write_atomically(path, |out| {
        if !is_gzip(path) {
            return fill(out);
        }
        let mut encoder = GzEncoder::new(out, Compression::default());
        fill(&mut encoder)?;
        encoder.try_finish().map_err(output_error)
    })
}

/// Stands for the file in an error of a writer, which does not know where its bytes go.
const OUTPUT: &str = "output";

pub(crate) fn output_error(error: io::Error) -> Error {
    Error::io(OUTPUT, error)
}

fn is_gzip(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// Splits `all.mata#2` into the file and the number.
fn split_choice(path: &Path) -> (&Path, Option<usize>) {
    let split = || {
        let (file, number) = path.to_str()?.rsplit_once('#')?;
        let (file, number) = (Path::new(file), number.parse().ok()?);
        (!path.exists() && (file.exists() || text::is_standard_input(file)))
            .then_some((file, Some(number)))
    };
    split().unwrap_or((path, None))
}
