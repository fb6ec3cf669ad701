//! The coarsest partition of the assignments that every label respects.
//!
//! A label costs three BDD operations for each class that it meets. A tree of the earlier splits
//! finds those classes, so the others are never touched.

use std::collections::BTreeSet;

use biodivine_lib_bdd::{Bdd, BddVariableSet, op_function};

use super::{Label, apply};
use crate::base::{Alphabet, Assignments, Budget, Error, Names, Result, Symbol, limits, satisfies};

/// An alphabet for some labels. It covers all assignments, even those that satisfy no label.
pub(crate) struct Minterms {
    /// Each symbol is named after its least assignment.
    pub(crate) alphabet: Alphabet,
    /// For each label, the symbols that satisfy it.
    pub(crate) of_label: Vec<Vec<Symbol>>,
}

enum Node {
    Class(Bdd),
    /// The node for the assignments that fail `label` comes just after `inside`.
    Split {
        label: usize,
        inside: usize,
    },
}

impl Minterms {
    /// The variables are those of the labels and the `declared` ones.
    pub(crate) fn of(labels: &[Label], declared: &[String], budget: &Budget) -> Result<Self> {
        let used = labels.iter().flat_map(Label::variables);
        let variables = ordered(used.chain(declared.iter().map(String::as_str)))?;
        let space = BddVariableSet::new_anonymous(variables.len() as u16);
        let sets = labels
            .iter()
            .map(|label| label.to_bdd(&variables, &space, budget));
        let sets = sets.collect::<Result<Vec<_>>>()?;
        Self::of_sets(variables, &sets, budget)
    }

    /// The same, with these variables marked as controllable.
    pub(crate) fn controlling(mut self, controllable: Option<Vec<String>>) -> Self {
        if let (Some(own), Some(_)) = (self.alphabet.assignments(), &controllable) {
            let own = Assignments {
                controllable,
                ..own.clone()
            };
            self.alphabet = self.alphabet.standing_for(own);
        }
        self
    }

    pub(super) fn of_sets(variables: Names, labels: &[Bdd], budget: &Budget) -> Result<Self> {
        let all = BddVariableSet::new_anonymous(variables.len() as u16).mk_true();
        let classes = partition(all, labels, budget)?.into_iter();
        let mut classes: Vec<_> = classes.map(|set| (least(&set), set)).collect();
        classes.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let (members, sets): (Vec<_>, Vec<_>) = classes.into_iter().unzip();
        let (mut of_label, mut meter) = (Vec::new(), budget.meter());
        for label in labels {
            meter.tick(members.len())?;
            let inside = |symbol: &Symbol| satisfies(&members[symbol.index()], label);
            of_label.push(Symbol::range(members.len()).filter(inside).collect());
        }
        let assignments = Assignments {
            variables,
            sets,
            controllable: None,
        };
        let names: Alphabet = members
            .iter()
            .map(|values| assignments.spell(values))
            .collect();
        let alphabet = names.standing_for(assignments);
        Ok(Self { alphabet, of_label })
    }
}

/// Orders variables by their final number, so that `x1` and `y1` are neighbours in a BDD.
///
/// The order depends on the names alone, and so is the same for all operands.
pub(super) fn ordered<'a>(names: impl Iterator<Item = &'a str>) -> Result<Names> {
    let key = |name: &'a str| {
        let number = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        (number.len(), number, name)
    };
    let (keys, limit): (BTreeSet<_>, _) = (names.map(key).collect(), limits::LABEL_VARIABLES);
    if keys.len() > limit {
        return Err(Error::input(format!(
            "the labels have more than the limit of {limit} variables"
        )));
    }
    let mut variables = Names::default();
    for (_, _, name) in keys {
        variables.intern(name);
    }
    Ok(variables)
}

/// The first member of a set that is not empty.
fn least(set: &Bdd) -> Vec<bool> {
    let (mut values, mut node) = (vec![false; set.num_vars().into()], set.root_pointer());
    while !node.is_terminal() {
        let (low, high) = (set.low_link_of(node), set.high_link_of(node));
        values[set.var_of(node).to_index()] = low.is_zero();
        node = if low.is_zero() { high } else { low };
    }
    values
}

fn partition(all: Bdd, labels: &[Bdd], budget: &Budget) -> Result<Vec<Bdd>> {
    let (mut tree, mut meter) = (vec![Node::Class(all)], budget.meter());
    for (label, set) in labels.iter().enumerate() {
        let mut rest = set.clone();
        while !rest.is_false() {
            let (member, mut at) = (least(&rest), 0);
            let class = loop {
                meter.tick(1)?;
                match &tree[at] {
                    Node::Class(class) => break class,
                    Node::Split { label, inside } => {
                        at = inside + usize::from(!satisfies(&member, &labels[*label]));
                    }
                }
            };
            meter.tick(16 * (class.size() + rest.size()))?;
            let outside = apply(class, op_function::and_not, set)?;
            rest = apply(&rest, op_function::and_not, class)?;
            if !outside.is_false() {
                let within = apply(class, op_function::and, set)?;
                let inside = tree.len();
                tree[at] = Node::Split { label, inside };
                tree.extend([Node::Class(within), Node::Class(outside)]);
            }
            if tree.len() > 2 * limits::MINTERMS {
                return Err(Error::input(format!(
                    "the labels tell apart more than the limit of {} kinds of assignment",
                    limits::MINTERMS
                )));
            }
        }
    }
    let class = |node| match node {
        Node::Class(class) => Some(class),
        Node::Split { .. } => None,
    };
    Ok(tree.into_iter().filter_map(class).collect())
}
