//! The file formats and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A way to write a matrix down.
///
/// ```
/// use pidlin::io::Format;
///
/// assert_eq!("mtx".parse(), Ok(Format::MatrixMarket));
/// assert_eq!(Format::FourTiTwo.to_string(), "4ti2");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `plain`: a row a line. Written with spaces; read with tabs, commas or semicolons too.
    #[default]
    Plain,
    /// `csv`: as plain, but written with commas, and `1,234` is read as two entries.
    Csv,
    /// `json`: a list of rows, whose entries are strings. Read like [`Gp`](Self::Gp).
    Json,
    /// `gp`: `[1,2;3,4]`, as in PARI/GP and MATLAB. Any text in brackets is read, such as that of
    /// Python, NumPy, Sage or Mathematica.
    Gp,
    /// `4ti2`: the numbers of rows and columns, then all entries.
    FourTiTwo,
    /// `mtx`: Matrix Market. Written as coordinate and general; read in every real variety.
    MatrixMarket,
    /// `sms`: `rows columns M`, then `row column value` from 1, then `0 0 0`.
    Sms,
}

const NAMES: [(Format, &str); 7] = [
    (Format::Plain, "plain"),
    (Format::Csv, "csv"),
    (Format::Json, "json"),
    (Format::Gp, "gp"),
    (Format::FourTiTwo, "4ti2"),
    (Format::MatrixMarket, "mtx"),
    (Format::Sms, "sms"),
];

impl Format {
    /// The format that a file's extension suggests, where its text may leave a doubt.
    pub(super) fn suggested_by(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "mat" | "lat" | "rhs" => Some(Self::FourTiTwo),
            "csv" | "tsv" => Some(Self::Csv),
            "mtx" => Some(Self::MatrixMarket),
            "sms" => Some(Self::Sms),
            _ => None,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().filter(|(format, _)| format == self).try_for_each(|(_, name)| f.pad(name))
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found.map(|&(format, _)| format).ok_or_else(|| {
            let names = NAMES.map(|(_, name)| name).join(", ");
            Error::invalid_option("format", format!("'{text}' is none of {names}"))
        })
    }
}
