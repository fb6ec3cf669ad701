//! The flags that bound a run.

use std::time::Duration;

use crate::base::Budget;

#[derive(clap::Args)]
#[command(next_help_heading = "Budget")]
pub(super) struct Limits {
    /// Stop after this many seconds, reading and checking included; fractions are allowed
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    #[arg(allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// Stop at this much memory [default: three quarters of the machine's]
    #[arg(long, global = true, value_name = "MIB", value_parser = mebibytes)]
    #[arg(allow_negative_numbers = true)]
    memory: Option<usize>,
}

impl Limits {
    /// The budget, whose time starts now.
    pub(super) fn start(&self) -> Budget {
        let budget = match self.memory {
            Some(bytes) => Budget::unlimited().with_memory(bytes),
            None => Budget::default(),
        };
        match self.timeout {
            Some(timeout) => budget.with_timeout(timeout),
            None => budget,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a positive number of seconds, such as 10 or 0.5"),
    }
}

fn mebibytes(text: &str) -> Result<usize, &'static str> {
    match text.parse::<usize>() {
        Ok(mebibytes) if mebibytes > 0 => Ok(mebibytes.saturating_mul(1 << 20)),
        _ => Err("expected a positive whole number of mebibytes, such as 4096"),
    }
}
