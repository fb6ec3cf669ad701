//! From JSON to a certificate. Its claims are not checked here.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::{FORMAT, VERSION};
use crate::base::{Alphabet, Budget, Error, Result, State};
use crate::certificate::{self, Antichain, Certificate, Group, Pair, Runs, Weighting};
use crate::word::{Dfa, Nfa, Word};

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
    weighting: Option<RawWeighting>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `states` and `weights`")]
struct RawWeighting {
    states: usize,
    weights: Vec<u32>,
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

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Certificate> {
    let Header { format, version } = serde_json::from_str(text).map_err(syntax_error)?;
    if format != FORMAT {
        return Err(Error::input(format!(
            "`format` is {format:?}; expected {FORMAT:?}"
        )));
    }
    if !(1..=VERSION).contains(&version) {
        return Err(Error::input(format!(
            "this certificate has version {version}, but this automin reads versions 1 to {VERSION}"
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
        weighting,
    } in body.groups
    {
        budget.check()?;
        groups.push(Group {
            states,
            pairs: speller.pairs(&pairs),
            antichain: antichain
                .map(|RawAntichain { states, members }| Antichain { states, members }),
            weighting: weighting
                .map(|RawWeighting { states, weights }| Weighting { states, weights }),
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
        .replace("expected u32", &format!("{whole} to {}", u32::MAX))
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
