//! Products of polynomial matrices by evaluation and interpolation, with number-theoretic transforms.
//!
//! Each piece of an entry is transformed once. The products of pieces that begin at the same degree
//! of the same entry are summed pointwise, and transformed back together. Zero entries cost nothing.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::plan::Plan;
use crate::engine::polynomial::table::{Polys, Table, View};
use crate::error::Result;
use crate::modular::polynomial::convolution::{Convolution, Pair, Spectrum};
use crate::modular::polynomial::trim;
use crate::runtime::control::checkpoint;
use crate::runtime::parallel;
use crate::runtime::simd::arch;

/// The side of the blocks of the product that are formed together, and so read their factors once.
const BLOCK: usize = 4;

/// The `window` of A·B, in which each product of two pieces is taken modulo x^length − 1.
pub(super) fn product(plan: Plan, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
    arch().dispatch(Cyclic { plan, a, b, window })
}

/// For terms from `degree` on: how many lie below the window, and where in it the rest begin.
pub(super) fn placement(degree: usize, window: &Range<usize>) -> (usize, usize) {
    (window.start.saturating_sub(degree), degree.saturating_sub(window.start))
}

struct Cyclic<'a> {
    plan: Plan,
    a: &'a View<'a>,
    b: &'a View<'a>,
    window: Range<usize>,
}

/// The spectra of the pieces of an entry.
struct Spectra<S: Simd> {
    /// The length of the entry.
    terms: usize,
    pieces: Vec<Spectrum<S>>,
}

impl WithSimd for Cyclic<'_> {
    type Output = Result<Polys>;

    fn with_simd<S: Simd>(self, simd: S) -> Result<Polys> {
        let Self { plan, a, b, .. } = self;
        let convolution = Convolution::new(simd, plan.modulus, plan.length, plan.terms);
        let transform = |f: &[u64], piece, done| {
            let spectrum = |piece| self.report(done).map(|()| convolution.spectrum(piece));
            let pieces = f.chunks(piece).map(spectrum).collect::<Result<_>>()?;
            Ok(Spectra::<S> { terms: f.len(), pieces })
        };
        let time = plan.nanoseconds / 3.0;
        let entries = parallel::try_map(&a.entries, time, |f| transform(f, plan.pieces[0], 0))?;
        let left = Table { nrows: a.nrows, ncols: a.ncols, entries };

        // Only a few columns of B are transformed at a time.
        let bands = parallel::try_map((0..b.ncols).step_by(BLOCK), 2.0 * time, |first| {
            let columns = first..b.ncols.min(first + BLOCK);
            let entries = columns.clone().flat_map(|j| b.column(j));
            let entries =
                entries.map(|f| transform(f, plan.pieces[1], first)).collect::<Result<_>>()?;
            let right = Table { nrows: columns.len(), ncols: b.nrows, entries };
            Ok(self.band(&convolution, &left, &right, first)?.transposed())
        })?;
        Ok(Table::stacked(a.nrows, bands).transposed())
    }
}

/// The products of pieces that begin at one degree of an entry of the result.
struct Part {
    entry: usize,
    degree: usize,
    /// Their places in the list of all pairs.
    pairs: Range<usize>,
}

impl Cyclic<'_> {
    /// Says that so many columns are `done`, unless the whole product is brief.
    fn report(&self, done: usize) -> Result<()> {
        if parallel::is_brief(self.plan.nanoseconds) {
            return Ok(());
        }
        checkpoint("multiplying", done, self.b.ncols)
    }

    /// The product of `left` with the transpose of `right`, which holds columns of B from `first` on.
    fn band<S: Simd>(
        &self,
        convolution: &Convolution<S>,
        left: &Table<Spectra<S>>,
        right: &Table<Spectra<S>>,
        first: usize,
    ) -> Result<Polys> {
        let (window, count) = (&self.window, left.nrows * right.nrows);
        let (mut entries, mut spectra) = (Vec::with_capacity(count), Vec::new());
        let (mut parts, mut pairs) = (Vec::new(), Vec::new());
        for entry in 0..count {
            let (row, column) = (left.row(entry / right.nrows), right.row(entry % right.nrows));
            let terms = self.list_parts(entry, row, column, &mut parts, &mut pairs);
            entries.push(vec![0; terms.min(window.end).saturating_sub(window.start)]);
            if parts.len() < BLOCK * BLOCK && entry + 1 < count {
                continue;
            }
            for parts in parts.chunks(BLOCK * BLOCK) {
                spectra.resize_with(spectra.len().max(parts.len()), || convolution.zero());
                let sums = Vec::from_iter(parts.iter().map(|part| &pairs[part.pairs.clone()]));
                convolution.sum_products(&mut spectra, &sums);
                for (part, spectrum) in parts.iter().zip(&mut spectra) {
                    self.report(first)?;
                    let (skipped, offset) = placement(part.degree, window);
                    convolution.add_coefficients(
                        &mut entries[part.entry][offset..],
                        skipped,
                        spectrum,
                    );
                }
            }
            parts.clear();
            pairs.clear();
        }
        entries.iter_mut().for_each(trim);
        Ok(Table { nrows: left.nrows, ncols: right.nrows, entries })
    }

    /// Lists the parts of an entry that reach the window, and returns a bound on its length.
    fn list_parts<'a, S: Simd>(
        &self,
        entry: usize,
        row: &'a [Spectra<S>],
        column: &'a [Spectra<S>],
        parts: &mut Vec<Part>,
        pairs: &mut Vec<Pair<'a, S>>,
    ) -> usize {
        let [a_piece, b_piece] = self.plan.pieces;
        let factors = || row.iter().zip(column).filter(|(f, g)| f.terms > 0 && g.terms > 0);
        let terms = factors().map(|(f, g)| f.terms + g.terms - 1).max().unwrap_or(0);
        // Pieces i and j with the same i + j begin at the same degree, since the two lengths are
        // equal unless one factor has a single piece.
        for index in 0.. {
            let (start, mut degree) = (pairs.len(), None);
            for (f, g) in factors() {
                for i in
                    (index + 1usize).saturating_sub(g.pieces.len())..f.pieces.len().min(index + 1)
                {
                    pairs.push([&f.pieces[i], &g.pieces[index - i]]);
                    degree = Some(i * a_piece + (index - i) * b_piece);
                }
            }
            let Some(degree) = degree.filter(|&degree| degree < self.window.end) else { break };
            if degree + self.plan.length > self.window.start {
                parts.push(Part { entry, degree, pairs: start..pairs.len() });
            }
        }
        terms
    }
}
