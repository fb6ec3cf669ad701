//! `automin draw`.

use super::stats::record_size;
use crate::base::{Error, Result};
use crate::cli::{exit::Exit, operands::Operands, output::Output, session::Session};
use crate::format::Format;

/// Draw an automaton as SVG (the default), TikZ or DOT
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin draw model.vtf -o model.svg
  automin reduce model.vtf | automin draw - --to tikz")]
pub(in crate::cli) struct Draw {
    #[command(flatten)]
    operands: Operands<1>,
    #[command(flatten)]
    output: Output,
}

impl Draw {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        self.output.check(session)?;
        if !self.output.is_drawing() {
            let message = "draw writes .svg, .tikz (or .tex) and .dot; name OUT so, or give --to";
            return Err(Error::Usage(message.into()));
        }
        let [document] = self.operands.read(&session.budget)?;
        record_size(&document.object, session)?;
        self.output.write(&document.object, Format::Svg, session)?;
        Ok(Exit::Done)
    }
}
