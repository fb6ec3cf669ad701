//! The loop itself: ask for an automaton that fits the samples, compare it with the target,
//! and add the words on which they differ. If there is none of that size, allow one more state.

use std::time::Instant;

use super::{Statistics, default_encoding};
use crate::base::{Budget, Event, Result, Round, Symbol};
use crate::encoding::{Encoding, Kind, Problem, Numbering};
use crate::matrix::{Clique, fooling_set};
use crate::solver::{SatSolver, Solver, Verdict};
use crate::word::{Nfa, Samples, Word, missed_words};

/// The most words of each label that one round adds.
const COUNTEREXAMPLES: usize = 4;

pub(super) struct Search<'a> {
    target: &'a Nfa,
    kind: Kind,
    solver: Solver,
    budget: &'a Budget,
    samples: Samples,
    /// No automaton for the language has fewer states. A DFA's sink counts.
    states: usize,
    statistics: Statistics,
}

impl<'a> Search<'a> {
    /// A search that starts from one word that `target` accepts.
    pub(super) fn new(
        target: &'a Nfa,
        kind: Kind,
        solver: Solver,
        accepted: &[Symbol],
        budget: &'a Budget,
    ) -> Self {
        let mut samples = Samples::default();
        samples.insert(accepted, true);
        Self {
            target,
            kind,
            solver,
            budget,
            samples,
            states: 1,
            statistics: Statistics::default(),
        }
    }

    /// A smallest automaton, not trimmed.
    pub(super) fn run(&mut self, encoding: Option<Encoding>, seed: u64) -> Result<Nfa> {
        let (target, budget) = (self.target, self.budget);
        let mut symmetry = match self.kind {
            Kind::Dfa => self.pin_clique()?,
            Kind::Nfa => Numbering::FoolingSet(fooling_set(target, seed, budget)?),
        };
        self.states = self.states.max(symmetry.pinned());
        let encoding = encoding.map_or_else(|| default_encoding(target, self.kind, budget), Ok)?;
        let language = encoding
            .needs_language()
            .then(|| target.minimal_dfa(budget))
            .transpose()?;
        loop {
            let problem = Problem {
                kind: self.kind,
                states: self.states,
                alphabet: target.alphabet(),
                symmetry: &symmetry,
                language: language.as_ref(),
                shared_block: false,
            };
            if let Some(automaton) = self.solve(encoding, &problem)? {
                return Ok(automaton);
            }
            self.states += 1;
            if self.kind == Kind::Dfa {
                symmetry = self.pin_clique()?;
                self.states = self.states.max(symmetry.pinned());
            }
        }
    }

    /// The states that a trimmed automaton is known to need. A complete DFA may have a sink to lose.
    pub(super) fn lower_bound(&self) -> usize {
        (self.states - usize::from(self.kind == Kind::Dfa)).max(1)
    }

    pub(super) fn into_statistics(self) -> Statistics {
        Statistics {
            accept_words: self.samples.count(true),
            reject_words: self.samples.count(false),
            ..self.statistics
        }
    }

    /// Finds a clique among the samples' prefixes, and makes samples of the words that prove it.
    fn pin_clique(&mut self) -> Result<Numbering> {
        let clique = Clique::among(&self.samples, self.target, self.budget)?;
        for (word, accepted) in &clique.witnesses {
            self.samples.insert(word, *accepted);
        }
        Ok(Numbering::Clique(clique.prefixes))
    }

    /// An automaton of the problem's size for the language, if there is one.
    fn solve(&mut self, encoding: Encoding, problem: &Problem) -> Result<Option<Nfa>> {
        let (mut began, budget) = (Instant::now(), self.budget);
        let mut solver = self.solver.start_sat(0)?;
        let mut encoder = encoding.start(problem, &mut *solver, budget)?;
        let mut new_words: Vec<_> = self
            .samples
            .iter()
            .map(|(word, label)| (word.to_vec(), label))
            .collect();
        loop {
            for (word, accepted) in &new_words {
                encoder.add_word(word, *accepted, &mut *solver, budget)?;
            }
            let encoded = Instant::now();
            self.statistics.encode_seconds += (encoded - began).as_secs_f64();
            let verdict = solver.solve(&[], None, budget)?;
            self.statistics.solve_seconds += encoded.elapsed().as_secs_f64();
            let candidate = match verdict {
                Verdict::Satisfiable(model) => encoder.decode(&model),
                Verdict::Unsatisfiable => {
                    self.finish_round(&*solver, None, began);
                    return Ok(None);
                }
                Verdict::Unknown => return Err(self.solver.failure("stopped without an answer")),
            };
            new_words = self.learn_from(&candidate)?;
            self.finish_round(&*solver, Some(new_words.len()), began);
            if new_words.is_empty() {
                return Ok(Some(candidate));
            }
            began = Instant::now();
        }
    }

    /// Adds words on which `candidate` is wrong to the samples, and returns them.
    fn learn_from(&mut self, candidate: &Nfa) -> Result<Vec<(Word, bool)>> {
        let (candidate, mut words) = (candidate.trim(), Vec::new());
        for (smaller, bigger, accepted) in [
            (self.target, &candidate, true),
            (&candidate, self.target, false),
        ] {
            for word in missed_words(smaller, bigger, COUNTEREXAMPLES, self.budget)? {
                if self.samples.insert(&word, accepted).is_some() {
                    return Err(self.solver.failure("its model does not fit the samples"));
                }
                words.push((word, accepted));
            }
        }
        Ok(words)
    }

    /// `words_added` is `None` after an unsatisfiable formula.
    fn finish_round(&mut self, solver: &dyn SatSolver, words_added: Option<usize>, began: Instant) {
        self.statistics.iterations += 1;
        self.statistics.variables = solver.variable_count();
        self.statistics.clauses = solver.clause_count();
        self.budget.report(Event::Round(Round {
            number: self.statistics.iterations,
            states: self.states,
            satisfiable: words_added.is_some(),
            words_added: words_added.unwrap_or(0),
            variables: self.statistics.variables,
            clauses: self.statistics.clauses,
            seconds: began.elapsed().as_secs_f64(),
        }));
    }
}
