//! DIMACS and QDIMACS, the text formats of SAT and QBF solvers.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};
use std::num::IntErrorKind;

use rustc_hash::FxHashMap;

use super::{Block, ClauseSink, Formula, Lit, Quantifier, Var};
use crate::base::{Budget, Error, Result, limits};

const HEADER: &str = "`p cnf VARIABLES CLAUSES`";

/// Reads a formula. The header's counts are checked, so that a file cut short is never solved.
pub(crate) fn parse(text: &str, budget: &Budget) -> Result<Formula> {
    let (mut reader, mut meter) = (Reader::default(), budget.meter());
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        meter.tick(line.len())?;
        // The files of SATLIB end with a line `%` and a stray 0.
        if line == "%" {
            break;
        }
        reader.line = number;
        reader.read(line)?;
    }
    reader.finish()
}

/// Writes QDIMACS, or DIMACS if the prefix is empty. Empty blocks are left out.
pub(crate) fn write(formula: &Formula, out: &mut dyn Write) -> io::Result<()> {
    let (mut out, matrix) = (BufWriter::new(out), &formula.matrix);
    for comment in &formula.comments {
        for line in comment.split(['\n', '\r']) {
            writeln!(out, "c {line}")?;
        }
    }
    let (variables, clauses) = (matrix.variable_count(), matrix.clause_count());
    writeln!(out, "p cnf {variables} {clauses}")?;
    for block in formula.prefix.iter().filter(|block| !block.vars.is_empty()) {
        out.write_all(match block.quantifier {
            Quantifier::Exists => b"e ",
            Quantifier::ForAll => b"a ",
        })?;
        write_list(block.vars.iter().map(|var| var.positive()), &mut out)?;
    }
    for clause in matrix.clauses() {
        write_list(clause.iter().copied(), &mut out)?;
    }
    out.flush()
}

fn write_list(lits: impl Iterator<Item = Lit>, out: &mut impl Write) -> io::Result<()> {
    for lit in lits {
        write!(out, "{} ", lit.to_dimacs())?;
    }
    out.write_all(b"0\n")
}

#[derive(Clone, Copy)]
struct Header {
    line: usize,
    clauses: usize,
}

#[derive(Default)]
struct Reader {
    formula: Formula,
    line: usize,
    header: Option<Header>,
    quantified_on: FxHashMap<Var, usize>,
    /// The clause that still lacks its 0, and the line of its last literal.
    open: Vec<Lit>,
    open_line: usize,
}

impl Reader {
    fn read(&mut self, line: &str) -> Result<()> {
        let Some(first) = line.bytes().next() else {
            return Ok(());
        };
        match (first.to_ascii_lowercase(), self.header) {
            (b'c', _) => {
                self.formula.comments.push(line[1..].trim().to_owned());
                Ok(())
            }
            (b'p', None) => self.read_header(line),
            (b'p', Some(header)) => Err(self.error(format!(
                "a second header; the first is on line {}",
                header.line
            ))),
            (_, None) => Err(self.error(format!(
                "expected the header {HEADER}, but found `{}`",
                excerpt(line)
            ))),
            (b'e', _) => self.read_block(Quantifier::Exists, &line[1..]),
            (b'a', _) => self.read_block(Quantifier::ForAll, &line[1..]),
            (_, Some(header)) => self.read_clauses(line, header),
        }
    }

    fn read_header(&mut self, line: &str) -> Result<()> {
        let fields: Vec<_> = line.split_whitespace().take(5).collect();
        let counts = match fields[..] {
            [p, cnf, variables, clauses] if p.len() == 1 && cnf.eq_ignore_ascii_case("cnf") => {
                variables.parse().ok().zip(clauses.parse().ok())
            }
            _ => None,
        };
        let Some((variables, clauses)) = counts else {
            return Err(self.error(format!(
                "the header must be {HEADER} with two counts, but is `{}`",
                excerpt(line)
            )));
        };
        if variables > limits::FORMULA_VARIABLES {
            return Err(self.error(format!(
                "the header declares {variables} variables, and the limit is {}",
                limits::FORMULA_VARIABLES
            )));
        }
        self.formula.matrix.new_vars(variables);
        let line = self.line;
        self.header = Some(Header { line, clauses });
        Ok(())
    }

    fn read_block(&mut self, quantifier: Quantifier, list: &str) -> Result<()> {
        if self.formula.matrix.clause_count() > 0 || !self.open.is_empty() {
            return Err(self.error("a quantifier after a clause; the prefix must come first"));
        }
        let (mut tokens, mut vars) = (list.split_whitespace(), Vec::new());
        loop {
            let Some(token) = tokens.next() else {
                return Err(self.error("a quantifier line must end with 0"));
            };
            let Some(lit) = self.literal(token)? else {
                break;
            };
            if !lit.is_positive() {
                return Err(self.error(format!(
                    "a quantifier takes variables, but {token} is negative"
                )));
            }
            if let Some(line) = self.quantified_on.insert(lit.var(), self.line) {
                return Err(self.error(format!(
                    "variable {token} is already quantified on line {line}"
                )));
            }
            vars.push(lit.var());
        }
        if tokens.next().is_some() {
            return Err(self.error("text after the 0 that ends a quantifier line"));
        }
        self.formula.prefix.push(Block { quantifier, vars });
        Ok(())
    }

    fn read_clauses(&mut self, line: &str, header: Header) -> Result<()> {
        for token in line.split_whitespace() {
            let lit = self.literal(token)?;
            if self.formula.matrix.clause_count() == header.clauses {
                return Err(self.error(format!(
                    "more clauses than the {} that the header on line {} declares",
                    header.clauses, header.line
                )));
            }
            if let Some(lit) = lit {
                self.open.push(lit);
                self.open_line = self.line;
            } else {
                self.formula.matrix.add_clause(&self.open);
                self.open.clear();
            }
        }
        Ok(())
    }

    /// `None` for the 0 that ends a list.
    fn literal(&self, token: &str) -> Result<Option<Lit>> {
        let variables = self.formula.matrix.variable_count();
        let lit = match token.parse::<i64>().map_err(|error| *error.kind()) {
            Ok(0) => return Ok(None),
            Ok(number) => Lit::from_dimacs(number),
            Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => None,
            Err(_) => {
                return Err(self.error(format!(
                    "expected a literal such as 3 or -3, or the closing 0, but found `{}`",
                    excerpt(token)
                )));
            }
        };
        match lit {
            Some(lit) if lit.var().index() < variables => Ok(Some(lit)),
            _ => Err(self.error(format!(
                "literal {} is beyond the {variables} variables that the header declares",
                excerpt(token)
            ))),
        }
    }

    fn finish(self) -> Result<Formula> {
        let Some(header) = self.header else {
            let message = format!("the file ends without the header {HEADER}");
            return Err(Error::at_line(self.line.max(1), message));
        };
        if !self.open.is_empty() {
            let message = "the last clause does not end with 0; is the file cut short?";
            return Err(Error::at_line(self.open_line, message));
        }
        let (declared, found) = (header.clauses, self.formula.matrix.clause_count());
        if found < declared {
            let message =
                format!("the header declares {declared} clauses, but the file has {found}");
            return Err(Error::at_line(header.line, message));
        }
        Ok(self.formula)
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::at_line(self.line, message)
    }
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
