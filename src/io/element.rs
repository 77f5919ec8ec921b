//! The rings whose elements can be read.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::number;
use crate::error::{Error, Result};
use crate::ring::{Field, FpPoly, GaloisField, Gf, Pid, Poly, PrimeField, expression, fp_poly};

/// A ring that a [`Reader`](super::Reader) can read: `BigInt`, `i128`, `BigRational`, `Gf`,
/// `FpPoly`, or `Poly` over any field.
///
/// The trait is sealed, and the items of its private supertrait are no part of the interface.
pub trait Element: Pid + Parse {}

impl Element for BigInt {}
impl Element for i128 {}
impl Element for BigRational {}
impl Element for Gf {}
impl Element for FpPoly {}
impl<K: Field> Element for Poly<K> {}

/// The reading behind [`Element`].
pub trait Parse: Pid {
    /// Whether an element may hold letters and spaces.
    #[doc(hidden)]
    fn has_letters(_context: &Self::Context) -> bool {
        false
    }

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

impl Parse for BigRational {
    fn parse_cell(cell: &str, (): &(), _: &mut Option<char>) -> Result<(Self, Option<Self>)> {
        let (numerator, denominator) = number::parse(cell)?;
        Ok((Self::new_raw(numerator, denominator.unwrap_or_else(|| 1.into())), None))
    }

    fn words(&self) -> u64 {
        (self.numer().bits() + self.denom().bits()).div_ceil(64)
    }
}

impl Parse for Gf {
    fn has_letters(field: &GaloisField) -> bool {
        field.degree() > 1
    }

    fn parse_cell(
        cell: &str,
        field: &GaloisField,
        _: &mut Option<char>,
    ) -> Result<(Self, Option<Self>)> {
        if !Self::has_letters(field)
            && let (integer, None) = number::parse(cell)?
        {
            return Ok((Self::new(field, integer), None));
        }
        Ok((Self::parse(field, cell)?, None))
    }

    fn words(&self) -> u64 {
        1 + Self::pidlin_field().heap_words(self)
    }
}

impl Parse for FpPoly {
    fn has_letters(_: &PrimeField) -> bool {
        true
    }

    fn parse_cell(
        cell: &str,
        &field: &PrimeField,
        variable: &mut Option<char>,
    ) -> Result<(Self, Option<Self>)> {
        fp_poly::text::parse_quotient(field, cell, variable)
    }

    fn words(&self) -> u64 {
        self.coefficients().len() as u64
    }
}

impl<K: Field> Parse for Poly<K> {
    fn has_letters(_: &K::Context) -> bool {
        true
    }

    fn parse_cell(
        cell: &str,
        field: &K::Context,
        variable: &mut Option<char>,
    ) -> Result<(Self, Option<Self>)> {
        expression::quotient(field, cell, variable)
    }

    fn words(&self) -> u64 {
        Poly::words(self)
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
