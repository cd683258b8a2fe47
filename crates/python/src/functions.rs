//! The caller's functions.

use std::cell::Cell;

use pyo3::{exceptions::PyException, prelude::*, types::PyTuple};
use pythonize::pythonize;
use serde_json::Value;
use tercet_toolkit::Function;

use crate::convert::Copier;

thread_local! {
    /// A `KeyboardInterrupt` or the like, which must outlive the rule that takes it for its failure.
    static INTERRUPT: Cell<Option<PyErr>> = const { Cell::new(None) };
}

pub(crate) fn of(name: &str, code: Py<PyAny>) -> Function {
    Function::new(name, &["arguments..."], move |arguments| {
        Python::attach(|py| {
            call(code.bind(py), arguments).map_err(|error| {
                let message = error.to_string();
                if !error.is_instance_of::<PyException>(py) {
                    INTERRUPT.set(Some(error));
                }
                message
            })
        })
    })
}

fn call(code: &Bound<'_, PyAny>, arguments: &[Value]) -> PyResult<Value> {
    let arguments =
        arguments.iter().map(|argument| pythonize(code.py(), argument)).collect::<Result<Vec<_>, _>>()?;
    Copier::new(true).whole(&code.call1(PyTuple::new(code.py(), arguments)?)?)
}

/// The result of work that may have called a function on this thread.
pub(crate) fn unless_interrupted<T>(result: T) -> PyResult<T> {
    INTERRUPT.take().map_or(Ok(result), Err)
}
