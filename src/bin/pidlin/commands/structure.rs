//! `pidlin structure`.

use std::path::PathBuf;

use pidlin::io::Element;

use crate::failure::Outcome;
use crate::job::Job;
use crate::report::Value;

/// The rank, the pivots, d and the invariant factors of S/M and U/S, for the nullspace S
#[derive(clap::Args)]
pub struct Structure {
    /// The matrix A; - for standard input
    file: PathBuf,
}

impl Structure {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        job.need_named_values()?;
        let a = job.read(&self.file)?.clear_denominators()?.into_dense()?;
        let structure = job.compute(|| a.structure())?;
        job.report()
            .with("rank", Value::Count(structure.rank()))
            .with("pivots", Value::Indices(structure.pivots()))
            .with("d", job.element(structure.d()))
            .with("s_mod_m", job.elements(structure.s_mod_m().invariant_factors(), None))
            .with("u_mod_s", job.elements(structure.u_mod_s().invariant_factors(), None))
            .print()
    }
}
