//! `pidlin hermite`.

use std::path::PathBuf;

use pidlin::Matrix;
use pidlin::io::Element;

use crate::failure::Outcome;
use crate::job::Job;
use crate::report::{Report, Value};

/// The nonzero rows of the Hermite form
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
        let a = job.read(&self.file)?.into_dense()?;
        if !self.transforms {
            return report(job, &job.compute(|| a.hermite())?).print();
        }
        job.need_named_values()?;
        let hermite = job.compute(|| a.hermite_with_transform())?;
        report(job, hermite.form()).with("left", Value::Dense(hermite.left())).print()
    }
}

fn report<'a, R: Element>(job: &Job<R>, form: &'a Matrix<R>) -> Report<'a, R> {
    job.report().with_detail("rank", Value::Count(form.nrows())).with("form", Value::Dense(form))
}
