//! Turns a plot's SVG into PDF and PNG with the embedded font, so that all three look alike.

use resvg::tiny_skia::{Pixmap, Transform};
use svg2pdf::usvg::{Options, Tree};
use svg2pdf::{ConversionOptions, PageOptions};

use super::canvas::failed;
use crate::base::Result;

/// The resolution at which SVG turns points into pixels.
const SVG_DPI: f32 = 96.0;
const PNG_DPI: f32 = 400.0;

/// A file format for plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum PlotFormat {
    Svg,
    Pdf,
    Png,
}

impl PlotFormat {
    pub(super) const ALL: [Self; 3] = [Self::Svg, Self::Pdf, Self::Png];

    pub(super) fn extension(self) -> &'static str {
        ["svg", "pdf", "png"][self as usize]
    }

    pub(super) fn convert(self, svg: &str) -> Result<Vec<u8>> {
        match self {
            Self::Svg => Ok(svg.into()),
            Self::Pdf => {
                let page = PageOptions { dpi: SVG_DPI };
                svg2pdf::to_pdf(&parse(svg)?, ConversionOptions::default(), page).map_err(failed)
            }
            Self::Png => png(&parse(svg)?),
        }
    }
}

fn parse(svg: &str) -> Result<Tree> {
    let mut options = Options::default();
    options
        .fontdb_mut()
        .load_font_data(dejavu::sans::regular().to_vec());
    Tree::from_str(svg, &options).map_err(failed)
}

fn png(tree: &Tree) -> Result<Vec<u8>> {
    let scale = PNG_DPI / SVG_DPI;
    let pixels = |length: f32| (length * scale) as u32;
    let mut image = Pixmap::new(pixels(tree.size().width()), pixels(tree.size().height()))
        .ok_or_else(|| failed("the image is too large"))?;
    resvg::render(
        tree,
        Transform::from_scale(scale, scale),
        &mut image.as_mut(),
    );
    image.encode_png().map_err(failed)
}
