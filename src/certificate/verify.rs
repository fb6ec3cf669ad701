//! Whether two automata are equivalent, and a certificate proves its bound for their language.

use std::path::PathBuf;

use super::refuting::Refuter;
use super::{Certificate, Group, groups, runs};
use crate::base::{Budget, Event, Result};
use crate::solver::Solver;
use crate::word::{Nfa, equivalence_witness};

/// How to verify. Start from the default and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// By default Varisat, since the searches use CaDiCaL. It stops when the budget ends.
    pub solver: Solver,
    /// A folder for each formula that the check needs, as `NAME.cnf`, with its proof as `NAME.lrat`.
    pub export: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            solver: Solver::named("varisat").expect("Varisat is embedded"),
            export: None,
        }
    }
}

/// What [`verify`] found.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the languages are equal and the certificate, if given, proves its bound.
    pub holds: bool,
    /// The certificate's bound, if all holds.
    pub lower_bound: Option<usize>,
    /// Whether the reduced automaton has just `lower_bound` states.
    pub minimal: bool,
    /// A shortest word that only one automaton accepts. The certificate is then left unchecked.
    pub witness: Option<Vec<String>>,
    /// The first thing wrong with the certificate, for people to read.
    pub flaw: Option<String>,
    /// The formulas that the solver refuted with a proof, which was checked.
    pub proofs_checked: usize,
    /// The formulas that it called unsatisfiable without one.
    pub believed: usize,
}

/// Checks that `reduced` accepts the words of `original`, and that `certificate` proves its bound.
///
/// # Errors
///
/// [`Error::Solver`](crate::Error::Solver) if the solver or its proof fails,
/// [`Error::Io`](crate::Error::Io) for the export, and
/// [`Error::Exhausted`](crate::Error::Exhausted). A wrong certificate is no error.
///
/// ```
/// use automin::{Budget, certificate, format, reduce};
///
/// let budget = Budget::default();
/// let text = "@NFA\n%Initial p\n%Final q r\np a q\np a r\n";
/// let original = format::parse(text, &budget)?.into_nfa(&budget)?;
/// let mut options = reduce::Options::default();
/// options.certificate = true;
/// let reduction = reduce::reduce(&original, &options, &budget)?;
///
/// let evidence = reduction.certificate.as_ref();
/// let options = certificate::Options::default();
/// let found = certificate::verify(&original, &reduction.nfa, evidence, &options, &budget)?;
/// assert!(found.holds && found.minimal);
/// assert_eq!(found.lower_bound, Some(2));
/// # Ok::<(), automin::Error>(())
/// ```
pub fn verify(
    original: &Nfa,
    reduced: &Nfa,
    certificate: Option<&Certificate>,
    options: &Options,
    budget: &Budget,
) -> Result<Verification> {
    budget.report(Event::Stage("checking equivalence"));
    let mut found = Verification {
        holds: false,
        lower_bound: None,
        minimal: false,
        witness: equivalence_witness(original, reduced, budget)?,
        flaw: None,
        proofs_checked: 0,
        believed: 0,
    };
    if let (None, Some(certificate)) = (&found.witness, certificate) {
        budget.report(Event::Stage("checking the certificate"));
        let smaller = std::cmp::min_by_key(original, reduced, |nfa| nfa.state_count());
        let mut refuter = Refuter::new(&options.solver, options.export.as_deref())?;
        found.flaw = flaw(smaller, certificate, &mut refuter, budget)?;
        (found.proofs_checked, found.believed) = (refuter.proved, refuter.believed);
        found.lower_bound = found.flaw.is_none().then_some(certificate.lower_bound);
    }
    found.holds = found.witness.is_none() && found.flaw.is_none();
    found.minimal = found.lower_bound == Some(reduced.state_count());
    Ok(found)
}

fn flaw(
    language: &Nfa,
    certificate: &Certificate,
    refuter: &mut Refuter,
    budget: &Budget,
) -> Result<Option<String>> {
    let (language, bound) = (
        language.over(&certificate.alphabet),
        certificate.lower_bound,
    );
    if let Some(flaw) = groups::flaw(&language, &certificate.groups, refuter, budget)? {
        return Ok(Some(flaw));
    }
    let sum: usize = certificate.groups.iter().map(Group::bound).sum();
    match &certificate.runs {
        Some(runs) => runs::flaw(&language, runs, bound, refuter, budget),
        None if sum < bound => Ok(Some(format!(
            "lower_bound is {bound}, but the groups add up to {sum}"
        ))),
        None => Ok(None),
    }
}
