//! Polynomial matrices over any prime field, with a word for each coefficient.

mod echelon;
mod iteration;
mod product;
mod transformed;

use std::borrow::Cow;
use std::ops::Range;

use super::packing::{Choice, Packing};
use super::table::{Polys, View, longest};
use crate::error::Result;
use crate::modular::polynomial::{self, rows};
use crate::modular::word::Modulus;
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel::spread;

/// Up to about this degree of an approximant basis, its quadratic cost is below that of products.
/// The product of two such bases just fits a transform.
const ITERATIVE_DEGREE: Tuning = Tuning { tuned: 63, lowered: 1 };

/// From this many rows, the steps run near the processor's peak, and win up to twice that degree.
const MANY_ROWS: usize = 32;

/// The targets in one piece of work: a multiple of those that the kernels update together.
const BAND: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Plain(pub Modulus);

impl Packing for Plain {
    fn modulus(self) -> Modulus {
        self.0
    }

    fn pack(coefficients: &[u64]) -> Cow<'_, [u64]> {
        coefficients.into()
    }

    fn unpack(words: Vec<u64>) -> Vec<u64> {
        words
    }

    fn length(words: &[u64]) -> usize {
        words.len()
    }

    fn leading(words: &[u64]) -> u64 {
        words[words.len() - 1]
    }

    fn sub_shifted(self, target: &mut Vec<u64>, factor: u64, shift: usize, source: &[u64]) {
        polynomial::sub_shifted(self.0, target, factor, shift, source);
    }

    fn product(self, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
        product::product(self.0, a, b, window)
    }

    fn iterative_order(self, nrows: usize, ncols: usize) -> usize {
        let degree = ITERATIVE_DEGREE.get();
        (if nrows < MANY_ROWS { degree } else { 2 * degree + 1 }) * nrows.max(ncols) / ncols
    }

    fn iterate(self, f: &View, order: usize, shift: &mut [i64], choice: Choice) -> Result<Polys> {
        iteration::iterate(self.0, f, order, shift, choice)
    }
}

/// targets −= factors·sources, however long it takes.
fn sub_combinations(
    modulus: Modulus,
    targets: &mut [&mut [u64]],
    factors: &[u64],
    sources: &[&[u64]],
) -> Result<()> {
    if !factors.is_empty() {
        let length = longest(sources);
        let time = rows::nanoseconds(
            modulus,
            steps([factors.len(), length]),
            steps([targets.len(), length]),
        );
        let bands = targets.chunks_mut(BAND).zip(factors.chunks(BAND * sources.len()));
        spread("combining rows", bands, time, |(targets, factors)| {
            rows::sub_combinations(modulus, targets, factors, sources);
        })?;
    }
    Ok(())
}

/// The coefficients of x^0 in all the polynomials, then those of x^1, and so on.
fn interleave(polynomials: &[&[u64]]) -> Vec<u64> {
    let mut words = vec![0; longest(polynomials) * polynomials.len()];
    interleave_into(&mut words, polynomials);
    words
}

/// Likewise, as far as there is room. Returns the number of words that it spans.
fn interleave_into(words: &mut [u64], polynomials: &[&[u64]]) -> usize {
    /// So many polynomials at a time fill a cache line of each term.
    const GROUP: usize = 8;
    let count = polynomials.len();
    let used = words.len().min(longest(polynomials) * count);
    for (first, group) in (0..count).step_by(GROUP).zip(polynomials.chunks(GROUP)) {
        let coefficient = |f: &[u64], degree| f.get(degree).copied().unwrap_or(0);
        let terms =
            words[..used].chunks_exact_mut(count).map(|term| &mut term[first..]).enumerate();
        if let Ok(group) = <[&[u64]; GROUP]>::try_from(group) {
            terms.for_each(|(k, term)| {
                term[..GROUP].copy_from_slice(&group.map(|f| coefficient(f, k)))
            });
        } else {
            terms.for_each(|(k, term)| {
                term.iter_mut().zip(group).for_each(|(x, f)| *x = coefficient(f, k))
            });
        }
    }
    used
}

/// Polynomial j of the `count` that are interleaved in `words`.
fn extract(words: &[u64], count: usize, j: usize) -> Vec<u64> {
    let terms = words.chunks_exact(count);
    let length = terms.clone().rposition(|term| term[j] != 0).map_or(0, |top| top + 1);
    terms.take(length).map(|term| term[j]).collect()
}
