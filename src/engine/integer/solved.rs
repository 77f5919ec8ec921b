//! A basis and particular solutions as sparse vectors.
//!
//! A vector has little more nonzero entries than the rank, however wide the matrix is.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::engine::solving::Solved;
use crate::error::Result;
use crate::matrix::{Matrix, SparseVector};

pub(super) struct SparseSolved {
    unknowns: usize,
    pub basis: Vec<SparseVector<BigInt>>,
    /// For each right-hand side, a solution if it has any.
    pub solutions: Vec<Option<SparseVector<BigInt>>>,
}

impl SparseSolved {
    pub fn new(unknowns: usize, right_hand_sides: usize) -> Self {
        Self { unknowns, basis: Vec::new(), solutions: vec![None; right_hand_sides] }
    }

    /// Adds the vector with these entries, in any order, and a one in its `own` column. If that is
    /// a right-hand side, the vector is its solution.
    pub fn push(&mut self, mut entries: SparseVector<BigInt>, own: Option<usize>) {
        entries.retain(|(_, x)| !x.is_zero());
        entries.extend(own.filter(|&j| j < self.unknowns).map(|j| (j, BigInt::ONE)));
        entries.sort_by_cached_key(|&(j, _)| j);
        match own.and_then(|j| j.checked_sub(self.unknowns)) {
            Some(rhs) => self.solutions[rhs] = Some(entries),
            None => self.basis.push(entries),
        }
    }

    pub fn into_dense(self) -> Result<Solved<BigInt>> {
        let mut basis = Matrix::<BigInt>::zeros(self.basis.len(), self.unknowns)?;
        for (i, entries) in self.basis.into_iter().enumerate() {
            entries.into_iter().for_each(|(j, x)| basis[(i, j)] = x);
        }
        let dense = |entries: SparseVector<BigInt>| {
            let mut vector = vec![BigInt::ZERO; self.unknowns];
            entries.into_iter().for_each(|(j, x)| vector[j] = x);
            vector
        };
        Ok(Solved { basis, solutions: self.solutions.into_iter().map(|x| x.map(dense)).collect() })
    }
}
