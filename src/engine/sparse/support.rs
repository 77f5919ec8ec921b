//! The rows and columns of a matrix that are not zero, numbered for the elimination.
//!
//! A pivot touches the rows and columns that meet it. If those lie far apart in memory, a large
//! matrix waits for the cache at each step. So a scattered matrix is renumbered by a breadth-first
//! search, as in the ordering of Cuthill and McKee.

use std::ops::Range;

use super::vector::Rows;
use crate::matrix::SparseMatrix;
use crate::ring::Pid;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// With fewer entries than this, the elimination fits the cache in any order.
const RENUMBERED: Cutoff = Cutoff { tuned: 16_000, lowered: 16 };

/// A matrix is scattered if the start of a row, in moving from each row to the next, crosses its
/// width this many times.
const SCATTERED: Tuning = Tuning { tuned: 64, lowered: 1 };

const UNSEEN: usize = usize::MAX;

type Row<'a, R> = &'a [(usize, usize, R)];

pub(super) struct Support<'a, R> {
    rows: Vec<Row<'a, R>>,
    /// The index in the matrix of each column.
    pub cols: Vec<usize>,
    keys: Keys,
    /// The number of the column with each key, unless it is zero.
    numbers: Vec<usize>,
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
    pub fn new(a: &'a SparseMatrix<R>) -> Self {
        let is_scattered = || {
            let starts = a.nonzero_rows().map(|row| row[0].1);
            let (travel, _) = starts.fold((0, 0), |(sum, i), j| (sum + j.abs_diff(i) as u64, j));
            travel > SCATTERED.get() as u64 * a.ncols() as u64
        };
        Self::numbered(a, RENUMBERED <= a.nnz() && is_scattered())
    }

    /// The support in the order of the matrix.
    pub fn in_order(a: &'a SparseMatrix<R>) -> Self {
        Self::numbered(a, false)
    }

    fn numbered(a: &'a SparseMatrix<R>, by_search: bool) -> Self {
        let (mut rows, keys) = (Vec::from_iter(a.nonzero_rows()), Keys::new(a));
        let entries = a.triplets().map(|(_, j, _)| keys.of(j));
        let order: Vec<usize> = if by_search {
            let by_rows = Incidence::new(rows.iter().map(|row| row.len()), entries.collect());
            let (row_order, order) = breadth_first(&by_rows, keys.count());
            rows = row_order.into_iter().map(|i| rows[i]).collect();
            order
        } else {
            let mut is_used = vec![false; keys.count()];
            entries.for_each(|key| is_used[key] = true);
            (0..keys.count()).filter(|&key| is_used[key]).collect()
        };
        let mut numbers = vec![UNSEEN; keys.count()];
        order.iter().enumerate().for_each(|(number, &key)| numbers[key] = number);
        Self { rows, cols: order.into_iter().map(|key| keys.index(key)).collect(), keys, numbers }
    }

    /// The index in the matrix of each row.
    pub fn row_indices(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row[0].0).collect()
    }

    /// The number of the column `j` of the matrix, unless that is zero.
    pub fn number_of(&self, j: usize) -> Option<usize> {
        let key = self.keys.of(j);
        let number = *self.numbers.get(key)?;
        (number != UNSEEN && self.keys.index(key) == j).then_some(number)
    }

    /// The rows in this numbering, with the `image` of each entry.
    pub fn images<S>(&self, image: impl Fn(&R) -> S) -> Rows<S> {
        let entry = |(_, j, x): &(usize, usize, R)| (self.numbers[self.keys.of(*j)], image(x));
        let mut rows = Rows::new(0, self.rows.iter().map(|row| row.len()).sum());
        self.rows.iter().for_each(|row| rows.add(row.iter().map(entry)));
        (0..rows.count()).for_each(|i| rows[i].sort_unstable_by_key(|entry| entry.0));
        rows
    }
}

/// For each line of a matrix, the lines that cross it in a nonzero entry.
pub(super) struct Incidence {
    starts: Vec<usize>,
    crossing: Vec<usize>,
}

impl Incidence {
    /// From the lengths of the lines, and their lists one after another.
    pub fn new(lengths: impl Iterator<Item = usize>, crossing: Vec<usize>) -> Self {
        let mut starts = Vec::from_iter(std::iter::once(0).chain(lengths));
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);
        Self { starts, crossing }
    }

    pub fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where the list of `line` lies among all.
    #[inline]
    pub fn span(&self, line: usize) -> Range<usize> {
        self.starts[line]..self.starts[line + 1]
    }

    #[inline]
    pub fn of(&self, line: usize) -> &[usize] {
        &self.crossing[self.span(line)]
    }

    /// The lists of the `count` crossing lines.
    pub fn transpose(&self, count: usize) -> Self {
        let mut next = vec![0; count];
        self.crossing.iter().for_each(|&line| next[line] += 1);
        let mut transpose = Self::new(next.iter().copied(), vec![0; self.crossing.len()]);
        next.copy_from_slice(&transpose.starts[..count]);
        for line in 0..self.lines() {
            for &other in self.of(line) {
                transpose.crossing[next[other]] = line;
                next[other] += 1;
            }
        }
        transpose
    }
}

/// The rows, and the columns that are not zero, in the order in which the search meets them.
fn breadth_first(by_rows: &Incidence, cols: usize) -> (Vec<usize>, Vec<usize>) {
    let by_cols = by_rows.transpose(cols);
    let (mut rows, mut row_is_met) = (Vec::new(), vec![false; by_rows.lines()]);
    let (mut cols, mut col_is_met) = (Vec::new(), vec![false; cols]);
    let meet = |lines: &[usize], order: &mut Vec<usize>, is_met: &mut [bool]| {
        order.extend(lines.iter().filter(|&&line| !std::mem::replace(&mut is_met[line], true)));
    };
    for start in 0..by_rows.lines() {
        let mut searched = rows.len();
        meet(&[start], &mut rows, &mut row_is_met);
        // A whole layer at a time, so that its reads from memory do not wait for each other.
        while searched < rows.len() {
            let first_new = cols.len();
            rows[searched..].iter().for_each(|&i| meet(by_rows.of(i), &mut cols, &mut col_is_met));
            searched = rows.len();
            cols[first_new..].iter().for_each(|&j| meet(by_cols.of(j), &mut rows, &mut row_is_met));
        }
    }
    (rows, cols)
}
