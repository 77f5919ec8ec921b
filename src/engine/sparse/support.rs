//! The rows and columns of a matrix that are not zero, numbered for the elimination.
//!
//! A pivot touches the rows and columns that meet it. If those lie far apart in memory, a large
//! matrix waits for the cache at each step. So a scattered matrix is renumbered.

use super::incidence::Incidence;
use super::line::{Line, check_lines};
use super::ordering::reverse_cuthill_mckee;
use super::vector::{self, Rows};
use crate::error::Result;
use crate::matrix::SparseMatrix;
use crate::ring::Pid;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// With fewer entries than this, the elimination fits the cache in any order.
const RENUMBERED: Cutoff = Cutoff { tuned: 16_000, lowered: 16 };

/// A matrix is scattered if the start of a row, in moving from each row to the next, crosses its
/// width this many times.
const SCATTERED: Tuning = Tuning { tuned: 64, lowered: 1 };

const UNSEEN: Line = Line::MAX;

type Row<'a, R> = &'a [(usize, usize, R)];

pub(super) struct Support<'a, R> {
    rows: Vec<Row<'a, R>>,
    /// The index in the matrix of each column.
    pub cols: Vec<usize>,
    keys: Keys,
    /// The number of the column with each key, unless it is zero.
    numbers: Vec<Line>,
}

/// Names for the columns that are few enough to index a table.
enum Keys {
    /// The indices below this one.
    Indices(usize),
    /// The places in this ascending list, for a matrix that has more columns than entries.
    Places(Vec<usize>),
}

impl Keys {
    fn new<R: Pid>(a: &SparseMatrix<R>) -> Self {
        if a.ncols() <= a.nnz() {
            return Self::Indices(a.ncols());
        }
        let mut used = Vec::from_iter(a.triplets().map(|(_, j, _)| j));
        used.sort_unstable();
        used.dedup();
        Self::Places(used)
    }

    fn count(&self) -> usize {
        match self {
            Self::Indices(count) => *count,
            Self::Places(used) => used.len(),
        }
    }

    #[inline]
    fn of(&self, j: usize) -> usize {
        match self {
            Self::Indices(_) => j,
            Self::Places(used) => used.partition_point(|&col| col < j),
        }
    }

    fn index(&self, key: usize) -> usize {
        match self {
            Self::Indices(_) => key,
            Self::Places(used) => used[key],
        }
    }
}

impl<'a, R: Pid> Support<'a, R> {
    /// The support in an order that keeps neighbours near.
    pub fn new(a: &'a SparseMatrix<R>) -> Result<Self> {
        let is_scattered = || {
            let starts = a.nonzero_rows().map(|row| row[0].1);
            let (travel, _) = starts.fold((0, 0), |(sum, i), j| (sum + j.abs_diff(i) as u64, j));
            travel > SCATTERED.get() as u64 * a.ncols() as u64
        };
        Self::numbered(a, RENUMBERED <= a.nnz() && is_scattered())
    }

    /// The support in the order of the matrix.
    pub fn in_order(a: &'a SparseMatrix<R>) -> Result<Self> {
        Self::numbered(a, false)
    }

    fn numbered(a: &'a SparseMatrix<R>, by_search: bool) -> Result<Self> {
        let (mut rows, keys) = (Vec::from_iter(a.nonzero_rows()), Keys::new(a));
        check_lines(rows.len().max(keys.count()))?;
        let entries = a.triplets().map(|(_, j, _)| keys.of(j));
        let order: Vec<Line> = if by_search {
            let by_rows = Incidence::new(rows.iter().map(|row| row.len()), entries);
            let (row_order, order) = reverse_cuthill_mckee(&by_rows, keys.count());
            rows = row_order.into_iter().map(|i| rows[i as usize]).collect();
            order
        } else {
            let mut is_used = vec![false; keys.count()];
            entries.for_each(|key| is_used[key] = true);
            (0..keys.count() as Line).filter(|&key| is_used[key as usize]).collect()
        };
        let mut numbers = vec![UNSEEN; keys.count()];
        order.iter().zip(0..).for_each(|(&key, number)| numbers[key as usize] = number);
        let cols = order.into_iter().map(|key| keys.index(key as usize)).collect();
        Ok(Self { rows, cols, keys, numbers })
    }

    /// The index in the matrix of each row.
    pub fn row_indices(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row[0].0).collect()
    }

    /// The number of the column `j` of the matrix, unless that is zero.
    pub fn number_of(&self, j: usize) -> Option<usize> {
        let key = self.keys.of(j);
        let number = *self.numbers.get(key)?;
        (number != UNSEEN && self.keys.index(key) == j).then_some(number as usize)
    }

    /// The rows in this numbering, with the `image` of each entry.
    pub fn images<S>(&self, image: impl Fn(&R) -> S) -> Rows<S> {
        let entries = self.rows.iter().map(|row| row.len()).sum::<usize>();
        // Rows that grow move to the end. Memory that they never reach costs nothing.
        let mut rows = Rows::new(0, 2 * entries);
        // Each pass has one scattered read, so that many of them are under way at a time.
        self.rows.iter().for_each(|row| rows.add(row.iter().map(|(_, j, x)| (*j, image(x)))));
        for (j, _) in rows.items_mut() {
            *j = self.numbers[self.keys.of(*j)] as usize;
        }
        (0..rows.count()).for_each(|i| vector::sort(&mut rows[i]));
        rows
    }
}
