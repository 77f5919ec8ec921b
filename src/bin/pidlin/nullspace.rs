//! `pidlin nullspace`.

use std::path::PathBuf;

use pidlin::io::Element;
use pidlin::{BasisOptions, Form};

use crate::failure::Outcome;
use crate::options::one_of;
use crate::report::Value;
use crate::session::{Session, Stored};

const FORMS: [(&str, Form); 3] =
    [("compact", Form::Compact), ("reduced", Form::Reduced), ("canonical", Form::Canonical)];

/// From this many columns for each row, and this many in all, a compact basis is mostly zeros.
const VERY_WIDE: (usize, usize) = (8, 1000);

/// A basis of all solutions of A x = 0, one vector a row
#[derive(clap::Args)]
pub struct Nullspace {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// Solve y A = 0 instead
    #[arg(long)]
    left: bool,

    /// Which basis: reduced is LLL or weak Popov, canonical is Hermite or Popov
    #[arg(long, default_value = "compact", value_parser = one_of(&FORMS))]
    form: Form,

    /// The δ of LLL, for the reduced form over the integers [default: 0.99]
    #[arg(long)]
    delta: Option<f64>,

    /// Degrees added to the columns of a basis of polynomials
    #[arg(long, value_name = "S1,S2,...", value_delimiter = ',', allow_hyphen_values = true)]
    shift: Option<Vec<i64>>,
}

impl Nullspace {
    pub fn run<R: Element>(&self, session: &mut Session<R>) -> Outcome {
        let document = session.read(&self.file)?;
        let equations = if self.left { document.transpose() } else { document };
        let equations = equations.clear_denominators()?;
        let (options, (rows, cols)) = (self.basis_options(), equations.shape());
        let stored = if options != BasisOptions::default() {
            Stored::Dense(equations.into_dense()?)
        } else if cols >= rows.saturating_mul(VERY_WIDE.0).max(VERY_WIDE.1) {
            Stored::Sparse(equations.into_sparse()?)
        } else {
            Stored::new(equations)?
        };
        let print = |rank, basis: Value<'_, R>| {
            session.report().with_detail("rank", Value::Count(rank)).with("basis", basis).print()
        };
        match stored {
            Stored::Dense(a) => {
                let nullspace = session.compute(|| a.nullspace_with(options))?;
                print(nullspace.rank(), Value::Dense(nullspace.basis()))
            }
            Stored::Sparse(a) => {
                let nullspace = session.compute(|| a.nullspace())?;
                print(nullspace.rank(), Value::Sparse(nullspace.basis()))
            }
        }
    }

    fn basis_options(&self) -> BasisOptions {
        let mut options = BasisOptions::new(self.form);
        if let Some(delta) = self.delta {
            options = options.delta(delta);
        }
        if let Some(shift) = &self.shift {
            options = options.shift(&shift[..]);
        }
        options
    }
}
