//! Estimates of time that choose between p-adic lifting and fraction-free elimination.
//!
//! With r rows and entries of b bits, lifting takes about r³b² and elimination r⁴b, but lifting
//! works on vectors of floats and has the larger fixed cost. The constants were fitted on random
//! matrices. A wrong choice costs only time, or for a nullspace the length of its entries.

use num_bigint::BigInt;

use crate::matrix::Matrix;
use crate::ring::integer::long::product_nanoseconds;
use crate::runtime::cutoff::Cutoff;

/// Above this rank, elimination would win only on entries of millions of bits.
const FRACTION_FREE_RANK: Cutoff = Cutoff { tuned: 48, lowered: 1 };
/// Back substitution does not shorten, so it must be this many times faster to be chosen.
const WORTH_LONGER_ENTRIES: f64 = 2.5;
/// The bits of a digit, and those that a round of gradual feeding removes.
const STEP_BITS: f64 = 22.0;

/// The bits of the longest entry of each column.
pub(super) fn column_lengths(a: &Matrix<BigInt>) -> Vec<u64> {
    let mut lengths = vec![0; a.ncols()];
    for row in a.rows() {
        lengths.iter_mut().zip(row).for_each(|(length, x)| *length = x.bits().max(*length));
    }
    lengths
}

/// What the time for a system depends on.
pub(super) struct Size {
    rows: usize,
    rank: usize,
    free: usize,
    /// The mean length of a pivot column, with the growth that each adds to a minor.
    bits: f64,
}

impl Size {
    /// The size of a system whose columns have these lengths. The first `unknowns` may be pivots.
    pub fn new(a: &Matrix<BigInt>, lengths: &[u64], unknowns: usize) -> Self {
        let mut nonzero =
            Vec::from_iter(lengths[..unknowns].iter().copied().filter(|&bits| bits > 0));
        nonzero.sort_unstable();
        let (rows, rank) = (a.nrows(), a.nrows().min(nonzero.len()));
        let mut minor_bits: u64 = nonzero[..rank].iter().sum();
        if FRACTION_FREE_RANK >= rank {
            // One long row makes every column long, but lengthens a minor only once.
            let longest = |row: &[BigInt]| row[..unknowns].iter().map(BigInt::bits).max();
            minor_bits = minor_bits.min(a.rows().filter_map(longest).sum());
        }
        Self {
            rows,
            rank,
            free: lengths.len() - rank,
            bits: minor_bits as f64 / rank.max(1) as f64 + 1.0,
        }
    }

    pub fn minor_bits(&self) -> f64 {
        self.rank as f64 * self.bits
    }

    /// Whether back substitution should find the nullspace.
    pub fn favours_substitution(&self) -> bool {
        let (rank, free, minor) = (self.rank as f64, self.free as f64, self.minor_bits());
        let per_vector = (rank * rank / 4.0 + 2.0 * rank + 4.0) * product_nanoseconds(minor, minor);
        let (rounds, handicap) =
            if self.free > 1 { (minor / STEP_BITS, WORTH_LONGER_ENTRIES) } else { (0.0, 1.0) };
        let feeding = rounds * (4000.0 + 150.0 * free + rounds * (2.0 + free / 8.0));
        // The short vectors are a fraction as long as a minor.
        let lifting = self.lifting(1.0 + (free - 1.0).max(0.0) / (2.0 + 3.0 * rank.sqrt()));
        FRACTION_FREE_RANK >= self.rank
            && handicap * (self.elimination(self.rows) + free * per_vector) < feeding + lifting
    }

    /// Roughly the time to eliminate so many rows.
    fn elimination(&self, rows: usize) -> f64 {
        let step = |k: usize| {
            let (entries, bits) =
                ((rows - k) as f64 * (self.rank + self.free - k) as f64, k as f64 * self.bits);
            3.5 * entries * product_nanoseconds(bits, bits)
        };
        (1..=self.rank).map(step).sum()
    }

    /// Roughly the time to lift and reconstruct so many solutions as long as a minor.
    fn lifting(&self, solutions: f64) -> f64 {
        let (rank, digits) = (self.rank as f64, self.minor_bits() / STEP_BITS);
        let entries = self.rows as f64 * (rank + self.free as f64);
        let per_step = 500.0 + rank * digits * (0.5 + solutions / 4.0);
        12_000.0 + entries * (10.0 + self.bits / 2.0) + 2.0 * digits * per_step
    }
}

/// Whether Bareiss's elimination should give the determinant and the normal forms.
pub(super) fn favours_bareiss(a: &Matrix<BigInt>) -> bool {
    if FRACTION_FREE_RANK < a.nrows().min(a.ncols()) {
        return false;
    }
    let size = Size::new(a, &column_lengths(a), a.ncols());
    let (rank, minor, solutions) = (size.rank as f64, size.minor_bits(), 1.0 + size.free as f64);
    let substitution = solutions * rank * (rank / 4.0 + 2.0) * product_nanoseconds(minor, minor);
    size.elimination(size.rank) + substitution < size.lifting(solutions)
}
