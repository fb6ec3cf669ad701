//! Automata over classes of characters: one alphabet for several of them, and plain symbols for
//! those who cannot take classes.

use super::{Automaton, Nfa};
use crate::base::{Alphabet, Budget, CharSet, Result, Symbol, Universe, limits, single};

/// For each symbol of `coarse`, the symbols of `fine` whose names it stands for.
pub(super) fn parts(coarse: &Alphabet, fine: &Alphabet) -> Vec<Vec<Symbol>> {
    let mut parts = vec![Vec::new(); coarse.len()];
    for (symbol, name) in fine.symbols().zip(fine.names()) {
        if let Some(whole) = coarse.find(name) {
            parts[whole.index()].push(symbol);
        }
    }
    parts
}

/// Puts the automata over the classes that they tell apart, if one of them has classes.
pub(super) fn share_classes(nfas: Vec<Nfa>, budget: &Budget) -> Result<Vec<Nfa>> {
    let alphabets: Vec<_> = nfas.iter().map(Nfa::alphabet).collect();
    if !alphabets.iter().any(|own| own.has_classes())
        || alphabets.iter().all(|&own| own == alphabets[0])
    {
        return Ok(nfas);
    }
    let shared = Alphabet::sharing_classes(&alphabets)?;
    let split = |nfa: &Nfa| nfa.split_within(&shared, &parts(nfa.alphabet(), &shared), budget);
    nfas.iter().map(split).collect()
}

/// Plain symbols in the place of classes.
pub(crate) struct Cut {
    pub(crate) alphabet: Alphabet,
    /// For each old symbol, the new ones.
    pub(crate) parts: Vec<Vec<Symbol>>,
    /// Whether a class in use has lost members.
    pub(crate) loses_words: bool,
}

impl Cut {
    /// Spells out each narrow class. A wide one keeps its printable ASCII, or else one member.
    /// Characters that the receiver cannot `hold` are left out.
    pub(crate) fn new(
        classes: &Alphabet,
        used: impl IntoIterator<Item = Symbol>,
        holds: impl Fn(char) -> bool,
    ) -> Self {
        let mut is_used = vec![false; classes.len()];
        used.into_iter().for_each(|own| is_used[own.index()] = true);
        let sets: Vec<_> = classes.symbols().map(|s| classes.characters(s)).collect();
        let sets = || {
            sets.iter()
                .zip(&is_used)
                .flat_map(|(s, &u)| Some((s.as_ref()?, u)))
        };
        let is_wide = |set: &CharSet| set.len() > limits::CLASS_LETTERS;
        let uses_wide = sets().any(|(set, is_used)| is_used && is_wide(set));
        let unprintable = CharSet::from_ranges([' '..='~']).complement();
        let (mut letters, mut loses_words) = (Vec::new(), false);
        for (set, is_used) in sets().filter(|(set, _)| uses_wide || !is_wide(set)) {
            let before = letters.len();
            let kept = match is_wide(set) {
                true => &set.without(&unprintable),
                false => set,
            };
            letters.extend(kept.members().filter(|&c| holds(c)));
            if is_used && letters.len() == before {
                letters.extend(set.most_readable().filter(|&c| holds(c)));
            }
            loses_words |= is_used && letters.len() - before < set.len();
        }
        letters.sort_unstable();
        let longer = classes.names().filter(|name| single(name).is_none());
        let names = letters.iter().map(char::to_string);
        let alphabet = names.chain(longer.map(String::from)).collect();
        Self {
            parts: parts(classes, &alphabet),
            alphabet,
            loses_words,
        }
    }

    /// The characters that are left, as a class.
    pub(crate) fn spell(&self) -> String {
        let left = self.alphabet.characters_of(self.alphabet.symbols());
        left.spell(&Universe::Unicode.all())
    }
}

impl Automaton {
    pub(crate) fn cut_classes(&self, holds: impl Fn(char) -> bool) -> Cut {
        let used = self.transitions.iter().map(|transition| transition.1);
        Cut::new(&self.alphabet, used, holds)
    }

    /// Moves to `alphabet`, where each symbol becomes its `parts`.
    pub(crate) fn split_symbols(
        &mut self,
        alphabet: Alphabet,
        parts: &[Vec<Symbol>],
        budget: &Budget,
    ) -> Result<()> {
        let whole = std::mem::take(&mut self.transitions);
        let count: usize = whole.iter().map(|edge| parts[edge.1.index()].len()).sum();
        budget.reserve(count.saturating_mul(3 * size_of::<Symbol>()))?;
        let mut meter = budget.meter();
        for (source, symbol, target) in whole {
            let own = parts[symbol.index()].iter();
            meter.tick(own.len())?;
            self.transitions
                .extend(own.map(|&part| (source, part, target)));
        }
        self.alphabet = alphabet;
        Ok(())
    }

    /// Gives the character `name` a symbol of its own, if it shares one with others.
    pub(super) fn single_out(&mut self, name: &str) {
        let old = &self.alphabet;
        let Some((own, whole)) = single(name).map(CharSet::of).zip(old.find(name)) else {
            return;
        };
        let rest = old.characters_of([whole]).without(&own);
        if rest.is_empty() {
            return;
        }
        let new = Symbol::new(old.len());
        let meanings = old.symbols().map(|symbol| match symbol == whole {
            true => Ok(rest.clone()),
            false => old.meaning(symbol),
        });
        self.alphabet = Alphabet::of_meanings(meanings.chain([Ok(own)]));
        let copies = self.transitions.iter().filter(|edge| edge.1 == whole);
        let copies: Vec<_> = copies.map(|edge| (edge.0, new, edge.2)).collect();
        self.transitions.extend(copies);
    }
}

impl Alphabet {
    /// These symbols, with each class cut where the symbols of `other` cut it.
    pub(crate) fn cut_by(&self, other: &Self) -> Self {
        if !self.has_classes() {
            return self.clone();
        }
        let shared = Self::sharing_classes(&[self, other]);
        let shared = shared.expect("the classes of an alphabet are disjoint, so pieces are few");
        let own = shared.symbols();
        shared.part(own.filter(|&symbol| self.find(shared.name(symbol)).is_some()))
    }
}

#[cfg(test)]
mod tests;
