//! Copying the fields that rules read out of Python's values.

use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString},
};
use serde_json::{Map, Value};
use tercet_host::Failure;
use tercet_toolkit::{Dialect, Fields, Limits, Namespace, Span};

use crate::raised;

/// The keys to copy, each with what to copy below it. None stands for all.
struct Selection(Option<Vec<(String, Py<PyString>, Selection)>>);

impl Selection {
    fn of(py: Python<'_>, fields: &Fields) -> Self {
        let key = |(key, below): (&str, &Fields)| {
            (key.to_owned(), PyString::new(py, key).unbind(), Self::of(py, below))
        };
        Self((!fields.is_whole()).then(|| fields.keys().map(key).collect()))
    }
}

/// How to copy records for some rules.
pub(crate) struct Plan {
    selection: Selection,
    keeps_digits: bool,
}

impl Plan {
    pub(crate) fn new(py: Python<'_>, dialect: Dialect, fields: &Fields) -> Self {
        Self { selection: Selection::of(py, fields), keeps_digits: dialect == Dialect::Constraints }
    }

    pub(crate) fn copy(&self, record: &Bound<'_, PyAny>) -> PyResult<Value> {
        match Copier::new(self.keeps_digits).value(record, &self.selection)? {
            Some(object @ Value::Object(_)) => Ok(object),
            _ => Err(PyTypeError::new_err(format!(
                "a record must be a mapping, and this is {}",
                record.get_type().name()?
            ))),
        }
    }
}

pub(crate) struct Copier {
    /// Whether an integer past 64 bits becomes its digits, and not a float.
    keeps_digits: bool,
    /// The addresses of the values that are being copied.
    ancestors: Vec<usize>,
    /// A value that stands in many places is copied for each.
    bytes: usize,
}

impl Copier {
    pub(crate) fn new(keeps_digits: bool) -> Self {
        Self { keeps_digits, ancestors: Vec::new(), bytes: 0 }
    }

    pub(crate) fn whole(mut self, value: &Bound<'_, PyAny>) -> PyResult<Value> {
        Ok(self.value(value, &Selection(None))?.unwrap_or_default())
    }

    /// None for what counts as absent.
    fn value(&mut self, value: &Bound<'_, PyAny>, selection: &Selection) -> PyResult<Option<Value>> {
        self.spend(2)?;
        Ok(Some(if let Ok(text) = value.cast::<PyString>() {
            self.text(text)?.into()
        } else if value.is_none() {
            Value::Null
        } else if let Ok(flag) = value.cast::<PyBool>() {
            flag.is_true().into()
        } else if value.is_instance_of::<PyInt>() {
            self.integer(value)?
        } else if let Ok(float) = value.cast::<PyFloat>() {
            match float.value() {
                float if float.is_nan() => return Ok(None),
                float if float.is_infinite() => {
                    return Err(PyValueError::new_err("a record cannot hold an infinity"));
                }
                float => float.into(),
            }
        } else {
            self.enter(value)?;
            let copy = self.container(value, selection);
            self.ancestors.pop();
            return copy;
        }))
    }

    fn text(&mut self, text: &Bound<'_, PyString>) -> PyResult<String> {
        let text = text.to_str()?;
        self.spend(text.len()).map(|()| text.to_owned())
    }

    fn integer(&mut self, value: &Bound<'_, PyAny>) -> PyResult<Value> {
        match value.extract::<i64>() {
            Ok(small) => Ok(small.into()),
            Err(_) if self.keeps_digits => Ok(self.text(&value.str()?)?.into()),
            Err(_) => Ok(value.extract::<f64>()?.into()),
        }
    }

    fn container(&mut self, value: &Bound<'_, PyAny>, selection: &Selection) -> PyResult<Option<Value>> {
        if let Ok(object) = value.cast::<PyDict>() {
            return self.object(object, selection).map(|members| Some(members.into()));
        }
        if let Ok(items) = value.cast::<PyList>() {
            return items
                .iter()
                .map(|item| Ok(self.value(&item, selection)?.unwrap_or_default()))
                .collect::<PyResult<_>>()
                .map(Some);
        }
        self.value(&value.py().import("tercet._values")?.call_method1("plain", (value,))?, selection)
    }

    fn object(&mut self, object: &Bound<'_, PyDict>, selection: &Selection) -> PyResult<Map<String, Value>> {
        let mut members = Map::new();
        if let Some(keys) = &selection.0 {
            for (name, key, below) in keys {
                if let Some(value) = object.get_item(key)?
                    && let Some(copy) = self.value(&value, below)?
                {
                    members.insert(name.clone(), copy);
                }
            }
            return Ok(members);
        }
        // Over a copy, since converting a value may run code that changes the dict.
        for (key, value) in object.copy()? {
            let name = match key.cast::<PyString>() {
                Ok(name) => self.text(name)?,
                Err(_) if key.is_exact_instance_of::<PyInt>() => key.to_string(),
                Err(_) => {
                    return Err(PyTypeError::new_err(format!(
                        "a key must be a str, and this is {}",
                        key.get_type().name()?
                    )));
                }
            };
            members.extend(self.value(&value, selection)?.map(|copy| (name, copy)));
        }
        Ok(members)
    }

    fn enter(&mut self, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let (address, deepest) = (value.as_ptr().addr(), Limits::default().json_depth);
        if self.ancestors.len() >= deepest {
            self.ancestors.push(address);
            self.ancestors.sort_unstable();
            return Err(match self.ancestors.array_windows().any(|[a, b]| a == b) {
                true => PyTypeError::new_err("the value holds itself"),
                false => past_limit("the depth of the value", deepest, "levels"),
            });
        }
        self.ancestors.push(address);
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> PyResult<()> {
        let most = Limits::default().record_bytes;
        self.bytes += bytes;
        if self.bytes > most { Err(past_limit("the record", most, "bytes")) } else { Ok(()) }
    }
}

fn past_limit(what: &str, limit: usize, unit: &str) -> PyErr {
    raised(Failure::plain(Namespace::FILE.past_limit(what, limit, unit, Span::EMPTY)))
}
