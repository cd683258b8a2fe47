//! The reports on a file, which other threads make a little ahead of their reader.

use std::{
    fs::File,
    io,
    path::PathBuf,
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{Receiver, RecvTimeoutError, sync_channel},
    },
    time::Duration,
};

use pyo3::{exceptions::PyRuntimeError, prelude::*};
use pythonize::pythonize;
use serde_json::Value;
use tercet_host::{Failure, Line, Rules, Streaming};

use crate::raised;

/// How long a wait may keep Ctrl+C unanswered.
const PATIENCE: Duration = Duration::from_millis(100);

enum Message {
    Batch(Vec<Line>),
    End(Result<Vec<Value>, Failure>),
}

/// Dropping it stops the threads.
#[pyclass(frozen, module = "tercet._native")]
pub(crate) struct Reports(Mutex<Receiver<Message>>);

impl Reports {
    pub(crate) fn start(rules: Arc<Rules>, path: PathBuf, how: Streaming) -> PyResult<Self> {
        let name = path.to_string_lossy().into_owned();
        let file =
            File::open(&path).map_err(|error| io::Error::new(error.kind(), format!("{name}: {error}")))?;
        let (sender, receiver) = sync_channel(4);
        std::thread::Builder::new().stack_size(8 << 20).spawn(move || {
            let end = rules.stream(file, &name, how, |lines| sender.send(Message::Batch(lines)).is_ok());
            // It fails only if no one is reading.
            drop(sender.send(Message::End(end)));
        })?;
        Ok(Self(receiver.into()))
    }
}

#[pymethods]
impl Reports {
    /// Whether the file has ended; and then the warnings, or else some more reports.
    fn take<'py>(&self, py: Python<'py>) -> PyResult<(bool, Bound<'py, PyAny>)> {
        loop {
            match py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(PATIENCE)) {
                Ok(Message::Batch(lines)) => return Ok((false, pythonize(py, &lines)?)),
                Ok(Message::End(end)) => return Ok((true, pythonize(py, &end.map_err(raised)?)?)),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the file's reader has stopped"));
                }
            }
        }
    }
}
