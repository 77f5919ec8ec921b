//! Polynomials in one variable over any field.

mod arithmetic;
mod intrinsics;
mod product;
mod text;

use super::operators::operators;
use super::{Arithmetic, Field, check_same_ring};
use crate::error::Result;

/// A polynomial over a [`Field`]: `Poly<BigRational>` is Q\[x\], and `Poly<Gf>` is GF(q)\[x\].
///
/// Its context is that of its field. The operators `+`, `-`, `*`, `/` and `%` panic on mixed fields
/// or a zero divisor. Their checked twins are the methods of [`Pid`](crate::Pid) and
/// [`Euclidean`](crate::Euclidean).
///
/// ```
/// use pidlin::{BigRational, Matrix, Poly};
///
/// let f: Poly<BigRational> = "(s+1)*(s-1/2)".parse()?;
/// assert_eq!((&f * &f).display_in('s').to_string(), "s^4+s^3-3/4*s^2-1/2*s+1/4");
///
/// let a = Matrix::<Poly<BigRational>>::from_rows([["x^2-1", "x+1"]])?;
/// assert_eq!(a.invariant_factors()?[0].to_string(), "x+1");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Poly<K: Field> {
    field: K::Context,
    /// From degree 0 upwards, and without trailing zeros.
    coefficients: Vec<K>,
}

operators!([K: Field] Poly<K>);

impl<K: Field> Poly<K> {
    /// The polynomial with these coefficients, from degree 0 upwards. One that lies in another
    /// field is [`MixedRings`](crate::Error::MixedRings).
    pub fn new(field: &K::Context, coefficients: impl IntoIterator<Item = K>) -> Result<Self> {
        let coefficients = Vec::from_iter(coefficients);
        coefficients.iter().try_for_each(|c| check_same_ring::<K>(field, &c.context()))?;
        Ok(Self::from_parts(field.clone(), coefficients))
    }

    /// The constant polynomial.
    pub fn constant(value: K) -> Self {
        Self::from_parts(value.context(), vec![value])
    }

    /// The polynomial x.
    pub fn variable(field: &K::Context) -> Self {
        Self::from_parts(field.clone(), vec![K::zero_in(field), K::one_in(field)])
    }

    /// Like `new`, for coefficients that are known to lie in the field.
    pub(crate) fn from_parts(field: K::Context, coefficients: Vec<K>) -> Self {
        let mut polynomial = Self { field, coefficients };
        polynomial.trim();
        polynomial
    }

    fn trim(&mut self) {
        while self.coefficients.pop_if(|c| c.vanishes()).is_some() {}
    }

    /// The coefficients, from degree 0 up to the leading one. Zero has none.
    pub fn coefficients(&self) -> &[K] {
        &self.coefficients
    }

    /// The degree, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: &K) -> Result<K> {
        check_same_ring::<K>(&self.field, &point.context())?;
        let zero = K::zero_in(&self.field);
        self.coefficients.iter().try_rfold(zero, |value, c| value.try_mul(point)?.try_add(c))
    }

    /// The formal derivative.
    pub fn derivative(&self) -> Result<Self> {
        let terms = self.coefficients.iter().zip(0..).skip(1);
        let terms = terms.map(|(c, k)| c.try_mul(&K::from_integer(k, &self.field)));
        Ok(Self::from_parts(self.field.clone(), terms.collect::<Result<_>>()?))
    }

    /// self −= factor·x^shift·source, all over one field.
    pub(crate) fn sub_shifted(&mut self, factor: &K, shift: usize, source: &Self) -> Result<()> {
        if source.coefficients.is_empty() {
            return Ok(());
        }
        let length = self.coefficients.len().max(shift + source.coefficients.len());
        self.coefficients.resize_with(length, || K::zero_in(&self.field));
        let target = &mut self.coefficients[shift..];
        K::pidlin_intrinsics().sub_multiple(target, factor, &source.coefficients)?;
        self.trim();
        Ok(())
    }

    /// self ·= x^shift.
    pub(crate) fn shift_up(&mut self, shift: usize) {
        if !self.coefficients.is_empty() && shift > 0 {
            self.coefficients.splice(..0, std::iter::repeat_n(K::zero_in(&self.field), shift));
        }
    }

    /// The machine words that the coefficients take.
    pub(crate) fn words(&self) -> u64 {
        let own = size_of::<K>().div_ceil(8) as u64;
        self.coefficients.iter().map(|c| own + K::pidlin_field().heap_words(c)).sum()
    }
}
