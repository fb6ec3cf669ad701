//! Lays out and draws one plot. The legend stands above the frame, where it can cover nothing.

use plotters::style::text_anchor::HPos;
use rustc_hash::FxHashSet;

use super::axis::{Axis, Scale, Value};
use super::canvas::{self, Canvas, MARGIN, Point, shortened};
use super::frame::{Frame, label_width};
use super::legend::Legend;
use crate::base::Result;

pub(super) struct Series {
    /// Empty for a series that needs no legend.
    pub(super) name: String,
    /// Picks colour and marker, so that a configuration looks the same in every plot.
    pub(super) style: usize,
    pub(super) points: Vec<(Value, Value)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Points,
    /// Both axes have the same scale, and the diagonal is drawn.
    Comparison,
    Curves,
}

pub(super) struct Figure {
    pub(super) kind: Kind,
    pub(super) x: (String, Scale),
    pub(super) y: (String, Scale),
    pub(super) series: Vec<Series>,
}

const TITLE_EM: i32 = 32;
const MARKERS_PER_CURVE: usize = 7;
/// Past this many markers, the grid on which points count as coinciding grows to a marker's radius.
const MOST_MARKERS: usize = 8_000;
/// Past this many points, several series are drawn pale, under their medians.
const CROWD: usize = 2_000;
const STRIPS: i32 = 10;

impl Figure {
    pub(super) fn svg(&self, width: i32) -> Result<String> {
        canvas::load_font()?;
        let (x, y) = self.axes();
        let names = self.series.iter().map(|it| (it.name.as_str(), it.style));
        let legend = Legend::new(names, width - 2 * MARGIN);
        let widest = y.ticks().iter().map(label_width).max().unwrap_or(0);
        let left = MARGIN + TITLE_EM + 14 + widest + 16;
        let right = width - 30;
        let top = 2 * MARGIN + legend.height();
        let is_square = self.kind == Kind::Comparison && legend.entries.is_empty();
        let bottom = top
            + if is_square {
                right - left
            } else {
                width * 9 / 16
            };
        let frame = Frame {
            x,
            y,
            left,
            right,
            top,
            bottom,
        };
        Canvas::paint((width, bottom + 104), |canvas| {
            frame.draw_axes(canvas)?;
            let centre = ((left + right) / 2, bottom + 78);
            let remark = if self.is_crowded() {
                " (lines: medians)"
            } else {
                ""
            };
            let title = shortened(&format!("{}{remark}", self.x.0), TITLE_EM, right - left);
            canvas.text(&title, centre, TITLE_EM, HPos::Center)?;
            let title = shortened(&self.y.0, TITLE_EM, bottom - top + 2 * MARGIN);
            canvas.upward_text(
                &title,
                (MARGIN + TITLE_EM / 2, (top + bottom) / 2),
                TITLE_EM,
            )?;
            match self.kind {
                Kind::Curves => self.draw_curves(&frame, canvas)?,
                Kind::Points | Kind::Comparison => self.draw_points(&frame, canvas)?,
            }
            if self.kind == Kind::Comparison {
                frame.draw_diagonal(canvas)?;
            }
            if self.is_crowded() {
                self.draw_medians(&frame, canvas)?;
            }
            legend.draw(canvas, (left, right), self.kind == Kind::Curves)
        })
    }

    fn axes(&self) -> (Axis, Axis) {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let (xs, ys) = (points().map(|point| point.0), points().map(|point| point.1));
        if self.kind != Kind::Comparison {
            return (
                Axis::fit(self.x.1, xs, false),
                Axis::fit(self.y.1, ys, false),
            );
        }
        let both = xs.clone().chain(ys.clone());
        if self.series.iter().all(|series| series.name.is_empty()) {
            let is_terse = both.clone().any(|value| matches!(value, Value::Failed(_)));
            let axis = || Axis::fit(self.x.1, both.clone(), is_terse);
            return (axis(), axis());
        }
        // The diagonal is straight only if both axes are logarithmic, or neither.
        let y = Axis::fit(self.y.1, both, false);
        let scale = if y.is_log() {
            Scale::Log
        } else {
            Scale::Linear
        };
        (Axis::fit(scale, xs, false), y)
    }

    /// Whether the series would merge into one cloud.
    fn is_crowded(&self) -> bool {
        // Zeros lie on one line, however many there are.
        let points = self.series.iter().flat_map(|series| &series.points);
        let points = points.filter(|point| point.1 != Value::Number(0.0)).count();
        self.kind != Kind::Curves && self.series.len() > 1 && points > CROWD
    }

    /// The points of a series. Where whole numbers lie far apart, series stand side by side.
    fn places(&self, rank: usize, frame: &Frame) -> impl Iterator<Item = Point> {
        let column = |x| frame.column(frame.x.place(Value::Number(x)));
        let unit = if frame.x.is_log() {
            0
        } else {
            column(1.0) - column(0.0)
        };
        let (rank, count) = (rank as i32, self.series.len() as i32);
        let spread = (unit / 2).min(16 * count).min(48);
        let shift = spread * (2 * rank + 1 - count) / (2 * count);
        let places = self.series[rank as usize]
            .points
            .iter()
            .map(|&point| frame.place(point));
        places.map(move |(x, y)| (x + shift, y))
    }

    fn draw_points(&self, frame: &Frame, canvas: &mut Canvas) -> Result<()> {
        let mut markers = Vec::new();
        for grid in [1, 3, 6] {
            markers.clear();
            for (rank, series) in self.series.iter().enumerate() {
                let mut taken = FxHashSet::default();
                let places = self.places(rank, frame);
                let fresh = places.filter(|&(x, y)| taken.insert((x / grid, y / grid)));
                markers.extend(fresh.map(|at| (at, series.style)));
            }
            if markers.len() <= MOST_MARKERS {
                break;
            }
        }
        // A scrambled order, so that the last series does not bury the others.
        let mut order: Vec<usize> = (0..markers.len()).collect();
        order.sort_by_key(|&index| (index as u32).wrapping_mul(0x9E37_79B9));
        let radius = match markers.len() {
            0..300 => 9,
            300..CROWD => 7,
            _ => 5,
        };
        let (is_crowded, bands) = (self.is_crowded(), frame.row(frame.y.span().1));
        for (at, style) in order.into_iter().map(|index| markers[index]) {
            if is_crowded && at.1 >= bands {
                canvas.pale_marker(at, style, radius)?;
            } else {
                canvas.marker(at, style, radius)?;
            }
        }
        Ok(())
    }

    /// Joins the medians of vertical strips. A failed run counts as above every number.
    fn draw_medians(&self, frame: &Frame, canvas: &mut Canvas) -> Result<()> {
        let strip = |&(x, _): &Point| (x - frame.left) * STRIPS / (frame.right - frame.left);
        for (rank, series) in self.series.iter().enumerate() {
            let mut places: Vec<_> = self.places(rank, frame).collect();
            places.sort_unstable();
            let median = |points: &mut [Point]| {
                let middle = points.len() / 2;
                let x = points[middle].0;
                (
                    x,
                    points
                        .select_nth_unstable_by_key(middle, |point| point.1)
                        .1
                        .1,
                )
            };
            let curve: Vec<_> = places
                .chunk_by_mut(|a, b| strip(a) == strip(b))
                .map(median)
                .collect();
            canvas.line(&curve, canvas::colour(series.style), 4)?;
            for at in curve {
                canvas.marker(at, series.style, 9)?;
            }
        }
        Ok(())
    }

    fn draw_curves(&self, frame: &Frame, canvas: &mut Canvas) -> Result<()> {
        for (rank, series) in self.series.iter().enumerate() {
            let mut curve: Vec<_> = series.points.iter().map(|&p| frame.place(p)).collect();
            curve.dedup();
            canvas.line(&curve, canvas::colour(series.style), 3)?;
            let step = (curve.len() / MARKERS_PER_CURVE).max(1);
            // Staggered, so that curves that coincide can still be told apart.
            let markers = curve
                .iter()
                .skip(step * rank / self.series.len())
                .step_by(step);
            for &at in markers.chain(curve.last()) {
                canvas.marker(at, series.style, 9)?;
            }
        }
        Ok(())
    }
}
