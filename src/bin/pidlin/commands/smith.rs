//! `pidlin smith`.

use std::path::PathBuf;

use pidlin::io::{Element, Format};
use pidlin::{BigInt, Matrix};

use super::residues;
use crate::density::store;
use crate::failure::Outcome;
use crate::job::Job;
use crate::report::{Report, Value};

/// The invariant factors: the nonzero diagonal of the Smith form
#[derive(clap::Args)]
pub struct Smith {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// Also print unimodular matrices for which left · A · right is the Smith form
    #[arg(long)]
    transforms: bool,
}

impl Smith {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        if !self.transforms {
            let stored = store(job.read(&self.file)?)?;
            let factors = job.compute(|| stored.invariant_factors())?;
            return print(job, &factors);
        }
        job.need_named_values()?;
        let a = job.read(&self.file)?.into_dense()?;
        let smith = job.compute(|| a.smith_with_transforms())?;
        report(job, smith.invariant_factors())
            .with("left", Value::Matrix(smith.left(), None))
            .with("right", Value::Matrix(smith.right(), None))
            .print()
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        if self.transforms {
            return Err(job.need_domain("--transforms"));
        }
        let a = job.read(&self.file)?.into_dense()?;
        print(job, &job.compute(|| residues::invariant_factors(&a, n))?)
    }
}

/// A format that holds only matrices gets the factors as one row.
fn print<R: Element>(job: &Job<R>, factors: &[R]) -> Outcome {
    if matches!(job.options.output, Format::Json | Format::Gp) {
        return report(job, factors).print();
    }
    let row = Matrix::<R>::from_rows_in(job.context.clone(), [factors])?;
    job.report().with("invariant_factors", Value::Matrix(&row, None)).print()
}

fn report<'a, R: Element>(job: &Job<R>, factors: &[R]) -> Report<'a> {
    job.report()
        .with_detail("rank", Value::Count(factors.len()))
        .with("invariant_factors", job.elements(factors, None))
}
