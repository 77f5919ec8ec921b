//! The engine for polynomials over a prime field.
//!
//! The algorithms are written once, for any [`Packing`] of coefficients into words. They work on
//! rows, so the nullspace of A is the left kernel of its transpose.

mod approximant;
mod binary;
mod degrees;
mod invariants;
mod kernel;
mod packing;
mod plain;
mod popov;
mod table;

use std::borrow::Cow;

use binary::Binary;
use degrees::Degrees;
use packing::{Packing, WHOLE};
use plain::Plain;
use table::{Polys, Table};

use super::Engine;
use super::solving::{self, Solved};
use crate::error::{Error, Result};
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Form};
use crate::matrix::{Matrix, check_dense_size};
use crate::ring::{FpPoly, PrimeField};

pub(crate) struct Polynomials;

/// Calls a function with the packing for a matrix's field, the matrix and any other arguments.
macro_rules! with_packing {
    ($function:ident($matrix:expr $(, $argument:expr)*)) => {
        match $matrix.context().modulus() {
            modulus if modulus.get() == 2 => $function(Binary, $matrix $(, $argument)*),
            modulus => $function(Plain(modulus), $matrix $(, $argument)*),
        }
    };
}

impl Engine<FpPoly> for Polynomials {
    fn product(&self, a: &Matrix<FpPoly>, b: &Matrix<FpPoly>) -> Result<Matrix<FpPoly>> {
        with_packing!(product(a, b))
    }

    fn nullspace(&self, a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Matrix<FpPoly>> {
        with_packing!(nullspace(a, &shift_for(a, options)?, options.form))
    }

    fn row_basis(&self, a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Matrix<FpPoly>> {
        with_packing!(row_basis(a, &shift_for(a, options)?, options.form))
    }

    fn solve(
        &self,
        a: &Matrix<FpPoly>,
        rhs: &Matrix<FpPoly>,
        options: &BasisOptions,
    ) -> Result<Solved<FpPoly>> {
        // A shift beyond all others and every degree makes the Popov form eliminate those columns first.
        let narrowed = with_packing!(narrowed(a, &shift_for(a, options)?));
        let shift = [vec![i64::MAX; rhs.nrows()], narrowed].concat();
        let canonical = BasisOptions::new(Form::Canonical).shift(shift);
        solving::by_canonical_nullspace(a, rhs, |a| self.nullspace(a, &canonical))
    }

    fn structure(&self, a: &Matrix<FpPoly>) -> Result<Structure<FpPoly>> {
        invariants::structure(a)
    }

    fn rank(&self, a: &Matrix<FpPoly>) -> Result<usize> {
        with_packing!(rank(a))
    }

    fn determinant(&self, a: &Matrix<FpPoly>) -> Result<FpPoly> {
        invariants::determinant(a)
    }

    fn invariant_factors(&self, a: &Matrix<FpPoly>) -> Result<Vec<FpPoly>> {
        invariants::invariant_factors(a)
    }
}

fn product<P: Packing>(
    packing: P,
    a: &Matrix<FpPoly>,
    b: &Matrix<FpPoly>,
) -> Result<Matrix<FpPoly>> {
    let product = packing.product(&pack::<P>(a).view(), &pack::<P>(b).view(), WHOLE)?;
    unpack::<P>(*a.context(), product)
}

fn nullspace<P: Packing>(
    packing: P,
    a: &Matrix<FpPoly>,
    shift: &[i64],
    form: Form,
) -> Result<Matrix<FpPoly>> {
    check_dense_size(a.ncols().saturating_sub(a.nrows()), a.ncols())?;
    let packed = pack::<P>(a);
    let f = packed.transposed_view();
    let mut basis = kernel::kernel(packing, &f, shift)?;
    if form == Form::Canonical {
        basis = popov::popov(packing, basis, &Degrees::of::<P>(&f).narrow(shift))?;
    }
    unpack::<P>(*a.context(), basis)
}

fn row_basis<P: Packing>(
    packing: P,
    a: &Matrix<FpPoly>,
    shift: &[i64],
    form: Form,
) -> Result<Matrix<FpPoly>> {
    let packed = pack::<P>(a);
    let shift = Degrees::of::<P>(&packed.view()).narrow(shift);
    let mut basis = popov::weak_popov(packing, &packed.view(), &shift)?;
    if form == Form::Canonical {
        basis = popov::popov(packing, basis, &shift)?;
    }
    unpack::<P>(*a.context(), basis)
}

fn rank<P: Packing>(packing: P, a: &Matrix<FpPoly>) -> Result<usize> {
    let packed = pack::<P>(a);
    // The fewer the rows, the fewer have to be reduced to zero.
    let wide = if a.nrows() <= a.ncols() { packed.view() } else { packed.transposed_view() };
    if wide.nrows == 0 || kernel::rank_at_zero(packing, &wide)? == wide.nrows {
        return Ok(wide.nrows);
    }
    Ok(popov::weak_popov(packing, &wide, &vec![0; wide.ncols])?.nrows)
}

fn narrowed<P: Packing>(_: P, a: &Matrix<FpPoly>, shift: &[i64]) -> Vec<i64> {
    Degrees::of::<P>(&pack::<P>(a).view()).narrow(shift)
}

fn shift_for(a: &Matrix<FpPoly>, options: &BasisOptions) -> Result<Vec<i64>> {
    options.refuse_delta()?;
    let shift = options.shift.clone().unwrap_or_else(|| vec![0; a.ncols()]);
    if shift.len() != a.ncols() {
        let reason = format!("it has {} entries for {} columns", shift.len(), a.ncols());
        return Err(Error::invalid_option("shift", reason));
    }
    Ok(shift)
}

fn pack<P: Packing>(a: &Matrix<FpPoly>) -> Table<Cow<'_, [u64]>> {
    let entries = a.entries().iter().map(|f| P::pack(f.coefficients())).collect();
    Table { nrows: a.nrows(), ncols: a.ncols(), entries }
}

fn unpack<P: Packing>(field: PrimeField, a: Polys) -> Result<Matrix<FpPoly>> {
    check_dense_size(a.nrows, a.ncols)?;
    let entries = a.entries.into_iter().map(|words| FpPoly::from_reduced(field, P::unpack(words)));
    Ok(Matrix::from_parts(field, a.nrows, a.ncols, entries.collect()))
}

#[cfg(test)]
mod tests;
