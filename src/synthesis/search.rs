//! The loop itself: ask for an automaton that fits the samples, compare it with the target,
//! and add the words on which they differ. If there is none of that size, allow one more state.

use std::num::NonZeroUsize;
use std::time::Instant;

use super::archive::Archive;
use super::instance::Instance;
use super::{Evidence, Settings, Start, Statistics, default_encoding, first_samples};
use crate::base::{Budget, Event, Result, Round};
use crate::encoding::{Encoder, Encoding, Kind, Numbering, Problem, Symmetry, comments};
use crate::formula::{ClauseSink, Model};
use crate::matrix::{Clique, compatible_successors, fooling_set};
use crate::solver::Solver;
use crate::word::{Dfa, Nfa, Samples, Word, missed_words};

/// By default, the most words of each label that one round adds.
const COUNTEREXAMPLES: usize = 4;

pub(super) struct Search<'a> {
    target: &'a Nfa,
    kind: Kind,
    settings: &'a Settings,
    solver: Solver,
    seed: u64,
    budget: &'a Budget,
    archive: Option<Archive>,
    samples: Samples,
    fooling_set: Vec<(Word, Word)>,
    language: Option<Dfa>,
    /// No automaton for the language has fewer states. A DFA's sink counts.
    proved: usize,
    started_above_bound: bool,
    statistics: Statistics,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        target: &'a Nfa,
        kind: Kind,
        settings: &'a Settings,
        seed: u64,
        budget: &'a Budget,
    ) -> Result<Self> {
        let solver = match &settings.solver {
            Some(solver) => solver.clone(),
            None if settings.encoding.is_some_and(Encoding::is_quantified) => Solver::expansion(),
            None => Solver::default(),
        };
        let folder = settings.keep_formulas.as_deref();
        Ok(Self {
            target,
            kind,
            settings,
            solver,
            seed,
            budget,
            archive: folder.map(Archive::open).transpose()?,
            samples: Samples::default(),
            fooling_set: Vec::new(),
            language: None,
            proved: 1,
            started_above_bound: false,
            statistics: Statistics::default(),
        })
    }

    /// The first automaton found for the language, which must not be empty. It is not trimmed.
    pub(super) fn run(&mut self) -> Result<Nfa> {
        let (target, settings, budget) = (self.target, self.settings, self.budget);
        let first = settings.first_samples.unwrap_or_default();
        self.samples = first_samples::choose(first, target, budget)?;
        let mut numbering = self.bound_and_number()?;
        let start = settings.start.unwrap_or_default();
        let mut states = match start {
            Start::Bound => self.proved,
            Start::Half => (target.state_count() / 2).max(1),
            Start::States(states) => states.get(),
        };
        self.started_above_bound = states > self.proved;
        let encoding = match settings.encoding {
            Some(encoding) => encoding,
            None => default_encoding(target, self.kind, budget)?,
        };
        let language = encoding
            .needs_language()
            .then(|| target.minimal_dfa(budget))
            .transpose()?;
        loop {
            let problem = Problem {
                kind: self.kind,
                states,
                alphabet: target.alphabet(),
                symmetry: &numbering,
                language: language.as_ref(),
                shared_block: settings.shared_block,
            };
            if let Some(automaton) = self.solve(encoding, &problem)? {
                self.language = language;
                return Ok(automaton);
            }
            states += 1;
            self.proved = self.proved.max(states);
            if self.kind == Kind::Dfa {
                numbering = self.bound_and_number()?;
            }
            if start == Start::Bound {
                states = self.proved;
            }
        }
    }

    /// The states that a trimmed automaton is known to need. A complete DFA may have a sink to lose.
    pub(super) fn lower_bound(&self) -> usize {
        (self.proved - usize::from(self.kind == Kind::Dfa)).max(1)
    }

    pub(super) fn started_above_bound(&self) -> bool {
        self.started_above_bound
    }

    pub(super) fn finish(self) -> (Statistics, Evidence) {
        let statistics = Statistics {
            accept_words: self.samples.count(true),
            reject_words: self.samples.count(false),
            ..self.statistics
        };
        let evidence = Evidence {
            samples: self.samples,
            fooling_set: self.fooling_set,
            language: self.language,
        };
        (statistics, evidence)
    }

    /// Raises the bound by a clique or a fooling set, and pins that unless the settings say no.
    fn bound_and_number(&mut self) -> Result<Numbering> {
        let pinning = match self.kind {
            Kind::Dfa => {
                let clique = Clique::among(&self.samples, self.target, self.budget)?;
                Numbering::Clique(clique.prefixes)
            }
            Kind::Nfa => {
                self.fooling_set = fooling_set(self.target, self.seed, self.budget)?;
                Numbering::FoolingSet(self.fooling_set.clone())
            }
        };
        self.proved = self.proved.max(pinning.pinned());
        Ok(match self.settings.symmetry {
            _ if !self.settings.encoding.is_none_or(Encoding::is_compact) => Numbering::Free,
            Some(Symmetry::None) => Numbering::Free,
            Some(Symmetry::BreadthFirst) => Numbering::BreadthFirst,
            Some(Symmetry::Clique | Symmetry::FoolingSet) | None => pinning,
        })
    }

    /// Rules out the transitions between pinned states that a suffix of a sample refutes.
    /// A prefix that can join no pinned state becomes a sample, and so enlarges the next clique.
    fn add_conflicts(
        &mut self,
        problem: &Problem,
        encoder: &dyn Encoder,
        instance: &mut Instance,
    ) -> Result<()> {
        let Numbering::Clique(clique) = problem.symmetry else {
            return Ok(());
        };
        let clique = &clique[..clique.len().min(problem.states)];
        let successors = compatible_successors(clique, &self.samples, self.target, self.budget)?;
        for (source, symbol, compatible) in successors {
            instance.reserve(0, clique.len(), self.budget)?;
            if let Some(targets) = encoder.targets(source, symbol) {
                for target in (0..clique.len()).filter(|&target| Some(target) != compatible) {
                    instance.add_clause(&[!targets.at(target)]);
                }
            }
            if compatible.is_none() {
                let word = [&clique[source][..], &[symbol]].concat();
                self.samples.insert(&word, self.target.accepts_word(&word));
            }
        }
        Ok(())
    }

    /// An automaton of the problem's size for the language, if there is one.
    fn solve(&mut self, encoding: Encoding, problem: &Problem) -> Result<Option<Nfa>> {
        let (mut began, budget) = (Instant::now(), self.budget);
        self.check_size(encoding, problem)?;
        let keep = self.archive.is_some();
        let mut instance = Instance::new(&self.solver, encoding, keep, self.seed)?;
        let mut encoder = encoding.start(problem, &mut instance, budget)?;
        self.add_conflicts(problem, &*encoder, &mut instance)?;
        let mut new_words: Vec<_> = self
            .samples
            .iter()
            .map(|(word, label)| (word.to_vec(), label))
            .collect();
        loop {
            for (word, accepted) in &new_words {
                encoder.add_word(word, *accepted, &mut instance, budget)?;
            }
            if keep {
                instance.formula.comments = comments(encoding, problem, &self.samples);
            }
            instance.formula.prefix = encoder.prefix(instance.variable_count());
            self.statistics.encode_seconds += began.elapsed().as_secs_f64();
            let Some(model) = self.decide(&mut instance, problem.states)? else {
                self.finish_round(&instance, problem.states, None, began);
                return Ok(None);
            };
            let candidate = encoder.decode(&model);
            self.check_against_samples(&candidate)?;
            new_words = self.learn_from(&candidate)?;
            self.finish_round(&instance, problem.states, Some(new_words.len()), began);
            if new_words.is_empty() {
                return Ok(Some(candidate));
            }
            began = Instant::now();
            self.check_size(encoding, problem)?;
        }
    }

    /// Refuses a formula from its predicted size. With the default encoding there is no smaller
    /// one to name, so the memory budget decides, and the error keeps the bound.
    fn check_size(&self, encoding: Encoding, problem: &Problem) -> Result<()> {
        if !encoding.is_compact() || self.started_above_bound {
            encoding.check_size(problem, &self.samples)?;
        }
        Ok(())
    }

    fn decide(&mut self, instance: &mut Instance, states: usize) -> Result<Option<Model>> {
        let round = self.statistics.iterations + 1;
        let save = |archive: &Archive| archive.save(&instance.formula, round, states);
        let saved = self.archive.as_ref().map(save).transpose()?;
        let began = Instant::now();
        let model = instance.solve(self.budget)?;
        self.statistics.solve_seconds += began.elapsed().as_secs_f64();
        if let Some(saved) = saved {
            saved.settle(model.is_some())?;
        }
        Ok(model)
    }

    fn check_against_samples(&self, candidate: &Nfa) -> Result<()> {
        if self.kind == Kind::Dfa && !candidate.is_deterministic() {
            return Err(self.solver.failure("its model is not a DFA"));
        }
        let mut meter = self.budget.meter();
        for (word, accepted) in self.samples.iter() {
            meter.tick(word.len() * candidate.state_count())?;
            if candidate.accepts_word(word) != accepted {
                return Err(self.solver.failure("its model does not fit the samples"));
            }
        }
        Ok(())
    }

    /// Adds words on which `candidate` is wrong to the samples, and returns them.
    fn learn_from(&mut self, candidate: &Nfa) -> Result<Vec<(Word, bool)>> {
        let (candidate, mut words) = (candidate.trim(), Vec::new());
        let limit = self.settings.counterexamples.map(NonZeroUsize::get);
        for (smaller, bigger, accepted) in [
            (self.target, &candidate, true),
            (&candidate, self.target, false),
        ] {
            let each = limit.unwrap_or(COUNTEREXAMPLES);
            let missed = missed_words(smaller, bigger, each, self.budget)?;
            words.extend(missed.into_iter().map(|word| (word, accepted)));
        }
        if let Some(limit) = limit {
            words.sort_by_key(|(word, _)| word.len());
            words.truncate(limit);
        }
        for (word, accepted) in &words {
            self.samples.insert(word, *accepted);
        }
        Ok(words)
    }

    /// `words_added` is `None` after an unsatisfiable formula.
    fn finish_round(
        &mut self,
        instance: &Instance,
        states: usize,
        words_added: Option<usize>,
        began: Instant,
    ) {
        self.statistics.iterations += 1;
        self.statistics.variables = instance.variable_count();
        self.statistics.clauses = instance.clause_count();
        self.budget.report(Event::Round(Round {
            number: self.statistics.iterations,
            states,
            satisfiable: words_added.is_some(),
            words_added: words_added.unwrap_or(0),
            variables: self.statistics.variables,
            clauses: self.statistics.clauses,
            seconds: began.elapsed().as_secs_f64(),
        }));
    }
}
