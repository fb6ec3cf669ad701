//! Certificates as JSON. `docs/certificates.md` describes the format.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;

use super::{input_name, output_error, read_text, save_with, text};
use crate::base::{Alphabet, Budget, Error, Result, State, Symbol};
use crate::certificate::{self, Antichain, Certificate, Group, Pair, Runs};
use crate::word::{Dfa, Nfa, Word};

const FORMAT: &str = "automin-certificate";
const VERSION: u64 = 1;

/// Reads a certificate from a file, which may be compressed with gzip. `-` is standard input.
pub fn read_certificate(path: impl AsRef<Path>, budget: &Budget) -> Result<Certificate> {
    let text = read_text(path.as_ref(), budget)?;
    parse(&text, budget).map_err(|error| error.in_file(input_name(path.as_ref())))
}

/// Reads the certificate in `text`. Only [`verify`](certificate::verify) tells whether it is right.
///
/// ```
/// let text = r#"{"format": "automin-certificate", "version": 1, "lower_bound": 1,
///     "groups": [{"states": 1, "pairs": [{"prefix": [], "suffix": ["a"]}]}]}"#;
/// let certificate = automin::format::parse_certificate(text, &automin::Budget::default())?;
/// assert_eq!(certificate.lower_bound(), 1);
/// # Ok::<(), automin::Error>(())
/// ```
pub fn parse_certificate(text: &str, budget: &Budget) -> Result<Certificate> {
    parse(&text::clean(text.into())?, budget)
}

/// Writes a certificate as JSON, word by word. There is no need to buffer `out`.
pub fn write_certificate(certificate: &Certificate, out: &mut dyn Write) -> Result<()> {
    let quoted = |name| Value::from(name).to_string();
    let mut writer = Writer {
        out: BufWriter::new(out),
        names: certificate.alphabet.names().map(quoted).collect(),
    };
    writer.certificate(certificate).map_err(output_error)
}

/// Writes a certificate to a file, with gzip if its name ends in `.gz`.
///
/// After a failure, an older file of that name is as it was.
pub fn save_certificate(certificate: &Certificate, path: impl AsRef<Path>) -> Result<()> {
    save_with(path.as_ref(), |out| write_certificate(certificate, out))
}

#[derive(Deserialize)]
#[serde(expecting = "a certificate, which is a JSON object")]
struct Header {
    format: String,
    version: u64,
}

#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
struct Body<'a> {
    lower_bound: usize,
    groups: Vec<RawGroup<'a>>,
    runs: Option<RawRuns<'a>>,
}

#[derive(Deserialize)]
#[serde(
    bound(deserialize = "'de: 'a"),
    expecting = "an object with `states` and `pairs`"
)]
struct RawGroup<'a> {
    states: usize,
    pairs: Vec<RawPair<'a>>,
    antichain: Option<RawAntichain>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `states` and `members`")]
struct RawAntichain {
    states: usize,
    members: Vec<usize>,
}

#[derive(Deserialize)]
#[serde(
    bound(deserialize = "'de: 'a"),
    expecting = "an object with `prefix` and `suffix`"
)]
struct RawPair<'a> {
    prefix: Vec<Name<'a>>,
    suffix: Vec<Name<'a>>,
}

#[derive(Deserialize)]
#[serde(
    bound(deserialize = "'de: 'a"),
    expecting = "an object with `allowed`, `pinned` and `paths`"
)]
struct RawRuns<'a> {
    #[serde(default)]
    mirrored: bool,
    allowed: RawDfa<'a>,
    pinned: Vec<RawPair<'a>>,
    paths: Vec<RawPath<'a>>,
}

#[derive(Deserialize)]
#[serde(
    bound(deserialize = "'de: 'a"),
    expecting = "an object with `initial`, `final` and `transitions`"
)]
struct RawDfa<'a> {
    initial: Option<usize>,
    r#final: Vec<usize>,
    transitions: Vec<(usize, Name<'a>, usize)>,
}

#[derive(Deserialize)]
#[serde(
    bound(deserialize = "'de: 'a"),
    expecting = "an object with `prefix`, `infix` and `suffix`"
)]
struct RawPath<'a> {
    prefix: Vec<Name<'a>>,
    infix: Vec<Name<'a>>,
    suffix: Vec<Name<'a>>,
}

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

fn parse(text: &str, budget: &Budget) -> Result<Certificate> {
    let Header { format, version } = serde_json::from_str(text).map_err(syntax_error)?;
    if format != FORMAT {
        return Err(Error::input(format!(
            "`format` is {format:?}; expected {FORMAT:?}"
        )));
    }
    if version != VERSION {
        return Err(Error::input(format!(
            "this certificate has version {version}, but this automin reads version {VERSION}"
        )));
    }
    budget.check()?;
    budget.reserve(memchr::memchr_iter(b'"', text.as_bytes()).count() / 2 * size_of::<Name>())?;
    let body: Body = serde_json::from_str(text).map_err(syntax_error)?;
    let (mut speller, mut groups) = (Speller::default(), Vec::new());
    for RawGroup {
        states,
        pairs,
        antichain,
    } in body.groups
    {
        budget.check()?;
        groups.push(Group {
            states,
            pairs: speller.pairs(&pairs),
            antichain: antichain
                .map(|RawAntichain { states, members }| Antichain { states, members }),
        });
    }
    let runs = body.runs.map(|runs| speller.runs(&runs)).transpose()?;
    Ok(Certificate {
        alphabet: speller.0,
        lower_bound: body.lower_bound,
        groups,
        runs,
    })
}

fn syntax_error(error: serde_json::Error) -> Error {
    let (message, place) = (
        error.to_string(),
        format!(" at line {} column {}", error.line(), error.column()),
    );
    let cause = message.strip_suffix(&place).unwrap_or(&message);
    let whole = "expected a whole number from 0";
    let cause = cause
        .replace("expected usize", whole)
        .replace("expected u64", whole);
    Error::at_line(
        error.line().max(1),
        format!("not a certificate in JSON: {cause}"),
    )
}

/// Gathers the certificate's alphabet, which is the symbols that occur in it.
#[derive(Default)]
struct Speller(Alphabet);

impl Speller {
    fn word(&mut self, names: &[Name]) -> Word {
        names.iter().map(|name| self.0.intern(&name.0)).collect()
    }

    fn pairs(&mut self, pairs: &[RawPair]) -> Vec<Pair> {
        let pair = |pair: &RawPair| Pair {
            prefix: self.word(&pair.prefix),
            suffix: self.word(&pair.suffix),
        };
        pairs.iter().map(pair).collect()
    }

    fn runs(&mut self, runs: &RawRuns) -> Result<Runs> {
        let path = |path: &RawPath| certificate::Path {
            prefix: self.word(&path.prefix),
            infix: self.word(&path.infix),
            suffix: self.word(&path.suffix),
        };
        Ok(Runs {
            mirrored: runs.mirrored,
            paths: runs.paths.iter().map(path).collect(),
            pinned: self.pairs(&runs.pinned),
            // Last, when the alphabet is whole.
            allowed: self.dfa(&runs.allowed)?,
        })
    }

    fn dfa(&mut self, dfa: &RawDfa) -> Result<Dfa> {
        let (mut states, mut targets) = (FxHashMap::default(), FxHashMap::default());
        let mut state = |number: usize| {
            let fresh = State::new(states.len());
            *states.entry(number).or_insert(fresh)
        };
        let (initial, mut transitions) = (dfa.initial.map(&mut state), Vec::new());
        for (source, Name(name), target) in &dfa.transitions {
            let symbol = self.0.intern(name);
            if targets
                .insert((source, symbol), target)
                .is_some_and(|other| other != target)
            {
                return Err(Error::input(format!(
                    "runs.allowed has two transitions from state {source} on {name:?}; expected a DFA"
                )));
            }
            transitions.push((state(*source), symbol, state(*target)));
        }
        let finals: Vec<_> = dfa.r#final.iter().copied().map(state).collect();
        let nfa = Nfa::new(self.0.clone(), states.len(), initial, finals, &transitions);
        Ok(Dfa::from_deterministic(nfa))
    }
}

struct Writer<'a> {
    out: BufWriter<&'a mut dyn Write>,
    /// Each symbol as a JSON string.
    names: Vec<String>,
}

impl Writer<'_> {
    fn text(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    /// An array with `indent` before each item.
    fn list<T>(
        &mut self,
        indent: &str,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.text("[")?;
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text(",")?;
            }
            self.text(indent)?;
            write(self, item)?;
        }
        self.text("]")
    }

    /// An object whose values are words.
    fn words(&mut self, words: &[(&str, &[Symbol])]) -> io::Result<()> {
        for (index, &(key, word)) in words.iter().enumerate() {
            write!(
                self.out,
                "{}\"{key}\": ",
                if index == 0 { "{" } else { ", " }
            )?;
            self.list("", word, |this, symbol| {
                this.out.write_all(this.names[symbol.index()].as_bytes())
            })?;
        }
        self.text("}")
    }

    fn pair(&mut self, pair: &Pair) -> io::Result<()> {
        self.words(&[("prefix", &pair.prefix), ("suffix", &pair.suffix)])
    }

    fn certificate(&mut self, certificate: &Certificate) -> io::Result<()> {
        write!(
            self.out,
            "{{\"format\": \"{FORMAT}\", \"version\": {VERSION}, \"lower_bound\": {},\n \"groups\": ",
            certificate.lower_bound
        )?;
        self.list(
            "\n  ",
            &certificate.groups,
            |this,
             Group {
                 states,
                 pairs,
                 antichain,
             }| {
                write!(this.out, "{{\"states\": {states}, \"pairs\": ")?;
                this.list(
                    if pairs.len() > 1 { "\n   " } else { "" },
                    pairs,
                    Self::pair,
                )?;
                if let Some(Antichain { states, members }) = antichain {
                    write!(
                        this.out,
                        ",\n   \"antichain\": {{\"states\": {states}, \"members\": {members:?}}}"
                    )?;
                }
                this.text("}")
            },
        )?;
        if let Some(runs) = &certificate.runs {
            self.runs(runs)?;
        }
        self.text("}\n")?;
        self.out.flush()
    }

    fn runs(&mut self, runs: &Runs) -> io::Result<()> {
        let allowed = runs.allowed.as_nfa();
        write!(
            self.out,
            ",\n \"runs\": {{\"mirrored\": {},\n  \"allowed\": {{\"initial\": {}, \"final\": ",
            runs.mirrored,
            Value::from(runs.allowed.initial().map(State::index))
        )?;
        self.list("", allowed.final_states(), |this, state| {
            write!(this.out, "{}", state.index())
        })?;
        self.text(", \"transitions\": ")?;
        self.list(
            "\n   ",
            allowed.transitions(),
            |this, (source, symbol, target)| {
                let name = &this.names[symbol.index()];
                write!(this.out, "[{}, {name}, {}]", source.index(), target.index())
            },
        )?;
        self.text("},\n  \"pinned\": ")?;
        self.list("\n   ", &runs.pinned, Self::pair)?;
        self.text(",\n  \"paths\": ")?;
        self.list("\n   ", &runs.paths, |this, path| {
            this.words(&[
                ("prefix", &path.prefix),
                ("infix", &path.infix),
                ("suffix", &path.suffix),
            ])
        })?;
        self.text("}")
    }
}
