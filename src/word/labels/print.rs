//! Turns sets of minterms back into formulas and cubes.

use biodivine_lib_bdd::{Bdd, BddPointer, BddVariableSet, op_function};

use super::apply;
use crate::base::{Assignments, Error, Names, Result, Symbol, limits};

/// The assignments that `symbols` stand for.
pub(crate) fn union_of(symbols: &[Symbol], assignments: &Assignments) -> Result<Bdd> {
    let mut union = BddVariableSet::new_anonymous(assignments.variables.len() as u16).mk_false();
    for symbol in symbols {
        let set = assignments.sets.get(symbol.index()).ok_or_else(|| {
            Error::Usage("an automaton with Boolean labels cannot have plain symbols too".into())
        })?;
        union = apply(&union, op_function::or, set)?;
    }
    Ok(union)
}

fn check_length(bytes: usize, advice: &str) -> Result<()> {
    let limit = limits::LABEL_BYTES;
    if bytes <= limit {
        return Ok(());
    }
    Err(Error::Usage(format!(
        "a label would take more than the limit of {limit} bytes{advice}"
    )))
}

/// Disjoint vectors of `0`, `1` and `x` that cover `set`.
pub(crate) fn cubes(set: &Bdd) -> Result<Vec<String>> {
    let mut cubes = Vec::new();
    for clause in set.sat_clauses() {
        let mut cube = vec!['x'; usize::from(set.num_vars()).max(1)];
        for (variable, value) in clause.to_values() {
            cube[variable.to_index()] = if value { '1' } else { '0' };
        }
        check_length(
            cubes.len() * cube.len(),
            "; formulas are shorter, so try option `format=mata`",
        )?;
        cubes.push(cube.into_iter().collect());
    }
    Ok(cubes)
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    /// "From `node`, `ends[1]` is reached rather than `ends[0]`", perhaps as an operand of `&`.
    Part {
        node: BddPointer,
        ends: [BddPointer; 2],
        is_factor: bool,
    },
}

/// A formula for `set`. It is cut at each node that all paths to one terminal pass, which keeps
/// conjunctions and disjunctions of independent parts as short as they were written.
pub(crate) fn formula(set: &Bdd, variables: &Names, constants: [&str; 2]) -> Result<String> {
    use Piece::Text;
    if let Some(value) = set.as_bool() {
        return Ok(constants[usize::from(value)].into());
    }
    let terminals = [BddPointer::zero(), BddPointer::one()];
    let cuts = terminals.map(|avoided| dominators(set, avoided));
    let part = |node, ends, is_factor| Piece::Part {
        node,
        ends,
        is_factor,
    };
    let (mut text, mut stack) = (
        String::new(),
        vec![part(set.root_pointer(), terminals, false)],
    );
    while let Some(piece) = stack.pop() {
        let (node, ends @ [no, yes], is_factor) = match piece {
            Piece::Part {
                node,
                ends,
                is_factor,
            } => (node, ends, is_factor),
            Text(piece) => {
                text.push_str(piece);
                check_length(text.len(), "")?;
                continue;
            }
        };
        let (name, not) = (Text(variables.name(set.var_of(node).to_index())), Text("!"));
        let (low, high) = (set.low_link_of(node), set.high_link_of(node));
        let (and, or) = (Text(" & "), Text(" | "));
        let (factor, term) = (
            |node| part(node, ends, true),
            |node| part(node, ends, false),
        );
        let [to_yes, to_no] = [0, 1].map(|avoided| cuts[avoided][node.to_index()]);
        let (pieces, is_sum) = match () {
            () if [low, high] == ends => (vec![name], false),
            () if [high, low] == ends => (vec![not, name], false),
            () if low == no => (vec![name, and, factor(high)], false),
            () if high == no => (vec![not, name, and, factor(low)], false),
            () if low == yes => (vec![not, name, or, term(high)], true),
            () if high == yes => (vec![name, or, term(low)], true),
            () if no.is_zero() && to_yes != yes => (
                vec![part(node, [no, to_yes], true), and, factor(to_yes)],
                false,
            ),
            () if yes.is_one() && to_no != no => {
                (vec![part(node, [to_no, yes], false), or, term(to_no)], true)
            }
            () => {
                let (open, close) = (Text("("), Text(")"));
                (
                    vec![
                        open,
                        name,
                        and,
                        factor(high),
                        close,
                        or,
                        open,
                        not,
                        name,
                        and,
                        factor(low),
                        close,
                    ],
                    true,
                )
            }
        };
        let wrap = |bracket| (is_sum && is_factor).then_some(Text(bracket));
        stack.extend(
            wrap(")")
                .into_iter()
                .chain(pieces.into_iter().rev())
                .chain(wrap("(")),
        );
    }
    Ok(text)
}

/// For each node, the next one that lies on all of its paths that do not end in `avoided`.
fn dominators(set: &Bdd, avoided: BddPointer) -> Vec<BddPointer> {
    // A node comes after its children.
    let mut next: Vec<_> = set.pointers().collect();
    for node in set.pointers().skip(2) {
        let (mut a, mut b) = (set.low_link_of(node), set.high_link_of(node));
        while a != b {
            (a, b) = match () {
                () if a == avoided => (b, b),
                () if b == avoided => (a, a),
                () if a.to_index() > b.to_index() => (next[a.to_index()], b),
                () => (a, next[b.to_index()]),
            };
        }
        next[node.to_index()] = a;
    }
    next
}
