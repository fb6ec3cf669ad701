//! Seeded random automata, and slow, obvious answers to test the fast algorithms against.

use std::collections::{BTreeSet, VecDeque};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Automaton, Nfa, Word};
use crate::base::{Alphabet, Budget, State, Symbol};

pub(crate) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// The first `count` of `a`, `b`, `c` and so on.
pub(crate) fn letters(count: usize) -> Alphabet {
    ('a'..='z').take(count).map(String::from).collect()
}

/// An automaton from lines such as `"0 a 1"`, separated by commas.
pub(crate) fn nfa(initial: &str, finals: &str, transitions: &str) -> Nfa {
    let mut automaton = Automaton::new();
    initial
        .split_whitespace()
        .for_each(|state| automaton.add_initial(state));
    finals
        .split_whitespace()
        .for_each(|state| automaton.add_final(state));
    for transition in transitions
        .split(',')
        .filter(|text| !text.trim().is_empty())
    {
        let fields: Vec<_> = transition.split_whitespace().collect();
        automaton.add_transition(fields[0], fields[1], fields[2]);
    }
    automaton.to_nfa(&Budget::unlimited()).unwrap()
}

/// A random automaton of at most these sizes, of any density, and not always trim.
pub(crate) fn random_nfa(seed: u64, max_states: usize, max_symbols: usize) -> Nfa {
    let mut rng = rng(seed);
    let states = rng
        .random_range(1..=max_states)
        .max(rng.random_range(1..=max_states));
    let symbols = rng
        .random_range(1..=max_symbols)
        .max(rng.random_range(1..=max_symbols));
    let per_symbol = (states as f64 * rng.random_range(0.7..2.2)) as usize;
    let mut pick = |count: usize| -> Vec<State> {
        (0..count)
            .map(|_| State::new(rng.random_range(0..states)))
            .collect()
    };
    let (initial, finals) = (
        pick(1 + seed as usize % 3 / 2),
        pick(1 + seed as usize % (1 + states / 2)),
    );
    let mut transitions = Vec::new();
    for symbol in Symbol::range(symbols) {
        transitions.extend(
            pick(2 * per_symbol)
                .chunks(2)
                .map(|ends| (ends[0], symbol, ends[1])),
        );
    }
    Nfa::new(letters(symbols), states, initial, finals, &transitions)
}

/// Every word of at most `max_length` symbols, shortest first.
pub(crate) fn words(symbols: usize, max_length: usize) -> Vec<Word> {
    let (mut words, mut next) = (vec![Word::new()], 0);
    while next < words.len() && words[next].len() < max_length {
        for symbol in Symbol::range(symbols) {
            words.push([&words[next][..], &[symbol]].concat());
        }
        next += 1;
    }
    words
}

fn start(nfa: &Nfa) -> BTreeSet<State> {
    nfa.initial_states().iter().copied().collect()
}

fn step(nfa: &Nfa, states: &BTreeSet<State>, name: &str) -> BTreeSet<State> {
    let edges = states.iter().flat_map(|&state| nfa.edges(state));
    edges
        .filter(|edge| nfa.alphabet().name(edge.symbol) == name)
        .map(|edge| edge.target)
        .collect()
}

fn ends(nfa: &Nfa, states: &BTreeSet<State>) -> bool {
    states.iter().any(|&state| nfa.is_final(state))
}

pub(crate) fn accepts(nfa: &Nfa, word: &[String]) -> bool {
    ends(
        nfa,
        &word
            .iter()
            .fold(start(nfa), |states, name| step(nfa, &states, name)),
    )
}

/// A shortest word whose verdicts in `a` and `b` are `wanted`, by trying word after word.
/// A word is not extended when a shorter one reached the same states in both.
pub(crate) fn shortest_word(
    a: &Nfa,
    b: &Nfa,
    wanted: impl Fn(bool, bool) -> bool,
) -> Option<Vec<String>> {
    let alphabet = a.alphabet().union(b.alphabet());
    let mut seen = BTreeSet::new();
    let mut queue = VecDeque::from([(Vec::new(), start(a), start(b))]);
    while let Some((word, in_a, in_b)) = queue.pop_front() {
        if wanted(ends(a, &in_a), ends(b, &in_b)) {
            return Some(word);
        }
        if seen.insert((in_a.clone(), in_b.clone())) {
            for name in alphabet.names() {
                queue.push_back((
                    [&word[..], &[name.to_owned()]].concat(),
                    step(a, &in_a, name),
                    step(b, &in_b, name),
                ));
            }
        }
    }
    None
}

pub(crate) fn same_language(a: &Nfa, b: &Nfa) -> bool {
    shortest_word(a, b, |a, b| a != b).is_none()
}

/// The words over `a` and `b` whose `n`th symbol from the end is `a`. Their DFA has 2^n states.
pub(crate) fn nth_from_end(n: usize) -> Nfa {
    let chain: String = (1..n)
        .map(|state| format!("{state} a {0}, {state} b {0},", state + 1))
        .collect();
    nfa(
        "0",
        &n.to_string(),
        &format!("0 a 0, 0 b 0, 0 a 1, {chain}"),
    )
}

/// `nfa` with `state` as its only initial state.
pub(crate) fn starting_at(nfa: &Nfa, state: State) -> Nfa {
    let transitions: Vec<_> = nfa.transitions().collect();
    Nfa::new(
        nfa.alphabet().clone(),
        nfa.state_count(),
        [state],
        nfa.final_states(),
        &transitions,
    )
}
