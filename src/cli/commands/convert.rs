//! `automin convert`.

use super::stats::{plain_report, record_size};
use crate::base::{Budget, Error, Result};
use crate::cli::operands::{Operands, not_for_trees};
use crate::cli::output::{Form, Output};
use crate::cli::{exit::Exit, session::Session};
use crate::format::{Document, Format, Object};
use crate::grammar::Grammar;
use crate::regex::Regex;

/// Write an automaton in another format, keeping its names and empty moves
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin convert model.tmb -o model.vtf
  automin convert model.vtf --to dot")]
pub(in crate::cli) struct Convert {
    #[command(flatten)]
    operands: Operands<1>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    form: Form,
    /// Turn it into another kind of object; expressions and grammars are written as JSON
    #[arg(long = "as", value_name = "KIND")]
    kind: Option<Kind>,
    /// Give a simplified expression
    #[arg(long, conflicts_with = "kind")]
    simplify: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Automaton,
    Regex,
    Grammar,
}

impl Kind {
    fn convert(self, document: Document, budget: &Budget) -> Result<Document> {
        let nfa = |document: Document| {
            let nfa = document.into_nfa(budget)?;
            match nfa.alphabet().assignments() {
                Some(_) => Err(Error::Usage(
                    "expressions and grammars cannot hold Boolean labels".into(),
                )),
                None => Ok(nfa),
            }
        };
        let object = match (self, &document.object) {
            (Self::Automaton, Object::Tree(_) | Object::Omega(_)) => return Ok(document),
            (_, Object::Tree(_)) => {
                return Err(not_for_trees("conversion to an expression or a grammar"));
            }
            (Self::Automaton, object) => {
                let object = Object::Word(object.automaton(budget)?.into_owned());
                return Ok(Document { object, ..document });
            }
            (Self::Regex, Object::Regex(_)) | (Self::Grammar, Object::Grammar(_)) => {
                document.object
            }
            (Self::Regex, _) => Object::Regex(Regex::from_nfa(&nfa(document)?, budget)?),
            (Self::Grammar, _) => Object::Grammar(Grammar::from_nfa(&nfa(document)?)),
        };
        Ok(Document {
            format: Format::Json,
            object,
        })
    }
}

impl Convert {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        self.output.check(session)?;
        let [mut document] = self.operands.read(&session.budget)?;
        if let Some(kind) = self.kind.or(self.simplify.then_some(Kind::Regex)) {
            document = kind.convert(document, &session.budget)?;
        }
        if let (true, Object::Regex(regex)) = (self.simplify, &mut document.object) {
            *regex = regex.simplify(&session.budget)?;
        }
        document.object = self.form.apply(document.object, &session.budget)?;
        if let Some(report) = plain_report(&document.object) {
            session.record(report);
        } else {
            record_size(&document.object, session)?;
        }
        self.output
            .write(&document.object, document.format, session)?;
        Ok(Exit::Done)
    }
}
