//! The weak Popov form of the span of some rows, in which the [pivots](crate::generic::popov) lie
//! in distinct columns. The rows that are returned here have ascending pivots.
//!
//! There are two methods. Cancelling one leading term at a time is best when there is little to do,
//! but quadratic in the degree. A kernel always takes the time of several products.

use std::mem::swap;

use super::degrees::{Degrees, most_terms, pivot, shifted_degrees};
use super::kernel::from_order;
use super::packing::{Packing, WHOLE};
use super::table::{Polys, Row, Table, View, longest};
use crate::error::Result;
use crate::generic::popov::Term;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// Cancelling gets this many percent of the time of a kernel, before a kernel is tried.
const PATIENCE: Tuning = Tuning { tuned: 10, lowered: 0 };

/// The weak Popov form without a shift.
pub(super) fn unshifted(packing: Packing, a: &View) -> Result<Polys> {
    let basis = by_cancelling(packing, a, &vec![0; a.ncols])?;
    let by_turns = || Ok(by_turns(packing, a, usize::MAX)?.expect("the reach has no limit"));
    basis.map_or_else(by_turns, Ok)
}

/// The unshifted form, unless it takes a transform of degree above `limit`.
///
/// A kernel finds the form if a transform of degree below `reach` leads to it, and otherwise comes
/// closer. Then cancelling has a turn, and `reach` doubles. Cancellations that fall short are undone,
/// since they spread high degrees over a row.
pub(super) fn by_turns(packing: Packing, a: &View, limit: usize) -> Result<Option<Polys>> {
    let (mut rows, mut reach, shift) = (a.to_polys(), most_terms(packing, a), vec![0; a.ncols]);
    while reach <= limit {
        let degrees = shifted_degrees(packing, &rows.view(), &shift);
        let light = Vec::from_iter(degrees.iter().map(|degree| degree - reach as i64));
        let closer = reduce_by_kernel(packing, &rows.view(), &light, &shift)?;
        ([rows, _], reach) = (closer.partition(|row| longest(row) > 0), 2 * reach);
        let a = rows.view();
        if let Some(basis) = separate_pivots(packing, &a, &shift, budget(&a, reach))? {
            return Ok(Some(basis));
        }
    }
    Ok(None)
}

/// The form for a [narrow](Degrees::narrow) shift, if a few cancellations reach it.
pub(super) fn by_cancelling(packing: Packing, a: &View, shift: &[i64]) -> Result<Option<Polys>> {
    separate_pivots(packing, a, shift, budget(a, most_terms(packing, a)))
}

/// The form for a narrow shift, from rows that are nearly reduced for it.
pub(super) fn finish(packing: Packing, a: &View, shift: &[i64]) -> Result<Polys> {
    Ok(separate_pivots(packing, a, shift, usize::MAX)?.expect("the budget has no end"))
}

/// The form for a narrow shift, from the unshifted form.
pub(super) fn by_kernel(packing: Packing, reduced: &View, shift: &[i64]) -> Result<Polys> {
    // A is reduced, so no row u has a higher degree than u·A, and the pivots all lie in U·A.
    reduce_by_kernel(packing, reduced, &vec![0; reduced.nrows], shift)
}

/// The cancellations to try before a kernel, from the estimated nanoseconds of both.
fn budget(a: &View, degree: usize) -> usize {
    let (size, degree) = ((a.nrows + a.ncols) as f64, degree as f64);
    let kernel = size * size * (size / 6.0 + 80.0) * degree;
    let cancellation = a.ncols as f64 * (20.0 + degree / 4.0);
    // Most input needs only a constant transform: at most one cancellation for each row and pivot.
    let constant = a.nrows.saturating_mul(a.nrows.min(a.ncols));
    constant.max((kernel / cancellation * PATIENCE.get() as f64 / 100.0) as usize)
}

/// Cancels pivots that share a column (Mulders and Storjohann, 2003), and drops zero rows.
/// Gives up after `budget` cancellations.
fn separate_pivots(
    packing: Packing,
    a: &View,
    shift: &[i64],
    mut budget: usize,
) -> Result<Option<Polys>> {
    // The owner of a column is the row that has its pivot there, of the lowest degree so far.
    let mut owners = vec![None::<Row>; a.ncols];
    for (i, row) in a.rows().enumerate() {
        let mut row = Vec::from_iter(row.iter().map(|f| f.to_vec()));
        while let Some(Term { column, .. }) = pivot(packing, &row, shift) {
            checkpoint("reducing rows", i, a.nrows)?;
            let Some(owner) = &mut owners[column] else {
                owners[column] = Some(row);
                break;
            };
            if budget == 0 {
                return Ok(None);
            } else if packing.length(&row[column]) < packing.length(&owner[column]) {
                swap(&mut row, owner);
            }
            cancel(packing, &mut row, owner, column);
            budget -= 1;
        }
    }
    Ok(Some(Table::from_rows(a.ncols, owners.into_iter().flatten().collect())))
}

/// The unimodular U that puts (U | U·A) in weak Popov form for the shift (light, shift). If `light`
/// is low enough, the nonzero rows of U·A are in that form themselves.
///
/// Up to a sign, the rows of (U | U·A) are the kernel of A above the identity.
pub(super) fn reducing_transform(
    packing: Packing,
    a: &View,
    light: &[i64],
    shift: &[i64],
) -> Result<Polys> {
    let (m, n) = (a.nrows, a.ncols);
    let stacked = Table::from_fn(m + n, n, |i, j| match i.checked_sub(m) {
        None => a.row(i)[j],
        Some(k) => &[1][..usize::from(k == j)],
    });
    // This order shows the rows of shifted degree 0 to lie in the kernel. Usually none is higher.
    let degrees = Degrees::of(packing, a).rows;
    let excess = degrees.iter().zip(light).map(|(&degree, s)| degree as i64 - s).max();
    let order = excess.unwrap_or(0).max(0) as usize + 1;
    let mut basis = from_order(packing, &stacked, &[light, shift].concat(), order)?;
    Ok(basis.take_columns(&Vec::from_iter(0..m)))
}

/// U·A for the [`reducing_transform`].
///
/// Multiplied out, the rows lie in the span of A whatever U is. So a claim that they are
/// independent does not rest on the kernel algorithm, and can serve to check it.
fn reduce_by_kernel(packing: Packing, a: &View, light: &[i64], shift: &[i64]) -> Result<Polys> {
    packing.product(&reducing_transform(packing, a, light, shift)?.view(), a, WHOLE)
}

/// Removes the leading term in a column of `row` with a multiple of `source`.
fn cancel(packing: Packing, row: &mut Row, source: &Row, column: usize) {
    let (term, divisor) = (&row[column], &source[column]);
    let (modulus, leading) = (packing.modulus(), |f| packing.coefficient(f, packing.length(f) - 1));
    let inverse = modulus.inverse(leading(divisor)).expect("a leading coefficient is a unit");
    let factor = modulus.mul(leading(term), inverse);
    let power = packing.length(term) - packing.length(divisor);
    for (target, source) in row.iter_mut().zip(source) {
        packing.sub_shifted(target, factor, power, source);
    }
}
