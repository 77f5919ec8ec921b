//! Short solutions of known degrees, from the integer nullspaces of block Toeplitz matrices.
//!
//! The coefficients of A·v are linear in those of v. For each shifted degree t in a Popov basis
//! modulo p, the unknowns are the coefficients that its vectors of degree t use. Modulo p, those
//! vectors span all solutions in these unknowns, since none is a multiple of a lower pivot's
//! leading term. A basis of the integer solutions stays independent modulo p. So if there are as
//! many, it spans the same space there, and the vectors of all degrees together are independent.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::integral::{Integral, ZPoly, trimmed};
use super::pivots::{Pivot, normalise};
use crate::engine::Engine;
use crate::engine::integer::Integers;
use crate::error::Result;
use crate::generic::BasisOptions;
use crate::matrix::Matrix;
use crate::ring::FpPoly;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// Systems with more entries than this take too much memory.
const MOST_ENTRIES: Cutoff = Cutoff { tuned: 1 << 23, lowered: 400 };

/// The time of a system is cubic in its unknowns, and hardly depends on the number of vectors. That
/// of the Popov basis is nearly quadratic for few vectors, and wins from this many unknowns for each.
const UNKNOWNS_PER_VECTOR: Cutoff = Cutoff { tuned: 700, lowered: 12 };

/// For this many unknowns of a square system, one more prime costs little beside solving it.
const UNKNOWNS_PER_PRIME: Tuning = Tuning { tuned: 200, lowered: 6 };

/// The systems for all degrees of a basis.
pub(super) struct Toeplitz<'a> {
    a: &'a Integral,
    shift: &'a [i64],
    layers: Vec<Layer>,
    entries: f64,
}

/// The vectors of one shifted degree.
struct Layer {
    count: usize,
    /// The number of unknown coefficients in each column.
    lengths: Vec<usize>,
}

impl<'a> Toeplitz<'a> {
    /// The systems for the degrees of `image`, the Popov basis modulo a prime, if they are worth it.
    /// A vector that is alone in its degree is unique up to a factor, and cannot get shorter.
    pub fn new(a: &'a Integral, image: &Matrix<FpPoly>, shift: &'a [i64]) -> Option<Self> {
        let mut layers = BTreeMap::new();
        for vector in image.rows() {
            let empty = || Layer { count: 0, lengths: vec![0; a.ncols] };
            let layer = layers.entry(Pivot::of_image(vector, shift)?.degree).or_insert_with(empty);
            layer.count += 1;
            for (length, f) in layer.lengths.iter_mut().zip(vector) {
                *length = f.coefficients().len().max(*length);
            }
        }
        let layers = Vec::from_iter(layers.into_values());
        let entries = layers.iter().map(|layer| layer.entries(a)).sum();
        let is_small = |layer: &Layer| UNKNOWNS_PER_VECTOR >= layer.unknowns() / layer.count;
        let is_worth_it =
            layers.len() < image.nrows() && layers.iter().all(is_small) && MOST_ENTRIES >= entries;
        is_worth_it.then_some(Self { a, shift, layers, entries })
    }

    /// The number of primes that cost a small part of what these systems do.
    pub fn worth_in_primes(&self) -> usize {
        (self.entries as usize).isqrt() / UNKNOWNS_PER_PRIME.get()
    }

    /// The solutions by ascending degree, unless the prime was unlucky.
    pub fn solve(&self) -> Result<Option<Integral>> {
        let nanoseconds = if self.layers.len() > 1 { 100.0 * self.entries } else { 0.0 };
        let layers = parallel::try_map(&self.layers, nanoseconds, |layer| layer.solve(self.a))?;
        if layers.iter().zip(&self.layers).any(|(vectors, layer)| vectors.len() != layer.count) {
            return Ok(None);
        }
        let mut rows = Vec::from_iter(layers.into_iter().flatten());
        rows.iter_mut().for_each(|row| normalise(row, self.shift));
        Ok(Some(Integral { ncols: self.a.ncols, rows }))
    }
}

impl Layer {
    fn unknowns(&self) -> usize {
        self.lengths.iter().sum()
    }

    /// The number of coefficients in the product of `row` with a vector.
    fn equations(&self, row: &[ZPoly]) -> usize {
        let terms = row.iter().zip(&self.lengths).filter(|&(f, &length)| f.len().min(length) > 0);
        terms.map(|(f, length)| f.len() + length - 1).max().unwrap_or(0)
    }

    fn entries(&self, a: &Integral) -> f64 {
        a.rows.iter().map(|row| steps([self.equations(row), self.unknowns()])).sum()
    }

    fn solve(&self, a: &Integral) -> Result<Vec<Vec<ZPoly>>> {
        let (mut entries, mut equations) = (Vec::with_capacity(self.entries(a) as usize), 0);
        for (i, row) in a.rows.iter().enumerate() {
            checkpoint("comparing coefficients", i, a.nrows())?;
            for power in 0..self.equations(row) {
                for (f, &length) in row.iter().zip(&self.lengths) {
                    let factor = |k: usize| f.get(power.checked_sub(k)?).cloned();
                    entries.extend((0..length).map(|k| factor(k).unwrap_or(BigInt::ZERO)));
                }
                equations += 1;
            }
        }
        let system = Matrix::from_parts((), equations, self.unknowns(), entries);
        let basis = Integers.nullspace(&system, &BasisOptions::default())?;
        let vector = |coefficients: &[BigInt]| {
            let mut rest = coefficients.iter().cloned();
            self.lengths
                .iter()
                .map(|&length| trimmed(rest.by_ref().take(length).collect()))
                .collect()
        };
        Ok(basis.rows().map(vector).collect())
    }
}
