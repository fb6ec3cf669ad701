//! Reading what a solver printed: competition and QDIMACS output, MiniSat's and Qute's words.

use super::Verdict;
use crate::base::{Error, Result};
use crate::formula::{Model, Var};

/// A model may skip variables, but a few bytes must not claim gigabytes.
const SPARSE_VARIABLES: usize = 1 << 26;

/// What a solver's output states.
#[derive(Debug, Default)]
pub(super) struct Answer {
    /// The verdict, if one is stated: `Some(None)` when the solver gave up.
    pub(super) truth: Option<Option<bool>>,
    /// Whether there is a line of values, even an empty one.
    pub(super) has_values: bool,
    values: Vec<Option<bool>>,
}

/// The verdict in a saved output of any solver.
///
/// The model ends at the highest variable mentioned, and those left out are false:
/// [`Model::resized`] fits it to a formula.
pub(crate) fn read_answer(text: &str) -> Result<Verdict> {
    let answer = Answer::parse(text, text.len().clamp(SPARSE_VARIABLES, Var::LIMIT))?;
    match answer.truth {
        Some(Some(true)) => Ok(Verdict::Satisfiable(answer.model())),
        Some(Some(false)) => Ok(Verdict::Unsatisfiable),
        Some(None) => Ok(Verdict::Unknown),
        None => Err(Error::input(
            "no verdict here; expected a line such as `s SATISFIABLE`, `s cnf 1` or `SAT`",
        )),
    }
}

/// Whether a solver's output has no line of values at all.
pub(crate) fn lacks_model(text: &str) -> bool {
    Answer::parse(text, text.len().clamp(SPARSE_VARIABLES, Var::LIMIT))
        .is_ok_and(|it| !it.has_values)
}

impl Answer {
    /// Reads verdicts and values of up to `variables` variables, and skips all other lines.
    pub(super) fn parse(text: &str, variables: usize) -> Result<Self> {
        let mut answer = Self::default();
        let mut bare_values_follow = false;
        for (index, line) in text.lines().enumerate() {
            let fault = |message| Error::at_line(index + 1, message);
            let mut words = line.split_whitespace();
            let Some(first) = words.next() else { continue };
            if first.eq_ignore_ascii_case("v") {
                answer.read_values(words, variables).map_err(fault)?;
            } else if bare_values_follow && first.parse::<i64>().is_ok() {
                let words = line.split_whitespace();
                answer.read_values(words, variables).map_err(fault)?;
            } else if let Some(truth) = stated_truth(line) {
                if answer.truth.is_some_and(|earlier| earlier != truth) {
                    return Err(fault("this verdict contradicts an earlier one".into()));
                }
                answer.truth = Some(truth);
                bare_values_follow = words.next().is_none();
            } else {
                bare_values_follow = false;
            }
        }
        Ok(answer)
    }

    fn read_values<'a>(
        &mut self,
        words: impl Iterator<Item = &'a str>,
        variables: usize,
    ) -> Result<(), String> {
        self.has_values = true;
        for word in words {
            let literal: i64 = word
                .parse()
                .map_err(|_| format!("expected a literal such as 3 or -3, but found {word:.40}"))?;
            let number = usize::try_from(literal.unsigned_abs()).unwrap_or(usize::MAX);
            if number > variables {
                return Err(format!("there is no variable {number}"));
            }
            if number > self.values.len() {
                self.values.resize(number, None);
            }
            if number > 0 && self.values[number - 1].replace(literal > 0) == Some(literal < 0) {
                return Err(format!("variable {number} is both true and false"));
            }
        }
        Ok(())
    }

    pub(super) fn model(&self) -> Model {
        let values = self.values.iter();
        values.map(|&value| value == Some(true)).collect()
    }
}

fn stated_truth(line: &str) -> Option<Option<bool>> {
    let words = line.split_whitespace().take(3);
    let words: Vec<_> = words.map(str::to_ascii_lowercase).collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    // CAQE gives a trivially false formula's verdict only in a comment.
    let word = match words[..] {
        ["s", "cnf", "1"] => "sat",
        ["s", "cnf", "0"] => "unsat",
        ["s", "cnf", "-1"] => "unknown",
        [word] | ["s", word] | ["c", word @ ("satisfiable" | "unsatisfiable" | "unknown")] => word,
        _ => return None,
    };
    match word {
        "sat" | "satisfiable" => Some(Some(true)),
        "unsat" | "unsatisfiable" => Some(Some(false)),
        "unknown" | "indet" | "indeterminate" | "undef" => Some(None),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_solvers_way_to_give_a_model_is_read() {
        let expected = Verdict::Satisfiable([false, true, false, true].into_iter().collect());
        for text in [
            "SAT\n-1 2 -3 4 0\n",
            "c banner\ns SATISFIABLE\nv -1 2\nv -3 4 0\nc\nc exit 10\n",
            "c Settings { output: true }\ns cnf 1 9 7\nV 4 0\nV 2 0\n\nc Satisfiable\n",
            "s cnf 1 9 7\r\nV -1 0\r\nV 2 0\r\nV 4 0\r\n",
            "SAT\nv -1 2 -3 4 0\n",
            "12 restarts\ns satisfiable\nv 2 4",
        ] {
            assert_eq!(read_answer(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn refutations_and_surrenders_are_told_apart() {
        for text in [
            "UNSAT\n",
            "s UNSATISFIABLE",
            "s cnf 0 3 3\nV 1 0",
            "c Unsatisfiable",
        ] {
            assert_eq!(read_answer(text).unwrap(), Verdict::Unsatisfiable, "{text}");
        }
        for text in ["INDET\n", "c UNKNOWN", "s UNKNOWN", "s cnf -1 3 3\nV 1 0"] {
            assert_eq!(read_answer(text).unwrap(), Verdict::Unknown, "{text}");
        }
    }

    #[test]
    fn nonsense_is_refused_with_its_line() {
        for (text, message) in [
            ("hello\nv 1 0", "no verdict here"),
            ("SAT\nv 1 x", "line 2: expected a literal"),
            ("SAT\n1 -1 0", "line 2: variable 1 is both"),
            ("SAT\n\nv 999999999 0", "line 3: there is no variable"),
            ("s SATISFIABLE\ns UNSATISFIABLE", "line 2: this verdict"),
        ] {
            let error = read_answer(text).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }
}
