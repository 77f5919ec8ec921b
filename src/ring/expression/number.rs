//! Decimal numbers, read exactly.

use num_bigint::BigInt;
use num_traits::Pow;

use crate::error::{Limit, Result};
use crate::ring::integer::decimal::from_digits;
use crate::runtime::control::check_limit;

/// The parts of an unsigned number such as `1.25e+3`.
pub(crate) struct Decimal<'a> {
    whole: &'a str,
    fraction: &'a str,
    exponent: &'a str,
    exponent_is_negative: bool,
    /// The bytes of the text that it takes.
    pub length: usize,
}

impl<'a> Decimal<'a> {
    /// The longest number that `text` starts with. An `e` is part of it only `with_exponent`.
    pub fn starting(text: &'a str, with_exponent: bool) -> Option<Self> {
        let digits = |s: &'a str| s.split_at(s.bytes().take_while(u8::is_ascii_digit).count());
        let (whole, rest) = digits(text);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let signed = rest.strip_prefix(['e', 'E']).filter(|_| with_exponent).unwrap_or("");
        let (exponent, after) = digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
        let length = text.len() - if exponent.is_empty() { rest.len() } else { after.len() };
        let exponent_is_negative = signed.starts_with('-');
        (whole.len() + fraction.len() > 0).then_some(Self {
            whole,
            fraction,
            exponent,
            exponent_is_negative,
            length,
        })
    }

    /// The value, as a numerator over a power of ten.
    pub fn value(&self) -> Result<(BigInt, BigInt)> {
        let exponent = match self.exponent {
            "" => 0,
            digits => digits.parse().unwrap_or(u64::MAX),
        };
        check_limit(Limit::DecimalExponent, exponent)?;
        let fraction = self.fraction.trim_end_matches('0');
        let (up, down) = if self.exponent_is_negative { (0, exponent) } else { (exponent, 0) };
        let down = down.saturating_add(fraction.len() as u64);
        let mut value = from_digits([self.whole, fraction].concat().as_bytes())?;
        if up > down {
            value *= power_of_ten(up - down);
        }
        Ok((value, power_of_ten(down.saturating_sub(up))))
    }
}

fn power_of_ten(exponent: u64) -> BigInt {
    BigInt::from(10).pow(exponent)
}
