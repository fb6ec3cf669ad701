//! What the symbols of an automaton with Boolean labels stand for: disjoint sets of assignments.

use std::borrow::Cow;

use biodivine_lib_bdd::{Bdd, BddVariable};

use super::quoting::{spell, unquote};
use super::{Names, Symbol};

/// A partition of all assignments to some named variables. Symbol `i` stands for `sets[i]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Assignments {
    pub(crate) variables: Names,
    pub(crate) sets: Vec<Bdd>,
    /// The variables that the system sets in a synthesis problem: HOA's `controllable-AP:`.
    pub(crate) controllable: Option<Vec<String>>,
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

/// Reads a conjunction such as `a&!b`. A name is in quotes, is one of `variables`, or holds no `&`.
pub(crate) fn literals<'a>(text: &'a str, variables: &Names) -> Option<Vec<(Cow<'a, str>, bool)>> {
    let is_known = |name: &str| variables.find(name).is_some();
    if is_known(text) {
        return Some(vec![(text.into(), true)]);
    }
    let longest = variables.iter().map(str::len).max().unwrap_or(0);
    // The shortest variable that begins `rest` and ends a literal.
    let known = |rest: &'a str| {
        let ends = rest.match_indices('&').map(|(end, _)| end);
        let names = ends.chain([rest.len()]).map(|end| rest[..end].trim_end());
        (names.take_while(|name| name.len() <= longest)).find(|name| is_known(name))
    };
    let (mut found, mut rest) = (Vec::new(), text.trim_start());
    loop {
        let negated = rest.strip_prefix('!').map(str::trim_start);
        let (body, value) = (negated.unwrap_or(rest), negated.is_none());
        let (name, value, after) = if body.starts_with('"') {
            let (name, length) = unquote(body, 1).ok()?;
            (name.text, value, &body[length..])
        } else if let Some(name) = known(body) {
            (name.into(), value, &body[name.len()..])
        } else if let Some(name) = known(rest) {
            (name.into(), true, &rest[name.len()..])
        } else {
            let name = body.split('&').next()?.trim_end();
            let is_formula = name.split(['|', '!', '(', ')', ' ']).any(is_known);
            if name.is_empty() || name.starts_with('!') || is_formula {
                return None;
            }
            (name.into(), value, &body[name.len()..])
        };
        found.push((name, value));
        match after.trim_start() {
            "" => return Some(found),
            after => rest = after.strip_prefix('&')?.trim_start(),
        }
    }
}

/// The values that `text` gives to `variables`, if it names no others. Those it omits are false.
pub(crate) fn assignment(text: &str, variables: &Names) -> Option<Vec<bool>> {
    let mut values = vec![false; variables.len()];
    if text != "true" || !values.is_empty() {
        for (name, value) in literals(text, variables)? {
            values[variables.find(&name)?] = value;
        }
    }
    Some(values)
}

impl Assignments {
    /// An assignment as it is shown, such as `a0&!a1`.
    pub(crate) fn spell(&self, values: &[bool]) -> String {
        if values.is_empty() {
            return "true".into();
        }
        let literal = |(name, &value): (&str, &bool)| {
            let is_plain = !(name.is_empty()
                || name.contains('&')
                || name.starts_with(['!', '"'])
                || name.trim() != name);
            let name = if is_plain {
                name.into()
            } else {
                spell(name, |_| true)
            };
            format!("{}{name}", if value { "" } else { "!" })
        };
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
        for (name, value) in literals(text, &self.variables)? {
            if let Some(index) = self.variables.find(&name)
                && values[index].replace(value) == Some(!value)
            {
                return None;
            }
        }
        Some(values)
    }
}
