//! The rank and the determinant of an integer matrix modulo a prime.

use num_bigint::BigInt;

use crate::engine::digits::Radix;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::echelon::{RankProfile, reduce_words};
use crate::modular::word::Modulus;
use crate::ring::integer::word_residue;
use crate::runtime::control::checkpoint;

/// A lower bound on the rank over Z, and nearly always that rank.
pub(super) fn rank(a: &Matrix<BigInt>) -> Result<usize> {
    let prime = Radix::primes().next().expect("there are primes").value;
    Ok(eliminate(a, Modulus::new(prime.into()))?.rank())
}

pub(super) fn determinant(a: &Matrix<BigInt>, prime: Modulus) -> Result<u64> {
    let profile = eliminate(a, prime)?;
    Ok(if profile.rank() == a.nrows() { profile.minor() } else { 0 })
}

fn eliminate(a: &Matrix<BigInt>, prime: Modulus) -> Result<RankProfile> {
    let mut residues = Vec::with_capacity(a.entries().len());
    for (i, row) in a.rows().enumerate() {
        checkpoint("reducing modulo a prime", i, a.nrows())?;
        residues.extend(row.iter().map(|x| word_residue(x, prime)));
    }
    reduce_words(prime, &mut residues, a.ncols())
}
