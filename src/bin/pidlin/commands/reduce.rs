//! `pidlin reduce`.

use std::path::PathBuf;

use pidlin::Form;
use pidlin::io::Element;
use pidlin::paper::Method;

use crate::failure::Outcome;
use crate::job::Job;
use crate::options::Reduction;
use crate::report::Value;

/// A reduced basis of the span of the rows: LLL over the integers, weak Popov for polynomials
#[derive(clap::Args)]
pub struct Reduce {
    /// The vectors, one a row, which may be dependent; - for standard input
    file: PathBuf,

    #[command(flatten)]
    reduction: Reduction,
}

impl Reduce {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        let document = job.read(&self.file)?;
        let (names, a) = (job.names(document.column_labels())?, document.into_dense()?);
        let options = self.reduction.with(None, Method::Auto).options(Form::Reduced);
        let basis = job.compute(|| a.row_basis(options))?;
        job.report()
            .with_detail("rank", Value::Count(basis.nrows()))
            .with_labels("names", names.as_deref())
            .with("basis", Value::Matrix(&basis, names.as_deref()))
            .with_width(&basis)
            .print()
    }
}
