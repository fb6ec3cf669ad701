//! From one pattern, or a list of them, to an expression.

use super::anchors::Anchored;
use super::{Regex, Syntax, everyday, flat, lower::lower, pcre};
use crate::base::{Budget, Error, Result, Universe};

/// How patterns are read.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How they are written.
    pub syntax: Syntax,
    /// Take the words in which a pattern matches anywhere, and not only from end to end.
    pub search: bool,
    /// In a list, leave out the patterns that are refused, instead of failing.
    pub skip_refused: bool,
}

/// What [`Regex::parse_lines`] makes of a list of patterns.
#[derive(Debug)]
#[non_exhaustive]
pub struct PatternList {
    /// The union of the patterns.
    pub regex: Regex,
    /// Why each line that was left out was refused, in the order of the lines.
    pub skipped: Vec<Error>,
}

impl Regex {
    /// Like [`parse`](Self::parse), with options.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a pattern that is malformed, not regular or past a limit, and
    /// [`Error::Exhausted`].
    pub fn parse_with(pattern: &str, options: &Options, budget: &Budget) -> Result<Self> {
        if options.syntax == Syntax::Flat && !options.search {
            return flat::parse(pattern)?.within_limit();
        }
        let options = Options {
            skip_refused: false,
            ..*options
        };
        Ok(union(&[(None, pattern)], &options, budget)?.regex)
    }

    /// Reads the union of one pattern a line. Blank lines are passed over, and errors name their
    /// line. If one pattern is over bytes, all are.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a pattern that is malformed, not regular or past a limit, and
    /// [`Error::Exhausted`].
    ///
    /// ```
    /// use automin::{Budget, regex::{Options, Regex, Syntax}};
    ///
    /// let (mut options, budget) = (Options::default(), Budget::default());
    /// (options.syntax, options.search, options.skip_refused) = (Syntax::Pcre, true, true);
    /// let list = Regex::parse_lines("/^a/i\n/(b)\\1/\n/c$/\n", &options, &budget)?;
    /// assert_eq!(list.skipped.len(), 1);
    /// assert!(list.regex.to_nfa(&budget)?.accepts(&["A", "x"]));
    /// # Ok::<(), automin::Error>(())
    /// ```
    pub fn parse_lines(text: &str, options: &Options, budget: &Budget) -> Result<PatternList> {
        let lines = text.trim_start_matches('\u{feff}').lines();
        let lines = (1..).map(Some).zip(lines.flat_map(|line| line.split('\r')));
        let lines = Vec::from_iter(lines.filter(|(_, line)| !line.trim_ascii().is_empty()));
        if lines.is_empty() {
            return Err(Error::input("there is no pattern; expected one a line"));
        }
        let warn_of_first = |is_doubtful: &dyn Fn(&str) -> bool, message| {
            if let Some((Some(number), _)) = lines.iter().find(|(_, line)| is_doubtful(line)) {
                budget.warn(&format!("{number}: {message}"));
            }
        };
        warn_of_first(
            &|line| line.starts_with("# "),
            r"this line is read as a pattern, since a list has no comments; write \# if that is meant",
        );
        let is_delimited = |line: &str| pcre::delimited(line).is_some();
        if options.syntax == Syntax::Everyday && lines.iter().all(|(_, line)| is_delimited(line)) {
            warn_of_first(
                &is_delimited,
                "the slashes are read as characters; for /pattern/flags, use option `syntax=pcre`",
            );
        } else if options.syntax == Syntax::Pcre && lines.iter().any(|(_, line)| is_delimited(line))
        {
            warn_of_first(
                &|line| !is_delimited(line) && !line.starts_with("# "),
                "unlike others, this line is not /pattern/flags, so all of it is read as a pattern",
            );
        }
        union(&lines, options, budget)
    }
}

/// Each pattern comes with its line, if it is one of a list.
fn union(
    patterns: &[(Option<usize>, &str)],
    options: &Options,
    budget: &Budget,
) -> Result<PatternList> {
    let mut outcomes = Outcomes {
        parts: Vec::new(),
        skipped: Vec::new(),
        may_skip: options.skip_refused,
    };
    let (mut universe, mut parsed, mut doubts) = (Universe::Unicode, Vec::new(), Vec::new());
    for &(line, pattern) in patterns {
        budget.check()?;
        match options.syntax {
            Syntax::Pcre => outcomes.add(line, pcre::parse(pattern, &mut doubts))?,
            Syntax::Everyday => parsed.push((line, everyday::parse(pattern, &mut doubts))),
            Syntax::Flat => {
                return Err(Error::Usage(
                    "a search or a list of patterns needs the syntax everyday or pcre".into(),
                ));
            }
        }
        for doubt in doubts.drain(..) {
            if let Error::Input {
                line: Some(line),
                column: Some(column),
                message,
                ..
            } = on_line(doubt, line)
            {
                budget.warn(&format!("{line}:{column}: {message}"));
            }
        }
    }
    let mut read = parsed.iter().filter_map(|(_, own)| own.as_ref().ok());
    if read.any(|own| own.needs_bytes || own.prefers_bytes && options.search) {
        universe = Universe::Bytes;
    }
    for (line, pattern) in parsed {
        budget.check()?;
        outcomes.add(line, pattern.and_then(|pattern| pattern.over(universe)))?;
    }
    let Outcomes {
        parts, mut skipped, ..
    } = outcomes;
    if parts.is_empty() {
        let mut first = skipped.swap_remove(0);
        if let Error::Input { message, .. } = &mut first {
            message.push_str("; every pattern is refused, so none is left");
        }
        return Err(first);
    }
    let all = Anchored::union(parts);
    let hir = match options.search {
        true => all.anywhere(universe),
        false => all.whole(),
    };
    let regex = lower(&hir, universe)?.within_limit()?;
    Ok(PatternList { regex, skipped })
}

struct Outcomes {
    parts: Vec<Anchored>,
    skipped: Vec<Error>,
    may_skip: bool,
}

impl Outcomes {
    fn add(&mut self, line: Option<usize>, outcome: Result<Anchored>) -> Result<()> {
        match outcome.and_then(|part| part.check_size().map(|()| part)) {
            Ok(part) => self.parts.push(part),
            Err(error) if self.may_skip => self.skipped.push(on_line(error, line)),
            Err(error) => return Err(on_line(error, line)),
        }
        Ok(())
    }
}

fn on_line(mut error: Error, number: Option<usize>) -> Error {
    if let Error::Input { line, .. } = &mut error {
        *line = number.or(*line);
    }
    error
}
