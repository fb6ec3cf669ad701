//! An expression regrouped as patterns are written: with classes, lists and counted repetitions.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Budget, CharSet, Error, Result, limits};
use crate::regex::{Node, Regex, Term};

/// The place of a [`Shape`] in [`Shapes`]. Equal shapes have the same place.
pub(super) type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Class(CharSet),
    Sequence(Vec<Id>),
    Choice(Vec<Id>),
    Repeat(Id, u32, Option<u32>),
}

#[derive(Default)]
pub(super) struct Shapes {
    pub(super) all: Vec<Shape>,
    known: FxHashMap<Shape, Id>,
}

/// The operands of the chain of one operator that begins at `head`, from the left.
fn operands(regex: &Regex, head: Term) -> Vec<Term> {
    let operator = regex.terms.node(head);
    if let Node::Star(body) = operator {
        return vec![body];
    }
    let (mut pending, mut found) = (vec![head], Vec::new());
    while let Some(term) = pending.pop() {
        match (operator, regex.terms.node(term)) {
            (Node::Union(..), Node::Union(a, b)) | (Node::Concat(..), Node::Concat(a, b)) => {
                pending.extend([b, a]);
            }
            _ if term == head => {}
            _ => found.push(term),
        }
    }
    found
}

impl Shapes {
    pub(super) fn of(regex: &Regex, budget: &Budget) -> Result<(Self, Id)> {
        let (mut shapes, mut meter) = (Self::default(), budget.meter());
        let (mut pending, mut done) = (vec![regex.root], FxHashMap::default());
        while let Some(&term) = pending.last() {
            let below = operands(regex, term);
            meter.tick(16 * below.len())?;
            let waiting = pending.len();
            let mut seen = FxHashSet::default();
            pending.extend(
                below
                    .iter()
                    .filter(|own| !done.contains_key(*own) && seen.insert(**own)),
            );
            if pending.len() > waiting {
                continue;
            }
            let parts = Vec::from_iter(below.iter().map(|own| done[own]));
            let id = match regex.terms.node(term) {
                Node::Nothing | Node::Union(..) => shapes.choice(parts),
                Node::Empty | Node::Concat(..) => shapes.sequence(parts),
                Node::Star(_) => shapes.optional(parts[0], None),
                Node::Symbol(symbol) => {
                    let class = regex.alphabet.meaning(symbol).map_err(|name| {
                        Error::Usage(format!(
                            "a pattern cannot hold the symbol {name:?}, which is not one \
                             character; write json"
                        ))
                    })?;
                    shapes.add(Shape::Class(class))
                }
            };
            done.insert(term, id);
            pending.pop();
        }
        Ok((shapes, done[&regex.root]))
    }

    fn add(&mut self, shape: Shape) -> Id {
        *self.known.entry(shape).or_insert_with_key(|shape| {
            self.all.push(shape.clone());
            self.all.len() - 1
        })
    }

    fn counted(&self, id: Id) -> (Id, u32, Option<u32>) {
        match self.all[id] {
            Shape::Repeat(body, min, max) => (body, min, max),
            _ => (id, 1, Some(1)),
        }
    }

    /// `id` at most once, or with no `max` any number of times.
    fn optional(&mut self, id: Id, max: Option<u32>) -> Id {
        match (&self.all[id], self.counted(id)) {
            (Shape::Sequence(parts), _) if parts.is_empty() => id,
            (Shape::Class(class), _) if class.is_empty() => self.sequence(Vec::new()),
            (_, (body, 0 | 1, most)) => self.add(Shape::Repeat(body, 0, max.and(most))),
            _ => self.add(Shape::Repeat(id, 0, max)),
        }
    }

    fn choice(&mut self, parts: Vec<Id>) -> Id {
        let (mut ranges, mut others, mut is_optional) = (Vec::new(), Vec::new(), false);
        let mut seen = FxHashSet::default();
        for part in parts.into_iter().filter(|&part| seen.insert(part)) {
            match &self.all[part] {
                Shape::Class(class) => ranges.extend_from_slice(class.ranges()),
                Shape::Sequence(parts) if parts.is_empty() => is_optional = true,
                _ => others.push(part),
            }
        }
        if !ranges.is_empty() || others.is_empty() {
            others.insert(0, self.add(Shape::Class(CharSet::from_ranges(ranges))));
        }
        let id = match others[..] {
            [only] => only,
            _ => self.add(Shape::Choice(others)),
        };
        if is_optional {
            self.optional(id, Some(1))
        } else {
            id
        }
    }

    fn factors(&self, id: Id) -> Vec<Id> {
        match &self.all[id] {
            Shape::Sequence(parts) => parts.clone(),
            _ => vec![id],
        }
    }

    fn sequence(&mut self, parts: Vec<Id>) -> Id {
        let mut merged = Vec::new();
        for part in Vec::from_iter(parts.into_iter().flat_map(|part| self.factors(part))) {
            self.append(&mut merged, part);
        }
        match merged[..] {
            [only] => only,
            _ => self.add(Shape::Sequence(merged)),
        }
    }

    /// Takes the copies of a repeated body that stand just before it into its counts.
    fn append(&mut self, merged: &mut Vec<Id>, mut part: Id) {
        loop {
            let (body, min, max) = self.counted(part);
            let copy = self.factors(body);
            let (length, least, most) = match merged.last().map(|&last| self.counted(last)) {
                Some((last, least, most)) if last == body => (1, least, most),
                _ if merged.ends_with(&copy) => (copy.len(), 1, Some(1)),
                _ => break,
            };
            let (min, max) = (min + least, max.zip(most).map(|(a, b)| a + b));
            if max.unwrap_or(min) > limits::PCRE_COUNT {
                break;
            }
            merged.truncate(merged.len() - length);
            part = self.add(Shape::Repeat(body, min, max));
        }
        merged.push(part);
    }
}
