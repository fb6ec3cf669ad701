//! Reads a label by the shunting-yard method, and evaluates it to a BDD.

use std::collections::BTreeSet;

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};

use super::apply;
use crate::base::{Budget, Error, Names, Result, limits};

#[derive(Clone, Copy, PartialEq)]
enum Step<'a> {
    Constant(bool),
    Variable(&'a str),
    Not,
    And,
    Or,
}

/// A Boolean formula in postfix order.
pub(crate) struct Label<'a>(Vec<Step<'a>>);

impl<'a> Label<'a> {
    /// Reads variables, `true` and `false` joined by `!`, `&`, `|` and parentheses.
    pub(crate) fn parse(text: &'a str) -> Result<Self> {
        // An open parenthesis waits as `None`.
        let (mut steps, mut waiting) = (Vec::new(), Vec::new());
        let (mut rest, mut wants_operand) = (text.trim(), true);
        let fail = |message: &str| Err(Error::input(message));
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|c: char| "!&|()".contains(c) || c.is_whitespace());
            let (token, after) = rest.split_at(end.unwrap_or(rest.len()).max(1));
            match (first, wants_operand) {
                ('!', true) => waiting.push(Some(Step::Not)),
                ('(', true) => waiting.push(None),
                ('&' | '|' | ')', true) => {
                    return fail(&format!("expected a variable before {first}"));
                }
                (_, true) => {
                    steps.push(operand(token)?);
                    wants_operand = false;
                }
                ('&' | '|' | ')', false) => {
                    while let Some(&Some(step)) = waiting.last()
                        && (first != '&' || step != Step::Or)
                    {
                        steps.push(step);
                        waiting.pop();
                    }
                    wants_operand = first != ')';
                    if wants_operand {
                        waiting.push(Some(if first == '&' { Step::And } else { Step::Or }));
                    } else if waiting.pop().is_none() {
                        return fail("a ) has no ( before it");
                    }
                }
                (_, false) => return fail("expected & or | between two operands"),
            }
            if waiting.len() > limits::LABEL_NESTING {
                let limit = limits::LABEL_NESTING;
                return fail(&format!("operators are nested beyond the limit of {limit}"));
            }
            rest = after.trim_start();
        }
        if wants_operand {
            return fail("expected a variable at the end");
        }
        for step in waiting.into_iter().rev() {
            steps.push(step.ok_or_else(|| Error::input("a ( is not closed"))?);
        }
        Ok(Self(steps))
    }

    /// Whether `name` can stand for a variable in a formula.
    pub(crate) fn is_variable(name: &str) -> bool {
        !name.is_empty() && matches!(operand(name), Ok(Step::Variable(_)))
    }

    /// The conjunction of these variables, each with its value.
    pub(crate) fn cube(literals: impl Iterator<Item = (&'a str, bool)>) -> Self {
        let mut steps = vec![Step::Constant(true)];
        for (name, value) in literals {
            steps.push(Step::Variable(name));
            steps.extend((!value).then_some(Step::Not));
            steps.push(Step::And);
        }
        Self(steps)
    }

    /// The disjunction of these labels.
    pub(crate) fn any(labels: impl Iterator<Item = Self>) -> Self {
        let mut steps = vec![Step::Constant(false)];
        for label in labels {
            steps.extend(label.0);
            steps.push(Step::Or);
        }
        Self(steps)
    }

    /// The letters below `count` that satisfy it, where each variable holds for just its `letter`.
    pub(crate) fn letters(&self, count: usize, letter: impl Fn(&str) -> usize) -> Vec<usize> {
        // A set is a list, and whether the set is the complement of that list.
        type Set = (BTreeSet<usize>, bool);
        let not = |(listed, is_complement): Set| (listed, !is_complement);
        let and = |a: Set, b: Set| {
            let (mut small, mut big) = if a.0.len() <= b.0.len() {
                (a, b)
            } else {
                (b, a)
            };
            match (small.1, big.1) {
                (true, true) => big.0.extend(small.0),
                (true, false) => small.0.iter().for_each(|at| _ = big.0.remove(at)),
                (false, _) => {
                    small.0.retain(|at| big.0.contains(at) != big.1);
                    return small;
                }
            }
            big
        };
        let mut stack = Vec::<Set>::new();
        for &step in &self.0 {
            let mut pop = || stack.pop().expect("an operator follows its operands");
            let value = match step {
                Step::Constant(value) => (BTreeSet::new(), value),
                Step::Variable(name) => (BTreeSet::from([letter(name)]), false),
                Step::Not => not(pop()),
                Step::And => and(pop(), pop()),
                Step::Or => not(and(not(pop()), not(pop()))),
            };
            stack.push(value);
        }
        match stack.pop().expect("a label is not empty") {
            (listed, true) => (0..count).filter(|at| !listed.contains(at)).collect(),
            (listed, false) => listed.into_iter().collect(),
        }
    }

    /// The same formula over other names, which may hold any character.
    pub(crate) fn renamed<'b>(&self, name: impl Fn(&str) -> &'b str) -> Label<'b> {
        let step = |step: &Step| match *step {
            Step::Variable(old) => Step::Variable(name(old)),
            Step::Constant(value) => Step::Constant(value),
            Step::Not => Step::Not,
            Step::And => Step::And,
            Step::Or => Step::Or,
        };
        Label(self.0.iter().map(step).collect())
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter_map(|step| match step {
            Step::Variable(name) => Some(*name),
            _ => None,
        })
    }

    /// `names` holds all its variables, in the order of `space`.
    pub(super) fn to_bdd(
        &self,
        names: &Names,
        space: &BddVariableSet,
        budget: &Budget,
    ) -> Result<Bdd> {
        let (mut stack, mut meter) = (Vec::<Bdd>::new(), budget.meter());
        for &step in &self.0 {
            let mut pop = || stack.pop().expect("an operator follows its operands");
            let value = match step {
                Step::Constant(true) => space.mk_true(),
                Step::Constant(false) => space.mk_false(),
                Step::Variable(name) => {
                    let index = names.find(name).expect("every variable is named");
                    space.mk_var(BddVariable::from_index(index))
                }
                Step::Not => pop().into_not(),
                Step::And => apply(&pop(), op_function::and, &pop())?,
                Step::Or => apply(&pop(), op_function::or, &pop())?,
            };
            meter.tick(16 * value.size())?;
            stack.push(value);
        }
        Ok(stack.pop().expect("a label is not empty"))
    }
}

fn operand(token: &str) -> Result<Step<'_>> {
    let is_plain = |c: char| c.is_alphanumeric() || "_-.'[]$".contains(c);
    match token
        .strip_prefix('\\')
        .unwrap_or(token)
        .to_ascii_lowercase()
        .parse()
    {
        Ok(value) => Ok(Step::Constant(value)),
        Err(_) if token.chars().all(is_plain) => Ok(Step::Variable(token)),
        Err(_) => Err(Error::input(
            "a variable's name holds only letters, digits and _-.'[]$",
        )),
    }
}
