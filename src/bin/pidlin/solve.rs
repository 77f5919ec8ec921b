//! `pidlin solve`.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::ExitCode;

use pidlin::io::Element;
use pidlin::{Certificate, Form};

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::nullspace::FORMS;
use crate::options::{SecondFile, one_of};
use crate::report::Value;
use crate::stored::Stored;

/// One solution of A x = b and a basis of those of A x = 0, or a proof that there is none
#[derive(clap::Args)]
pub struct Solve {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The vector b, as one row or one column; - for standard input
    rhs: PathBuf,

    /// Which basis; the solution is reduced against it
    #[arg(long, default_value = "compact", value_parser = one_of(&FORMS))]
    form: Form,

    /// Leave out the basis, which for a large sparse system is mostly zeros
    #[arg(long)]
    no_basis: bool,

    #[command(flatten)]
    second: SecondFile,
}

impl Solve {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        job.need_named_values()?;
        let fits = |(rows, _), b| b == (rows, 1) || b == (1, rows);
        let (a, b) = job.read_pair([&self.file, &self.rhs], &self.second, fits)?;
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
        let (a, b) = a.clear_denominators_with(b)?;
        let b = b.into_dense()?;
        match Stored::for_basis(a, self.form == Form::Compact)? {
            Stored::Dense(a) => {
                let solution = job.compute(|| a.solve_with(b.entries(), self.form))?;
                let (outcome, basis) = solution.into_parts();
                print(job, &outcome, (!self.no_basis).then_some(Value::Dense(&basis)))
            }
            Stored::Sparse(a) => {
                let (outcome, basis) = job.compute(|| a.solve(b.entries()))?.into_parts();
                print(job, &outcome, (!self.no_basis).then_some(Value::Sparse(&basis)))
            }
        }
    }
}

fn print<'a, R: Element>(
    job: &Job<R>,
    outcome: &'a Result<Vec<R>, Certificate<R>>,
    basis: Option<Value<'a, R>>,
) -> Outcome {
    let solution = outcome.as_deref().map_or(Value::Nothing, Value::Elements);
    let report = job.report().with("solution", solution);
    let report = match basis {
        Some(basis) => report.with("basis", basis),
        None => report,
    };
    let (report, status) = match outcome {
        Ok(_) => (report.with_detail("certificate", Value::Nothing), ExitCode::SUCCESS),
        Err(certificate) => {
            let modulus = certificate.modulus().map_or(Value::Nothing, Value::Element);
            let parts = vec![("row", Value::Elements(certificate.row())), ("modulus", modulus)];
            (report.with("certificate", Value::Record(parts)), ExitCode::FAILURE)
        }
    };
    match report.print() {
        // The status is the answer, so it stands even if nobody reads the text.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(status),
        printed => printed.map(|_| status),
    }
}
