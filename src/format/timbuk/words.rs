//! The entries of a Timbuk file, read into a word automaton for as long as they fit one.

use super::lexer::Lexer;
use super::parts::{Entries, Stop, ranked_symbol, state_name, target_name};
use crate::base::{Alphabet, Budget, Error, Result, State};
use crate::format::Object;
use crate::format::keywords::Keyword;
use crate::format::quoting::{Token, excerpt};
use crate::format::request::check_size;
use crate::word::Automaton;

#[derive(Default)]
pub(super) struct Draft<'a> {
    automaton: Automaton,
    /// The unary symbols that `Ops` declares.
    letters: Alphabet,
    /// Rules `x -> q` and their lines. Only the end shows whether `x` is a state or a constant.
    bare_rules: Vec<(Token<'a>, State, usize)>,
}

impl<'a> Draft<'a> {
    fn set_constant(&mut self, name: &str) -> Result<(), Stop> {
        if self
            .automaton
            .constant
            .get_or_insert_with(|| name.to_owned())
            == name
        {
            Ok(())
        } else {
            Err(Stop::NoWords)
        }
    }

    fn state(&mut self, lexer: &mut Lexer<'a>) -> Result<State> {
        Ok(self.automaton.add_state(&state_name(lexer)?.text))
    }

    fn rule(&mut self, lexer: &mut Lexer<'a>) -> Result<(), Stop> {
        let line = lexer.line;
        let head = lexer.name("a transition such as `a(p) -> q`")?;
        let (has_parentheses, mut source) = (lexer.take("(")?, None);
        if has_parentheses && !lexer.take(")")? {
            source = Some(self.state(lexer)?);
            if lexer.take(",")? {
                return Err(Stop::NoWords);
            }
            lexer.expect(")")?;
        }
        let target = self.automaton.add_state(&target_name(lexer, line)?.text);
        if let Some(source) = source {
            let symbol = self.automaton.add_symbol(&head.text);
            self.automaton.transitions.push((source, symbol, target));
            return Ok(());
        }
        if has_parentheses {
            self.set_constant(&head.text)?;
        }
        self.bare_rules.push((head, target, line));
        Ok(())
    }
}

impl<'a> Entries<'a> for Draft<'a> {
    fn next(&self, keeps_symbols: bool) -> Self {
        let mut next = Self::default();
        if keeps_symbols {
            next.letters = self.letters.clone();
            next.automaton.alphabet = self.letters.clone();
            next.automaton.constant.clone_from(&self.automaton.constant);
        }
        next
    }

    fn name(&mut self) -> &mut Option<String> {
        &mut self.automaton.name
    }

    fn entry(&mut self, part: Keyword, lexer: &mut Lexer<'a>) -> Result<(), Stop> {
        let line = lexer.line;
        match part {
            Keyword::Ops => match ranked_symbol(lexer)? {
                (symbol, 0) => self.set_constant(&symbol.text)?,
                (symbol, 1) => {
                    self.letters.intern(&symbol.text);
                    self.automaton.add_symbol(&symbol.text);
                }
                _ => return Err(Stop::NoWords),
            },
            Keyword::States => _ = self.state(lexer)?,
            Keyword::Final => {
                let state = self.state(lexer)?;
                self.automaton.finals.push(state);
            }
            _ => self.rule(lexer)?,
        }
        Ok(check_size(&self.automaton, line)?)
    }

    fn finish(mut self, _: &Budget) -> Result<Object, Stop> {
        for (head, target, line) in std::mem::take(&mut self.bare_rules) {
            let automaton = &mut self.automaton;
            if automaton.constant.as_deref() == Some(&*head.text) {
                automaton.initial.push(target);
            } else if let Some(source) = automaton.states.find(&head.text) {
                automaton.empty_moves.push((State::new(source), target));
            } else if automaton.alphabet.find(&head.text).is_some() {
                let symbol = excerpt(&head.text);
                let message = format!("{symbol} has rank 1 and needs a state, as in `a(p) -> q`");
                return Err(Error::at_line(line, message).into());
            } else {
                self.set_constant(&head.text)?;
                self.automaton.initial.push(target);
            }
        }
        let constant = self.automaton.constant.as_deref();
        if constant.is_some_and(|name| self.automaton.alphabet.find(name).is_some()) {
            // The reader of trees reports the line of the second arity.
            return Err(Stop::NoWords);
        }
        Ok(Object::Word(self.automaton))
    }
}
