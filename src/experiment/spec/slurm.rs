//! The `[slurm]` table of a specification.

use std::num::{NonZeroU32, NonZeroUsize};

use serde::Deserialize;

use super::amounts::Mebibytes;
use crate::base::units;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Settings {
    partition: Option<String>,
    account: Option<String>,
    /// The limit of one task, in any of Slurm's notations or with a unit.
    time: Option<String>,
    /// For one task.
    memory: Option<Mebibytes>,
    cpus: Option<NonZeroU32>,
    /// The most tasks in the array.
    pub(crate) tasks: Option<NonZeroUsize>,
    /// The most tasks that run at once.
    concurrent: Option<NonZeroUsize>,
    /// Further arguments of `sbatch`.
    #[serde(default)]
    options: Vec<String>,
}

/// What one task needs, going by the limits of its runs.
#[derive(Debug)]
pub(crate) struct Needs {
    /// The indices of the tasks that have runs to do, in increasing order.
    pub(crate) tasks: Vec<usize>,
    pub(crate) seconds: f64,
    pub(crate) mebibytes: Option<u64>,
    pub(crate) cpus: u64,
}

impl Settings {
    /// They are arguments and not `#SBATCH` lines, which have no reliable quoting.
    pub(crate) fn arguments(&self, needs: &Needs) -> Vec<String> {
        let throttle = self.concurrent.map(|most| format!("%{most}"));
        let minutes = || ((needs.seconds / 60.0).ceil().min(525_600.0) as u64 + 1).to_string();
        let memory = self.memory.map(|own| own.0).or(needs.mebibytes);
        let cpus = self.cpus.map_or(needs.cpus, |cpus| cpus.get().into());
        [
            (
                "array",
                Some(format!(
                    "{}{}",
                    ranges(&needs.tasks),
                    throttle.unwrap_or_default()
                )),
            ),
            ("partition", self.partition.clone()),
            ("account", self.account.clone()),
            (
                "time",
                Some(self.time.as_deref().map_or_else(minutes, notation)),
            ),
            ("mem", memory.map(|mebibytes| format!("{mebibytes}M"))),
            ("cpus-per-task", Some(cpus.to_string())),
        ]
        .into_iter()
        .filter_map(|(flag, value)| Some(format!("--{flag}={}", value?)))
        .chain(self.options.iter().cloned())
        .collect()
    }
}

/// Slurm takes a bare number for minutes, and knows no units.
fn notation(time: &str) -> String {
    match units::seconds(time) {
        Ok(seconds) if time.parse::<f64>().is_err() => (seconds / 60.0).ceil().to_string(),
        _ => time.to_owned(),
    }
}

fn ranges(indices: &[usize]) -> String {
    let runs = indices.chunk_by(|a, b| a + 1 == *b);
    let ranges: Vec<_> = runs
        .map(|run| format!("{}-{}", run[0], run[run.len() - 1]))
        .collect();
    ranges.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn given_limits_replace_those_derived_from_the_runs() {
        let needs = Needs {
            tasks: vec![0, 1, 2, 5],
            seconds: 61.0,
            mebibytes: Some(500),
            cpus: 2,
        };
        let line = |text| {
            toml::from_str::<Settings>(text)
                .unwrap()
                .arguments(&needs)
                .join(" ")
        };
        assert!(line("time='2h'\nmemory='4G'").contains("--time=120 --mem=4096M"));
        assert_eq!(
            line(""),
            "--array=0-2,5-5 --time=3 --mem=500M --cpus-per-task=2"
        );
        assert_eq!(
            line(
                "partition='p'\naccount='a'\ntime='1:00:00'\nmemory=9\ncpus=1\nconcurrent=2\noptions=['--qos=q']"
            ),
            "--array=0-2,5-5%2 --partition=p --account=a --time=1:00:00 --mem=9M --cpus-per-task=1 --qos=q"
        );
    }
}
