//! Linear algebra on a [`Matrix`] whose entries are all constants of one prime field.
//!
//! Each answer is read off one reduced echelon form, with the columns taken in a suitable order.

use super::matrix::WordMatrix;
use crate::engine::solving::Solved;
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::matrix::{Matrix, reserve_dense};
use crate::modular::word::Modulus;
use crate::ring::{Pid, PrimeField};
use crate::runtime::control::checkpoint;

/// A ring that holds the elements of a prime field.
pub(crate) trait Constant: Pid {
    /// The residue of an element that lies in the field.
    fn to_word(&self) -> u64;

    fn from_word(field: PrimeField, residue: u64) -> Self;
}

/// A matrix whose entries are known to lie in `field`.
pub(crate) struct Constants<'a, R: Pid> {
    pub field: PrimeField,
    pub matrix: &'a Matrix<R>,
}

impl<R: Constant> Constants<'_, R> {
    /// The product with another matrix of constants.
    pub fn product(&self, other: &Matrix<R>) -> Result<Matrix<R>> {
        let other = Constants { field: self.field, matrix: other };
        let product = self.words().product(&other.words())?;
        self.build(self.matrix.nrows(), other.matrix.ncols(), |i, j| product.get(i, j))
    }

    pub fn rank(&self) -> Result<usize> {
        self.words().rank()
    }

    /// Over a field there are no denominators, and so only the pivots to tell.
    pub fn structure(&self) -> Result<Structure<R>> {
        let mut pivots = self.words().reduce()?.columns;
        pivots.sort_unstable();
        Structure::new(self.matrix.context(), self.matrix.ncols(), pivots, Vec::new())
    }

    pub fn hermite(&self) -> Result<Matrix<R>> {
        self.row_basis(&Vec::from_iter(0..self.matrix.ncols()))
    }

    pub fn determinant(&self) -> Result<R> {
        Ok(R::from_word(self.field, self.words().determinant()?))
    }

    /// The basis of the span of the rows in which each has a pivot 1, alone in its column, and zeros
    /// in all columns that come before that in `order`. The pivots ascend.
    pub fn row_basis(&self, order: &[usize]) -> Result<Matrix<R>> {
        let form = self.reduced(order, None)?;
        let rows = Vec::from_iter(form.owners.iter().flatten());
        self.build(rows.len(), order.len(), |i, j| form.words.get(*rows[i], form.places[j]))
    }

    /// Likewise for the nullspace.
    pub fn nullspace(&self, order: &[usize]) -> Result<Matrix<R>> {
        Ok(self.solve(&self.matrix.select(0..0, 0..self.matrix.nrows()), order)?.basis)
    }

    /// That basis of the nullspace, and for each row of `rhs` the solution that is zero at its
    /// pivots, if there is one.
    ///
    /// With the columns in the opposite order, the echelon form writes each free column in terms of
    /// pivot columns that precede it there, and so follow it in `order`.
    pub fn solve(&self, rhs: &Matrix<R>, order: &[usize]) -> Result<Solved<R>> {
        let form = self.reduced(&Vec::from_iter(order.iter().rev().copied()), Some(rhs))?;
        let (n, modulus) = (order.len(), self.modulus());
        let free = Vec::from_iter((0..n).filter(|&j| form.owners[j].is_none()));
        let basis = self.build(free.len(), n, |i, j| match form.owners[j] {
            Some(k) => modulus.neg(form.words.get(k, form.places[free[i]])),
            None => u64::from(j == free[i]),
        })?;
        let solution = |place: usize| {
            let residue = |k: usize| form.words.get(k, place);
            let entry = |owner: &Option<usize>| R::from_word(self.field, owner.map_or(0, residue));
            let is_consistent = form.conditions.iter().all(|&k| residue(k) == 0);
            is_consistent.then(|| form.owners.iter().map(entry).collect())
        };
        Ok(Solved { basis, solutions: (n..n + rhs.nrows()).map(solution).collect() })
    }

    /// Eliminates the columns in this order, followed by a column for each row of `rhs`.
    fn reduced(&self, order: &[usize], rhs: Option<&Matrix<R>>) -> Result<ReducedForm> {
        let ((m, n), count) = (self.matrix.shape(), rhs.map_or(0, Matrix::nrows));
        let mut places = vec![0; n];
        order.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let mut words = WordMatrix::from_rows(self.modulus(), (m, n + count), &|i, row| {
            self.matrix[i].iter().zip(&places).for_each(|(x, &place)| row[place] = x.to_word());
            let beside = rhs.iter().flat_map(|rhs| rhs.column(i));
            row[n..].iter_mut().zip(beside).for_each(|(word, x)| *word = x.to_word());
        });
        let (mut owners, mut conditions) = (vec![None; n], Vec::new());
        for (i, place) in words.reduce()?.columns.into_iter().enumerate() {
            match order.get(place) {
                Some(&j) => owners[j] = Some(i),
                None => conditions.push(i),
            }
        }
        Ok(ReducedForm { words, places, owners, conditions })
    }

    fn modulus(&self) -> Modulus {
        self.field.modulus()
    }

    fn words(&self) -> WordMatrix {
        WordMatrix::from_rows(self.modulus(), self.matrix.shape(), &|i, row| {
            row.iter_mut().zip(&self.matrix[i]).for_each(|(word, x)| *word = x.to_word());
        })
    }

    fn build(
        &self,
        nrows: usize,
        ncols: usize,
        residue: impl Fn(usize, usize) -> u64,
    ) -> Result<Matrix<R>> {
        let (field, mut entries) = (self.field, reserve_dense(nrows, ncols)?);
        for i in 0..nrows {
            checkpoint("writing the answer", i, nrows)?;
            entries.extend((0..ncols).map(|j| R::from_word(field, residue(i, j))));
        }
        Ok(Matrix::from_parts(self.matrix.context().clone(), nrows, ncols, entries))
    }
}

/// The reduced echelon form for some order of the columns, which keep their own numbers.
struct ReducedForm {
    words: WordMatrix,
    /// The place of each column in the order.
    places: Vec<usize>,
    /// For each column, the row whose pivot it is.
    owners: Vec<Option<usize>>,
    /// The rows whose pivots lie among the right-hand sides. A solvable one is zero in them all.
    conditions: Vec<usize>,
}
