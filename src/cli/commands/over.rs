//! `--alphabet` and `--used-symbols`: the symbols that a construction works over.

use crate::base::{Alphabet, Error, Result};
use crate::cli::samples;
use crate::omega;
use crate::tree::{self, Signature};
use crate::word::Nfa;

/// The alphabet to work over, if it is not the declared one.
#[derive(clap::Args)]
pub(super) struct Over {
    /// Work over these symbols, such as abc, "req,ack" or, for trees, f:2,a:0 [default: the declared ones]
    #[arg(long, value_name = "SYMBOLS")]
    alphabet: Option<String>,
    /// Work over the symbols that are on transitions
    #[arg(long, conflicts_with = "alphabet")]
    used_symbols: bool,
}

impl Over {
    pub(super) fn apply(&self, nfa: Nfa) -> Result<Nfa> {
        Ok(match self.chosen(nfa.alphabet(), || nfa.used_symbols())? {
            Some(alphabet) => nfa.with_alphabet(&alphabet),
            None => nfa,
        })
    }

    fn chosen(
        &self,
        declared: &Alphabet,
        used: impl FnOnce() -> Alphabet,
    ) -> Result<Option<Alphabet>> {
        if self.alphabet.is_some() || self.used_symbols {
            require_named_symbols(declared)?;
        }
        Ok(match &self.alphabet {
            Some(text) => {
                let letters_only = !text.contains(samples::is_separator)
                    && declared.names().all(|name| name.chars().count() == 1);
                Some(samples::symbols(text, letters_only).into_iter().collect())
            }
            None => self.used_symbols.then(used),
        })
    }

    pub(super) fn for_omega(&self, automaton: &omega::Automaton) -> Result<Alphabet> {
        let chosen = self.chosen(automaton.alphabet(), || automaton.symbols_in_use())?;
        Ok(chosen.unwrap_or_else(|| automaton.alphabet().clone()))
    }

    /// As [`apply`](Self::apply), for a construction that must not lose words.
    pub(super) fn apply_keeping_transitions(&self, nfa: Nfa) -> Result<Nfa> {
        let used = nfa.used_symbols();
        let nfa = self.apply(nfa)?;
        require_listed(&used, nfa.alphabet())?;
        Ok(nfa)
    }

    pub(super) fn signature(&self, automaton: &tree::Automaton) -> Result<Signature> {
        match &self.alphabet {
            Some(text) => parse_signature(text).map_err(|error| error.in_file("--alphabet")),
            None if self.used_symbols => automaton.used_signature(),
            None => Ok(automaton.signature().clone()),
        }
    }
}

fn parse_signature(text: &str) -> Result<Signature> {
    let mut signature = Signature::default();
    for entry in text
        .split(samples::is_separator)
        .filter(|entry| !entry.is_empty())
    {
        let ranked = entry.rsplit_once(':').filter(|(name, _)| !name.is_empty());
        let Some((name, Ok(arity))) = ranked.map(|(name, arity)| (name, arity.parse())) else {
            return Err(Error::input(format!(
                "{entry:?} is no symbol with an arity; for trees, write as in f:2,a:0"
            )));
        };
        signature.intern(name, arity)?;
    }
    Ok(signature)
}

pub(super) fn require_ranked(used: &Signature, listed: &Signature) -> Result<()> {
    require_listed(used.names(), listed.names())?;
    let ranked = |signature: &Signature| -> Alphabet {
        let symbols = signature.symbols();
        symbols
            .map(|(name, arity)| format!("{name}:{arity}"))
            .collect()
    };
    require_listed(&ranked(used), &ranked(listed))
}

pub(super) fn require_listed(used: &Alphabet, listed: &Alphabet) -> Result<()> {
    let characters = |alphabet: &Alphabet| alphabet.characters_of(alphabet.symbols());
    let member = characters(used)
        .without(&characters(listed))
        .most_readable();
    let name = used.names().find(|name| listed.find(name).is_none());
    match name.map(String::from).or(member.map(String::from)) {
        Some(name) => Err(Error::Usage(format!(
            "--alphabet lacks {name:?}, which is on a transition; list every symbol in use"
        ))),
        None => Ok(()),
    }
}

pub(super) fn require_named_symbols(alphabet: &Alphabet) -> Result<()> {
    let message = "with Boolean labels the alphabet is all assignments, \
                   so --alphabet and --used-symbols do not apply";
    match alphabet.assignments() {
        Some(_) => Err(Error::Usage(message.into())),
        None => Ok(()),
    }
}
