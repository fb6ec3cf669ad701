//! The parts of a matrix that share no inner variable.

use rustc_hash::FxHashMap;

use super::Level;
use crate::base::{Budget, Groups, Result};
use crate::formula::{ClauseSink, Cnf, Lit, Var};

/// Clauses that inner variables connect, in a numbering of their own: first the outer variables,
/// then the universal ones, then the inner ones.
pub(super) struct Component {
    /// The outer variables as the whole formula numbers them.
    pub(super) outer: Vec<Var>,
    pub(super) first_inner: usize,
    pub(super) clauses: Groups<Lit>,
    pub(super) variables: usize,
}

/// The components that have universal variables. All other clauses go to `proposer`.
pub(super) fn split(
    matrix: &Cnf,
    levels: &[Level],
    proposer: &mut dyn ClauseSink,
    budget: &Budget,
) -> Result<Vec<Component>> {
    let level = |lit: &Lit| levels[lit.var().index()];
    let (mut parents, mut meter) = (Vec::from_iter(0..levels.len()), budget.meter());
    let mut connected = Vec::new();
    for clause in matrix.clauses() {
        meter.tick(clause.len())?;
        let inner = clause.iter().filter(|lit| level(lit) == Level::Inner);
        let mut inner = inner.map(|lit| lit.var().index());
        let Some(first) = inner.next() else {
            // No later variable can make up for a false universal literal.
            let outer = clause.iter().filter(|lit| level(lit) == Level::Outer);
            proposer.add_clause(&outer.copied().collect::<Vec<_>>());
            continue;
        };
        let first = root(&mut parents, first);
        for other in inner {
            let other = root(&mut parents, other);
            parents[other] = first;
        }
        connected.push((first, clause));
    }
    for (key, _) in &mut connected {
        *key = root(&mut parents, *key);
    }
    connected.sort_by_key(|&(key, _)| key);

    let mut components = Vec::new();
    for group in connected.chunk_by(|a, b| a.0 == b.0) {
        let mut clauses = Groups::default();
        for (_, clause) in group {
            meter.tick(clause.len())?;
            let kept = clause.iter().filter(|lit| level(lit) != Level::Trailing);
            kept.for_each(|&lit| clauses.add(lit));
            clauses.close();
        }
        let is_universal = |lit| level(lit) == Level::Universal;
        if clauses.items().iter().any(is_universal) {
            components.push(Component::renumbered(&clauses, levels));
        } else {
            clauses
                .iter()
                .for_each(|clause| proposer.add_clause(clause));
        }
    }
    Ok(components)
}

/// Union-find with path halving.
fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}

impl Component {
    fn renumbered(original: &Groups<Lit>, levels: &[Level]) -> Self {
        let mut vars: Vec<Var> = original.items().iter().map(|lit| lit.var()).collect();
        vars.sort_unstable_by_key(|var| (levels[var.index()], *var));
        vars.dedup();
        let local: FxHashMap<_, _> = vars.iter().copied().zip((0..).map(Var::new)).collect();
        let mut clauses = Groups::default();
        for clause in original.iter() {
            for lit in clause {
                clauses.add(local[&lit.var()].positive().equals(lit.is_positive()));
            }
            clauses.close();
        }
        let below = |level| vars.partition_point(|var| levels[var.index()] < level);
        Self {
            outer: vars[..below(Level::Universal)].to_vec(),
            first_inner: below(Level::Inner),
            clauses,
            variables: vars.len(),
        }
    }

    /// Adds a copy of the clauses with these values for the universal variables, and with new
    /// inner variables. One pass of unit propagation first removes most gates of a circuit.
    pub(super) fn expand(
        &self,
        universal: &[bool],
        proposer: &mut dyn ClauseSink,
        budget: &Budget,
    ) -> Result<()> {
        proposer.reserve(self.variables, self.clauses.len(), budget)?;
        let mut values = vec![None; self.outer.len()];
        values.extend(universal.iter().copied().map(Some));
        values.resize(self.variables, None);
        for clause in self.clauses.iter() {
            let possible = |lit: &&Lit| values[lit.var().index()] != Some(!lit.is_positive());
            let mut left = clause.iter().filter(possible);
            if let (Some(unit), None) = (left.next(), left.next())
                && unit.var().index() >= self.first_inner
            {
                values[unit.var().index()] = Some(unit.is_positive());
            }
        }

        let mut copies: Vec<_> = self.outer.iter().map(|var| Some(var.positive())).collect();
        copies.resize(self.variables, None);
        let (value, mut copy) = (|lit: &Lit| values[lit.var().index()], Vec::new());
        for clause in self.clauses.iter() {
            if clause
                .iter()
                .any(|lit| value(lit) == Some(lit.is_positive()))
            {
                continue;
            }
            copy.clear();
            for lit in clause.iter().filter(|lit| value(lit).is_none()) {
                let var = copies[lit.var().index()].get_or_insert_with(|| proposer.new_lit());
                copy.push(var.equals(lit.is_positive()));
            }
            proposer.add_clause(&copy);
        }
        Ok(())
    }
}
