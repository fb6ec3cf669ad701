//! Expressions and automata in the notation of the thesis.

use std::fmt;

use super::expression::Shape;
use super::{Expression, Machine};
use crate::base::{Budget, Result};
use crate::regex::{Node, Term};

/// How tightly the place of a term binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Summand,
    Factor,
    Body,
}

enum Piece {
    Text(&'static str),
    Term(Term, Place),
}

impl Expression {
    fn write(&self, f: &mut fmt::Formatter<'_>, term: Term, place: Place) -> fmt::Result {
        let mut pending = vec![Piece::Term(term, place)];
        while let Some(piece) = pending.pop() {
            let (term, place) = match piece {
                Piece::Term(term, place) => (term, place),
                Piece::Text(text) => {
                    f.write_str(text)?;
                    continue;
                }
            };
            match self.terms.node(term) {
                Node::Nothing => f.write_str("{}")?,
                Node::Empty => f.write_str("~")?,
                Node::Symbol(symbol) => f.write_str(self.alphabet.name(symbol))?,
                Node::Star(body) => {
                    pending.extend([Piece::Text("*"), Piece::Term(body, Place::Body)])
                }
                node @ (Node::Union(a, b) | Node::Concat(a, b)) => {
                    let (sign, inner) = if node == Node::Union(a, b) {
                        ("+", Place::Summand)
                    } else {
                        (".", Place::Factor)
                    };
                    if place > inner {
                        f.write_str("(")?;
                        pending.push(Piece::Text(")"));
                    }
                    pending.extend([
                        Piece::Term(b, inner),
                        Piece::Text(sign),
                        Piece::Term(a, inner),
                    ]);
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Finite(root) => self.write(f, *root, Place::Summand),
            Shape::Infinite(sum) if sum.is_empty() => f.write_str("({})W"),
            Shape::Infinite(sum) => {
                sum.iter()
                    .enumerate()
                    .try_for_each(|(index, &(prefix, period))| {
                        f.write_str(if index == 0 { "" } else { "+" })?;
                        if prefix != Term::EMPTY {
                            self.write(f, prefix, Place::Factor)?;
                            f.write_str(".")?;
                        }
                        f.write_str("(")?;
                        self.write(f, period, Place::Summand)?;
                        f.write_str(")W")
                    })
            }
        }
    }
}

impl Machine {
    /// The automaton as it would be typed, with its limit sets listed.
    pub(crate) fn describe(&self, budget: &Budget) -> Result<String> {
        let braces = |items: Vec<String>| {
            if items.is_empty() {
                "{ }".to_owned()
            } else {
                format!("{{ {} }}", items.join(", "))
            }
        };
        let (opening, accepting) = if self.is_infinite() {
            (
                "{ MULLER",
                self.limit_sets(budget)?.into_iter().map(braces).collect(),
            )
        } else {
            ("{", self.finals())
        };
        let mut lines = vec![
            opening.to_owned(),
            braces(self.initial()),
            braces(accepting),
        ];
        lines.extend(
            self.moves()
                .into_iter()
                .map(|(source, label, target)| format!("( {source}, {label}, {target} )")),
        );
        Ok(lines.join("\n  ") + "\n}")
    }
}
