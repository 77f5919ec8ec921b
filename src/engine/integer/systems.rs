//! The choice of a method for the compact nullspace, and for systems with right-hand sides.

use num_bigint::BigInt;
use num_traits::Zero;

use super::costs::{Size, column_lengths};
use super::kernel::Kernel;
use super::lifting::{LiftedBlock, PivotRule};
use super::solved::SparseSolved;
use super::{long_columns, single_equation, substitution, tiny};
use crate::engine::lll;
use crate::engine::solving::Solved;
use crate::error::Result;
use crate::matrix::{Matrix, SparseVector, nonzeros};
use crate::ring::Arithmetic;
use crate::ring::integer::long::Divisor;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Up to this nullity it is cheap to reduce the basis and round each solution against it.
const ROUNDED_SOLUTIONS: Cutoff = Cutoff { tuned: 32, lowered: 2 };
/// With minors of more bits than this, that would take many times as long as back substitution.
const ROUNDED_MINOR_BITS: Cutoff = Cutoff { tuned: 1000, lowered: 100 };
/// A common factor of a row that is shorter than a digit costs lifting hardly anything.
const CONTENT_BITS: Cutoff = Cutoff { tuned: 22, lowered: 30 };

/// The compact basis of the nullspace as the nonzero entries of each vector, by ascending column.
/// A vector has little more of them than the rank, however wide the matrix is.
pub(super) fn sparse_nullspace(a: &Matrix<BigInt>) -> Result<Vec<SparseVector<BigInt>>> {
    if let Some(basis) = tiny::nullspace(a) {
        return Ok(basis.rows().map(nonzeros).collect());
    }
    let solved = with_long_entries(a, a.ncols(), |_| true)?;
    Ok(solved.map_or_else(|| sparse_kernel(a, a.ncols()), Ok)?.basis)
}

/// The compact basis of the nullspace. A `core_size` above zero asks for one that is quick to reduce.
pub(super) fn nullspace(a: &Matrix<BigInt>, core_size: usize) -> Result<Matrix<BigInt>> {
    if let Some(basis) = tiny::nullspace(a) {
        return Ok(basis);
    }
    let solved = with_long_entries(a, a.ncols(), |_| core_size == 0 || a.ncols() <= a.nrows() + 1)?;
    Ok(solved
        .map_or_else(|| dense_kernel(a, a.ncols(), core_size), SparseSolved::into_dense)?
        .basis)
}

/// Solves a system whose columns from `unknowns` on are negated right-hand sides. With a `delta`,
/// the basis is LLL-reduced. Where that is cheap, it is shortened even without.
pub(super) fn solve(
    a: &Matrix<BigInt>,
    unknowns: usize,
    delta: Option<f64>,
) -> Result<Solved<BigInt>> {
    // Whether the answer of back substitution is to be returned as it is, unshortened.
    let mut is_final = false;
    let may_substitute = |size: &Size| {
        is_final = delta.is_none() && ROUNDED_MINOR_BITS < size.minor_bits();
        is_final || unknowns <= a.nrows() + 1
    };
    let solved = with_long_entries(a, unknowns, may_substitute)?;
    let Solved { basis, mut solutions } =
        solved.map_or_else(|| dense_kernel(a, unknowns, 0), SparseSolved::into_dense)?;
    let basis = match delta {
        Some(delta) => lll::reduce(basis, delta)?,
        None if !is_final && ROUNDED_SOLUTIONS >= basis.nrows() => {
            lll::shorten(basis, lll::QUICK_DELTA)?
        }
        None => return Ok(Solved { basis, solutions }),
    };
    lll::shorten_against(&basis, solutions.iter_mut().flatten())?;
    Ok(Solved { basis, solutions })
}

/// The answer of a method that avoids lifting long entries, if one suits. Where back substitution
/// would be fastest, `may_substitute` is asked whether its long vectors will do.
fn with_long_entries(
    a: &Matrix<BigInt>,
    unknowns: usize,
    may_substitute: impl FnOnce(&Size) -> bool,
) -> Result<Option<SparseSolved>> {
    let lengths = column_lengths(a);
    let size = Size::new(a, &lengths, unknowns);
    if size.favours_substitution() && may_substitute(&size) {
        if a.shape() == (1, unknowns)
            && let Some(solved) = single_equation::nullspace(&a[0], &lengths)?
        {
            return Ok(Some(solved));
        }
        return substitution::solve(a, unknowns).map(Some);
    } else if unknowns <= a.nrows() {
        return Ok(None);
    }
    long_columns::solve(a, unknowns, &lengths, sparse_kernel)
}

fn dense_kernel(a: &Matrix<BigInt>, unknowns: usize, core_size: usize) -> Result<Solved<BigInt>> {
    by_lifting(a, unknowns, core_size, Kernel::to_dense)?
        .map_or_else(|| substitution::solve(a, unknowns)?.into_dense(), Ok)
}

fn sparse_kernel(a: &Matrix<BigInt>, unknowns: usize) -> Result<SparseSolved> {
    by_lifting(a, unknowns, 0, Kernel::to_sparse)?
        .map_or_else(|| substitution::solve(a, unknowns), Ok)
}

/// The kernel as `write` gives it, unless no prime is lucky.
fn by_lifting<T: Send>(
    a: &Matrix<BigInt>,
    unknowns: usize,
    core_size: usize,
    write: fn(&Kernel) -> Result<T>,
) -> Result<Option<T>> {
    let attempt = |block: &LiftedBlock| {
        Kernel::new(block, unknowns, core_size)?.as_ref().map(write).transpose()
    };
    let primitive = without_long_contents(a)?;
    LiftedBlock::try_primes(primitive.as_ref().unwrap_or(a), unknowns, PivotRule::Short, attempt)
}

/// The equations divided by the gcds of their coefficients, if that makes any much shorter.
fn without_long_contents(a: &Matrix<BigInt>) -> Result<Option<Matrix<BigInt>>> {
    let mut primitive = None;
    for (i, row) in a.rows().enumerate() {
        if row.iter().all(|x| x.is_zero() || CONTENT_BITS < x.bits()) {
            checkpoint("dividing out contents", i, a.nrows())?;
            let content = BigInt::gcd_of(&(), row)?;
            if CONTENT_BITS < content.bits() {
                let divisor = Divisor::new(&content, content.bits());
                let target = primitive.get_or_insert_with(|| a.clone()).row_mut(i);
                target.iter_mut().for_each(|x| *x = divisor.exact(x));
            }
        }
    }
    Ok(primitive)
}
