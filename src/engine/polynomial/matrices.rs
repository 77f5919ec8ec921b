//! The engine's algorithms on a [`Matrix`]: each packs it for its field, and unpacks the answer.
//!
//! A matrix of constants goes to the engine for the prime field instead.

use std::borrow::Cow;

use super::degrees::{Degrees, descending, leading_rank, rank_at_zero};
use super::packing::{Packing, WHOLE};
use super::popov::PopovBasis;
use super::table::{Polys, Table, View};
use super::{bases, deflation, hermite, weak_popov};
use crate::engine::prime_field::{Constant, Constants};
use crate::error::Result;
use crate::generic::{self, Form};
use crate::matrix::{Matrix, check_dense_size};
use crate::ring::{FpPoly, PrimeField};
use crate::runtime::cutoff::Cutoff;

/// With fewer entries than this, constants take no time as polynomials either.
const MANY_CONSTANTS: Cutoff = Cutoff { tuned: 64, lowered: 4 };

/// Up to this many coefficients and entries in all, row operations are done before kernels are set up.
const TINY: Cutoff = Cutoff { tuned: 176, lowered: 0 };

/// Up to this many rows or columns, a Hermite form is a few gcds, at any degree.
const THIN: Cutoff = Cutoff { tuned: 3, lowered: 0 };

pub(super) fn product(a: &Matrix<FpPoly>, b: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
    if let Some(a) = constants(a).filter(|_| is_constant(b)) {
        return a.product(b);
    }
    let packing = Packing::new(a.context().modulus());
    let product = packing.product(&pack(packing, a).view(), &pack(packing, b).view(), WHOLE)?;
    unpack(packing, a.context(), product)
}

pub(super) fn nullspace(a: &Matrix<FpPoly>, shift: &[i64], form: Form) -> Result<Matrix<FpPoly>> {
    check_dense_size(a.ncols().saturating_sub(a.nrows()), a.ncols())?;
    if let Some(a) = constants(a) {
        return a.nullspace(&descending(shift));
    }
    let packing = Packing::new(a.context().modulus());
    let packed = pack(packing, a);
    let shift = narrow(packing, &packed, shift);
    let basis = bases::kernel_basis(packing, &packed.transposed_view(), &shift)?;
    unpack(packing, a.context(), in_form(packing, basis, &shift, form)?)
}

pub(super) fn row_basis(a: &Matrix<FpPoly>, shift: &[i64], form: Form) -> Result<Matrix<FpPoly>> {
    if let Some(a) = constants(a) {
        return a.row_basis(&descending(shift));
    }
    let packing = Packing::new(a.context().modulus());
    let packed = pack(packing, a);
    let shift = narrow(packing, &packed, shift);
    let basis = bases::row_basis(packing, &packed.view(), &shift)?;
    unpack(packing, a.context(), in_form(packing, basis, &shift, form)?)
}

pub(super) fn hermite(a: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
    if let Some(a) = constants(a) {
        return a.hermite();
    } else if is_tiny(a) || THIN >= a.nrows().min(a.ncols()) {
        return generic::hermite::hermite(a);
    }
    let packing = Packing::new(a.context().modulus());
    unpack(packing, a.context(), hermite::hermite(packing, &pack(packing, a).view())?)
}

/// The rank. Its lower bound is always shown by rows that are multiplied out from those of A.
pub(super) fn rank(a: &Matrix<FpPoly>) -> Result<usize> {
    if let Some(a) = constants(a) {
        return a.rank();
    }
    let packing = Packing::new(a.context().modulus());
    let packed = pack(packing, a);
    let wide = if a.nrows() <= a.ncols() { packed.view() } else { packed.transposed_view() };
    packed_rank(packing, &wide)
}

fn packed_rank(packing: Packing, wide: &View) -> Result<usize> {
    if rank_at_zero(packing, wide)? == wide.nrows
        || leading_rank(packing, wide, &Degrees::of(packing, wide).rows)? == wide.nrows
    {
        return Ok(wide.nrows);
    } else if let Some(basis) = weak_popov::by_cancelling(packing, wide, &vec![0; wide.ncols])? {
        return Ok(basis.nrows);
    }
    let (units, rest) = deflation::deflate(packing, wide)?;
    Ok(units + hermite::hermite(packing, &rest.transposed_view())?.nrows)
}

/// The number of invariant factors 1 that come cheaply, and a matrix that has the others.
pub(super) fn deflate(a: &Matrix<FpPoly>) -> Result<(usize, Matrix<FpPoly>)> {
    if is_tiny(a) {
        return Ok((0, a.clone()));
    }
    let packing = Packing::new(a.context().modulus());
    let packed = pack(packing, a);
    let (units, rest) = deflation::deflate(packing, &packed.view())?;
    Ok((units, unpack(packing, a.context(), rest)?))
}

impl Constant for FpPoly {
    #[inline]
    fn to_word(&self) -> u64 {
        self.coefficients().first().copied().unwrap_or(0)
    }

    #[inline]
    fn from_word(field: PrimeField, residue: u64) -> Self {
        Self::from_reduced(field, if residue == 0 { Vec::new() } else { vec![residue] })
    }
}

/// The matrix, if all its entries are constants and it is not tiny.
pub(super) fn constants(a: &Matrix<FpPoly>) -> Option<Constants<'_, FpPoly>> {
    let suits = MANY_CONSTANTS <= a.entries().len() && is_constant(a);
    suits.then_some(Constants { field: *a.context(), matrix: a })
}

pub(super) fn is_constant(a: &Matrix<FpPoly>) -> bool {
    a.entries().iter().all(|f| f.coefficients().len() <= 1)
}

pub(super) fn is_tiny(a: &Matrix<FpPoly>) -> bool {
    TINY >= a.entries().iter().map(|f| f.coefficients().len() + 1).sum::<usize>()
}

/// A basis in weak Popov form, normalised if the form asks for it.
fn in_form(packing: Packing, basis: Polys, shift: &[i64], form: Form) -> Result<Polys> {
    if form != Form::Canonical {
        return Ok(basis);
    }
    Ok(PopovBasis::from_weak(packing, basis, shift)?.into_matrix())
}

fn narrow(packing: Packing, a: &Table<Cow<[u64]>>, shift: &[i64]) -> Vec<i64> {
    if shift.iter().all(|&s| s == 0) {
        return shift.to_vec();
    }
    Degrees::of(packing, &a.view()).narrow(shift)
}

pub(super) fn pack(packing: Packing, a: &Matrix<FpPoly>) -> Table<Cow<'_, [u64]>> {
    let entries = a.entries().iter().map(|f| packing.pack(f.coefficients())).collect();
    Table { nrows: a.nrows(), ncols: a.ncols(), entries }
}

pub(super) fn unpack(packing: Packing, field: &PrimeField, a: Polys) -> Result<Matrix<FpPoly>> {
    check_dense_size(a.nrows, a.ncols)?;
    let entries =
        a.entries.into_iter().map(|words| FpPoly::from_reduced(*field, packing.unpack(words)));
    Ok(Matrix::from_parts(*field, a.nrows, a.ncols, entries.collect()))
}
