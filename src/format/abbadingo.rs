//! The sample format of the Abbadingo competition: a header `WORDS SYMBOLS`, and then a line
//! `LABEL LENGTH SYMBOL...` for each word.

use std::io::{BufWriter, Write};
use std::path::Path;

use super::{input_name, output_error, read_text, text};
use crate::base::{Budget, Error, Result, Symbol, limits};
use crate::word::{Samples, Word};

/// Reads an Abbadingo file, which may be compressed with gzip. The path `-` is standard input.
pub fn read_samples(path: impl AsRef<Path>, budget: &Budget) -> Result<Samples> {
    let path = path.as_ref();
    parse(&read_text(path, budget)?, budget).map_err(|error| error.in_file(input_name(path)))
}

/// Reads samples in the Abbadingo format. The symbols are named `0`, `1` and so on.
///
/// ```
/// let text = "2 2\n1 2 0 1\n0 0\n";
/// let samples = automin::format::parse_samples(text, &automin::Budget::default())?;
/// assert_eq!((samples.count(true), samples.count(false)), (1, 1));
/// # Ok::<(), automin::Error>(())
/// ```
pub fn parse_samples(text: &str, budget: &Budget) -> Result<Samples> {
    parse(&text::clean(text.into())?, budget)
}

/// Writes samples in the Abbadingo format, which knows a symbol by its place in the alphabet.
pub fn write_samples(samples: &Samples, out: &mut dyn Write) -> Result<()> {
    let mut out = BufWriter::new(out);
    let mut write = || {
        let (words, symbols) = (samples.iter().count(), samples.alphabet().len());
        writeln!(out, "{words} {symbols}")?;
        for (word, accepted) in samples.iter() {
            write!(out, "{} {}", u8::from(accepted), word.len())?;
            for symbol in word {
                write!(out, " {}", symbol.index())?;
            }
            writeln!(out)?;
        }
        out.flush()
    };
    write().map_err(output_error)
}

const HEADER: &str = "the number of words and the number of symbols, such as `100 2`";

fn parse(text: &str, budget: &Budget) -> Result<Samples> {
    let mut lines = content_lines(text);
    let (header_line, header) = lines.next().unwrap_or((1, ""));
    let (words, symbols) = parse_header(header).map_err(|why| Error::at_line(header_line, why))?;
    let mut samples = Samples::new((0..symbols).map(|symbol| symbol.to_string()));
    let (mut found, mut word, mut meter) = (0, Word::new(), budget.meter());
    for (line, content) in lines.clone() {
        meter.tick(content.len())?;
        budget.reserve(content.len().saturating_mul(size_of::<Symbol>()))?;
        let label =
            parse_word(content, symbols, &mut word).map_err(|why| Error::at_line(line, why))?;
        found += 1;
        if found > words {
            let message = format!("this is word {found}, but the header announces only {words}");
            return Err(Error::at_line(line, message));
        }
        if let Some(accepted) = label
            && samples.insert(&word, accepted) == Some(!accepted)
        {
            let mut other = Word::new();
            let earlier = lines.find(|(_, content)| {
                parse_word(content, symbols, &mut other) == Ok(Some(!accepted)) && other == word
            });
            let verb = |accepted| if accepted { "accepted" } else { "rejected" };
            let message = format!(
                "this word is {} here but {} on line {}; no automaton does both",
                verb(accepted),
                verb(!accepted),
                earlier.map_or(line, |(line, _)| line),
            );
            return Err(Error::at_line(line, message));
        }
    }
    if found < words {
        let message =
            format!("the header announces {words} words, but the file ends after {found}");
        return Err(Error::at_line(header_line, message));
    }
    Ok(samples)
}

/// The lines that hold more than blanks and a comment, with their numbers.
fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let contents = text
        .lines()
        .map(|line| line.split_once('#').map_or(line, |(before, _)| before));
    (1..)
        .zip(contents)
        .filter(|(_, line)| !line.trim().is_empty())
}

fn parse_header(line: &str) -> Result<(usize, usize), String> {
    let numbers: Vec<_> = line.split_whitespace().take(3).map(str::parse).collect();
    match numbers[..] {
        [Ok(_), Ok(symbols)] if symbols > limits::SAMPLE_SYMBOLS => Err(format!(
            "the header announces {symbols} symbols, but the limit is {}",
            limits::SAMPLE_SYMBOLS
        )),
        [Ok(words), Ok(symbols)] => Ok((words, symbols)),
        _ => Err(format!(
            "a sample file begins with {HEADER}, but found {}",
            excerpt(line.trim())
        )),
    }
}

/// Fills `word`, and returns its label unless it has none.
fn parse_word(line: &str, symbols: usize, word: &mut Word) -> Result<Option<bool>, String> {
    let mut fields = line.split_whitespace();
    let label = match fields.next().unwrap_or_default() {
        "1" => Some(true),
        "0" => Some(false),
        "-1" => None,
        other => {
            return Err(format!(
                "a word's label is 1 (accepted), 0 (rejected) or -1 (unknown), but found {}",
                excerpt(other)
            ));
        }
    };
    let length = fields.next().unwrap_or_default();
    let length: usize = length.parse().map_err(|_| {
        let found = excerpt(length);
        format!("the word's length must follow its label, but found {found}")
    })?;
    word.clear();
    for field in fields {
        let symbol = field.parse().ok().filter(|&symbol| symbol < symbols);
        word.push(Symbol::new(symbol.ok_or_else(|| {
            let field = excerpt(field);
            format!("the symbol {field} is outside the alphabet; expected a number below {symbols}")
        })?));
    }
    if word.len() != length {
        let found = word.len();
        return Err(format!(
            "the word's length is given as {length}, but the symbols on the line number {found}"
        ));
    }
    Ok(label)
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        _ if text.is_empty() => "nothing".to_owned(),
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Samples> {
        parse_samples(text, &Budget::default())
    }

    #[test]
    fn untidy_file_is_written_back_tidy() {
        let text =
            "# words\r\n\r\n5 3\r\n1 2\t2 0 \r\n\r\n0 0 # empty\r\n-1 1 1\r\n1 2 2 0\r\n0 1 1";
        let (samples, mut written) = (read(text).unwrap(), Vec::new());
        write_samples(&samples, &mut written).unwrap();
        let written = String::from_utf8(written).unwrap();
        assert_eq!(written, "3 3\n0 0\n0 1 1\n1 2 2 0\n");
        assert_eq!(read(&written).unwrap(), samples);
    }

    #[test]
    fn each_fault_is_named_with_its_line() {
        for (text, line, cause) in [
            ("", 1, "found nothing"),
            ("\n1 2 0 1\n", 2, "begins with the number of words"),
            ("0 99999999999\n", 1, "the limit is 65536"),
            ("99999999999 2\n1 0\n", 1, "ends after 1"),
            ("1 2\n1 0\n0 1 0\n", 3, "announces only 1"),
            ("1 2\n2 0\n", 2, "label"),
            ("1 2\n1\n", 2, "length must follow"),
            ("1 2\n1 99999999999 0\n", 2, "number 1"),
            ("1 2\n1 1 0 0\n", 2, "number 2"),
            ("1 2\n1 1 2\n", 2, "`2` is outside the alphabet"),
            ("1 2\n-1 1 a\n", 2, "`a` is outside the alphabet"),
            ("3 2\n1 0\n1 1 0\n\n0 1 0\n", 5, "accepted on line 3"),
        ] {
            let message = read(text).unwrap_err().to_string();
            assert!(message.starts_with(&format!("line {line}: ")), "{message}");
            assert!(message.contains(cause), "{message}");
        }
    }
}
