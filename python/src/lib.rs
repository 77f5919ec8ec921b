//! The native module of the Python package. It converts values and calls the crate, no more.

mod errors;
mod long_integers;
#[path = "../../src/bin/pidlin/shared/mod.rs"]
mod shared;

mod control;
mod entry;
mod options;

mod given;
mod operand;
mod value;

mod tasks;

use std::panic::{AssertUnwindSafe, catch_unwind};

use pidlin::io::Ring;
use pidlin::{BigInt, BigRational, FpPoly, Gf, Poly};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use self::entry::Entry;
use self::errors::{InternalError, refusal, to_python};
use self::operand::{Findings, Labels, Operand};
use self::options::Options;
use self::tasks::Job;

/// The answer, the labels of each operand, and the readers' notices.
type Outcome<'py> = (Bound<'py, PyAny>, Vec<Labels>, Vec<String>);

#[pyfunction]
#[pyo3(signature = (task, ring, minpoly, operands, options, /))]
fn run<'py>(
    task: &str,
    ring: &Bound<'py, PyAny>,
    minpoly: Option<&Bound<'py, PyAny>>,
    operands: Vec<Bound<'py, PyAny>>,
    options: &Bound<'py, PyDict>,
) -> PyResult<Outcome<'py>> {
    let attempt = || {
        let minpoly = minpoly.map(ToString::to_string);
        let ring = &Ring::new(&ring.to_string(), minpoly.as_deref()).map_err(to_python)?;
        let call = Call {
            py: options.py(),
            task,
            ring,
            operands: operands.iter().map(Operand::new).collect::<PyResult<_>>()?,
            options: Options::new(options)?,
        };
        match ring {
            Ring::Integers | Ring::Residues(_) => call.over::<BigInt>(()),
            Ring::Rationals => call.over::<BigRational>(()),
            Ring::FiniteField(field) => call.over::<Gf>(field.clone()),
            Ring::RationalPolynomials => call.over::<Poly<BigRational>>(()),
            Ring::PrimeFieldPolynomials(field) => call.over::<FpPoly>(*field),
            Ring::FiniteFieldPolynomials(field) => call.over::<Poly<Gf>>(field.clone()),
            other => Err(to_python(refusal("ring", format!("{other} is not offered here")))),
        }
    };
    // PyO3's own exception for a panic is no `Exception`, and would end a careful program.
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Err(InternalError::new_err(format!("a fault in pidlin: {text}")))
    })
}

struct Call<'a, 'py> {
    py: Python<'py>,
    task: &'a str,
    ring: &'a Ring,
    operands: Vec<Operand>,
    options: Options,
}

impl<'py> Call<'_, 'py> {
    fn over<R: Entry>(self, context: R::Context) -> PyResult<Outcome<'py>> {
        let Self { py, task, ring, operands, options } = self;
        let modulus = if let Ring::Residues(n) = ring { Some(n.clone()) } else { None };
        let mut findings = Findings::default();
        let job = Job::<R> { context, modulus, options: &options };
        let value = control::run(py, &options, || job.run(task, operands, &mut findings))?;
        let answer = value.into_python(py, ring, findings.variable.unwrap_or('x'))?;
        Ok((answer, findings.labels, findings.notices))
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run, module)?)
}
