//! Vectors over Q\[x\] as integer numerators over one denominator, and their lowest terms.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::integral::{Integral, QPoly, ZPoly, negate, rational, remove_content};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::Poly;
use crate::ring::integer::lehmer;
use crate::runtime::control::checkpoint;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// This many fractions share one long gcd, which costs several of their products.
const SHARED_GCD: usize = 16;

/// A vector over Q\[x\], as numerators over one positive denominator.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    pub numerators: Vec<ZPoly>,
    pub denominator: BigInt,
}

impl Scaled {
    /// The polynomial divided by its leading coefficient.
    pub fn monic(mut f: ZPoly) -> Self {
        if f.last().is_some_and(BigInt::is_negative) {
            negate(&mut f);
        }
        Self { denominator: f.last().cloned().unwrap_or(BigInt::ONE), numerators: vec![f] }
    }

    /// Cancels what the denominator shares with all numerators.
    pub fn cancel(&mut self) {
        let common = remove_content(&mut self.numerators, self.denominator.clone());
        self.denominator /= common;
    }

    /// The entries, with each coefficient in lowest terms.
    pub fn into_rational(self) -> Result<Vec<QPoly>> {
        let Self { numerators, denominator } = self;
        let mut entries = Vec::from_iter(numerators.into_iter().map(rational));
        if !denominator.is_one() {
            // Coefficients of one degree tend to share the same factors with the denominator.
            let terms = entries.iter_mut().flat_map(|f| f.iter_mut().enumerate());
            let mut terms = Vec::from_iter(terms.filter(|(_, c)| !c.is_zero()));
            terms.sort_by_cached_key(|&(power, _)| power);
            let mut terms = Vec::from_iter(terms.into_iter().map(|(_, c)| c));
            terms.chunks_mut(SHARED_GCD).try_for_each(|batch| divide_all(batch, &denominator))?;
        }
        Ok(entries.into_iter().map(|f| Poly::from_parts((), f)).collect())
    }
}

/// Divides nonzero integers by a positive one.
///
/// What one of them shares with the denominator, their product shares too. So one long gcd leaves a
/// divisor that is usually short, and the other gcds are taken with that.
fn divide_all(values: &mut [&mut BigRational], denominator: &BigInt) -> Result<()> {
    let mut product = BigInt::ONE;
    for value in values.iter() {
        checkpoint("cancelling fractions", 0, 1)?;
        product = product * value.numer() % denominator;
    }
    let shared = lehmer::gcd(&product, denominator);
    for value in values {
        checkpoint("cancelling fractions", 0, 1)?;
        let numerator = std::mem::take(*value).into_raw().0;
        let common = lehmer::gcd(&(&numerator % &shared), &shared);
        **value = match common.is_one() {
            true => BigRational::new_raw(numerator, denominator.clone()),
            false => BigRational::new_raw(numerator / &common, denominator / &common),
        };
    }
    Ok(())
}

/// The entries of all `vectors`, one after another.
pub(super) fn rational_entries(vectors: Vec<Scaled>) -> Result<Vec<QPoly>> {
    let nanoseconds = |vector: &Scaled| {
        let words = vector.denominator.iter_u64_digits().len() + 6;
        steps([3, vector.numerators.iter().map(Vec::len).sum(), words, words])
    };
    let in_all = vectors.iter().map(nanoseconds).sum();
    Ok(parallel::try_map(vectors, in_all, Scaled::into_rational)?.into_iter().flatten().collect())
}

/// The matrix of `vectors`, which have `ncols` entries each.
pub(super) fn rational_matrix(ncols: usize, vectors: Vec<Scaled>) -> Result<Matrix<QPoly>> {
    Ok(Matrix::from_parts((), vectors.len(), ncols, rational_entries(vectors)?))
}

/// The numerators of `vectors`, which have `ncols` entries each.
pub(super) fn numerators(ncols: usize, vectors: Vec<Scaled>) -> Integral {
    Integral { ncols, rows: vectors.into_iter().map(|vector| vector.numerators).collect() }
}
