//! The names of settings, as the command spells them.

use std::str::FromStr;

use super::{Format, Labels};
use crate::error::{Error, Limit, Result};
use crate::generic::Form;
use crate::paper::Method;

/// A setting whose values have names. [`FromStr`] reads them in either case.
///
/// ```
/// use pidlin::io::Named;
/// use pidlin::{Form, Limit};
///
/// assert_eq!("canonical".parse(), Ok(Form::Canonical));
/// assert_eq!(Limit::DenseEntries.name(), "dense-entries");
/// ```
pub trait Named: Copy + PartialEq + FromStr<Err = Error> + 'static {
    /// Every value, after its name.
    const NAMES: &'static [(&'static str, Self)];

    /// The name of this value.
    fn name(self) -> &'static str {
        Self::NAMES.iter().find(|named| named.1 == self).map_or("", |named| named.0)
    }
}

fn parse<T: Named>(setting: &'static str, text: &str) -> Result<T> {
    let found = T::NAMES.iter().find(|named| named.0.eq_ignore_ascii_case(text));
    found.map(|named| named.1).ok_or_else(|| {
        let names = Vec::from_iter(T::NAMES.iter().map(|named| named.0)).join(", ");
        Error::invalid_option(setting, format!("'{}' is none of {names}", Error::excerpt(text)))
    })
}

macro_rules! named {
    ($type:ty, $setting:literal: $($name:literal => $value:ident),+) => {
        impl Named for $type {
            const NAMES: &'static [(&'static str, Self)] = &[$(($name, Self::$value)),+];
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                parse($setting, text)
            }
        }
    };
}

named!(Format, "format": "plain" => Plain, "csv" => Csv, "json" => Json, "gp" => Gp,
    "4ti2" => FourTiTwo, "mtx" => MatrixMarket, "sms" => Sms);

named!(Labels, "labels": "auto" => Auto, "none" => None, "rows" => Rows, "columns" => Columns,
    "both" => Both);

named!(Form, "form": "compact" => Compact, "reduced" => Reduced, "canonical" => Canonical);

named!(Method, "method": "auto" => Auto, "prime-steps" => PrimeSteps,
    "invariant-factors" => InvariantFactors, "elementary-divisors" => ElementaryDivisors,
    "prime-shortcut" => PrimeShortcut, "smith" => Smith);

named!(Limit, "limit": "dimension" => Dimension, "dense-entries" => DenseEntries,
    "degree" => Degree, "decimal-exponent" => DecimalExponent, "nesting" => Nesting,
    "candidates" => Candidates);

impl std::fmt::Display for Format {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
