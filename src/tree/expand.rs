//! Writes product transitions out as ordinary ones.

use super::{Automaton, SetId};
use crate::base::{Budget, Groups, Interner, Resource, Result, limits};

impl Automaton {
    /// The same automaton with one state in each argument, and each transition once.
    ///
    /// The transitions are counted first, so a result too large for `budget` is refused at once.
    ///
    /// # Errors
    ///
    /// [`Error::Exhausted`](crate::Error::Exhausted) when the budget ends.
    pub fn expand(&self, budget: &Budget) -> Result<Self> {
        let (count, is_deterministic) = self.census(budget)?;
        let count = usize::try_from(&count)
            .ok()
            .filter(|&count| count <= limits::TRANSITIONS);
        let arity = self
            .all_rules()
            .map(|(_, arguments, _)| arguments.len())
            .max();
        let bytes = (arity.unwrap_or(0) + 1) * size_of::<SetId>();
        budget.reserve(count.ok_or(Resource::Memory)?.saturating_mul(bytes))?;

        let mut singletons = Groups::default();
        self.states().for_each(|state| singletons.push(&[state]));
        let mut result = Self {
            name: self.name.clone(),
            state_names: self.state_names.clone(),
            has_disjoint_rules: is_deterministic,
            ..Self::new(self.signature.clone(), self.is_final.clone(), singletons)
        };
        let (mut rule, mut choice, mut meter) = (Vec::new(), Vec::<usize>::new(), budget.meter());
        for symbol in self.symbols() {
            let mut seen = Interner::default();
            for (sets, target) in self.rules_of(symbol) {
                choice.clear();
                choice.resize(sets.len(), 0);
                let mut has_more = sets.iter().all(|&set| !self.set(set).is_empty());
                while has_more {
                    meter.tick(sets.len())?;
                    rule.clear();
                    let chosen = sets.iter().zip(&choice);
                    rule.extend(
                        chosen.map(|(&set, &member)| self.set(set)[member].index() as SetId),
                    );
                    rule.push(target.index() as SetId);
                    if self.has_disjoint_rules || seen.len() == seen.intern(&rule, budget)? {
                        result.rules[symbol.index()].push(&rule[..sets.len()], target);
                    }
                    has_more = self.advance_choice(sets, &mut choice);
                }
            }
        }
        Ok(result)
    }

    /// Moves to the next choice of one member from each set, if there is one.
    fn advance_choice(&self, sets: &[SetId], choice: &mut [usize]) -> bool {
        for (&set, member) in sets.iter().zip(choice).rev() {
            *member = (*member + 1) % self.set(set).len();
            if *member > 0 {
                return true;
            }
        }
        false
    }
}
