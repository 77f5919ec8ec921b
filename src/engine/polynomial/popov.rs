//! The weak Popov and Popov forms of the span of some rows.
//!
//! In weak Popov form the [pivots](super::degrees) lie in distinct columns. In Popov form they are
//! also monic, and of higher degree than all else in their columns.

use std::mem::{replace, swap, take};

use super::degrees::{Degrees, Term, pivot, shifted_degrees};
use super::kernel::kernel;
use super::packing::{Packing, WHOLE};
use super::table::{Polys, Table, View};
use crate::error::Result;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// Cancelling gets this many percent of the time of a kernel, before a kernel is tried.
const PATIENCE: Tuning = Tuning { tuned: 10, lowered: 0 };

type Row = Vec<Vec<u64>>;

/// A basis of the span of the rows, in weak Popov form with ascending pivots. The shift must be
/// [narrow](Degrees::narrow).
///
/// Cancelling one term at a time is best when there is little to do, but quadratic in the degree.
/// So whenever it has taken as long as a kernel would, a kernel gets a turn.
pub(super) fn weak_popov<P: Packing>(packing: P, a: &View, shift: &[i64]) -> Result<Polys> {
    let (n, unshifted) = (a.ncols, vec![0; a.ncols]);
    let copy = |a: &View| a.map(|entry| entry.to_vec()).into_rows();
    let mut reach = 1 + Degrees::of::<P>(a).rows.into_iter().max().unwrap_or(0);
    let mut rows = copy(a);
    while !separate_pivots(packing, &mut rows, &unshifted, budget(a, reach))? {
        let a = Table::from_rows(n, rows);
        let degrees = shifted_degrees::<P>(&a.view(), &unshifted);
        let light = Vec::from_iter(degrees.iter().map(|degree| degree - reach as i64));
        rows = transformed(packing, &a.view(), &light, &unshifted)?.into_rows();
        reach *= 2;
    }
    let reduced = Table::from_rows(n, rows);
    if shift == unshifted {
        return Ok(reduced);
    }
    let mut rows = copy(&reduced.view());
    if separate_pivots(packing, &mut rows, shift, budget(a, reach))? {
        return Ok(Table::from_rows(n, rows));
    }
    // No row of U has a higher degree than that of U·A, now that A is reduced.
    transformed(packing, &reduced.view(), &vec![0; reduced.nrows], shift)
}

/// The cancellations to try before [`transformed`], from their estimated nanoseconds.
fn budget(a: &View, degree: usize) -> usize {
    let (size, degree) = ((a.nrows + a.ncols) as f64, degree as f64);
    let kernel = size * size * (size / 6.0 + 80.0) * degree;
    let cancellation = a.ncols as f64 * (20.0 + degree / 4.0);
    // Most input needs only a constant transform: at most one cancellation for each row and pivot.
    let constant = a.nrows * a.nrows.min(a.ncols);
    constant.max((kernel / cancellation * PATIENCE.get() as f64 / 100.0) as usize)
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

/// U·A for the unimodular U that puts (U | U·A) in weak Popov form for the shift (light, shift).
/// If `light` is low enough, the nonzero rows of U·A are in that form themselves.
///
/// Up to a sign, those rows are the kernel of A above the identity.
fn transformed<P: Packing>(packing: P, a: &View, light: &[i64], shift: &[i64]) -> Result<Polys> {
    let (m, n) = (a.nrows, a.ncols);
    let stacked = Table::from_fn(m + n, n, |i, j| match i.checked_sub(m) {
        None => a.row(i)[j],
        Some(k) => &[1][..usize::from(k == j)],
    });
    let basis = kernel(packing, &stacked, &[light, shift].concat())?;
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
