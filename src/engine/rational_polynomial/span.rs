//! The Popov basis P of the span of the rows of A, and the Hermite form as a case of it.
//!
//! The quotient Q with A = Q·P is reconstructed beside P, and that equation is checked exactly. So
//! P spans at least what A does, and it spans no more if the gcd of the maximal minors of Q is a
//! constant. Modulo the first prime it is one, because both have the same span there. It divides
//! the gcd for A, so it keeps its degree modulo a prime that the [`DegreeGuard`] admits.
//!
//! The transform U with U·A = P is never needed. It is usually far larger than P and Q.

use num_bigint::BigInt;

use super::integral::{Integral, ZPoly};
use super::minors::DegreeGuard;
use super::pivots::{Pivot, pivot_columns, pivot_degrees};
use super::product::product;
use super::reconstruction::{Image, Search};
use super::scaled::{Scaled, numerators};
use crate::engine::Engine;
use crate::engine::polynomial::Polynomials;
use crate::error::Result;
use crate::generic::{BasisOptions, Form};
use crate::matrix::{Matrix, row};
use crate::ring::integer::lehmer;
use crate::ring::{Arithmetic, Euclidean, FpPoly, Pid, PrimeField};
use crate::runtime::control::checkpoint;

pub(super) fn popov(a: &Integral, shift: &[i64]) -> Result<Vec<Scaled>> {
    let options = BasisOptions::new(Form::Canonical).shift(shift);
    from_images(a, shift, &|image| Polynomials.row_basis(image, &options))
}

pub(super) fn hermite(a: &Integral) -> Result<Vec<Scaled>> {
    // Under a shift that falls by more than any degree, a row's pivot is its first nonzero entry.
    let gap = i64::MAX / (a.ncols as i64 + 1);
    let shift = Vec::from_iter((0..a.ncols as i64).map(|j| -j * gap));
    from_images(a, &shift, &|image| Polynomials.hermite(image))
}

type ModularBasis<'a> = &'a (dyn Fn(&Matrix<FpPoly>) -> Result<Matrix<FpPoly>> + Sync);

fn from_images(a: &Integral, shift: &[i64], basis_of: ModularBasis) -> Result<Vec<Scaled>> {
    let guard = DegreeGuard::new(a)?;
    let source = |field: PrimeField| {
        if !guard.admits(field)? {
            return Ok(None);
        }
        let image = a.modulo(field);
        let basis = basis_of(&image)?;
        let vectors = basis.above(&quotient(&image, &basis, shift)?)?;
        Ok(Some(Image { degrees: pivot_degrees(&basis, shift), vectors }))
    };
    let mut search = Search::new(&source, 4.0 * a.nanoseconds_per_prime(), 0);
    loop {
        let mut basis = search.candidate()?;
        let quotient = basis.split_off(basis.len() - a.nrows());
        if is_product(a, quotient, &basis)? {
            return Ok(basis);
        }
    }
}

/// The Q with A = Q·`basis`, filled up with zero columns to the width of A.
fn quotient(a: &Matrix<FpPoly>, basis: &Matrix<FpPoly>, shift: &[i64]) -> Result<Matrix<FpPoly>> {
    // The leading term of a vector in the span is a multiple of that of a row of the basis. So the
    // columns of the pivots decide Q, and on those the pivots form the diagonal.
    let columns = pivot_columns(basis, shift);
    let shift = Vec::from_iter(columns.iter().map(|&j| shift[j]));
    let square = basis.select(0..basis.nrows(), columns.iter().copied());
    let mut quotients = vec![vec![FpPoly::zero_in(a.context()); a.ncols()]; a.nrows()];
    for (i, quotient) in quotients.iter_mut().enumerate() {
        let mut rest = Vec::from_iter(columns.iter().map(|&j| a[(i, j)].clone()));
        while let Some(Pivot { column: k, .. }) = Pivot::of_image(&rest, &shift) {
            checkpoint("dividing by a basis", i, a.nrows())?;
            let (factor, _) = rest[k].try_div_rem(&square[(k, k)])?;
            row::sub_multiple(&mut rest, &factor, &square[k])?;
            quotient[k] = quotient[k].try_add(&factor)?;
        }
    }
    Ok(Matrix::from_vectors(a.context(), a.ncols(), quotients))
}

/// Whether A is the product of the first columns of `quotient` with `basis`.
fn is_product(a: &Integral, mut quotient: Vec<Scaled>, basis: &[Scaled]) -> Result<bool> {
    let times = |row: &[ZPoly], factor: BigInt| {
        Vec::from_iter(row.iter().map(|f| Vec::from_iter(f.iter().map(|n| n * &factor))))
    };
    let mut common = BigInt::ONE;
    for (k, row) in basis.iter().enumerate() {
        checkpoint("clearing denominators", k, basis.len())?;
        common *= &row.denominator / lehmer::gcd(&common, &row.denominator);
    }
    let rows = basis.iter().map(|row| times(&row.numerators, &common / &row.denominator));
    let right = Integral { ncols: a.ncols, rows: rows.collect() };
    let expected =
        a.rows.iter().zip(&quotient).map(|(row, q)| times(row, &common * &q.denominator));
    let expected = Vec::from_iter(expected);
    quotient.iter_mut().for_each(|row| row.numerators.truncate(basis.len()));
    Ok(product(&numerators(basis.len(), quotient), &right)?.rows == expected)
}
