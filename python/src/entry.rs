//! The elements of each ring as Python objects.

use pidlin::io::Element;
use pidlin::{BigInt, BigRational, Factor, FpPoly, Gf, IntoEntry, Matrix, Poly, Result};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

use crate::long_integers;

pub trait Entry: Element + Factor {
    fn from_big(n: BigInt, context: &Self::Context) -> Result<Self>;

    /// An `int`, a `Fraction`, or a text with polynomials in `variable`.
    fn to_python<'py>(&self, py: Python<'py>, variable: char) -> PyResult<Bound<'py, PyAny>>;

    /// A list of such objects.
    fn list<'py>(row: &[Self], py: Python<'py>, variable: char) -> PyResult<Bound<'py, PyAny>> {
        one_by_one(row, py, variable)
    }
}

fn one_by_one<'py>(
    row: &[impl Entry],
    py: Python<'py>,
    variable: char,
) -> PyResult<Bound<'py, PyAny>> {
    row.iter()
        .map(|x| x.to_python(py, variable))
        .collect::<PyResult<Vec<_>>>()?
        .into_bound_py_any(py)
}

fn embed<R: Element>(n: impl IntoEntry<R>, context: &R::Context) -> Result<R> {
    Ok(Matrix::from_rows_in(context.clone(), [[n]])?[(0, 0)].clone())
}

impl Entry for BigInt {
    fn from_big(n: BigInt, (): &()) -> Result<Self> {
        Ok(n)
    }

    fn to_python<'py>(&self, py: Python<'py>, _: char) -> PyResult<Bound<'py, PyAny>> {
        i64::try_from(self).map_or_else(|_| self.into_bound_py_any(py), |n| n.into_bound_py_any(py))
    }

    fn list<'py>(row: &[Self], py: Python<'py>, variable: char) -> PyResult<Bound<'py, PyAny>> {
        if row.iter().all(|n| i64::try_from(n).is_ok()) {
            return one_by_one(row, py, variable);
        }
        long_integers::list(py, row)
    }
}

impl Entry for BigRational {
    fn from_big(n: BigInt, (): &()) -> Result<Self> {
        Ok(n.into())
    }

    fn to_python<'py>(&self, py: Python<'py>, variable: char) -> PyResult<Bound<'py, PyAny>> {
        static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        if self.is_integer() {
            return self.numer().to_python(py, variable);
        }
        FRACTION.import(py, "fractions", "Fraction")?.call1((self.numer(), self.denom()))
    }
}

impl Entry for Gf {
    fn from_big(n: BigInt, field: &Self::Context) -> Result<Self> {
        Ok(Self::new(field, n))
    }

    fn to_python<'py>(&self, py: Python<'py>, variable: char) -> PyResult<Bound<'py, PyAny>> {
        match pidlin::Pid::context(self).degree() {
            1 => self.index().to_python(py, variable),
            _ => self.to_string().into_bound_py_any(py),
        }
    }
}

macro_rules! polynomials {
    ($($ring:ty),*) => {$(
        impl Entry for $ring {
            fn from_big(n: BigInt, context: &Self::Context) -> Result<Self> {
                embed(n, context)
            }

            fn to_python<'py>(&self, py: Python<'py>, variable: char) -> PyResult<Bound<'py, PyAny>> {
                self.display_in(variable).to_string().into_bound_py_any(py)
            }
        }
    )*};
}

polynomials!(FpPoly, Poly<BigRational>, Poly<Gf>);
