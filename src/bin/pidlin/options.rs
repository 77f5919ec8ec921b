//! The options that every command takes.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pidlin::io::{Format, Labels};
use pidlin::{Control, Limit};

use crate::failure::{Failure, Result};

/// Far more than any machine has cores, and few enough to start at once.
const MOST_THREADS: i64 = 1024;

const FORMATS: [&str; 7] = ["plain", "csv", "json", "gp", "4ti2", "mtx", "sms"];

const LABELS: [(&str, Labels); 5] = [
    ("auto", Labels::Auto),
    ("none", Labels::None),
    ("rows", Labels::Rows),
    ("columns", Labels::Columns),
    ("both", Labels::Both),
];

const LIMITS: [(&str, Limit); 5] = [
    ("dimension", Limit::Dimension),
    ("dense-entries", Limit::DenseEntries),
    ("degree", Limit::Degree),
    ("decimal-exponent", Limit::DecimalExponent),
    ("nesting", Limit::Nesting),
];

#[derive(Args)]
pub struct Options {
    /// Entries are polynomials over F_P, for a prime P below 2^64
    #[arg(long = "mod", value_name = "P", global = true)]
    pub modulus: Option<u64>,

    /// The format of FILE [default: found from the text]
    #[arg(long, global = true, value_parser = formats())]
    pub format: Option<Format>,

    /// Which edges of the table in FILE hold labels
    #[arg(long, global = true, default_value = "auto", value_parser = one_of(&LABELS))]
    pub labels: Labels,

    /// The format of the output
    #[arg(long, value_name = "FORMAT", global = true, default_value = "plain", value_parser = formats())]
    pub output: Format,

    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,

    /// Print the seconds of the computation alone on standard error
    #[arg(long, global = true)]
    pub time: bool,

    /// Change a limit: dimension, dense-entries, degree, decimal-exponent or nesting
    #[arg(long = "limit", value_name = "NAME=N", global = true, value_parser = parse_limit)]
    limits: Vec<(Limit, u64)>,
}

/// How the file after the matrix is read.
#[derive(Args)]
pub struct SecondFile {
    /// As --format, for the second file
    #[arg(long, value_name = "FORMAT", value_parser = formats())]
    pub second_format: Option<Format>,

    /// As --labels, for the second file
    #[arg(long, value_name = "LABELS", default_value = "auto", value_parser = one_of(&LABELS))]
    pub second_labels: Labels,
}

impl Options {
    pub fn control(&self) -> Control {
        self.limits.iter().fold(Control::new(), |control, &(limit, n)| control.limit(limit, n))
    }

    /// Starts the pool now, so that `--time` does not count it.
    pub fn start_threads(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        let pool = if self.threads == Some(1) { pool.use_current_thread() } else { pool };
        pool.build_global()
            .map_err(|error| Failure::Usage(format!("cannot start threads: {error}")))
    }
}

/// A parser of the names in `choices`, which the help lists.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0))
        .try_map(|name| named(choices, &name).ok_or("unknown value"))
}

fn named<T: Copy>(choices: &[(&str, T)], name: &str) -> Option<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1)
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(FORMATS).try_map(|name| name.parse::<Format>())
}

pub fn limit_name(limit: Limit) -> Option<&'static str> {
    LIMITS.iter().find(|choice| choice.1 == limit).map(|choice| choice.0)
}

fn parse_limit(text: &str) -> std::result::Result<(Limit, u64), String> {
    let parsed =
        text.split_once('=').and_then(|(name, n)| named(&LIMITS, name).zip(n.parse().ok()));
    parsed.ok_or_else(|| {
        format!("expected NAME=N, with NAME one of {}", LIMITS.map(|choice| choice.0).join(", "))
    })
}
