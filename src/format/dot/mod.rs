//! Graphviz's DOT. It describes pictures, so what one means depends on the tool that drew it.

mod labels;
mod meaning;
mod picture;
mod tokens;

use super::codec::{Codec, Evidence, Reader};
use super::request::Request;
use super::{Document, Format, Object, drawing};
use crate::base::Result;

pub(super) const CODEC: Codec = Codec {
    reader: Some(Reader {
        evidence: Evidence::Signature,
        recognise: tokens::begins_graph,
        read,
    }),
    holds_several: true,
    ..drawing::DOT
};

fn read(text: &str, request: &Request) -> Result<Document> {
    let mut graphs = tokens::split(text, request.budget)?;
    request.check_choice(&Vec::from_iter(graphs.iter().map(|graph| graph.line)))?;
    let graph = graphs.swap_remove(request.wanted() - 1);
    let picture = picture::Picture::of(&graph, request.budget)?;
    Ok(Document {
        format: Format::Dot,
        object: Object::Word(meaning::automaton(&picture, text, request.budget)?),
    })
}
