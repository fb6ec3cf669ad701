//! Terms, with their repeated subterms shared.

use super::{Automaton, Signature};
use crate::base::{Alphabet, Budget, Groups, Interner, Result, State, Symbol};

/// A term such as `f(a, g(a))`. Shared subterms are stored once, so it may be exponentially larger
/// than its memory.
#[derive(Clone, Debug)]
pub struct Term {
    pub(crate) alphabet: Alphabet,
    /// The nodes, each after its children. The last is the root.
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) children: Groups<usize>,
}

impl Term {
    /// No term yet: it needs a root before a caller sees it.
    pub(super) fn without_nodes() -> Self {
        Self {
            alphabet: Alphabet::default(),
            symbols: Vec::new(),
            children: Groups::default(),
        }
    }
}

/// Terms that a search has built, each from earlier ones.
pub(super) struct Derivations(pub(super) Term);

impl Default for Derivations {
    fn default() -> Self {
        Self(Term::without_nodes())
    }
}

impl Derivations {
    pub(super) fn push(
        &mut self,
        symbol: Symbol,
        children: impl IntoIterator<Item = usize>,
    ) -> usize {
        children
            .into_iter()
            .for_each(|child| self.0.children.add(child));
        self.0.children.close();
        self.0.symbols.push(symbol);
        self.0.symbols.len() - 1
    }

    pub(super) fn term(&self, root: usize, signature: &Signature) -> Term {
        let mut term = self.extract(root, signature.names().clone());
        for symbol in &mut term.symbols {
            *symbol = signature.place_of_name(*symbol);
        }
        term
    }

    pub(super) fn extract(&self, root: usize, alphabet: Alphabet) -> Term {
        let mut needed = vec![false; root + 1];
        needed[root] = true;
        for node in (0..=root).rev() {
            if needed[node] {
                self.0.children[node]
                    .iter()
                    .for_each(|&child| needed[child] = true);
            }
        }
        let (mut kept, mut numbers) = (Self::default(), vec![0; root + 1]);
        for node in (0..=root).filter(|&node| needed[node]) {
            numbers[node] = kept.push(
                self.0.symbols[node],
                self.0.children[node].iter().map(|&child| numbers[child]),
            );
        }
        Term { alphabet, ..kept.0 }
    }
}

impl Automaton {
    /// Whether `term` is accepted. A symbol that is unknown, or has another arity, rejects it.
    ///
    /// # Errors
    ///
    /// [`Error::Exhausted`](crate::Error::Exhausted) when the budget ends.
    pub fn accepts(&self, term: &Term, budget: &Budget) -> Result<bool> {
        let index = super::index::Index::new(self, budget)?;
        let (mut subsets, mut reached, mut meter) = (
            Interner::<State>::default(),
            Vec::<usize>::new(),
            budget.meter(),
        );
        let (mut slots, mut targets) = (Vec::new(), Vec::new());
        for (&symbol, children) in term.symbols.iter().zip(term.children.iter()) {
            let name = term.alphabet.name(symbol);
            let Some(symbol) = self.signature.find(name, children.len()) else {
                return Ok(false);
            };
            let rules = &self.rules[symbol.index()];
            let mut fitting: Vec<u32> = if children.is_empty() {
                (0..rules.len() as u32).collect()
            } else {
                Vec::new()
            };
            for (argument, &child) in children.iter().enumerate() {
                let position = index.first_position[symbol.index()] + argument;
                index.slots_meeting(&subsets[reached[child]], &mut slots);
                meter.tick(slots.len() + fitting.len())?;
                if argument == 0 {
                    let here = slots.iter().filter(|&&slot| {
                        index.position_of_slot[slot as usize] as usize == position
                    });
                    fitting.extend(here.flat_map(|&slot| &index.rules_of_slot[slot as usize]));
                } else {
                    fitting.retain(|&rule| {
                        slots
                            .binary_search(&index.slot_of_rule[position][rule as usize])
                            .is_ok()
                    });
                }
            }
            targets.clear();
            targets.extend(fitting.iter().map(|&rule| rules.target(rule as usize)));
            targets.sort_unstable();
            targets.dedup();
            reached.push(subsets.intern(&targets, budget)?);
        }
        Ok(reached
            .last()
            .is_some_and(|&root| subsets[root].iter().any(|&state| self.is_final(state))))
    }
}
