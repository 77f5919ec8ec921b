//! How a command ends.

use std::fmt;
use std::io::ErrorKind;
use std::process::ExitCode;

use pidlin::Error;
use pidlin::io::Named;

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

/// The status of an answer of yes or no, which stands even if nobody reads what was `printed`.
pub fn answer(is_yes: bool, printed: Outcome) -> Outcome {
    let status = if is_yes { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    match printed {
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(status),
        printed => printed.map(|_| status),
    }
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

/// The options that get past an error. The library's messages name settings, not flags.
fn hint(error: &Error, prefix: &str) -> Option<String> {
    let flags = [
        ("the format to", format!("{prefix}format sets the format")),
        ("set labels", format!("{prefix}labels sets the labels")),
        ("the ring", "--ring sets the ring, and --mod P is the polynomials over F_P".to_owned()),
        ("prime modulus", "--mod P reads polynomials over F_P, and --ring Q[x] over Q".to_owned()),
        ("not an integer", "--ring Q computes over the rationals instead".to_owned()),
        ("needs a minimal", "--minpoly gives it, as in --minpoly a^2+a+1".to_owned()),
    ];
    match error {
        Error::Input { cause, .. } => hint(cause, prefix),
        Error::LimitExceeded { limit, .. } => {
            Some(format!("--limit {}=N raises this limit", limit.name()))
        }
        Error::Ambiguous { reason }
        | Error::Malformed { reason }
        | Error::InvalidOption { reason, .. }
        | Error::InvalidElement { reason, .. } => {
            let hints = flags.into_iter().filter(|(words, _)| reason.contains(words));
            hints.map(|(_, hint)| hint).reduce(|first, second| format!("{first}; {second}"))
        }
        _ => None,
    }
}
