//! The engine for matrices that are mostly zeros, over any ring.
//!
//! Sparse elimination finds P and Q with P·A·Q the direct sum of a diagonal and a small core. The
//! ring's dense engine takes the core, and Q carries its vectors back. Every step is exact.

mod queue;
mod vector;

mod system;

mod active;
mod blocks;
mod chain;
mod lift;
mod long_rows;
mod pivoting;
mod words;

#[cfg(test)]
mod tests;

use std::any::TypeId;

use pivoting::Pivots;
use system::{Goal, Support, System};

use super::engine;
use crate::control::check_limit;
use crate::cutoff::Cutoff;
use crate::error::{Limit, Result};
use crate::matrix::{Matrix, SparseMatrix, SparseVector};
use crate::normal_form::BasisOptions;
use crate::ring::{Arithmetic, FpPoly, Pid};

/// A matrix is sparse if at most one entry in this many is nonzero.
const SPARSE_SHARE: Cutoff = Cutoff { tuned: 8, lowered: 1 };

/// Up to this many entries, the dense engine ends before the sparse one has built its index.
const TINY: Cutoff = Cutoff { tuned: 200, lowered: 0 };

/// The most nonzero entries that a sparse matrix of this shape has, unless it is tiny.
fn most_entries((rows, cols): (usize, usize)) -> Option<usize> {
    let size = rows.saturating_mul(cols);
    (size > TINY.get()).then(|| size / SPARSE_SHARE.get())
}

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

fn eliminated<R: Pid>(a: &SparseMatrix<R>, goal: Goal) -> Result<(System<R>, Support)> {
    let (mut system, support) = System::new(a, goal);
    if most_entries(a.shape()).is_some_and(|most| a.nnz() <= most) {
        let long = long_rows::set_aside(&mut system);
        if !long.is_empty() {
            words::eliminate(&mut system, Pivots::Units)?;
            long_rows::catch_up(&mut system, long)?;
        }
        words::eliminate(&mut system, Pivots::Any)?;
    }
    Ok((system, support))
}

pub(crate) fn rank<R: Pid>(a: &SparseMatrix<R>) -> Result<usize> {
    let (system, _) = eliminated(a, Goal::Nullspace)?;
    let mut rank = system.pivots().count();
    blocks::for_each(&system, |_, dense| engine().rank(&dense).map(|more| rank += more))?;
    Ok(rank)
}

pub(crate) fn invariant_factors<R: Pid>(a: &SparseMatrix<R>) -> Result<Vec<R>> {
    let (system, _) = eliminated(a, Goal::InvariantFactors)?;
    let mut diagonal = Vec::from_iter(system.pivots().map(|(_, _, pivot)| pivot.clone()));
    blocks::for_each(&system, |_, dense| {
        engine().invariant_factors(&dense).map(|factors| diagonal.extend(factors))
    })?;
    chain::invariant_factors(diagonal)
}

/// A basis of the nullspace in the compact form, one vector a row.
pub(crate) fn nullspace<R: Pid>(a: &SparseMatrix<R>) -> Result<SparseMatrix<R>> {
    // Substitution would raise degrees, and a basis of polynomials must have the least.
    let (system, support) = if TypeId::of::<R>() == TypeId::of::<FpPoly>() {
        System::new(a, Goal::Nullspace)
    } else {
        eliminated(a, Goal::Nullspace)?
    };
    basis(&system, &support, a.ncols())
}

/// The nullspace of the matrix of `cols` columns that `system` came from.
fn basis<R: Pid>(system: &System<R>, support: &Support, cols: usize) -> Result<SparseMatrix<R>> {
    check_limit(Limit::DenseEntries, (cols - system.cols) as u64)?;
    let (mut vectors, mut is_free) = (Vec::new(), vec![true; system.cols]);
    system.pivots().for_each(|(_, j, _)| is_free[j] = false);
    blocks::for_each(system, |block, dense| {
        block.cols.iter().for_each(|&j| is_free[j] = false);
        vectors.extend(block_nullspace(&dense)?.into_iter().map(|v| renumbered(v, &block.cols)));
        Ok(())
    })?;
    let unit_vector = |j| vec![(j, R::one_in(&system.context))];
    vectors.extend((0..system.cols).filter(|&j| is_free[j]).map(unit_vector));
    if !system.substitutions.is_empty() {
        vectors = words::lift(system, vectors)?;
    }
    let lifted = vectors.into_iter().map(|vector| renumbered(vector, &support.cols));
    let unused = (0..cols).filter(|j| support.cols.binary_search(j).is_err());
    Ok(SparseMatrix::from_vectors(&system.context, cols, lifted.chain(unused.map(unit_vector))))
}

fn block_nullspace<R: Pid>(dense: &Matrix<R>) -> Result<Vec<SparseVector<R>>> {
    let basis = engine().nullspace(dense, &BasisOptions::default())?;
    let nonzero =
        |row: &[R]| row.iter().cloned().enumerate().filter(|(_, x)| !x.vanishes()).collect();
    Ok(basis.rows().map(nonzero).collect())
}

fn renumbered<R>(mut vector: SparseVector<R>, positions: &[usize]) -> SparseVector<R> {
    vector.iter_mut().for_each(|entry| entry.0 = positions[entry.0]);
    vector
}
