//! One run of the command: what its options allow, and how its answer is written.

use std::io::Write;
use std::process::ExitCode;

use pidlin::Error;
use pidlin::io::{Format, Ring};

use crate::failure::{Failure, Outcome, Result};
use crate::options::Options;
use crate::report::Report;
use crate::shared::common_variable;

/// All of a run that does not depend on the type of the entries.
pub struct Invocation<'a> {
    pub options: &'a Options,
    pub ring: &'a Ring,
    /// The most bytes that a gzip file may unpack to.
    pub most_unpacked: u64,
    /// The letter of the polynomials read so far.
    variable: Option<char>,
}

impl<'a> Invocation<'a> {
    pub fn new(options: &'a Options, ring: &'a Ring, most_unpacked: u64) -> Self {
        Self { options, ring, most_unpacked, variable: None }
    }

    /// An empty report in the chosen format.
    pub fn report<'b>(&self) -> Report<'b> {
        Report::new(self.options.output, self.variable)
    }

    /// Prints a text of the library, with its polynomials in the letter of the input.
    pub fn print(&self, text: &str) -> Outcome {
        let text = self.ring.respell(text, self.letter());
        std::io::stdout().write_all(text.as_bytes())?;
        Ok(ExitCode::SUCCESS)
    }

    /// Refuses, before any work, an output format that holds one matrix and nothing else.
    pub fn need_named_values(&self) -> Result<()> {
        match self.options.output {
            Format::Plain | Format::Csv | Format::Json | Format::Gp => Ok(()),
            format => Err(Failure::Usage(format!(
                "{format} holds one matrix, and this answer is not that; \
                 use --output plain, json or gp"
            ))),
        }
    }

    /// Refuses, before any work, an output format other than text or JSON.
    pub fn need_text(&self, answer: &str) -> Result<()> {
        match self.options.output {
            Format::Plain | Format::Json => Ok(()),
            _ => Err(Failure::Usage(format!("{answer} is no matrix; use --output plain or json"))),
        }
    }

    /// The `labels` that the answer is to be printed in, if `--names` asks for that.
    pub fn names(&self, labels: Option<&[String]>) -> Result<Option<Vec<String>>> {
        if !self.options.names {
            return Ok(None);
        }
        self.need_named_values().map_err(|_| {
            Failure::Usage(format!("{} has no place for --names", self.options.output))
        })?;
        let refusal =
            "--names needs a label for each coordinate of the answer, and the file has none";
        labels.map(|labels| Some(labels.to_vec())).ok_or_else(|| Failure::Usage(refusal.to_owned()))
    }

    /// The refusal of what has no meaning over Z/n.
    pub fn need_domain(&self, what: &str) -> Failure {
        let ring = self.ring;
        Failure::Usage(format!(
            "{what} is not defined over {ring}; for a prime p, use --ring GF(p)"
        ))
    }

    /// Records the letter of a file's polynomials, which must be that of the files before it.
    pub fn use_variable(&mut self, letter: Option<char>) -> Result<()> {
        self.variable = common_variable(self.variable, letter)?;
        Ok(())
    }

    /// The letter that answers are written in.
    pub fn letter(&self) -> char {
        self.variable.unwrap_or('x')
    }

    /// Adds to an unreadable entry that `--mod` did not mean polynomials.
    pub fn explained(&self, error: Error) -> Failure {
        match (&error, self.ring, &self.options.modulus) {
            (Error::Input { cause, .. }, Ring::Residues(n), Some(_))
                if matches!(**cause, Error::InvalidElement { .. } | Error::Ambiguous { .. }) =>
            {
                let failure = Failure::Library(error);
                Failure::Usage(format!(
                    "{failure}\nnote: {n} is not prime, so entries must be integers"
                ))
            }
            _ => error.into(),
        }
    }
}
