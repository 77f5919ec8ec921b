//! Polynomial matrices as bare words, in the layout of some [`Packing`](super::packing::Packing).

use std::mem::take;

/// A matrix of anything, row after row.
pub(super) struct Table<T> {
    pub nrows: usize,
    pub ncols: usize,
    pub entries: Vec<T>,
}

/// A matrix of polynomials, none of which ends in a zero word.
pub(super) type Polys = Table<Vec<u64>>;

/// One row of such a matrix.
pub(super) type Row = Vec<Vec<u64>>;

/// Borrowed polynomials, so that transposes and blocks copy no coefficients.
pub(super) type View<'a> = Table<&'a [u64]>;

impl<T> Table<T> {
    pub fn from_fn(nrows: usize, ncols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(nrows * ncols);
        for i in 0..nrows {
            entries.extend((0..ncols).map(|j| entry(i, j)));
        }
        Self { nrows, ncols, entries }
    }

    pub fn from_rows(ncols: usize, rows: Vec<Vec<T>>) -> Self {
        let (nrows, mut entries) = (rows.len(), Vec::with_capacity(rows.len() * ncols));
        rows.into_iter().for_each(|row| entries.extend(row));
        Self { nrows, ncols, entries }
    }

    /// The tables one above the other.
    pub fn stacked(ncols: usize, tables: Vec<Self>) -> Self {
        let nrows = tables.iter().map(|table| table.nrows).sum();
        let mut entries = Vec::with_capacity(nrows * ncols);
        tables.into_iter().for_each(|table| entries.extend(table.entries));
        Self { nrows, ncols, entries }
    }

    pub fn into_rows(self) -> Vec<Vec<T>> {
        let mut entries = self.entries.into_iter();
        (0..self.nrows).map(|_| entries.by_ref().take(self.ncols).collect()).collect()
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[T] {
        &self.entries[i * self.ncols..][..self.ncols]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[T]> {
        (0..self.nrows).map(|i| self.row(i))
    }

    pub fn column(&self, j: usize) -> impl Iterator<Item = &T> {
        self.rows().map(move |row| &row[j])
    }

    pub fn map<'a, U>(&'a self, image: impl FnMut(&'a T) -> U) -> Table<U> {
        let entries = self.entries.iter().map(image).collect();
        Table { nrows: self.nrows, ncols: self.ncols, entries }
    }

    /// The rows that pass a test, and the others.
    pub fn partition(self, test: impl Fn(&[T]) -> bool) -> [Self; 2] {
        let ncols = self.ncols;
        let (passed, others) = self.into_rows().into_iter().partition(|row| test(row));
        [passed, others].map(|rows| Self::from_rows(ncols, rows))
    }

    pub fn transposed(mut self) -> Self
    where
        T: Default,
    {
        let Self { nrows, ncols, .. } = self;
        Self::from_fn(ncols, nrows, |j, i| take(&mut self.entries[i * ncols + j]))
    }
}

impl Table<usize> {
    pub fn row_maxima(&self) -> Vec<usize> {
        self.rows().map(|row| row.iter().copied().max().unwrap_or(0)).collect()
    }

    pub fn column_maxima(&self) -> Vec<usize> {
        let mut maxima = vec![0; self.ncols];
        for row in self.rows() {
            maxima.iter_mut().zip(row).for_each(|(most, &x)| *most = x.max(*most));
        }
        maxima
    }
}

impl<T: AsRef<[u64]>> Table<T> {
    pub fn view(&self) -> View<'_> {
        self.map(T::as_ref)
    }

    pub fn transposed_view(&self) -> View<'_> {
        Table::from_fn(self.ncols, self.nrows, |j, i| self.row(i)[j].as_ref())
    }

    pub fn to_polys(&self) -> Polys {
        self.map(|f| f.as_ref().to_vec())
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> View<'_> {
        Table::from_fn(rows.len(), columns.len(), |i, j| self.row(rows[i])[columns[j]].as_ref())
    }

    pub fn select_rows(&self, rows: &[usize]) -> View<'_> {
        Table::from_fn(rows.len(), self.ncols, |i, j| self.row(rows[i])[j].as_ref())
    }

    pub fn select_columns(&self, columns: &[usize]) -> View<'_> {
        Table::from_fn(self.nrows, columns.len(), |i, j| self.row(i)[columns[j]].as_ref())
    }
}

impl Polys {
    pub fn zeros(nrows: usize, ncols: usize) -> Self {
        Self { nrows, ncols, entries: vec![Vec::new(); nrows * ncols] }
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { vec![1] } else { Vec::new() })
    }

    /// Moves some columns out, and leaves zeros.
    pub fn take_columns(&mut self, columns: &[usize]) -> Self {
        let Self { nrows, ncols, entries } = self;
        Self::from_fn(*nrows, columns.len(), |i, j| take(&mut entries[i * *ncols + columns[j]]))
    }

    /// Moves the columns of `source` in.
    pub fn put_columns(&mut self, columns: &[usize], source: Self) {
        let places = (0..self.nrows).flat_map(|i| columns.iter().map(move |j| (i, j)));
        for ((i, j), f) in places.zip(source.entries) {
            self.entries[i * self.ncols + j] = f;
        }
    }
}

/// The most words in any of the polynomials.
pub(super) fn longest(polynomials: &[impl AsRef<[u64]>]) -> usize {
    polynomials.iter().map(|f| f.as_ref().len()).max().unwrap_or(0)
}

/// The words from `start` to `end`, as far as they exist.
#[inline]
pub(super) fn clipped(words: &[u64], start: usize, end: usize) -> &[u64] {
    words.get(start..end.min(words.len())).unwrap_or(&[])
}
