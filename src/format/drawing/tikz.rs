//! Writes a laid-out drawing as a `tikzpicture` that needs no TikZ library.

use std::io;

use super::{Graph, Layout};
use crate::format::printer::Printer;

/// TeX's points in one pixel of the layout, at which its text is as wide as 10-point typewriter.
const SCALE: f64 = 0.67;
/// TeX holds no length above 16,383 points.
const LONGEST: f64 = 16_000.0;

pub(super) fn write(graph: &Graph, layout: &Layout, out: &mut Printer) -> io::Result<()> {
    let scale = SCALE.min(LONGEST / layout.size.0.max(layout.size.1));
    let point = |&(x, y): &(f64, f64)| format!("({:.1},{:.1})", x * scale, y * scale);
    out.print(["\\begin{tikzpicture}[x=1pt, y=-1pt, >=stealth, font=\\ttfamily]\n"])?;
    for (node, (centre, (rx, ry))) in graph.nodes.iter().zip(&layout.ellipses) {
        let style = if node.is_final {
            "[double, double distance=1.5pt]"
        } else {
            ""
        };
        let radii = format!("({:.1}pt and {:.1}pt)", rx * scale, ry * scale);
        out.print([
            "  \\draw",
            style,
            " ",
            &point(centre),
            " ellipse ",
            &radii,
            ";\n",
        ])?;
    }
    for curve in &layout.curves {
        out.print(["  \\draw[->] ", &point(&curve[0])])?;
        for segment in curve[1..].chunks(3) {
            let [a, b, end] = [0, 1, 2].map(|index| point(&segment[index]));
            out.print([" .. controls ", &a, " and ", &b, " .. ", &end])?;
        }
        out.print([";\n"])?;
    }
    for (centre, text) in &layout.texts {
        out.print(["  \\node at ", &point(centre), " {", &escape(text), "};\n"])?;
    }
    out.print(["\\end{tikzpicture}\n"])
}

/// The typewriter font has every ASCII character at its own code.
fn escape(text: &str) -> String {
    let character = |c: char| match c {
        'ε' => "$\\varepsilon$".into(),
        '…' => "\\ldots{}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '`' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        _ => c.to_string(),
    };
    text.chars().map(character).collect()
}
