//! How a command ends.

use std::fmt;
use std::process::ExitCode;

use pidlin::Error;

use crate::options::limit_name;

/// The exit status for bad input, which clap also uses for bad arguments.
pub const BAD_INPUT: u8 = 2;

pub type Result<T> = std::result::Result<T, Failure>;

/// The exit status of a command that has an answer, or why it has none.
pub type Outcome = Result<ExitCode>;

#[derive(Debug)]
pub enum Failure {
    Library(Error),
    /// From reading the second file, which has flags of its own.
    SecondFile(Error),
    Usage(String),
    Output(std::io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Output(error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library(error) | Self::SecondFile(error) => {
                write!(f, "{error}")?;
                let prefix = if matches!(self, Self::SecondFile(_)) { "--second-" } else { "--" };
                hint(error, prefix).map_or(Ok(()), |hint| write!(f, "\nhint: {hint}"))
            }
            Self::Usage(message) => f.write_str(message),
            Self::Output(error) => write!(f, "cannot write the output: {error}"),
        }
    }
}

/// The option that gets past an error. The library's messages name settings, not flags.
fn hint(error: &Error, prefix: &str) -> Option<String> {
    let flags = [
        ("the format to", format!("{prefix}format sets the format")),
        ("set labels", format!("{prefix}labels sets the labels")),
        ("prime modulus", "--mod P reads polynomials over F_P".to_owned()),
    ];
    match error {
        Error::Input { cause, .. } => hint(cause, prefix),
        Error::LimitExceeded { limit, .. } => {
            Some(format!("--limit {}=N raises this limit", limit_name(*limit)?))
        }
        Error::Ambiguous { reason }
        | Error::Malformed { reason }
        | Error::InvalidElement { reason, .. } => {
            flags.into_iter().find(|(words, _)| reason.contains(words)).map(|(_, hint)| hint)
        }
        _ => None,
    }
}
