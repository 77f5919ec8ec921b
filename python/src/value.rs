//! An answer as plain Python objects, which the package wraps in its result types.

use pidlin::io::Ring;
use pidlin::{Matrix, Quotient, SparseMatrix};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::entry::Entry;
use crate::shared::Stored;

pub enum Value<R: Entry> {
    Nothing,
    Truth(bool),
    Count(usize),
    Text(&'static str),
    /// The crate's words, whose polynomials are not yet in the letter of the input.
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

    pub fn into_python<'py>(
        self,
        py: Python<'py>,
        ring: &Ring,
        variable: char,
    ) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Nothing => Ok(py.None().into_bound(py)),
            Self::Truth(truth) => truth.into_bound_py_any(py),
            Self::Count(count) => count.into_bound_py_any(py),
            Self::Text(text) => text.into_bound_py_any(py),
            Self::Prose(text) => ring.respell(&text, variable).into_bound_py_any(py),
            Self::Element(x) => x.to_python(py, variable),
            Self::Rational(value) => value.into_python(py, ring, variable),
            Self::List(values) => {
                let values = values.into_iter().map(|value| value.into_python(py, ring, variable));
                values.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
            }
            // A large matrix takes seconds to convert, in which Ctrl-C must work too.
            Self::Dense(a) => {
                let rows = a
                    .rows()
                    .map(|row| py.check_signals().and_then(|()| R::list(row, py, variable)));
                (false, rows.collect::<PyResult<Vec<_>>>()?, a.shape()).into_bound_py_any(py)
            }
            Self::Sparse(a) => {
                let triplets = a.triplets().map(|(i, j, x)| {
                    py.check_signals()?;
                    (i, j, x.to_python(py, variable)?).into_pyobject(py)
                });
                (true, triplets.collect::<PyResult<Vec<_>>>()?, a.shape()).into_bound_py_any(py)
            }
        }
    }
}
