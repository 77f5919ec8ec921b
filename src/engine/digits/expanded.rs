//! An input matrix in digits, where a few long entries do not lengthen all the others.

use num_bigint::BigInt;

use super::matrix::Digits;
use super::operand::{LongEntry, Operand};
use super::radix::{BRIEF_BITS, Radix};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// A digit that is handled on its own costs about this many in a matrix product.
const LONE_DIGIT_COST: Tuning = Tuning { tuned: 32, lowered: 2 };

/// A matrix whose entries have a common number of digits, with a list of the digits beyond that.
pub(crate) struct Expanded {
    /// The low digits of all entries.
    low: Digits,
    long: Vec<LongEntry>,
}

impl Expanded {
    pub fn new(a: &Matrix<BigInt>, radix: Radix) -> Result<Self> {
        if let Some(low) = single_digits(a, radix) {
            return Ok(Self { low, long: Vec::new() });
        }
        let (depth, cols) = (common_depth(a, radix), a.ncols());
        let (mut low, mut long) = (Digits::zeros(radix, a.nrows(), cols, depth), Vec::new());
        for (row, entries) in a.rows().enumerate() {
            let target = low.row_mut(row);
            for (col, entry) in entries.iter().enumerate() {
                if col == 0 || entry.bits() > BRIEF_BITS {
                    checkpoint("splitting into digits", row, a.nrows())?;
                }
                let mut digits = Vec::new();
                radix.split(entry, |place, digit| match target.get_mut(place * cols + col) {
                    Some(slot) => *slot = digit,
                    None => digits.push((place, digit)),
                });
                if !digits.is_empty() {
                    long.push(LongEntry { row, col, digits });
                }
            }
        }
        Ok(Self { low, long })
    }

    /// The digits of all but the long entries.
    pub fn depth(&self) -> usize {
        self.low.depth
    }

    /// The first `cols` columns modulo the radix, row after row.
    pub fn residues(&self, cols: usize) -> Vec<f64> {
        let mut residues = Vec::with_capacity(self.low.rows * cols);
        (0..self.low.rows).for_each(|i| residues.extend_from_slice(&self.low.row(i)[..cols]));
        residues
    }

    /// The columns that have a long entry, ascending.
    pub fn long_columns(&self) -> Vec<usize> {
        let mut columns = Vec::from_iter(self.long.iter().map(|entry| entry.col));
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// Roughly the binary logarithm of the norm of a row on the given columns.
    pub fn row_bits(&self, i: usize, cols: &[usize]) -> f64 {
        let norm_bits = |place: usize| {
            let digits = self.low.place(place).row(i);
            let square: f64 = cols.iter().map(|&j| digits[j] * digits[j]).sum();
            (square > 0.0).then(|| place as f64 * self.low.radix.bits + square.log2() / 2.0)
        };
        let long = self
            .long
            .iter()
            .filter(|entry| entry.row == i && cols.binary_search(&entry.col).is_ok());
        let long = long.map(|entry| entry.depth() as f64 * self.low.radix.bits);
        long.fold((0..self.low.depth).rev().find_map(norm_bits).unwrap_or(0.0), f64::max)
    }

    /// The block on the given rows and columns.
    pub fn view<'a>(&'a self, rows: &'a [usize], cols: &'a [usize]) -> View<'a> {
        View { matrix: self, rows, cols, transposed: false }
    }
}

/// The matrix in one pass, if every entry is a single digit.
fn single_digits(a: &Matrix<BigInt>, radix: Radix) -> Option<Digits> {
    let mut data = Vec::with_capacity(a.entries().len());
    for entry in a.entries() {
        data.push(radix.single_digit(entry)?);
    }
    Some(Digits { radix, rows: a.nrows(), cols: a.ncols(), depth: 1, data })
}

/// The depth past which the entries are so few that they are cheaper on their own.
fn common_depth(a: &Matrix<BigInt>, radix: Radix) -> usize {
    let longest = a.entries().iter().map(BigInt::bits).max().unwrap_or(0);
    let mut counts = vec![0; radix.depth_for(longest as f64) + 1];
    a.entries().iter().for_each(|x| counts[radix.depth_for(x.bits() as f64)] += 1);
    let mut longer = 0;
    let is_common = |&depth: &usize| {
        longer += counts[depth];
        longer * LONE_DIGIT_COST.get() >= a.entries().len()
    };
    (1..counts.len()).rev().find(is_common).unwrap_or(1)
}

/// A block of an expanded matrix, or its transpose.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    matrix: &'a Expanded,
    rows: &'a [usize],
    cols: &'a [usize],
    transposed: bool,
}

impl View<'_> {
    pub fn transpose(self) -> Self {
        Self { rows: self.cols, cols: self.rows, transposed: !self.transposed, ..self }
    }

    pub fn to_operand(self) -> Operand {
        let shape = (self.rows.len(), self.cols.len(), self.matrix.low.depth);
        Operand::from_rows(shape, |i, target| self.copy_row(i, target), self.long_entries())
    }

    pub fn to_digits(self) -> Digits {
        let (low, long, cols) = (&self.matrix.low, self.long_entries(), self.cols.len());
        let depth = long.iter().map(LongEntry::depth).fold(low.depth, usize::max);
        let mut digits = Digits::zeros(low.radix, self.rows.len(), cols, depth);
        (0..digits.rows).for_each(|i| self.copy_row(i, digits.row_mut(i)));
        for entry in &long {
            entry.add_multiple_to(digits.row_mut(entry.row), cols, 1.0);
        }
        digits
    }

    fn copy_row(self, i: usize, target: &mut [f64]) {
        let low = &self.matrix.low;
        let (row_step, col_step) =
            if self.transposed { (1, low.stride()) } else { (low.stride(), 1) };
        for (place, target) in target.chunks_mut(self.cols.len().max(1)).take(low.depth).enumerate()
        {
            let source = &low.data[self.rows[i] * row_step + place * low.cols..];
            target.iter_mut().zip(self.cols).for_each(|(x, &j)| *x = source[j * col_step]);
        }
    }

    /// The long entries of the block, at their positions within it.
    fn long_entries(self) -> Vec<LongEntry> {
        let Expanded { low, long } = self.matrix;
        if long.is_empty() {
            return Vec::new();
        }
        let [rows, cols] = [self.rows, self.cols].map(|indices| {
            let mut positions = vec![None; low.rows.max(low.cols)];
            indices.iter().enumerate().for_each(|(k, &index)| positions[index] = Some(k));
            positions
        });
        let place = |entry: &LongEntry| {
            let (i, j) =
                if self.transposed { (entry.col, entry.row) } else { (entry.row, entry.col) };
            Some(LongEntry { row: rows[i]?, col: cols[j]?, digits: entry.digits.clone() })
        };
        long.iter().filter_map(place).collect()
    }
}
