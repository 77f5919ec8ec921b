//! Lattice reduction in `f64`. It only proposes integer row operations, which are applied exactly.
//!
//! Nothing here is fused or summed in an order that depends on the vector width, so the proposals
//! are the same on every processor.

use pulp::Simd;

use crate::error::Result;
use crate::modular::float::{max_magnitude, nearest};
use crate::modular::gemm::Block;
use crate::runtime::control::checkpoint;
use crate::runtime::simd::kernel;

/// Rows are padded to a multiple of the widest vector.
const LANES: usize = 8;
/// While a transform stays below this, every operation on it was exact.
const MAX_TRANSFORM: f64 = (1u64 << 49) as f64;
/// A coefficient is reduced once it exceeds this. The margin keeps exact halves from flipping.
const HALF: f64 = 0.5 + 1e-9;
/// Until the end, coefficients up to this over the number of rows are left alone. The precision
/// that they cost grows exponentially with both.
const TOLERATED: f64 = 96.0;
/// No swap gains less than 1 − δ, and no Gram determinant has more bits a row than this to lose.
const BITS_TO_LOSE: f64 = 128.0;

/// A matrix whose rows are padded with zeros to whole vectors.
#[derive(Clone)]
pub(crate) struct Rows {
    pub count: usize,
    pub cols: usize,
    stride: usize,
    data: Vec<f64>,
}

impl Rows {
    pub fn zeros(count: usize, cols: usize) -> Self {
        let stride = cols.max(1).next_multiple_of(LANES);
        Self { count, cols, stride, data: vec![0.0; count * stride] }
    }

    pub fn identity(size: usize) -> Self {
        let mut identity = Self::zeros(size, size);
        (0..size).for_each(|i| identity.row_mut(i)[i] = 1.0);
        identity
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.data[i * self.stride..][..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.data[i * self.stride..][..self.stride]
    }

    /// The columns from `start` on.
    pub fn columns_mut(&mut self, start: usize) -> Block<&mut [f64]> {
        let (rows, cols, stride) = (self.count, self.cols - start, self.stride);
        Block { data: self.data.get_mut(start..).unwrap_or(&mut []), rows, cols, stride }
    }

    pub fn max_magnitude(&self) -> f64 {
        max_magnitude(&self.data)
    }
}

/// A basis as L·Q, with L lower triangular and Q orthonormal.
///
/// Each row is given one more coordinate of its own, of size `floor`. That stands for the error of
/// the approximation: no Gram–Schmidt norm falls below it, so no transform outgrows the precision.
pub(crate) struct Orthogonal {
    pub lower: Rows,
    directions: Rows,
}

impl Orthogonal {
    /// Modified Gram–Schmidt, whose L is as accurate as Householder's.
    pub fn new(basis: &Rows, floor: f64) -> Result<Self> {
        kernel!(|simd, basis: &'a Rows, floor: f64| -> Result<Orthogonal> {
            let (count, cols) = (basis.count, basis.cols);
            let (mut lower, mut directions) =
                (Rows::zeros(count, count), Rows::zeros(count, cols + count));
            let mut vector = vec![0.0; directions.stride];
            for i in 0..count {
                checkpoint("orthogonalising", i, count)?;
                vector.fill(0.0);
                vector[..cols].copy_from_slice(&basis.row(i)[..cols]);
                let used = &mut vector[..(cols + i + 1).next_multiple_of(LANES)];
                used[cols + i] = floor;
                project(simd, &directions, used, &mut lower.row_mut(i)[..i]);
                let norm = dot(used, used).sqrt();
                lower.row_mut(i)[i] = norm;
                add_multiple(simd, directions.row_mut(i), 1.0 / norm, used);
            }
            Ok(Orthogonal { lower, directions })
        })
    }

    /// For each of `vectors`, the coefficients of the closest real combination of the basis, or,
    /// if `rounded`, of a close integer one (Babai's nearest plane).
    pub fn coordinates(&self, vectors: &Rows, rounded: bool) -> Rows {
        let basis = self;
        kernel!(|simd, basis: &'a Orthogonal, vectors: &'a Rows, rounded: bool| -> Rows {
            let Orthogonal { lower, directions } = basis;
            let mut coordinates = Rows::zeros(vectors.count, lower.count);
            let (mut vector, mut rest) = (vec![0.0; directions.stride], vec![0.0; lower.stride]);
            for k in 0..vectors.count {
                vector.fill(0.0);
                vector[..vectors.stride].copy_from_slice(vectors.row(k));
                project(simd, directions, &mut vector, &mut rest[..lower.count]);
                for i in (0..lower.count).rev() {
                    let exact = rest[i] / lower.row(i)[i];
                    let coordinate = if rounded { nearest(exact) } else { exact };
                    coordinates.row_mut(k)[i] = coordinate;
                    add_multiple(simd, &mut rest, -coordinate, lower.row(i));
                }
            }
            coordinates
        })
    }

    /// LLL on L alone: its unimodular transform, row after row, or `None` if precision ran out.
    pub fn reduce(self, delta: f64) -> Result<Option<Vec<f64>>> {
        let lower = &mut { self.lower };
        kernel!(|simd, lower: &'a mut Rows, delta: f64| -> Result<Option<Vec<f64>>> {
            Reduction::new(simd, lower).run(delta)
        })
    }
}

/// The product, with each entry rounded to an integer and negated; row after row, without padding.
pub(crate) fn negated_rounded_product(left: &Rows, right: &Rows) -> Vec<f64> {
    kernel!(|simd, left: &'a Rows, right: &'a Rows| -> Vec<f64> {
        /// Rows whose sums run side by side, to hide the latency of each addition.
        const CHAINS: usize = 4;
        let (mut product, mut sums) =
            (Vec::with_capacity(left.count * right.cols), Rows::zeros(CHAINS, right.cols));
        let (entries, vectors) = (S::as_simd_f64s(&right.data).0, right.stride / S::F64_LANES);
        for top in (0..left.count).step_by(CHAINS) {
            let factors: [&[f64]; CHAINS] =
                std::array::from_fn(|i| &left.row((top + i).min(left.count - 1))[..right.count]);
            for v in 0..vectors {
                let mut chains = [simd.splat_f64s(0.0); CHAINS];
                for k in 0..right.count {
                    for (sum, row) in chains.iter_mut().zip(factors) {
                        *sum = simd.add_f64s(
                            *sum,
                            simd.mul_f64s(simd.splat_f64s(row[k]), entries[k * vectors + v]),
                        );
                    }
                }
                for (i, sum) in chains.into_iter().enumerate() {
                    S::as_mut_simd_f64s(sums.row_mut(i)).0[v] = sum;
                }
            }
            for i in 0..CHAINS.min(left.count - top) {
                product.extend(sums.row(i)[..right.cols].iter().map(|&sum| -nearest(sum)));
            }
        }
        product
    })
}

#[inline(always)]
fn add_multiple<S: Simd>(simd: S, target: &mut [f64], factor: f64, source: &[f64]) {
    let factor = simd.splat_f64s(factor);
    for (x, &y) in S::as_mut_simd_f64s(target).0.iter_mut().zip(S::as_simd_f64s(source).0) {
        *x = simd.add_f64s(*x, simd.mul_f64s(factor, y));
    }
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; LANES];
    for (x, y) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            sums[lane] += x[lane] * y[lane];
        }
    }
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
}

/// Takes the components along the first directions out of `vector`, into `components`.
#[inline(always)]
fn project<S: Simd>(simd: S, directions: &Rows, vector: &mut [f64], components: &mut [f64]) {
    for (j, component) in components.iter_mut().enumerate() {
        *component = dot(vector, directions.row(j));
        add_multiple(simd, vector, -*component, directions.row(j));
    }
}

struct Reduction<'a, S: Simd> {
    simd: S,
    lower: &'a mut Rows,
    /// The reciprocals of the diagonal of `lower`.
    reciprocals: Vec<f64>,
    /// Its rows stay in place; `order` says which belongs to each row of `lower`.
    transform: Rows,
    order: Vec<usize>,
    /// The columns of `transform` in use, in whole vectors.
    reach: usize,
    /// The largest magnitudes that `transform` ever held.
    peak: S::f64s,
    tolerated: f64,
}

impl<'a, S: Simd> Reduction<'a, S> {
    #[inline(always)]
    fn new(simd: S, lower: &'a mut Rows) -> Self {
        let (count, mut reciprocals) = (lower.count, vec![0.0; lower.stride]);
        let transform = Rows::identity(count);
        for (i, reciprocal) in reciprocals[..count].iter_mut().enumerate() {
            *reciprocal = 1.0 / lower.row(i)[i];
        }
        let (order, peak) = (Vec::from_iter(0..count), simd.splat_f64s(0.0));
        Self {
            simd,
            lower,
            reciprocals,
            transform,
            order,
            reach: LANES,
            peak,
            tolerated: TOLERATED / count as f64,
        }
    }

    #[inline(always)]
    fn run(mut self, delta: f64) -> Result<Option<Vec<f64>>> {
        let count = self.lower.count;
        let budget = (BITS_TO_LOSE * (count * count) as f64 / (1.0 - delta).max(1e-3)) as usize;
        let (mut k, mut swaps) = (1, 0);
        while k < count && swaps < budget {
            self.reach = self.reach.max((k + 1).next_multiple_of(LANES));
            if self.size_reduce(k, k - 1) > self.tolerated {
                self.contain(k);
            }
            let (above, row) = (self.lower.row(k - 1)[k - 1], self.lower.row(k));
            let projected = row[k - 1] * row[k - 1] + row[k] * row[k];
            if projected < delta * above * above {
                self.swap(k, projected.sqrt());
                (k, swaps) = ((k - 1).max(1), swaps + 1);
                if swaps % 4096 == 0 {
                    checkpoint("reducing a lattice", self.reach, count)?;
                }
            } else {
                self.contain(k);
                k += 1;
            }
        }
        self.reach = self.transform.stride;
        for k in 1..count {
            for j in (0..k).rev() {
                self.size_reduce(k, j);
            }
        }
        let is_exact = self.simd.reduce_max_f64s(self.peak) < MAX_TRANSFORM
            && self.transform.max_magnitude() < MAX_TRANSFORM;
        let mut transform = Vec::with_capacity(count * count);
        self.order
            .iter()
            .for_each(|&i| transform.extend_from_slice(&self.transform.row(i)[..count]));
        Ok(is_exact.then_some(transform))
    }

    /// Size-reduces row k in full if one of its coefficients has grown large.
    #[inline(always)]
    fn contain(&mut self, k: usize) {
        let (simd, row) = (self.simd, &self.lower.row(k)[..(k + 1).next_multiple_of(LANES)]);
        let mut largest = simd.splat_f64s(0.0);
        for (&x, &y) in S::as_simd_f64s(row).0.iter().zip(S::as_simd_f64s(&self.reciprocals).0) {
            largest = simd.max_f64s(largest, simd.abs_f64s(simd.mul_f64s(x, y)));
        }
        if simd.reduce_max_f64s(largest) > self.tolerated {
            for j in (0..k - 1).rev() {
                self.size_reduce(k, j);
            }
        }
    }

    /// Subtracts from row k the nearest multiple of row j. Returns the factor's magnitude.
    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) -> f64 {
        let (simd, coefficient) = (self.simd, self.lower.row(k)[j] * self.reciprocals[j]);
        if coefficient.abs() <= HALF {
            return 0.0;
        }
        let factor = -nearest(coefficient);
        let (target, source) = pair(self.lower, k, j, (j + 1).next_multiple_of(LANES));
        add_multiple(simd, target, factor, source);
        let (target, source) = pair(&mut self.transform, self.order[k], self.order[j], self.reach);
        let factor = simd.splat_f64s(factor);
        for (x, &y) in S::as_mut_simd_f64s(target).0.iter_mut().zip(S::as_simd_f64s(source).0) {
            *x = simd.add_f64s(*x, simd.mul_f64s(factor, y));
            self.peak = simd.max_f64s(self.peak, simd.abs_f64s(*x));
        }
        coefficient.abs()
    }

    /// Exchanges rows k − 1 and k, and restores the triangle by a reflection of those two columns.
    #[inline(always)]
    fn swap(&mut self, k: usize, norm: f64) {
        self.order.swap(k - 1, k);
        let (above, reciprocal) = (self.lower.row(k - 1)[k - 1], 1.0 / norm);
        let (cos, sin) = (self.lower.row(k)[k - 1] * reciprocal, self.lower.row(k)[k] * reciprocal);
        let (a, b) = pair(self.lower, k - 1, k, (k - 1).next_multiple_of(LANES));
        for (x, y) in S::as_mut_simd_f64s(a).0.iter_mut().zip(S::as_mut_simd_f64s(b).0) {
            std::mem::swap(x, y);
        }
        let stride = self.lower.stride;
        let (upper, rest) = self.lower.data[(k - 1) * stride..].split_at_mut(2 * stride);
        upper[k - 1..=k].copy_from_slice(&[norm, 0.0]);
        upper[stride + k - 1..=stride + k].copy_from_slice(&[cos * above, sin * above]);
        self.reciprocals[k - 1..=k].copy_from_slice(&[reciprocal, 1.0 / (sin * above)]);
        for row in rest.chunks_exact_mut(stride) {
            let (x, y) = (row[k - 1], row[k]);
            (row[k - 1], row[k]) = (cos * x + sin * y, sin * x - cos * y);
        }
    }
}

/// The first `length` entries of two different rows.
#[inline(always)]
fn pair(rows: &mut Rows, i: usize, j: usize, length: usize) -> (&mut [f64], &mut [f64]) {
    let [first, second] = [i, j].map(|index| index * rows.stride..index * rows.stride + length);
    let [first, second] = rows.data.get_disjoint_mut([first, second]).expect("the rows differ");
    (first, second)
}
