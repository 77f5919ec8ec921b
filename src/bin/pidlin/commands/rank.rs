//! `pidlin rank`.

use std::path::PathBuf;

use pidlin::BigInt;
use pidlin::io::Element;

use super::residues;
use crate::density::store;
use crate::failure::Outcome;
use crate::job::Job;
use crate::report::Value;

/// The rank; over Z/n, the number of nonzero invariant factors
#[derive(clap::Args)]
pub struct Rank {
    /// The matrix A; - for standard input
    file: PathBuf,
}

impl Rank {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        job.need_named_values()?;
        let stored = store(job.read(&self.file)?.clear_denominators()?)?;
        let rank = job.compute(|| stored.rank())?;
        job.report().with("rank", Value::Count(rank)).print()
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        job.need_named_values()?;
        let a = job.read(&self.file)?.into_dense()?;
        let factors = job.compute(|| residues::invariant_factors(&a, n))?;
        job.report().with("rank", Value::Count(factors.len())).print()
    }
}
