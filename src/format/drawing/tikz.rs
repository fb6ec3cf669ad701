//! Writes a laid-out drawing as a `tikzpicture` in the styles of TikZ's library `automata`.

use std::io::{self, Write};

use super::Graph;
use super::layout::{Label, Layout};
use crate::picture::{Point, latex};

/// TeX's points in one pixel of the layout, at which its text is as wide as 10-point typewriter.
const SCALE: f64 = 0.67;
/// TeX holds no length above 16,383 points.
const LONGEST: f64 = 15_000.0;

/// A document that loads only `tikz` gets plain versions of the styles.
const BEGINNING: &str = r"% Needs \usepackage{tikz}, and takes its styles from \usetikzlibrary{automata} if that is loaded.
% The two boxes shrink a picture that is higher than the page or wider than the line.
\noindent\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\resizebox{!}{\ifdim\height>.85\textheight.85\textheight\else\height\fi}{%
\pgfkeysifdefined{/tikz/initial text/.@cmd}{}{\tikzset{state/.style={circle, draw},
  accepting/.style=double, initial text/.code=, initial/.style={append after command=
  {([xshift=-3ex]\tikzlastnode.west) edge[->] (\tikzlastnode.west)}}}}%
";

pub(super) fn write(graph: &Graph, layout: &Layout, out: &mut dyn Write) -> io::Result<()> {
    let scale = SCALE.min(LONGEST / layout.size.0.max(layout.size.1));
    let point = |&(x, y): &Point| format!("({:.1},{:.1})", x * scale, y * scale);
    writeln!(
        out,
        "{BEGINNING}\\begin{{tikzpicture}}[x=1pt, y=-1pt, >=stealth, font=\\ttfamily, align=center, \
         inner sep=1pt, initial text=]"
    )?;
    for (index, (node, place)) in graph.nodes.iter().zip(&layout.nodes).enumerate() {
        let [width, height] = [place.radii.0, place.radii.1].map(|radius| 2.0 * radius * scale);
        let mut styles = String::from("state");
        styles += if node.is_initial { ", initial" } else { "" };
        styles += if node.is_final { ", accepting" } else { "" };
        styles += &match width == height {
            true => format!(", minimum size={width:.0}pt"),
            false => format!(
                ", rectangle, rounded corners={:.0}pt, minimum width={width:.0}pt, \
                 minimum height={height:.0}pt",
                width.min(height) / 2.0 - 1.0
            ),
        };
        let (at, name) = (point(&place.name.centre), text(&place.name));
        writeln!(out, "  \\node[{styles}] (q{index}) at {at} {{{name}}};")?;
    }
    for (arrow, route) in graph.arrows.iter().zip(&layout.arrows) {
        let mut points = Vec::from_iter(route.curve.iter().map(point));
        let last = points.len() - 1;
        (points[0], points[last]) = (
            format!("(q{})", arrow.source),
            format!("(q{})", arrow.target),
        );
        write!(out, "  \\draw[->] {}", points[0])?;
        for segment in points[1..].chunks_exact(3) {
            write!(
                out,
                " .. controls {} and {} .. {}",
                segment[0], segment[1], segment[2]
            )?;
        }
        let (at, label) = (point(&route.label.centre), text(&route.label));
        writeln!(out, "\n    node at {at} {{{label}}};")?;
    }
    writeln!(out, "\\end{{tikzpicture}}}}}}%")
}

fn text(label: &Label) -> String {
    // The typewriter font has every ASCII character at its own code.
    let character = |own: char| match own {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '`' => {
            format!("\\symbol{{{}}}", u32::from(own))
        }
        // It has no dashes, and not all accents.
        '–' | '—' | '“' | '”' => format!("\\textrm{{{}}}", latex::character(own)),
        _ if latex::is_accented(own) => format!("\\textrm{{{own}}}"),
        _ => latex::character(own),
    };
    let line = |line: &String| line.chars().map(character).collect::<String>();
    Vec::from_iter(label.lines.iter().map(line)).join("\\\\")
}
