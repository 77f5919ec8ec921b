//! The Hermite form, by the block triangulation of Labahn, Neiger and Zhou (2017).
//!
//! Split the columns as A = (A₁ | A₂). A unimodular U whose lower rows are a minimal basis of the
//! left kernel of A₁ gives
//!
//! ```text
//! U·A = | B₁  C  |      with B₁ of full row rank.
//!       | 0   B₂ |
//! ```
//!
//! The form of B₂ is found first. Then that of B₁ is, with C carried along through its row
//! operations. The degrees of B₂ sum to no more than those of A, and C is kept reduced modulo the
//! rows found so far. So where the paper finds only the diagonal this way, here the whole form is.
//!
//! Every new row is multiplied out from earlier ones, so it lies in the span of A whatever U is.

use super::degrees::shifted_degrees;
use super::kernel::kernel;
use super::packing::Packing;
use super::popov::PopovBasis;
use super::table::{Polys, Table, View};
use super::weak_popov::{self, reducing_transform};
use crate::error::Result;
use crate::modular::polynomial::division::{bezout, div_rem};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// With more rows than this for each column, a row basis comes first, since U is m×m for m rows.
const TALL: Cutoff = Cutoff { tuned: 3, lowered: 2 };

/// The factor, at least 1, by which the degree of a kernel may exceed that of its block.
const DEGREE_GROWTH: Cutoff = Cutoff { tuned: 4, lowered: 1 };

/// The canonical basis of the span of some rows that are zero but for the light columns.
pub(super) type LightForm<'a> = &'a dyn Fn(&View) -> Result<PopovBasis>;

/// The nonzero rows of the Hermite form.
pub(super) fn hermite(packing: Packing, a: &View) -> Result<Polys> {
    let no_rows = |_: &View| Ok(PopovBasis::new(packing, a.ncols));
    Ok(triangulate(packing, a, &Vec::from_iter(0..a.ncols), &[], &no_rows)?.into_matrix())
}

/// The basis of the span of the rows that is in Hermite form on the `heavy` columns, in their
/// order. Its rows that are zero there are in `light_form`. The two lists hold all nonzero columns.
pub(super) fn triangulate(
    packing: Packing,
    a: &View,
    heavy: &[usize],
    light: &[usize],
    light_form: LightForm,
) -> Result<PopovBasis> {
    let (found, total) = (PopovBasis::new(packing, a.ncols), a.nrows.min(a.ncols));
    let mut triangulation = Triangulation { packing, found, total, light_form };
    triangulation.absorb(a.to_polys(), heavy, light)?;
    Ok(triangulation.found)
}

struct Triangulation<'a> {
    packing: Packing,
    /// The rows of the form so far, which is found from the bottom up.
    found: PopovBasis,
    /// A bound on their number in the end.
    total: usize,
    light_form: LightForm<'a>,
}

impl Triangulation<'_> {
    /// Finds the rows of the form whose pivots lie in the given columns, from generators that are
    /// zero in all earlier ones. All later pivots must have been found.
    ///
    /// If there are later columns, the generators must be independent on the given ones. So a
    /// combination of them that vanishes on those vanishes everywhere, and can be dropped.
    fn absorb(&mut self, rows: Polys, heavy: &[usize], light: &[usize]) -> Result<()> {
        checkpoint("Hermite form", self.found.len(), self.total)?;
        let is_used = |j: &usize| rows.column(*j).any(|f| !f.is_empty());
        let heavy = Vec::from_iter(heavy.iter().copied().filter(is_used));
        let columns = [&heavy, light].concat();
        let [mut rows, _] = rows.partition(|row| meets(row, &columns));
        if rows.nrows == 0 {
            return Ok(());
        } else if heavy.is_empty() {
            return self.found.extend((self.light_form)(&rows.view())?);
        } else if TALL < rows.nrows.div_ceil(columns.len()) {
            rows = weak_popov::unshifted(self.packing, &rows.view())?;
        }
        self.found.reduce(&mut rows)?;
        let is_constant =
            |row: &[Vec<u64>]| heavy.iter().all(|&j| self.packing.length(&row[j]) <= 1);
        if rows.nrows == 1 {
            let pivot = (heavy[0], self.packing.length(&rows.row(0)[heavy[0]]) - 1);
            self.found.extend(PopovBasis::from_terms(self.packing, &rows, &[pivot])?)
        } else if light.is_empty() && rows.rows().any(is_constant) {
            // A constant row has the pivot 1, and clears that column in the others without a kernel.
            let [constant, mut others] = rows.partition(is_constant);
            let terms = Vec::from_iter(heavy.iter().map(|&j| (j, 0)));
            let units = PopovBasis::from_terms(self.packing, &constant, &terms)?;
            units.reduce(&mut others)?;
            self.absorb(others, &heavy, &[])?;
            self.found.extend(units)
        } else {
            let half = (rows.nrows.min(columns.len()) / 2).clamp(1, heavy.len());
            let (first, second) = heavy.split_at(block_width(&rows, &heavy[..half]));
            let [upper, lower] = self.split(rows, first, &columns)?;
            self.absorb(lower, second, light)?;
            self.absorb(upper, first, &[])
        }
    }

    /// Rows with the same span: some that are independent on the columns `first`, and others that
    /// vanish there, and whose degrees on `columns` are kept low.
    fn split(&self, rows: Polys, first: &[usize], columns: &[usize]) -> Result<[Polys; 2]> {
        let [rows, clear] = rows.partition(|row| meets(row, first));
        let block = rows.select_columns(first);
        let transform = match block.entries[..] {
            [a, b] if first.len() == 1 => Some(euclid_transform(self.packing, a, b)?),
            _ => kernel_transform(self.packing, &block, &rows.select_columns(columns))?,
        };
        let Some(transform) = transform else { return Ok([rows, clear]) };
        let rows = self.packing.combinations(&transform.view(), &rows.view())?;
        let [upper, lower] = rows.partition(|row| meets(row, first));
        Ok([upper, Table::stacked(clear.ncols, vec![lower, clear])])
    }
}

/// A unimodular U that takes a block A₁ of A to independent rows and zero rows, unless its rows are
/// independent already. The rows of U that give zero are minimal for the row degrees of A.
fn kernel_transform(packing: Packing, block: &View, a: &View) -> Result<Option<Polys>> {
    let degrees = shifted_degrees(packing, a, &vec![0; a.ncols]);
    let relations = kernel(packing, block, &degrees)?;
    let Some(highest) = shifted_degrees(packing, &relations.view(), &degrees).into_iter().max()
    else {
        return Ok(None);
    };
    // Under this shift the kernel is spanned by rows (u | 0) of negative degree, while no row
    // (u | u·A₁) outside it has one. So a reduced basis of all those rows holds one of the kernel.
    let light = Vec::from_iter(degrees.iter().map(|degree| degree - highest - 1));
    reducing_transform(packing, block, &light, &vec![0; block.ncols]).map(Some)
}

/// The same for a column (a, b), which the half-gcd does several times faster.
fn euclid_transform(packing: Packing, a: &[u64], b: &[u64]) -> Result<Polys> {
    let (modulus, [a, b]) = (packing.modulus(), [a, b].map(|f| packing.unpack(f.to_vec())));
    let [gcd, s, t] = bezout(modulus, &a, &b)?;
    let [a_part, mut b_part] = [a, b].map(|f| div_rem(modulus, &f, &gcd).0);
    b_part.iter_mut().for_each(|c| *c = modulus.neg(*c));
    let entries = [s, t, b_part, a_part].map(|f| packing.pack(&f).into_owned());
    Ok(Table { nrows: 2, ncols: 2, entries: entries.into() })
}

/// How many of these columns to split off.
///
/// If they meet m rows, a generic kernel of k of them has k/(m − k) times the degree of the input.
/// With half of the columns of a dense matrix that is 1, but a band needs a narrower block.
fn block_width(rows: &Polys, columns: &[usize]) -> usize {
    let mut width = columns.len();
    loop {
        let meeting = rows.rows().filter(|row| meets(row, &columns[..width])).count();
        if meeting <= width || DEGREE_GROWTH >= width.div_ceil(meeting - width) {
            return width;
        }
        width /= 2;
    }
}

/// Whether the row has a nonzero entry in one of the columns.
fn meets(row: &[Vec<u64>], columns: &[usize]) -> bool {
    columns.iter().any(|&j| !row[j].is_empty())
}
