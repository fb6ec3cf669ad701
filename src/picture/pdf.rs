//! Writes a sheet as one page of PDF, with the used part of each font embedded.

use std::hash::{BuildHasher, BuildHasherDefault};
use std::io::Write;

use flate2::{Compression, write::ZlibEncoder};
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use rustc_hash::FxHasher;
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::sheet::{Face, Pen, Shape, Sheet, Step, Text, outline};
use crate::base::{Budget, Error, Result};

/// pdflatex warns of anything later than 1.5.
const VERSION: (u8, u8) = (1, 4);
/// Viewers refuse a longer page, in points.
const LONGEST: f64 = 14_000.0;

const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

/// The part of a font that the page uses.
struct Subset {
    face: Face,
    glyphs: GlyphRemapper,
    characters: UnicodeCmap,
}

impl Sheet {
    pub(crate) fn pdf(&self, budget: &Budget) -> Result<Vec<u8>> {
        self.warn_of_missing_glyphs(budget);
        let scale = self.unit.min(LONGEST / self.size.0.max(self.size.1));
        let [width, height] = [self.size.0, self.size.1].map(|it| (it * scale) as f32);
        let (mut content, mut subsets) = (Content::new(), Vec::new());
        content.transform([scale as f32, 0.0, 0.0, -scale as f32, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        for shape in &self.shapes {
            match shape {
                Shape::Stroke(steps, pen) => stroke(steps, pen, &mut content),
                Shape::Ellipse(at, radii, pen) => stroke(&outline(*at, *radii), pen, &mut content),
                Shape::Fill(steps, colour) => {
                    let [red, green, blue] = colour.0.map(share);
                    trace(steps, content.set_fill_rgb(red, green, blue)).fill_nonzero();
                }
                Shape::Text(text) => show(text, &mut subsets, &mut content),
            }
        }

        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        pdf.set_version(VERSION.0, VERSION.1);
        let [catalog, pages, page, stream] = [(); 4].map(|()| next.bump());
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        (pdf.stream(stream, &deflated(&content.finish()))).filter(Filter::FlateDecode);
        let mut fonts = Vec::new();
        for subset in subsets {
            fonts.push((name(subset.face), subset.embed(&mut pdf, &mut next)?));
        }
        let mut page = pdf.page(page);
        page.parent(pages).contents(stream);
        page.media_box(Rect::new(0.0, 0.0, width, height));
        page.resources().fonts().pairs(fonts);
        page.finish();
        Ok(pdf.finish())
    }
}

fn share(channel: u8) -> f32 {
    f32::from(channel) / 255.0
}

fn rounded(value: f64) -> f32 {
    ((value * 100.0).round() / 100.0) as f32
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    let written = encoder.write_all(bytes).and_then(|()| encoder.finish());
    written.expect("writing to memory cannot fail")
}

fn trace<'a>(steps: &[Step], content: &'a mut Content) -> &'a mut Content {
    for step in steps {
        match *step {
            Step::Move((x, y)) => content.move_to(rounded(x), rounded(y)),
            Step::Line((x, y)) => content.line_to(rounded(x), rounded(y)),
            Step::Curve(points) => {
                let [a, b, end] = points.map(|(x, y)| (rounded(x), rounded(y)));
                content.cubic_to(a.0, a.1, b.0, b.1, end.0, end.1)
            }
            Step::Close => content.close_path(),
        };
    }
    content
}

fn stroke(steps: &[Step], pen: &Pen, content: &mut Content) {
    let [red, green, blue] = pen.colour.0.map(share);
    content.set_stroke_rgb(red, green, blue);
    content.set_line_width(rounded(pen.width));
    content.set_dash_pattern(pen.dashes.iter().copied().map(rounded), 0.0);
    trace(steps, content).stroke();
}

fn name(face: Face) -> Name<'static> {
    Name(match face == Face::Mono {
        true => b"DejaVuSansMono",
        false => b"DejaVuSans",
    })
}

fn show(text: &Text, subsets: &mut Vec<Subset>, content: &mut Content) {
    let face = text.face;
    let place = subsets.iter().position(|subset| subset.face == face);
    let place = place.unwrap_or_else(|| {
        subsets.push(Subset {
            face,
            glyphs: GlyphRemapper::new(),
            characters: UnicodeCmap::new(Name(b"Custom"), IDENTITY),
        });
        subsets.len() - 1
    });
    let (subset, mut codes) = (&mut subsets[place], Vec::new());
    for character in text.content.chars() {
        let known = subset.glyphs.num_gids();
        let code = subset.glyphs.remap(face.glyph(character).0);
        if code == known {
            subset.characters.pair(code, character);
        }
        codes.extend(code.to_be_bytes());
    }
    let (x, y) = text.origin();
    // The page is upside down, so that its coordinates are the sheet's.
    let [a, b, c, d] = match text.is_upward {
        true => [0.0, -1.0, -1.0, 0.0],
        false => [1.0, 0.0, 0.0, -1.0],
    };
    content.set_fill_gray(0.0).begin_text();
    content.set_font(name(face), rounded(text.size));
    content.set_text_matrix([a, b, c, d, rounded(x), rounded(y)]);
    content.show(Str(&codes)).end_text();
}

impl Subset {
    /// Six capitals and the name. Programs that join PDFs take equal tags for equal subsets.
    fn tagged_name(&self) -> Vec<u8> {
        let glyphs = Vec::from_iter(self.glyphs.remapped_gids());
        let hash = BuildHasherDefault::<FxHasher>::default().hash_one(glyphs);
        let tag = (0..6).map(|place| b'A' + (hash / 26_u64.pow(place) % 26) as u8);
        (tag.chain(*b"+").chain(name(self.face).0.iter().copied())).collect()
    }

    fn embed(self, pdf: &mut Pdf, next: &mut Ref) -> Result<Ref> {
        let (face, font, name) = (self.face, self.face.font(), self.tagged_name());
        let [top, inner, descriptor, file, unicode] = [(); 5].map(|()| next.bump());
        let thousandths = |units: i16| rounded(1000.0 * face.ems(units));
        pdf.type0_font(top)
            .base_font(Name(&name))
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(inner)
            .to_unicode(unicode);
        let width = |glyph| rounded(1000.0 * face.advance(GlyphId(glyph)));
        pdf.cid_font(inner)
            .subtype(CidFontType::Type2)
            .base_font(Name(&name))
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, self.glyphs.remapped_gids().map(width));
        let bounds = font.global_bounding_box();
        let [left, bottom, right, top_edge] =
            [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(thousandths);
        pdf.font_descriptor(descriptor)
            .name(Name(&name))
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top_edge))
            .italic_angle(0.0)
            .ascent(thousandths(font.ascender()))
            .descent(thousandths(font.descender()))
            .cap_height(thousandths(font.ascender()))
            .stem_v(80.0)
            .font_file2(file);
        let program = subsetter::subset(face.bytes(), 0, &self.glyphs)
            .map_err(|error| Error::FailedCheck(format!("a font was not embedded: {error}")))?;
        (pdf.stream(file, &deflated(&program))).filter(Filter::FlateDecode);
        pdf.stream(unicode, &self.characters.finish());
        Ok(top)
    }
}
