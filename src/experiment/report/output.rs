//! The files of a report.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::base::{Budget, Error, Result};
use crate::experiment::chart::Figure;
use crate::experiment::table::Table;
use crate::format::write_bytes;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
const TEX_POINTS_PER_MILLIMETRE: f64 = 72.27 / 25.4;
/// The text width of LaTeX's `article`, in its points.
const ARTICLE: f64 = 345.0;
/// One column of two, in millimetres.
const COLUMN: f64 = 84.0;

/// The first line of `report.tex`, without which a file of that name is the user's own.
const MARK: &str = "% Written by automin experiment report, which replaces this file.";

/// A file format for plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum PlotFormat {
    Svg,
    Pdf,
    Png,
    /// pgfplots source
    #[cfg_attr(feature = "cli", value(alias = "pgfplots", alias = "tikz"))]
    Tex,
}

const EXTENSIONS: [&str; 5] = ["svg", "pdf", "png", "tex", "md"];

/// How tables and plots are written. Widths are in millimetres.
pub(crate) struct Style {
    pub(crate) formats: Vec<PlotFormat>,
    pub(crate) plot_width: Option<f64>,
    pub(crate) table_width: Option<f64>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            formats: vec![PlotFormat::Svg, PlotFormat::Pdf, PlotFormat::Png],
            plot_width: None,
            table_width: None,
        }
    }
}

/// A plot or table that the rows give no data for.
#[derive(Serialize)]
pub(crate) struct Skipped {
    pub(crate) name: &'static str,
    pub(crate) reason: String,
}

pub(super) struct Output<'a> {
    folder: &'a Path,
    style: &'a Style,
    pub(super) files: Vec<String>,
    pub(super) skipped: Vec<Skipped>,
    /// The body of `report.tex`.
    body: String,
}

impl<'a> Output<'a> {
    pub(super) fn new(folder: &'a Path, style: &'a Style) -> Result<Self> {
        fs::create_dir_all(folder).map_err(|error| Error::io(folder.display(), error))?;
        Ok(Self {
            folder,
            style,
            files: Vec::new(),
            skipped: Vec::new(),
            body: String::new(),
        })
    }

    fn path(&self, name: &str, extension: &str) -> PathBuf {
        self.folder.join(format!("{name}.{extension}"))
    }

    fn write(&mut self, name: &str, extension: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        let path = self.path(name, extension);
        write_bytes(&path, bytes.as_ref())?;
        self.files.push(path.display().to_string());
        Ok(())
    }

    fn table_width(&self) -> f64 {
        (self.style.table_width).map_or(ARTICLE, |it| it * TEX_POINTS_PER_MILLIMETRE + 1e-6)
    }

    pub(super) fn table(&mut self, name: &str, table: &Table) -> Result<()> {
        self.body += &format!("\\subsection*{{{name}}}\n\\input{{./{name}.tex}}\n");
        self.write(name, "md", table.markdown())?;
        self.write(name, "tex", table.latex(self.table_width()))
    }

    pub(super) fn plot(&mut self, name: &str, figure: &Figure, budget: &Budget) -> Result<()> {
        let width = self.style.plot_width.unwrap_or(COLUMN) * POINTS_PER_MILLIMETRE;
        let (sheet, style) = (figure.sheet(width), self.style);
        let is_wanted = |format| style.formats.contains(&format);
        for format in [
            PlotFormat::Svg,
            PlotFormat::Pdf,
            PlotFormat::Png,
            PlotFormat::Tex,
        ] {
            budget.check()?;
            let bytes = match format {
                _ if !is_wanted(format) => continue,
                PlotFormat::Svg => sheet.svg().into(),
                PlotFormat::Pdf => sheet.pdf(budget)?,
                PlotFormat::Png => sheet.png(budget)?,
                PlotFormat::Tex => figure.pgfplots(width).into(),
            };
            self.write(name, EXTENSIONS[format as usize], bytes)?;
        }
        let picture = |format| {
            format!("\\noindent\\includegraphics[width={width:.1}bp]{{./{name}.{format}}}")
        };
        let inclusion = match () {
            () if is_wanted(PlotFormat::Tex) => format!("\\input{{./{name}.tex}}"),
            () if is_wanted(PlotFormat::Pdf) => picture("pdf"),
            () if is_wanted(PlotFormat::Png) => picture("png"),
            () => return Ok(()),
        };
        self.body += &format!("\\subsection*{{{name}}}\n{inclusion}\n");
        Ok(())
    }

    /// A document that shows all that was written.
    pub(super) fn document(&mut self) -> Result<()> {
        let old = fs::read(self.path("report", "tex"));
        if old.is_ok_and(|old| !old.starts_with(MARK.as_bytes())) {
            let reason = "report.tex is not from automin, so it stays".into();
            self.skipped.push(Skipped {
                name: "report",
                reason,
            });
            return Ok(());
        }
        let plots = self.style.plot_width.unwrap_or(COLUMN) * TEX_POINTS_PER_MILLIMETRE;
        let width = self.table_width().max(plots).round();
        let paper = match width > ARTICLE {
            true => format!(
                "\\usepackage[paperwidth={}pt, textwidth={}pt]{{geometry}}\n",
                width + 100.0,
                width + 1.0
            ),
            false => String::new(),
        };
        let has_source = self.style.formats.contains(&PlotFormat::Tex);
        let pictures = if has_source { "pgfplots" } else { "graphicx" };
        let text = format!(
            "{MARK}\n\\documentclass{{article}}\n{paper}\\usepackage{{booktabs,longtable,{pictures}}}\n\
             \\begin{{document}}\n{}\\end{{document}}\n",
            self.body
        );
        self.write("report", "tex", text)
    }

    /// A file of that name may be the user's own, so it stays, and is pointed out.
    pub(super) fn skip(&mut self, name: &'static str, mut reason: String) {
        if EXTENSIONS.iter().any(|it| self.path(name, it).exists()) {
            reason += "; the files of that name are not from this report";
        }
        self.skipped.push(Skipped { name, reason });
    }
}
