//! Whether the rows of one specification still count under another.

use toml::{Table, Value};

use super::spec::Spec;

/// How a specification stands to the one that a folder's rows came from.
pub(super) enum Change {
    /// Only the layout, the comments, the inputs or the place where it runs.
    None,
    /// It has further configurations or repetitions.
    Extended,
    /// The rows would mean something else, or be lost, for this reason.
    Incompatible(String),
}

/// The inputs are not compared here, since their names and digests tell whether they are the same.
pub(super) fn compare(old: &Spec, new: &Spec) -> Change {
    let (before, after) = (meanings(old), meanings(new));
    for ((meaning, repetitions), table) in before.iter().zip(&old.configurations) {
        let given = table.get_ref();
        let name = given
            .name
            .as_ref()
            .or(given.method.as_ref().map(|it| it.get_ref()));
        let name = name.map_or("a configuration".into(), |it| {
            format!("the configuration `{it}`")
        });
        match after.iter().find(|other| other.0 == *meaning) {
            None => {
                return Change::Incompatible(format!(
                    "{name} is gone, or has other settings or limits"
                ));
            }
            Some((_, now)) if now < repetitions => {
                return Change::Incompatible(format!("{name} has fewer repetitions"));
            }
            Some(_) => {}
        }
    }
    match before == after {
        true => Change::None,
        false => Change::Extended,
    }
}

/// Each configuration's keys, with the limits that hold for it, and its repetitions.
fn meanings(spec: &Spec) -> Vec<(Table, u32)> {
    let whole: Table = toml::from_str(&spec.text).unwrap_or_default();
    let tables = whole
        .get("configuration")
        .and_then(Value::as_array)
        .into_iter()
        .flatten();
    let meaning = |(table, given): (&Value, &toml::Spanned<super::spec::ConfigurationSpec>)| {
        let (mut table, given) = (
            table.as_table().cloned().unwrap_or_default(),
            given.get_ref(),
        );
        table.retain(|key, _| !["timeout", "memory", "repetitions", "keep"].contains(&key));
        let limits = (given.timeout.or(spec.timeout), given.memory.or(spec.memory));
        table.insert("limits".into(), format!("{limits:?}").into());
        (
            table,
            given.repetitions.or(spec.repetitions).map_or(1, u32::from),
        )
    };
    tables.zip(&spec.configurations).map(meaning).collect()
}
