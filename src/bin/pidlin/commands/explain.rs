//! `pidlin explain`.

use std::path::PathBuf;

use pidlin::Factor;
use pidlin::io::{Element, Format};
use pidlin::paper::Method;

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::options::named;

/// A worked solution of A x = 0, from the reduced matrix step by step to a basis
#[derive(clap::Args)]
pub struct Explain {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The procedure to follow; auto is invariant-factors
    #[arg(long, default_value = "auto", value_parser = named::<Method>())]
    method: Method,
}

impl Explain {
    pub fn run<R: Element + Factor>(&self, job: &mut Job<R>) -> Outcome {
        if job.options.output != Format::Plain {
            return Err(Failure::Usage("an explanation is text; use --output plain".to_owned()));
        }
        let a = job.read(&self.file)?.clear_denominators()?.into_dense()?;
        job.print(&job.compute(|| a.explain(self.method))?.to_string())
    }
}
