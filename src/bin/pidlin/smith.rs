//! `pidlin smith`.

use std::path::PathBuf;

use pidlin::io::Element;

use crate::failure::Outcome;
use crate::job::Job;
use crate::report::{Report, Value};
use crate::stored::Stored;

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
            let stored = Stored::new(job.read(&self.file)?)?;
            let factors = job.compute(|| match &stored {
                Stored::Dense(a) => a.invariant_factors(),
                Stored::Sparse(a) => a.invariant_factors(),
            })?;
            return report(job, &factors).print();
        }
        job.need_named_values()?;
        let a = job.read(&self.file)?.into_dense()?;
        let smith = job.compute(|| a.smith_with_transforms())?;
        report(job, smith.invariant_factors())
            .with("left", Value::Dense(smith.left()))
            .with("right", Value::Dense(smith.right()))
            .print()
    }
}

fn report<'a, R: Element>(job: &Job<R>, factors: &'a [R]) -> Report<'a, R> {
    job.report()
        .with_detail("rank", Value::Count(factors.len()))
        .with("invariant_factors", Value::Elements(factors))
}
