//! Rounds of reduction in floats, each of which gains a few dozen bits.
//!
//! As in Lehmer's gcd, floats reduce the leading bits of the basis, and the transform that they find
//! is applied exactly; then the next bits come into view.

use super::basis::Basis;
use super::feeding::{AIMED_DROP, Feeding};
use super::float::exponent::{exponent_of, power_of_two};
use super::float::{Orthogonal, blocks};
use super::rounding::{NEGLIGIBLE, nearest_planes};
use super::scaled::Scaled;
use super::tiers::{self, Proposal, TIER_BITS};
use crate::engine::digits::Digits;
use crate::error::Result;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Most of the work is done with this δ, whose swaps gain more each.
pub(crate) const QUICK_DELTA: f64 = 0.75;
/// Up to this many rows, the steeper basis of that δ leaves a round enough of its precision.
const QUICK_ROWS: Cutoff = Cutoff { tuned: 256, lowered: 8 };
/// The bits of a row that a round can resolve. The rest of the precision absorbs the errors that
/// its row operations magnify.
pub(super) const RESOLVED_BITS: i64 = 44;
/// If rounds keep shortening nothing, each has this many bits fewer in view.
const CAUTION_BITS: i64 = 8;
/// After this many such rounds in a row, floats can do no more.
const STALLS: i64 = 3;

/// The state that lasts from round to round.
pub(super) struct Rounds {
    pub feeding: Feeding,
    /// The δ that is asked for, and whether the rounds have risen to it for good.
    delta: f64,
    is_last_stage: bool,
    /// The least total length since the last feeding, and the rounds since it fell.
    record: f64,
    stalls: i64,
    /// The bits by which the lengths in a tier may now differ.
    tier_bits: i64,
    pub are_over: bool,
}

impl Rounds {
    pub fn new(vectors: &Digits, delta: f64) -> Self {
        let (feeding, record) = (Feeding::new(vectors), f64::INFINITY);
        Self {
            feeding,
            delta,
            is_last_stage: false,
            record,
            stalls: 0,
            tier_bits: TIER_BITS.get() as i64,
            are_over: false,
        }
    }

    /// Forgets the progress so far, since the vectors are others.
    pub fn restart(&mut self) {
        (self.record, self.stalls) = (f64::INFINITY, 0);
    }

    /// One round on nonzero vectors. `view` shows them with column j multiplied by 2^`shifts[j]`.
    pub fn run(&mut self, basis: &mut Basis, view: Scaled, shifts: &[i64]) -> Result<()> {
        let ((done, total), size) = (self.feeding.progress(), basis.size());
        checkpoint("reducing a lattice", done, total)?;
        if let Some(order) = tiers::ascending_order(&view.exponents, self.tier_bits) {
            basis.select(&order);
            return Ok(());
        }
        let length = view.total_length();
        let has_gained = length < self.record - 1.0 - size as f64 / 16.0;
        (self.record, self.stalls) =
            if has_gained { (length, 0) } else { (self.record, self.stalls + 1) };
        let floor = power_of_two(CAUTION_BITS * (self.stalls - 1).max(0) - RESOLVED_BITS);
        let lower = factor(view, floor)?;
        let drop = -exponent_of((0..size).map(|i| lower.floats.row(i)[i]).fold(1.0, f64::min));
        self.feeding.adapt(drop, size);

        // A round that sees the whole basis will most likely be the last.
        let is_fed = self.feeding.is_complete();
        let is_last = is_fed && (self.is_last_stage || drop < AIMED_DROP.get() as i64);
        let deltas = match is_last || QUICK_ROWS < size {
            true => &[self.delta.min(QUICK_DELTA), self.delta][..],
            false => &[self.delta.min(QUICK_DELTA)],
        };
        let Proposal { tiers, transform, is_resolved, are_cuts_reduced, has_overflowed } =
            Proposal::new(&lower, floor, self.tier_bits, deltas)?;
        // Narrower tiers have smaller transforms. The rows of blocks always differ by a few bits.
        let bits = if has_overflowed { self.tier_bits / 2 } else { self.tier_bits + 1 };
        self.tier_bits =
            bits.clamp(if blocks::are_used_for(size) { 8 } else { 3 }, TIER_BITS.get() as i64);
        let mut has_changed = transform.is_some();
        transform.map_or(Ok(()), |transform| basis.multiply_by_floats(&transform))?;
        if tiers.len() > 1 {
            let starts = tiers.iter().flat_map(|tier| tier.clone().map(|_| tier.start));
            let known = (!has_changed).then_some(lower);
            has_changed |=
                round_across_tiers(basis, known, shifts, &Vec::from_iter(starts), floor)?;
        }
        let is_settled = tiers.len() == 1 || (are_cuts_reduced && !has_changed);
        if (is_resolved && (is_settled || !is_fed)) || self.stalls >= STALLS {
            (self.are_over, self.is_last_stage) = (is_last, is_fed);
            self.feeding.advance();
            self.restart();
        }
        Ok(())
    }
}

/// The triangular factor L of the rows.
fn factor(view: Scaled, floor: f64) -> Result<Scaled> {
    Ok(Scaled { floats: Orthogonal::new(&view.floats, floor)?.lower, ..view })
}

/// Rounds each row i against the `starts[i]` rows of the earlier tiers, if most of its length lies
/// in their span. That is all that floats can see, and all that the swaps need. `known` may hold L.
/// Returns whether any row changed.
fn round_across_tiers(
    basis: &mut Basis,
    known: Option<Scaled>,
    shifts: &[i64],
    starts: &[usize],
    floor: f64,
) -> Result<bool> {
    let view = || Scaled::with_columns_shifted(&basis.vectors, shifts);
    let lower = known.map_or_else(|| factor(view(), floor), Ok)?;
    let is_dominated = |&(i, start): &(usize, usize)| {
        let (earlier, own) = lower.floats.row(i).split_at(start);
        let square = |part: &[f64]| part.iter().map(|x| x * x).sum::<f64>();
        square(earlier) > 4.0 * square(own)
    };
    let rows = starts.iter().copied().enumerate().filter(is_dominated);
    let multiples = nearest_planes(&lower, rows, NEGLIGIBLE, |_| 0.25);
    basis.combine(&multiples)?;
    Ok(!multiples.is_empty())
}
