//! The nullspace of a matrix, from those of the blocks of its core.

use std::any::Any;

use super::blocks::{self, Block};
use super::system::{Support, System};
use super::words;
use crate::engine::{engine, integer};
use crate::error::{Error, Limit, Result};
use crate::generic::BasisOptions;
use crate::matrix::{Matrix, SparseMatrix, SparseVector, nonzeros};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::check_limit;

pub(super) type Vectors<R> = Vec<SparseVector<R>>;

/// A basis of the nullspace of the matrix of `cols` columns that `system` came from.
pub(super) fn assemble<R: Pid>(
    system: &System<R>,
    support: &Support,
    cols: usize,
    mut of_block: impl FnMut(&Block, Matrix<R>) -> Result<Vectors<R>>,
) -> Result<SparseMatrix<R>> {
    check_limit(Limit::DenseEntries, (cols - system.cols) as u64)?;
    let (mut vectors, mut is_free) = (Vec::new(), vec![true; system.cols]);
    system.pivots().for_each(|(_, j, _)| is_free[j] = false);
    blocks::for_each(system, |block, dense| {
        block.cols.iter().for_each(|&j| is_free[j] = false);
        vectors.extend(of_block(block, dense)?.into_iter().map(|v| renumbered(v, &block.cols)));
        Ok(())
    })?;
    let unit_vector = |j| vec![(j, R::one_in(&system.context))];
    vectors.extend((0..system.cols).filter(|&j| is_free[j]).map(unit_vector));
    let (unused, context) = (cols - system.cols, &system.context);
    let (rows, mut triplets) = (vectors.len() + unused, words::lift(system, vectors)?);
    if unused > 0 {
        triplets.iter_mut().for_each(|entry| entry.1 = support.cols[entry.1]);
    }
    // A header alone can declare millions of columns, each of which has its vector.
    let entries = (triplets.len() + unused) as u64;
    triplets.try_reserve_exact(unused).map_err(|_| Error::OutOfMemory { entries })?;
    let unused_cols = (0..cols).filter(|j| support.cols.binary_search(j).is_err());
    triplets.extend(unused_cols.zip(rows - unused..).map(|(j, i)| (i, j, R::one_in(context))));
    Ok(SparseMatrix::from_sorted(context, (rows, cols), triplets))
}

/// The nullspace of a dense block. Over Z it is never held dense, as it may be very wide.
pub(super) fn of_block<R: Pid>(dense: &Matrix<R>) -> Result<Vectors<R>> {
    let mut vectors = Vectors::<R>::new();
    if let Some(integers) = (dense as &dyn Any).downcast_ref()
        && let Some(slot) = (&mut vectors as &mut dyn Any).downcast_mut()
    {
        *slot = integer::sparse_nullspace(integers)?;
        return Ok(vectors);
    }
    Ok(engine().nullspace(dense, &BasisOptions::default())?.rows().map(nonzeros).collect())
}

pub(super) fn renumbered<R>(mut vector: SparseVector<R>, positions: &[usize]) -> SparseVector<R> {
    vector.iter_mut().for_each(|entry| entry.0 = positions[entry.0]);
    vector
}
