//! An answer as plain Python objects, which the package wraps in its result types.

use pidlin::{Matrix, Quotient, SparseMatrix};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::entry::Entry;
use crate::given::Stored;

/// So many entries take some milliseconds to convert, after which Ctrl-C gets its turn.
const ENTRIES_PER_SIGNAL_CHECK: usize = 1 << 14;

pub enum Value<R: Entry> {
    Nothing,
    Truth(bool),
    Count(usize),
    Text(&'static str),
    /// The crate's words, whose polynomials are in x.
    Prose(String),
    Element(R),
    List(Vec<Self>),
    /// `(False, rows, shape)`.
    Dense(Matrix<R>),
    /// `(True, triplets, shape)`.
    Sparse(SparseMatrix<R>),
    /// A value that is of another ring than the call's.
    Rational(Box<Value<pidlin::BigRational>>),
}

impl<R: Entry> From<Stored<R>> for Value<R> {
    fn from(stored: Stored<R>) -> Self {
        match stored {
            Stored::Dense(a) => Self::Dense(a),
            Stored::Sparse(a) => Self::Sparse(a),
        }
    }
}

impl<R: Entry> Value<R> {
    pub fn list(values: impl Into<Vec<Self>>) -> Self {
        Self::List(values.into())
    }

    pub fn elements(elements: &[R]) -> Self {
        Self::List(elements.iter().cloned().map(Self::Element).collect())
    }

    pub fn group(group: &Quotient<R>) -> Self {
        let factors = Self::elements(group.invariant_factors());
        Self::list([Self::Count(group.free_rank()), factors, Self::Prose(group.to_string())])
    }

    pub fn into_python(self, py: Python<'_>, variable: char) -> PyResult<Bound<'_, PyAny>> {
        let mut count = 0_usize;
        let mut entry = |x: &R| {
            count += 1;
            if count.is_multiple_of(ENTRIES_PER_SIGNAL_CHECK) {
                py.check_signals()?;
            }
            x.to_python(py, variable)
        };
        match self {
            Self::Nothing => Ok(py.None().into_bound(py)),
            Self::Truth(truth) => truth.into_bound_py_any(py),
            Self::Count(count) => count.into_bound_py_any(py),
            Self::Text(text) => text.into_bound_py_any(py),
            Self::Prose(text) => pidlin::io::in_variable(&text, variable).into_bound_py_any(py),
            Self::Element(x) => entry(&x),
            Self::Rational(value) => value.into_python(py, variable),
            Self::List(values) => {
                let values = values.into_iter().map(|value| value.into_python(py, variable));
                values.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
            }
            Self::Dense(a) => {
                let row = |row: &[R]| {
                    PyList::new(py, row.iter().map(&mut entry).collect::<PyResult<Vec<_>>>()?)
                };
                (false, a.rows().map(row).collect::<PyResult<Vec<_>>>()?, a.shape())
                    .into_bound_py_any(py)
            }
            Self::Sparse(a) => {
                let triplet = |(i, j, x)| (i, j, entry(x)?).into_pyobject(py);
                let triplets: Vec<Bound<'_, PyTuple>> =
                    a.triplets().map(triplet).collect::<PyResult<_>>()?;
                (true, triplets, a.shape()).into_bound_py_any(py)
            }
        }
    }
}
