//! The sparse matrix: building it and looking into it.

use super::{IntoEntry, Matrix};
use crate::error::{Error, Limit, Result};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::{check_limit, checkpoint};

/// The nonzero entries of a vector with their positions, which ascend.
pub(crate) type SparseVector<R> = Vec<(usize, R)>;

pub(crate) fn nonzeros<R: Pid>(vector: &[R]) -> SparseVector<R> {
    vector.iter().enumerate().filter(|(_, x)| !x.vanishes()).map(|(j, x)| (j, x.clone())).collect()
}

/// A matrix over a PID that stores only its nonzero entries.
///
/// ```
/// use pidlin::{BigInt, SparseMatrix};
///
/// let a = SparseMatrix::<BigInt>::from_triplets(2, 1_000_000, [(0, 5, 3), (1, 999_999, -1)])?;
/// assert_eq!(a.nnz(), 2);
/// assert_eq!(a.get(0, 5), Some(&3.into()));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SparseMatrix<R: Pid> {
    rows: usize,
    cols: usize,
    /// Nonzero, and ascending by row, then column.
    triplets: Vec<(usize, usize, R)>,
    /// What `get` lends for the other entries.
    zero: R,
    context: R::Context,
}

impl<R: Pid<Context = ()>> SparseMatrix<R> {
    /// The matrix with the entries (row, column, value), counted from 0 and in any order.
    /// Values at one position are added.
    pub fn from_triplets<T: IntoEntry<R>>(
        rows: usize,
        cols: usize,
        triplets: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        Self::from_triplets_in((), rows, cols, triplets)
    }
}

impl<R: Pid> SparseMatrix<R> {
    /// Like [`from_triplets`](Self::from_triplets), over the ring `context`.
    pub fn from_triplets_in<T: IntoEntry<R>>(
        context: R::Context,
        rows: usize,
        cols: usize,
        triplets: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self> {
        check_limit(Limit::Dimension, rows.max(cols) as u64)?;
        let (mut given, mut variable) = (Vec::new(), None);
        for (i, j, value) in triplets {
            if i >= rows || j >= cols {
                return Err(Error::OutOfBounds { index: (i, j), shape: (rows, cols) });
            }
            given.push((i, j, value.convert(&context, &mut variable)?));
        }
        Ok(Self::from_sorted(&context, (rows, cols), collected(given)?))
    }

    /// The matrix of nonzero `triplets` that ascend by row, then column.
    pub(crate) fn from_sorted(
        context: &R::Context,
        (rows, cols): (usize, usize),
        triplets: Vec<(usize, usize, R)>,
    ) -> Self {
        debug_assert!(triplets.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1)));
        Self { rows, cols, triplets, zero: R::zero_in(context), context: context.clone() }
    }

    /// The matrix whose rows are `vectors`.
    pub(crate) fn from_vectors(
        context: &R::Context,
        cols: usize,
        vectors: impl IntoIterator<Item = SparseVector<R>>,
    ) -> Self {
        let (mut triplets, mut rows) = (Vec::new(), 0);
        for vector in vectors {
            triplets.extend(vector.into_iter().map(|(j, value)| (rows, j, value)));
            rows += 1;
        }
        Self::from_sorted(context, (rows, cols), triplets)
    }

    /// The matrix of the images of the entries, none of which is zero, in the ring `context`.
    pub(crate) fn try_map<S: Pid>(
        &self,
        context: &S::Context,
        image: impl Fn(&R) -> Result<S>,
    ) -> Result<SparseMatrix<S>> {
        let triplets = self.triplets().map(|(i, j, x)| Ok((i, j, image(x)?)));
        Ok(SparseMatrix::from_sorted(context, self.shape(), triplets.collect::<Result<_>>()?))
    }

    /// The matrix with zeros in these ascending rows.
    pub(crate) fn without_rows(&self, rows: &[usize]) -> Self {
        let kept = self.nonzero_rows().filter(|row| rows.binary_search(&row[0].0).is_err());
        Self::from_sorted(&self.context, self.shape(), kept.flatten().cloned().collect())
    }

    /// The rows of this matrix, and then those of `lower`, which must be as wide.
    pub(crate) fn above(mut self, lower: Self) -> Self {
        self.triplets.extend(lower.triplets.into_iter().map(|(i, j, x)| (self.rows + i, j, x)));
        self.rows += lower.rows;
        self
    }

    /// The triplets of each row that has any.
    pub(crate) fn nonzero_rows(&self) -> impl Iterator<Item = &[(usize, usize, R)]> {
        self.triplets.chunk_by(|a, b| a.0 == b.0)
    }

    /// The ring of the entries.
    pub fn context(&self) -> &R::Context {
        &self.context
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.cols
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// The number of nonzero entries.
    pub fn nnz(&self) -> usize {
        self.triplets.len()
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.triplets.is_empty()
    }

    /// The entry in row `i` and column `j`, zero included; `None` outside the matrix.
    pub fn get(&self, i: usize, j: usize) -> Option<&R> {
        let found = self.triplets.binary_search_by_key(&(i, j), |&(i, j, _)| (i, j));
        (i < self.rows && j < self.cols).then(|| found.map_or(&self.zero, |k| &self.triplets[k].2))
    }

    /// The nonzero entries as (row, column, value), row after row and from the left.
    pub fn triplets(&self) -> impl ExactSizeIterator<Item = (usize, usize, &R)> + Clone {
        self.triplets.iter().map(|(i, j, value)| (*i, *j, value))
    }

    /// The nonzero entries of row `i` as (column, value), if there is such a row.
    pub fn row(&self, i: usize) -> Option<impl ExactSizeIterator<Item = (usize, &R)> + Clone> {
        (i < self.rows).then(|| self.entries_of(i))
    }

    /// Every [`row`](Self::row), from the top.
    pub fn rows(
        &self,
    ) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = (usize, &R)> + Clone> + Clone
    {
        (0..self.rows).map(|i| self.entries_of(i))
    }

    fn entries_of(&self, i: usize) -> impl ExactSizeIterator<Item = (usize, &R)> + Clone {
        let rest = &self.triplets[self.triplets.partition_point(|entry| entry.0 < i)..];
        let length = rest.iter().take_while(|entry| entry.0 == i).count();
        rest[..length].iter().map(|(_, j, value)| (*j, value))
    }

    /// The matrix with rows and columns exchanged.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut triplets = Vec::from_iter(self.triplets().map(|(i, j, x)| (j, i, x.clone())));
        triplets.sort_by_key(|entry| entry.0);
        Self::from_sorted(&self.context, (self.cols, self.rows), triplets)
    }

    /// The same matrix with its zeros stored, within [`Limit::DenseEntries`].
    pub fn to_dense(&self) -> Result<Matrix<R>> {
        let mut dense = Matrix::zeros_in(self.context.clone(), self.rows, self.cols)?;
        self.triplets().for_each(|(i, j, value)| dense[(i, j)] = value.clone());
        Ok(dense)
    }

    /// The product, row by row. The inner dimensions must agree.
    pub(crate) fn classical_product(&self, other: &Self) -> Result<Self> {
        let mut triplets = Vec::new();
        for row in self.nonzero_rows() {
            checkpoint("multiplying", row[0].0, self.rows)?;
            let mut terms = Vec::new();
            for (i, k, x) in row {
                for (j, y) in other.entries_of(*k) {
                    terms.push((*i, j, x.try_mul(y)?));
                }
            }
            triplets.append(&mut collected(terms)?);
            check_limit(Limit::DenseEntries, triplets.len() as u64)?;
        }
        Ok(Self::from_sorted(&self.context, (self.rows, other.cols), triplets))
    }
}

/// The nonzero sums of the terms at each position, in ascending order.
fn collected<R: Pid>(mut terms: Vec<(usize, usize, R)>) -> Result<Vec<(usize, usize, R)>> {
    terms.sort_by_key(|&(i, j, _)| (i, j));
    let mut sums: Vec<(usize, usize, R)> = Vec::with_capacity(terms.len());
    for (i, j, value) in terms {
        match sums.last_mut() {
            Some(last) if (last.0, last.1) == (i, j) => last.2 = last.2.try_add(&value)?,
            _ => sums.push((i, j, value)),
        }
    }
    sums.retain(|(_, _, value)| !value.vanishes());
    Ok(sums)
}

impl<R: Pid> Matrix<R> {
    /// The same matrix without its zeros.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::identity(3)?;
    /// assert_eq!(a.to_sparse().nnz(), 3);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn to_sparse(&self) -> SparseMatrix<R> {
        SparseMatrix::from_vectors(self.context(), self.ncols(), self.rows().map(nonzeros))
    }
}
