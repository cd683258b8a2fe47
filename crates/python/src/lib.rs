//! `tercet._native`, which the Python package wraps.
#![cfg(feature = "extension")]

mod convert;
mod functions;
mod rules;
mod stream;

use std::{ffi::OsString, path::PathBuf};

use pyo3::{import_exception, prelude::*, types::PyDict};
use pythonize::{depythonize, pythonize};
use tercet_host::{Compiled, Failure, Request};
use tercet_toolkit::{project, text::Unit};

use convert::Copier;

import_exception!(tercet._errors, TercetError);

fn raised(Failure { message, diagnostics }: Failure) -> PyErr {
    Python::attach(|py| match pythonize(py, &diagnostics) {
        Ok(diagnostics) => TercetError::new_err((message, diagnostics.unbind())),
        Err(error) => error.into(),
    })
}

/// `options` has the caller's functions under `functions`.
fn request(options: &Bound<'_, PyDict>) -> PyResult<Request> {
    let functions: Vec<(String, Py<PyAny>)> =
        options.get_item("functions")?.map(|own| own.extract()).transpose()?.unwrap_or_default();
    let functions = functions.into_iter().map(|(name, code)| functions::of(&name, code));
    Request::new(depythonize(options)?, functions.collect(), Unit::Char).map_err(raised)
}

#[pyfunction]
fn check<'py>(text: &str, options: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyAny>> {
    Ok(pythonize(options.py(), &tercet_host::check(text, &request(options)?))?)
}

#[pyfunction]
fn format(text: &str, options: &Bound<'_, PyDict>) -> PyResult<String> {
    tercet_host::format(text, &request(options)?).map_err(raised)
}

#[pyfunction]
fn parse<'py>(source: &str, options: &Bound<'py, PyDict>) -> PyResult<Bound<'py, PyAny>> {
    Ok(pythonize(options.py(), &tercet_host::parse(source, &request(options)?).map_err(raised)?)?)
}

#[pyfunction]
fn evaluate<'py>(
    source: &str,
    record: &Bound<'py, PyAny>,
    context: Option<&str>,
    options: &Bound<'py, PyDict>,
) -> PyResult<Bound<'py, PyAny>> {
    let compiled = Compiled::new(source, &request(options)?).map_err(raised)?;
    let plan = convert::Plan::new(options.py(), compiled.program.dialect(), compiled.program.fields());
    let value = compiled.evaluate(&plan.copy(record)?, &compiled.context(context).map_err(raised)?);
    Ok(pythonize(options.py(), &functions::unless_interrupted(value)?.map_err(raised)?)?)
}

/// A value as JSON text.
#[pyfunction]
fn dumps(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(Copier::new(true).whole(value)?.to_string())
}

/// The text of a file in any encoding, or that of a workbook as CSV.
#[pyfunction]
fn read(path: PathBuf) -> PyResult<String> {
    let file = project::read(&path)
        .map_err(|problem| raised(Failure::plain(problem.error.with_place(&path.to_string_lossy()))))?;
    Ok(file.text().to_owned())
}

#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| tercet::main(arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{check, dumps, evaluate, format, main, parse, read, rules::Rules, stream::Reports};
}
