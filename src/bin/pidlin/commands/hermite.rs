//! `pidlin hermite`.

use std::path::PathBuf;

use pidlin::BigInt;
use pidlin::io::Element;

use super::residues::row_span;
use crate::failure::Outcome;
use crate::invocation::Invocation;
use crate::job::Job;
use crate::printable::Printable;
use crate::report::{Names, Report, Value};

/// The nonzero rows of the Hermite form, or over Z/n of the Howell form
#[derive(clap::Args)]
pub struct Hermite {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// Also print a unimodular matrix for which left · A is the Hermite form
    #[arg(long)]
    transforms: bool,
}

impl Hermite {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        let document = job.read(&self.file)?;
        let (names, a) = (job.names(document.column_labels())?, document.into_dense()?);
        if !self.transforms {
            let form = job.compute(|| a.hermite())?;
            return report(job, form.nrows(), &form, names.as_deref()).print();
        }
        job.need_named_values()?;
        let hermite = job.compute(|| a.hermite_with_transform())?;
        report(job, hermite.form().nrows(), hermite.form(), names.as_deref())
            .with("left", Value::Matrix(hermite.left(), None))
            .print()
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        if self.transforms {
            return Err(job.need_domain("--transforms"));
        }
        let document = job.read(&self.file)?;
        let (names, a) = (job.names(document.column_labels())?, document.into_dense()?);
        let span = job.compute(|| row_span(&a, n))?;
        report(job, span.group().invariant_factors().len(), span.generators(), names.as_deref())
            .print()
    }
}

fn report<'a>(
    invocation: &Invocation,
    rank: usize,
    form: &'a dyn Printable,
    names: Names<'a>,
) -> Report<'a> {
    let report =
        invocation.report().with_detail("rank", Value::Count(rank)).with_labels("names", names);
    report.with("form", Value::Matrix(form, names)).with_width(form)
}
