//! The choice of a transform length for a product of polynomial matrices.
//!
//! A transform of length L multiplies modulo x^L − 1. Entries that are too long for it are cut into
//! pieces, so that a few of high degree do not set the length for all. If the product is only a
//! little too long, its top terms may wrap around instead, and are mended afterwards.

use std::ops::Range;

use crate::engine::polynomial::table::{View, longest};
use crate::modular::polynomial::SHORTEST_TRANSFORM;
use crate::modular::polynomial::convolution::primes_for;
use crate::modular::word::Modulus;

/// One way to form A·B by transforms.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub modulus: Modulus,
    /// The length of the transforms.
    pub length: usize,
    /// The lengths of the pieces of A and of B, which are equal if both have several.
    pub pieces: [usize; 2],
    /// The number of top terms that wrap around into the window, and are found by another product.
    pub wrapped: usize,
    /// The most products of coefficients in any one sum.
    pub terms: usize,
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
            // An entry that wraps around is folded once, which doubles the products in a sum.
            let turns = a_length.max(b_length).div_ceil(length).min(1 + usize::from(wrapped > 0));
            // A few long entries could overflow this bound in 32 bits, but not the true count.
            let terms = a.ncols.saturating_mul(a_length.min(b_length) * turns);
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

    /// The plan with an estimate of its time, from the number of pairs of pieces that are multiplied
    /// and of the pieces of A, B and A·B that are transformed.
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
}
