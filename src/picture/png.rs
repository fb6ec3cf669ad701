//! Paints a sheet as PNG.

use tiny_skia::{
    FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::sheet::{Colour, Pen, Shape, Sheet, Step, Text, outline};
use crate::base::{Budget, Error, Result};

const PIXELS_PER_POINT: f64 = 400.0 / 72.0;
/// A large picture gets a lower resolution, to stay within these pixels in all and along one side.
const MOST_PIXELS: f64 = 24e6;
const LONGEST: f64 = 16_000.0;

struct Painter {
    image: Pixmap,
    scale: Transform,
}

impl Sheet {
    pub(crate) fn png(&self, budget: &Budget) -> Result<Vec<u8>> {
        self.warn_of_missing_glyphs(budget);
        let (width, height) = self.size;
        let scale = (self.unit * PIXELS_PER_POINT)
            .min((MOST_PIXELS / (width * height)).sqrt())
            .min(LONGEST / width.max(height));
        let [width, height] = [width, height].map(|length| (length * scale).max(1.0) as u32);
        budget.reserve(8 * width as usize * height as usize)?;
        let failed = |why: String| Error::FailedCheck(format!("a PNG was not painted: {why}"));
        let mut painter = Painter {
            image: Pixmap::new(width, height).ok_or_else(|| failed("it is too large".into()))?,
            scale: Transform::from_scale(scale as f32, scale as f32),
        };
        for shape in &self.shapes {
            budget.check()?;
            match shape {
                Shape::Stroke(steps, pen) => painter.stroke(steps, pen),
                Shape::Ellipse(at, radii, pen) => painter.stroke(&outline(*at, *radii), pen),
                Shape::Fill(steps, colour) => painter.fill(path(steps), *colour, painter.scale),
                Shape::Text(text) => painter.write(text),
            }
        }
        (painter.image.encode_png()).map_err(|error| failed(error.to_string()))
    }
}

fn paint(Colour([red, green, blue]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

fn path(steps: &[Step]) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for step in steps {
        match *step {
            Step::Move((x, y)) => builder.move_to(x as f32, y as f32),
            Step::Line((x, y)) => builder.line_to(x as f32, y as f32),
            Step::Curve(points) => {
                let [a, b, end] = points.map(|(x, y)| (x as f32, y as f32));
                builder.cubic_to(a.0, a.1, b.0, b.1, end.0, end.1);
            }
            Step::Close => builder.close(),
        }
    }
    builder.finish()
}

impl Painter {
    fn fill(&mut self, path: Option<Path>, colour: Colour, place: Transform) {
        if let Some(path) = path {
            (self.image).fill_path(&path, &paint(colour), FillRule::Winding, place, None);
        }
    }

    fn stroke(&mut self, steps: &[Step], pen: &Pen) {
        let stroke = Stroke {
            width: pen.width as f32,
            line_join: LineJoin::Round,
            dash: StrokeDash::new(pen.dashes.iter().map(|&it| it as f32).collect(), 0.0),
            ..Stroke::default()
        };
        if let Some(path) = path(steps) {
            (self.image).stroke_path(&path, &paint(pen.colour), &stroke, self.scale, None);
        }
    }

    fn write(&mut self, text: &Text) {
        let (face, (x, y)) = (text.face, text.origin());
        let turn = if text.is_upward { -90.0 } else { 0.0 };
        let mut place = self
            .scale
            .pre_translate(x as f32, y as f32)
            .pre_rotate(turn);
        let unit = (text.size * face.ems(1)) as f32;
        for glyph in text.content.chars().map(|character| face.glyph(character)) {
            let mut shape = Glyph(PathBuilder::new());
            face.font().outline_glyph(glyph, &mut shape);
            self.fill(
                shape.0.finish(),
                Colour::BLACK,
                place.pre_scale(unit, -unit),
            );
            place = place.pre_translate((text.size * face.advance(glyph)) as f32, 0.0);
        }
    }
}

struct Glyph(PathBuilder);

impl ttf_parser::OutlineBuilder for Glyph {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
