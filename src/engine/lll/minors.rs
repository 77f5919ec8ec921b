//! Exact Gram–Schmidt coefficients, from the LDLᵀ factorisation of B·Bᵀ modulo many primes.
//!
//! No bound on a rounding error can tell a coefficient of exactly 1/2 from a slightly larger one.
//! But μ(i, j) = λ/d, where d is the Gram determinant of the rows up to j and λ is another minor of
//! B·Bᵀ. Chinese remainders give both, for just the few coefficients that are in doubt.

use num_bigint::BigInt;

use super::frame::transposed;
use crate::engine::digits::{Digits, Radix};
use crate::error::Result;
use crate::modular::float::add_multiple;
use crate::modular::word::Modulus;
use crate::ring::integer::word_residue;
use crate::runtime::control::checkpoint;
use crate::runtime::{estimate, parallel};

/// The primes that are shared among threads at a time.
const BATCH: usize = 8;

/// The pairs (i, j) among `doubts` with |μ(i, j)| > 1/2, each with the sign of μ. All have |μ| ≤ 2,
/// and `gram_bits[j]` bounds the length of d. Returns `None` if the primes run out.
pub(super) fn above_half(
    basis: &Digits,
    doubts: &[(usize, usize)],
    gram_bits: &[f64],
) -> Result<Option<Vec<(usize, usize, f64)>>> {
    // Only the leading rows and those in doubt take part.
    let leading = doubts.iter().map(|&(_, j)| j + 1).max().unwrap_or(0);
    let mut rows = Vec::from_iter((0..leading).chain(doubts.iter().map(|&(i, _)| i)));
    rows.sort_unstable();
    rows.dedup();
    let vectors = basis.select(rows.iter().copied(), basis.depth);
    let gram = vectors.times(&transposed(&vectors))?;
    let positions =
        Vec::from_iter(doubts.iter().map(|&(i, j)| (rows.partition_point(|&k| k < i), j)));

    // The modulus must exceed twice |2·λ| + d ≤ 5·d.
    let needed = doubts.iter().map(|&(_, j)| gram_bits[j]).fold(0.0, f64::max) as u64 + 6;
    let (mut modulus, mut values) = (BigInt::ONE, vec![BigInt::ZERO; 2 * doubts.len()]);
    let (mut primes, nanoseconds) =
        (Radix::primes(), estimate::steps([BATCH, leading, rows.len(), rows.len()]) / 16.0);
    while modulus.bits() <= needed {
        let batch = Vec::from_iter(primes.by_ref().take(BATCH));
        if batch.is_empty() {
            return Ok(None);
        }
        let images = parallel::try_map(&batch, nanoseconds, |&prime| {
            checkpoint("proving a basis reduced", modulus.bits() as usize, needed as usize + 1)?;
            Ok(differences(&gram, leading, &positions, prime))
        })?;
        for (prime, residues) in batch.iter().zip(images) {
            if let Some(residues) = residues {
                combine(&mut values, &mut modulus, &residues, prime.value);
            }
        }
    }
    let is_negative = |value: &BigInt| (value << 1u8) > modulus;
    let signs = values
        .chunks(2)
        .map(|pair| f64::from(is_negative(&pair[0])) - f64::from(is_negative(&pair[1])));
    let signed = doubts.iter().zip(signs).map(|(&(i, j), sign)| (i, j, sign));
    Ok(Some(signed.filter(|&(.., sign)| sign != 0.0).collect()))
}

/// d − 2·λ and d + 2·λ for each position, unless the prime divides a Gram determinant.
fn differences(
    gram: &Digits,
    leading: usize,
    positions: &[(usize, usize)],
    prime: Radix,
) -> Option<Vec<f64>> {
    let (size, modulus, words) = (gram.rows, prime.modulus, Modulus::new(prime.value.into()));
    // From column j on, row j becomes that of D·Lᵀ: λ(i, j) over the Gram determinant before j.
    let mut upper = gram.residues(modulus);
    let (mut reciprocals, mut determinants) = (Vec::new(), vec![1.0]);
    for j in 0..leading {
        let (earlier, rest) = upper.split_at_mut(j * size);
        let row = &mut rest[j..size];
        for (k, (source, reciprocal)) in earlier.chunks(size).zip(&reciprocals).enumerate() {
            add_multiple(row, modulus.reduce(-source[j] * reciprocal), &source[j..]);
            if (k + 1) % prime.capacity == 0 || k + 1 == j {
                modulus.reduce_all(row);
            }
        }
        let pivot = (row[0] as i64).rem_euclid(prime.value.into());
        reciprocals.push(modulus.reduce(words.inverse(pivot as u64)? as f64));
        determinants.push(modulus.reduce(determinants[j] * row[0]));
    }
    let both = |&(i, j): &(usize, usize)| {
        [-2.0, 2.0].map(|factor| {
            modulus.reduce(determinants[j + 1] + factor * determinants[j] * upper[j * size + i])
        })
    };
    Some(positions.iter().flat_map(both).collect())
}

/// Extends `values`, which lie in `0..modulus`, by their residues modulo one more prime (Garner).
fn combine(values: &mut [BigInt], modulus: &mut BigInt, residues: &[f64], prime: u32) {
    let words = Modulus::new(prime.into());
    let reduce = |x: &BigInt| word_residue(x, words);
    let inverse = words.inverse(reduce(modulus)).expect("the primes differ");
    for (value, &residue) in values.iter_mut().zip(residues) {
        let residue = (residue as i64).rem_euclid(prime.into()) as u64;
        *value += &*modulus * words.mul(words.sub(residue, reduce(value)), inverse);
    }
    *modulus *= prime;
}
