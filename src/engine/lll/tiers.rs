//! LLL in floats for rows of very different lengths.
//!
//! A transform that mixes a long row with a short one has entries as long as their ratio, too long
//! for floats. So the rows are cut into tiers of similar lengths, and each tier is reduced by
//! itself, in the projection that is orthogonal to the earlier ones. The cuts lie where the lengths
//! jump upwards. LLL would not swap there anyway.

use std::ops::Range;

use super::float::exponent::power_of_two;
use super::float::{Rows, blocks};
use super::scaled::Scaled;
use crate::error::Result;
use crate::runtime::cutoff::Tuning;

/// The most bits by which the lengths in one tier may differ.
pub(super) const TIER_BITS: Tuning = Tuning { tuned: 24, lowered: 12 };
/// A cut at which the Lovász condition holds counts as a jump of this many bits more.
const LOVASZ_BONUS: i64 = 4;
/// The floor has not held a row back if it makes up less than this share of its Gram–Schmidt norm.
const CLEAR_OF_FLOOR: f64 = 1.0 / 8.0;

/// An order in which no row follows one that is longer by more than `width` bits, unless this is one.
/// Rows move no further than they must.
pub(super) fn ascending_order(exponents: &[i64], width: i64) -> Option<Vec<usize>> {
    let mut order: Vec<usize> = Vec::with_capacity(exponents.len());
    for (i, exponent) in exponents.iter().enumerate() {
        let longer = order.iter().position(|&j| exponents[j] > exponent + width);
        order.insert(longer.unwrap_or(i), i);
    }
    (!order.is_sorted()).then_some(order)
}

/// The outcome of reducing each tier.
pub(super) struct Proposal {
    pub tiers: Vec<Range<usize>>,
    /// A block diagonal unimodular matrix, unless it is the identity.
    pub transform: Option<Rows>,
    /// Whether every tier is now reduced, and the floor had no say in that.
    pub is_resolved: bool,
    /// Whether the Lovász condition held at every cut.
    pub are_cuts_reduced: bool,
    /// Whether a tier was left as it is, because its transform outgrew the floats.
    pub has_overflowed: bool,
}

impl Proposal {
    /// For the factor L of rows in ascending order, each with `floor` times its own scale as a floor.
    pub fn new(lower: &Scaled, floor: f64, width: i64, deltas: &[f64]) -> Result<Self> {
        let delta = deltas[deltas.len() - 1];
        let (tiers, size) = (cut(lower, width, delta), lower.exponents.len());
        let (mut transform, mut is_resolved) = (Rows::identity(size), true);
        let mut has_overflowed = false;
        for tier in &tiers {
            let exponents = &lower.exponents[tier.clone()];
            let mut block = lower.block(tier.clone(), exponents[0]);
            is_resolved &= !blocks::soften_cliffs(&mut block);
            let Some(own) = blocks::reduce(&mut block, deltas)? else {
                (is_resolved, has_overflowed) = (false, true);
                continue;
            };
            let floors =
                Vec::from_iter(exponents.iter().map(|e| floor * power_of_two(e - exponents[0])));
            let is_clear = |k: usize| {
                let squares =
                    own.row(k).iter().zip(&floors).map(|(u, floor)| (u * floor) * (u * floor));
                squares.sum::<f64>().sqrt() < CLEAR_OF_FLOOR * block.row(k)[k].abs()
            };
            is_resolved = is_resolved
                && (0..tier.len()).rev().all(is_clear)
                && (1..tier.len()).all(|k| blocks::meets_lovasz(&block, k, delta));
            transform.set_block(tier.start, tier.start, &own);
        }
        let is_identity = (0..size)
            .all(|i| transform.row(i).iter().enumerate().all(|(j, &x)| x == f64::from(i == j)));
        let are_cuts_reduced = tiers[1..].iter().all(|tier| meets_lovasz(lower, tier.start, delta));
        Ok(Self {
            tiers,
            transform: (!is_identity).then_some(transform),
            is_resolved,
            are_cuts_reduced,
            has_overflowed,
        })
    }
}

fn meets_lovasz(lower: &Scaled, k: usize, delta: f64) -> bool {
    let is_far_longer =
        lower.exponents[k] - lower.exponents[k - 1] > 2 * i64::from(f64::MANTISSA_DIGITS);
    is_far_longer
        || blocks::meets_lovasz(&lower.block(k - 1..k + 1, lower.exponents[k - 1]), 1, delta)
}

/// The tiers. Whenever one grows too wide, it ends at the best jump that it has passed.
fn cut(lower: &Scaled, width: i64, delta: f64) -> Vec<Range<usize>> {
    let exponents = &lower.exponents;
    let (mut tiers, mut start) = (Vec::new(), 0);
    while start < exponents.len() {
        let (mut shortest, mut longest) = (exponents[start], exponents[start]);
        let (mut best, mut end) = ((0, start + 1), exponents.len());
        for (k, &exponent) in exponents.iter().enumerate().skip(start + 1) {
            if exponent > longest {
                let bonus = LOVASZ_BONUS * i64::from(meets_lovasz(lower, k, delta));
                best = best.max((exponent - longest + bonus, k));
            }
            (shortest, longest) = (shortest.min(exponent), longest.max(exponent));
            if longest - shortest > width {
                end = best.1;
                break;
            }
        }
        tiers.push(start..end);
        start = end;
    }
    tiers
}
