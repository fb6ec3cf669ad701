//! The figures that sum up a configuration, and the tables of a report.

use serde::Serialize;

use super::axis::Failure;
use super::results::{Configuration, Outcome, Results};
use super::table::{Table, or_dash, seconds};

/// More inputs than this get no table with a row each.
pub(super) const MOST_LISTED_INPUTS: usize = 120;

/// One configuration over all its inputs. The counts are of inputs, not of repetitions.
#[derive(Debug, Serialize)]
pub(crate) struct Summary {
    pub(crate) configuration: String,
    pub(crate) inputs: usize,
    pub(crate) solved: usize,
    pub(crate) timeouts: usize,
    pub(crate) out_of_memory: usize,
    pub(crate) errors: usize,
    pub(crate) wrong: usize,
    pub(crate) mean_reduction_percent: Option<f64>,
    pub(crate) grew: Option<usize>,
    /// Includes those that grew.
    pub(crate) did_not_shrink: Option<usize>,
    pub(crate) proved_minimal: usize,
    pub(crate) par2_seconds: Option<f64>,
}

impl Summary {
    pub(super) fn of(configuration: &Configuration, results: &Results) -> Self {
        let outcomes = || configuration.outcomes.values();
        let ended = |failure| {
            outcomes()
                .filter(|outcome| outcome.failure == failure)
                .count()
        };
        let sizes: Vec<(f64, f64)> = configuration
            .outcomes
            .iter()
            .filter_map(|(&input, outcome)| {
                results.inputs[input].states.zip(outcome.number("states"))
            })
            .collect();
        let count = |holds: fn(&&(f64, f64)) -> bool| {
            (!sizes.is_empty()).then(|| sizes.iter().filter(holds).count())
        };
        let reductions = sizes.iter().filter(|(before, _)| *before > 0.0);
        let reductions = reductions.map(|(before, after)| 100.0 * (before - after) / before);
        let par2: Option<Vec<f64>> = outcomes().map(|outcome| outcome.par2).collect();
        Self {
            configuration: configuration.name.to_owned(),
            inputs: outcomes().len(),
            solved: ended(None),
            timeouts: ended(Some(Failure::Timeout)),
            out_of_memory: ended(Some(Failure::Memory)),
            errors: ended(Some(Failure::Error)),
            wrong: ended(Some(Failure::Wrong)),
            mean_reduction_percent: mean(&reductions.collect::<Vec<_>>()),
            grew: count(|(before, after)| after > before),
            did_not_shrink: count(|(before, after)| after >= before),
            proved_minimal: outcomes().filter(|outcome| outcome.is_minimal()).count(),
            par2_seconds: par2.as_deref().and_then(mean),
        }
    }
}

fn mean(numbers: &[f64]) -> Option<f64> {
    (!numbers.is_empty()).then(|| numbers.iter().sum::<f64>() / numbers.len() as f64)
}

pub(super) fn texts(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

pub(super) fn summary_table(summaries: &[Summary], results: &Results) -> Table {
    let percent = |percent: f64| format!("{percent:.2}%").replace('-', "\u{2212}");
    let row = |summary: &Summary| {
        vec![
            summary.configuration.clone(),
            format!("{}/{}", summary.solved, summary.inputs),
            or_dash(summary.mean_reduction_percent.map(percent)),
            or_dash(summary.grew),
            or_dash(summary.did_not_shrink),
            summary.proved_minimal.to_string(),
            or_dash(summary.par2_seconds.map(seconds)),
        ]
    };
    Table {
        header: texts(&[
            "Configuration",
            "Solved",
            "Mean reduction",
            "Grew",
            "Did not shrink",
            "Proved minimal",
            "PAR-2 (s)",
        ]),
        rows: summaries.iter().map(row).collect(),
        note: format!(
            "Sizes are states, over the solved inputs; those that grew also did not shrink. \
             PAR-2 is the mean {}, a failed run counting as twice its timeout.",
            results.clock.title()
        ),
        ..Table::default()
    }
}

/// The size as it was reported, which may have more digits than a float.
fn size(outcome: &Outcome) -> String {
    let states = outcome
        .number("states")
        .map(|_| outcome.typical.text("states"));
    or_dash(states) + if outcome.is_minimal() { "*" } else { "" }
}

fn time(outcome: &Outcome) -> String {
    let failure = outcome.failure.map(|failure| failure.name().to_owned());
    or_dash(failure.or(outcome.seconds.map(seconds)))
}

/// Inputs by configurations, with size and time.
pub(super) fn input_table(results: &Results) -> Table {
    let mut header = texts(&["Input", "States"]);
    let mut rows: Vec<_> = (results.inputs.iter())
        .map(|input| vec![input.name.to_owned(), or_dash(input.states)])
        .collect();
    for configuration in &results.configurations {
        header.extend(texts(&["states", "time (s)"]));
        for (input, row) in rows.iter_mut().enumerate() {
            let outcome = configuration.outcomes.get(&input);
            row.extend([or_dash(outcome.map(size)), or_dash(outcome.map(time))]);
        }
    }
    Table {
        groups: results
            .configurations
            .iter()
            .map(|c| c.name.to_owned())
            .collect(),
        group_width: 2,
        header,
        rows,
        note: format!(
            "A star marks a size proved minimal. Each time is the median {}.",
            results.clock.title()
        ),
    }
}

/// The work of the counterexample-guided loop, if any configuration ran it.
pub(super) fn loop_table(results: &Results) -> Option<Table> {
    let mut rows = Vec::new();
    for configuration in &results.configurations {
        let mut outcomes = configuration.outcomes.values();
        if !outcomes.any(|outcome| outcome.typical.number("iterations").is_some()) {
            continue;
        }
        rows.push(vec![configuration.name.to_owned()]);
        for (&input, outcome) in &configuration.outcomes {
            let counts = ["iterations", "accept_words", "reject_words", "clauses"];
            let times = ["encode_seconds", "solve_seconds"];
            let mut row = vec![results.inputs[input].name.to_owned(), size(outcome)];
            row.extend(counts.map(|column| or_dash(outcome.typical.number(column))));
            row.extend(times.map(|column| or_dash(outcome.typical.number(column).map(seconds))));
            row.push(time(outcome));
            rows.push(row);
        }
    }
    (!rows.is_empty()).then(|| Table {
        header: texts(&[
            "Input",
            "States",
            "Iterations",
            "Accept",
            "Reject",
            "Clauses",
            "Encode (s)",
            "Solve (s)",
            "Total (s)",
        ]),
        rows,
        note: "A star marks a size proved minimal. Accept and Reject count sample words; \
               clauses are those of the last formula."
            .to_owned(),
        ..Table::default()
    })
}
