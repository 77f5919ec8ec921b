//! `pidlin verify`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use pidlin::Verdict;
use pidlin::io::{Element, Format};
use serde_json::json;

use crate::explain::in_variable;
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::options::SecondFile;

/// Whether given vectors are a basis of all solutions of A x = 0, and if not, why not
#[derive(clap::Args)]
pub struct Verify {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The vectors, one a row; - for standard input
    basis: PathBuf,

    /// Check a basis for y A = 0 instead
    #[arg(long)]
    left: bool,

    #[command(flatten)]
    second: SecondFile,
}

impl Verify {
    pub fn run<R: Element>(&self, job: &mut Job<R>) -> Outcome {
        if !matches!(job.options.output, Format::Plain | Format::Json) {
            return Err(Failure::Usage(
                "a verdict is no matrix; use --output plain or json".into(),
            ));
        }
        let fits = |(rows, cols), (_, length)| length == if self.left { rows } else { cols };
        let (document, basis) = job.read_pair([&self.file, &self.basis], &self.second, fits)?;
        let equations = if self.left { document.transpose() } else { document };
        let a = equations.clear_denominators()?.into_dense()?;
        let basis = basis.into_dense()?;
        let verdict = job.compute(|| a.verify(&basis))?;
        let text = match job.options.output {
            Format::Json => to_json(&verdict).to_string(),
            _ => verdict.to_string(),
        };
        // The status is the answer, so it stands even if nobody reads the text.
        match writeln!(std::io::stdout(), "{}", in_variable(&text, job.variable())) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(if verdict.is_basis() { ExitCode::SUCCESS } else { ExitCode::FAILURE }),
        }
    }
}

fn to_json<R: Element>(verdict: &Verdict<R>) -> serde_json::Value {
    let mut object = match verdict {
        Verdict::NotASolution { vector, equation } => {
            json!({"reason": "not-a-solution", "vector": vector, "equation": equation})
        }
        Verdict::Dependent { vectors, rank } => {
            json!({"reason": "dependent", "vectors": vectors, "rank": rank})
        }
        Verdict::TooFew { vectors, nullity } => {
            json!({"reason": "too-few", "vectors": vectors, "nullity": nullity})
        }
        Verdict::Sublattice { index } => {
            json!({"reason": "sublattice", "index": index.to_string()})
        }
        _ => json!({"reason": null}),
    };
    object["is_basis"] = verdict.is_basis().into();
    object
}
