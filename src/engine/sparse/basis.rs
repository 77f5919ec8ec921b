//! The nullspace of a matrix, from those of the blocks of its core.

use super::blocks::Block;
use super::decomposition::Decomposition;
use super::elimination::Goal;
use super::vector::{Rows, renumbered};
use crate::engine::interface::Engine;
use crate::error::{Error, Limit, Result};
use crate::matrix::{Matrix, SparseMatrix, SparseVector};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::check_limit;

pub(super) type Vectors<R> = Vec<SparseVector<R>>;

pub(super) fn nullspace<R: Pid>(
    engine: &dyn Engine<R>,
    a: &SparseMatrix<R>,
) -> Result<SparseMatrix<R>> {
    let decomposition = Decomposition::new(engine, a, Goal::Nullspace)?;
    assemble(&decomposition, |_, dense| engine.sparse_nullspace(&dense))
}

/// A basis of the nullspace: Q times the vectors of the blocks and the unit vectors of the columns
/// that the elimination emptied, and then the unit vectors of the columns that were always zero.
pub(super) fn assemble<R: Pid>(
    decomposition: &Decomposition<'_, R>,
    mut of_block: impl FnMut(&Block, Matrix<R>) -> Result<Vectors<R>>,
) -> Result<SparseMatrix<R>> {
    let Decomposition { matrix, support, pivots, .. } = decomposition;
    let (cols, one) = (matrix.ncols(), R::one_in(matrix.context()));
    let unused = cols - support.cols.len();
    check_limit(Limit::DenseEntries, unused as u64)?;
    let (mut vectors, mut is_empty) = (Rows::new(0, 0), vec![true; support.cols.len()]);
    pivots.iter().for_each(|pivot| is_empty[pivot.col] = false);
    decomposition.for_each_block(|block, dense| {
        block.cols.iter().for_each(|&j| is_empty[j] = false);
        of_block(block, dense)?.into_iter().for_each(|v| vectors.add(renumbered(v, &block.cols)));
        Ok(())
    })?;
    (0..is_empty.len()).filter(|&j| is_empty[j]).for_each(|j| vectors.add([(j, one.clone())]));
    let (lifted, mut triplets) = (vectors.count(), decomposition.lift(vectors)?);
    // A header alone can declare millions of columns, each of which has its vector.
    let entries = (triplets.len() + unused) as u64;
    triplets.try_reserve_exact(unused).map_err(|_| Error::OutOfMemory { entries })?;
    let unused_cols = (0..cols).filter(|&j| support.number_of(j).is_none()).take(unused);
    triplets.extend(unused_cols.zip(lifted..).map(|(j, i)| (i, j, one.clone())));
    Ok(SparseMatrix::from_sorted(matrix.context(), (lifted + unused, cols), triplets))
}
