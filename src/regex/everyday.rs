//! The syntax of the `regex` crate, read by `regex-syntax`. Its limit on nesting bounds the
//! recursion here.

use regex_syntax::ast::ErrorKind;

use super::{Regex, flat::error_at};
use crate::base::{Error, Result, limits};

pub(super) fn parse(pattern: &str) -> Result<Regex> {
    let hir = regex_syntax::ParserBuilder::new()
        .nest_limit(limits::PATTERN_NESTING)
        .build()
        .parse(pattern)
        .map_err(|error| explain(pattern, &error))?;
    super::lower::lower(&hir, crate::base::Universe::Unicode)
}

fn explain(pattern: &str, error: &regex_syntax::Error) -> Error {
    let (span, message) = match error {
        regex_syntax::Error::Parse(error) => {
            let rest = &pattern[error.span().start.offset..];
            let before = &pattern[..error.span().start.offset];
            let by_name =
                rest.starts_with("\\k") || before.ends_with("(?") && rest.starts_with("P=");
            let message = match error.kind() {
                kind if by_name || *kind == ErrorKind::UnsupportedBackreference => {
                    "back-references are not supported, since they are not regular".into()
                }
                ErrorKind::NestLimitExceeded(limit) => {
                    format!("the nesting is deeper than the limit of {limit}")
                }
                kind => kind.to_string(),
            };
            (error.span(), message)
        }
        regex_syntax::Error::Translate(error) => (error.span(), error.kind().to_string()),
        other => return Error::input(other.to_string()),
    };
    error_at(pattern, span.start.offset, message)
}
