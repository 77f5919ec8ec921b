//! Gauss–Jordan elimination modulo a small prime, recursive so that matrix products do the work.

use super::float::{self, FloatModulus};
use super::gemm::{self, Block, Packed};
use super::word::Modulus;
use crate::error::Result;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// With fewer pivots than this, packing them costs more than the product saves.
const PRODUCT_PIVOTS: Cutoff = Cutoff { tuned: 3, lowered: 2 };

/// The first independent rows of a matrix modulo a prime, and its pivot columns.
/// B is the block on those rows and columns, in the order given here.
pub(crate) struct Echelon {
    /// Ascending.
    pub rows: Vec<usize>,
    /// The pivot of each of `rows`. As a set, those of the reduced echelon form.
    pub pivots: Vec<usize>,
    modulus: FloatModulus,
    pivot_product: f64,
    cols: usize,
    is_pivot: Vec<bool>,
    /// The reduced rows. Their pivot columns, known to be unit vectors, hold B⁻¹ instead.
    data: Vec<f64>,
}

impl Echelon {
    /// Eliminates a row-major matrix of residues.
    pub fn new(mut data: Vec<f64>, rows: usize, cols: usize, prime: FloatModulus) -> Result<Self> {
        let mut echelon = Self {
            rows: Vec::with_capacity(rows.min(cols)),
            pivots: Vec::with_capacity(rows.min(cols)),
            modulus: prime,
            pivot_product: 1.0,
            cols,
            is_pivot: vec![false; cols],
            data: Vec::new(),
        };
        if !data.is_empty() {
            echelon.eliminate(&mut data, 0, rows)?;
        }
        Ok(Self { data, ..echelon })
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// An entry of B⁻¹.
    #[inline]
    pub fn inverse(&self, i: usize, j: usize) -> f64 {
        self.data[i * self.cols + self.pivots[j]]
    }

    /// The positions in `pivots` of the pivot columns from left to right.
    pub fn ascending_order(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.rank());
        order.sort_unstable_by_key(|&k| self.pivots[k]);
        order
    }

    /// The determinant of B with its columns in ascending order.
    pub fn block_determinant(&self) -> f64 {
        let (mut order, mut determinant) = (self.ascending_order(), self.pivot_product);
        for i in 0..order.len() {
            while order[i] != i {
                let target = order[i];
                order.swap(i, target);
                determinant = -determinant;
            }
        }
        determinant
    }

    /// Reduces a block of rows that is clear in all earlier pivot columns, and moves its independent
    /// rows to its top. Returns their number.
    fn eliminate(&mut self, block: &mut [f64], first_row: usize, total: usize) -> Result<usize> {
        let (cols, known) = (self.cols, self.rank());
        let half = block.len() / cols / 2;
        if known == cols {
            return Ok(0);
        } else if half == 0 {
            return Ok(self.take_pivot(block, first_row).into());
        }
        checkpoint("eliminating modulo a prime", first_row, total)?;
        let (upper, lower) = block.split_at_mut(half * cols);
        let above = self.eliminate(upper, first_row, total)?;
        if self.rank() == cols {
            return Ok(above);
        }
        let upper = &mut upper[..above * cols];
        self.clear(lower, upper, known)?;
        let below = self.eliminate(lower, first_row + half, total)?;
        self.clear(upper, &lower[..below * cols], known + above)?;
        if above < half {
            block.copy_within(half * cols..(half + below) * cols, above * cols);
        }
        Ok(above + below)
    }

    fn take_pivot(&mut self, row: &mut [f64], index: usize) -> bool {
        let Some(pivot) = (0..self.cols).find(|&j| !self.is_pivot[j] && row[j] != 0.0) else {
            return false;
        };
        let (prime, value) = (self.modulus.get(), std::mem::replace(&mut row[pivot], 1.0));
        let inverse = Modulus::new(prime as u64).inverse((value + prime) as u64);
        self.modulus.scale(row, inverse.expect("the modulus is prime") as f64);
        self.pivot_product = self.modulus.reduce(self.pivot_product * value);
        self.is_pivot[pivot] = true;
        self.pivots.push(pivot);
        self.rows.push(index);
        true
    }

    /// Clears in `target` the pivot columns of `reduced`, whose pivots are listed from `first` on.
    fn clear(&self, target: &mut [f64], reduced: &[f64], first: usize) -> Result<()> {
        let (cols, rows) = (self.cols, target.len() / self.cols);
        let pivots = &self.pivots[first..][..reduced.len() / cols];
        let mut factors = Vec::with_capacity(rows * pivots.len());
        for row in target.chunks_mut(cols) {
            factors.extend(pivots.iter().map(|&j| -std::mem::take(&mut row[j])));
        }
        let factors = Block::new(&factors[..], rows, pivots.len());
        let stretch = self.modulus.capacity();
        for (k, sources) in reduced.chunks(cols * stretch).enumerate() {
            let count = sources.len() / cols;
            let factors = factors.columns(k * stretch, count);
            if PRODUCT_PIVOTS <= count {
                checkpoint("eliminating modulo a prime", self.rank(), cols)?;
                let sources = Packed::new(Block::new(sources, count, cols));
                gemm::add_product(Block::new(target, rows, cols), factors, &sources, 0);
            } else {
                for (i, row) in target.chunks_mut(cols).enumerate() {
                    let terms = factors.row(i).iter().zip(sources.chunks(cols));
                    terms.for_each(|(&factor, source)| float::add_multiple(row, factor, source));
                }
            }
            self.modulus.reduce_all(target);
        }
        Ok(())
    }
}
