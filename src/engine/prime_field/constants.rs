//! Linear algebra on a [`Matrix`] whose entries are all constants of one prime field.
//!
//! Each answer is read off one reduced echelon form, with the columns taken in a suitable order.

use super::matrix::WordMatrix;
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::matrix::{Matrix, row};
use crate::modular::word::Modulus;
use crate::ring::{Pid, PrimeField};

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
        let profile = self.words().reduce()?;
        let is_regular = profile.rank() == self.matrix.nrows();
        Ok(R::from_word(self.field, if is_regular { profile.minor() } else { 0 }))
    }

    /// The basis of the span of the rows in which each has a pivot 1, alone in its column, and zeros
    /// in all columns that come before that in `order`. The pivots ascend.
    pub fn row_basis(&self, order: &[usize]) -> Result<Matrix<R>> {
        let form = ReducedForm::new(self, order)?;
        let rows = Vec::from_iter(form.owners.iter().flatten());
        self.build(rows.len(), order.len(), |i, j| form.get(*rows[i], j))
    }

    /// Likewise for the nullspace.
    ///
    /// With the columns in the opposite order, the echelon form writes each free column in terms of
    /// pivot columns that precede it there, and so follow it in `order`.
    pub fn nullspace(&self, order: &[usize]) -> Result<Matrix<R>> {
        let form = ReducedForm::new(self, &Vec::from_iter(order.iter().rev().copied()))?;
        let pivots = Vec::from_iter((0..order.len()).filter(|&j| form.owners[j].is_some()));
        let (free, modulus) = (row::complement(&pivots, order.len()), self.modulus());
        self.build(free.len(), order.len(), |i, j| match form.owners[j] {
            Some(k) => modulus.neg(form.get(k, free[i])),
            None => u64::from(j == free[i]),
        })
    }

    fn modulus(&self) -> Modulus {
        self.field.modulus()
    }

    fn words(&self) -> WordMatrix {
        WordMatrix::from_fn(self.modulus(), self.matrix.shape(), |i, j| {
            self.matrix[(i, j)].to_word()
        })
    }

    fn build(
        &self,
        nrows: usize,
        ncols: usize,
        residue: impl Fn(usize, usize) -> u64,
    ) -> Result<Matrix<R>> {
        let entry = |i, j| Ok(R::from_word(self.field, residue(i, j)));
        Matrix::build(self.matrix.context(), nrows, ncols, entry)
    }
}

/// The reduced echelon form for some order of the columns, which keep their own numbers.
struct ReducedForm {
    words: WordMatrix,
    /// The place of each column in the order.
    places: Vec<usize>,
    /// For each column, the row whose pivot it is.
    owners: Vec<Option<usize>>,
}

impl ReducedForm {
    fn new<R: Constant>(a: &Constants<R>, order: &[usize]) -> Result<Self> {
        let entry = |i, place: usize| a.matrix[(i, order[place])].to_word();
        let mut words = WordMatrix::from_fn(a.modulus(), a.matrix.shape(), entry);
        let (mut places, mut owners) = (vec![0; order.len()], vec![None; order.len()]);
        order.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        for (i, place) in words.reduce()?.columns.into_iter().enumerate() {
            owners[order[place]] = Some(i);
        }
        Ok(Self { words, places, owners })
    }

    #[inline]
    fn get(&self, i: usize, j: usize) -> u64 {
        self.words.get(i, self.places[j])
    }
}
