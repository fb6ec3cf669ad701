//! The list of commands.
//!
//! A command is a `clap::Args` struct with a `run` method. Its doc comment is its help.

mod check;
mod constructions;
mod convert;
mod decode;
mod draw;
mod encode;
mod experiment;
mod experiment_report;
mod generate;
mod identify;
mod questions;
mod reduce;
mod script;
mod solvers;
mod stats;
mod structure;
mod verify;
mod words;

use super::exit::Exit;
use super::session::Session;
use crate::base::Result;

macro_rules! commands {
    ($($module:ident::$name:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub(super) enum Command {
            $($name($module::$name),)*
        }

        impl Command {
            pub(super) fn run(self, session: &mut Session) -> Result<Exit> {
                match self {
                    $(Self::$name(command) => command.run(session),)*
                }
            }
        }
    };
}

commands! {
    reduce::Reduce,
    verify::Verify,
    identify::Identify,
    questions::Equiv,
    questions::Include,
    questions::Universal,
    questions::Empty,
    questions::Accepts,
    words::Words,
    check::Check,
    structure::States,
    structure::IsDeterministic,
    structure::IsMinimal,
    constructions::Union,
    constructions::Intersect,
    constructions::Difference,
    constructions::Concat,
    constructions::Star,
    constructions::Reverse,
    constructions::Determinize,
    constructions::Complete,
    constructions::Complement,
    constructions::Trim,
    solvers::Solve,
    solvers::Solvers,
    solvers::SolverWorker,
    stats::Stats,
    convert::Convert,
    draw::Draw,
    generate::Generate,
    encode::Encode,
    decode::Decode,
    experiment::Experiment,
    script::Run,
    script::Shell,
}
