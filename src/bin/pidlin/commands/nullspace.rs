//! `pidlin nullspace`.

use std::io::IsTerminal;
use std::path::PathBuf;

use pidlin::io::Element;
use pidlin::paper::Method;
use pidlin::{BasisOptions, BigInt, Factor, Form, Matrix};

use crate::failure::Outcome;
use crate::input::note;
use crate::job::{Invocation, Job};
use crate::options::{Reduction, named};
use crate::printable::Printable;
use crate::report::{Names, Value};
use crate::stored::Stored;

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
        let options = self.reduction.of(self.form.unwrap_or_default());
        let is_compact = options == BasisOptions::default() && self.method == Method::Auto;
        match Stored::for_basis(equations, is_compact)? {
            Stored::Dense(a) => {
                print(job, &job.compute(|| self.dense_basis(&a, options))?, names.as_deref())
            }
            Stored::Sparse(a) => {
                print(job, job.compute(|| a.nullspace())?.basis(), names.as_deref())
            }
        }
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        let is_plain = self.reduction.of(Form::Compact) == BasisOptions::default();
        if !is_plain || self.method != Method::Auto || self.form == Some(Form::Reduced) {
            return Err(job.need_domain("a basis other than the Howell form"));
        }
        let equations = job.read_sided(&self.file, self.left)?;
        let (names, a) = (job.names(equations.column_labels())?, equations.into_dense()?);
        let nullspace = job.compute(|| a.nullspace_mod(n))?;
        let (generators, group) = (nullspace.generators(), nullspace.group());
        tell_on_a_terminal(&format!("the solutions form the group {group}"));
        job.report()
            .with_labels("names", names.as_deref())
            .with("basis", Value::Matrix(generators, names.as_deref()))
            .with_width(generators)
            .with_detail("invariant_factors", job.elements(group.invariant_factors(), None))
            .print()
    }

    fn dense_basis<R: Factor>(
        &self,
        a: &Matrix<R>,
        options: BasisOptions,
    ) -> pidlin::Result<Matrix<R>> {
        if self.method == Method::Auto {
            return Ok(a.nullspace_with(options)?.into_basis());
        }
        let basis = a.nullspace_by(self.method)?.into_basis();
        let as_it_comes = self.form.is_none() && options == BasisOptions::default();
        if as_it_comes { Ok(basis) } else { basis.row_basis(options) }
    }
}

fn print(invocation: &Invocation, basis: &dyn Printable, names: Names<'_>) -> Outcome {
    let (nullity, unknowns) = basis.shape();
    if nullity == 0 {
        tell_on_a_terminal("the nullspace is trivial: the zero vector is the only solution");
    }
    let report = invocation.report().with_detail("rank", Value::Count(unknowns - nullity));
    report.with_labels("names", names).with("basis", Value::Matrix(basis, names)).print()
}

/// Says in words what a person who looks at the rows might miss.
fn tell_on_a_terminal(text: &str) {
    if std::io::stdout().is_terminal() || std::io::stderr().is_terminal() {
        note(text);
    }
}
