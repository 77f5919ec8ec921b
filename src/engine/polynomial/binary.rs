//! Polynomial matrices over F_2, with 64 coefficients to a word.

use std::ops::Range;

use super::choice::Choice;
use super::plain;
use super::table::{Polys, Table, View, clipped, longest};
use crate::error::Result;
use crate::modular::bits;
use crate::modular::polynomial::binary::{self, Multiplier};
use crate::modular::polynomial::{trim, trimmed};
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::estimate::steps;
use crate::runtime::parallel;
use crate::runtime::simd::dispatched;

pub(super) const MODULUS: Modulus = Modulus::new(2);

/// Up to this order, every entry of an approximant basis fits one word.
pub(super) const ITERATIVE_ORDER: Tuning = Tuning { tuned: 63, lowered: 3 };

/// Up to this product of two lengths, unpacked coefficients in vectors beat nearly empty words.
const FEW_BITS: Cutoff = Cutoff { tuned: 64, lowered: 16 };

/// From this size of matrices, that gain pays for unpacking.
const MANY_ROWS: Cutoff = Cutoff { tuned: 24, lowered: 3 };

/// target += x^shift·source, trimmed.
pub(super) fn add_shifted(target: &mut Vec<u64>, shift: usize, source: &[u64]) {
    if !source.is_empty() {
        target.resize(target.len().max((binary::length(source) + shift).div_ceil(64)), 0);
        binary::add_shifted(target, shift, source);
        trim(target);
    }
}

/// The coefficients of A·B whose degrees lie in `window`, moved down to degree 0.
pub(super) fn product(a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
    let terms = |a: &View| a.entries.iter().map(|f| binary::length(f)).fold(1, usize::max);
    if MANY_ROWS <= a.nrows.min(a.ncols).min(b.ncols)
        && FEW_BITS >= terms(a).saturating_mul(terms(b))
    {
        let [a, b] = [a, b].map(|matrix| matrix.map(|f| binary::unpack(f)));
        let product = plain::product(MODULUS, &a.view(), &b.view(), window)?;
        return Ok(product.map(|f| bits::pack(f)));
    }
    let (multiplier, start, end) = (Multiplier::new(), window.start / 64, window.end.div_ceil(64));
    let columns = Table::from_fn(b.ncols, b.nrows, |j, k| clipped(b.row(k)[j], 0, end));
    let words = |matrix: &View| matrix.entries.iter().map(|f| f.len() + 1).sum::<usize>();
    let nanoseconds = steps([words(a), words(&columns)]) / steps([4, a.ncols.max(1)]);
    let (count, is_brief) = (a.nrows * b.ncols, parallel::is_brief(nanoseconds));
    let entries = parallel::try_map(0..count, nanoseconds, |index| {
        let (row, column) = (a.row(index / b.ncols), columns.row(index % b.ncols));
        let mut sum = vec![0; longest(row) + longest(column)];
        for (f, g) in row.iter().zip(column).filter(|(f, g)| !f.is_empty() && !g.is_empty()) {
            if !is_brief {
                checkpoint("multiplying", index, count)?;
            }
            // So many words of g stay below the window, whatever word of f they meet.
            let skipped = start.saturating_sub(f.len()).min(g.len());
            multiplier.add_product(&mut sum[skipped..], clipped(f, 0, end), &g[skipped..]);
        }
        keep_window(&mut sum, &window);
        Ok(sum)
    })?;
    Ok(Table { nrows: a.nrows, ncols: b.ncols, entries })
}

/// Chosen rows of an approximant basis, up to the order [`ITERATIVE_ORDER`].
pub(super) fn iterate(f: &View, order: usize, shift: &mut [i64], choice: Choice) -> Result<Polys> {
    let (mut rows, mut rank) = (SlottedRows::new(f, order), 0);
    for degree in 0..order {
        rank = dispatched(
            #[inline(always)]
            || rows.step(degree, shift),
        )?;
    }
    let chosen = choice(shift, rank);
    Ok(Table::from_fn(chosen.len(), f.nrows, |i, j| rows.basis_entry(chosen[i], j)))
}

/// Keeps the coefficients in `window`, moved down to degree 0.
fn keep_window(words: &mut Vec<u64>, window: &Range<usize>) {
    words.truncate(window.end.div_ceil(64));
    if let Some(top) = words.get_mut(window.end / 64) {
        *top &= (1 << (window.end % 64)) - 1;
    }
    if window.start > 0 {
        let (kept, bits) = (clipped(words, window.start / 64, usize::MAX), window.start % 64);
        let pair =
            |i: usize| u128::from(*kept.get(i + 1).unwrap_or(&0)) << 64 | u128::from(kept[i]);
        *words = (0..kept.len()).map(|i| (pair(i) >> bits) as u64).collect();
    }
    trim(words);
}

/// Eight words: a row operation on these is one instruction on the widest vectors.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([u64; 8]);

/// The matrix (P·F | P) during the iteration of Beckermann and Labahn, whose row operations act on
/// both halves at once. Each entry has a slot of more bits than the order.
struct SlottedRows {
    lines: Vec<Line>,
    lines_per_row: usize,
    /// The number of columns of F.
    residuals: usize,
    slot_bits: usize,
    /// The bits of a word that stay within their slots when they are multiplied by x.
    below_order: u64,
}

impl SlottedRows {
    fn new(f: &View, order: usize) -> Self {
        let slot_bits = (order + 1).next_power_of_two();
        let lines_per_row = ((f.ncols + f.nrows) * slot_bits).div_ceil(512);
        let mask = (1 << order) - 1;
        let mut rows = Self {
            lines: vec![Line::default(); f.nrows * lines_per_row],
            lines_per_row,
            residuals: f.ncols,
            slot_bits,
            below_order: (0..64).step_by(slot_bits).map(|start| mask << start).sum(),
        };
        for (i, row) in f.rows().enumerate() {
            let residuals = row.iter().map(|entry| entry.first().map_or(0, |word| word & mask));
            for (slot, bits) in residuals.enumerate().chain([(f.ncols + i, 1)]) {
                let start = slot * slot_bits;
                rows.lines[i * lines_per_row + start / 512].0[start / 64 % 8] |=
                    bits << (start % 64);
            }
        }
        rows
    }

    /// The bits of a row from `start` to the end of their word.
    #[inline(always)]
    fn bits(&self, row: usize, start: usize) -> u64 {
        self.lines[row * self.lines_per_row + start / 512].0[start / 64 % 8] >> (start % 64)
    }

    fn basis_entry(&self, i: usize, j: usize) -> Vec<u64> {
        let bits = self.bits(i, (self.residuals + j) * self.slot_bits);
        trimmed(&[bits & u64::MAX >> (64 - self.slot_bits)]).to_vec()
    }

    /// Clears the coefficient of x^degree in P·F, column by column, and returns its rank.
    ///
    /// Among the rows that have the coefficient, one of least shifted degree is added to the others,
    /// which keeps their degrees, and is then multiplied by x.
    #[inline(always)]
    fn step(&mut self, degree: usize, shift: &mut [i64]) -> Result<usize> {
        let (width, mut rank) = (self.lines_per_row, 0);
        let (mut hits, mut source) = (vec![0; shift.len()], vec![Line::default(); width]);
        for column in 0..self.residuals {
            if column % 16 == 15 {
                checkpoint("eliminating", column, self.residuals)?;
            }
            // The bits are random, so they are counted and not branched on.
            let mut count = 0;
            for i in 0..shift.len() {
                hits[count] = i;
                count += (self.bits(i, column * self.slot_bits + degree) & 1) as usize;
            }
            let Some(&pivot) = hits[..count].iter().min_by_key(|&&i| shift[i]) else { continue };
            source.copy_from_slice(&self.lines[pivot * width..][..width]);
            for &i in &hits[..count] {
                for (x, y) in self.lines[i * width..][..width].iter_mut().zip(&source) {
                    *x = Line(std::array::from_fn(|k| x.0[k] ^ y.0[k]));
                }
            }
            for (x, y) in self.lines[pivot * width..][..width].iter_mut().zip(&source) {
                *x = Line(std::array::from_fn(|k| (y.0[k] & self.below_order) << 1));
            }
            shift[pivot] += 1;
            rank += 1;
        }
        Ok(rank)
    }
}
