//! Integers, decimals and fractions, read exactly.

use num_bigint::BigInt;
use num_traits::{One, Pow, Zero};

use crate::error::{Error, Limit, Result};
use crate::ring::integer::lehmer;
use crate::ring::{FpPoly, PrimeField};
use crate::runtime::control::{check_limit, checkpoint};

/// Digits are read in halves above this length, since reading them in turn is quadratic.
const DIGITS_READ_IN_TURN: usize = 4000;

/// The numerator of the number that `text` spells, and its least denominator unless that is one.
pub(super) fn parse(text: &str) -> Result<(BigInt, Option<BigInt>)> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok((small.into(), None));
    }
    let (numerator, denominator) = match text.split_once('/') {
        None => decimal(text, text)?,
        Some((above, below)) => {
            let ((a, b), (c, d)) = (decimal(above.trim(), text)?, decimal(below.trim(), text)?);
            if c.is_zero() {
                return Err(Error::invalid_element(text, "its denominator is zero"));
            }
            if c < BigInt::ZERO { (-a * d, -c * b) } else { (a * d, c * b) }
        }
    };
    if denominator.is_one() {
        return Ok((numerator, None));
    }
    let common = lehmer::gcd(&numerator, &denominator);
    Ok((numerator / &common, Some(denominator / common).filter(|least| !least.is_one())))
}

/// `text`, a part of `cell` such as `-1.25e+3`, as a numerator over a power of ten.
fn decimal(text: &str, cell: &str) -> Result<(BigInt, BigInt)> {
    let (negative, unsigned) = signed(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = signed(exponent);
    let all_digits = |part: &&str| part.bytes().all(|b| b.is_ascii_digit());
    let lacks_digits = exponent.is_empty() || (whole.is_empty() && fraction.is_empty());
    if lacks_digits || ![whole, fraction, exponent].iter().all(all_digits) {
        return Err(explain(cell));
    }
    let exponent = exponent.parse().unwrap_or(u64::MAX);
    check_limit(Limit::DecimalExponent, exponent)?;
    let fraction = fraction.trim_end_matches('0');
    let (up, down) = if shrinks { (0, exponent) } else { (exponent, 0) };
    let down = down.saturating_add(fraction.len() as u64);
    let mut value = digits([whole, fraction].concat().as_bytes())?;
    if up > down {
        value *= power_of_ten(up - down);
    }
    Ok((if negative { -value } else { value }, power_of_ten(down.saturating_sub(up))))
}

fn signed(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn power_of_ten(exponent: u64) -> BigInt {
    BigInt::from(10).pow(exponent)
}

fn digits(text: &[u8]) -> Result<BigInt> {
    if text.len() <= DIGITS_READ_IN_TURN {
        return Ok(BigInt::parse_bytes(text, 10).unwrap_or_default());
    }
    checkpoint("reading a long number", 0, 1)?;
    let (high, low) = text.split_at(text.len() / 2);
    Ok(digits(high)? * power_of_ten(low.len() as u64) + digits(low)?)
}

/// Whether `cell` would be an entry if polynomials were being read.
pub(super) fn is_polynomial(cell: &str) -> bool {
    // Without its digits after the first of each number, the cell is cheap to try.
    let mut outline = Vec::from_iter(cell.chars());
    outline.dedup_by(|next, last| next.is_ascii_digit() && last.is_ascii_digit());
    PrimeField::new(2).and_then(|field| FpPoly::parse(field, &String::from_iter(outline))).is_ok()
}

/// Why `cell` is no number, and what to do about it.
fn explain(cell: &str) -> Error {
    let numeric = cell.contains(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "+-.,'".contains(c));
    let doubt = |reason: &str| Error::Ambiguous {
        reason: format!("'{}' is ambiguous: {reason}", Error::excerpt(cell)),
    };
    if numeric && cell.contains(',') {
        doubt(
            "the comma may mark thousands or decimals, or part two entries; write numbers like \
             1234.5, use one separator throughout, and put [ ] around rows that ';' parts",
        )
    } else if numeric && cell.contains(char::is_whitespace) {
        doubt(
            "the space may mark thousands or part two entries; write numbers without spaces, \
             use one separator throughout, and put [ ] around rows that ';' parts",
        )
    } else if cell == "..." || cell == "…" {
        Error::invalid_element(cell, "the matrix was printed in part; print all of it")
    } else if cell.contains(['[', '{']) {
        Error::invalid_element(cell, "a bracket is not closed, or text follows the matrix")
    } else if cell.contains(['^', '*', '+', 'x']) && is_polynomial(cell) {
        Error::invalid_element(cell, "not a number; polynomials need a prime modulus")
    } else {
        Error::invalid_element(cell, "not a number")
    }
}
