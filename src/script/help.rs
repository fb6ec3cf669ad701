//! What `HELP` prints, and the words that the shell completes.

use super::functions::FUNCTIONS;
use super::lexer::{KEYWORDS, in_word};
use crate::base::{Error, Result};

const TOPICS: &[(&str, &str)] = &[
    (
        "x = a.b*.(a+<b,~c>)W",
        "An expression; W is ω, and ~ alone the empty word",
    ),
    (
        "x = {0 {1} 0 a 1}",
        "An automaton: initial states, final states, transitions",
    ),
    ("x = [a <a,~b>][1..2]", "A word, and a slice of it"),
    ("x = {0, 1} - {1}", "A set of states, with + - *"),
    ("{ command ... }", "A block"),
    ("IF test cmd ELSE cmd", "Runs one of two commands"),
    ("ON test cmd", "Runs the command if the test holds"),
    ("WHILE test cmd", "Repeats the command while the test holds"),
    (
        "PRINT(x, y; z)",
        "Prints each item, with a line end unless ; follows it",
    ),
    ("LIST [prefix]", "Prints the names of variables"),
    ("SHOW [prefix]", "Prints variables with their values"),
    ("DELETE [prefix]", "Deletes variables; also DEL and DISPOSE"),
    ("# file", "Runs the commands in a file"),
    (
        "OUT([file])",
        "Appends further output to the file, or sends it to standard output",
    ),
    ("NEWOUT(file)", "Like OUT, but empties the file first"),
    (
        "SAVE(fa, file[, format])",
        "Writes an automaton in the format of the extension",
    ),
    (
        "HELP [name]",
        "Prints this list, or the lines about one name",
    ),
    ("EXIT", "Stops; also QUIT"),
];

/// The lines about `topic`, or all of them if it is empty.
pub(super) fn help(topic: &str) -> Result<String> {
    let commands = TOPICS.iter().map(|&(usage, text)| (usage.to_owned(), text));
    let functions = FUNCTIONS.iter().map(|row| (row.usage(), row.summary));
    let lines = commands.chain(functions);
    let lines = lines.map(|(usage, text)| format!("{usage:28} {text}\n"));
    let name = topic.to_uppercase();
    let mentions = |line: &String| {
        line.starts_with(&name) && !name.starts_with(in_word)
            || line.split(|c| !in_word(c)).any(|word| word == name)
    };
    let text: String = lines.filter(mentions).collect();
    if text.is_empty() {
        let message = format!("there is no help on '{topic}'; HELP alone lists everything");
        return Err(Error::input(message));
    }
    Ok(text)
}

/// Where the last word of `line` starts, and the variables, keywords and functions it may become.
pub(crate) fn completions(line: &str, variables: &[String]) -> (usize, Vec<String>) {
    let start = line.trim_end_matches(in_word).len();
    let typed = &line[start..];
    let upper = typed.to_uppercase();
    let keywords = KEYWORDS.iter().map(|keyword| (*keyword).to_owned());
    let functions = FUNCTIONS.iter().map(|row| format!("{}(", row.name));
    let mut found: Vec<_> = keywords.chain(functions).collect();
    found.retain(|word| word.starts_with(&upper));
    if typed != upper {
        found
            .iter_mut()
            .for_each(|word| word.make_ascii_lowercase());
    }
    let variables = variables.iter().filter(|name| name.starts_with(typed));
    found.extend(variables.cloned());
    found.sort();
    (start, found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completion_keeps_the_case_and_offers_variables() {
        let variables = ["copy".to_owned(), "other".to_owned()];
        let (start, found) = completions("x = ω+co", &variables);
        assert_eq!(start, 7);
        assert_eq!(found, ["compl(", "concat(", "copy"]);
        assert_eq!(completions("WH", &variables).1, ["WHILE"]);
    }

    #[test]
    fn the_manual_and_the_help_name_every_function() {
        let manual = include_str!("../../docs/fadela.md");
        for function in FUNCTIONS {
            assert!(manual.contains(&format!("`{}(", function.name)));
            assert!(help(function.name).unwrap().contains(function.summary));
            assert!(help("").unwrap().contains(function.summary));
        }
    }
}
