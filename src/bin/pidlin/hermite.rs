//! `pidlin hermite`.

use std::path::PathBuf;

use pidlin::Matrix;
use pidlin::io::Element;

use crate::failure::Outcome;
use crate::report::{Report, Value};
use crate::session::Session;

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
    pub fn run<R: Element>(&self, session: &mut Session<R>) -> Outcome {
        let a = session.read(&self.file)?.into_dense()?;
        if !self.transforms {
            return report(session, &session.compute(|| a.hermite())?).print();
        }
        session.need_named_values()?;
        let hermite = session.compute(|| a.hermite_with_transform())?;
        report(session, hermite.form()).with("left", Value::Dense(hermite.left())).print()
    }
}

fn report<'a, R: Element>(session: &Session<R>, form: &'a Matrix<R>) -> Report<'a, R> {
    session
        .report()
        .with_detail("rank", Value::Count(form.nrows()))
        .with("form", Value::Dense(form))
}
