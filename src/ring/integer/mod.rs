//! The integers, unbounded and in 128 bits.

mod big;
#[cfg(feature = "num-bigint-05")]
pub(crate) mod big_05;
pub(crate) mod decimal;
mod intrinsics;
pub(crate) mod lehmer;
pub(crate) mod long;
mod machine;
pub(crate) mod primality;
mod short;
mod steps;
mod words;

use num_bigint::BigInt;

pub(crate) use self::words::{for_each_chunk, from_words, word_residue};
use crate::error::{Error, Result};

/// Reads decimal digits with an optional sign.
pub(crate) fn parse(text: &str) -> Result<BigInt> {
    let trimmed = text.trim().replace('−', "-");
    let digits = trimmed.strip_prefix(['+', '-']).unwrap_or(&trimmed);
    if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return Err(Error::invalid_element(text, "not an integer"));
    }
    let magnitude = decimal::from_digits(digits.as_bytes())?;
    Ok(if trimmed.starts_with('-') { -magnitude } else { magnitude })
}
