//! A rule set.

use std::{path::PathBuf, sync::Arc};

use pyo3::{prelude::*, types::PyDict};
use pythonize::pythonize;
use tercet_host::Streaming;

use crate::{convert::Plan, functions::unless_interrupted, raised, request, stream::Reports};

#[pyclass(frozen, module = "tercet._native")]
pub(crate) struct Rules {
    rules: Arc<tercet_host::Rules>,
    plan: Plan,
}

#[pymethods]
impl Rules {
    #[new]
    fn new(text: String, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let rules = tercet_host::Rules::new(text, request(options)?).map_err(raised)?;
        Ok(Self {
            plan: Plan::new(options.py(), rules.judge.rules.dialect(), &rules.fields),
            rules: rules.into(),
        })
    }

    fn dialect(&self) -> &'static str {
        self.rules.judge.rules.dialect().name()
    }

    fn ids(&self) -> Vec<&str> {
        self.rules.judge.rules.ids()
    }

    fn skipped<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize(py, &self.rules.skipped())?)
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize(py, &self.rules.warnings())?)
    }

    fn run<'py>(&self, record: &Bound<'py, PyAny>, explain: bool) -> PyResult<Bound<'py, PyAny>> {
        let line = self.rules.run(&self.plan.copy(record)?, &self.rules.judge.context, explain);
        Ok(pythonize(record.py(), &unless_interrupted(line)?)?)
    }

    fn run_json<'py>(&self, py: Python<'py>, record: &str, explain: bool) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize(
            py,
            &unless_interrupted(self.rules.run_json(record, &self.rules.judge.context, explain))?,
        )?)
    }

    fn run_file(&self, path: PathBuf, jobs: usize, explain: bool, failures_only: bool) -> PyResult<Reports> {
        Reports::start(self.rules.clone(), path, Streaming { jobs, explain, failures_only })
    }

    fn prove<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        Ok(pythonize(py, &unless_interrupted(py.detach(|| self.rules.prove()))?.map_err(raised)?)?)
    }
}
