//! Where the parts of a drawing stand, in pixels, and how much room their texts take.

use crate::format::quoting::is_invisible;
use crate::picture::Point;

pub(super) const LINE_HEIGHT: f64 = 15.0;
/// Of a monospaced font of 13 pixels.
const CHARACTER_WIDTH: f64 = 7.9;
const LINE_LENGTH: usize = 36;
const MOST_LINES: usize = 12;
/// The room to the left of an initial state.
pub(super) const START_LENGTH: f64 = 26.0;

/// Its nodes and arrows are in the order of the graph's.
#[derive(Default)]
pub(super) struct Layout {
    pub(super) size: Point,
    pub(super) nodes: Vec<Place>,
    pub(super) arrows: Vec<Route>,
}

/// An ellipse round a name.
pub(super) struct Place {
    pub(super) name: Label,
    pub(super) radii: Point,
}

pub(super) struct Route {
    /// A start, followed by three points for each cubic Bézier segment.
    pub(super) curve: Vec<Point>,
    pub(super) label: Label,
}

pub(super) struct Label {
    pub(super) lines: Vec<String>,
    pub(super) centre: Point,
}

impl Label {
    pub(super) fn above((x, y): Point, lines: Vec<String>) -> Self {
        let centre = (x, y - extent(&lines).1 / 2.0);
        Self { lines, centre }
    }

    /// Each line with its centre.
    pub(super) fn placed_lines(&self) -> impl Iterator<Item = (Point, &str)> {
        let (x, y) = self.centre;
        let top = y - (extent(&self.lines).1 - LINE_HEIGHT) / 2.0;
        let lines = self.lines.iter().enumerate();
        lines.map(move |(index, line)| ((x, top + LINE_HEIGHT * index as f64), line.as_str()))
    }
}

/// Breaks a text into lines, at spaces where it has any, and cuts a very long one short.
pub(super) fn wrap(text: &str) -> Vec<String> {
    let mut characters = Vec::new();
    for character in text.chars().take(2 * MOST_LINES * LINE_LENGTH) {
        if is_invisible(character) || matches!(character, '\u{fffe}' | '\u{ffff}') {
            characters.extend(character.escape_unicode());
        } else {
            characters.push(character);
        }
    }
    let (mut lines, mut rest) = (Vec::new(), characters.as_slice());
    while rest.len() > LINE_LENGTH && lines.len() < MOST_LINES {
        let space = rest[..LINE_LENGTH].iter().rposition(|&c| c == ' ');
        let (line, after) = rest.split_at(space.map_or(LINE_LENGTH, |at| at + 1));
        lines.push(String::from_iter(line).trim_end().to_owned());
        rest = after;
    }
    lines.push(if rest.len() > LINE_LENGTH {
        "…".into()
    } else {
        String::from_iter(rest)
    });
    lines
}

pub(super) fn extent(lines: &[String]) -> Point {
    let width = |line: &String| {
        line.chars()
            .map(|c| if c < '\u{2e80}' { 1 } else { 2 })
            .sum::<u32>()
    };
    let longest = lines.iter().map(width).max().unwrap_or(0);
    (
        CHARACTER_WIDTH * f64::from(longest),
        LINE_HEIGHT * lines.len() as f64,
    )
}

pub(super) fn radii(lines: &[String]) -> Point {
    let (width, height) = extent(lines);
    let stretch = if lines.len() > 1 { 0.7 } else { 0.55 };
    (
        (stretch * width + 8.0).max(21.0),
        (0.7 * height + 8.0).max(21.0),
    )
}
