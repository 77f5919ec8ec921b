//! Row operations whose matrix has few nonzero digits, applied one digit at a time.
//!
//! Where rows differ much in length, most multipliers are zero, and the others have a few digits in
//! high places. A dense product would spend its time on the zeros.

use crate::engine::digits::Digits;
use crate::error::Result;
use crate::modular::float::add_multiple_in;
use crate::runtime::control::checkpoint;
use crate::runtime::simd::kernel;
use crate::runtime::{estimate, parallel};

/// The vectors of a sum that are held in registers.
const STRETCH: usize = 8;
/// Multiply-adds in a nanosecond, roughly.
const SPEED: f64 = 8.0;

/// The multiple of row `source` by `digit`·radix^`place`.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub source: usize,
    pub place: usize,
    pub digit: f64,
}

/// The rows that change, each with the terms in the old rows that it becomes the sum of.
#[derive(Default)]
pub(super) struct Combinations(pub Vec<(usize, Vec<Term>)>);

impl Combinations {
    /// The multiplication by `factor` from the left.
    pub fn of_matrix(factor: &Digits) -> Self {
        let terms = |i: usize| {
            let places = factor.row(i).chunks(factor.cols).enumerate();
            let all = places.flat_map(|(place, digits)| {
                digits.iter().enumerate().map(move |(source, &digit)| Term { source, place, digit })
            });
            (i, Vec::from_iter(all.filter(|term| term.digit != 0.0)))
        };
        let changes = |(i, terms): &(usize, Vec<Term>)| match terms[..] {
            [Term { source, place: 0, digit: 1.0 }] => source != *i,
            _ => true,
        };
        Self((0..factor.rows).map(terms).filter(changes).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn apply(&self, matrix: &mut Digits) -> Result<()> {
        let (radix, cols, old) = (matrix.radix, matrix.cols, &*matrix);
        let depths = Vec::from_iter((0..matrix.rows).map(|i| matrix.row_depth(i)));
        let count = self.0.iter().map(|(_, terms)| terms.len()).sum();
        let nanoseconds = estimate::steps([count, matrix.stride()]) / SPEED;
        let sums =
            parallel::try_map(self.0.iter().enumerate(), nanoseconds, |(done, (_, terms))| {
                // A product of two digits takes two places, and the sum of all a few bits more.
                let reach = terms.iter().map(|term| term.place + depths[term.source] + 1).max();
                let depth = reach.unwrap_or(0) + radix.depth_for((terms.len() + 1).ilog2().into());
                let mut sum = Digits::zeros(radix, 1, cols, depth);
                for group in terms.chunks(radix.capacity) {
                    checkpoint("combining rows", done, self.0.len())?;
                    let pieces = group.iter().map(|&Term { source, place, digit }| Piece {
                        start: place * cols,
                        digits: &old.row(source)[..depths[source] * cols],
                        factor: digit,
                    });
                    add_pieces(&mut sum.data, &Vec::from_iter(pieces));
                    sum.carry(0..depth);
                }
                sum.trim();
                Ok(sum)
            })?;
        matrix.set_depth(sums.iter().map(|sum| sum.depth).fold(matrix.depth, usize::max));
        for ((i, _), sum) in self.0.iter().zip(sums) {
            let (low, high) = matrix.row_mut(*i).split_at_mut(sum.data.len());
            low.copy_from_slice(&sum.data);
            high.fill(0.0);
        }
        // Dropping a place moves all rows, so it waits until there are several to drop.
        if matrix.used_depth() + matrix.depth / 16 < matrix.depth {
            matrix.trim();
        }
        Ok(())
    }
}

/// A term as it lies in the sum: `factor` times `digits`, from `start` on.
struct Piece<'a> {
    start: usize,
    digits: &'a [f64],
    factor: f64,
}

/// Adds all pieces to one stretch of `sum` after another, which meanwhile stays in registers.
fn add_pieces(sum: &mut [f64], pieces: &[Piece]) {
    kernel!(|simd, sum: &'a mut [f64], pieces: &'a [Piece<'a>]| -> () {
        let width = STRETCH * S::F64_LANES;
        for (stretch, at) in sum.chunks_exact_mut(width).zip((0usize..).step_by(width)) {
            let mut totals = [simd.splat_f64s(0.0); STRETCH];
            for piece in pieces {
                let Some(rest) = piece.digits.get(at.wrapping_sub(piece.start)..) else { continue };
                let Some(source) = S::as_simd_f64s(rest).0.first_chunk::<STRETCH>() else {
                    continue;
                };
                let factor = simd.splat_f64s(piece.factor);
                for v in 0..STRETCH {
                    totals[v] = simd.mul_add_e_f64s(factor, source[v], totals[v]);
                }
            }
            for (x, total) in S::as_mut_simd_f64s(stretch).0.iter_mut().zip(totals) {
                *x = simd.add_f64s(*x, total);
            }
        }
        // What is left of a piece are its two ends, which cover no whole stretch.
        for &Piece { start, digits, factor } in pieces {
            let head = (start.next_multiple_of(width) - start).min(digits.len());
            let tail = digits.len() - (digits.len() - head) % width;
            add_multiple_in(simd, None, &mut sum[start..], factor, &digits[..head]);
            add_multiple_in(simd, None, &mut sum[start + tail..], factor, &digits[tail..]);
        }
    });
}
