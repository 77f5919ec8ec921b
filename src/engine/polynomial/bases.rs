//! Weak Popov bases of spans and of kernels: the choice of a method, for any input and any shift.
//!
//! A kernel gives the transform to such a basis, but costs as if all entries had the degree of that
//! transform, or the range of the shift. Where those are large, two methods do without it:
//!
//! - The columns that a steep shift makes heaviest end up with pivots 1, or in Hermite form. So they
//!   are [triangulated](super::hermite).
//! - A Hermite form has mostly unit vectors as its columns, so a kernel needs only the few others
//!   (after Neiger, 2016).
//!
//! All shifts here must be [narrow](Degrees::narrow).

use super::degrees::{Degrees, descending, most_terms};
use super::hermite::{hermite, triangulate};
use super::kernel::kernel;
use super::packing::{Packing, WHOLE};
use super::popov::PopovBasis;
use super::table::{Polys, View};
use super::weak_popov::{self, by_cancelling, reducing_transform};
use crate::error::Result;
use crate::generic::popov::narrowed;
use crate::runtime::cutoff::Cutoff;

/// A shift is steep if its range is more than this many times the degree of the input.
const STEEP: Cutoff = Cutoff { tuned: 4, lowered: 1 };

/// A basis of the span of the rows, in weak Popov form with ascending pivots.
pub(super) fn row_basis(packing: Packing, a: &View, shift: &[i64]) -> Result<Polys> {
    let reduced = unshifted(packing, a)?;
    if range(shift) == 0 { Ok(reduced) } else { reshift(packing, &reduced.view(), shift) }
}

/// Likewise for the rows p with p·F = 0.
pub(super) fn kernel_basis(packing: Packing, f: &View, shift: &[i64]) -> Result<Polys> {
    if range(shift) > 0 {
        // Rows beyond the lightest that have a kernel get pivots 1, however heavy they are.
        let heaviest = descending(shift)[f.nrows.saturating_sub(f.ncols + 1)];
        if STEEP < shift[heaviest] as usize / most_terms(packing, f) {
            return reshift(packing, &kernel(packing, f, &vec![0; f.nrows])?.view(), shift);
        }
    }
    kernel(packing, f, shift)
}

fn range(shift: &[i64]) -> usize {
    shift.iter().max().map_or(0, |&highest| highest as usize)
}

fn unshifted(packing: Packing, a: &View) -> Result<Polys> {
    let shift = vec![0; a.ncols];
    if let Some(basis) = by_cancelling(packing, a, &shift)? {
        return Ok(basis);
    }
    let form = HermiteRoute::new(packing, a)?;
    weak_popov::by_turns(packing, a, form.cost)?.map_or_else(|| form.basis(packing, &shift), Ok)
}

/// The weak Popov form for a shift, from that for none.
fn reshift(packing: Packing, reduced: &View, shift: &[i64]) -> Result<Polys> {
    if let Some(basis) = by_cancelling(packing, reduced, shift)? {
        return Ok(basis);
    }
    let mut columns = descending(shift);
    columns.retain(|&j| reduced.column(j).any(|f| !f.is_empty()));
    let degree = Degrees::of(packing, reduced).rows.iter().sum();
    let heavy = heavy_count(&columns[..reduced.nrows], shift, degree);
    if heavy > 0 {
        let basis = block_form(packing, reduced, columns.split_at(heavy), shift)?;
        if basis.suits(shift) {
            return Ok(basis.into_matrix());
        }
    }
    // A gap that is wider than the entries' degrees only costs time, so the gaps are opened by steps.
    let (terms, mut route) = (most_terms(packing, reduced), None);
    let mut widest = terms;
    loop {
        let gentle = narrowed(shift, widest);
        if route.is_none() && STEEP < range(&gentle) / terms {
            route = Some(HermiteRoute::new(packing, reduced)?);
        }
        if let Some(route) = route.as_ref().filter(|route| route.cost < range(&gentle)) {
            return route.basis(packing, shift);
        }
        let basis = weak_popov::by_kernel(packing, reduced, &gentle)?;
        if let Some(basis) = by_cancelling(packing, &basis.view(), shift)? {
            return Ok(basis);
        }
        widest *= 4;
    }
}

/// The way to a weak Popov form through the Hermite form H.
struct HermiteRoute {
    form: Polys,
    /// It takes about as long as a kernel for a transform of this degree.
    cost: usize,
}

impl HermiteRoute {
    fn new(packing: Packing, a: &View) -> Result<Self> {
        let form = hermite(packing, a)?;
        let degrees = Degrees::of(packing, &form.view()).columns;
        Ok(Self { form, cost: degrees.iter().sum::<usize>() / (2 * a.ncols) })
    }

    /// Where a pivot of H is 1, the column of U·H is one of U. So that column of U takes its shift,
    /// and the kernel needs only the other columns of H. The rest of U has lower degrees than U·H,
    /// since each pivot is the highest entry of its column.
    fn basis(&self, packing: Packing, shift: &[i64]) -> Result<Polys> {
        let (mut light, mut others) = (vec![0; self.form.nrows], Vec::from_iter(0..shift.len()));
        for (row, light) in self.form.rows().zip(&mut light) {
            let pivot = row.iter().take_while(|f| f.is_empty()).count();
            if packing.length(&row[pivot]) == 1 {
                *light = shift[pivot];
                others.retain(|&j| j != pivot);
            }
        }
        let (block, form) = (self.form.select_columns(&others), self.form.view());
        let block_shift = Vec::from_iter(others.iter().map(|&j| shift[j]));
        let transform = reducing_transform(packing, &block, &light, &block_shift)?;
        weak_popov::finish(
            packing,
            &packing.product(&transform.view(), &form, WHOLE)?.view(),
            shift,
        )
    }
}

/// The Hermite form on the heavy columns, above the Popov form on the light ones.
fn block_form(
    packing: Packing,
    a: &View,
    (heavy, light): (&[usize], &[usize]),
    shift: &[i64],
) -> Result<PopovBasis> {
    triangulate(packing, a, heavy, light, &|rows| {
        PopovBasis::from_weak(packing, row_basis(packing, rows, shift)?, shift)
    })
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
