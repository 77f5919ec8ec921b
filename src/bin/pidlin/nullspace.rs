//! `pidlin nullspace`.

use std::path::PathBuf;

use pidlin::io::Element;
use pidlin::paper::Method;
use pidlin::{BasisOptions, Factor, Form, Matrix};

use crate::explain::METHODS;
use crate::failure::Outcome;
use crate::job::Job;
use crate::options::one_of;
use crate::report::Value;
use crate::stored::Stored;

pub const FORMS: [(&str, Form); 3] =
    [("compact", Form::Compact), ("reduced", Form::Reduced), ("canonical", Form::Canonical)];

/// A basis of all solutions of A x = 0, one vector a row
#[derive(clap::Args)]
pub struct Nullspace {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// Solve y A = 0 instead
    #[arg(long)]
    left: bool,

    /// Which basis: reduced is LLL or weak Popov, canonical is Hermite or Popov [default: compact]
    #[arg(long, value_parser = one_of(&FORMS))]
    form: Option<Form>,

    /// The procedure: auto is the fastest, and the others print their own basis unless --form is given
    #[arg(long, default_value = "auto", value_parser = one_of(&METHODS))]
    method: Method,

    /// The δ of LLL, for the reduced form over the integers [default: 0.99]
    #[arg(long)]
    delta: Option<f64>,

    /// Degrees added to the columns of a basis of polynomials
    #[arg(long, value_name = "S1,S2,...", value_delimiter = ',', allow_hyphen_values = true)]
    shift: Option<Vec<i64>>,
}

impl Nullspace {
    pub fn run<R: Element + Factor>(&self, job: &mut Job<R>) -> Outcome {
        let document = job.read(&self.file)?;
        let equations = if self.left { document.transpose() } else { document };
        let equations = equations.clear_denominators()?;
        let (options, cols) = (self.basis_options(), equations.shape().1);
        let is_compact = options == BasisOptions::default() && self.method == Method::Auto;
        let stored = Stored::for_basis(equations, is_compact)?;
        let print = |rank, basis: Value<'_, R>| {
            job.report().with_detail("rank", Value::Count(rank)).with("basis", basis).print()
        };
        match stored {
            Stored::Dense(a) => {
                let basis = job.compute(|| self.dense_basis(&a, options))?;
                print(cols - basis.nrows(), Value::Dense(&basis))
            }
            Stored::Sparse(a) => {
                let nullspace = job.compute(|| a.nullspace())?;
                print(nullspace.matrix_rank(), Value::Sparse(nullspace.basis()))
            }
        }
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

    fn basis_options(&self) -> BasisOptions {
        let mut options = BasisOptions::new(self.form.unwrap_or_default());
        if let Some(delta) = self.delta {
            options = options.delta(delta);
        }
        if let Some(shift) = &self.shift {
            options = options.shift(&shift[..]);
        }
        options
    }
}
