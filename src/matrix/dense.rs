//! The dense matrix: building it and looking into it.

use std::ops::{Index, IndexMut};

use super::IntoEntry;
use crate::error::{Error, Limit, Result};
use crate::ring::{Arithmetic, Pid, check_same_ring};
use crate::runtime::control::check_limit;

/// A dense matrix over a PID. A basis is a matrix with one vector in each row.
///
/// Constructors ending in `_in` take the ring's context, such as the field of polynomials.
///
/// ```
/// use pidlin::{BigInt, FpPoly, Matrix, PrimeField};
///
/// let a = Matrix::<BigInt>::from_rows([[1, 2, 3], [4, 5, 6]])?;
/// assert_eq!(a[(1, 2)], 6.into());
/// assert_eq!((&a * &a.transpose()).to_string(), "[14 32]\n[32 77]");
///
/// let g = Matrix::<FpPoly>::from_rows_in(PrimeField::new(2)?, [["D^2+1", "D^2+D+1"]])?;
/// assert_eq!(g.shape(), (1, 2));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<R: Pid> {
    context: R::Context,
    rows: usize,
    cols: usize,
    /// Row after row.
    entries: Vec<R>,
}

/// The number of entries of a dense matrix of this shape, if the limits allow it.
pub(crate) fn check_dense_size(rows: usize, cols: usize) -> Result<usize> {
    let entries = (rows as u64).saturating_mul(cols as u64);
    check_limit(Limit::Dimension, rows.max(cols) as u64)?;
    check_limit(Limit::DenseEntries, entries)?;
    rows.checked_mul(cols).ok_or(Error::OutOfMemory { entries })
}

/// Room for the entries of a dense matrix of this shape, if the limits and the memory allow it.
pub(crate) fn reserve_dense<R>(rows: usize, cols: usize) -> Result<Vec<R>> {
    let (count, mut entries) = (check_dense_size(rows, cols)?, Vec::new());
    entries.try_reserve_exact(count).map_err(|_| Error::OutOfMemory { entries: count as u64 })?;
    Ok(entries)
}

impl<R: Pid<Context = ()>> Matrix<R> {
    /// The matrix with these rows, which must have one length.
    pub fn from_rows<Row>(rows: impl IntoIterator<Item = Row>) -> Result<Self>
    where
        Row: IntoIterator<Item: IntoEntry<R>>,
    {
        Self::from_rows_in((), rows)
    }

    /// The matrix whose entry in row i and column j is `entry(i, j)`.
    pub fn from_fn<T: IntoEntry<R>>(
        rows: usize,
        cols: usize,
        entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self> {
        Self::from_fn_in((), rows, cols, entry)
    }

    /// The zero matrix. Either dimension may be zero.
    pub fn zeros(rows: usize, cols: usize) -> Result<Self> {
        Self::zeros_in((), rows, cols)
    }

    /// The identity matrix.
    pub fn identity(size: usize) -> Result<Self> {
        Self::identity_in((), size)
    }
}

impl<R: Pid> Matrix<R> {
    /// The matrix over the ring `context` with these rows, which must have one length.
    pub fn from_rows_in<Row>(
        context: R::Context,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<Self>
    where
        Row: IntoIterator<Item: IntoEntry<R>>,
    {
        let (mut entries, mut count, mut cols, mut variable) = (Vec::new(), 0, None, None);
        for row in rows {
            let start = entries.len();
            for entry in row {
                entries.push(super::entry::Convert::convert(entry, &context, &mut variable)?);
            }
            let found = entries.len() - start;
            let expected = *cols.get_or_insert(found);
            if found != expected {
                return Err(Error::RaggedRows { row: count, expected, found });
            }
            count += 1;
        }
        Ok(Self::from_parts(context, count, cols.unwrap_or(0), entries))
    }

    /// The matrix over the ring `context` whose entry in row i and column j is `entry(i, j)`.
    pub fn from_fn_in<T: IntoEntry<R>>(
        context: R::Context,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Result<Self> {
        let mut variable = None;
        Self::build(&context, rows, cols, |i, j| entry(i, j).convert(&context, &mut variable))
    }

    /// The zero matrix over the ring `context`.
    pub fn zeros_in(context: R::Context, rows: usize, cols: usize) -> Result<Self> {
        Self::build(&context, rows, cols, |_, _| Ok(R::zero_in(&context)))
    }

    /// The identity matrix over the ring `context`.
    pub fn identity_in(context: R::Context, size: usize) -> Result<Self> {
        Self::build(&context, size, size, |i, j| Ok(R::from_integer((i == j).into(), &context)))
    }

    /// The matrix of `entry(i, j)`, called row by row, within the limits on size.
    pub(crate) fn build(
        context: &R::Context,
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> Result<R>,
    ) -> Result<Self> {
        let mut entries = reserve_dense(rows, cols)?;
        for i in 0..rows {
            for j in 0..cols {
                entries.push(entry(i, j)?);
            }
        }
        Ok(Self::from_parts(context.clone(), rows, cols, entries))
    }

    pub(crate) fn from_parts(
        context: R::Context,
        rows: usize,
        cols: usize,
        entries: Vec<R>,
    ) -> Self {
        debug_assert_eq!(entries.len(), rows * cols);
        Self { context, rows, cols, entries }
    }

    /// The matrix of `vectors`, which all have length `cols`.
    pub(crate) fn from_vectors(context: &R::Context, cols: usize, vectors: Vec<Vec<R>>) -> Self {
        Self::from_parts(
            context.clone(),
            vectors.len(),
            cols,
            vectors.into_iter().flatten().collect(),
        )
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

    /// The entry in row `i` and column `j`, if there is one. The checked twin of `a[(i, j)]`.
    pub fn get(&self, i: usize, j: usize) -> Option<&R> {
        self.row(i)?.get(j)
    }

    /// Replaces an entry. The checked twin of `a[(i, j)] = value`.
    pub fn set(&mut self, i: usize, j: usize, value: impl IntoEntry<R>) -> Result<()> {
        if self.get(i, j).is_none() {
            return Err(Error::OutOfBounds { index: (i, j), shape: self.shape() });
        }
        self[(i, j)] = value.convert(&self.context, &mut None)?;
        Ok(())
    }

    /// Row `i`, if there is one. The checked twin of `a[i]`.
    pub fn row(&self, i: usize) -> Option<&[R]> {
        (i < self.rows).then(|| &self[i])
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[R]> + DoubleEndedIterator + Clone {
        (0..self.rows).map(|i| &self[i])
    }

    /// All entries, row after row.
    pub fn entries(&self) -> &[R] {
        &self.entries
    }

    /// The rows as vectors of their own.
    pub fn to_rows(&self) -> Vec<Vec<R>> {
        self.rows().map(<[R]>::to_vec).collect()
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(R::vanishes)
    }

    /// The matrix with rows and columns exchanged.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut entries = Vec::with_capacity(self.entries.len());
        (0..self.cols).for_each(|j| entries.extend(self.column(j).cloned()));
        Self::from_parts(self.context.clone(), self.cols, self.rows, entries)
    }

    pub(crate) fn column(&self, j: usize) -> impl ExactSizeIterator<Item = &R> + Clone {
        (0..self.rows).map(move |i| &self[(i, j)])
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [R] {
        &mut self.entries[i * self.cols..][..self.cols]
    }

    /// The entries on the given rows and columns, in the given order.
    pub(crate) fn select(
        &self,
        rows: impl IntoIterator<Item = usize>,
        cols: impl IntoIterator<Item = usize>,
    ) -> Self {
        self.select_listed(&Vec::from_iter(rows), &Vec::from_iter(cols))
    }

    /// The body of `select`, which is thus compiled once for all kinds of iterators.
    fn select_listed(&self, rows: &[usize], cols: &[usize]) -> Self {
        let mut entries = Vec::with_capacity(rows.len() * cols.len());
        for &i in rows {
            entries.extend(cols.iter().map(|&j| self[(i, j)].clone()));
        }
        Self::from_parts(self.context.clone(), rows.len(), cols.len(), entries)
    }

    /// The matrix of the images of the entries, in the ring `context`.
    pub(crate) fn try_map<S: Pid>(
        &self,
        context: &S::Context,
        image: impl FnMut(&R) -> Result<S>,
    ) -> Result<Matrix<S>> {
        let entries = self.entries.iter().map(image).collect::<Result<_>>()?;
        Ok(Matrix::from_parts(context.clone(), self.rows, self.cols, entries))
    }

    /// Refuses an entry of another ring, which indexing can put in.
    pub(crate) fn check_ring(&self) -> Result<()> {
        let stranger = self.entries.iter().find(|x| x.context() != self.context);
        stranger.map_or(Ok(()), |x| check_same_ring::<R>(&self.context, &x.context()))
    }

    #[inline]
    #[track_caller]
    fn position(&self, index: (usize, usize)) -> usize {
        let shape = self.shape();
        assert!(index.0 < shape.0 && index.1 < shape.1, "{}", Error::OutOfBounds { index, shape });
        index.0 * self.cols + index.1
    }
}

/// The entry at (row, column). Panics outside the matrix; see [`Matrix::get`].
impl<R: Pid> Index<(usize, usize)> for Matrix<R> {
    type Output = R;

    #[inline]
    fn index(&self, index: (usize, usize)) -> &R {
        &self.entries[self.position(index)]
    }
}

/// The entry at (row, column). Panics outside the matrix; see [`Matrix::set`].
impl<R: Pid> IndexMut<(usize, usize)> for Matrix<R> {
    #[inline]
    fn index_mut(&mut self, index: (usize, usize)) -> &mut R {
        let position = self.position(index);
        &mut self.entries[position]
    }
}

/// A row. Panics outside the matrix; see [`Matrix::row`].
impl<R: Pid> Index<usize> for Matrix<R> {
    type Output = [R];

    #[inline]
    fn index(&self, i: usize) -> &[R] {
        assert!(i < self.rows, "row {i} is outside a matrix of {} rows", self.rows);
        &self.entries[i * self.cols..][..self.cols]
    }
}
