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
mod twins;
mod words;

mod basis;
mod solving;

#[cfg(test)]
mod tests;

use std::any::TypeId;

use self::pivoting::Pivots;
pub(crate) use self::solving::{Obstacle, solve};
use self::system::{Goal, Support, System};
use self::words::bits;
use super::engine;
use crate::error::Result;
use crate::matrix::{Matrix, SparseMatrix};
use crate::ring::{FpPoly, Pid};
use crate::runtime::cutoff::{Cutoff, Tuning};

/// A matrix is sparse if at most one entry in this many is nonzero.
const SPARSE_SHARE: Tuning = Tuning { tuned: 8, lowered: 1 };

/// Up to this many entries, the dense engine ends before the sparse one has built its index.
const TINY: Cutoff = Cutoff { tuned: 200, lowered: 0 };

/// The entries of a matrix that the dense engine takes in seconds.
const AFFORDABLE_DENSE: Cutoff = Cutoff { tuned: 2_000_000, lowered: 20 };

/// The most nonzero entries that a sparse matrix of this shape has, unless it is tiny.
fn most_entries((rows, cols): (usize, usize)) -> Option<usize> {
    let size = rows.saturating_mul(cols);
    (TINY < size).then(|| size / SPARSE_SHARE.get())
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
    // Substitution would raise degrees, and a basis of polynomials must have the least.
    let has_degrees = goal.has_basis()
        && (TypeId::of::<R>() == TypeId::of::<FpPoly>() || R::PIDLIN_GRADING.is_some());
    if has_degrees || most_entries(a.shape()).is_none_or(|most| a.nnz() > most) {
        return Ok((system, support));
    }
    eliminate(&mut system)?;
    Ok(if was_in_vain(a, &system) { System::new(a, goal) } else { (system, support) })
}

fn eliminate<R: Pid>(system: &mut System<R>) -> Result<()> {
    let long = long_rows::set_aside(system);
    if !long.is_empty() {
        words::eliminate(system, Pivots::Units)?;
        long_rows::catch_up(system, long)?;
    }
    words::eliminate(system, Pivots::Any)
}

/// Whether the dense engine is better off with `a` than with its core, which has most of the rows
/// and entries twice as long. Its vectors are then shorter too.
fn was_in_vain<R: Pid>(a: &SparseMatrix<R>, system: &System<R>) -> bool {
    let core = || system.rows.iter().filter(|row| !row.is_empty());
    AFFORDABLE_DENSE >= system.rows.len().saturating_mul(system.cols)
        && 3 * core().count() > 2 * system.rows.len()
        && core().flatten().map(|entry| bits(&entry.1)).max()
            > a.triplets().map(|entry| 2 * bits(entry.2)).max()
}

pub(crate) fn rank<R: Pid>(a: &SparseMatrix<R>) -> Result<usize> {
    let (system, _) = eliminated(a, Goal::Rank)?;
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
    let (system, support) = eliminated(a, Goal::Nullspace)?;
    basis::assemble(&system, &support, a.ncols(), |_, dense| basis::of_block(&dense))
}
