//! `pidlin solve`.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::ExitCode;

use pidlin::Form;
use pidlin::io::Element;

use crate::failure::{Failure, Outcome};
use crate::nullspace::FORMS;
use crate::options::one_of;
use crate::report::Value;
use crate::session::Session;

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
}

impl Solve {
    pub fn run<R: Element>(&self, session: &mut Session<R>) -> Outcome {
        session.need_named_values()?;
        let (a, b) = session.read_pair(&self.file, &self.rhs)?;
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
        let (a, b) = (a.into_dense()?, b.into_dense()?);
        let solution = session.compute(|| a.solve_with(b.entries(), self.form))?;
        let certificate = solution.certificate().map(|certificate| {
            let modulus = certificate.modulus().map_or(Value::Nothing, Value::Element);
            Value::Record(vec![("row", Value::Elements(certificate.row())), ("modulus", modulus)])
        });
        let status = if certificate.is_some() { ExitCode::FAILURE } else { ExitCode::SUCCESS };
        let report = session
            .report()
            .with("solution", solution.particular().map_or(Value::Nothing, Value::Elements))
            .with("basis", Value::Dense(solution.basis()));
        let report = match certificate {
            Some(certificate) => report.with("certificate", certificate),
            None => report.with_detail("certificate", Value::Nothing),
        };
        match report.print() {
            // The status is the answer, so it stands even if nobody reads the text.
            Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(status),
            printed => printed.map(|_| status),
        }
    }
}
