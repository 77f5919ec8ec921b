//! Integers, decimals and fractions, read exactly.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::error::{Error, Result};
use crate::ring::expression::{self, number::Decimal};
use crate::ring::integer::lehmer;

/// The digits that every `f64` keeps.
const FLOAT_DIGITS: i64 = 15;

/// The numerator of the number that `text` spells, and its least denominator unless that is one.
#[inline]
pub(super) fn parse(text: &str) -> Result<(BigInt, Option<BigInt>)> {
    text.parse::<i64>().map_or_else(|_| parse_long(text), |small| Ok((small.into(), None)))
}

/// The value of a text such as `12` or `2^127-1`, if that is an integer.
pub(super) fn integer(text: &str) -> Option<BigInt> {
    let (value, denominator) = parse(text.trim()).ok()?;
    denominator.is_none().then_some(value)
}

fn parse_long(text: &str) -> Result<(BigInt, Option<BigInt>)> {
    let (numerator, denominator) = match text.split_once('/') {
        // Other expressions are rather dates, ranges or an accountant's negative numbers.
        _ if text.contains(['^', '*']) => match expression::constant::<BigRational>(&(), text) {
            Err(Error::InvalidElement { .. }) => return Err(explain(text)),
            value => value?.into_raw(),
        },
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
    let digits = unsigned(text);
    let number = Decimal::starting(digits, true).filter(|number| number.length == digits.len());
    let (value, scale) = number.ok_or_else(|| explain(cell))?.value()?;
    Ok((if text.starts_with('-') { -value } else { value }, scale))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// Whether `text` is a decimal number such as programs print when they round.
pub(super) fn looks_rounded(text: &str) -> bool {
    let (mantissa, exponent) =
        unsigned(text).split_once(['e', 'E']).unwrap_or((unsigned(text), "0"));
    let (Some((whole, fraction)), Ok(exponent)) =
        (mantissa.split_once('.'), exponent.parse::<i32>())
    else {
        return false;
    };
    let (exponent, used) = (i64::from(exponent), fraction.trim_end_matches('0'));
    let decimals = used.len() as i64 - exponent;
    // 1.23457e+11 has no units digit, and 12345678901234567168.0 has more digits than a float.
    let lacks_units = fraction.len() >= 2 && exponent > fraction.len() as i64;
    let is_too_long = fraction.len() >= 2 && whole.len() as i64 + exponent > FLOAT_DIGITS + 1
        || whole.len() as i64 > FLOAT_DIGITS + 1;
    // A fraction over a power of two, which a float holds exactly, ends in 25 or 75.
    let is_endless = (decimals >= 4 && used.trim_start_matches('0').len() >= 4)
        || (decimals >= 3 && (used.ends_with("33") || used.ends_with("67")));
    fraction.bytes().all(|b| b.is_ascii_digit())
        && (lacks_units
            || is_too_long
            || is_endless && !used.ends_with("25") && !used.ends_with("75"))
}

/// Whether `cell` would be an entry if polynomials were being read.
pub(super) fn is_polynomial(cell: &str) -> bool {
    // With a 1 for each number, the cell is cheap to try.
    let mut outline =
        Vec::from_iter(cell.chars().map(|c| if c.is_ascii_digit() { '1' } else { c }));
    outline.dedup_by(|next, last| (*next, *last) == ('1', '1'));
    let is_label = cell.contains(['(', '/', '.']) && !cell.contains(['^', '*', '+']);
    !is_label
        && expression::quotient::<BigRational>(&(), &String::from_iter(outline), &mut None).is_ok()
}

/// Whether `cell` is a number in round brackets, which accountants write for a negative one.
pub(super) fn is_in_brackets(cell: &str) -> bool {
    let inside = cell.strip_prefix('(').and_then(|open| open.strip_suffix(')'));
    inside.is_some_and(|inside| inside.bytes().all(|b| b.is_ascii_digit() || b".,".contains(&b)))
}

/// Why `cell` is no number, and what to do about it.
pub(super) fn explain(cell: &str) -> Error {
    let numeric = cell.contains(|c: char| c.is_ascii_digit())
        && cell.chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || "+-.,'".contains(c));
    let doubt = |reason: &str| Error::Ambiguous {
        reason: format!("'{}' is ambiguous: {reason}", Error::excerpt(cell)),
    };
    if numeric && cell.contains(',') {
        doubt(
            "if the comma marks thousands or decimals, write numbers like 1234.5; if it parts \
             entries, use one separator throughout, or put [ ] around rows that ';' parts",
        )
    } else if numeric && cell.contains(char::is_whitespace) {
        doubt(
            "if the space marks thousands, write numbers without spaces; if it parts entries, use \
             one separator throughout, or put [ ] around rows that ';' parts",
        )
    } else if is_in_brackets(cell) {
        doubt("the brackets may mark a negative number; write it with or without a minus sign")
    } else if is_ellipsis(cell) {
        Error::invalid_element(cell, "the matrix was printed in part; print all of it")
    } else if cell.contains(['[', '{']) {
        Error::invalid_element(cell, "a bracket is not closed, or text follows the matrix")
    } else if cell.contains(['^', '*', '+', 'x'])
        && cell.contains(char::is_alphabetic)
        && is_polynomial(cell)
    {
        Error::invalid_element(cell, "not a number; polynomials need a prime modulus, or Q[x]")
    } else {
        Error::invalid_element(cell, "not a number")
    }
}

pub(super) fn is_ellipsis(cell: &str) -> bool {
    matches!(
        cell,
        "..." | ".." | "…" | "⋮" | "⋯" | "⋱" | "\\dots" | "\\cdots" | "\\ldots" | "\\vdots"
    )
}
