//! Constructors that apply the laws of Kleene algebra, each in bounded time.

use super::{Node, Term, Terms};
use crate::base::{Budget, Result};

/// How many nodes a test for inclusion may visit.
const EFFORT: usize = 64;

impl Terms {
    pub(crate) fn union(&mut self, a: Term, b: Term) -> Term {
        if self.covers(a, b, &mut { EFFORT }) {
            return a;
        }
        if self.covers(b, a, &mut { EFFORT }) {
            return b;
        }
        match (self.node(a), self.node(b)) {
            (Node::Empty, Node::Concat(x, y)) | (Node::Concat(x, y), Node::Empty) => {
                if self.node(y) == Node::Star(x) {
                    return y;
                } else if self.node(x) == Node::Star(y) {
                    return x;
                }
            }
            (Node::Concat(p, x), Node::Concat(q, y)) if p == q => {
                let rest = self.add(Node::Union(x, y));
                return self.concat(p, rest);
            }
            (Node::Concat(x, p), Node::Concat(y, q)) if p == q => {
                let rest = self.add(Node::Union(x, y));
                return self.concat(rest, p);
            }
            _ => {}
        }
        self.add(Node::Union(a, b))
    }

    pub(crate) fn concat(&mut self, a: Term, b: Term) -> Term {
        let absorbs = |star, other| {
            matches!(self.node(star), Node::Star(_))
                && self.is_nullable(other)
                && self.covers(star, other, &mut { EFFORT })
        };
        if a == Term::NOTHING || b == Term::NOTHING {
            Term::NOTHING
        } else if b == Term::EMPTY || absorbs(a, b) {
            a
        } else if a == Term::EMPTY || absorbs(b, a) {
            b
        } else {
            match self.node(a) {
                Node::Concat(_, last) if absorbs(last, b) => a,
                Node::Concat(rest, last) if absorbs(b, last) => self.add(Node::Concat(rest, b)),
                _ => self.add(Node::Concat(a, b)),
            }
        }
    }

    pub(crate) fn star(&mut self, mut body: Term) -> Term {
        loop {
            body = match self.node(body) {
                Node::Nothing | Node::Empty => return Term::EMPTY,
                Node::Star(a) | Node::Union(a, Term::EMPTY) | Node::Union(Term::EMPTY, a) => a,
                Node::Concat(a, b) if self.node(b) == Node::Star(a) => a,
                Node::Concat(a, b) if self.node(a) == Node::Star(b) => b,
                Node::Concat(a, b) if self.is_nullable(body) => self.add(Node::Union(a, b)),
                Node::Union(a, b) => match (self.node(a), self.node(b)) {
                    (Node::Star(a), _) => self.union(a, b),
                    (_, Node::Star(b)) => self.union(a, b),
                    _ => break,
                },
                _ => break,
            };
        }
        self.add(Node::Star(body))
    }

    /// Builds `root` again from the bottom, with the constructors above.
    pub(crate) fn simplify(&mut self, root: Term, budget: &Budget) -> Result<Term> {
        let (mut simple, mut meter) = (Vec::new(), budget.meter());
        for term in (0..=root.0).map(Term) {
            meter.tick(EFFORT)?;
            simple.push(match self.node(term) {
                Node::Union(a, b) => self.union(simple[a.0], simple[b.0]),
                Node::Concat(a, b) => self.concat(simple[a.0], simple[b.0]),
                Node::Star(a) => self.star(simple[a.0]),
                _ => term,
            });
        }
        Ok(simple[root.0])
    }

    /// True only if `big` matches all that `small` does. `effort` also bounds the depth.
    fn covers(&self, big: Term, small: Term, effort: &mut usize) -> bool {
        if big == small || small == Term::NOTHING {
            return true;
        }
        if *effort == 0 {
            return false;
        }
        *effort -= 1;
        match (self.node(big), self.node(small)) {
            (_, Node::Empty) => self.is_nullable(big),
            (_, Node::Union(a, b)) => self.covers(big, a, effort) && self.covers(big, b, effort),
            (Node::Union(a, b), _) => {
                self.covers(b, small, effort) || self.covers(a, small, effort)
            }
            (Node::Star(_), Node::Star(a)) => self.covers(big, a, effort),
            (Node::Star(body), Node::Concat(a, b)) => {
                self.covers(body, small, effort)
                    || self.covers(big, a, effort) && self.covers(big, b, effort)
            }
            (Node::Star(body), _) => self.covers(body, small, effort),
            (Node::Concat(a, b), _) => {
                self.is_nullable(a) && self.covers(b, small, effort)
                    || self.is_nullable(b) && self.covers(a, small, effort)
            }
            _ => false,
        }
    }
}
