//! Minimal bases of left kernels, after Zhou, Labahn and Storjohann (2012).
//!
//! Let the rows of B be a basis of a module that contains the kernel of F, in weak Popov form for
//! the shift s. If N is such a basis of the kernel of B·F, for the shifted degrees of B as shift,
//! then N·B is one of the kernel of F for s. B is an approximant basis, or the kernel of some of
//! the columns. Any order and any columns give the right answer: they are chosen only for speed.

use super::approximant::approximants;
use super::degrees::{Degrees, pivot, rank_at_zero, shifted_degrees};
use super::packing::{Packing, WHOLE};
use super::table::{Polys, Table, View, longest};
use crate::error::Result;
use crate::runtime::control::checkpoint;

/// Over a field smaller than this, a kernel often has some degree one above the generic ones.
const SMALL_FIELD: u64 = 64;

/// A column with this many times the mean degree would set the order for all the others.
const LOPSIDED: usize = 3;

/// A basis of all rows p with p·F = 0, in shifted weak Popov form with ascending pivots.
pub(super) fn kernel(packing: Packing, f: &View, shift: &[i64]) -> Result<Polys> {
    from_order(packing, f, shift, 0)
}

/// The kernel, trying no order below `least_order`.
pub(super) fn from_order(
    packing: Packing,
    f: &View,
    shift: &[i64],
    least_order: usize,
) -> Result<Polys> {
    checkpoint("kernel", 0, 1)?;
    let mut columns = Vec::from_iter(0..f.ncols);
    columns.retain(|&j| f.column(j).any(|entry| !entry.is_empty()));
    let (n, m) = (f.nrows, columns.len());
    if m == 0 {
        return Ok(Polys::identity(n));
    } else if n == 1 || (n <= m && rank_at_zero(packing, f)? == n) {
        return Ok(Table::from_rows(n, Vec::new()));
    }
    let degrees = Degrees::of(packing, f);
    let shift = degrees.narrow(shift);
    columns.sort_by_cached_key(|&j| degrees.columns[j]);
    let mean = degrees.columns.iter().sum::<usize>() / m + 1;
    let light = columns.partition_point(|&j| degrees.columns[j] <= LOPSIDED * mean);
    // With few more rows than columns, the kernel's degrees are many times those of F. Taking half of
    // the columns first keeps the order near the degree of F, and halves the matrix for the rest.
    let first = if 2 * n < 3 * m { m / 2 } else { light };
    if first < m {
        let outer = kernel(packing, &f.select_columns(&columns[..first]), &shift)?;
        let rest = packing.product(&outer.view(), &f.select_columns(&columns[first..]), WHOLE)?;
        return within(packing, outer, &rest, &shift, 0);
    }

    // For generic F, the n − m rows of the kernel share out the sum of the degrees of F's rows.
    let slack = 1 + usize::from(packing.modulus().get() < SMALL_FIELD);
    let order = least_order.max(degrees.rows.iter().sum::<usize>().div_ceil(n - m) + slack);
    // A row of shifted degree t has a product with F of degree at most t + excess.
    let excess = degrees.rows.iter().zip(&shift).map(|(&d, s)| d as i64 - s).max().unwrap_or(0);
    let outer = approximants(packing, f, order, &mut shift.clone(), &|degrees, least_rank| {
        let exact = Vec::from_iter((0..n).filter(|&i| degrees[i] + excess < order as i64));
        if exact.len() + least_rank == n { exact } else { (0..n).collect() }
    })?;
    if outer.nrows < n {
        // These rows of a basis lie in the kernel, and the rank leaves room for no more.
        return Ok(outer);
    }
    let residual = packing.product(&outer.view(), f, order..usize::MAX)?;
    // If no row has reached the kernel, the next order is higher, so that the rounds stay few.
    let is_stuck = residual.rows().all(|row| longest(row) > 0);
    within(packing, outer, &residual, &shift, if is_stuck { least_order + order } else { 0 })
}

/// The kernel within the span of `outer`, where `images` is what its rows leave of F.
fn within(
    packing: Packing,
    outer: Polys,
    images: &Polys,
    shift: &[i64],
    least_order: usize,
) -> Result<Polys> {
    let is_open = |i: &usize| longest(images.row(*i)) > 0;
    let open = Vec::from_iter((0..outer.nrows).filter(is_open));
    let generators = outer.select_rows(&open);
    let degrees = shifted_degrees(packing, &generators, shift);
    let inner = from_order(packing, &images.select_rows(&open), &degrees, least_order)?;
    let mut rows = packing.product(&inner.view(), &generators, WHOLE)?.into_rows();
    let done = outer.into_rows().into_iter().enumerate().filter(|(i, _)| !is_open(i));
    rows.extend(done.map(|(_, row)| row));
    rows.sort_by_cached_key(|row| pivot(packing, row, shift).map_or(0, |term| term.column));
    Ok(Table::from_rows(shift.len(), rows))
}
