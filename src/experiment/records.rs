//! What a result folder records beside its rows, and the check that it still fits the plan.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::inputs::Source;
use super::plan::Plan;
use super::resuming::{self, Change};
use super::spec::Spec;
use crate::base::{self, Budget, Error, Result};
use crate::format::{read_text, write_bytes};
use crate::solver::Solver;

pub(crate) const ROWS: &str = "runs.csv";
pub(crate) const SPEC: &str = "spec.toml";
pub(crate) const RECORD: &str = "experiment.json";

/// The folder for Slurm's batch script and logs, and the file there with the id of a live job.
pub(crate) const SLURM: &str = "slurm";
pub(super) const JOB_ID: &str = "job-id";

const FORMAT: &str = "automin-experiment";
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    format: String,
    version: u64,
    automin: String,
    /// The version of each solver that the runs can use, if it tells one.
    solvers: BTreeMap<String, Option<String>>,
    machines: Vec<Machine>,
    runs: usize,
    /// A digest of each input's content.
    inputs: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Machine {
    processor: Option<String>,
    cores: usize,
    memory_mib: usize,
    system: String,
}

impl Record {
    pub(crate) fn read(folder: &Path, budget: &Budget) -> Result<Self> {
        let file = folder.join(RECORD);
        let refuse = |line, message: String| Error::at_line(line, message).in_file(file.display());
        let malformed = |error: serde_json::Error| refuse(error.line().max(1), error.to_string());
        let json: serde_json::Value =
            serde_json::from_str(&read_text(&file, budget)?).map_err(malformed)?;
        if json["format"] != FORMAT || json["version"] != VERSION {
            return Err(refuse(
                1,
                format!("expected the format {FORMAT}, version {VERSION}"),
            ));
        }
        serde_json::from_value(json).map_err(malformed)
    }

    fn of(plan: &Plan, budget: &Budget) -> Result<Self> {
        Ok(Self {
            format: FORMAT.into(),
            version: VERSION,
            automin: env!("CARGO_PKG_VERSION").into(),
            solvers: solver_versions(plan, budget)?,
            machines: vec![Machine::this()],
            runs: plan.runs.len(),
            inputs: digests(plan, budget)?,
        })
    }

    /// Why rows made under `self` cannot stand beside those made under `new`.
    fn change(&self, new: &Self) -> Option<String> {
        if self.automin != new.automin {
            return Some(format!("automin has changed from version {}", self.automin));
        }
        let mut solvers = self.solvers.iter();
        if let Some((name, _)) = solvers.find(|(name, old)| new.solvers.get(*name) != Some(old)) {
            return Some(format!("the version of the solver `{name}` has changed"));
        }
        self.inputs
            .iter()
            .find_map(|(name, old)| match new.inputs.get(name) {
                None => Some(format!("the inputs have changed: `{name}` is gone")),
                Some(digest) if digest != old => Some(format!("the input `{name}` has changed")),
                Some(_) => None,
            })
    }
}

/// What a folder holds already.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    Fresh,
    Rows,
    /// Shards are at work in it.
    Running,
}

/// Records the plan in `folder`. If rows are to be kept, it first checks that they are this plan's.
pub(super) fn record(plan: &Plan, folder: &Path, usage: Usage, budget: &Budget) -> Result<()> {
    let mut new = Record::of(plan, budget)?;
    if usage != Usage::Fresh {
        let old = compare(plan, &new, folder, usage, budget)?;
        new.machines
            .retain(|machine| !old.machines.contains(machine));
        new.machines.splice(0..0, old.machines);
    }
    let save = |name, text: &str| write_bytes(&folder.join(name), text.as_bytes());
    save(SPEC, &plan.spec.text)?;
    save(RECORD, &format!("{:#}\n", serde_json::json!(new)))
}

fn compare(
    plan: &Plan,
    new: &Record,
    folder: &Path,
    usage: Usage,
    budget: &Budget,
) -> Result<Record> {
    let refuse = |why: String| {
        Error::Usage(format!(
            "cannot resume {}: {why}; give another --out, or --restart to discard its rows",
            folder.display()
        ))
    };
    if !folder.join(RECORD).exists() {
        return Err(refuse(format!("it has rows, but no {RECORD}")));
    }
    let old = Record::read(folder, budget)?;
    match resuming::compare(&Spec::read(&folder.join(SPEC), budget)?, &plan.spec) {
        Change::Incompatible(why) => {
            return Err(refuse(format!(
                "the specification has changed from its {SPEC}: {why}"
            )));
        }
        // Those that still run would take the new rows for strays.
        _ if usage != Usage::Running => {}
        Change::None if old.runs == new.runs => {}
        _ => {
            let message = format!(
                "{} gets further runs only once those under way have ended",
                folder.display()
            );
            return Err(Error::Usage(message));
        }
    }
    old.change(new).map_or(Ok(old), |why| Err(refuse(why)))
}

fn solver_versions(plan: &Plan, budget: &Budget) -> Result<BTreeMap<String, Option<String>>> {
    let named = plan
        .configurations
        .iter()
        .filter_map(|each| each.solver.as_ref());
    let mut versions = BTreeMap::new();
    for solver in Solver::ALL.iter().chain(named) {
        if !versions.contains_key(solver.name()) {
            let version = match solver.probe(budget)? {
                Some((_, version)) => version,
                None => Some(format!("embedded in automin {}", env!("CARGO_PKG_VERSION"))),
            };
            versions.insert(solver.name().to_owned(), version);
        }
    }
    Ok(versions)
}

fn digests(plan: &Plan, budget: &Budget) -> Result<BTreeMap<String, String>> {
    let (mut known, mut digests) = (HashMap::new(), BTreeMap::new());
    for input in &plan.inputs {
        budget.check()?;
        let digest = match &input.source {
            Source::Generated { .. } => "generated".into(),
            Source::Files(files) => {
                let of = |path| sha256(path).unwrap_or_else(|_| "unreadable".into());
                let each = files
                    .iter()
                    .map(|f| known.entry(&f.path).or_insert_with(|| of(&f.path)).clone());
                each.collect::<Vec<_>>().join(" ")
            }
        };
        digests.insert(input.name.clone(), digest);
    }
    Ok(digests)
}

fn sha256(path: &Path) -> io::Result<String> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, Sha256::new(), [0; 1 << 14]);
    while let count @ 1.. = file.read(&mut buffer)? {
        hasher.update(&buffer[..count]);
    }
    Ok(hasher
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect())
}

impl Machine {
    fn this() -> Self {
        let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = processors
            .lines()
            .find(|line| line.starts_with("model name"));
        Self {
            processor: model.and_then(|line| Some(line.split_once(':')?.1.trim().to_owned())),
            cores: std::thread::available_parallelism().map_or(1, Into::into),
            memory_mib: base::installed_memory() >> 20,
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        }
    }
}
