//! The engine for Q. Scaling a row changes neither the nullspace nor the span, so each is cleared
//! of its denominators, and the integer engine does the rest.

#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::integer::Integers;
use super::interface::{AsRationals, Engine, check_hermite_options};
use super::solving::{self, Solved};
use crate::error::Result;
use crate::generic::hermite::hermite_with_transform_by;
use crate::generic::reduced::ReducedMatrix;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Form, Hermite};
use crate::matrix::{Matrix, check_dense_size};
use crate::ring::rational::{clear_denominators, fraction, fractions};
use crate::runtime::control::checkpoint;

pub(crate) struct Rationals;

type Rational = Matrix<BigRational>;

// Inlined methods are compiled only in the crates that use this ring.
impl Engine<BigRational> for Rationals {
    #[inline]
    fn product(&self, a: &Rational, b: &Rational) -> Result<Rational> {
        let ((a, by_row), (b, by_column)) = (cleared(a)?, cleared(&b.transpose())?);
        let product = Integers.product(&a, &b.transpose())?;
        Matrix::build(&(), product.nrows(), product.ncols(), |i, j| {
            checkpoint("cancelling fractions", i, product.nrows())?;
            Ok(fraction(product[(i, j)].clone(), &(&by_row[i] * &by_column[j])))
        })
    }

    /// The compact basis is that over Z, whose entries are far shorter than those of the echelon form.
    #[inline]
    fn nullspace(&self, a: &Rational, options: &BasisOptions) -> Result<Rational> {
        check_hermite_options(options)?;
        let (m, n) = a.shape();
        if options.form == Form::Compact {
            let basis = Integers.nullspace(&cleared(a)?.0, options)?;
            return basis.try_map(&(), |x| Ok(x.clone().into()));
        }
        // With the pivots of A as far right as can be, each depends only on free columns to its
        // left. So the vectors in which one free unknown is 1 are in echelon form.
        check_dense_size(n.saturating_sub(m), n)?;
        let reduced = reduced(&a.select(0..m, (0..n).rev()))?;
        let basis = reduced.m_basis()?;
        divided(&basis.select((0..basis.nrows()).rev(), (0..n).rev()), reduced.d())
    }

    #[inline]
    fn solve(
        &self,
        a: &Rational,
        rhs: &Rational,
        options: &BasisOptions,
    ) -> Result<Solved<BigRational>> {
        check_hermite_options(options)?;
        let canonical = |a: &Rational| self.nullspace(a, &Form::Canonical.into());
        let mut solved = solving::by_canonical_nullspace(a, rhs, canonical)?;
        if options.form == Form::Compact && solved.basis.nrows() > 0 {
            solved.basis = self.nullspace(a, options)?;
        }
        Ok(solved)
    }

    #[inline]
    fn structure(&self, a: &Rational) -> Result<Structure<BigRational>> {
        Structure::new(&(), a.ncols(), reduced(a)?.pivots().to_vec(), Vec::new())
    }

    #[inline]
    fn rank(&self, a: &Rational) -> Result<usize> {
        Integers.rank(&cleared(a)?.0)
    }

    #[inline]
    fn rank_within(&self, a: &Rational, bound: usize) -> Result<usize> {
        Integers.rank_within(&cleared(a)?.0, bound)
    }

    #[inline]
    fn determinant(&self, a: &Rational) -> Result<BigRational> {
        let (a, scales) = cleared(a)?;
        Ok(fraction(Integers.determinant(&a)?, &scales.iter().product()))
    }

    /// The reduced row echelon form.
    #[inline]
    fn hermite(&self, a: &Rational) -> Result<Rational> {
        let reduced = reduced(a)?;
        let mut places = vec![0; a.ncols()];
        reduced.permutation().iter().enumerate().for_each(|(place, &j)| places[j] = place);
        divided(&reduced.z()?.select(0..reduced.pivots().len(), places), reduced.d())
    }

    #[inline]
    fn hermite_with_transform(&self, a: &Rational) -> Result<Hermite<BigRational>> {
        hermite_with_transform_by(a, |a| self.hermite(a))
    }

    #[inline]
    fn invariant_factors(&self, a: &Rational) -> Result<Vec<BigRational>> {
        Ok(vec![BigRational::one(); self.rank(a)?])
    }

    #[inline]
    fn as_rationals(&self) -> Option<AsRationals<BigRational>> {
        Some(AsRationals { value: |x| x, embed: BigRational::from, integers: &Integers })
    }

    #[inline]
    fn word_image(&self, x: &BigRational) -> Option<i64> {
        Integers.word_image(x.numer()).filter(|_| x.is_integer())
    }
}

/// The rows without denominators, and the factor that each was scaled by.
fn cleared(a: &Rational) -> Result<(Matrix<BigInt>, Vec<BigInt>)> {
    let (mut entries, mut scales) = (Vec::with_capacity(a.entries().len()), Vec::new());
    for row in a.rows() {
        checkpoint("clearing denominators", scales.len(), a.nrows())?;
        let (numerators, scale) = clear_denominators(row);
        entries.extend(numerators);
        scales.push(scale);
    }
    Ok((Matrix::from_parts((), a.nrows(), a.ncols(), entries), scales))
}

fn reduced(a: &Rational) -> Result<ReducedMatrix<BigInt>> {
    Integers.reduced(&cleared(a)?.0)
}

fn divided(numerators: &Matrix<BigInt>, denominator: &BigInt) -> Result<Rational> {
    let mut rows = Vec::new();
    for row in numerators.rows() {
        checkpoint("cancelling fractions", rows.len(), numerators.nrows())?;
        rows.push(fractions(row, denominator));
    }
    Ok(Matrix::from_vectors(&(), numerators.ncols(), rows))
}
