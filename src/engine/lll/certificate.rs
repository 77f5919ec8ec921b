//! Gram–Schmidt coefficients with proved error bounds, and LLL's conditions on them.
//!
//! In the notation of `frame`, M = B·Yᵀ = L·Cᵀ, so L = M·C⁻ᵀ. Since C⁻ᵀ is upper triangular and
//! within ε of I, L(i, j) is within ε·‖M(i, 0..=j)‖ of M(i, j). Only the columns up to j count,
//! which is what lets a long row be measured against a short one.
//!
//! Suppose that |M(i, k)| ≤ M(k, k) below the diagonal; the verdict checks it. Then that norm is at
//! most the norm s(j) of the diagonal up to j. If each computed entry of M is off by η, the error of
//! column j is at most ε·(s(j) + √n·η) + η. Call its ratio to M(j, j) the slack τ(j). With
//! m = |M(i, j)| / M(j, j), the coefficient μ = L(i, j)/L(j, j) then has
//!
//! (m − τ)/(1 + τ) ≤ |μ| ≤ (m + τ)/(1 − τ).

use super::combination::Combinations;
use super::float::Rows;
use super::float::exponent::power_of_two;
use super::frame::{Projection, root_bits};
use super::rounding::nearest_planes;
use super::scaled::{Scaled, Wide};

/// Covers the rounding of M to floats, by 2^−49 an entry, and of the few operations on those.
const ROUNDING: f64 = 1.0 / (1u64 << 45) as f64;
/// Covers the rounding of sums and products that have a term for each row.
const ROUNDING_OF_SUMS: f64 = 1.001;

/// What the bounds say of a basis.
#[derive(Debug, PartialEq)]
pub(super) enum Verdict {
    /// All conditions hold, except perhaps |μ(i, j)| ≤ 1/2 for these pairs (i, j).
    Reduced { doubts: Vec<(usize, usize)> },
    /// A Lovász condition is not proved.
    NeedsSwaps,
    /// A coefficient is too large for the bounds to hold.
    NeedsRounding,
}

pub(super) struct Coefficients {
    /// M(i, j)/M(j, j) is 2^(e(i) − e(j)) times the float in its place, for the exponents e. Those
    /// are all zero unless a coefficient is huge.
    ratios: Scaled,
    /// The diagonal of M, in the units of the basis.
    diagonal: Vec<Wide>,
    slacks: Vec<f64>,
}

impl Coefficients {
    /// From the products with a frame whose ε is at most `defect`.
    pub fn new(projection: &Projection, defect: f64) -> Self {
        let (Projection { products, unit, error, .. }, size) =
            (projection, projection.products.rows);
        let mut ratios = Scaled { floats: Rows::identity(size), exponents: Vec::new() };
        let (mut diagonal, mut slacks): (Vec<Wide>, _) = (Vec::new(), Vec::new());
        // s(j)² / M(j, j)².
        let mut spread = 0.0;
        for i in 0..size {
            let mut row =
                Vec::from_iter(Wide::row(products, i).take(i + 1).map(|x| x.shifted(*unit)));
            let own = row[i];
            row.truncate(i);
            for ((x, &divisor), &exponent) in row.iter_mut().zip(&diagonal).zip(&ratios.exponents) {
                *x = x.divided_by(divisor).shifted(exponent);
            }
            let exponent = row.iter().map(|x| x.magnitude() - 24).fold(0, i64::max);
            ratios.floats.row_mut(i).iter_mut().zip(&row).for_each(|(x, y)| *x = y.over(exponent));
            ratios.exponents.push(exponent);

            let fall = diagonal.last().map_or(0.0, |above| above.divided_by(own).over(0));
            spread = 1.0 + spread * fall * fall;
            let moved = power_of_two(error + unit + root_bits(size) + 1 - own.magnitude());
            let slack = (defect * spread.sqrt() + moved) * ROUNDING_OF_SUMS + ROUNDING;
            slacks.push(if own.value > 0.0 && slack < 1.0 { slack } else { 1.0 });
            diagonal.push(own);
        }
        Self { ratios, diagonal, slacks }
    }

    pub fn largest_slack(&self) -> f64 {
        self.slacks.iter().copied().fold(0.0, f64::max)
    }

    /// The bits by which the largest coefficient is too long to be reduced in one pass.
    pub fn excess(&self) -> i64 {
        self.ratios.span().1
    }

    /// The size reduction of each coefficient that is certainly above 1/2.
    pub fn size_reduction(&self) -> Combinations {
        let rows = (1..self.slacks.len()).map(|i| (i, i));
        nearest_planes(&self.ratios, rows, 0.0, |j| 2.0 * self.slacks[j])
    }

    /// L, for a size-reduced basis, with the largest diagonal entry so far as the scale of a row.
    pub fn lower(&self) -> Scaled {
        let size = self.slacks.len();
        let mut lower = Scaled { floats: Rows::zeros(size, size), exponents: Vec::new() };
        for (i, own) in self.diagonal.iter().enumerate() {
            let exponent = own.magnitude().max(lower.exponents.last().copied().unwrap_or(i64::MIN));
            let entries = lower.floats.row_mut(i).iter_mut().zip(self.ratios.floats.row(i));
            for ((x, ratio), diagonal) in entries.zip(&self.diagonal[..=i]) {
                *x = ratio * diagonal.over(exponent);
            }
            lower.exponents.push(exponent);
        }
        lower
    }

    /// The logarithm of the product of all Gram determinants, which every swap lowers.
    pub fn potential(&self) -> f64 {
        let logarithms = self.diagonal.iter().map(|x| x.log2());
        logarithms.rev().zip(1..).map(|(logarithm, weight)| logarithm * f64::from(weight)).sum()
    }

    /// For each j, a bound on the bits of the Gram determinant of the first j + 1 rows.
    pub fn gram_bits(&self) -> Vec<f64> {
        let mut bits = 0.0;
        let next = |(x, slack): (&Wide, &f64)| {
            // The rough logarithm is up to 0.09 too low, and log₂(1 + τ) ≤ 1.5·τ.
            bits += 2.0 * (x.log2() + 0.09 + 1.5 * slack);
            bits
        };
        self.diagonal.iter().zip(&self.slacks).map(next).collect()
    }

    pub fn verdict(&self, delta: f64) -> Verdict {
        let (size, Scaled { floats: ratios, .. }) = (self.slacks.len(), &self.ratios);
        let is_bounded = self.excess() == 0 && ratios.max_magnitude() <= 1.0;
        if !is_bounded || self.largest_slack() >= 1.0 {
            return Verdict::NeedsRounding;
        }
        let meets_lovasz = |j: usize| {
            let (slack, next_slack) = (self.slacks[j], self.slacks[j + 1]);
            let coefficient = (ratios.row(j + 1)[j].abs() - slack).max(0.0);
            let rise =
                self.diagonal[j + 1].divided_by(self.diagonal[j]).over(0) * (1.0 - next_slack);
            coefficient * coefficient + rise * rise > delta * (1.0 + slack) * (1.0 + slack)
        };
        if !(0..size - 1).all(meets_lovasz) {
            return Verdict::NeedsSwaps;
        }
        // μ(i, j) is a multiple of 1/d for the Gram determinant d, so it is at most 1/2 once it is
        // below 1/2 + 1/(2·d). That settles exact halves while d is small.
        let limits = self.gram_bits().into_iter().zip(&self.slacks).map(|(bits, slack)| {
            (0.5 + power_of_two(-2 - bits.max(0.0) as i64)) * (1.0 - slack) - slack
        });
        let limits = Vec::from_iter(limits);
        let pairs = (0..size).flat_map(|i| (0..i).map(move |j| (i, j)));
        Verdict::Reduced {
            doubts: pairs.filter(|&(i, j)| ratios.row(i)[j].abs() >= limits[j]).collect(),
        }
    }
}
