//! The words that the loop starts from, after section 6.3 of Molnárová's thesis.

use super::FirstSamples;
use crate::base::{Budget, Error, Result, State, limits};
use crate::word::{Nfa, Samples, Word};

pub(super) fn choose(choice: FirstSamples, target: &Nfa, budget: &Budget) -> Result<Samples> {
    let mut samples = Samples::default();
    match choice {
        FirstSamples::None => {}
        FirstSamples::One => {
            if let Some(word) = target.shortest_word() {
                samples.insert(&word, true);
            }
        }
        FirstSamples::Shortest => samples = all_words(target, shortest_length(target), budget)?,
        FirstSamples::States => samples = all_words(target, target.state_count(), budget)?,
    }
    Ok(samples)
}

/// The length of the shortest accepted word that is not empty, or 0 if there is none.
fn shortest_length(nfa: &Nfa) -> usize {
    let transitions: Vec<_> = nfa.transitions().collect();
    let is_initial = |state: &State| nfa.initial_states().binary_search(state).is_ok();
    let first_steps = transitions.iter().filter(|(source, ..)| is_initial(source));
    let after_one_letter = Nfa::new(
        nfa.alphabet().clone(),
        nfa.state_count(),
        first_steps.map(|&(.., target)| target),
        nfa.final_states(),
        &transitions,
    );
    let rest = after_one_letter.shortest_word();
    rest.map_or(0, |rest| rest.len() + 1)
}

fn all_words(target: &Nfa, longest: usize, budget: &Budget) -> Result<Samples> {
    let (mut words, mut letters) = (vec![Word::new()], 0);
    let mut next = 0;
    while words.get(next).is_some_and(|word| word.len() < longest) {
        for symbol in target.alphabet().symbols() {
            words.push([&words[next][..], &[symbol]].concat());
            letters += words[next].len() + 1;
        }
        if letters > limits::FIRST_SAMPLE_LETTERS {
            return Err(Error::Usage(format!(
                "the words up to length {longest} have more than {} letters in all; \
                 use option `first_samples=one`",
                limits::FIRST_SAMPLE_LETTERS
            )));
        }
        next += 1;
    }
    let mut samples = Samples::default();
    for word in words {
        budget.check()?;
        samples.insert(&word, target.accepts_word(&word));
    }
    Ok(samples)
}
