//! Terms as text: `f(a,g(b))`, or with shared subterms `t1 = g(b); f(t1,t1)`.

use std::borrow::Cow;
use std::fmt;

use super::Term;
use crate::base::quoting::{Token, excerpt, spell, unquote};
use crate::base::{Error, Names, Result};

/// The most symbols in a term that is written without sharing.
const WRITTEN_OUT: usize = 1000;

const PUNCTUATION: [char; 5] = ['(', ')', ',', '=', ';'];

struct Parser<'a> {
    rest: &'a str,
    term: Term,
    defined: Names,
    /// The node of each defined name.
    definitions: Vec<usize>,
}

impl<'a> Parser<'a> {
    fn take(&mut self, punctuation: char) -> bool {
        let after = self.rest.trim_start().strip_prefix(punctuation);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn unexpected(&self, expected: &str) -> Error {
        let found = match self.rest.trim() {
            "" => "its end".to_owned(),
            rest => excerpt(rest),
        };
        Error::input(format!(
            "expected {expected} in the term, but found {found}"
        ))
    }

    fn name(&mut self) -> Result<Token<'a>> {
        let rest = self.rest.trim_start();
        let (name, length) = if rest.starts_with('"') {
            unquote(rest, 1)?
        } else {
            let end = rest.find(|c: char| c.is_whitespace() || PUNCTUATION.contains(&c));
            match end.unwrap_or(rest.len()) {
                0 => return Err(self.unexpected("a symbol")),
                length => (Token::plain(&rest[..length]), length),
            }
        };
        self.rest = &rest[length..];
        Ok(name)
    }

    fn node(&mut self, name: &str, children: &[usize]) -> usize {
        self.term.symbols.push(self.term.alphabet.intern(name));
        self.term.children.push(children);
        self.term.symbols.len() - 1
    }

    /// Reads the term that begins with `name`, and gives its node.
    fn term(&mut self, mut name: Token<'a>) -> Result<usize> {
        let (mut open, mut children) = (Vec::new(), Vec::new());
        loop {
            let has_parentheses = self.take('(');
            if has_parentheses && !self.take(')') {
                open.push((name, children.len()));
                name = self.name()?;
                continue;
            }
            let defined = name.bare().and_then(|name| self.defined.find(name));
            let mut node = match defined {
                Some(index) if !has_parentheses => self.definitions[index],
                _ => self.node(&name.text, &[]),
            };
            loop {
                let Some((parent, first)) = open.last() else {
                    return Ok(node);
                };
                children.push(node);
                if self.take(',') {
                    break;
                }
                if !self.take(')') {
                    return Err(self.unexpected("`,` or the `)` that balances a parenthesis"));
                }
                node = self.node(&parent.text, &children[*first..]);
                children.truncate(*first);
                open.pop();
            }
            name = self.name()?;
        }
    }
}

impl Term {
    /// Reads a term, which may follow definitions of shared subterms.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if it is malformed or past a limit.
    ///
    /// ```
    /// let term = automin::tree::Term::parse("t = g(b); f(t, t)")?;
    /// assert_eq!(term.to_string(), "f(g(b),g(b))");
    /// # Ok::<(), automin::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        let mut parser = Parser {
            rest: text,
            term: Self::without_nodes(),
            defined: Names::default(),
            definitions: Vec::new(),
        };
        let mut name = parser.name()?;
        while parser.take('=') {
            let first = parser.name()?;
            let node = parser.term(first)?;
            if name.quoted || parser.defined.intern(&name.text) < parser.definitions.len() {
                let name = excerpt(&name.text);
                return Err(Error::input(format!(
                    "a subterm needs a new name without quotes, but has {name}"
                )));
            }
            parser.definitions.push(node);
            if !parser.take(';') {
                return Err(parser.unexpected("`;` after a definition"));
            }
            name = parser.name()?;
        }
        let root = parser.term(name)?;
        if !parser.rest.trim().is_empty() {
            return Err(parser.unexpected("nothing more"));
        }
        Ok(parser.term.subterm(root))
    }

    /// The term at `root`, without the nodes that it does not use.
    fn subterm(self, root: usize) -> Self {
        let alphabet = self.alphabet.clone();
        super::term::Derivations(self).extract(root, alphabet)
    }

    /// For each node, its name if it is defined ahead of the term.
    fn shared_names(&self) -> Vec<Option<String>> {
        let (mut sizes, mut uses) = (Vec::<usize>::new(), vec![0_usize; self.symbols.len()]);
        for children in self.children.iter() {
            children.iter().for_each(|&child| uses[child] += 1);
            let size = 1 + children.iter().map(|&child| sizes[child]).sum::<usize>();
            sizes.push(size.min(WRITTEN_OUT + 1));
        }
        let is_huge = sizes.last().is_some_and(|&size| size > WRITTEN_OUT);
        let mut names = (1_usize..)
            .map(|number| format!("t{number}"))
            .filter(|name| self.alphabet.find(name).is_none());
        let is_shared = |node: usize| is_huge && uses[node] > 1 && sizes[node] > 1;
        (0..sizes.len())
            .map(|node| is_shared(node).then(|| names.next()).flatten())
            .collect()
    }

    fn write_node(
        &self,
        root: usize,
        symbols: &[Cow<str>],
        shared: &[Option<String>],
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        f.write_str(&symbols[self.symbols[root].index()])?;
        let mut open = vec![(root, 0)];
        while let Some((node, written)) = open.pop() {
            let Some(&child) = self.children[node].get(written) else {
                f.write_str(if written > 0 { ")" } else { "" })?;
                continue;
            };
            f.write_str(if written > 0 { "," } else { "(" })?;
            open.push((node, written + 1));
            if let Some(name) = &shared[child] {
                f.write_str(name)?;
            } else {
                f.write_str(&symbols[self.symbols[child].index()])?;
                open.push((child, 0));
            }
        }
        Ok(())
    }
}

/// Writes what [`Term::parse`] reads. A term of more than 1000 symbols shares its subterms.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = |name| spell(name, |name| name.contains(PUNCTUATION));
        let symbols: Vec<_> = self.alphabet.names().map(spelled).collect();
        let shared = self.shared_names();
        for (node, name) in shared.iter().enumerate() {
            if let Some(name) = name {
                write!(f, "{name} = ")?;
                self.write_node(node, &symbols, &shared, f)?;
                f.write_str("; ")?;
            }
        }
        let root = self.symbols.len().checked_sub(1);
        root.map_or(Ok(()), |root| self.write_node(root, &symbols, &shared, f))
    }
}
