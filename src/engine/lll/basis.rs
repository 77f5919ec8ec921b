//! Integer vectors under exact unimodular operations, with their transform if it is wanted.

use std::ops::Range;

use num_bigint::BigInt;

use super::columns;
use super::combination::Combinations;
use super::float::Rows;
use crate::engine::digits::{Digits, Radix, to_matrix};
use crate::error::Result;
use crate::generic::RowBasis;
use crate::matrix::Matrix;
use crate::runtime::cutoff::Cutoff;

/// A dense product pays once this many percent of the digits of a transform are nonzero.
const DENSE_PERCENT: Cutoff = Cutoff { tuned: 40, lowered: 25 };

pub(super) struct Basis {
    pub vectors: Digits,
    /// Undergoes the same row operations as the vectors.
    pub transform: Option<Digits>,
    /// The rows of the transform whose vectors became zero and were dropped.
    pub relations: Vec<Digits>,
}

pub(super) fn to_digits(a: &Matrix<BigInt>) -> Digits {
    Digits::from_integers(Radix::binary(), a.nrows(), a.ncols(), |i, j| &a[(i, j)])
}

impl Basis {
    pub fn new(vectors: Digits, transform: Option<Digits>) -> Self {
        Self { vectors, transform, relations: Vec::new() }
    }

    /// The vectors with the identity as their transform.
    pub fn tracked(vectors: Digits) -> Self {
        let size = vectors.rows;
        let identity =
            Digits::from_floats(vectors.radix, size, size, Rows::identity(size).to_vec());
        Self::new(vectors, Some(identity))
    }

    /// From rows whose first `cols` entries are the vectors, followed by the transform if tracked.
    pub fn from_augmented(rows: &Matrix<BigInt>, cols: usize, is_tracked: bool) -> Self {
        let columns = |range: Range<usize>| {
            Digits::from_integers(Radix::binary(), rows.nrows(), range.len(), |i, j| {
                &rows[(i, range.start + j)]
            })
        };
        Self::new(columns(0..cols), is_tracked.then(|| columns(cols..rows.ncols())))
    }

    /// The vectors, each followed by its row of the transform if there is one.
    pub fn to_augmented(&self) -> Result<Matrix<BigInt>> {
        let vectors = to_matrix(&self.vectors)?;
        match &self.transform {
            Some(transform) => vectors.beside(&to_matrix(transform)?),
            None => Ok(vectors),
        }
    }

    /// The vectors, and their transform followed by the relations.
    pub fn into_row_basis(self) -> Result<RowBasis<BigInt>> {
        let mut left = self.transform.expect("the transform is tracked");
        self.relations.into_iter().for_each(|rows| left.append(rows));
        Ok(RowBasis { basis: to_matrix(&self.vectors)?, left: to_matrix(&left)? })
    }

    /// A copy of some of the rows.
    pub fn part(&self, rows: Range<usize>) -> Self {
        let copy = |all: &Digits| {
            let mut part = all.select(rows.clone(), all.depth);
            part.trim();
            part
        };
        Self::new(copy(&self.vectors), self.transform.as_ref().map(copy))
    }

    pub fn size(&self) -> usize {
        self.vectors.rows
    }

    fn parts(&mut self) -> impl Iterator<Item = &mut Digits> {
        std::iter::once(&mut self.vectors).chain(&mut self.transform)
    }

    /// Multiplies from the left by a unimodular matrix.
    pub fn multiply(&mut self, unimodular: &Digits) -> Result<()> {
        let nonzeros = unimodular.data.iter().filter(|&&digit| digit != 0.0).count();
        if DENSE_PERCENT > 100.0 * nonzeros as f64 / unimodular.data.len() as f64 {
            return self.combine(&Combinations::of_matrix(unimodular));
        }
        for part in self.parts() {
            *part = columns::product(unimodular, part)?;
        }
        Ok(())
    }

    /// The same for a matrix of integers below 2^52 in floats.
    pub fn multiply_by_floats(&mut self, unimodular: &Rows) -> Result<()> {
        let size = self.size();
        debug_assert!(unimodular.to_vec().iter().all(|&x| x.fract() == 0.0));
        self.multiply(&Digits::from_floats(self.vectors.radix, size, size, unimodular.to_vec()))
    }

    pub fn combine(&mut self, unimodular: &Combinations) -> Result<()> {
        self.parts().try_for_each(|part| unimodular.apply(part))
    }

    /// Keeps the given rows, in the given order.
    pub fn select(&mut self, rows: &[usize]) {
        self.parts().for_each(|part| *part = part.select(rows.iter().copied(), part.depth));
    }

    pub fn drop_zero_vectors(&mut self) {
        let (zero, kept): (Vec<usize>, Vec<usize>) =
            (0..self.size()).partition(|&i| self.vectors.row_depth(i) == 0);
        self.relations.extend(self.transform.as_ref().map(|all| all.select(zero, all.depth)));
        self.select(&kept);
    }

    /// Appends more vectors, which have a transform if these do.
    pub fn append(&mut self, other: Self) {
        let others = std::iter::once(other.vectors).chain(other.transform);
        self.parts().zip(others).for_each(|(part, other)| part.append(other));
    }
}
