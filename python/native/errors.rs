//! The library's errors as the exceptions of `automin.errors`.

use automin::{Error, Resource};
use pyo3::exceptions::{PyKeyboardInterrupt, PyOSError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) trait Raise<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T>;
}

impl<T> Raise<T> for automin::Result<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T> {
        self.map_err(|error| exception(py, &error).unwrap_or_else(|failure| failure))
    }
}

pub(crate) fn usage<T>(message: impl Into<String>) -> automin::Result<T> {
    Err(Error::Usage(message.into()))
}

fn exception(py: Python<'_>, error: &Error) -> PyResult<PyErr> {
    let (fields, mut message) = (PyDict::new(py), error.to_string());
    let class = match error {
        Error::Input {
            file, line, column, ..
        } => {
            fields.set_item("file", file)?;
            fields.set_item("line", line)?;
            fields.set_item("column", column)?;
            "InputError"
        }
        Error::Io { file, source, .. } => {
            return Ok(match source.raw_os_error() {
                Some(number) => {
                    let cause = py.import("os")?.call_method1("strerror", (number,))?;
                    PyOSError::new_err((number, cause.unbind(), file.clone()))
                }
                None => std::io::Error::new(source.kind(), message).into(),
            });
        }
        Error::Exhausted {
            resource,
            lower_bound,
            detail,
            ..
        } => {
            fields.set_item("lower_bound", lower_bound)?;
            message.extend(detail.iter().flat_map(|detail| ["; ", detail]));
            match resource {
                Resource::Memory => "OutOfMemory",
                Resource::Interrupted => return Ok(PyKeyboardInterrupt::new_err(())),
                _ => "OutOfTime",
            }
        }
        Error::Usage(_) => "UsageError",
        Error::Solver { .. } => "SolverError",
        _ => "InternalError",
    };
    let exception = named(py, class, &message)?;
    for (name, value) in fields.iter() {
        exception
            .value(py)
            .setattr(name.extract::<String>()?, value)?;
    }
    Ok(exception)
}

pub(crate) fn named(py: Python<'_>, class: &str, message: &str) -> PyResult<PyErr> {
    let class = py.import("automin.errors")?.getattr(class)?;
    Ok(PyErr::from_value(class.call1((message,))?))
}
