//! Writes a laid-out drawing as SVG.

use std::io;

use super::{Graph, Layout};
use crate::format::printer::Printer;

const START: &str = r#"<defs><marker id="head" viewBox="0 0 10 8" refX="9" refY="4" markerWidth="9" markerHeight="7" orient="auto"><path d="M0,0 L10,4 L0,8 z"/></marker></defs>
<rect width="100%" height="100%" fill="white"/>
<g fill="none" stroke="black">
"#;
const TEXTS: &str = r#"</g>
<g font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="13" text-anchor="middle">
"#;

pub(super) fn write(graph: &Graph, layout: &Layout, out: &mut Printer) -> io::Result<()> {
    let (width, height) = layout.size;
    let size =
        format!(r#"width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}""#);
    out.print([
        r#"<svg xmlns="http://www.w3.org/2000/svg" "#,
        &size,
        ">\n",
        START,
    ])?;
    for (node, &((x, y), (rx, ry))) in graph.nodes.iter().zip(&layout.ellipses) {
        for inset in [0.0, 3.5].iter().take(1 + usize::from(node.is_final)) {
            let (rx, ry) = (rx - inset, ry - inset);
            out.print([
                &format!(r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}"/>"#),
                "\n",
            ])?;
        }
    }
    for curve in &layout.curves {
        let points: Vec<_> = curve
            .iter()
            .map(|(x, y)| format!("{x:.1},{y:.1}"))
            .collect();
        out.print([
            "<path d=\"M",
            &points[0],
            " C",
            &points[1..].join(" "),
            "\" marker-end=\"url(#head)\"/>\n",
        ])?;
    }
    out.print([TEXTS])?;
    for ((x, y), text) in &layout.texts {
        let text = text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        out.print([
            &format!(r#"<text x="{x:.1}" y="{:.1}">"#, y + 4.5),
            &text,
            "</text>\n",
        ])?;
    }
    out.print(["</g>\n</svg>\n"])
}
