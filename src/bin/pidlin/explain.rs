//! `pidlin explain`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use pidlin::Factor;
use pidlin::io::{Element, Format};
use pidlin::paper::Method;

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::options::one_of;

pub const METHODS: [(&str, Method); 6] = [
    ("auto", Method::Auto),
    ("prime-steps", Method::PrimeSteps),
    ("invariant-factors", Method::InvariantFactors),
    ("elementary-divisors", Method::ElementaryDivisors),
    ("prime-shortcut", Method::PrimeShortcut),
    ("smith", Method::Smith),
];

/// A worked solution of A x = 0, from the reduced matrix step by step to a basis
#[derive(clap::Args)]
pub struct Explain {
    /// The matrix A; - for standard input
    file: PathBuf,

    /// The procedure to follow; auto is invariant-factors
    #[arg(long, default_value = "auto", value_parser = one_of(&METHODS))]
    method: Method,
}

impl Explain {
    pub fn run<R: Element + Factor>(&self, job: &mut Job<R>) -> Outcome {
        if job.options.output != Format::Plain {
            return Err(Failure::Usage("an explanation is text; use --output plain".to_owned()));
        }
        let a = job.read(&self.file)?.clear_denominators()?.into_dense()?;
        let text = job.compute(|| a.explain(self.method))?.to_string();
        std::io::stdout().write_all(in_variable(&text, job.variable()).as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }
}

/// The library's `text` with its polynomials in the input's `variable`: each x outside a word.
pub fn in_variable(text: &str, variable: char) -> String {
    let respell = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphabetic()) {
        "x" => word.replace('x', variable.encode_utf8(&mut [0; 4])),
        _ => word.to_owned(),
    };
    text.split_inclusive(|c: char| !c.is_alphabetic()).map(respell).collect()
}
