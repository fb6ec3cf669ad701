//! Automata from Python's lists. A state is any value that can be hashed, and gets the number that
//! the dictionary `states` has for it, or else the next one.

use automin::tree::Signature;
use automin::word::Nfa;
use automin::{Budget, any, format, omega, tree, word};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyString, PyTuple};

use crate::automaton::Automaton;
use crate::control::Control;
use crate::errors::Raise;

type Any<'py> = Bound<'py, PyAny>;

fn number(numbers: &Bound<'_, PyDict>, key: &Any<'_>) -> PyResult<usize> {
    match numbers.get_item(key)? {
        Some(number) => number.extract(),
        None => {
            let number = numbers.len();
            numbers.set_item(key, number).map(|()| number)
        }
    }
}

fn numbers(states: &Bound<'_, PyDict>, keys: &Any<'_>) -> PyResult<Vec<usize>> {
    keys.try_iter()?.map(|key| number(states, &key?)).collect()
}

/// A symbol is text, and a whole number stands for its digits.
fn name<'py>(symbol: &Any<'py>) -> PyResult<Bound<'py, PyString>> {
    match symbol.cast::<PyString>() {
        Ok(text) => Ok(text.clone()),
        Err(_) if symbol.is_instance_of::<PyInt>() || symbol.hasattr("__index__")? => symbol.str(),
        Err(_) => Err(PyTypeError::new_err(format!(
            "a symbol is a string or a whole number, not {}",
            symbol.repr()?
        ))),
    }
}

/// Calls `take` with each row, which has one of these lengths.
fn for_each_row<'py>(
    rows: &Any<'py>,
    (lengths, shape): (&[usize], &str),
    mut take: impl FnMut(&Bound<'py, PyTuple>) -> PyResult<()>,
) -> PyResult<()> {
    for (index, row) in rows.try_iter()?.enumerate() {
        let row = row?;
        let parts = match row.cast::<PyTuple>() {
            Ok(parts) => Some(parts.clone()),
            Err(_) if row.is_instance_of::<PyString>() => None,
            Err(_) => (row.py().get_type::<PyTuple>().call1((&row,)).ok())
                .and_then(|parts| parts.cast_into().ok()),
        };
        let Some(parts) = parts.filter(|parts| lengths.contains(&parts.len())) else {
            let message = format!("transition {index} is {}; expected {shape}", row.repr()?);
            return Err(PyTypeError::new_err(message));
        };
        take(&parts)?;
        if index % (1 << 16) == 0 {
            row.py().check_signals()?;
        }
    }
    Ok(())
}

fn names(symbols: &Bound<'_, PyDict>) -> PyResult<automin::Alphabet> {
    Ok(symbols
        .keys()
        .extract::<Vec<String>>()?
        .into_iter()
        .collect())
}

#[pyfunction]
pub(crate) fn build_word<'py>(
    states: Bound<'py, PyDict>,
    symbols: Bound<'py, PyDict>,
    initial: Any<'py>,
    finals: Any<'py>,
    transitions: Any<'py>,
    control: &Control,
) -> PyResult<Automaton> {
    let (initial, mut rows, mut moves) = (numbers(&states, &initial)?, Vec::new(), Vec::new());
    for_each_row(&transitions, (&[3], "(source, symbol, target)"), |row| {
        let (source, symbol) = (number(&states, &row.get_item(0)?)?, row.get_item(1)?);
        let target = number(&states, &row.get_item(2)?)?;
        match (!symbol.is_none()).then(|| name(&symbol)).transpose()? {
            Some(name) if !name.is_empty()? || symbols.contains(&name)? => {
                rows.push((source, number(&symbols, &name)?, target));
            }
            _ => moves.push((source, target)),
        }
        Ok(())
    })?;
    let (finals, alphabet) = (numbers(&states, &finals)?, names(&symbols)?);
    let count = states.len();
    control.run(states.py(), |budget| {
        let nfa = Nfa::from_numbers(alphabet, count, initial, finals, rows, budget)?;
        Ok(Automaton(any::Automaton::Word(closed(
            nfa, &moves, budget,
        )?)))
    })
}

/// What `nfa` accepts with these empty moves, on the same states.
fn closed(nfa: Nfa, moves: &[(usize, usize)], budget: &Budget) -> automin::Result<Nfa> {
    if moves.is_empty() {
        return Ok(nfa);
    }
    let mut automaton = word::Automaton::from(&nfa);
    for (source, target) in moves {
        automaton.add_empty_move(&format!("q{source}"), &format!("q{target}"));
    }
    automaton.to_nfa(budget)
}

#[pyfunction]
pub(crate) fn build_tree<'py>(
    states: Bound<'py, PyDict>,
    symbols: Vec<(String, usize)>,
    finals: Any<'py>,
    transitions: Any<'py>,
    control: &Control,
) -> PyResult<Automaton> {
    let (py, mut signature, mut rules) = (states.py(), Signature::default(), Vec::new());
    for (name, arity) in symbols {
        signature.intern(&name, arity).or_raise(py)?;
    }
    for_each_row(&transitions, (&[3], "(symbol, arguments, target)"), |row| {
        let sets = row
            .get_item(1)?
            .try_iter()?
            .map(|set| numbers(&states, &set?));
        let sets = sets.collect::<PyResult<Vec<_>>>()?;
        let symbol = signature.intern(name(&row.get_item(0)?)?.to_str()?, sets.len());
        let target = number(&states, &row.get_item(2)?)?;
        rules.push((symbol.or_raise(py)?.index(), sets, target));
        Ok(())
    })?;
    let (finals, count) = (numbers(&states, &finals)?, states.len());
    control.run(py, |budget| {
        let automaton = tree::Automaton::from_numbers(signature, count, finals, rules, budget)?;
        Ok(Automaton(any::Automaton::Tree(automaton)))
    })
}

/// The transitions that leave a state of `finals` get the mark 0.
#[pyfunction]
pub(crate) fn build_omega<'py>(
    states: Bound<'py, PyDict>,
    symbols: Bound<'py, PyDict>,
    initial: Any<'py>,
    finals: Any<'py>,
    transitions: Any<'py>,
    acceptance: &str,
    control: &Control,
) -> PyResult<Automaton> {
    let (initial, mut rows) = (numbers(&states, &initial)?, Vec::new());
    let shape = "(source, symbol, target) or (source, symbol, target, marks)";
    for_each_row(&transitions, (&[3, 4], shape), |row| {
        let marks: Vec<usize> = match row.get_item(3) {
            Ok(marks) => {
                (marks.try_iter()?.map(|mark| mark?.extract())).collect::<PyResult<_>>()?
            }
            Err(_) => Vec::new(),
        };
        let source = number(&states, &row.get_item(0)?)?;
        let symbol = number(&symbols, name(&row.get_item(1)?)?.as_any())?;
        rows.push((source, symbol, number(&states, &row.get_item(2)?)?, marks));
        Ok(())
    })?;
    let (mut finals, alphabet) = (numbers(&states, &finals)?, names(&symbols)?);
    let count = states.len();
    control.run(states.py(), |budget| {
        finals.sort_unstable();
        for (source, .., marks) in &mut rows {
            marks.extend(finals.binary_search(source).ok().map(|_| 0));
        }
        let condition = format::parse_condition(acceptance)?;
        omega::Automaton::from_numbers(alphabet, count, initial, rows, condition, budget)
            .map(|automaton| Automaton(any::Automaton::Omega(automaton)))
    })
}
