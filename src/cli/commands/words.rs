//! `automin words`.

use super::answers::spelled;
use crate::any::Automaton;
use crate::base::Result;
use crate::cli::operands::Operands;
use crate::cli::{exit::Exit, session::Session};

/// List the accepted words, shortest first
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin words model.vtf --max-length 5
  automin words --regex (ab)*c --limit 10 --json")]
pub(in crate::cli) struct Words {
    #[command(flatten)]
    operands: Operands<1>,
    /// List the words of at most this many symbols
    #[arg(long, value_name = "N", required_unless_present = "limit")]
    max_length: Option<usize>,
    /// Stop after this many words
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

impl Words {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        let budget = &session.budget.clone();
        let max_length = self.max_length.unwrap_or(usize::MAX);
        let [document] = self.operands.read(budget)?;
        if let crate::format::Object::Grammar(grammar) = &document.object
            && !grammar.is_regular()
        {
            return self.list(grammar.words(max_length, budget)?, session);
        }
        let automaton = Automaton::of(document, budget)?;
        self.list(
            automaton.words_for("words")?.words(max_length, budget),
            session,
        )
    }

    fn list(
        &self,
        words: impl Iterator<Item = Result<Vec<String>>>,
        session: &mut Session,
    ) -> Result<Exit> {
        let words = words.take(self.limit.unwrap_or(usize::MAX));
        session.stream("words", words, |word| spelled(word))?;
        Ok(Exit::Done)
    }
}
