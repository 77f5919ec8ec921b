//! The matrix product in `f64`. It is exact on integers while all sums stay below 2^53.
//!
//! It follows Goto and van de Geijn (2008): the right operand is cut into panels of columns, and a
//! tile of the result is summed in registers. Products of words are in [`rows`](super::rows).
//!
//! Lifting multiplies by one matrix hundreds of times, often a single row at a time. The right
//! operand is therefore packed once, which the general libraries do not offer.

use std::array;

use pulp::{Arch, Simd, WithSimd};

use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;
use crate::runtime::simd::arch;

/// Rows of the result held in registers: with four vectors a row, 24 of the 32 registers.
const TILE_ROWS: usize = 6;
/// The stretch of the inner dimension for which a panel stays in the nearest caches.
const BLOCK_DEPTH: Tuning = Tuning { tuned: 256, lowered: 3 };
/// The rows of the left operand that stay in the second cache while all panels pass.
const BLOCK_ROWS: Tuning = Tuning { tuned: 21 * TILE_ROWS, lowered: TILE_ROWS + 1 };
/// Multiply-adds in a nanosecond, roughly.
pub(crate) const SPEED: f64 = 32.0;
/// A cache line, in numbers. A vector load that straddles two costs double.
const LINE: usize = 8;

/// A block of a row-major matrix, over a shared or a mutable slice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block<Data> {
    /// Starts at the block's first entry.
    pub data: Data,
    pub rows: usize,
    pub cols: usize,
    pub stride: usize,
}

impl<Data> Block<Data> {
    /// A whole matrix.
    pub fn new(data: Data, rows: usize, cols: usize) -> Self {
        Self { data, rows, cols, stride: cols }
    }
}

impl<'a> Block<&'a [f64]> {
    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [f64] {
        &self.data[i * self.stride..][..self.cols]
    }

    pub fn columns(self, start: usize, cols: usize) -> Self {
        Self { data: &self.data[start.min(self.data.len())..], cols, ..self }
    }
}

/// A right operand, cut into panels of as many columns as a tile has.
#[derive(Debug)]
pub(crate) struct Packed {
    arch: Arch,
    rows: usize,
    cols: usize,
    /// From `start` on: each panel row after row, the last padded with zeros to whole vectors.
    data: Vec<f64>,
    start: usize,
}

impl Packed {
    pub fn new(matrix: Block<&[f64]>) -> Self {
        Self::from_rows(matrix.rows, matrix.cols, |i, row| row.copy_from_slice(matrix.row(i)))
    }

    /// The matrix whose row i is written by `fill(i, row)`.
    pub fn from_rows(rows: usize, cols: usize, mut fill: impl FnMut(usize, &mut [f64])) -> Self {
        let arch = arch();
        let (lanes, width) = arch.dispatch(PanelShape);
        let padded = cols.next_multiple_of(lanes);
        // One row of scratch follows the panels.
        let mut data = vec![0.0; (rows + 1) * padded + LINE];
        let start = data.as_ptr().align_offset(LINE * size_of::<f64>()).min(LINE);
        let (panels, row) = data[start..].split_at_mut(rows * padded);
        for i in 0..rows {
            fill(i, &mut row[..cols]);
            for (panel, piece) in row[..padded].chunks(width).enumerate() {
                panels[panel * width * rows + i * piece.len()..][..piece.len()]
                    .copy_from_slice(piece);
            }
        }
        Self { arch, rows, cols, data, start }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn cols(&self) -> usize {
        self.cols
    }
}

/// c += a · (the rows of b from `first_row` on, as many as a has columns).
///
/// c may have fewer columns than b; the others are not computed.
pub(crate) fn add_product(c: Block<&mut [f64]>, a: Block<&[f64]>, b: &Packed, first_row: usize) {
    assert!(c.rows == a.rows && c.cols <= b.cols && first_row + a.cols <= b.rows);
    if c.rows == 0 || c.cols == 0 || a.cols == 0 {
        return;
    }
    let run = |(c, a, first_col)| b.arch.dispatch(Product { c, a, b, first_row, first_col });
    // A few rows are bound by memory, and take as long as eight.
    let nanoseconds = steps([c.rows.max(8), c.cols, a.cols]) / SPEED;
    let threads = parallel::threads_for(nanoseconds);
    let Block { data, rows, cols, stride } = c;
    if threads == 1 {
        run((Block { data, rows, cols, stride }, a, 0));
    } else if rows == 1 {
        let share = cols.div_ceil(threads).next_multiple_of(b.arch.dispatch(PanelShape).1);
        let pieces = data[..cols].chunks_mut(share).enumerate().map(|(k, data)| {
            let cols = data.len();
            (Block::new(data, 1, cols), a, k * share)
        });
        parallel::map(pieces, nanoseconds, run);
    } else {
        let share = rows.div_ceil(threads).next_multiple_of(TILE_ROWS).min(BLOCK_ROWS.get());
        let pieces = data.chunks_mut(share * stride).zip((0..rows).step_by(share));
        let pieces = pieces.map(|(data, top)| {
            let rows = share.min(rows - top);
            let a = Block { data: &a.data[top * a.stride..], rows, ..a };
            (Block { data, rows, cols, stride }, a, 0)
        });
        parallel::map(pieces, nanoseconds, run);
    }
}

/// The vectors in one row of a tile.
const fn tile_vectors<S: Simd>() -> usize {
    if S::REGISTER_COUNT >= 32 || S::F64_LANES == 1 { 4 } else { 2 }
}

/// Asks an instruction set for the numbers in a vector and in a row of a panel.
struct PanelShape;

impl WithSimd for PanelShape {
    type Output = (usize, usize);

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> (usize, usize) {
        (S::F64_LANES, S::F64_LANES * tile_vectors::<S>())
    }
}

struct Product<'a> {
    c: Block<&'a mut [f64]>,
    a: Block<&'a [f64]>,
    b: &'a Packed,
    first_row: usize,
    /// The column of b that the first of c belongs to; a panel starts there.
    first_col: usize,
}

impl WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { c, a, b, first_row, first_col } = self;
        let width = S::F64_LANES * tile_vectors::<S>();
        let block_depth = a.cols.div_ceil(a.cols.div_ceil(BLOCK_DEPTH.get()));
        for inner in (0..a.cols).step_by(block_depth) {
            let depth = block_depth.min(a.cols - inner);
            for top in (0..c.rows).step_by(BLOCK_ROWS.get()) {
                let rows = BLOCK_ROWS.get().min(c.rows - top);
                let a = Block { data: &a.data[top * a.stride + inner..], rows, cols: depth, ..a };
                for left in (0..c.cols).step_by(width) {
                    let vectors = width.min(b.cols - first_col - left).div_ceil(S::F64_LANES);
                    let panel = &b.data[b.start + (first_col + left) * b.rows..];
                    let panel = S::as_simd_f64s(panel).0;
                    let panel = &panel[(first_row + inner) * vectors..][..depth * vectors];
                    let (data, cols) =
                        (&mut c.data[top * c.stride + left..], width.min(c.cols - left));
                    let c = Block { data, rows, cols, stride: c.stride };
                    match vectors {
                        1 => panel_product::<S, 1>(simd, c, a, panel),
                        2 => panel_product::<S, 2>(simd, c, a, panel),
                        3 if tile_vectors::<S>() == 4 => panel_product::<S, 3>(simd, c, a, panel),
                        4 if tile_vectors::<S>() == 4 => panel_product::<S, 4>(simd, c, a, panel),
                        _ => unreachable!("a panel is at most a tile wide"),
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn panel_product<S: Simd, const VECTORS: usize>(
    simd: S,
    mut c: Block<&mut [f64]>,
    a: Block<&[f64]>,
    panel: &[S::f64s],
) {
    let panel = panel.as_chunks::<VECTORS>().0;
    let mut top = 0;
    while top < c.rows {
        top += match c.rows - top {
            TILE_ROWS.. => tile::<S, TILE_ROWS, VECTORS>(simd, &mut c, a, top, panel),
            2.. => tile::<S, 2, VECTORS>(simd, &mut c, a, top, panel),
            _ => tile::<S, 1, VECTORS>(simd, &mut c, a, top, panel),
        };
    }
}

/// Adds the product of `ROWS` rows of a with a panel, summed in registers. Returns `ROWS`.
#[inline(always)]
fn tile<S: Simd, const ROWS: usize, const VECTORS: usize>(
    simd: S,
    c: &mut Block<&mut [f64]>,
    a: Block<&[f64]>,
    top: usize,
    panel: &[[S::f64s; VECTORS]],
) -> usize {
    let mut rows: [&[f64]; ROWS] = array::from_fn(|_| &[][..]);
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &a.data[(top + i) * a.stride..][..panel.len()];
    }
    let mut sums = [[simd.splat_f64s(0.0); VECTORS]; ROWS];
    for (k, vectors) in panel.iter().enumerate() {
        for i in 0..ROWS {
            let factor = simd.splat_f64s(rows[i][k]);
            for v in 0..VECTORS {
                sums[i][v] = simd.mul_add_e_f64s(factor, vectors[v], sums[i][v]);
            }
        }
    }
    for (i, sums) in sums.into_iter().enumerate() {
        let (whole, rest) = S::as_mut_simd_f64s(&mut c.data[(top + i) * c.stride..][..c.cols]);
        for (v, sum) in sums.into_iter().enumerate() {
            if let Some(target) = whole.get_mut(v) {
                *target = simd.add_f64s(*target, sum);
            } else if v == whole.len() {
                let total = simd.add_f64s(simd.partial_load_f64s(rest), sum);
                simd.partial_store_f64s(rest, total);
            }
        }
    }
    ROWS
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::modular::random::Random;
    use crate::runtime::simd::on_every_arch;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn agrees_with_the_definition(m in 0..16usize, k in 0..12usize, n in 0..80usize, skip in 0..3usize, seed: u64) {
            let mut random = Random::new(seed);
            let mut draw = |count| Vec::from_iter((0..count).map(|_| random.below(1 << 23) as f64 - 4e6));
            let (a, b, c) = (draw(m * k), draw((skip + k) * (n + skip)), draw(m * (n + 1)));
            let mut expected = c.clone();
            for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
                expected[i * (n + 1) + j] += (0..k).map(|l| a[i * k + l] * b[(skip + l) * (n + skip) + j]).sum::<f64>();
            }
            let check = || {
                let (mut data, b) = (c.clone(), Packed::new(Block::new(&b, skip + k, n + skip)));
                add_product(Block { data: &mut data, rows: m, cols: n, stride: n + 1 }, Block::new(&a, m, k), &b, skip);
                assert_eq!(data, expected);
            };
            on_every_arch(|| {
                check();
                crate::runtime::cutoff::lowered(check);
            });
        }
    }
}
