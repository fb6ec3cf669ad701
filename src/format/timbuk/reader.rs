//! Reads the parts of a Timbuk file, in any order, into a word automaton.

use super::lexer::{Keyword, Lexer};
use crate::base::{Alphabet, Error, Result, State};
use crate::format::detect::{Request, check_size, unsupported};
use crate::format::quoting::{Token, excerpt};
use crate::format::{Document, Format, Object};
use crate::word::Automaton;

/// What an `Ops` line declares. It holds for every automaton up to the next one.
#[derive(Clone, Default)]
struct Signature<'a> {
    letters: Alphabet,
    constant: Option<Token<'a>>,
}

impl<'a> Signature<'a> {
    fn declare(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let line = lexer.line;
        let symbol = lexer.name("a symbol such as `a:1`")?;
        match lexer.rank()? {
            Some(0) => self.set_constant(symbol, line)?,
            Some(1) => _ = self.letters.intern(&symbol.text),
            Some(_) => return Err(branching(&symbol, line)),
            None => {
                let symbol = excerpt(&symbol.text);
                let message = format!("the symbol {symbol} needs a rank, as in `a:1`");
                return Err(Error::at_line(line, message));
            }
        }
        Ok(())
    }

    fn set_constant(&mut self, symbol: Token<'a>, line: usize) -> Result<()> {
        match &self.constant {
            Some(first) if first.text != symbol.text => {
                let (first, second) = (excerpt(&first.text), excerpt(&symbol.text));
                let kind = format!("tree automata (both {first} and {second} are constants)");
                return Err(unsupported(line, &kind));
            }
            _ => self.constant = Some(symbol),
        }
        Ok(())
    }
}

fn branching(symbol: &Token, line: usize) -> Error {
    let symbol = excerpt(&symbol.text);
    unsupported(
        line,
        &format!("tree automata ({symbol} takes several arguments)"),
    )
}

/// One automaton of the file, so far.
#[derive(Default)]
struct Draft<'a> {
    automaton: Automaton,
    signature: Signature<'a>,
    seen: Vec<Keyword>,
    /// Rules `x -> q` and their lines. Only the end shows whether `x` is a state or a constant.
    bare_rules: Vec<(Token<'a>, State, usize)>,
}

pub(in crate::format) fn read(text: &str, request: &Request) -> Result<Document> {
    let mut lexer = Lexer::new(text, request.budget)?;
    let (mut starts, mut chosen) = (vec![lexer.line], None);
    let (mut draft, mut part) = (Draft::default(), None);
    while !lexer.at_end() {
        let line = lexer.line;
        let Some(keyword) = lexer.keyword()? else {
            draft.item(part, &mut lexer)?;
            check_size(&draft.automaton, line)?;
            continue;
        };
        if draft.is_ended_by(keyword) {
            let mut next = Draft::default();
            if keyword == Keyword::Automaton {
                next.signature = draft.signature.clone();
                next.seen.push(Keyword::Ops);
            }
            let ended = std::mem::replace(&mut draft, next);
            if starts.len() == request.wanted() {
                chosen = Some(ended);
            }
            starts.push(line);
        }
        if !draft.seen.contains(&keyword) {
            draft.seen.push(keyword);
        }
        if keyword == Keyword::Transitions {
            draft.adopt_letters();
        }
        part = Some(keyword);
    }
    request.check_choice(&starts)?;
    let automaton = chosen
        .unwrap_or(draft)
        .finish(starts[request.wanted() - 1])?;
    Ok(Document {
        format: Format::Timbuk,
        object: Object::Word(automaton),
    })
}

impl<'a> Draft<'a> {
    fn is_ended_by(&self, keyword: Keyword) -> bool {
        matches!(keyword, Keyword::Ops | Keyword::Automaton)
            && self.seen.contains(&keyword)
            && self.seen.contains(&Keyword::Transitions)
    }

    fn adopt_letters(&mut self) {
        self.automaton.alphabet = self.automaton.alphabet.union(&self.signature.letters);
    }

    /// Reads one entry of the part that `keyword` opened.
    fn item(&mut self, keyword: Option<Keyword>, lexer: &mut Lexer<'a>) -> Result<()> {
        match keyword {
            Some(Keyword::Transitions) => self.rule(lexer)?,
            Some(Keyword::Ops) => self.signature.declare(lexer)?,
            Some(Keyword::States) => _ = self.state(lexer)?,
            Some(Keyword::Final) => {
                let state = self.state(lexer)?;
                self.automaton.finals.push(state);
            }
            Some(Keyword::Automaton) if self.automaton.name.is_none() => {
                self.automaton.name = Some(lexer.name("a name")?.text.into_owned());
            }
            Some(Keyword::Automaton) if !lexer.at_line_start() => {
                let word = lexer.name("a name")?;
                self.automaton
                    .name
                    .get_or_insert_default()
                    .extend([" ", &word.text]);
            }
            _ => {
                let expected = "Ops, Automaton, States, Final States or Transitions";
                return Err(lexer.unexpected(expected, lexer.line));
            }
        }
        lexer.take(",").map(drop)
    }

    fn state(&mut self, lexer: &mut Lexer<'a>) -> Result<State> {
        let line = lexer.line;
        let name = lexer.name("a state")?;
        if lexer.rank()?.is_some_and(|rank| rank != 0) {
            let message = "a state can only have the rank 0; a name that holds `:` needs quotes";
            return Err(Error::at_line(line, message));
        }
        Ok(self.automaton.add_state(&name.text))
    }

    fn rule(&mut self, lexer: &mut Lexer<'a>) -> Result<()> {
        let line = lexer.line;
        let head = lexer.name("a transition such as `a(p) -> q`")?;
        let (has_parentheses, mut source) = (lexer.take("(")?, None);
        if has_parentheses && !lexer.take(")")? {
            source = Some(self.state(lexer)?);
            if lexer.take(",")? {
                return Err(branching(&head, line));
            }
            lexer.expect(")")?;
        }
        lexer.expect("->")?;
        if lexer.at_line_start() {
            return Err(lexer.unexpected("a state after `->`", line));
        }
        let target = self.state(lexer)?;
        if let Some(source) = source {
            let symbol = self.automaton.add_symbol(&head.text);
            self.automaton.transitions.push((source, symbol, target));
            return Ok(());
        }
        if has_parentheses {
            self.signature.set_constant(head.clone(), line)?;
        }
        self.bare_rules.push((head, target, line));
        Ok(())
    }

    fn finish(mut self, line: usize) -> Result<Automaton> {
        for (keyword, name) in [
            (Keyword::Final, "Final States"),
            (Keyword::Transitions, "Transitions"),
        ] {
            if !self.seen.contains(&keyword) {
                let message = format!("this automaton has no `{name}` line");
                return Err(Error::at_line(line, message));
            }
        }
        self.adopt_letters();
        let automaton = &mut self.automaton;
        for (head, target, line) in self.bare_rules {
            let constant = self.signature.constant.as_ref();
            if constant.is_some_and(|constant| constant.text == head.text) {
                automaton.initial.push(target);
            } else if let Some(source) = automaton.states.find(&head.text) {
                automaton.empty_moves.push((State::new(source), target));
            } else if automaton.alphabet.find(&head.text).is_some() {
                let symbol = excerpt(&head.text);
                let message = format!("{symbol} has rank 1 and needs a state, as in `a(p) -> q`");
                return Err(Error::at_line(line, message));
            } else {
                self.signature.set_constant(head, line)?;
                automaton.initial.push(target);
            }
        }
        Ok(self.automaton)
    }
}
