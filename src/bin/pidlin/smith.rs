//! `pidlin smith`.

use std::path::PathBuf;

use pidlin::io::Element;

use crate::failure::Outcome;
use crate::report::{Report, Value};
use crate::session::{Session, Stored};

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
    pub fn run<R: Element>(&self, session: &mut Session<R>) -> Outcome {
        if !self.transforms {
            let stored = Stored::new(session.read(&self.file)?)?;
            let factors = session.compute(|| match &stored {
                Stored::Dense(a) => a.invariant_factors(),
                Stored::Sparse(a) => a.invariant_factors(),
            })?;
            return report(session, &factors).print();
        }
        session.need_named_values()?;
        let a = session.read(&self.file)?.into_dense()?;
        let smith = session.compute(|| a.smith())?;
        report(session, smith.invariant_factors())
            .with("left", Value::Dense(smith.left()))
            .with("right", Value::Dense(smith.right()))
            .print()
    }
}

fn report<'a, R: Element>(session: &Session<R>, factors: &'a [R]) -> Report<'a, R> {
    session
        .report()
        .with_detail("rank", Value::Count(factors.len()))
        .with("invariant_factors", Value::Elements(factors))
}
