//! Size reduction by Babai's nearest plane, with multipliers of any length.
//!
//! Floats know only the leading bits of a long multiplier. A pass subtracts those, and the next
//! pass sees the bits that follow. Each row takes in earlier rows only, so a pass is unimodular
//! whatever its multipliers are.

use super::combination::{Combinations, Term};
use super::float::exponent::{power_of_two, rounded};
use super::scaled::{Scaled, Wide};
use crate::engine::digits::Radix;

/// A component below this share of its row may be a rounding error.
pub(super) const NEGLIGIBLE: f64 = 1.0 / (1u64 << 48) as f64;

/// Rounds each row i of the triangular `lower` against its first `count` rows, for the given pairs
/// (i, `count`). It leaves alone an entry j of up to `negligible`, and one whose coefficient is
/// within `slack(j)` of 1/2.
pub(super) fn nearest_planes(
    lower: &Scaled,
    rows: impl Iterator<Item = (usize, usize)>,
    negligible: f64,
    slack: impl Fn(usize) -> f64,
) -> Combinations {
    let (Scaled { floats, exponents }, radix, mut rest) = (lower, Radix::binary(), Vec::new());
    let round = |(i, count): (usize, usize)| {
        let mut terms = vec![Term { source: i, place: 0, digit: 1.0 }];
        floats.row(i)[..count].clone_into(&mut rest);
        for j in (0..count).rev() {
            let (mut value, gap) = (-rest[j] / floats.row(j)[j], exponents[i] - exponents[j]);
            let coefficient = value * power_of_two(gap);
            if coefficient.abs() > 0.5 + slack(j) && rest[j].abs() > negligible && value.is_finite()
            {
                if coefficient.is_finite() {
                    value = rounded(coefficient) * power_of_two(-gap);
                }
                let digits = Wide { value, exponent: gap }.digits(radix);
                terms.extend(digits.map(|(place, digit)| Term { source: j, place, digit }));
                rest[..j].iter_mut().zip(floats.row(j)).for_each(|(x, y)| *x += value * y);
            }
        }
        (terms.len() > 1).then_some((i, terms))
    };
    Combinations(rows.filter_map(round).collect())
}
