//! Plots and tables for a paper, from the rows of an experiment.

mod axis;
mod canvas;
mod export;
mod figure;
mod folders;
mod frame;
mod legend;
mod plots;
mod results;
mod summary;
mod table;

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::row::Row;
use crate::base::{Budget, Error, Result};
use crate::format::write_atomically;
pub(crate) use export::PlotFormat;
pub(crate) use results::Clock;
use results::{Configuration, Results};
use summary::{MOST_LISTED_INPUTS, Summary};
use table::Table;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;

pub(crate) struct Options {
    pub(crate) formats: Vec<PlotFormat>,
    /// The configurations of the scatter plots; by default the first two.
    pub(crate) scatter: Option<[String; 2]>,
    /// By default the reported time if every result has one, else the wall time.
    pub(crate) clock: Option<Clock>,
    pub(crate) width_millimetres: u16,
}

/// What was found and written.
#[derive(Serialize)]
pub(crate) struct Report {
    rows: usize,
    inputs: usize,
    time_column: &'static str,
    pub(crate) configurations: Vec<Summary>,
    pub(crate) files: Vec<String>,
    pub(crate) skipped: Vec<Skipped>,
    /// The summary table.
    #[serde(skip)]
    pub(crate) markdown: String,
}

/// A plot or table that the rows give no data for.
#[derive(Serialize)]
pub(crate) struct Skipped {
    pub(crate) name: &'static str,
    pub(crate) reason: String,
}

/// Writes every table and plot that the rows have data for into `folder`.
pub(crate) fn write_report(
    rows: &[Row],
    folder: &Path,
    options: &Options,
    budget: &Budget,
) -> Result<Report> {
    let results = Results::new(rows, options.clock, budget)?;
    let pair = pair(&results, options)?;
    let summaries = results
        .configurations
        .iter()
        .map(|c| Summary::of(c, &results));
    let summaries: Vec<_> = summaries.collect();
    let overview = summary::summary_table(&summaries, &results);

    fs::create_dir_all(folder).map_err(|error| Error::io(folder.display(), error))?;
    let mut output = Output {
        folder,
        files: Vec::new(),
        skipped: Vec::new(),
    };
    output.table("summary", &overview)?;
    if let Some(table) = folders::table(&results) {
        output.table("folders", &table)?;
    }
    if results.inputs.len() <= MOST_LISTED_INPUTS {
        output.table("per-input", &summary::input_table(&results))?;
        match summary::loop_table(&results) {
            Some(table) => output.table("loop", &table)?,
            None => output.skip("loop", "no run reports `iterations`", &["md", "tex"]),
        }
    } else {
        let reason = format!("there are more than {MOST_LISTED_INPUTS} inputs");
        output.skip("per-input", &reason, &["md", "tex"]);
        output.skip("loop", &reason, &["md", "tex"]);
    }
    let points = f64::from(options.width_millimetres) * POINTS_PER_MILLIMETRE;
    let width = points.round() as i32 * canvas::UNITS_PER_POINT;
    for (name, plot) in plots::all(&results, pair) {
        match plot {
            Ok(figure) => output.plot(name, &figure.svg(width)?, &options.formats, budget)?,
            Err(reason) => output.skip(name, reason, &PlotFormat::ALL.map(PlotFormat::extension)),
        }
    }
    Ok(Report {
        rows: rows.len(),
        inputs: results.inputs.len(),
        time_column: results.clock.column(),
        configurations: summaries,
        files: output.files,
        skipped: output.skipped,
        markdown: overview.markdown(),
    })
}

fn pair<'a>(results: &'a Results, options: &Options) -> Result<Option<[&'a Configuration<'a>; 2]>> {
    let all = &results.configurations;
    let find = |name: &String| {
        all.iter()
            .find(|configuration| configuration.name == name)
            .ok_or_else(|| {
                let names: Vec<_> = all.iter().map(|c| format!("`{}`", c.name)).collect();
                Error::Usage(format!(
                    "no row has the configuration `{name}`; there are {}",
                    names.join(", ")
                ))
            })
    };
    Ok(match &options.scatter {
        Some([across, up]) => Some([find(across)?, find(up)?]),
        None => all.first_chunk().map(<[_; 2]>::each_ref),
    })
}

struct Output<'a> {
    folder: &'a Path,
    files: Vec<String>,
    skipped: Vec<Skipped>,
}

impl Output<'_> {
    fn path(&self, name: &str, extension: &str) -> PathBuf {
        self.folder.join(format!("{name}.{extension}"))
    }

    fn write(&mut self, name: &str, extension: &str, bytes: &[u8]) -> Result<()> {
        let path = self.path(name, extension);
        write_atomically(&path, |out| {
            out.write_all(bytes)
                .map_err(|error| Error::io(path.display(), error))
        })?;
        self.files.push(path.display().to_string());
        Ok(())
    }

    fn table(&mut self, name: &str, table: &Table) -> Result<()> {
        self.write(name, "md", table.markdown().as_bytes())?;
        self.write(name, "tex", table.latex().as_bytes())
    }

    fn plot(
        &mut self,
        name: &str,
        svg: &str,
        formats: &[PlotFormat],
        budget: &Budget,
    ) -> Result<()> {
        for format in PlotFormat::ALL
            .into_iter()
            .filter(|format| formats.contains(format))
        {
            budget.check()?;
            self.write(name, format.extension(), &format.convert(svg)?)?;
        }
        Ok(())
    }

    /// A file of that name may be the user's own, so it stays, and is pointed out.
    fn skip(&mut self, name: &'static str, reason: &str, extensions: &[&str]) {
        let mut reason = reason.to_owned();
        if extensions
            .iter()
            .any(|extension| self.path(name, extension).exists())
        {
            reason += "; the files of that name are not from this report";
        }
        self.skipped.push(Skipped { name, reason });
    }
}
