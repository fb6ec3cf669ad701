//! The frame of a plot: where a value lies, and the grid, ticks and labels round it.

use plotters::style::text_anchor::HPos;
use plotters::style::{BLACK, RGBColor};

use super::axis::{Axis, Tick, Value};
use super::canvas::{Canvas, LABEL_EM, Point, text_width};
use crate::base::Result;

const EXPONENT_EM: i32 = 21;
const GRID: RGBColor = RGBColor(228, 228, 228);
const BAND: RGBColor = RGBColor(240, 240, 240);
const DIAGONAL: RGBColor = RGBColor(110, 110, 110);

pub(super) struct Frame {
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) left: i32,
    pub(super) right: i32,
    pub(super) top: i32,
    pub(super) bottom: i32,
}

impl Frame {
    pub(super) fn column(&self, at: f64) -> i32 {
        self.left + (at * f64::from(self.right - self.left)).round() as i32
    }

    pub(super) fn row(&self, at: f64) -> i32 {
        self.bottom - (at * f64::from(self.bottom - self.top)).round() as i32
    }

    pub(super) fn place(&self, (x, y): (Value, Value)) -> Point {
        (self.column(self.x.place(x)), self.row(self.y.place(y)))
    }

    pub(super) fn draw_axes(&self, canvas: &mut Canvas) -> Result<()> {
        let Self {
            left,
            right,
            top,
            bottom,
            ..
        } = *self;
        let (x_span, y_span) = (self.x.span(), self.y.span());
        canvas.fill((left, top), (right, bottom), BAND)?;
        canvas.fill(
            (self.column(x_span.0), self.row(y_span.1)),
            (self.column(x_span.1), self.row(y_span.0)),
            RGBColor(255, 255, 255),
        )?;
        // Labels of the scale give way to those of the bands.
        let mut free_until = i32::MAX;
        for tick in self.x.ticks().iter().rev() {
            let (x, half) = (self.column(tick.at), label_width(tick) / 2);
            canvas.line(&[(x, top), (x, bottom)], GRID, 1)?;
            canvas.line(&[(x, bottom), (x, bottom + 10)], BLACK, 2)?;
            if x + half < free_until {
                let end = (x + half).min(right + 28);
                draw_label(canvas, tick, (end, bottom + 34))?;
                free_until = end - 2 * half - 4;
            }
        }
        for tick in self.y.ticks() {
            let y = self.row(tick.at);
            canvas.line(&[(left, y), (right, y)], GRID, 1)?;
            canvas.line(&[(left - 10, y), (left, y)], BLACK, 2)?;
            draw_label(canvas, &tick, (left - 16, y + 2))?;
        }
        for x in self.x.minor_ticks().into_iter().map(|at| self.column(at)) {
            canvas.line(&[(x, bottom), (x, bottom + 6)], BLACK, 1)?;
        }
        for y in self.y.minor_ticks().into_iter().map(|at| self.row(at)) {
            canvas.line(&[(left - 6, y), (left, y)], BLACK, 1)?;
        }
        let corners = [
            (left, top),
            (right, top),
            (right, bottom),
            (left, bottom),
            (left, top),
        ];
        canvas.line(&corners, BLACK, 2)
    }

    pub(super) fn draw_diagonal(&self, canvas: &mut Canvas) -> Result<()> {
        debug_assert_eq!(self.x.is_log(), self.y.is_log());
        let (x, y) = (self.x.range(), self.y.range());
        let (low, high) = (x.0.max(y.0), x.1.min(y.1));
        let ends = [low, high].map(|end| self.place((Value::Number(end), Value::Number(end))));
        canvas.line(&ends, DIAGONAL, 2)
    }
}

fn exponent_text(tick: &Tick) -> Option<String> {
    tick.exponent
        .map(|power| power.to_string().replace('-', "\u{2212}"))
}

pub(super) fn label_width(tick: &Tick) -> i32 {
    let exponent = exponent_text(tick).map_or(0, |text| text_width(&text, EXPONENT_EM));
    text_width(&tick.text, LABEL_EM) + exponent
}

fn draw_label(canvas: &mut Canvas, tick: &Tick, (mut end, y): Point) -> Result<()> {
    if let Some(exponent) = exponent_text(tick) {
        end -= text_width(&exponent, EXPONENT_EM);
        canvas.text(&exponent, (end, y - 10), EXPONENT_EM, HPos::Left)?;
    }
    canvas.text(&tick.text, (end, y), LABEL_EM, HPos::Right)
}
