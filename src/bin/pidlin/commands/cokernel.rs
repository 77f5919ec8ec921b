//! `pidlin cokernel`.

use std::path::PathBuf;

use pidlin::io::{Element, Format};
use pidlin::{BigInt, Quotient};

use crate::density::store;
use crate::failure::Outcome;
use crate::job::Job;

/// The group or module that has the columns of A as its relations
#[derive(clap::Args)]
pub struct Cokernel {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The rows are the relations
    #[arg(long)]
    left: bool,
}

impl Cokernel {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        job.need_named_values()?;
        let stored = store(job.read_sided(&self.file, self.left)?)?;
        let group = job.compute(|| stored.cokernel())?;
        print(job, &group)
    }

    /// The cokernel is a finite group, and so isomorphic to its dual, the solutions of y A = 0.
    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        job.need_named_values()?;
        let a = job.read_sided(&self.file, !self.left)?.into_dense()?;
        print(job, job.compute(|| a.nullspace_mod(n))?.group())
    }
}

fn print<R: Element>(job: &Job<R>, group: &Quotient<R>) -> Outcome {
    if job.options.output == Format::Plain {
        return job.print(&format!("{group}\n"));
    }
    job.group(group)
        .into_iter()
        .fold(job.report(), |report, (key, value)| report.with(key, value))
        .print()
}
