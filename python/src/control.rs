//! Work without the GIL, which Ctrl-C and the progress callback can still end.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use pidlin::{Control, Progress};
use pyo3::prelude::*;

use crate::errors::to_python;
use crate::options::Options;

/// The crate is built without threads of its own, so the callback runs on the caller's thread.
/// Python handles signals only on the main one.
pub fn run<T: Send>(
    py: Python<'_>,
    options: &Options,
    work: impl FnOnce() -> pidlin::Result<T> + Send,
) -> PyResult<T> {
    let raised = Arc::new(OnceLock::new());
    let (slot, callback) =
        (Arc::clone(&raised), options.progress.as_ref().map(|f| f.clone_ref(py)));
    // The first report comes at once. Waiting for the GIL then would only slow a short call.
    let mut is_wanted = callback.is_some();
    let control = Control::new().on_progress(move |progress| {
        if std::mem::replace(&mut is_wanted, true)
            && slot.get().is_none()
            && let Err(exception) = Python::attach(|py| report(py, callback.as_ref(), progress))
        {
            _ = slot.set(exception);
        }
        if slot.get().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let control =
        options.limits.iter().fold(control, |control, &(limit, bound)| control.limit(limit, bound));
    let result = py.detach(|| control.run(work));
    match raised.get() {
        Some(exception) => Err(exception.clone_ref(py)),
        None => result.map_err(to_python),
    }
}

fn report(py: Python<'_>, callback: Option<&Py<PyAny>>, progress: Progress) -> PyResult<()> {
    py.check_signals()?;
    let arguments = (progress.stage(), progress.done(), progress.total());
    callback.map_or(Ok(()), |callback| callback.call1(py, arguments).map(drop))
}
