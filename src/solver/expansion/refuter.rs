//! Decides ∀Y ∃Z for one component and one proposal, by a second counterexample-guided loop.

use super::component::Component;
use super::definitions::{self, Definition};
use super::find_model;
use crate::base::{Budget, Result};
use crate::formula::{Gates, Lit, Model, Vars};
use crate::solver::{SatSolver, Solver};

pub(super) struct Refuter {
    component: Component,
    definitions: Vec<Option<Definition>>,
    /// Finds outer and universal values under which every reply so far fails.
    challenger: Box<dyn SatSolver>,
    /// The challenger's literal that always holds.
    truth: Lit,
    /// Finds inner values that answer a challenge. Not needed if they are all defined.
    replier: Option<Box<dyn SatSolver>>,
    /// The last outer values that could not be refuted.
    upheld: Option<Vec<Lit>>,
}

impl Refuter {
    pub(super) fn new(component: Component, seed: u64, budget: &Budget) -> Result<Self> {
        let definitions = definitions::find(&component, budget)?;
        let mut replier = None;
        if definitions.iter().any(Option::is_none) {
            let solver = replier.insert(Solver::default().start_sat(seed)?);
            solver.reserve(component.variables, component.clauses.len(), budget)?;
            solver.new_vars(component.variables);
            for clause in component.clauses.iter() {
                solver.add_clause(clause);
            }
        }
        let mut challenger = Solver::default().start_sat(seed)?;
        challenger.new_vars(component.first_inner);
        let truth = challenger.new_lit();
        challenger.add_clause(&[truth]);
        let any_reply = (0..component.variables).map(|_| false).collect();
        let mut refuter = Self {
            component,
            definitions,
            challenger,
            truth,
            replier,
            upheld: None,
        };
        refuter.demand_failure_of(&any_reply, budget)?;
        Ok(refuter)
    }

    pub(super) fn component(&self) -> &Component {
        &self.component
    }

    /// Values of the universal variables that no inner values can answer under `proposal`.
    pub(super) fn refute(
        &mut self,
        proposal: &Model,
        budget: &Budget,
    ) -> Result<Option<Vec<bool>>> {
        let given = Vars::new(0, self.component.first_inner);
        let outer = self.component.outer.iter().zip(given.iter());
        let outer: Vec<_> = outer
            .map(|(var, local)| local.equals(proposal.holds(var.positive())))
            .collect();
        if self.upheld.as_ref() == Some(&outer) {
            return Ok(None);
        }
        while let Some(challenge) = find_model(&mut *self.challenger, &outer, budget)? {
            let values = given.iter().map(|lit| lit.equals(challenge.holds(lit)));
            let values: Vec<_> = values.collect();
            let reply = match &mut self.replier {
                Some(replier) => find_model(&mut **replier, &values, budget)?,
                None => None,
            };
            let Some(reply) = reply else {
                let universal = values[outer.len()..].iter().map(|lit| lit.is_positive());
                return Ok(Some(universal.collect()));
            };
            self.demand_failure_of(&reply, budget)?;
        }
        self.upheld = Some(outer);
        Ok(None)
    }

    /// Makes the challenger falsify a clause, given that the inner variables follow their
    /// definitions or else `reply`.
    fn demand_failure_of(&mut self, reply: &Model, budget: &Budget) -> Result<()> {
        let (clauses, truth) = (&self.component.clauses, self.truth);
        let challenger = &mut *self.challenger;
        challenger.reserve(clauses.len(), clauses.items().len(), budget)?;
        let mut and = |mut inputs: Vec<Lit>| {
            inputs.retain(|&input| input != truth);
            match inputs[..] {
                [] => truth,
                [only] => only,
                _ if inputs.contains(&!truth) => !truth,
                _ => challenger.and(&inputs),
            }
        };
        // Skips the variable that is being defined, which has no image yet.
        let negated = |clause: &[Lit], images: &[Lit]| -> Vec<Lit> {
            let image = |lit: &Lit| Some(!images.get(lit.var().index())?.equals(lit.is_positive()));
            clause.iter().filter_map(image).collect()
        };

        let (all, mut meter) = (Vars::new(0, self.component.variables), budget.meter());
        let mut images = Vars::new(0, self.component.first_inner).to_vec();
        let mut can_fail = vec![true; clauses.len()];
        for definition in &self.definitions {
            let Some(definition) = definition else {
                images.push(truth.equals(reply.holds(all.at(images.len()))));
                continue;
            };
            meter.tick(definition.clauses.len())?;
            let holds = |&at: &usize| !and(negated(&clauses[at], &images));
            let inputs = definition.clauses.iter().map(holds).collect();
            images.push(and(inputs).equals(definition.output.is_positive()));
            for &at in definition.clauses.iter().chain(&definition.converse) {
                can_fail[at] = false;
            }
        }
        let mut failures = Vec::new();
        for at in (0..clauses.len()).filter(|&at| can_fail[at]) {
            meter.tick(clauses[at].len())?;
            failures.push(and(negated(&clauses[at], &images)));
        }
        challenger.add_clause(&failures);
        Ok(())
    }
}
