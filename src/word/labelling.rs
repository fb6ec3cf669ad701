//! The short words of a language and of its complement, as samples.

use super::{Nfa, Samples, Word};
use crate::base::{Budget, Error, Result, limits};

impl Nfa {
    /// Every word of up to `max_length` symbols, labelled by whether it is accepted.
    pub(crate) fn labelled_words(&self, max_length: usize, budget: &Budget) -> Result<Samples> {
        let mut samples = Samples::over(self.alphabet().clone());
        let (mut pending, mut letters) = (vec![Word::new()], 0);
        while let Some(word) = pending.pop() {
            budget.check()?;
            samples.insert(&word, self.accepts_word(&word));
            if word.len() == max_length {
                continue;
            }
            letters += (word.len() + 1) * self.alphabet().len();
            if letters > limits::LISTED_LETTERS {
                return Err(Error::Usage(format!(
                    "the words of up to {max_length} symbols have more than {} letters together; \
                     lower option `max_length`",
                    limits::LISTED_LETTERS
                )));
            }
            let longer = self
                .alphabet()
                .symbols()
                .map(|symbol| [&word[..], &[symbol]].concat());
            pending.extend(longer);
        }
        Ok(samples)
    }
}
