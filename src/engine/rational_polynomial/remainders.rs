//! The engine's primes, and integers from their residues by the Chinese remainder theorem.

use num_bigint::{BigInt, BigUint};

use super::integral::{Integral, ZPoly, trimmed};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::word::Modulus;
use crate::ring::integer::{from_words, word_residue};
use crate::ring::{FpPoly, PrimeField};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// The primes ascend from two to this power. Tests start at 2, so that many are unlucky.
const PRIME_BITS: Tuning = Tuning { tuned: 61, lowered: 1 };

/// Up to this many primes get a table, whose size is quadratic. More are split in halves.
const TABLE_PRIMES: Cutoff = Cutoff { tuned: 128, lowered: 5 };

/// The engine's prime fields, in the order in which it uses them.
pub(super) fn primes() -> impl Iterator<Item = PrimeField> + Send {
    (1u64 << PRIME_BITS.get()..).filter_map(|n| PrimeField::new(n).ok())
}

/// The first primes, as many as make their product at least 2^`bits`.
pub(super) fn primes_for(bits: u64) -> Vec<PrimeField> {
    let mut covered = 0;
    let is_needed = |field: &PrimeField| {
        let before = covered;
        covered += u64::from(field.prime().ilog2());
        before < bits
    };
    primes().take_while(is_needed).collect()
}

/// The results of `image` modulo each of `fields`, which take about `nanoseconds` each.
pub(super) fn images<T: Send>(
    fields: &[PrimeField],
    nanoseconds: f64,
    image: impl Fn(PrimeField) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    let in_all = if fields.len() > 1 { nanoseconds * fields.len() as f64 } else { 0.0 };
    parallel::try_map(fields.iter().enumerate(), in_all, |(done, &field)| {
        checkpoint("working modulo primes", done, fields.len())?;
        image(field)
    })
}

/// The matrix with coefficients below 2^`bits` that has these images modulo every prime.
pub(super) fn from_bound(
    bits: u64,
    nanoseconds: f64,
    image: &(dyn Fn(PrimeField) -> Result<Matrix<FpPoly>> + Sync),
) -> Result<Integral> {
    let images = images(&primes_for(bits + 2), nanoseconds, image)?;
    let (remainders, (nrows, ncols)) = (Remainders::new(&images)?, images[0].shape());
    let row = |i: usize| {
        (0..ncols).map(|j| remainders.polynomial(&images, (i, j), &remainders.weights)).collect()
    };
    let rows = parallel::try_map(0..nrows, joining_nanoseconds(&images), row)?;
    Ok(Integral { ncols, rows })
}

/// Roughly the time to join all coefficients of `images`.
pub(super) fn joining_nanoseconds(images: &[Matrix<FpPoly>]) -> f64 {
    let coefficients = images[0].entries().iter().map(|f| f.coefficients().len()).sum();
    steps([coefficients, images.len() + 10, images.len() + 10])
}

/// Joins residues modulo primes pᵢ with the product M.
///
/// With yᵢ = rᵢ·(M/pᵢ)⁻¹ mod pᵢ, the sum of the yᵢ·M/pᵢ has the residues rᵢ. The multiple of M to
/// subtract from it is the sum of the yᵢ/pᵢ, rounded. Floats find that sum to far better than 1/4.
/// So the result always has the right residues, and is the number below M/4 if there is one.
pub(super) struct Remainders {
    primes: Vec<Modulus>,
    /// The inverse of M/pᵢ modulo each pᵢ.
    pub weights: Vec<u64>,
    tree: Tree,
}

impl Remainders {
    /// For the primes of `images`, which differ.
    pub fn new(images: &[Matrix<FpPoly>]) -> Result<Self> {
        let primes = Vec::from_iter(images.iter().map(|image| image.context().modulus()));
        let (tree, mut weights) = (Tree::new(&primes)?, Vec::new());
        tree.push_weights(&primes, &BigUint::from(1u8), &mut weights)?;
        Ok(Self { primes, weights, tree })
    }

    pub fn modulus(&self) -> &BigUint {
        &self.tree.product
    }

    /// The weights with which a number comes out multiplied by `factor`.
    pub fn weights_times(&self, factor: &BigInt) -> Vec<u64> {
        self.primes
            .iter()
            .zip(&self.weights)
            .map(|(&p, &w)| p.mul(w, word_residue(factor, p)))
            .collect()
    }

    pub fn integer(&self, residues: impl Iterator<Item = u64>, weights: &[u64]) -> BigInt {
        let terms = residues.zip(weights).zip(&self.primes).map(|((r, &w), p)| p.mul(r, w));
        if let [prime] = self.primes[..] {
            let y: u64 = terms.sum();
            return (y as i64 - if y > prime.get() / 2 { prime.get() as i64 } else { 0 }).into();
        }
        let terms = Vec::from_iter(terms);
        let turns: f64 =
            terms.iter().zip(&self.primes).map(|(&y, p)| y as f64 / p.get() as f64).sum();
        if turns == 0.0 {
            return BigInt::ZERO;
        }
        BigInt::from(self.tree.sum(&terms)) - BigInt::from(self.modulus() * (turns + 0.5) as u64)
    }

    /// The polynomial with the entries of `images` at one position as its residues.
    pub fn polynomial(
        &self,
        images: &[Matrix<FpPoly>],
        position: (usize, usize),
        weights: &[u64],
    ) -> Result<ZPoly> {
        let entries = Vec::from_iter(images.iter().map(|image| image[position].coefficients()));
        let length = entries.iter().map(|f| f.len()).max().unwrap_or(0);
        let coefficient = |power: usize| {
            checkpoint("joining residues", position.0, images[0].nrows())?;
            Ok(self.integer(entries.iter().map(|f| f.get(power).copied().unwrap_or(0)), weights))
        };
        (0..length).map(coefficient).collect::<Result<_>>().map(trimmed)
    }
}

/// The products of a run of primes, and of its halves.
struct Tree {
    product: BigUint,
    parts: Parts,
}

enum Parts {
    /// For each prime, the words of the product of the others.
    Cofactors(Vec<Vec<u64>>),
    Halves(Box<[Tree; 2]>),
}

impl Tree {
    fn new(primes: &[Modulus]) -> Result<Self> {
        checkpoint("joining residues", 0, 1)?;
        if TABLE_PRIMES >= primes.len() {
            let product: BigUint = primes.iter().map(|p| p.get()).product();
            let cofactors = primes.iter().map(|p| (&product / p.get()).to_u64_digits()).collect();
            return Ok(Self { product, parts: Parts::Cofactors(cofactors) });
        }
        let (first, second) = primes.split_at(primes.len() / 2);
        let halves = Box::new([Self::new(first)?, Self::new(second)?]);
        Ok(Self { product: &halves[0].product * &halves[1].product, parts: Parts::Halves(halves) })
    }

    /// Appends the weights of `primes`, where `outside` is the product of all others modulo theirs.
    fn push_weights(
        &self,
        primes: &[Modulus],
        outside: &BigUint,
        weights: &mut Vec<u64>,
    ) -> Result<()> {
        checkpoint("joining residues", 0, 1)?;
        match &self.parts {
            Parts::Cofactors(cofactors) => {
                weights.extend(primes.iter().zip(cofactors).map(|(p, cofactor)| {
                    let inside = p.reduce_words(cofactor.iter().rev().copied());
                    let others = p.mul(inside, p.reduce_words(outside.iter_u64_digits().rev()));
                    p.inverse(others).expect("the primes differ")
                }));
                Ok(())
            }
            Parts::Halves(halves) => {
                let ([first, second], (lower, upper)) =
                    (&**halves, primes.split_at(primes.len() / 2));
                first.push_weights(
                    lower,
                    &(outside * &second.product % &first.product),
                    weights,
                )?;
                second.push_weights(upper, &(outside * &first.product % &second.product), weights)
            }
        }
    }

    /// The sum of each term times the product of the other primes.
    fn sum(&self, terms: &[u64]) -> BigUint {
        match &self.parts {
            Parts::Cofactors(cofactors) => {
                // Each summand is below the product, so one more word holds their sum.
                let mut words = vec![0; self.product.iter_u64_digits().len() + 1];
                terms
                    .iter()
                    .zip(cofactors)
                    .for_each(|(&y, cofactor)| add_multiple(&mut words, y, cofactor));
                from_words(&words)
            }
            Parts::Halves(halves) => {
                let ([first, second], (lower, upper)) =
                    (&**halves, terms.split_at(terms.len() / 2));
                first.sum(lower) * &second.product + second.sum(upper) * &first.product
            }
        }
    }
}

/// sum += factor·source, for numbers given by their words. The result must fit.
#[inline]
fn add_multiple(sum: &mut [u64], factor: u64, source: &[u64]) {
    let (low, high) = sum.split_at_mut(source.len());
    let mut carry = 0;
    for (word, &x) in low.iter_mut().zip(source) {
        let wide = u128::from(factor) * u128::from(x) + u128::from(*word) + u128::from(carry);
        (*word, carry) = (wide as u64, (wide >> 64) as u64);
    }
    for word in high {
        let overflow;
        (*word, overflow) = word.overflowing_add(carry);
        carry = overflow.into();
    }
}
