//! `pidlin determinant`.

use std::path::PathBuf;

use num_integer::Integer;
use pidlin::BigInt;
use pidlin::io::Element;

use crate::failure::Outcome;
use crate::job::Job;

/// The determinant
#[derive(clap::Args)]
pub struct Determinant {
    /// The square matrix A; - for standard input
    file: PathBuf,
}

impl Determinant {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        self.run_then(job, &|determinant| determinant)
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        self.run_then(job, &|determinant| determinant.mod_floor(n))
    }

    fn run_then<R: Element>(&self, job: &mut Job<R>, reduce: &dyn Fn(R) -> R) -> Outcome {
        job.need_named_values()?;
        let a = job.read(&self.file)?.into_dense()?;
        let determinant = reduce(job.compute(|| a.determinant())?);
        job.report().with("determinant", job.element(&determinant)).print()
    }
}
