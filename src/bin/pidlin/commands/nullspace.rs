//! `pidlin nullspace`.

use std::path::PathBuf;

use pidlin::io::Element;
use pidlin::paper::Method;
use pidlin::{BigInt, Factor, Form};

use crate::density::store_for_basis;
use crate::failure::Outcome;
use crate::invocation::Invocation;
use crate::job::Job;
use crate::notes::note_on_a_terminal;
use crate::options::{Reduction, named};
use crate::printable::Printable;
use crate::report::{Names, Value};

/// A basis of all solutions of A x = 0, one vector a row
#[derive(clap::Args)]
pub struct Nullspace {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// Solve y A = 0 instead
    #[arg(long)]
    left: bool,

    /// Which basis: reduced is LLL or weak Popov, canonical is Hermite or Popov [default: compact]
    #[arg(long, value_parser = named::<Form>())]
    form: Option<Form>,

    /// The procedure: auto is the fastest, and the others print their own basis unless --form is given
    #[arg(long, default_value = "auto", value_parser = named::<Method>())]
    method: Method,

    #[command(flatten)]
    reduction: Reduction,
}

impl Nullspace {
    pub fn run<R: Element + Factor>(&self, job: &mut Job<R>) -> Outcome {
        let equations = job.read_sided(&self.file, self.left)?.clear_denominators()?;
        let names = job.names(equations.column_labels())?;
        let choices = self.reduction.with(self.form, self.method);
        let a = store_for_basis(equations, choices.is_default())?;
        print(job, job.compute(|| a.nullspace(&choices))?.printable(), names.as_deref())
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        if !self.reduction.with(self.form, self.method).allow_howell() {
            return Err(job.need_domain("a basis other than the Howell form"));
        }
        let equations = job.read_sided(&self.file, self.left)?;
        let (names, a) = (job.names(equations.column_labels())?, equations.into_dense()?);
        let nullspace = job.compute(|| a.nullspace_mod(n))?;
        let (generators, group) = (nullspace.generators(), nullspace.group());
        note_on_a_terminal(&format!("the solutions form the group {group}"));
        job.report()
            .with_labels("names", names.as_deref())
            .with("basis", Value::Matrix(generators, names.as_deref()))
            .with_width(generators)
            .with_detail("invariant_factors", job.elements(group.invariant_factors(), None))
            .print()
    }
}

fn print(invocation: &Invocation, basis: &dyn Printable, names: Names<'_>) -> Outcome {
    let (nullity, unknowns) = basis.shape();
    if nullity == 0 {
        note_on_a_terminal("the nullspace is trivial: the zero vector is the only solution");
    }
    let report = invocation.report().with_detail("rank", Value::Count(unknowns - nullity));
    report.with_labels("names", names).with("basis", Value::Matrix(basis, names)).print()
}
