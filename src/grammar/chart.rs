//! Earley's parser, with Aycock and Horspool's step over nullable variables. The origins of a
//! dotted rule are a bit set, so that the cubic step takes 64 items at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Grammar, Part, Slots};
use crate::base::{Budget, Meter, Result, Symbol, bits::count};

/// How an item was first found. It names only older items, so a derivation has no cycle.
#[derive(Clone, Copy)]
enum Cause {
    Predicted,
    Scanned,
    Skipped { variable: u32 },
    Completed { slot: u32, middle: u32 },
}

#[derive(Clone, Copy)]
struct Item {
    slot: u32,
    origin: u32,
    cause: Cause,
}

impl Item {
    fn slot(&self) -> usize {
        self.slot as usize
    }

    fn origin(&self) -> usize {
        self.origin as usize
    }
}

/// The origins `64 * block + i` of a slot, for the set bits `i`.
#[derive(Clone, Copy)]
struct Origins {
    slot: usize,
    block: usize,
    bits: u64,
}

/// The items that end at one position.
struct Column {
    /// Sorted by slot and origin.
    items: Vec<Item>,
    /// Those with a variable after the dot.
    waiting: FxHashMap<usize, Vec<Origins>>,
}

pub(super) struct Chart<'a> {
    grammar: &'a Grammar,
    budget: &'a Budget,
    meter: Meter<'a>,
    slots: Slots,
    empty_rules: Vec<Option<usize>>,
    columns: Vec<Column>,
    /// The origins of each slot in the column being filled.
    seen: Vec<Vec<u64>>,
    /// Scratch for [`sorted`].
    starts: Vec<usize>,
}

/// Adds the items of `origins` that are not yet `seen`.
#[inline]
fn add(seen: &mut [Vec<u64>], items: &mut Vec<Item>, origins: Origins, cause: Cause) {
    let Origins { slot, block, bits } = origins;
    let known = &mut seen[slot];
    if known.len() <= block {
        known.resize(block + 1, 0);
    }
    let mut fresh = bits & !known[block];
    known[block] |= bits;
    while fresh != 0 {
        let origin = 64 * block + fresh.trailing_zeros() as usize;
        items.push(Item {
            slot: slot as u32,
            origin: origin as u32,
            cause,
        });
        fresh &= fresh - 1;
    }
}

/// `items` by slot and origin. The rank of an origin in `seen` gives its place, with no comparison.
fn sorted(items: &[Item], seen: &[Vec<u64>], starts: &mut [usize]) -> Vec<Item> {
    let rank = |item: &Item| {
        let (origins, block) = (&seen[item.slot()], item.origin() / 64);
        count(&origins[..block])
            + (origins[block] & !(u64::MAX << (item.origin() % 64))).count_ones() as usize
    };
    let mut sorted = items.to_vec();
    // Ranks take time in the length of the word, so a long word is sorted.
    if items.iter().any(|item| item.origin() / 64 >= 16) {
        sorted.sort_unstable_by_key(|item| (item.slot(), item.origin()));
        return sorted;
    }
    let ranks: Vec<_> = items.iter().map(rank).collect();
    let firsts = items.iter().zip(&ranks).filter(|&(_, &rank)| rank == 0);
    let mut slots: Vec<_> = firsts.map(|(item, _)| item.slot()).collect();
    slots.sort_unstable();
    let mut start = 0;
    for slot in slots {
        starts[slot] = start;
        start += count(&seen[slot]);
    }
    items
        .iter()
        .zip(ranks)
        .for_each(|(item, rank)| sorted[starts[item.slot()] + rank] = *item);
    sorted
}

fn single(slot: usize, origin: usize) -> Origins {
    Origins {
        slot,
        block: origin / 64,
        bits: 1 << (origin % 64),
    }
}

impl<'a> Chart<'a> {
    /// The chart of the empty word.
    pub(super) fn new(grammar: &'a Grammar, budget: &'a Budget) -> Result<Self> {
        let slots = Slots::new(grammar);
        let (mut seen, mut items) = (vec![Vec::new(); slots.all.len()], Vec::new());
        for &slot in &slots.firsts[grammar.start] {
            add(&mut seen, &mut items, single(slot, 0), Cause::Predicted);
        }
        let (meter, empty_rules) = (budget.meter(), grammar.grounding_rules(true));
        let mut chart = Self {
            grammar,
            budget,
            meter,
            slots,
            empty_rules,
            columns: Vec::new(),
            starts: vec![0; seen.len()],
            seen,
        };
        chart.close(items)?;
        Ok(chart)
    }

    /// Reads a symbol, or with `None` any symbol.
    pub(super) fn push(&mut self, symbol: Option<Symbol>) -> Result<()> {
        let mut items = Vec::new();
        for item in &self.columns[self.len()].items {
            if matches!(self.slots.all[item.slot()].1, Some(Part::Terminal(t)) if symbol.is_none_or(|s| s == t))
            {
                add(
                    &mut self.seen,
                    &mut items,
                    single(item.slot() + 1, item.origin()),
                    Cause::Scanned,
                );
            }
        }
        self.close(items)
    }

    /// How many symbols have been read.
    pub(super) fn len(&self) -> usize {
        self.columns.len() - 1
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.columns.truncate(length + 1);
    }

    /// The symbols with which some word of the grammar goes on.
    pub(super) fn expected(&self) -> impl Iterator<Item = Symbol> {
        self.columns[self.len()].items.iter().filter_map(|item| {
            match self.slots.all[item.slot()].1 {
                Some(Part::Terminal(symbol)) => Some(symbol),
                _ => None,
            }
        })
    }

    pub(super) fn accepts(&self) -> bool {
        self.accepting_slot().is_some()
    }

    fn accepting_slot(&self) -> Option<usize> {
        let is_accepting = |item: &&Item| {
            let (rule, next) = self.slots.all[item.slot()];
            item.origin() == 0
                && next.is_none()
                && self.grammar.rules[rule].head == self.grammar.start
        };
        Some(
            self.columns[self.len()]
                .items
                .iter()
                .find(is_accepting)?
                .slot(),
        )
    }

    /// Predicts and completes from `items`, and makes them the next column.
    fn close(&mut self, mut items: Vec<Item>) -> Result<()> {
        let (here, seen, mut done) = (self.columns.len(), &mut self.seen, 0);
        let (mut predicted, mut completed) = (FxHashSet::default(), FxHashSet::default());
        while let Some((slot, origin)) = items.get(done).map(|item| (item.slot(), item.origin())) {
            done += 1;
            self.meter.tick(1)?;
            match self.slots.all[slot] {
                (_, Some(Part::Variable(variable))) => {
                    if predicted.insert(variable) {
                        for &first in &self.slots.firsts[variable] {
                            add(seen, &mut items, single(first, here), Cause::Predicted);
                        }
                    }
                    if self.empty_rules[variable].is_some() {
                        add(
                            seen,
                            &mut items,
                            single(slot + 1, origin),
                            Cause::Skipped {
                                variable: variable as u32,
                            },
                        );
                    }
                }
                (rule, None) if origin < here => {
                    let head = self.grammar.rules[rule].head;
                    if completed.insert((head, origin)) {
                        let cause = Cause::Completed {
                            slot: slot as u32,
                            middle: origin as u32,
                        };
                        for &parents in self.columns[origin]
                            .waiting
                            .get(&head)
                            .into_iter()
                            .flatten()
                        {
                            add(
                                seen,
                                &mut items,
                                Origins {
                                    slot: parents.slot + 1,
                                    ..parents
                                },
                                cause,
                            );
                        }
                    }
                }
                _ => {}
            }
        }
        let items = sorted(&items, seen, &mut self.starts);
        let mut waiting = FxHashMap::<_, Vec<_>>::default();
        for run in items.chunk_by(|a, b| (a.slot(), a.origin() / 64) == (b.slot(), b.origin() / 64))
        {
            let (slot, block) = (run[0].slot(), run[0].origin() / 64);
            let bits = std::mem::take(&mut seen[slot][block]);
            if let Some(Part::Variable(variable)) = self.slots.all[slot].1 {
                waiting
                    .entry(variable)
                    .or_default()
                    .push(Origins { slot, block, bits });
            }
        }
        self.columns.push(Column { items, waiting });
        Ok(())
    }

    /// The rules of a leftmost derivation of the word that was read, if it is accepted.
    pub(super) fn leftmost_rules(&self) -> Result<Vec<usize>> {
        enum Goal {
            Span {
                slot: usize,
                origin: usize,
                end: usize,
            },
            Vanish(usize),
        }
        let whole = |slot| Goal::Span {
            slot,
            origin: 0,
            end: self.len(),
        };
        let mut goals = Vec::from_iter(self.accepting_slot().map(whole));
        let (mut rules, mut meter) = (Vec::new(), self.budget.meter());
        while let Some(goal) = goals.pop() {
            meter.tick(1)?;
            match goal {
                Goal::Vanish(variable) => {
                    let rule = self.empty_rules[variable].expect("the variable is nullable");
                    rules.push(rule);
                    for &part in self.grammar.rules[rule].body.iter().rev() {
                        if let Part::Variable(inner) = part {
                            goals.push(Goal::Vanish(inner));
                        }
                    }
                }
                Goal::Span {
                    slot,
                    origin,
                    mut end,
                } => {
                    rules.push(self.slots.all[slot].0);
                    for dot in (0..=slot).rev() {
                        let items = &self.columns[end].items;
                        let at = items
                            .partition_point(|item| (item.slot(), item.origin()) < (dot, origin));
                        match items[at].cause {
                            Cause::Predicted => break,
                            Cause::Scanned => end -= 1,
                            Cause::Skipped { variable } => {
                                goals.push(Goal::Vanish(variable as usize))
                            }
                            Cause::Completed { slot, middle } => {
                                let (slot, middle) = (slot as usize, middle as usize);
                                goals.push(Goal::Span {
                                    slot,
                                    origin: middle,
                                    end,
                                });
                                end = middle;
                            }
                        }
                    }
                }
            }
        }
        Ok(rules)
    }
}
