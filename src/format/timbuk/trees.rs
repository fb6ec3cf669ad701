//! The entries of a Timbuk file, read into a tree automaton.

use super::lexer::Lexer;
use super::parts::{Entries, Stop, ranked_symbol, state_name, target_name};
use crate::base::{Budget, Error, Result, State};
use crate::format::Object;
use crate::format::keywords::Keyword;
use crate::format::quoting::{Token, excerpt};
use crate::format::tree::Builder;
use crate::tree::{Automaton, SetId};

#[derive(Default)]
pub(super) struct Draft<'a> {
    builder: Builder,
    /// What `Ops` declares.
    declared: crate::tree::Signature,
    /// Rules `x -> q` and their lines. Only the end shows whether `x` is a state or a constant.
    bare_rules: Vec<(Token<'a>, State, usize)>,
    names: Vec<Token<'a>>,
    arguments: Vec<SetId>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(has_products: bool) -> Self {
        let mut draft = Self::default();
        draft.builder.has_products = has_products;
        draft
    }

    /// Reads what follows an opening parenthesis into `names`.
    fn list(&mut self, lexer: &mut Lexer<'a>, line: usize) -> Result<()> {
        if lexer.take(")")? {
            return Ok(());
        }
        loop {
            self.names.push(state_name(lexer)?);
            if lexer.take(")")? {
                return Ok(());
            }
            if !lexer.take(",")? {
                return Err(lexer.unexpected("`,` or the `)` that balances the parenthesis", line));
            }
        }
    }

    fn rule(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let line = lexer.line;
        let head = lexer.name("a transition such as `f(p,q) -> r`")?;
        self.names.clear();
        if self.builder.has_products && lexer.take("=")? {
            lexer.expect("(")?;
            self.list(lexer, line)?;
            return self.builder.declare_set(&head.text, &self.names, line);
        }
        let has_parentheses = lexer.take("(")?;
        if has_parentheses {
            self.list(lexer, line)?;
        }
        if lexer.take(")")? {
            let message = format!(
                "unbalanced parenthesis: a `)` after {} lacks its `(`",
                excerpt(&head.text)
            );
            return Err(Error::at_line(line, message));
        }
        self.arguments.clear();
        for name in &self.names {
            self.arguments.push(self.builder.argument(name, line)?);
        }
        let target = self.builder.state(&target_name(lexer, line)?.text, line)?;
        if has_parentheses {
            return self.builder.rule(&head.text, &self.arguments, target, line);
        }
        self.bare_rules.push((head, target, line));
        Ok(())
    }
}

impl<'a> Entries<'a> for Draft<'a> {
    fn next(&self, keeps_symbols: bool) -> Self {
        let mut next = Self::new(self.builder.has_products);
        if keeps_symbols {
            next.declared = self.declared.clone();
            next.builder.automaton =
                Automaton::new(self.declared.clone(), Vec::new(), Default::default());
        }
        next
    }

    fn name(&mut self) -> &mut Option<String> {
        &mut self.builder.automaton.name
    }

    fn entry(&mut self, part: Keyword, lexer: &mut Lexer<'a>) -> Result<(), Stop> {
        let line = lexer.line;
        match part {
            Keyword::Ops => {
                let (symbol, arity) = ranked_symbol(lexer)?;
                self.builder.symbol(&symbol.text, arity, line)?;
                self.declared.add(&symbol.text, arity)?;
            }
            Keyword::States => self.builder.declare_state(&state_name(lexer)?.text, line)?,
            Keyword::Final => self.builder.add_final(&state_name(lexer)?.text, line)?,
            _ => self.rule(lexer)?,
        }
        Ok(())
    }

    fn finish(mut self, budget: &Budget) -> Result<Object, Stop> {
        for (head, target, line) in self.bare_rules {
            self.builder.bare_rule(&head.text, target, line)?;
        }
        Ok(Object::Tree(self.builder.finish(budget)?))
    }
}
