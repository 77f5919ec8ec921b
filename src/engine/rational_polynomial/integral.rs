//! Matrices over Z\[x\], which the engine works on, and their images modulo a prime.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::{lehmer, word_residue};
use crate::ring::rational::clear_denominators;
use crate::ring::{FpPoly, Poly, PrimeField};
use crate::runtime::control::checkpoint;
use crate::runtime::estimate::steps;

pub(super) type QPoly = Poly<BigRational>;

/// The coefficients from degree 0 upwards, without trailing zeros.
pub(super) type ZPoly = Vec<BigInt>;

/// A matrix over Z\[x\].
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Integral {
    pub ncols: usize,
    pub rows: Vec<Vec<ZPoly>>,
}

impl Integral {
    /// Each row of `a` times its least common denominator, and those denominators.
    pub fn with_denominators(a: &Matrix<QPoly>) -> Result<(Self, Vec<BigInt>)> {
        let (mut rows, mut denominators) = (Vec::new(), Vec::new());
        for (i, row) in a.rows().enumerate() {
            checkpoint("clearing denominators", i, a.nrows())?;
            let (numerators, denominator) =
                clear_denominators(row.iter().flat_map(Poly::coefficients));
            let mut numerators = numerators.into_iter();
            let entry = |f: &QPoly| numerators.by_ref().take(f.coefficients().len()).collect();
            rows.push(row.iter().map(entry).collect());
            denominators.push(denominator);
        }
        Ok((Self { ncols: a.ncols(), rows }, denominators))
    }

    /// Each row of `a` times a constant, which changes neither the span nor the nullspace.
    pub fn of(a: &Matrix<QPoly>) -> Result<Self> {
        Ok(Self::with_denominators(a)?.0)
    }

    pub fn from_fn(
        nrows: usize,
        ncols: usize,
        mut entry: impl FnMut(usize, usize) -> ZPoly,
    ) -> Self {
        Self {
            ncols,
            rows: (0..nrows).map(|i| (0..ncols).map(|j| entry(i, j)).collect()).collect(),
        }
    }

    pub fn nrows(&self) -> usize {
        self.rows.len()
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.ncols, self.nrows(), |i, j| self.rows[j][i].clone())
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self.rows[rows[i]][columns[j]].clone())
    }

    /// The highest degree of an entry, where that of zero is 0.
    pub fn degree(&self) -> usize {
        self.rows.iter().flatten().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    pub fn modulo(&self, field: PrimeField) -> Matrix<FpPoly> {
        let entries = self.rows.iter().flatten().map(|f| modulo(f, field));
        Matrix::from_parts(field, self.nrows(), self.ncols, entries.collect())
    }

    /// Roughly the time of one elimination modulo a prime.
    pub fn nanoseconds_per_prime(&self) -> f64 {
        let (m, n) = (self.nrows(), self.ncols);
        let bits: u64 = self.rows.iter().flatten().flatten().map(BigInt::bits).sum();
        5.0 * steps([m, n, m.min(n) + 8, self.degree() + 1]) + bits as f64 / 16.0
    }

    /// A product with a column is at most this many bits longer than the column's coefficients.
    pub fn growth(&self) -> u64 {
        let row_norm = |row: &Vec<ZPoly>| row.iter().map(|f| norm(f)).sum::<BigUint>().bits();
        self.rows.iter().map(row_norm).max().unwrap_or(0)
    }

    pub fn into_rational(self) -> Matrix<QPoly> {
        let nrows = self.nrows();
        Matrix::from_parts(
            (),
            nrows,
            self.ncols,
            self.rows.into_iter().flatten().map(|f| Poly::from_parts((), rational(f))).collect(),
        )
    }
}

pub(super) fn rational(f: ZPoly) -> Vec<BigRational> {
    f.into_iter().map(BigRational::from).collect()
}

/// Divides a vector by the gcd of `start` and its coefficients, and returns that gcd.
pub(super) fn remove_content(vector: &mut [ZPoly], start: BigInt) -> BigInt {
    let mut content = start;
    for n in vector.iter().flatten() {
        content = lehmer::gcd(&content, n);
        if content.is_one() {
            return content;
        }
    }
    vector.iter_mut().flatten().for_each(|n| *n /= &content);
    content
}

/// The polynomial with these coefficients, which may end in zeros.
pub(super) fn trimmed(mut f: Vec<BigInt>) -> ZPoly {
    while f.pop_if(|n| n.is_zero()).is_some() {}
    f
}

pub(super) fn negate(f: &mut ZPoly) {
    f.iter_mut().for_each(|n| *n = -std::mem::take(n));
}

/// The sum of the magnitudes of the coefficients.
pub(super) fn norm(f: &[BigInt]) -> BigUint {
    f.iter().map(BigInt::magnitude).sum()
}

pub(super) fn modulo(f: &[BigInt], field: PrimeField) -> FpPoly {
    FpPoly::from_reduced(field, f.iter().map(|n| word_residue(n, field.modulus())).collect())
}

/// The quotient in Z\[x\], if there is one. For a divisor with coprime coefficients, that is just if
/// there is one in Q\[x\] (Gauss's lemma).
pub(super) fn exact_quotient(mut f: ZPoly, divisor: &[BigInt]) -> Result<Option<ZPoly>> {
    let (leading, lower) = divisor.split_last().expect("the divisor is not zero");
    let mut quotient = vec![BigInt::ZERO; f.len().saturating_sub(lower.len())];
    let length = quotient.len();
    for (power, term) in quotient.iter_mut().enumerate().rev() {
        checkpoint("dividing polynomials", length - 1 - power, length)?;
        let remainder;
        (*term, remainder) = f.pop().unwrap_or_default().div_rem(leading);
        if !remainder.is_zero() {
            return Ok(None);
        }
        f[power..].iter_mut().zip(lower).for_each(|(n, d)| *n -= &*term * d);
    }
    Ok(f.iter().all(BigInt::is_zero).then_some(quotient))
}
