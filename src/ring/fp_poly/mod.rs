//! Polynomials in one variable over a prime field, with coefficients in machine words.

mod arithmetic;
mod conversion;
mod field;
mod intrinsics;
pub(crate) mod text;

pub use field::PrimeField;

use crate::modular::polynomial::trim;
use crate::ring::operators::operators;

/// A polynomial over a [`PrimeField`].
///
/// The operators `+`, `-`, `*`, `/` and `%` panic on mixed fields or a zero divisor. Their checked
/// twins are the methods of [`Pid`](crate::Pid) and [`Euclidean`](crate::Euclidean).
///
/// ```
/// use pidlin::{FpPoly, PrimeField};
///
/// let field = PrimeField::new(7)?;
/// let f = FpPoly::parse(field, "3x^2 - x")?;
/// let g = FpPoly::new(field, [1, 1]);
/// assert_eq!((&f * &g).to_string(), "3*x^3+2*x^2+6*x");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FpPoly {
    field: PrimeField,
    /// Reduced, from degree 0 upwards, and without trailing zeros.
    coefficients: Vec<u64>,
}

operators!([] FpPoly);

impl FpPoly {
    /// The polynomial with these coefficients, from degree 0 upwards, each taken modulo p.
    pub fn new(field: PrimeField, coefficients: impl IntoIterator<Item = u64>) -> Self {
        let reduced = coefficients.into_iter().map(|c| field.modulus().reduce(c));
        Self::from_reduced(field, reduced.collect())
    }

    pub(crate) fn from_reduced(field: PrimeField, mut coefficients: Vec<u64>) -> Self {
        trim(&mut coefficients);
        Self { field, coefficients }
    }

    /// The field of the coefficients.
    pub fn field(&self) -> PrimeField {
        self.field
    }

    /// The coefficients in `0..p`, from degree 0 up to the leading one. Zero has none.
    pub fn coefficients(&self) -> &[u64] {
        &self.coefficients
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: u64) -> u64 {
        let modulus = self.field.modulus();
        let point = modulus.reduce(point);
        self.coefficients.iter().rfold(0, |value, &c| modulus.mul_add(value, point, c))
    }
}
