//! The rings whose elements can be read.

use num_bigint::BigInt;

use super::number;
use crate::error::{Error, Result};
use crate::ring::{FpPoly, Pid, PrimeField, polynomial};

/// A ring that a [`Reader`](super::Reader) can read: `BigInt`, `i128` or `FpPoly`.
///
/// The trait is sealed, and the items of its private supertrait are no part of the interface.
pub trait Element: Pid + Parse {}

impl Element for BigInt {}
impl Element for i128 {}
impl Element for FpPoly {}

/// The reading behind [`Element`].
pub trait Parse: Pid {
    /// Whether an element may hold a letter and spaces.
    #[doc(hidden)]
    const IS_POLYNOMIAL: bool = false;

    /// A numerator, and a denominator unless that is one. `variable` is the letter used so far.
    #[doc(hidden)]
    fn parse_cell(
        cell: &str,
        context: &Self::Context,
        variable: &mut Option<char>,
    ) -> Result<(Self, Option<Self>)>;

    /// The machine words that this takes, which limits count.
    #[doc(hidden)]
    fn words(&self) -> u64;
}

impl Parse for BigInt {
    #[inline]
    fn parse_cell(cell: &str, (): &(), _: &mut Option<char>) -> Result<(Self, Option<Self>)> {
        number::parse(cell)
    }

    fn words(&self) -> u64 {
        self.iter_u64_digits().len() as u64
    }
}

impl Parse for i128 {
    fn parse_cell(cell: &str, (): &(), _: &mut Option<char>) -> Result<(Self, Option<Self>)> {
        let narrow = |n: BigInt| n.try_into().map_err(|_| Error::Overflow);
        let (numerator, denominator) = number::parse(cell)?;
        Ok((narrow(numerator)?, denominator.map(narrow).transpose()?))
    }

    fn words(&self) -> u64 {
        1
    }
}

impl Parse for FpPoly {
    const IS_POLYNOMIAL: bool = true;

    fn parse_cell(
        cell: &str,
        &field: &PrimeField,
        variable: &mut Option<char>,
    ) -> Result<(Self, Option<Self>)> {
        let polynomial = polynomial::text::parse(field, cell, variable).or_else(|error| {
            // A spreadsheet may have saved a constant as `3.0`.
            let Ok((constant, None)) = number::parse(cell) else { return Err(error) };
            Self::parse(field, &constant.to_string())
        })?;
        Ok((polynomial, None))
    }

    fn words(&self) -> u64 {
        self.coefficients().len() as u64
    }
}

#[cfg(feature = "num-bigint-05")]
impl Element for num_bigint_05::BigInt {}

#[cfg(feature = "num-bigint-05")]
impl Parse for num_bigint_05::BigInt {
    fn parse_cell(cell: &str, (): &(), _: &mut Option<char>) -> Result<(Self, Option<Self>)> {
        use crate::ring::integer::big_05::to_05;

        let (numerator, denominator) = number::parse(cell)?;
        Ok((to_05(&numerator), denominator.as_ref().map(to_05)))
    }

    fn words(&self) -> u64 {
        self.iter_u64_digits().len() as u64
    }
}
