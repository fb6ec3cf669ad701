//! Identification by a solver. A formula holds only the samples that a candidate has violated,
//! which are often a small part of them all.

use std::num::NonZeroUsize;
use std::time::Instant;

use super::{IdentifyOptions, Tree, is_complete_dfa};
use crate::base::{Budget, Error, Event, Result, Round};
use crate::encoding::{Encoding, Kind, Numbering, Problem, Symmetry, comments};
use crate::formula::ClauseSink;
use crate::solver::Solver;
use crate::synthesis::{Statistics, archive::Archive, instance::Instance};
use crate::word::{Nfa, Samples};

/// By default, the most violated samples that one round adds.
const COUNTEREXAMPLES: usize = 8;

pub(super) struct Solving<'a> {
    samples: &'a Samples,
    options: &'a IdentifyOptions,
    encoding: Encoding,
    solver: Solver,
    budget: &'a Budget,
    archive: Option<Archive>,
    /// The samples in the formula.
    active: Samples,
    statistics: Statistics,
}

impl<'a> Solving<'a> {
    pub(super) fn new(
        samples: &'a Samples,
        options: &'a IdentifyOptions,
        budget: &'a Budget,
    ) -> Result<Self> {
        let settings = &options.synthesis;
        let encoding = settings.encoding.unwrap_or(Encoding::PrefixTree);
        let of_a_language = [
            ("--encoding product", encoding.needs_language()),
            (
                "--symmetry fooling-set",
                settings.symmetry == Some(Symmetry::FoolingSet),
            ),
            ("--start", settings.start.is_some()),
            ("--first-samples", settings.first_samples.is_some()),
        ];
        if let Some((flag, _)) = of_a_language.iter().find(|(_, given)| *given) {
            return Err(Error::Usage(format!(
                "{flag} is for reducing an automaton, not for samples; \
                 leave it out to search prefix-tree formulas from the lower bound"
            )));
        }
        settings.check(options.kind)?;
        let solver = match &settings.solver {
            Some(solver) => solver.clone(),
            None if encoding.is_quantified() => Solver::expansion(),
            None => Solver::default(),
        };
        let folder = settings.keep_formulas.as_deref();
        Ok(Self {
            samples,
            options,
            encoding,
            solver,
            budget,
            archive: folder.map(Archive::open).transpose()?,
            active: Samples::over(samples.alphabet().clone()),
            statistics: Statistics::default(),
        })
    }

    /// A smallest automaton. Raises `bound` by each size that it refutes.
    pub(super) fn run(&mut self, bound: &mut usize) -> Result<Nfa> {
        let (kind, alphabet) = (self.options.kind, self.samples.alphabet());
        if *bound == 0 {
            return Ok(Nfa::empty(alphabet.clone()));
        }
        let mut symmetry = Numbering::Free;
        if kind == Kind::Dfa {
            let clique = Tree::new(self.samples, self.budget)?.clique(self.budget)?;
            *bound = clique.len();
            symmetry = match self.options.synthesis.symmetry {
                _ if !self.encoding.is_compact() => Numbering::Free,
                Some(Symmetry::None) => Numbering::Free,
                Some(Symmetry::Clique) => Numbering::Clique(clique),
                // This order needs every state to be reachable, as it is in a smallest DFA.
                _ => Numbering::BreadthFirst,
            };
        }
        loop {
            let problem = Problem {
                kind,
                states: *bound,
                alphabet,
                symmetry: &symmetry,
                language: None,
                shared_block: self.options.synthesis.shared_block,
            };
            match self.solve(&problem)? {
                Some(nfa) if kind == Kind::Nfa => return Ok(nfa.trim()),
                Some(dfa) => return Ok(dfa),
                None => *bound += 1,
            }
        }
    }

    pub(super) fn into_statistics(self) -> Statistics {
        Statistics {
            accept_words: self.active.count(true),
            reject_words: self.active.count(false),
            ..self.statistics
        }
    }

    /// An automaton of the problem's size that fits all the samples, if there is one.
    fn solve(&mut self, problem: &Problem) -> Result<Option<Nfa>> {
        let (mut began, budget, seed) = (Instant::now(), self.budget, self.options.seed);
        if !self.encoding.is_compact() {
            self.encoding.check_size(problem, &self.active)?;
        }
        let mut instance =
            Instance::new(&self.solver, self.encoding, self.archive.is_some(), seed)?;
        let mut encoder = self.encoding.start(problem, &mut instance, budget)?;
        let mut new_words = self.active.clone();
        loop {
            for (word, accepted) in new_words.iter() {
                encoder.add_word(word, accepted, &mut instance, budget)?;
            }
            if self.archive.is_some() {
                instance.formula.comments = comments(self.encoding, problem, &self.active);
            }
            instance.formula.prefix = encoder.prefix(instance.variable_count());
            self.statistics.encode_seconds += began.elapsed().as_secs_f64();
            let round = self.statistics.iterations + 1;
            let save = |archive: &Archive| archive.save(&instance.formula, round, problem.states);
            let saved = self.archive.as_ref().map(save).transpose()?;
            let asked = Instant::now();
            let candidate = instance.solve(budget)?.map(|model| encoder.decode(&model));
            self.statistics.solve_seconds += asked.elapsed().as_secs_f64();
            saved.map_or(Ok(()), |saved| saved.settle(candidate.is_some()))?;
            new_words = match &candidate {
                Some(candidate) => self.learn_from(candidate)?,
                None => Samples::default(),
            };
            let words_added = new_words.iter().count();
            self.statistics.iterations += 1;
            self.statistics.variables = instance.variable_count();
            self.statistics.clauses = instance.clause_count();
            budget.report(Event::Round(Round {
                number: self.statistics.iterations,
                states: problem.states,
                satisfiable: candidate.is_some(),
                words_added,
                variables: self.statistics.variables,
                clauses: self.statistics.clauses,
                seconds: began.elapsed().as_secs_f64(),
            }));
            if words_added == 0 {
                return Ok(candidate);
            }
            began = Instant::now();
        }
    }

    /// Activates the shortest samples that `candidate` violates, and returns them.
    fn learn_from(&mut self, candidate: &Nfa) -> Result<Samples> {
        if !self.active.violated_by(candidate, self.budget)?.is_empty()
            || self.options.kind == Kind::Dfa && !is_complete_dfa(candidate)
        {
            return Err(self.solver.failure("its model does not fit the samples"));
        }
        let mut violated = self.samples.violated_by(candidate, self.budget)?;
        violated.sort_by_key(|(word, _)| word.len());
        let limit = self.options.synthesis.counterexamples;
        let limit = limit.map_or(COUNTEREXAMPLES, NonZeroUsize::get);
        let mut new_words = Samples::default();
        for (word, accepted) in violated.into_iter().take(limit) {
            self.active.insert(word, accepted);
            new_words.insert(word, accepted);
        }
        Ok(new_words)
    }
}
