//! Pictures of lines and text, and the files that hold them: SVG, PDF, PNG and LaTeX.

#[cfg(feature = "pictures")]
mod font;
pub(crate) mod latex;
#[cfg(feature = "pictures")]
mod pdf;
#[cfg(feature = "pictures")]
mod png;
mod sheet;
mod svg;

pub(crate) use sheet::{Anchor, Colour, Face, Pen, Point, Sheet, Step, Text};

#[cfg(not(feature = "pictures"))]
impl Sheet {
    pub(crate) fn pdf(&self, _: &crate::Budget) -> crate::Result<Vec<u8>> {
        let message = "PDF and PNG need the feature `pictures` of the crate; write SVG";
        Err(crate::Error::Usage(message.into()))
    }

    pub(crate) fn png(&self, budget: &crate::Budget) -> crate::Result<Vec<u8>> {
        self.pdf(budget)
    }
}
