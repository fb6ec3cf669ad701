//! What the symbols of an automaton with Boolean labels stand for: disjoint sets of assignments.

use biodivine_lib_bdd::{Bdd, BddVariable};

use super::{Names, Symbol};

/// A partition of all assignments to some named variables. Symbol `i` stands for `sets[i]`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Assignments {
    pub(crate) variables: Names,
    pub(crate) sets: Vec<Bdd>,
}

/// Whether `set` holds the assignment with these values.
pub(crate) fn satisfies(values: &[bool], set: &Bdd) -> bool {
    let mut node = set.root_pointer();
    while !node.is_terminal() {
        node = if values[set.var_of(node).to_index()] {
            set.high_link_of(node)
        } else {
            set.low_link_of(node)
        };
    }
    node.is_one()
}

impl Assignments {
    /// An assignment as it is shown, such as `a0&!a1`.
    pub(crate) fn spell(&self, values: &[bool]) -> String {
        if values.is_empty() {
            return "true".into();
        }
        let literal =
            |(name, &value): (&str, &bool)| format!("{}{name}", if value { "" } else { "!" });
        let literals: Vec<_> = self.variables.iter().zip(values).map(literal).collect();
        literals.join("&")
    }

    /// The symbol that holds every assignment which agrees with `text`.
    pub(crate) fn find(&self, text: &str) -> Option<Symbol> {
        let values = self.values(text)?;
        let symbol = self.holding(&values)?;
        let given = values.iter().enumerate();
        let given =
            given.filter_map(|(index, &value)| Some((BddVariable::from_index(index), value?)));
        let rest = self.sets[symbol.index()].restrict(&given.collect::<Vec<_>>());
        rest.is_true().then_some(symbol)
    }

    /// The symbol that holds the assignment `text`, with the variables that it omits false.
    pub(crate) fn locate(&self, text: &str) -> Option<Symbol> {
        self.holding(&self.values(text)?)
    }

    fn holding(&self, values: &[Option<bool>]) -> Option<Symbol> {
        let values: Vec<_> = values.iter().map(|value| value.unwrap_or(false)).collect();
        let index = self.sets.iter().position(|set| satisfies(&values, set));
        index.map(Symbol::new)
    }

    /// Reads a conjunction of literals, or one bit per variable. No set depends on other variables.
    fn values(&self, text: &str) -> Option<Vec<Option<bool>>> {
        let is_bits = text.bytes().all(|byte| matches!(byte, b'0' | b'1'));
        if is_bits && self.variables.find(text).is_none() {
            let bits = text.bytes().map(|byte| Some(byte == b'1'));
            return (text.len() == self.variables.len()).then(|| bits.collect());
        }
        let mut values = vec![None; self.variables.len()];
        for literal in text.split('&').map(str::trim) {
            let negated = literal.strip_prefix('!');
            let (name, value) = (negated.unwrap_or(literal).trim(), negated.is_none());
            if name.is_empty() || name.contains(['|', '!', '(', ')', ' ']) {
                return None;
            }
            if let Some(index) = self.variables.find(name)
                && values[index].replace(value) == Some(!value)
            {
                return None;
            }
        }
        Some(values)
    }
}
