//! Columns that a pivot has made equal up to a unit, such as parallel edges of a graph.
//!
//! Their difference is a solution. Taken at once it is short; left for later, each twin would be
//! paired with a far pivot, and the basis of a grid would grow faster than the grid.

use super::active::Active;
use super::vector;
use crate::error::Result;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::cutoff::Cutoff;

/// Twins are sought along a row of up to this many entries, which bounds the cost of each search.
const SHORT_ROW: Cutoff = Cutoff { tuned: 48, lowered: 6 };

/// Clears column `j` or its twin, if it has one. Only columns of one or two entries often do.
pub(super) fn merge<R: Pid>(active: &mut Active<'_, R>, j: usize) -> Result<()> {
    if !(1..=2).contains(&active.height(j)) {
        return Ok(());
    }
    active.tidy(j);
    let Some((k, ratio)) = twin(active, j)? else { return Ok(()) };
    // The column that stays may enter many vectors.
    if active.spread(k) <= active.spread(j) {
        active.clear_twin(j, k, ratio.try_neg()?);
    } else {
        active.clear_twin(k, j, R::from_integer(-1, &ratio.context()).over(&ratio)?);
    }
    Ok(())
}

/// Another column, and the unit that takes it to column `j`.
fn twin<R: Pid>(active: &Active<'_, R>, j: usize) -> Result<Option<(usize, R)>> {
    let mut entries = active.column(j);
    let Some(first) = entries.next() else { return Ok(None) };
    let second = entries.next().unwrap_or(first);
    let is_ordered = active.row(first.0).len() <= active.row(second.0).len();
    let [(short, x), (long, y)] = if is_ordered { [first, second] } else { [second, first] };
    if SHORT_ROW < active.row(short).len() {
        return Ok(None);
    }
    for (k, u) in active.row(short) {
        if *k != j
            && active.height(*k) == active.height(j)
            && let Some(v) = vector::entry(active.row(long), *k)
            && let Some(ratio) = x.try_div(u)?.filter(R::is_unit)
            && v.try_mul(&ratio)? == *y
        {
            return Ok(Some((*k, ratio)));
        }
    }
    Ok(None)
}
