//! Determinants and ranks, from as many primes as a bound on the coefficients of minors asks for.

use num_bigint::{BigInt, BigUint};

use super::integral::{Integral, ZPoly, norm};
use super::pivots::{leading_matrix, pivot_columns};
use super::remainders::{from_bound, images, primes, primes_for};
use crate::engine::Engine;
use crate::engine::polynomial::Polynomials;
use crate::error::Result;
use crate::generic::Form;
use crate::matrix::Matrix;
use crate::ring::{FpPoly, PrimeField};

pub(super) fn determinant(a: &Integral) -> Result<ZPoly> {
    let mut value = from_bound(minor_bits(a, a.ncols), a.nanoseconds_per_prime(), &|field| {
        Ok(Matrix::from_parts(field, 1, 1, vec![Polynomials.determinant(&a.modulo(field))?]))
    })?;
    Ok(value.rows.remove(0).remove(0))
}

/// The rank, which is known to be at most `bound`, and a prime modulo which it is the same.
///
/// If the rank is at most r modulo primes whose product exceeds every coefficient of every minor of
/// size r + 1, those minors are zero.
pub(super) fn rank(a: &Integral, bound: usize) -> Result<(usize, PrimeField)> {
    let bound = bound.min(a.nrows()).min(a.ncols);
    let rank_modulo = |field: PrimeField| Polynomials.rank(&a.modulo(field));
    let mut witness = primes().next().expect("there are primes");
    let (mut rank, mut tried) = (rank_modulo(witness)?, 1);
    while rank < bound {
        let fields = primes_for(minor_bits(a, rank + 1));
        let Some(new) = fields.get(tried..).filter(|new| !new.is_empty()) else { break };
        for (found, &field) in
            images(new, a.nanoseconds_per_prime(), rank_modulo)?.into_iter().zip(new)
        {
            if found > rank {
                (rank, witness) = (found, field);
            }
        }
        tried = fields.len();
    }
    Ok((rank, witness))
}

/// Whether the rows are a basis of minimal shifted degrees.
pub(super) fn is_row_reduced(a: &Integral, shift: &[i64]) -> Result<bool> {
    Ok(a.nrows() <= a.ncols && rank(&leading_matrix(a, shift), usize::MAX)?.0 == a.nrows())
}

/// Each coefficient of a minor of this size is below two to this power.
///
/// A coefficient is at most the largest value on the unit circle. There an entry is at most the sum
/// of the magnitudes of its coefficients, and Hadamard's bound applies (Goldstein and Graham, 1974).
fn minor_bits(a: &Integral, size: usize) -> u64 {
    let (mut rows, mut columns) = (vec![BigUint::ZERO; a.nrows()], vec![BigUint::ZERO; a.ncols]);
    for (row, entries) in rows.iter_mut().zip(&a.rows) {
        for (column, f) in columns.iter_mut().zip(entries).filter(|(_, f)| !f.is_empty()) {
            let square = norm(f).pow(2);
            *column += &square;
            *row += square;
        }
    }
    let bound = |squares: Vec<BigUint>| {
        let mut bits = Vec::from_iter(squares.iter().map(BigUint::bits));
        bits.sort_unstable();
        bits.iter().rev().take(size).sum::<u64>() / 2 + 1
    };
    bound(rows).min(bound(columns))
}

/// Tells primes that do not divide the leading coefficient of d, the gcd in Z\[x\] of the minors of
/// the size of the rank. Modulo those, the rank stays, and every divisor of d keeps its degree.
///
/// They are the primes modulo which this matrix of constants keeps its rows independent.
pub(super) struct DegreeGuard(Integral);

impl DegreeGuard {
    /// From a nonzero minor of the size of the rank, which d divides.
    pub fn of_minor(minor: &[BigInt]) -> Self {
        Self(Integral::from_fn(1, 1, |_, _| Vec::from_iter(minor.last().cloned())))
    }

    /// From the leading matrix, if the first prime shows that its rows are independent. A nonzero
    /// maximal minor of it leads the same minor of A.
    pub fn of_leading_matrix(a: &Integral) -> Result<Option<Self>> {
        let leading = Self(leading_matrix(a, &vec![0; a.ncols]));
        Ok(leading.admits(primes().next().expect("there are primes"))?.then_some(leading))
    }

    pub fn new(a: &Integral) -> Result<Self> {
        if a.nrows() > a.ncols {
            return Self::new(&a.transpose());
        } else if let Some(guard) = Self::of_leading_matrix(a)? {
            return Ok(guard);
        }
        let image = a.modulo(rank(a, usize::MAX)?.1);
        let columns = independent_columns(&image)?;
        let rows = independent_columns(&image.select(0..a.nrows(), columns.clone()).transpose())?;
        Ok(Self::of_minor(&determinant(&a.select(&rows, &columns))?))
    }

    pub fn admits(&self, field: PrimeField) -> Result<bool> {
        Ok(Polynomials.rank(&self.0.modulo(field))? == self.0.nrows())
    }
}

/// As many independent columns as the rank.
fn independent_columns(a: &Matrix<FpPoly>) -> Result<Vec<usize>> {
    Ok(pivot_columns(&Polynomials.row_basis(a, &Form::Reduced.into())?, &vec![0; a.ncols()]))
}
