//! Elimination on balanced residues in floats, which inverts the regular block in place.
//!
//! A pivot column of a reduced matrix is a unit vector, and need not be stored. Its place holds
//! instead the column that an identity matrix beside the input would have at the pivot's row.

use super::halving::{Layout, RankProfile, ascending_order, is_odd_order};
use crate::error::Result;
use crate::modular::float::{self, FloatModulus};
use crate::modular::gemm::{self, Block, Packed};
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::estimate::steps;
use crate::runtime::parallel::BETWEEN_REPORTS;

/// With fewer pivots than this, packing them costs more than the product saves.
const PRODUCT_PIVOTS: Cutoff = Cutoff { tuned: 3, lowered: 2 };

/// The first independent rows of a matrix modulo a prime, and its pivot columns.
/// B is the block on those rows and columns, in the order given here.
pub(crate) struct Echelon {
    /// Ascending.
    pub rows: Vec<usize>,
    /// The pivot of each of `rows`. As a set, those of the reduced echelon form.
    pub pivots: Vec<usize>,
    /// The determinant of B.
    determinant: f64,
    cols: usize,
    /// The reduced rows, with B⁻¹ in their pivot columns.
    data: Vec<f64>,
}

impl Echelon {
    /// Eliminates a row-major matrix of residues.
    pub fn new(mut data: Vec<f64>, rows: usize, cols: usize, prime: FloatModulus) -> Result<Self> {
        debug_assert_eq!(data.len(), rows * cols);
        let layout = Floats { prime, word: Modulus::new(prime.get() as u64), cols };
        let profile = RankProfile::of(&layout, &mut data, cols, layout.word)?;
        let determinant = prime.reduce(profile.pivot_product as f64);
        Ok(Self { rows: profile.rows, pivots: profile.columns, determinant, cols, data })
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
        ascending_order(&self.pivots)
    }

    /// The determinant of B with its columns in ascending order.
    pub fn block_determinant(&self) -> f64 {
        if is_odd_order(&self.pivots) { -self.determinant } else { self.determinant }
    }
}

struct Floats {
    prime: FloatModulus,
    /// The same prime.
    word: Modulus,
    cols: usize,
}

impl Layout for Floats {
    type Cell = f64;

    fn width(&self) -> usize {
        self.cols
    }

    fn reduce_small(&self, block: &mut [f64], top: usize, profile: &mut RankProfile) -> bool {
        if block.len() > self.cols {
            return false;
        }
        let is_open = |&j: &usize| !profile.is_pivot[j] && block[j] != 0.0;
        if let Some(column) = (profile.settled..self.cols).find(is_open) {
            let value = std::mem::replace(&mut block[column], 1.0);
            let value = self.word.reduce((value + self.prime.get()) as u64);
            self.prime.scale(block, self.word.inverse(value).expect("the modulus is prime") as f64);
            profile.record(top, column, value);
        }
        true
    }

    /// No column is skipped, since the settled ones hold the inverse.
    fn clear(
        &self,
        targets: &mut [f64],
        sources: &[f64],
        pivots: &[usize],
        _: usize,
    ) -> Result<()> {
        let (cols, rows) = (self.cols, targets.len() / self.cols);
        let mut factors = Vec::with_capacity(rows * pivots.len());
        for row in targets.chunks_mut(cols) {
            factors.extend(pivots.iter().map(|&j| -std::mem::take(&mut row[j])));
        }
        let factors = Block::new(&factors[..], rows, pivots.len());
        // So many products can be added to a residue exactly.
        let stretch = self.prime.capacity();
        for (k, sources) in sources.chunks(cols.saturating_mul(stretch)).enumerate() {
            let count = sources.len() / cols;
            let factors = factors.columns(k * stretch, count);
            if PRODUCT_PIVOTS <= count {
                let sources = Packed::new(Block::new(sources, count, cols));
                let most = (BETWEEN_REPORTS * gemm::SPEED / steps([count, cols])) as usize;
                for top in (0..rows).step_by(most.max(1)) {
                    checkpoint("eliminating modulo a prime", top, rows)?;
                    let height = most.clamp(1, rows - top);
                    let band =
                        Block::new(&mut targets[top * cols..][..height * cols], height, cols);
                    let data = &factors.data[top * factors.stride..];
                    gemm::add_product(band, Block { data, rows: height, ..factors }, &sources, 0);
                }
            } else {
                for (i, row) in targets.chunks_mut(cols).enumerate() {
                    let terms = factors.row(i).iter().zip(sources.chunks(cols));
                    terms.for_each(|(&factor, source)| float::add_multiple(row, factor, source));
                }
            }
            self.prime.reduce_all(targets);
        }
        Ok(())
    }
}
