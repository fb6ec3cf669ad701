//! A sheet of SVG with lines, markers and text, measured in quarters of a point.

use std::fmt::Display;

use plotters::backend::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{BLACK, Color, FontDesc, FontStyle, FontTransform, RGBColor, register_font};

use super::table::printable;
use crate::base::{Error, Result};

pub(super) const LABEL_EM: i32 = 28;
pub(super) const MARGIN: i32 = 8;

pub(super) type Point = (i32, i32);

pub(super) const UNITS_PER_POINT: i32 = 4;
/// The embedded font, and what a viewer without it should take for the SVG.
const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";
/// plotters divides a font's size by this.
const SIZE_PER_EM: f64 = 1.24;
/// The height of DejaVu Sans from descender to ascender, by which ab_glyph scales it.
const HEIGHT_PER_EM: f64 = 1.164;

/// Okabe and Ito's colours for colour-blind readers, less the yellow, which is faint on white.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0x00, 0x72, 0xB2),
    RGBColor(0xD5, 0x5E, 0x00),
    RGBColor(0x00, 0x9E, 0x73),
    RGBColor(0xCC, 0x79, 0xA7),
    RGBColor(0xE6, 0x9F, 0x00),
    RGBColor(0x00, 0x00, 0x00),
    RGBColor(0x56, 0xB4, 0xE9),
];

/// Outlines around the origin, in tenths of the radius; the empty one is the circle. Their
/// number is coprime to that of the colours, so that 84 series all differ.
#[rustfmt::skip]
const SHAPES: [&[Point]; 12] = [
    &[],
    &[(0, -12), (11, 8), (-11, 8), (0, -12)],
    &[(-9, -9), (9, -9), (9, 9), (-9, 9), (-9, -9)],
    &[(-10, -10), (10, 10), (0, 0), (10, -10), (-10, 10)],
    &[(0, -13), (10, 0), (0, 13), (-10, 0), (0, -13)],
    &[(-12, 0), (12, 0), (0, 0), (0, -12), (0, 12)],
    &[(0, 12), (11, -8), (-11, -8), (0, 12)],
    &[(0, -12), (0, 12), (0, 0), (-10, -6), (10, 6), (0, 0), (10, -6), (-10, 6)],
    &[(-12, 0), (8, 11), (8, -11), (-12, 0)],
    &[(12, 0), (-8, 11), (-8, -11), (12, 0)],
    &[(-9, -10), (9, -10), (-9, 10), (9, 10), (-9, -10)],
    &[(0, 12), (0, 0), (-11, -8), (0, 0), (11, -8)],
];

pub(super) fn colour(series: usize) -> RGBColor {
    COLOURS[series % COLOURS.len()]
}

pub(super) fn failed(error: impl Display) -> Error {
    Error::FailedCheck(format!("a plot could not be drawn: {error}"))
}

pub(super) fn load_font() -> Result<()> {
    register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| failed("the embedded font is damaged"))
}

fn font(size: f64) -> FontDesc<'static> {
    FontDesc::new(FAMILY.into(), size, FontStyle::Normal)
}

pub(super) fn text_width(text: &str, em: i32) -> i32 {
    let size = font(f64::from(em) * HEIGHT_PER_EM).box_size(&printable(text));
    size.map_or(0, |(width, _)| width as i32)
}

pub(super) struct Canvas<'a>(SVGBackend<'a>);

impl Canvas<'_> {
    /// The SVG of a white sheet after `draw`, with its size in points.
    pub(super) fn paint(
        size: Point,
        draw: impl FnOnce(&mut Canvas) -> Result<()>,
    ) -> Result<String> {
        let (width, height) = size;
        let mut svg = String::new();
        let mut canvas = Canvas(SVGBackend::with_string(
            &mut svg,
            (width as u32, height as u32),
        ));
        canvas.fill((0, 0), size, RGBColor(255, 255, 255))?;
        draw(&mut canvas)?;
        canvas.0.present().map_err(failed)?;
        drop(canvas);
        let points = |units| f64::from(units) / f64::from(UNITS_PER_POINT);
        let physical = format!(
            r#"width="{}pt" height="{}pt" stroke-linejoin="round" stroke-linecap="round""#,
            points(width),
            points(height)
        );
        Ok(svg.replacen(
            &format!(r#"width="{width}" height="{height}""#),
            &physical,
            1,
        ))
    }

    pub(super) fn fill(&mut self, from: Point, to: Point, colour: RGBColor) -> Result<()> {
        self.0.draw_rect(from, to, &colour, true).map_err(failed)
    }

    pub(super) fn line(&mut self, points: &[Point], colour: RGBColor, width: u32) -> Result<()> {
        let style = colour.stroke_width(width);
        self.0
            .draw_path(points.iter().copied(), &style)
            .map_err(failed)
    }

    /// Markers are hollow, so that those of other series show through.
    pub(super) fn marker(&mut self, at: Point, series: usize, radius: i32) -> Result<()> {
        self.outline(at, series, radius, colour(series))
    }

    /// Mixed with white rather than transparent, which some publishers refuse.
    pub(super) fn pale_marker(&mut self, at: Point, series: usize, radius: i32) -> Result<()> {
        let RGBColor(red, green, blue) = colour(series);
        let pale = |channel: u8| 255 - (255 - channel) / 3;
        self.outline(
            at,
            series,
            radius,
            RGBColor(pale(red), pale(green), pale(blue)),
        )
    }

    fn outline(
        &mut self,
        (x, y): Point,
        series: usize,
        radius: i32,
        colour: RGBColor,
    ) -> Result<()> {
        let style = colour.stroke_width(2);
        let scaled = |tenths: i32| (f64::from(tenths * radius) / 10.0).round() as i32;
        match SHAPES[series % SHAPES.len()] {
            [] => self.0.draw_circle((x, y), radius as u32, &style, false),
            outline => {
                let corners = outline
                    .iter()
                    .map(|&(dx, dy)| (x + scaled(dx), y + scaled(dy)));
                self.0.draw_path(corners, &style)
            }
        }
        .map_err(failed)
    }

    /// Writes text whose middle is at the height of `at`.
    pub(super) fn text(&mut self, text: &str, at: Point, em: i32, anchor: HPos) -> Result<()> {
        self.write(text, at, em, anchor, FontTransform::None)
    }

    pub(super) fn upward_text(&mut self, text: &str, centre: Point, em: i32) -> Result<()> {
        self.write(text, centre, em, HPos::Center, FontTransform::Rotate270)
    }

    fn write(
        &mut self,
        text: &str,
        at: Point,
        em: i32,
        anchor: HPos,
        turn: FontTransform,
    ) -> Result<()> {
        let font = font(f64::from(em) * SIZE_PER_EM).transform(turn);
        let style = font.color(&BLACK).pos(Pos::new(anchor, VPos::Center));
        self.0
            .draw_text(&printable(text), &style, at)
            .map_err(failed)
    }
}

/// Drops the middle of a text that is too wide, since names tend to differ at their ends.
pub(super) fn shortened(text: &str, em: i32, width: i32) -> String {
    if text_width(text, em) <= width {
        return text.to_owned();
    }
    let letters: Vec<char> = text.chars().collect();
    let ends = |kept: usize| {
        let (head, tail) = (&letters[..kept], &letters[letters.len() - kept..]);
        head.iter().chain(&['…']).chain(tail).collect::<String>()
    };
    let mut attempts = (0..(letters.len() / 2).min(100)).rev().map(ends);
    attempts
        .find(|text| text_width(text, em) <= width)
        .unwrap_or_default()
}
