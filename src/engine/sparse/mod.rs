//! The engine for matrices that are mostly zeros, over any ring.
//!
//! Sparse elimination finds P and Q with P·A·Q the direct sum of a diagonal and a small core. The
//! ring's dense [`Engine`], which each call is handed, takes the core, and Q carries its vectors
//! back. Every step is exact.

mod line;

mod incidence;
mod lists;
mod queue;
mod word;

mod vector;

mod ordering;

mod elimination;
mod support;

mod active;
mod blocks;
mod chain;
mod lift;
mod long_rows;
mod schur;
mod twins;

mod search;

mod markowitz;

mod decomposition;

mod basis;
mod product;
mod rational;
mod solving;
mod unit_pivots;

#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::decomposition::{Decomposition, most_entries};
use self::elimination::Goal;
pub(crate) use self::product::first_nonzero_of_product;
pub(crate) use self::solving::{Obstacle, solve};
pub(crate) use self::unit_pivots::UnitPivots;
use super::interface::Engine;
use crate::error::Result;
use crate::matrix::{Matrix, SparseMatrix};
use crate::ring::Pid;

impl<R: Pid> Matrix<R> {
    /// This matrix without its zeros, if it has so many that the sparse engine is the faster.
    pub(crate) fn if_sparse(&self) -> Result<Option<SparseMatrix<R>>> {
        let mut nonzero = self.entries().iter().filter(|x| !x.vanishes());
        if most_entries(self.shape()).is_none_or(|most| nonzero.nth(most).is_some()) {
            return Ok(None);
        }
        self.check_ring().map(|()| Some(self.to_sparse()))
    }
}

pub(crate) fn rank<R: Pid>(engine: &dyn Engine<R>, a: &SparseMatrix<R>) -> Result<usize> {
    if let Some(q) = engine.as_rationals() {
        return rank(q.integers, &rational::cleared(&q, a)?);
    }
    let decomposition = Decomposition::new(engine, a, Goal::Rank)?;
    let mut rank = decomposition.pivots.len();
    decomposition.for_each_block(|_, dense| engine.rank(&dense).map(|more| rank += more))?;
    Ok(rank)
}

/// The Smith form of a matrix, and a by-product of finding it.
pub(crate) struct Diagonal<R> {
    pub invariant_factors: Vec<R>,
    /// The ascending columns of a square submatrix that is invertible, and usually nearly of the
    /// size of the rank.
    pub invertible_cols: Vec<usize>,
}

pub(crate) fn diagonal<R: Pid>(engine: &dyn Engine<R>, a: &SparseMatrix<R>) -> Result<Diagonal<R>> {
    if let Some(q) = engine.as_rationals() {
        // Over Q only the number of the entries matters.
        let ones = |dense: &Matrix<BigInt>| Ok(vec![BigInt::ONE; q.integers.rank(dense)?]);
        let (entries, invertible_cols) =
            any_diagonal(q.integers, &rational::cleared(&q, a)?, ones)?;
        let invariant_factors = vec![(q.embed)(BigInt::ONE); entries.len()];
        return Ok(Diagonal { invariant_factors, invertible_cols });
    }
    let (entries, invertible_cols) =
        any_diagonal(engine, a, |dense| engine.invariant_factors(dense))?;
    Ok(Diagonal { invariant_factors: chain::invariant_factors(entries)?, invertible_cols })
}

/// The nonzero entries of some diagonal form, given those of each block, and the invertible columns.
fn any_diagonal<R: Pid>(
    engine: &dyn Engine<R>,
    a: &SparseMatrix<R>,
    of_block: impl Fn(&Matrix<R>) -> Result<Vec<R>>,
) -> Result<(Vec<R>, Vec<usize>)> {
    let decomposition = Decomposition::new(engine, a, Goal::InvariantFactors)?;
    let Decomposition { pivots, plain_pivots, support, .. } = &decomposition;
    let mut entries = Vec::from_iter(pivots.iter().map(|pivot| pivot.value.clone()));
    decomposition
        .for_each_block(|_, dense| of_block(&dense).map(|factors| entries.extend(factors)))?;
    let mut invertible_cols =
        Vec::from_iter(pivots[..*plain_pivots].iter().map(|pivot| support.cols[pivot.col]));
    invertible_cols.sort_unstable();
    Ok((entries, invertible_cols))
}

/// A basis of the nullspace in the compact form, one vector a row.
pub(crate) fn nullspace<R: Pid>(
    engine: &dyn Engine<R>,
    a: &SparseMatrix<R>,
) -> Result<SparseMatrix<R>> {
    match engine.as_rationals() {
        Some(q) => rational::nullspace(&q, a),
        None => basis::nullspace(engine, a),
    }
}
