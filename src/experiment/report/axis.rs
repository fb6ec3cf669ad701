//! An axis fitted to its values: the scale, the ticks, and bands for what no scale can show.

/// A coordinate of a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    Failed(Failure),
}

/// Why a run has no result, from the mildest reason to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Failure {
    Timeout,
    Memory,
    Error,
    Wrong,
}

impl Failure {
    pub(super) fn name(self) -> &'static str {
        ["timeout", "memory", "error", "wrong"][self as usize]
    }

    fn abbreviation(self) -> &'static str {
        ["TO", "MO", "ERR", "WR"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    /// Whole numbers from zero: logarithmic only if they span orders of magnitude.
    Count,
    /// Whole numbers from zero, always linear.
    Linear,
    Log,
}

/// A place on an axis, from 0 to 1.
#[derive(Debug)]
pub(super) struct Tick {
    pub(super) at: f64,
    pub(super) text: String,
    /// Drawn raised, after the text.
    pub(super) exponent: Option<i32>,
}

pub(super) struct Axis {
    is_log: bool,
    /// The ends of the scale; on a logarithmic axis, their exponents.
    low: f64,
    high: f64,
    /// Whether a logarithmic axis needs a band for zero.
    has_zero: bool,
    failures: Vec<Failure>,
    is_terse: bool,
}

const MOST_LABELS: f64 = 6.0;
/// The share of the axis that a band takes, and of one whose labels stand side by side.
const BAND: f64 = 0.075;
const WIDE_BAND: f64 = 0.095;

impl Axis {
    /// A terse axis abbreviates the names of its bands.
    pub(super) fn fit(scale: Scale, values: impl Iterator<Item = Value>, is_terse: bool) -> Self {
        let (mut least, mut most, mut has_zero) = (f64::INFINITY, 0.0_f64, false);
        let mut failures = Vec::new();
        for value in values {
            match value {
                Value::Number(x) if x > 0.0 => (least, most) = (least.min(x), most.max(x)),
                Value::Number(_) => has_zero = true,
                Value::Failed(why) if !failures.contains(&why) => failures.push(why),
                Value::Failed(_) => {}
            }
        }
        failures.sort_unstable();
        if most == 0.0 {
            (least, most) = (1.0, 1.0);
        }
        let is_log = scale == Scale::Log || scale == Scale::Count && most > 50.0 * least;
        let (low, high) = if is_log {
            let (mut low, mut high) = (least.log10(), most.log10());
            // Two labelled powers of ten at least, or the scale cannot be read.
            if high.floor() - low.ceil() < 1.0 {
                (low, high) = (low.floor(), high.ceil().max(low.floor() + 1.0));
            }
            (low, high)
        } else {
            (0.0, most.max(1.0))
        };
        let margin = 0.04 * (high - low);
        Self {
            is_log,
            low: low - margin,
            high: high + margin,
            has_zero: has_zero && is_log,
            failures,
            is_terse,
        }
    }

    fn band(&self) -> f64 {
        if self.is_terse { WIDE_BAND } else { BAND }
    }

    /// The part of the axis that the scale takes.
    pub(super) fn span(&self) -> (f64, f64) {
        let start = if self.has_zero { self.band() } else { 0.0 };
        (start, 1.0 - self.band() * self.failures.len() as f64)
    }

    /// The numbers at the ends of the scale.
    pub(super) fn range(&self) -> (f64, f64) {
        if self.is_log {
            (10_f64.powf(self.low), 10_f64.powf(self.high))
        } else {
            (self.low, self.high)
        }
    }

    pub(super) fn is_log(&self) -> bool {
        self.is_log
    }

    pub(super) fn place(&self, value: Value) -> f64 {
        match value {
            Value::Number(x) if !self.is_log => self.along(x),
            Value::Number(x) if x > 0.0 => self.along(x.log10()),
            Value::Number(_) => self.span().0 / 2.0,
            Value::Failed(why) => {
                let rank = self.failures.partition_point(|&other| other < why);
                self.span().1 + self.band() * (rank as f64 + 0.5)
            }
        }
    }

    fn along(&self, scaled: f64) -> f64 {
        let (start, end) = self.span();
        start + (end - start) * (scaled - self.low) / (self.high - self.low)
    }

    pub(super) fn ticks(&self) -> Vec<Tick> {
        let tick = |value, text: &str| Tick {
            at: self.place(value),
            text: text.to_owned(),
            exponent: None,
        };
        let mut ticks = Vec::new();
        if self.has_zero {
            ticks.push(tick(Value::Number(0.0), "0"));
        }
        if self.is_log {
            let step = ((self.high - self.low) / MOST_LABELS).ceil() as i32;
            let is_plain = self.low > -3.0 && self.high < 4.0;
            let powers = self.low.ceil() as i32..=self.high.floor() as i32;
            ticks.extend(powers.filter(|power| power % step == 0).map(|power| Tick {
                at: self.along(power.into()),
                text: 10_f64.powi(if is_plain { power } else { 1 }).to_string(),
                exponent: (!is_plain).then_some(power),
            }));
        } else {
            let most_labels = if self.high < 1e4 { MOST_LABELS } else { 4.0 };
            let step = round_step(self.high / most_labels);
            let numbers = (0..).map(|i| f64::from(i) * step);
            let numbers = numbers.take_while(|&x| x <= self.high);
            ticks.extend(numbers.map(|x| tick(Value::Number(x), &x.to_string())));
        }
        ticks.extend(self.failures.iter().map(|&why| match self.is_terse {
            true => tick(Value::Failed(why), why.abbreviation()),
            false => tick(Value::Failed(why), why.name()),
        }));
        ticks
    }

    /// The unlabelled ticks that make a logarithmic scale recognisable.
    pub(super) fn minor_ticks(&self) -> Vec<f64> {
        let decades = self.high - self.low;
        if !self.is_log || decades > 40.0 {
            return Vec::new();
        }
        let last_digit = if decades <= 9.0 { 9 } else { 1 };
        (self.low.floor() as i32..=self.high.floor() as i32)
            .flat_map(|power| {
                (1..=last_digit).map(move |d| f64::from(power) + f64::from(d).log10())
            })
            .filter(|scaled| (self.low..=self.high).contains(scaled))
            .map(|scaled| self.along(scaled))
            .collect()
    }
}

/// The least of 1, 2, 5, 10, 20, ... that reaches `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.max(1.0).log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
    steps
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn zero_and_failures_get_bands_at_the_ends() {
        let numbers = [0.0, 0.02, 30.0].map(Value::Number);
        let values = numbers.into_iter().chain([Value::Failed(Failure::Timeout)]);
        let ticks = Axis::fit(Scale::Log, values, false).ticks();
        let texts: Vec<_> = ticks.iter().map(|tick| tick.text.as_str()).collect();
        assert_eq!(texts, ["0", "0.1", "1", "10", "timeout"]);
    }

    proptest! {
        #[test]
        fn every_value_lies_on_a_readable_axis(
            powers in prop::collection::vec(prop::option::of(-9.0..30.0), 0..4),
            scale in prop::sample::select(vec![Scale::Count, Scale::Linear, Scale::Log]),
        ) {
            let values = powers.iter().map(|p| Value::Number(p.map_or(0.0, |p| 10_f64.powf(p))));
            let axis = Axis::fit(scale, values.clone(), false);
            for value in values {
                prop_assert!((0.0..=1.0).contains(&axis.place(value)));
            }
            let ticks = axis.ticks();
            prop_assert!((2..=8).contains(&ticks.len()), "{ticks:?}");
            prop_assert!(ticks.is_sorted_by(|a, b| a.at < b.at));
        }
    }
}
