//! A shortest word of a grammar outside a regular language: Earley's items over the subsets of
//! an automaton's states, shortest first (Knuth's generalisation of Dijkstra's algorithm).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Grammar, Part, Slots};
use crate::base::{Budget, Result, Symbol};
use crate::word::Nfa;

/// A word, in terms of the words of items found before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Recipe {
    Empty,
    Append(usize, Symbol),
    Join(usize, usize),
}

/// What comes before the dot of `slot` leads from one subset to another on a word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    length: usize,
    slot: usize,
    from: usize,
    to: usize,
    word: Recipe,
}

pub(super) fn witness(
    grammar: &Grammar,
    bigger: &Nfa,
    budget: &Budget,
) -> Result<Option<Vec<Symbol>>> {
    let (slots, mut meter) = (Slots::new(grammar), budget.meter());
    let mut subsets = vec![bigger.initial_states().to_vec()];
    let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
    let (mut items, mut settled) = (Vec::<Item>::new(), rustc_hash::FxHashSet::default());
    // For a variable and a subset: the items that wait for it there, and those that complete it.
    let mut meetings = FxHashMap::<_, (Vec<usize>, Vec<usize>)>::default();
    let predict = |variable: usize, from| {
        let item = move |&slot| {
            Reverse(Item {
                length: 0,
                slot,
                from,
                to: from,
                word: Recipe::Empty,
            })
        };
        slots.firsts[variable].iter().map(item)
    };
    let join = |items: &[Item], parent: usize, child: usize| {
        let (
            Item {
                slot, from, length, ..
            },
            to,
        ) = (items[parent], items[child].to);
        let length = length.saturating_add(items[child].length);
        Reverse(Item {
            length,
            slot: slot + 1,
            from,
            to,
            word: Recipe::Join(parent, child),
        })
    };
    let mut queue: BinaryHeap<_> = predict(grammar.start, 0).collect();
    while let Some(Reverse(item)) = queue.pop() {
        meter.tick(16)?;
        if !settled.insert((item.slot, item.from, item.to)) {
            continue;
        }
        let own = items.len();
        items.push(item);
        match slots.all[item.slot] {
            (_, Some(Part::Terminal(symbol))) => {
                let mut targets = Vec::new();
                if let Some(symbol) = bigger.alphabet().find(grammar.alphabet.name(symbol)) {
                    bigger.post_of_set(&subsets[item.to], symbol, &mut targets);
                }
                let to = *numbers.entry(targets).or_insert_with_key(|targets| {
                    subsets.push(targets.clone());
                    subsets.len() - 1
                });
                let (length, word) = (item.length.saturating_add(1), Recipe::Append(own, symbol));
                queue.push(Reverse(Item {
                    length,
                    slot: item.slot + 1,
                    to,
                    word,
                    ..item
                }));
            }
            (_, Some(Part::Variable(variable))) => {
                let (parents, children) = meetings.entry((variable, item.to)).or_default();
                if parents.is_empty() {
                    queue.extend(predict(variable, item.to));
                }
                parents.push(own);
                queue.extend(children.iter().map(|&child| join(&items, own, child)));
            }
            (rule, None) => {
                let head = grammar.rules[rule].head;
                if (head, item.from) == (grammar.start, 0) && !bigger.any_final(&subsets[item.to]) {
                    return spell(&items, own, budget).map(Some);
                }
                let (parents, children) = meetings.entry((head, item.from)).or_default();
                children.push(own);
                queue.extend(parents.iter().map(|&parent| join(&items, parent, own)));
            }
        }
    }
    Ok(None)
}

fn spell(items: &[Item], last: usize, budget: &Budget) -> Result<Vec<Symbol>> {
    budget.reserve(items[last].length.saturating_mul(size_of::<String>()))?;
    let (mut word, mut pending, mut meter) = (Vec::new(), vec![last], budget.meter());
    while let Some(index) = pending.pop() {
        meter.tick(1)?;
        match items[index].word {
            Recipe::Append(before, symbol) => {
                word.push(symbol);
                pending.push(before);
            }
            Recipe::Join(left, right) if items[index].length > 0 => pending.extend([left, right]),
            _ => {}
        }
    }
    word.reverse();
    Ok(word)
}
