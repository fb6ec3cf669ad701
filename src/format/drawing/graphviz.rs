//! A layout from Graphviz's `dot`. It is given only the sizes of the texts, and never the texts.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::process::Command;

use super::Graph;
use super::layout::{Label, Layout, Place, Route, START_LENGTH, extent, radii, wrap};
use crate::base::process::{self, Process};
use crate::base::{Budget, Error, Result};
use crate::picture::Point;

/// Graphviz gives inches, and takes the sizes of labels in points, which stand in for pixels.
const PIXELS_PER_INCH: f64 = 72.0;
const MARGIN: f64 = 8.0;

impl Layout {
    pub(super) fn by_graphviz(graph: &Graph, budget: &Budget) -> Result<Self> {
        let names = graph.nodes.iter().map(|node| wrap(&node.label));
        let label = |lines| Label::above((0.0, 0.0), lines);
        let place = |lines: Vec<String>| Place {
            radii: radii(&lines),
            name: label(lines),
        };
        let routes = graph.arrows.iter().map(|arrow| Route {
            curve: Vec::new(),
            label: label(wrap(&arrow.label)),
        });
        let mut layout = Self {
            size: (0.0, 0.0),
            nodes: names.map(place).collect(),
            arrows: routes.collect(),
        };
        let answer = run(&layout.request(graph), budget)?;
        let is_read = answer.lines().all(|it| layout.take(it, graph).is_some());
        if !is_read || layout.arrows.iter().any(|route| route.curve.len() < 4) {
            let message =
                "Graphviz's dot gave a layout that cannot be read; use option `format=dot`";
            return Err(Error::Usage(message.into()));
        }
        Ok(layout)
    }

    fn request(&self, graph: &Graph) -> String {
        let mut text = String::from(
            "digraph {\nrankdir=LR\nnode [label=\"\", fixedsize=true]\nedge [arrowhead=none]\n",
        );
        for (index, (node, place)) in graph.nodes.iter().zip(&self.nodes).enumerate() {
            let [width, height] =
                [place.radii.0, place.radii.1].map(|it| 2.0 * it / PIXELS_PER_INCH);
            let _ = writeln!(text, "{index} [width={width:.3}, height={height:.3}]");
            if node.is_initial {
                let _ = writeln!(
                    text,
                    "s{index} [width=0, height=0]\ns{index} -> {index} [weight=99]"
                );
            }
        }
        for (arrow, route) in graph.arrows.iter().zip(&self.arrows) {
            let (width, height) = extent(&route.label.lines);
            let _ = writeln!(
                text,
                "{} -> {} [label=<<table border=\"0\" cellspacing=\"0\"><tr><td width=\"{:.0}\" \
                 height=\"{height:.0}\"></td></tr></table>>]",
                arrow.source,
                arrow.target,
                width + 4.0
            );
        }
        text + "}\n"
    }

    /// Takes in one line of Graphviz's plain format.
    fn take(&mut self, line: &str, graph: &Graph) -> Option<()> {
        let words = Vec::from_iter(line.split(' '));
        let length = |at: usize| Some(words.get(at)?.parse::<f64>().ok()? * PIXELS_PER_INCH);
        let bottom = self.size.1 - MARGIN;
        let point = |at: usize| -> Option<Point> {
            Some((length(at)? + START_LENGTH, bottom - length(at + 1)?))
        };
        let number = |at: usize| words.get(at)?.parse::<usize>().ok();
        match (words[0], number(1)) {
            ("graph", _) => {
                self.size = (
                    length(2)? + START_LENGTH + MARGIN,
                    length(3)? + 2.0 * MARGIN,
                );
            }
            ("node", Some(node)) => self.nodes.get_mut(node)?.name.centre = point(2)?,
            ("edge", Some(source)) => {
                let ends = (source, number(2)?);
                let place = (graph.arrows).binary_search_by_key(&ends, |it| (it.source, it.target));
                let route = &mut self.arrows[place.ok()?];
                let points = (0..number(3)?).map(|index| point(4 + 2 * index));
                route.curve = points.collect::<Option<_>>()?;
                // The line ends with the label's place, a style and a colour.
                route.label.centre = point(words.len().checked_sub(4)?)?;
            }
            _ => {}
        }
        Some(())
    }
}

fn run(request: &str, budget: &Budget) -> Result<String> {
    let failed = |error: io::Error| match error.kind() {
        ErrorKind::NotFound => Error::Usage(
            "Graphviz's dot is not on the PATH; install it, or use the built-in layout".into(),
        ),
        _ => Error::io("Graphviz's dot", error),
    };
    let start = || -> io::Result<(Process, [File; 2])> {
        let mut input = tempfile::tempfile()?;
        input.write_all(request.as_bytes())?;
        input.rewind()?;
        let (output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let mut dot = Command::new("dot");
        dot.arg("-Tplain").stdin(input);
        dot.stdout(output.try_clone()?).stderr(errors.try_clone()?);
        Ok((Process::spawn_tied_to_thread(&mut dot)?, [output, errors]))
    };
    let (mut dot, [mut output, errors]) = start().map_err(failed)?;
    if !dot.wait(budget)?.map_err(failed)?.success() {
        let said = process::quote([&errors]);
        return Err(Error::Usage(format!("Graphviz's dot failed{said}")));
    }
    let mut answer = String::new();
    let read = output
        .rewind()
        .and_then(|()| output.read_to_string(&mut answer));
    // Graphviz breaks a long line after a backslash.
    read.map(|_| answer.replace("\\\n", "")).map_err(failed)
}
