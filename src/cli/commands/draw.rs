//! `automin draw`.

use super::stats::record_size;
use crate::base::{Error, Result};
use crate::cli::{exit::Exit, operands::Operands, output::Output, session::Session};
use crate::format::Placement;

/// Draw an automaton as SVG (the default), PDF, PNG, TikZ or DOT
#[derive(clap::Args)]
#[command(after_help = "Examples:
  automin draw model.vtf -o model.pdf
  automin draw model.vtf --layout graphviz -o model.png
  automin reduce model.vtf | automin draw - --to tikz")]
pub(in crate::cli) struct Draw {
    #[command(flatten)]
    operands: Operands<1>,
    #[command(flatten)]
    output: Output,
    /// What places the states and arrows
    #[arg(
        long,
        value_name = "NAME",
        default_value = "built-in",
        ignore_case = true
    )]
    layout: Layout,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    /// Layers from left to right, for up to 200 states
    BuiltIn,
    /// Graphviz's dot, which must be installed
    #[value(alias = "dot")]
    Graphviz,
}

impl Draw {
    pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
        self.output.check(session)?;
        if !self.output.is_drawing() {
            let message =
                "draw writes .svg, .pdf, .png, .tikz (or .tex) and .dot; name OUT so, or give --to";
            return Err(Error::Usage(message.into()));
        }
        let [document] = self.operands.read(&session.budget)?;
        record_size(&document.object, session)?;
        let placement = match self.layout {
            Layout::BuiltIn => Placement::BuiltIn,
            Layout::Graphviz => Placement::Graphviz,
        };
        self.output.draw(document.object, placement, session)?;
        Ok(Exit::Done)
    }
}
