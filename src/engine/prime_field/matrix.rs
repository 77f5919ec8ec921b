//! Matrices over a prime field as bare words.

use crate::error::Result;
use crate::modular::echelon::{RankProfile, reduce_bits, reduce_words};
use crate::modular::word::Modulus;
use crate::modular::{bits, rows};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// A product goes through so many columns at a time, so that the rows which one pass reads stay in
/// the second cache.
const CACHED_COLUMNS: Tuning = Tuning { tuned: 512, lowered: 3 };

/// Residues modulo a prime, row after row: 64 to a word modulo 2, and otherwise one.
pub(crate) struct WordMatrix {
    modulus: Modulus,
    nrows: usize,
    ncols: usize,
    /// The words of a row.
    width: usize,
    words: Vec<u64>,
}

impl WordMatrix {
    /// The matrix of the residues `entry(i, j)`.
    pub fn from_fn(
        modulus: Modulus,
        (nrows, ncols): (usize, usize),
        entry: impl Fn(usize, usize) -> u64,
    ) -> Self {
        Self::from_rows(modulus, (nrows, ncols), &|i, row| {
            row.iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j));
        })
    }

    /// The matrix whose row i is written by `fill(i, row)`.
    pub fn from_rows(
        modulus: Modulus,
        (nrows, ncols): (usize, usize),
        fill: &dyn Fn(usize, &mut [u64]),
    ) -> Self {
        let is_binary = modulus.get() == 2;
        let width = if is_binary { ncols.div_ceil(64) } else { ncols };
        let (mut words, mut row) = (Vec::with_capacity(nrows * width), vec![0; ncols]);
        for i in 0..nrows {
            fill(i, &mut row);
            if is_binary {
                words.extend(bits::pack(&row));
            } else {
                words.extend(&row);
            }
        }
        Self { modulus, nrows, ncols, width, words }
    }

    #[inline]
    fn is_binary(&self) -> bool {
        self.modulus.get() == 2
    }

    #[inline]
    pub fn get(&self, i: usize, j: usize) -> u64 {
        let row = &self.words[i * self.width..];
        if self.is_binary() { bits::get(row, j) } else { row[j] }
    }

    /// Turns the first rows into those of the reduced echelon form, in the order of the profile.
    pub fn reduce(&mut self) -> Result<RankProfile> {
        if self.is_binary() {
            reduce_bits(&mut self.words, self.ncols)
        } else {
            reduce_words(self.modulus, &mut self.words, self.ncols)
        }
    }

    pub fn rank(mut self) -> Result<usize> {
        Ok(self.reduce()?.rank())
    }

    /// The determinant of a square matrix.
    pub fn determinant(mut self) -> Result<u64> {
        let profile = self.reduce()?;
        Ok(if profile.rank() == self.nrows { profile.minor() } else { 0 })
    }

    pub fn product(&self, other: &Self) -> Result<Self> {
        let (width, mut words) = (other.width, vec![0; self.nrows * other.width]);
        if self.is_binary() {
            bits::add_product(&mut words, &other.words, width, |i, _, k| self.get(i, k))?;
        } else {
            let factors = Vec::from_iter(self.words.iter().map(|&x| self.modulus.neg(x)));
            for start in (0..width).step_by(CACHED_COLUMNS.get()) {
                checkpoint("multiplying", start, width)?;
                let end = width.min(start + CACHED_COLUMNS.get());
                let targets = words.chunks_mut(width).map(|row| &mut row[start..end]);
                let sources = Vec::from_iter(other.words.chunks(width).map(|row| &row[start..end]));
                rows::sub_product(self.modulus, &mut Vec::from_iter(targets), &factors, &sources)?;
            }
        }
        Ok(Self { nrows: self.nrows, words, ..*other })
    }
}
