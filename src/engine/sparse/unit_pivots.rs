//! Equations A·x = 0, or relations among generators, with some of the unknowns eliminated.
//!
//! A pivot that is a unit writes its unknown in terms of the others, and those keep their meaning.

use super::decomposition::Decomposition;
use super::elimination::Goal;
use super::vector::{Rows, renumbered};
use crate::engine::interface::Engine;
use crate::error::Result;
use crate::matrix::{Matrix, SparseMatrix};
use crate::ring::Pid;

/// A matrix after its unit pivots. All columns have their indices in that matrix.
pub(crate) struct UnitPivots<'a, R: Pid>(Decomposition<'a, R>);

impl<'a, R: Pid> UnitPivots<'a, R> {
    pub fn new(engine: &'a dyn Engine<R>, a: &'a SparseMatrix<R>) -> Result<Self> {
        Decomposition::new(engine, a, Goal::Unknowns).map(Self)
    }

    /// The unknowns that are eliminated.
    pub fn eliminated(&self) -> impl Iterator<Item = usize> {
        self.0.pivots.iter().map(|pivot| self.0.support.cols[pivot.col])
    }

    /// The equations that are left for the other unknowns.
    pub fn core(&self) -> SparseMatrix<R> {
        let Decomposition { matrix, support, core, .. } = &self.0;
        let rows = core.iter().map(|row| renumbered(row.to_vec(), &support.cols));
        SparseMatrix::from_vectors(matrix.context(), matrix.ncols(), rows)
    }

    /// Calls `visit` on the columns and the entries of each connected part of the core.
    pub fn for_each_block(
        &self,
        mut visit: impl FnMut(Vec<usize>, Matrix<R>) -> Result<()>,
    ) -> Result<()> {
        self.0.for_each_block(|block, dense| {
            visit(block.cols.iter().map(|&j| self.0.support.cols[j]).collect(), dense)
        })
    }

    /// The rows of `vectors`, which are zero in the eliminated unknowns, with those filled in.
    pub fn completed(&self, vectors: &SparseMatrix<R>) -> Result<SparseMatrix<R>> {
        let (mut inside, mut outside) = (Rows::new(vectors.nrows(), 0), Vec::new());
        for (k, j, x) in vectors.triplets() {
            match self.0.support.number_of(j) {
                Some(number) => inside.push(k, (number, x.clone())),
                None => outside.push((k, j, x.clone())),
            }
        }
        let mut triplets = self.0.lift(inside)?;
        triplets.append(&mut outside);
        triplets.sort_by_key(|&(k, j, _)| (k, j));
        Ok(SparseMatrix::from_sorted(vectors.context(), vectors.shape(), triplets))
    }
}
