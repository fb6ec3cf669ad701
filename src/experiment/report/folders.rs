//! Totals for each subfolder of the inputs, which is how benchmarks keep their families.

use std::collections::BTreeMap;

use super::results::{Outcome, Results, median};
use super::summary::texts;
use super::table::{Table, or_dash, seconds};

/// `None` if all inputs are in one folder.
pub(super) fn table(results: &Results) -> Option<Table> {
    let mut folders = BTreeMap::<&str, Vec<usize>>::new();
    for (index, input) in results.inputs.iter().enumerate() {
        let folder = input.name.split_once('/').map_or(".", |(first, _)| first);
        folders.entry(folder).or_default().push(index);
    }
    let mut rows = Vec::new();
    for configuration in &results.configurations {
        rows.push(vec![configuration.name.to_owned()]);
        for (folder, inputs) in &folders {
            let outcomes = inputs
                .iter()
                .filter_map(|it| configuration.outcomes.get(it));
            let solved: Vec<&Outcome> = outcomes.filter(|it| it.failure.is_none()).collect();
            let total = |column| {
                let numbers = solved.iter().map(|outcome| outcome.number(column));
                or_dash(numbers.sum::<Option<f64>>().filter(|_| !solved.is_empty()))
            };
            let count = |key| solved.iter().filter(|it| it.typical.is_true(key)).count();
            let mut row = vec![
                folder.to_string(),
                format!("{}/{}", solved.len(), inputs.len()),
            ];
            row.extend(["input_states", "states", "lower_bound", "transitions"].map(total));
            row.extend(["minimal", "verified"].map(|key| count(key).to_string()));
            let times = solved.iter().filter_map(|outcome| outcome.seconds);
            row.push(or_dash(median(times.collect()).map(seconds)));
            rows.push(row);
        }
    }
    (folders.len() > 1).then(|| Table {
        header: texts(&[
            "Folder",
            "Solved",
            "Input states",
            "States",
            "Bound",
            "Transitions",
            "Minimal",
            "Checked",
            "Time (s)",
        ]),
        rows,
        note: format!(
            "Sizes and bounds are sums over the solved inputs, and the {} is their median.",
            results.clock.title()
        ),
        ..Table::default()
    })
}
