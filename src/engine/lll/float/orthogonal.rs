//! The LQ factorisation by modified Gram–Schmidt, whose L is as accurate as Householder's.

use std::ops::Range;

use pulp::Simd;

use super::rows::{LANES, Rows, add_multiple, total};
use super::swaps;
use crate::error::Result;
use crate::modular::float::nearest;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;
use crate::runtime::simd::kernel;
use crate::runtime::{estimate, parallel};

/// This many directions stay in the cache while all later rows are projected on them.
const PANEL: Tuning = Tuning { tuned: 64, lowered: 5 };
/// Rows that are projected side by side, to hide the latency of each inner product.
const CHAINS: usize = 4;
/// Multiply-adds of a projection in a nanosecond, roughly.
const SPEED: f64 = 4.0;

/// A basis as L·Q, with L lower triangular and Q orthonormal.
///
/// Each row is given one more coordinate of its own, of size `floor`. That stands for the error of
/// the approximation: no Gram–Schmidt norm falls below it, so no transform outgrows the precision.
pub(crate) struct Orthogonal {
    pub lower: Rows,
    /// Q, whose last columns are the coordinates of the floor unless that is zero.
    pub(super) directions: Rows,
}

impl Orthogonal {
    pub fn new(basis: &Rows, floor: f64) -> Result<Self> {
        let (count, cols) = (basis.count, basis.cols);
        let mut lower = Rows::zeros(count, count);
        let mut directions = Rows::zeros(count, if floor > 0.0 { cols + count } else { cols });
        directions.set_block(0, 0, basis);
        if floor > 0.0 {
            (0..count).for_each(|i| directions.row_mut(i)[cols + i] = floor);
        }
        let (stride, lower_stride) = (directions.stride, lower.stride);
        for first in (0..count).step_by(PANEL.get()) {
            checkpoint("orthogonalising", first, count)?;
            let size = PANEL.get().min(count - first);
            let layout = Layout { stride, lower_stride, cols, first };
            let (panel, later) =
                directions.data_mut()[first * stride..].split_at_mut(size * stride);
            let (own, below) =
                lower.data_mut()[first * lower_stride..].split_at_mut(size * lower_stride);
            layout.orthonormalise(panel, own);
            let nanoseconds = estimate::steps([count - first - size, size, stride]) / SPEED;
            let groups =
                later.chunks_mut(CHAINS * stride).zip(below.chunks_mut(CHAINS * lower_stride));
            parallel::map(groups, nanoseconds, |(rows, lower)| layout.project(panel, rows, lower));
        }
        Ok(Self { lower, directions })
    }

    /// For each of `vectors`, its components along the directions.
    pub fn components(&self, vectors: &Rows) -> Rows {
        let mut rows = Rows::zeros(vectors.count, self.directions.cols);
        let mut components = Rows::zeros(vectors.count, self.lower.count);
        rows.set_block(0, 0, vectors);
        let (stride, lower_stride) = (rows.stride, components.stride);
        Layout { stride, lower_stride, cols: vectors.cols, first: 0 }.project(
            self.directions.data(),
            rows.data_mut(),
            components.data_mut(),
        );
        components
    }

    /// For each of `vectors`, the coefficients of the closest real combination of the basis, or,
    /// if `rounded`, of a close integer one (Babai's nearest plane).
    pub fn coordinates(&self, vectors: &Rows, rounded: bool) -> Rows {
        let (lower, rest) = (&self.lower, &mut self.components(vectors));
        kernel!(|simd, lower: &'a Rows, rest: &'a mut Rows, rounded: bool| -> Rows {
            let mut coordinates = Rows::zeros(rest.count, lower.count);
            for i in (0..lower.count).rev() {
                let source = &lower.row(i)[..i.next_multiple_of(LANES)];
                let reciprocal = 1.0 / lower.row(i)[i];
                for k in 0..rest.count {
                    let exact = rest.row(k)[i] * reciprocal;
                    let coordinate = if rounded { nearest(exact) } else { exact };
                    coordinates.row_mut(k)[i] = coordinate;
                    add_multiple(simd, rest.row_mut(k), -coordinate, source);
                }
            }
            coordinates
        })
    }

    /// LLL on L alone: its unimodular transform, row after row, or `None` if precision ran out.
    pub fn reduce(mut self, delta: f64) -> Result<Option<Vec<f64>>> {
        Ok(swaps::reduce(&mut self.lower, &[delta], swaps::LARGE_TRANSFORM)?
            .map(|transform| transform.to_vec()))
    }
}

/// How a panel of directions lies in Q and L.
#[derive(Clone, Copy)]
struct Layout {
    stride: usize,
    lower_stride: usize,
    /// The columns of the basis itself.
    cols: usize,
    /// The index of the panel's first direction.
    first: usize,
}

impl Layout {
    /// The entries of the panel's direction j that may be nonzero, in whole vectors.
    #[inline(always)]
    fn used(self, j: usize) -> Range<usize> {
        0..(self.cols + self.first + j + 1).next_multiple_of(LANES).min(self.stride)
    }

    /// Turns rows that are orthogonal to all earlier directions into the next ones.
    fn orthonormalise(self, panel: &mut [f64], lower: &mut [f64]) {
        let layout = self;
        kernel!(|simd, layout: Layout, panel: &'a mut [f64], lower: &'a mut [f64]| -> () {
            let Layout { stride, lower_stride, first, .. } = layout;
            for j in 0..panel.len() / stride {
                let (direction, later) = panel[j * stride..].split_at_mut(stride);
                let (own, below) = lower[j * lower_stride..].split_at_mut(lower_stride);
                let direction = &mut direction[layout.used(j)];
                own[first + j] = inner_products(simd, direction, [&*direction])[0].sqrt();
                let reciprocal = 1.0 / own[first + j];
                direction.iter_mut().for_each(|x| *x *= reciprocal);
                layout.take_out(simd, direction, j, later, below);
            }
        });
    }

    /// Takes the components along a panel of directions out of `rows`, into `lower`.
    fn project(self, panel: &[f64], rows: &mut [f64], lower: &mut [f64]) {
        let layout = self;
        kernel!(|simd,
                 layout: Layout,
                 panel: &'a [f64],
                 rows: &'a mut [f64],
                 lower: &'a mut [f64]|
         -> () {
            for (j, direction) in panel.chunks_exact(layout.stride).enumerate() {
                layout.take_out(simd, &direction[layout.used(j)], j, rows, lower);
            }
        });
    }

    /// The same for the panel's direction j alone.
    #[inline(always)]
    fn take_out<S: Simd>(
        self,
        simd: S,
        direction: &[f64],
        j: usize,
        rows: &mut [f64],
        lower: &mut [f64],
    ) {
        let Self { stride, lower_stride, first, .. } = self;
        let (count, length) = (rows.len() / stride, direction.len());
        for top in (0..count).step_by(CHAINS) {
            let mut group = [&rows[..0]; CHAINS];
            for (k, row) in group.iter_mut().enumerate() {
                *row = &rows[(top + k).min(count - 1) * stride..][..length];
            }
            for (i, component) in (top..count).zip(inner_products(simd, direction, group)) {
                lower[i * lower_stride + first + j] = component;
                add_multiple(simd, &mut rows[i * stride..][..length], -component, direction);
            }
        }
    }
}

/// The inner product of `direction` with each row, summed in `LANES` chains on every processor.
#[inline(always)]
fn inner_products<S: Simd, const N: usize>(
    simd: S,
    direction: &[f64],
    rows: [&[f64]; N],
) -> [f64; N] {
    let mut sums = [[0.0; LANES]; N];
    for (at, piece) in direction.as_chunks::<LANES>().0.iter().enumerate() {
        for (sum, row) in sums.iter_mut().zip(rows) {
            let factors =
                S::as_simd_f64s(piece).0.iter().zip(S::as_simd_f64s(&row[at * LANES..][..LANES]).0);
            for (sum, (&x, &y)) in S::as_mut_simd_f64s(sum).0.iter_mut().zip(factors) {
                *sum = simd.add_f64s(*sum, simd.mul_f64s(x, y));
            }
        }
    }
    let mut products = [0.0; N];
    for (product, sums) in products.iter_mut().zip(sums) {
        *product = total(sums);
    }
    products
}
