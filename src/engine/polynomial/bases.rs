//! Bases of spans and of kernels under any shift, however steep.
//!
//! A kernel under a shift costs as if the entries had the shift's whole range as their degree. But
//! if the range is large, the columns that it makes heaviest end up with pivots 1, or in Hermite
//! form. So those columns are [triangulated](super::hermite) instead, at no cost for the range.

use std::cmp::Reverse;

use super::degrees::Degrees;
use super::hermite::triangulate;
use super::kernel::kernel;
use super::packing::Packing;
use super::popov::PopovBasis;
use super::table::{Polys, View};
use super::weak_popov;
use crate::error::Result;

/// A basis of the span of the rows, in weak Popov form with ascending pivots. The shift must be
/// [narrow](Degrees::narrow).
pub(super) fn row_basis<P: Packing>(packing: P, a: &View, shift: &[i64]) -> Result<Polys> {
    let reduced = weak_popov::unshifted(packing, a)?;
    if shift.iter().all(|&s| s == 0) {
        Ok(reduced)
    } else {
        reshift(packing, &reduced.view(), shift)
    }
}

/// Likewise for the rows p with p·F = 0.
pub(super) fn kernel_basis<P: Packing>(packing: P, f: &View, shift: &[i64]) -> Result<Polys> {
    if f.nrows > f.ncols && shift.iter().any(|&s| s != 0) {
        let (descending, degree) = (descending(shift), Degrees::of::<P>(f).minor_bound());
        if heavy_count(&descending[..f.nrows - f.ncols], shift, degree) > 0 {
            return reshift(packing, &kernel(packing, f, &vec![0; f.nrows])?.view(), shift);
        }
    }
    kernel(packing, f, shift)
}

/// The basis of the kernel of F that is in Hermite form on the first `count` columns, and whose rows
/// that vanish there are in Popov form for the narrow `shift` of the other columns.
pub(super) fn eliminating_kernel<P: Packing>(
    packing: P,
    f: &View,
    count: usize,
    shift: &[i64],
) -> Result<Polys> {
    let basis = kernel(packing, f, &vec![0; f.nrows])?;
    let (columns, shift) = (Vec::from_iter(0..f.nrows), [&vec![0; count], shift].concat());
    Ok(block_form(packing, &basis.view(), columns.split_at(count), &shift)?.into_matrix())
}

/// The weak Popov form for a shift, from that for none.
fn reshift<P: Packing>(packing: P, reduced: &View, shift: &[i64]) -> Result<Polys> {
    if let Some(basis) = weak_popov::by_cancelling(packing, reduced, shift)? {
        return Ok(basis);
    }
    let mut columns = descending(shift);
    columns.retain(|&j| reduced.column(j).any(|f| !f.is_empty()));
    let degree = Degrees::of::<P>(reduced).rows.iter().sum();
    let heavy = heavy_count(&columns[..reduced.nrows], shift, degree);
    if heavy > 0 {
        let basis = block_form(packing, reduced, columns.split_at(heavy), shift)?;
        if basis.suits(shift) {
            return Ok(basis.into_matrix());
        }
    }
    weak_popov::by_kernel(packing, reduced, shift)
}

/// The Hermite form on the heavy columns, above the Popov form on the light ones.
fn block_form<P: Packing>(
    packing: P,
    a: &View,
    (heavy, light): (&[usize], &[usize]),
    shift: &[i64],
) -> Result<PopovBasis<P>> {
    triangulate(packing, a, heavy, light, &|rows| {
        PopovBasis::from_weak(packing, row_basis(packing, rows, shift)?, shift)
    })
}

/// The columns, from the one that is most readily a pivot to the one that is least.
pub(super) fn descending(shift: &[i64]) -> Vec<usize> {
    let mut columns = Vec::from_iter(0..shift.len());
    columns.sort_by_key(|&j| Reverse((shift[j], j)));
    columns
}

/// How many of these pivot columns, of descending shifts, have the pivot 1 in a generic basis whose
/// pivots' degrees sum to `degree`.
///
/// The degrees fill the columns from the lightest up, as water would, to one common shifted degree.
fn heavy_count(pivots: &[usize], shift: &[i64], degree: usize) -> usize {
    let mut left = degree as u64;
    for (below, pair) in (1..).zip(pivots.windows(2).rev()) {
        let volume = shift[pair[0]].abs_diff(shift[pair[1]]).saturating_mul(below as u64);
        let Some(rest) = left.checked_sub(volume) else { return pivots.len() - below };
        left = rest;
    }
    0
}
