//! The legend of a plot, in as few rows as fit.

use plotters::style::text_anchor::HPos;

use super::canvas::{self, Canvas, LABEL_EM, MARGIN, Point, shortened, text_width};
use crate::base::Result;

const LEGEND_ROW: i32 = 38;
const LEGEND_KEY: i32 = 46;

pub(super) struct Legend {
    pub(super) entries: Vec<(String, usize)>,
    /// The entries fill rows of columns with these widths.
    columns: Vec<i32>,
}

impl Legend {
    /// From the name and the style of each series. One without a name is left out.
    pub(super) fn new<'a>(series: impl Iterator<Item = (&'a str, usize)>, width: i32) -> Self {
        const GAP: i32 = 20;
        let entries: Vec<_> = series
            .filter(|(name, _)| !name.is_empty())
            .map(|(name, style)| (shortened(name, LABEL_EM, width - LEGEND_KEY - GAP), style))
            .collect();
        let widths: Vec<_> = entries
            .iter()
            .map(|(name, _)| LEGEND_KEY + text_width(name, LABEL_EM) + GAP)
            .collect();
        let in_rows = |rows: usize| -> Vec<i32> {
            let count = widths.len().div_ceil(rows);
            let widest = |first| widths.iter().copied().skip(first).step_by(count).max();
            (0..count).filter_map(widest).collect()
        };
        let mut layouts = (1..=widths.len()).map(in_rows);
        let columns = layouts.find(|columns| columns.iter().sum::<i32>() <= width);
        Self {
            entries,
            columns: columns.unwrap_or(vec![width]),
        }
    }

    pub(super) fn height(&self) -> i32 {
        LEGEND_ROW * self.entries.len().div_ceil(self.columns.len()) as i32
    }

    /// Centred over the frame, as far as the sheet allows.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas,
        (left, right): Point,
        has_lines: bool,
    ) -> Result<()> {
        let width: i32 = self.columns.iter().sum();
        let start = ((left + right - width) / 2)
            .min(right + 22 - width)
            .max(MARGIN);
        for (row, entries) in (0..).zip(self.entries.chunks(self.columns.len())) {
            let (mut x, y) = (start, MARGIN + LEGEND_ROW * row + LEGEND_ROW / 2 - 2);
            for ((name, style), width) in entries.iter().zip(&self.columns) {
                if has_lines {
                    canvas.line(&[(x, y), (x + 38, y)], canvas::colour(*style), 3)?;
                }
                canvas.marker((x + 19, y), *style, 9)?;
                canvas.text(name, (x + LEGEND_KEY, y + 1), LABEL_EM, HPos::Left)?;
                x += width;
            }
        }
        Ok(())
    }
}
