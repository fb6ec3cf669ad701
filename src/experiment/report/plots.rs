//! What each plot of a report shows.

use super::axis::{Scale, Value};
use super::figure::{Figure, Kind, Series};
use super::results::{Configuration, Outcome, Results};

/// A figure, or why there is none.
pub(super) type Plot = Result<Figure, &'static str>;

/// Every plot by the name of its file. `pair` holds the configurations to compare.
pub(super) fn all(
    results: &Results,
    pair: Option<[&Configuration; 2]>,
) -> [(&'static str, Plot); 8] {
    let time = format!("{} (s)", results.clock.title());
    [
        ("size", size(results)),
        ("time", time_by_size(results, &time)),
        ("clauses", clauses(results)),
        ("solver-time", solver_time(results)),
        ("cactus", cactus(results, &time)),
        ("scatter", scatter(pair, &time, |outcome| outcome.seconds)),
        (
            "scatter-size",
            scatter(pair, "states", |outcome| outcome.number("states")),
        ),
        ("gap", gap(results)),
    ]
}

fn axis(title: &str, scale: Scale) -> (String, Scale) {
    (title.to_owned(), scale)
}

fn unless_empty(figure: Figure, reason: &'static str) -> Plot {
    let has_points = figure.series.iter().any(|series| !series.points.is_empty());
    has_points.then_some(figure).ok_or(reason)
}

fn per_configuration(
    results: &Results,
    points: impl Fn(&Configuration) -> Vec<(Value, Value)>,
) -> Vec<Series> {
    let series = |(style, configuration): (usize, &Configuration)| Series {
        name: configuration.name.to_owned(),
        style,
        points: points(configuration),
    };
    results
        .configurations
        .iter()
        .enumerate()
        .map(series)
        .collect()
}

/// A point for each outcome that has one. `point` is also given the size of the input.
fn per_outcome<P: IntoIterator<Item = (f64, Value)>>(
    results: &Results,
    point: impl Fn(Option<f64>, &Outcome) -> P,
) -> Vec<Series> {
    let mut series = per_configuration(results, |configuration| {
        let outcomes = configuration.outcomes.iter();
        let points =
            outcomes.flat_map(|(&input, outcome)| point(results.inputs[input].states, outcome));
        points.map(|(x, y)| (Value::Number(x), y)).collect()
    });
    series.retain(|series| !series.points.is_empty());
    series
}

fn size(results: &Results) -> Plot {
    let figure = Figure {
        kind: Kind::Comparison,
        x: axis("states of the input", Scale::Count),
        y: axis("states of the result", Scale::Count),
        series: per_outcome(results, |input, outcome| {
            input.zip(outcome.or_failure(outcome.number("states")))
        }),
    };
    unless_empty(figure, "no run reports `input_states` and `states`")
}

fn time_by_size(results: &Results, time: &str) -> Plot {
    let figure = Figure {
        kind: Kind::Points,
        x: axis("states of the input", Scale::Count),
        y: axis(time, Scale::Log),
        series: per_outcome(results, |input, outcome| {
            input.zip(outcome.or_failure(outcome.seconds))
        }),
    };
    unless_empty(figure, "no run reports `input_states` and a time")
}

fn clauses(results: &Results) -> Plot {
    let figure = Figure {
        kind: Kind::Points,
        x: axis("states of the encoded automaton", Scale::Count),
        y: axis("clauses", Scale::Log),
        series: per_outcome(results, |_, outcome| {
            // Every repetition counts, so that `--states {repetition}` sweeps the size.
            let sizes = outcome.solved.iter().filter_map(|row| {
                row.number("states")
                    .zip(row.number("clauses").map(Value::Number))
            });
            sizes.collect::<Vec<_>>()
        }),
    };
    unless_empty(figure, "no run reports `states` and `clauses`")
}

fn solver_time(results: &Results) -> Plot {
    let figure = Figure {
        kind: Kind::Points,
        x: axis("clauses", Scale::Log),
        y: axis("solver time (s)", Scale::Log),
        series: per_outcome(results, |_, outcome| {
            let time = outcome.or_failure(outcome.number("solve_seconds"));
            outcome.typical.number("clauses").zip(time)
        }),
    };
    unless_empty(figure, "no run reports `clauses` and `solve_seconds`")
}

/// A configuration that solved nothing stays in the legend, since that is a result too.
fn cactus(results: &Results, time: &str) -> Plot {
    let series = per_configuration(results, |configuration| {
        let outcomes = configuration.outcomes.values();
        let mut times: Vec<f64> = outcomes.filter_map(|outcome| outcome.seconds).collect();
        times.sort_by(f64::total_cmp);
        let ranks = (1..).map(|rank: u32| Value::Number(rank.into()));
        ranks.zip(times.into_iter().map(Value::Number)).collect()
    });
    let figure = Figure {
        kind: Kind::Curves,
        x: axis(
            &format!("inputs solved, of {}", results.inputs.len()),
            Scale::Linear,
        ),
        y: axis(time, Scale::Log),
        series,
    };
    unless_empty(figure, "no input was solved")
}

fn scatter(
    pair: Option<[&Configuration; 2]>,
    title: &str,
    measure: fn(&Outcome) -> Option<f64>,
) -> Plot {
    let [across, up] = pair.ok_or("it needs two configurations")?;
    let value = |outcome: &Outcome| outcome.or_failure(measure(outcome));
    let points = (across.outcomes.iter())
        .filter_map(|(input, outcome)| value(outcome).zip(value(up.outcomes.get(input)?)))
        .collect();
    let figure = Figure {
        kind: Kind::Comparison,
        x: axis(&format!("{}: {title}", across.name), Scale::Log),
        y: axis(&format!("{}: {title}", up.name), Scale::Log),
        series: vec![Series {
            name: String::new(),
            style: 0,
            points,
        }],
    };
    unless_empty(figure, "no input has this figure from both configurations")
}

fn gap(results: &Results) -> Plot {
    let mut series = per_outcome(results, |input, outcome| {
        let bounds = outcome.number("states").zip(outcome.number("lower_bound"));
        input.zip(outcome.or_failure(bounds.map(|(upper, lower)| upper - lower)))
    });
    // The timeouts of a method that proves no bounds are beside the point here.
    series.retain(|series| {
        series
            .points
            .iter()
            .any(|point| matches!(point.1, Value::Number(_)))
    });
    let figure = Figure {
        kind: Kind::Points,
        x: axis("states of the input", Scale::Count),
        y: axis("states above the lower bound", Scale::Count),
        series,
    };
    unless_empty(figure, "no result has a `lower_bound`")
}
