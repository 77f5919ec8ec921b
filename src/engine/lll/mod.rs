//! LLL reduction of integer lattices. This file puts the steps in order.
//!
//! 1. Floats shorten the vectors, a few dozen bits a round (`rounds`, `recursion`). Dependent
//!    vectors become zero on the way, and are dropped.
//! 2. Gram–Schmidt coefficients of proved precision complete the reduction and prove it (`proof`).
//! 3. Should that fail, LLL in integers alone takes over (`exact`).
//!
//! Every change to the vectors is an exact unimodular operation, whatever the floats propose.

pub(crate) mod float;

mod basis;
mod certificate;
mod closest;
mod columns;
mod combination;
mod exact;
mod feeding;
mod frame;
mod minors;
mod proof;
mod recursion;
mod rounding;
mod rounds;
mod scaled;
mod tiers;

#[cfg(test)]
pub(crate) mod tests;

use num_bigint::BigInt;

use self::basis::{Basis, to_digits};
pub(crate) use self::closest::shorten_against;
pub(crate) use self::rounds::QUICK_DELTA;
use crate::engine::digits::to_matrix;
use crate::error::{Error, Result};
use crate::generic::{BasisOptions, Hermite, RowBasis, hermite};
use crate::matrix::Matrix;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::{estimate, parallel};

const DEFAULT_DELTA: f64 = 0.99;
/// Floats cannot tell a gain from a rounding error with a δ closer to one than this.
const HIGHEST_AIM: f64 = 1.0 - 1e-6;
/// Vectors beyond the number of columns join at least this many at a time.
const SURPLUS_ROWS: Tuning = Tuning { tuned: 32, lowered: 2 };
/// From this many columns on, surplus rows are worth a look at their Hermite form.
const HERMITE_COLUMNS: Cutoff = Cutoff { tuned: 16, lowered: 3 };

/// The δ that `options` ask for.
pub(crate) fn delta(options: &BasisOptions) -> Result<f64> {
    match options.delta.unwrap_or(DEFAULT_DELTA) {
        delta if 0.25 < delta && delta < 1.0 => Ok(delta),
        delta => Err(Error::invalid_option("delta", format!("{delta} is not between 0.25 and 1"))),
    }
}

/// An LLL-reduced basis of the span of the rows.
pub(crate) fn reduce(a: Matrix<BigInt>, delta: f64) -> Result<Matrix<BigInt>> {
    if a.nrows() == 1 && !a.is_zero() {
        return Ok(a);
    }
    to_matrix(&reduced(&a, delta, false)?.vectors)
}

/// The same, and a unimodular matrix that turns the rows into that basis followed by zero rows.
pub(crate) fn reduce_with_transform(a: &Matrix<BigInt>, delta: f64) -> Result<RowBasis<BigInt>> {
    reduced(a, delta, true)?.into_row_basis()
}

/// The Hermite form of more rows than columns, if its entries are hardly longer than theirs.
///
/// Random rows of that kind span nearly all integer vectors. The Hermite form shows that at once,
/// while LLL would have to find each unit vector in a high dimension.
pub(crate) fn short_hermite(
    a: &Matrix<BigInt>,
    hermite: impl FnOnce() -> Result<Matrix<BigInt>>,
) -> Result<Option<Matrix<BigInt>>> {
    let bits = |a: &Matrix<BigInt>| a.entries().iter().map(BigInt::bits).max();
    if HERMITE_COLUMNS > a.ncols() || a.nrows() <= a.ncols() {
        return Ok(None);
    }
    Ok(Some(hermite()?).filter(|form| bits(form) <= bits(a).map(|bits| bits + 8)))
}

/// Another basis of the span of independent rows, as well reduced as floats can make it.
pub(crate) fn shorten(a: Matrix<BigInt>, delta: f64) -> Result<Matrix<BigInt>> {
    to_matrix(&shortened(&a, delta, false)?.vectors)
}

fn reduced(a: &Matrix<BigInt>, delta: f64, is_tracked: bool) -> Result<Basis> {
    // The float nearest to a decimal δ may lie below it.
    let delta = delta.next_up();
    // Floats aim a little higher, so that the proof has room for its error bounds.
    let aim = (delta + (1.0 - delta) / 32.0).clamp(QUICK_DELTA, HIGHEST_AIM);
    parallel::inside(estimate::steps([a.nrows(), a.nrows(), a.ncols()]), || {
        let mut basis = shortened(a, aim, is_tracked)?;
        if basis.size() > 1 && !proof::finish(&mut basis, delta, aim)? {
            finish_exactly(&mut basis, delta)?;
        }
        Ok(basis)
    })
}

fn shortened(a: &Matrix<BigInt>, delta: f64, is_tracked: bool) -> Result<Basis> {
    let all =
        if is_tracked { Basis::tracked(to_digits(a)) } else { Basis::new(to_digits(a), None) };
    // Surplus vectors vanish soon after they join, which keeps the dimension near the rank.
    let surplus = SURPLUS_ROWS.get().max(a.ncols() / 4);
    let mut joined = a.nrows().min(a.ncols() + surplus);
    let mut basis = all.part(0..joined);
    while joined < a.nrows() {
        recursion::shorten(&mut basis, QUICK_DELTA)?;
        let next = a.nrows().min(joined + surplus);
        basis.append(all.part(joined..next));
        joined = next;
    }
    recursion::shorten(&mut basis, delta)?;
    Ok(basis)
}

fn finish_exactly(basis: &mut Basis, delta: f64) -> Result<()> {
    let cols = basis.vectors.cols;
    loop {
        if let Some(rows) = exact::reduce(&basis.to_augmented()?, cols, delta)? {
            let relations = std::mem::take(&mut basis.relations);
            *basis = Basis {
                relations,
                ..Basis::from_augmented(&rows, cols, basis.transform.is_some())
            };
            return Ok(());
        }
        // Floats have missed a dependence. The Hermite form has none.
        let Hermite { left, .. } = hermite::hermite_with_transform(&to_matrix(&basis.vectors)?)?;
        basis.multiply(&to_digits(&left))?;
        basis.drop_zero_vectors();
    }
}
