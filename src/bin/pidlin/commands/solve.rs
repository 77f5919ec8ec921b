//! `pidlin solve`.

use std::path::PathBuf;

use pidlin::io::{Document, Element, Ring};
use pidlin::{BigInt, Form};

use crate::density::store_for_basis;
use crate::failure::{Failure, Outcome, Result, answer};
use crate::job::Job;
use crate::notes::{note, note_other_order};
use crate::options::{SecondFile, named};
use crate::report::Value;
use crate::shared::{Solved, solve_modulo};

/// One solution of A x = b and a basis of those of A x = 0, or a proof that there is none
#[derive(clap::Args)]
pub struct Solve {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The vector b, as one row or one column; - for standard input
    rhs: PathBuf,

    /// Which basis; the solution is reduced against it
    #[arg(long, default_value = "compact", value_parser = named::<Form>())]
    form: Form,

    /// Leave out the basis, which for a large sparse system is mostly zeros
    #[arg(long)]
    no_basis: bool,

    #[command(flatten)]
    second: SecondFile,
}

/// The labels that `--names` prints.
struct Labels {
    unknowns: Option<Vec<String>>,
    equations: Option<Vec<String>>,
}

impl Solve {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        let (a, b, labels) = self.read(job)?;
        let (a, b) = a.clear_denominators_with(b)?;
        let (a, b) = (store_for_basis(a, self.form == Form::Compact)?, b.into_dense()?);
        self.print(job, &job.compute(|| a.solve(b.entries(), self.form))?, &labels)
    }

    pub fn run_modulo(&self, job: &mut Job<BigInt>, n: &BigInt) -> Outcome {
        if self.form == Form::Reduced {
            return Err(job.need_domain("a reduced basis"));
        }
        let (a, b, labels) = self.read(job)?;
        let (a, b) = (a.into_dense()?, b.into_dense()?);
        self.print(job, &job.compute(|| solve_modulo(&a, b.entries(), n))?, &labels)
    }

    /// A, and b as a column.
    fn read<R: Element>(&self, job: &mut Job<R>) -> Result<(Document<R>, Document<R>, Labels)> {
        job.need_named_values()?;
        let fits = |(rows, _), b| b == (rows, 1) || b == (1, rows);
        let (a, b) = job.read_pair([&self.file, &self.rhs], &self.second, &fits)?;
        let b = match b.shape() {
            (_, 1) => b,
            (1, _) => b.transpose(),
            (0, 0) if a.shape().0 == 0 => b,
            (rows, cols) => {
                let message =
                    format!("the right-hand side is {rows}×{cols}, not one row or one column");
                return Err(Failure::Usage(message));
            }
        };
        note_other_order("equations", a.row_labels(), b.row_labels());
        let unknowns = job.names(a.column_labels())?;
        let equations = a.row_labels().filter(|_| unknowns.is_some()).map(<[String]>::to_vec);
        Ok((a, b, Labels { unknowns, equations }))
    }

    fn print<R: Element>(
        &self,
        job: &Job<R>,
        (outcome, basis): &Solved<R>,
        labels: &Labels,
    ) -> Outcome {
        let basis = basis.printable();
        let (unknowns, equations) = (labels.unknowns.as_deref(), labels.equations.as_deref());
        let solution = outcome.as_deref().map_or(Value::Nothing, |x| job.elements(x, unknowns));
        let mut report = job.report().with_labels("names", unknowns).with("solution", solution);
        if !self.no_basis {
            report = report.with("basis", Value::Matrix(basis, unknowns));
        }
        let Err(certificate) = outcome else {
            return answer(true, report.with_detail("certificate", Value::Nothing).print());
        };
        let modulus = certificate.modulus();
        note(&reason(job.ring, modulus.map(|g| job.spell(g))));
        let modulus = modulus.map_or(Value::Nothing, |g| job.element(g));
        let parts = vec![("row", job.elements(certificate.row(), equations)), ("modulus", modulus)];
        let report = if self.no_basis { report } else { report.with_width(basis) };
        let report = report.with_labels("equations", equations);
        answer(false, report.with("certificate", Value::Record(parts)).print())
    }
}

/// Why there is no solution, given the modulus of the certificate.
fn reason(ring: &Ring, modulus: Option<String>) -> String {
    let (Some(g), false) = (modulus, matches!(ring, Ring::Residues(_))) else {
        let scope = match ring {
            Ring::Residues(n) => format!(" modulo {n}"),
            Ring::Rationals | Ring::FiniteField(_) => String::new(),
            _ => ", even with fractions".to_owned(),
        };
        return format!("there is no solution{scope}: the equations contradict each other");
    };
    let cause = format!(
        "a combination of the equations has all its coefficients divisible by {g}, but not its right side"
    );
    match ring {
        Ring::Integers => {
            format!("there is no solution in integers, since {cause}; --ring Q would find one")
        }
        _ => format!("there is no solution in polynomials, only in their quotients, since {cause}"),
    }
}
