//! Gradual feeding (van Hoeij and Novocin), for columns of very different lengths.
//!
//! The columns are first scaled down to the length of the shortest, and then get their bits back a
//! few at a time. Each round thus starts near a reduced basis.

use super::float::blocks;
use super::scaled::{NO_EXPONENT, Scaled, Wide};
use crate::engine::digits::Digits;
use crate::runtime::cutoff::Tuning;

/// The bits that the first round feeds, and that every round feeds to blocks.
const FIRST_STEP: Tuning = Tuning { tuned: 20, lowered: 12 };
const LEAST_STEP: i64 = 8;
/// Feeding should leave no Gram–Schmidt norm more than this many bits below its row.
pub(super) const AIMED_DROP: Tuning = Tuning { tuned: 34, lowered: 20 };

pub(super) struct Feeding {
    /// The bits by which each column is longer than the shortest.
    excess: Vec<i64>,
    /// The largest excess, and how much of it is still hidden. The other columns are in proportion.
    widest: i64,
    hidden: i64,
    /// The bits that are fed at a time, and whether no round has run since they last were.
    step: i64,
    is_fresh: bool,
}

impl Feeding {
    pub fn new(vectors: &Digits) -> Self {
        let mut lengths = vec![NO_EXPONENT; vectors.cols];
        // Entries of one digit have nothing to hide.
        for i in (0..vectors.rows).filter(|_| vectors.depth > 1) {
            let entries = lengths.iter_mut().zip(Wide::row(vectors, i));
            entries.for_each(|(length, x)| *length = x.magnitude().max(*length));
        }
        let (excess, step) = (excesses(&lengths), FIRST_STEP.get() as i64);
        let widest = excess.iter().copied().fold(1, i64::max);
        // Rows that differ in length about as much would only differ the more on the way.
        let are_rows_alike =
            || excesses(&Scaled::new(vectors).exponents).iter().all(|&e| 4 * e < widest);
        let hidden = if widest > step + LEAST_STEP && are_rows_alike() { widest - step } else { 0 };
        Self { excess, widest, hidden, step, is_fresh: true }
    }

    pub fn is_complete(&self) -> bool {
        self.hidden == 0
    }

    /// The bits that have been fed, and those in all.
    pub fn progress(&self) -> (usize, usize) {
        ((self.widest - self.hidden) as usize, self.widest as usize)
    }

    /// For each column, the power of two that the next round multiplies it by.
    pub fn shifts(&self) -> impl Iterator<Item = i64> {
        let share = self.hidden as f64 / self.widest as f64;
        self.excess.iter().map(move |&excess| -((excess as f64 * share) as i64))
    }

    /// Adapts the step to the `drop` that the last one has caused in a basis of `size` rows.
    pub fn adapt(&mut self, drop: i64, size: usize) {
        if std::mem::take(&mut self.is_fresh) && !blocks::are_used_for(size) {
            let aim = AIMED_DROP.get() as i64;
            self.step = (self.step * aim / drop.max(aim / 2)).min(self.widest).max(LEAST_STEP);
        }
    }

    pub fn advance(&mut self) {
        (self.hidden, self.is_fresh) = ((self.hidden - self.step).max(0), true);
    }
}

/// By how much each exponent exceeds the least. Those of zero do not count.
fn excesses(exponents: &[i64]) -> Vec<i64> {
    let least = exponents.iter().copied().filter(|&e| e != NO_EXPONENT).min().unwrap_or(0);
    exponents.iter().map(|exponent| (exponent - least).max(0)).collect()
}
