//! The crate's errors as the package's exceptions.

use pidlin::Error;
use pyo3::{PyErr, import_exception};

import_exception!(pidlin._errors, FactorError);
import_exception!(pidlin._errors, InputError);
import_exception!(pidlin._errors, InternalError);
import_exception!(pidlin._errors, LimitError);

pub fn to_python(error: Error) -> PyErr {
    let message = error.to_string();
    let mut cause = &error;
    while let Error::Input { cause: inner, .. } = cause {
        cause = inner;
    }
    match cause {
        Error::LimitExceeded { .. } | Error::OutOfMemory { .. } => LimitError::new_err(message),
        Error::CannotFactor { .. } => FactorError::new_err(message),
        Error::Unreadable { kind, .. } => std::io::Error::new(*kind, message).into(),
        Error::BrokenRingLaw => InternalError::new_err(message),
        _ => InputError::new_err(message),
    }
}

pub fn refusal(option: &'static str, reason: impl Into<String>) -> Error {
    Error::InvalidOption { option, reason: reason.into() }
}

/// An error in a table names its cell as Python does, and not a line.
pub fn by_cell(error: Error) -> Error {
    match error {
        Error::Input { cause, .. } if matches!(*cause, Error::LimitExceeded { .. }) => *cause,
        Error::Input { line, column, cause, .. } => Error::Malformed {
            reason: format!("the entry at [{}, {}]: {cause}", line - 1, column - 1),
        },
        other => other,
    }
}
