//! What every other module stands on: ids, names, sets, budgets and errors.

mod assignments;
pub(crate) mod bits;
mod budget;
mod characters;
mod classes;
mod error;
mod event;
mod groups;
mod id;
mod interner;
pub(crate) mod leftovers;
pub(crate) mod limits;
mod marks;
pub(crate) mod memory;
mod names;
pub(crate) mod numbered;
mod partition;
pub(crate) mod process;
pub(crate) mod quoting;
mod sorted;
pub(crate) mod tuning;
#[cfg(feature = "cli")]
pub(crate) mod units;

pub(crate) use assignments::{Assignments, assignment, literals, satisfies};
pub(crate) use bits::BitMatrix;
pub use budget::{Budget, Interrupter};
pub(crate) use budget::{Meter, Pacer};
pub(crate) use characters::{CharSet, Universe, single};
pub(crate) use classes::Distinction;
pub use error::{Error, Resource, Result};
pub use event::{Event, Round};
pub(crate) use groups::{Buckets, Groups};
pub(crate) use id::id;
pub use id::{State, Symbol};
pub(crate) use interner::Interner;
pub(crate) use marks::Marks;
#[cfg(feature = "cli")]
pub(crate) use memory::installed as installed_memory;
pub use names::Alphabet;
pub(crate) use names::Names;
pub(crate) use partition::Partition;
pub(crate) use sorted::is_within;
