//! The library names options in its messages. Here they are spelt as the flags that set them.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

/// `text` with ``option `first_samples=one` `` as `--first-samples one`.
pub(super) fn respelled(text: &str) -> String {
    static OPTION: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("option `([a-z_]+)(?:=([^`]*))?`").expect("it is well formed"));
    if !text.contains("option `") {
        return text.to_owned();
    }
    let flag = |found: &Captures| {
        let flag = match &found[1] {
            "format" => "--to".to_owned(),
            "method" => "-m".to_owned(),
            name => format!("--{}", name.replace('_', "-")),
        };
        match found.get(2) {
            Some(value) => format!("{flag} {}", value.as_str()),
            None => flag,
        }
    };
    OPTION.replace_all(text, flag).into_owned()
}
