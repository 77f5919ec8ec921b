//! Products of polynomial matrices: the choice of method, and the schoolbook one.

use std::ops::Range;

use super::cyclic::{self, placement};
use super::interleaved::{extract, interleave};
use super::plan::Plan;
use crate::engine::polynomial::table::{Polys, Table, View, clipped, longest};
use crate::error::Result;
use crate::modular::polynomial::{sub_shifted, trimmed};
use crate::modular::rows;
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::estimate::steps;

/// The nanoseconds that planning and setting up transforms take at the least.
const TRANSFORM_SETUP: Cutoff = Cutoff { tuned: 3000, lowered: 0 };

/// Transforms are taken if this percentage of their estimated time is below the schoolbook's.
const TRANSFORM_WEIGHT: Tuning = Tuning { tuned: 100, lowered: 10 };

/// The coefficients of A·B whose degrees lie in `window`, moved down to degree 0.
pub(crate) fn product(modulus: Modulus, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
    // Terms too low or too high to reach the window are dropped, and the window moves down with them.
    let [a_start, b_start] =
        [b, a].map(|other| (window.start + 1).saturating_sub(longest(&other.entries)));
    let a = a.map(|f| trimmed(clipped(f, a_start, window.end.saturating_sub(b_start))));
    let b = b.map(|f| trimmed(clipped(f, b_start, window.end.saturating_sub(a_start))));
    let (a_length, b_length) = (longest(&a.entries), longest(&b.entries));
    let [start, end] =
        [window.start, window.end].map(|bound| bound.saturating_sub(a_start + b_start));
    let window = start..end.min((a_length + b_length).saturating_sub(1));
    if a_length == 0 || b_length == 0 || window.is_empty() {
        return Ok(Polys::zeros(a.nrows, b.ncols));
    }

    let a_lengths = a.map(|f| f.len()).column_maxima();
    let terms = a_lengths
        .iter()
        .zip(b.rows())
        .map(|(terms, row)| steps([*terms, longest(row).min(window.len())]));
    let products = steps([a.nrows, b.ncols]) * terms.sum::<f64>();
    let sums = steps([a.nrows, b.ncols, a_length, b_length.min(window.len())]);
    let time = rows::nanoseconds(modulus, products, sums) + steps([100, a_length]);
    if TRANSFORM_SETUP < time {
        let plan = Plan::best(modulus, &a, &b, &window);
        if plan.nanoseconds / 100.0 * (TRANSFORM_WEIGHT.get() as f64) < time {
            return by_transforms(plan, &a, &b, window);
        }
    }
    schoolbook(modulus, &a, &a_lengths, &b, window)
}

/// The cyclic product, mended where its top terms wrapped around.
fn by_transforms(plan: Plan, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
    let (modulus, mut result) = (plan.modulus, cyclic::product(plan, a, b, window.clone())?);
    if plan.wrapped > 0 {
        // The cyclic product is the true one less (x^length − 1)·top.
        let tops = product(modulus, a, b, plan.length..usize::MAX)?;
        for (f, top) in result.entries.iter_mut().zip(&tops.entries) {
            for (factor, degree) in [(1, 0), (modulus.neg(1), plan.length)] {
                let (skipped, offset) = placement(degree, &window);
                let kept = clipped(top, skipped, window.end.saturating_sub(degree));
                sub_shifted(modulus, f, factor, offset, kept);
            }
        }
    }
    Ok(result)
}

/// Adds up each term of A, a constant matrix, times all of B. `a_lengths` are those of its columns.
fn schoolbook(
    modulus: Modulus,
    a: &View,
    a_lengths: &[usize],
    b: &View,
    window: Range<usize>,
) -> Result<Polys> {
    let (n, terms) = (b.ncols, longest(&a.entries));
    let b_rows = Vec::from_iter(b.rows().map(interleave));
    let mut sums = vec![vec![0; window.len() * n]; a.nrows];
    for degree in 0..terms.min(window.end) {
        checkpoint("multiplying", degree, terms)?;
        let inner = Vec::from_iter((0..a.ncols).filter(|&k| degree < a_lengths[k]));
        let factors = Table::from_fn(a.nrows, inner.len(), |i, k| {
            a.row(i)[inner[k]].get(degree).map_or(0, |&c| modulus.neg(c))
        });
        let (start, end) = (window.start.saturating_sub(degree), window.end - degree);
        let sources =
            Vec::from_iter(inner.iter().map(|&k| clipped(&b_rows[k], start * n, end * n)));
        let offset = degree.saturating_sub(window.start) * n;
        let mut targets = Vec::from_iter(sums.iter_mut().map(|sum| &mut sum[offset..]));
        rows::sub_product(modulus, &mut targets, &factors.entries, &sources)?;
    }
    Ok(Table::from_fn(a.nrows, n, |i, j| extract(&sums[i], n, j)))
}
