//! One alphabet of minterms for several automata.

use biodivine_lib_bdd::{Bdd, BddVariable};

use super::minterms::{Minterms, ordered};
use crate::base::{Alphabet, Budget, Error, Names, Result};
use crate::word::Nfa;
use crate::word::classes::share_classes;

/// The minterms of the symbols of all `alphabets` in turn, unless they are comparable as they are.
pub(crate) fn common_minterms(
    alphabets: &[&Alphabet],
    budget: &Budget,
) -> Result<Option<Minterms>> {
    let own: Vec<_> = alphabets
        .iter()
        .filter_map(|alphabet| alphabet.assignments())
        .collect();
    if own.is_empty() || alphabets.iter().all(|&alphabet| alphabet == alphabets[0]) {
        return Ok(None);
    }
    if alphabets
        .iter()
        .any(|alphabet| alphabet.assignments().is_none() && !alphabet.is_empty())
    {
        return Err(Error::Usage(
            "one automaton has Boolean labels and another has plain symbols; \
             both need the same kind of label"
                .into(),
        ));
    }
    let variables = ordered(own.iter().flat_map(|own| own.variables.iter()))?;
    let lists = own.iter().filter_map(|own| own.controllable.clone());
    let controllable = lists.reduce(|first, second| [first, second].concat());
    let mut sets = Vec::new();
    for own in own {
        sets.extend(
            own.sets
                .iter()
                .map(|set| widen(set, &own.variables, &variables)),
        );
    }
    Ok(Some(
        Minterms::of_sets(variables, &sets, budget)?.controlling(controllable),
    ))
}

/// Puts automata with Boolean labels, or with classes of characters, over the same symbols.
/// Others stay as they are.
pub(crate) fn share_minterms(nfas: Vec<Nfa>, budget: &Budget) -> Result<Vec<Nfa>> {
    let alphabets: Vec<_> = nfas.iter().map(Nfa::alphabet).collect();
    let Some(Minterms { alphabet, of_label }) = common_minterms(&alphabets, budget)? else {
        return share_classes(nfas, budget);
    };
    let mut parts = of_label.as_slice();
    let split = |nfa: &Nfa| {
        let count = nfa.alphabet().assignments().map_or(0, |own| own.sets.len());
        let own;
        (own, parts) = parts.split_at(count);
        nfa.split_within(&alphabet, own, budget)
    };
    nfas.iter().map(split).collect()
}

/// The same set over more variables, among which the old ones keep their order.
fn widen(set: &Bdd, old: &Names, new: &Names) -> Bdd {
    let mut nodes = set.clone().to_nodes();
    for node in &mut nodes {
        // A terminal's variable is the number of variables.
        let index = node.var.to_index();
        let moved = (index < old.len())
            .then(|| new.find(old.name(index)))
            .flatten();
        node.var = BddVariable::from_index(moved.unwrap_or(new.len()));
    }
    Bdd::from_nodes(&nodes).expect("the order of the variables is kept")
}

impl Nfa {
    /// The symbols of both automata or, with Boolean labels or classes, what both tell apart.
    pub(crate) fn joint_alphabet(&self, other: &Self, budget: &Budget) -> Result<Alphabet> {
        let both = [self, other].map(|nfa| Self::empty(nfa.alphabet().clone()));
        let shared = share_minterms(both.into(), budget)?;
        Ok(shared[0].alphabet().union(shared[1].alphabet()))
    }

    /// With Boolean labels, the automaton over the assignments that `alphabet` names.
    pub(crate) fn on_assignments(&self, alphabet: &Alphabet) -> Option<Self> {
        let own = self.alphabet().assignments()?;
        let mut parts = vec![Vec::new(); own.sets.len()];
        for (symbol, name) in alphabet.symbols().zip(alphabet.names()) {
            if let Some(class) = own.locate(name) {
                parts[class.index()].push(symbol);
            }
        }
        Some(self.with_symbols_split(alphabet, &parts))
    }
}
