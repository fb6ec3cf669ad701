//! A table of plain text, printed as Markdown or as LaTeX with booktabs rules.

/// The first column holds names and is set flush left; the others hold numbers.
#[derive(Default)]
pub(super) struct Table {
    /// Headings that each span equally many of the last columns.
    pub(super) groups: Vec<String>,
    pub(super) group_width: usize,
    pub(super) header: Vec<String>,
    /// A row of one cell is the title of the rows below it.
    pub(super) rows: Vec<Vec<String>>,
    pub(super) note: String,
}

impl Table {
    fn ungrouped(&self) -> usize {
        self.header.len() - self.groups.len() * self.group_width
    }

    pub(super) fn markdown(&self) -> String {
        let heading = |(column, text): (usize, &String)| match column.checked_sub(self.ungrouped())
        {
            Some(grouped) => markdown(&format!(
                "{}: {text}",
                self.groups[grouped / self.group_width]
            )),
            None => markdown(text),
        };
        let mut rows: Vec<Vec<String>> =
            vec![self.header.iter().enumerate().map(heading).collect()];
        rows.extend(self.rows.iter().map(|row| match &row[..] {
            [title] => vec![format!("**{}**", markdown(title.trim()))],
            cells => cells.iter().map(|cell| markdown(cell)).collect(),
        }));
        let widths: Vec<usize> = (0..self.header.len())
            .map(|column| {
                let cells = rows.iter().filter_map(|row| row.get(column));
                cells
                    .map(|cell| cell.chars().count())
                    .fold(3, usize::max)
                    .min(200)
            })
            .collect();
        let rule = |(column, &width): (usize, &usize)| match column {
            0 => "-".repeat(width),
            _ => "-".repeat(width - 1) + ":",
        };
        rows.insert(1, widths.iter().enumerate().map(rule).collect());
        let mut text = String::new();
        for row in &rows {
            for (column, &width) in widths.iter().enumerate() {
                let cell = row.get(column).map_or("", String::as_str);
                text += &match column {
                    0 => format!("| {cell:<width$} |"),
                    _ => format!(" {cell:>width$} |"),
                };
            }
            text.push('\n');
        }
        format!("{text}\n{}\n", self.note)
    }

    pub(super) fn latex(&self) -> String {
        let columns = self.header.len();
        let line = |cells: &[String]| {
            let cells: Vec<_> = cells.iter().map(|cell| latex(cell)).collect();
            cells.join(" & ") + " \\\\\n"
        };
        let mut text = format!(
            "% Needs \\usepackage{{booktabs}}.\n% {}\n\\begin{{tabular}}{{l{}}}\n\\toprule\n",
            self.note,
            "r".repeat(columns - 1)
        );
        if !self.groups.is_empty() {
            let width = self.group_width;
            text += &" &".repeat(self.ungrouped() - 1);
            for group in &self.groups {
                text += &format!(" & \\multicolumn{{{width}}}{{c}}{{{}}}", latex(group));
            }
            text += " \\\\\n";
            for before in (self.ungrouped()..columns).step_by(width) {
                text += &format!("\\cmidrule(lr){{{}-{}}}\n", before + 1, before + width);
            }
        }
        text += &line(&self.header);
        for (index, row) in self.rows.iter().enumerate() {
            if index == 0 || row.len() == 1 {
                text += "\\midrule\n";
            }
            text += &match &row[..] {
                [title] => format!(
                    "\\multicolumn{{{columns}}}{{l}}{{\\emph{{{}}}}} \\\\\n",
                    latex(title)
                ),
                cells => line(cells),
            };
        }
        text + "\\bottomrule\n\\end{tabular}\n"
    }
}

/// Replaces what would break a line of a table, or is not allowed in XML.
pub(super) fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'),
        " ",
    )
}

fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        if "\\`*_[]<>|&~$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

fn latex(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '"' => escaped += "\\texttt{\\char34}",
            '`' => escaped += "\\textasciigrave{}",
            '\'' => escaped += "\\textquotesingle{}",
            '\u{2212}' => escaped += "$-$",
            '\u{2013}' => escaped += "--",
            // At the start of a row, these would be read as arguments of the `\\` before it.
            '[' | '*' if escaped.trim().is_empty() => escaped.extend(['{', c, '}']),
            '-' | ',' if escaped.ends_with(c) => escaped.extend(['{', '}', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Three significant digits, without an exponent.
pub(super) fn seconds(seconds: f64) -> String {
    if seconds <= 0.0 {
        return "0".to_owned();
    }
    let decimals = (2.0 - seconds.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{seconds:.decimals$}")
}

/// The text of a number, or a dash.
pub(super) fn or_dash(text: Option<impl ToString>) -> String {
    text.map_or("\u{2013}".to_owned(), |text| text.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_names_stay_text() {
        let name = "[a]_b & <c>|\n50%--\\";
        assert_eq!(markdown(name), r"\[a\]\_b \& \<c\>\| 50%--\\");
        assert_eq!(
            latex(name),
            r"{[}a]\_b \& \textless{}c\textgreater{}\textbar{} 50\%-{}-\textbackslash{}"
        );
    }

    #[test]
    fn times_have_three_digits() {
        let texts = [0.0, 0.000_123_4, 0.5, 12.34, 3809.9].map(seconds);
        assert_eq!(texts, ["0", "0.000123", "0.500", "12.3", "3810"]);
    }
}
