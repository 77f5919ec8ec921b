//! Products of polynomial matrices by number-theoretic transforms.
//!
//! Entries too long for the transform are cut into pieces. So a few entries of high degree do not
//! set the length for all, and zero entries cost nothing.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::product::product;
use crate::engine::polynomial::table::{Polys, Table, View, longest};
use crate::error::Result;
use crate::modular::polynomial::convolution::{Convolution, Pair, Spectrum, primes_for};
use crate::modular::polynomial::{SHORTEST_TRANSFORM, sub_shifted, trim};
use crate::modular::word::Modulus;
use crate::runtime::parallel::spread;
use crate::runtime::simd::arch;

/// The side of the blocks of the product that are formed together, and so read their factors once.
const BLOCK: usize = 4;

/// How to multiply.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    modulus: Modulus,
    /// The length of the transforms.
    length: usize,
    /// The lengths of the pieces of A and of B, which are equal if both have several.
    pieces: [usize; 2],
    /// The number of top terms that wrap around into the window, and are found by another product.
    wrapped: usize,
    /// The most products of coefficients in any one sum.
    terms: usize,
    pub nanoseconds: f64,
}

impl Plan {
    /// The fastest plan for nonzero matrices without terms beyond the window.
    pub fn best(modulus: Modulus, a: &View, b: &View, window: &Range<usize>) -> Self {
        let (a_length, b_length) = (longest(&a.entries), longest(&b.entries));
        let full = a_length + b_length - 1;
        // Terms that wrap around to below the window do no harm.
        let enough = window.end.max(full - window.start);
        let plan = |length: usize, pieces, wrapped| {
            let turns = a_length.max(b_length).div_ceil(length).min(1 + usize::from(wrapped > 0));
            let terms = a.ncols * a_length.min(b_length) * turns;
            Self { modulus, length, pieces, wrapped, terms, nanoseconds: 0.0 }.timed(a, b)
        };
        let mut length = enough.next_power_of_two().max(SHORTEST_TRANSFORM);
        let mut plans = vec![plan(length, [a_length, b_length], 0)];
        while length > SHORTEST_TRANSFORM {
            length /= 2;
            plans.push(if full - length <= length / 2 {
                plan(length, [a_length, b_length], full - length)
            } else if a_length <= b_length.min(length * 3 / 4) {
                plan(length, [a_length, length + 1 - a_length], 0)
            } else if b_length <= length * 3 / 4 {
                plan(length, [length + 1 - b_length, b_length], 0)
            } else {
                plan(length, [length / 2; 2], 0)
            });
        }
        plans.into_iter().min_by_key(|plan| plan.nanoseconds as u64).expect("there is a first plan")
    }

    /// The plan with an estimate of its time.
    fn timed(self, a: &View, b: &View) -> Self {
        let count = |f: &[u64], piece: usize| {
            if f.len() <= piece { f.len().min(1) } else { f.len().div_ceil(piece) }
        };
        let (a, b) = (a.map(|f| count(f, self.pieces[0])), b.map(|f| count(f, self.pieces[1])));
        let total = |counts: &[usize]| counts.iter().sum::<usize>() as f64;
        let pairs: f64 =
            (0..a.ncols).map(|k| a.column(k).sum::<usize>() as f64 * total(b.row(k))).sum();
        let (rows, columns) = (a.nrows as f64, b.ncols as f64);
        let results =
            columns * total(&a.row_maxima()) + rows * (total(&b.column_maxima()) - columns);
        let transforms = total(&a.entries) + total(&b.entries) + results.clamp(0.0, pairs);
        // The product for the wrapped terms is like this one, at twice their length.
        let values =
            (primes_for(self.modulus, self.terms) * (self.length + 2 * self.wrapped)) as f64;
        let per_value = 0.06 * pairs + (0.3 + 0.06 * f64::from(self.length.ilog2())) * transforms;
        Self { nanoseconds: values * per_value + 3.0 * pairs + 60.0 * transforms, ..self }
    }

    pub fn product(self, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
        let mut result = arch().dispatch(Cyclic { plan: self, a, b, window: window.clone() })?;
        if self.wrapped > 0 {
            // The cyclic product is the true one less (x^length − 1)·top.
            let tops = product(self.modulus, a, b, self.length..usize::MAX)?;
            for (f, top) in result.entries.iter_mut().zip(&tops.entries) {
                for (factor, degree) in [(1, 0), (self.modulus.neg(1), self.length)] {
                    let (skipped, offset) = placement(degree, &window);
                    let kept = top.len().min(window.end.saturating_sub(degree));
                    sub_shifted(
                        self.modulus,
                        f,
                        factor,
                        offset,
                        top.get(skipped..kept).unwrap_or(&[]),
                    );
                }
            }
        }
        Ok(result)
    }
}

/// For terms from `degree` on: how many lie below the window, and where in it the rest begin.
fn placement(degree: usize, window: &Range<usize>) -> (usize, usize) {
    (window.start.saturating_sub(degree), degree.saturating_sub(window.start))
}

/// The product of each pair of pieces modulo x^length − 1, added up.
struct Cyclic<'a> {
    plan: Plan,
    a: &'a View<'a>,
    b: &'a View<'a>,
    window: Range<usize>,
}

/// An entry with the spectra of its pieces.
struct Transformed<S: Simd> {
    terms: usize,
    pieces: Vec<Spectrum<S>>,
}

impl WithSimd for Cyclic<'_> {
    type Output = Result<Polys>;

    fn with_simd<S: Simd>(self, simd: S) -> Result<Polys> {
        let Self { plan, a, b, .. } = self;
        let convolution = Convolution::new(simd, plan.modulus, plan.length, plan.terms);
        let transform = |f: &[u64], piece| Transformed::<S> {
            terms: f.len(),
            pieces: f.chunks(piece).map(|piece| convolution.spectrum(piece)).collect(),
        };
        let time = plan.nanoseconds / 3.0;
        let entries =
            spread("multiplying", a.entries.iter(), time, |f| transform(f, plan.pieces[0]))?;
        let left = Table { nrows: a.nrows, ncols: a.ncols, entries };

        // Only a few columns of B are transformed at a time.
        let columns = Vec::from_iter(0..b.ncols);
        let bands = spread("multiplying", columns.chunks(BLOCK), 2.0 * time, |band| {
            let entry = |j: usize, k| transform(b.row(k)[band[j]], plan.pieces[1]);
            self.band(&convolution, &left, &Table::from_fn(band.len(), b.nrows, entry)).transposed()
        })?;
        Ok(Table::stacked(a.nrows, bands).transposed())
    }
}

/// The products of pieces that begin at one degree of an entry of the result.
struct Part {
    entry: usize,
    degree: usize,
    pairs: Range<usize>,
}

impl Cyclic<'_> {
    /// The product of `left` with the transpose of `right`.
    fn band<S: Simd>(
        &self,
        convolution: &Convolution<S>,
        left: &Table<Transformed<S>>,
        right: &Table<Transformed<S>>,
    ) -> Polys {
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
        Table { nrows: left.nrows, ncols: right.nrows, entries }
    }

    /// Lists the parts of an entry that reach the window, and returns a bound on its length.
    fn list_parts<'a, S: Simd>(
        &self,
        entry: usize,
        row: &'a [Transformed<S>],
        column: &'a [Transformed<S>],
        parts: &mut Vec<Part>,
        pairs: &mut Vec<Pair<'a, S>>,
    ) -> usize {
        let [a_piece, b_piece] = self.plan.pieces;
        let factors = || row.iter().zip(column).filter(|(f, g)| f.terms > 0 && g.terms > 0);
        let terms = factors().map(|(f, g)| f.terms + g.terms - 1).max().unwrap_or(0);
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
