//! From a certificate to JSON, word by word.

use std::io::{self, BufWriter, Write};

use serde_json::Value;

use super::{FORMAT, VERSION};
use crate::base::{State, Symbol};
use crate::certificate::{Antichain, Certificate, Group, Pair, Runs, Weighting};

pub(super) fn write(certificate: &Certificate, out: &mut dyn Write) -> io::Result<()> {
    let quoted = |name| Value::from(name).to_string();
    let mut writer = Writer {
        out: BufWriter::new(out),
        names: certificate.alphabet.names().map(quoted).collect(),
    };
    writer.certificate(certificate)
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
        let has_weights = certificate.groups.iter().any(|it| it.weighting.is_some());
        let version = if has_weights { VERSION } else { 1 };
        write!(
            self.out,
            "{{\"format\": \"{FORMAT}\", \"version\": {version}, \"lower_bound\": {},\n \"groups\": ",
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
                 weighting,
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
                if let Some(Weighting { states, weights }) = weighting {
                    write!(
                        this.out,
                        ",\n   \"weighting\": {{\"states\": {states}, \"weights\": {weights:?}}}"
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
