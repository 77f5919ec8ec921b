//! The weak Popov and Popov forms of the span of some rows.
//!
//! In weak Popov form the [pivots](super::degrees) lie in distinct columns. In Popov form they are
//! also monic, and of higher degree than all else in their columns.

use std::mem::{replace, swap, take};

use super::degrees::{Degrees, Term, pivot, shifted_degrees};
use super::kernel::kernel;
use super::packing::{Packing, WHOLE};
use super::table::{Polys, Table, View};
use crate::control::checkpoint;
use crate::cutoff::Cutoff;
use crate::error::Result;

/// A round of [`lower_degrees`] costs about this many times (m + n)³/n cancellations, over 16.
const CANCELLATIONS_PER_ROUND: Cutoff = Cutoff { tuned: 16, lowered: 1 };

type Row = Vec<Vec<u64>>;

/// A basis of the span of the rows, in weak Popov form with ascending pivots. The shift must be
/// [narrow](Degrees::narrow).
///
/// Cancelling one term at a time is best when there is little to do, but quadratic in the degree.
/// So whenever it has taken as long as a kernel would, a kernel gets a turn.
pub(super) fn weak_popov<P: Packing>(packing: P, a: &View, shift: &[i64]) -> Result<Polys> {
    let (m, n) = (a.nrows, a.ncols);
    let round = (m + n).saturating_pow(3).saturating_mul(CANCELLATIONS_PER_ROUND.get());
    let mut budget = 1 + round / (16 * n.max(1));
    let mut reach = 1 + Degrees::of::<P>(a).rows.into_iter().max().unwrap_or(0);
    let mut rows = a.map(|entry| entry.to_vec()).into_rows();
    loop {
        let is_done = separate_pivots(packing, &mut rows, shift, budget)?;
        let a = Table::from_rows(n, rows);
        if is_done {
            return Ok(a);
        }
        rows = lower_degrees(packing, &a.view(), shift, reach)?.into_rows();
        (budget, reach) = (budget.saturating_mul(2), 2 * reach);
    }
}

/// Cancels pivots that share a column (Mulders and Storjohann, 2003), and drops zero rows.
/// Says whether `budget` cancellations were enough.
fn separate_pivots<P: Packing>(
    packing: P,
    rows: &mut Vec<Row>,
    shift: &[i64],
    mut budget: usize,
) -> Result<bool> {
    let (total, mut owners) = (rows.len(), vec![None::<Row>; shift.len()]);
    for (i, mut row) in take(rows).into_iter().enumerate() {
        while let Some(Term { column, .. }) = pivot::<P>(&row, shift) {
            checkpoint("reducing rows", i, total)?;
            let Some(owner) = &mut owners[column] else {
                owners[column] = Some(row);
                break;
            };
            if budget == 0 {
                rows.push(row);
                break;
            }
            if P::length(&row[column]) < P::length(&owner[column]) {
                swap(&mut row, owner);
            }
            cancel(packing, &mut row, owner, column);
            budget -= 1;
        }
    }
    let is_done = rows.is_empty();
    rows.splice(..0, owners.into_iter().flatten());
    Ok(is_done)
}

/// U·A for a unimodular U, which is in weak Popov form if degree `reach` in U is enough for that.
///
/// The kernel of A above the identity is spanned by (U | −U·A) for any unimodular U. The shift
/// puts the weight on the second block.
fn lower_degrees<P: Packing>(packing: P, a: &View, shift: &[i64], reach: usize) -> Result<Polys> {
    let (m, n) = (a.nrows, a.ncols);
    let stacked = Table::from_fn(m + n, n, |i, j| match i.checked_sub(m) {
        None => a.row(i)[j],
        Some(k) => &[1][..usize::from(k == j)],
    });
    let light = shifted_degrees::<P>(a, shift).into_iter().map(|degree| degree - reach as i64);
    let basis = kernel(packing, &stacked, &Vec::from_iter(light.chain(shift.iter().copied())))?;
    // Multiplied out, the rows lie in the span of A whatever U is. So a claim that they are
    // independent or saturated does not rest on the kernel algorithm, and can serve to check it.
    packing.product(&basis.select_columns(&Vec::from_iter(0..m)), a, WHOLE)
}

/// The Popov form of a basis in weak Popov form.
pub(super) fn popov<P: Packing>(packing: P, basis: Polys, shift: &[i64]) -> Result<Polys> {
    let (modulus, mut rows) = (packing.modulus(), basis.into_rows());
    let pivots = rows.iter().enumerate().filter_map(|(i, row)| Some((pivot::<P>(row, shift)?, i)));
    let mut pivots = Vec::from_iter(pivots);
    // Only a lower pivot can divide a term of a row.
    pivots.sort_unstable();
    for (done, &(Term { column, .. }, i)) in pivots.iter().enumerate() {
        let mut row = take(&mut rows[i]);
        loop {
            checkpoint("Popov form", done, pivots.len())?;
            let terms = pivots[..done].iter().filter_map(|&(lower, k)| {
                let term = Term::of::<P>(&row[lower.column], lower.column, shift);
                (term >= lower).then_some((term, k))
            });
            let Some((term, k)) = terms.max() else { break };
            cancel(packing, &mut row, &rows[k], term.column);
        }
        let factor = modulus.neg(leading_inverse(packing, &row[column]));
        for entry in &mut row {
            let unscaled = replace(entry, Vec::with_capacity(entry.len()));
            packing.sub_shifted(entry, factor, 0, &unscaled);
        }
        rows[i] = row;
    }
    Ok(Table::from_rows(shift.len(), rows))
}

/// Removes the leading term in a column of `row` with a multiple of `source`.
fn cancel<P: Packing>(packing: P, row: &mut Row, source: &Row, column: usize) {
    let (term, divisor) = (&row[column], &source[column]);
    let factor = packing.modulus().mul(P::leading(term), leading_inverse(packing, divisor));
    let power = P::length(term) - P::length(divisor);
    for (target, source) in row.iter_mut().zip(source) {
        packing.sub_shifted(target, factor, power, source);
    }
}

fn leading_inverse<P: Packing>(packing: P, f: &[u64]) -> u64 {
    packing.modulus().inverse(P::leading(f)).expect("a leading coefficient is a unit")
}
