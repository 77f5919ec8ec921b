//! The determinant, from a large divisor and a few residues (Abbott, Bronstein and Mulders).

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use crate::engine::digits::Radix;
use crate::engine::integer::lifting::{Side, System};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::echelon::Echelon;
use crate::modular::random::Random;
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;

/// The determinant of the regular block B.
pub(crate) fn determinant(system: &System) -> Result<Option<BigInt>> {
    let divisor = system.random_solutions(Side::Left, 1, &mut Random::new(0))?.denominator;
    Ok(cofactor(system, &divisor)?.map(|cofactor| cofactor * divisor))
}

/// det B over a known positive divisor of it, by Chinese remaindering up to Hadamard's bound.
pub(super) fn cofactor(system: &System, divisor: &BigInt) -> Result<Option<BigInt>> {
    let (size, block) =
        (system.rank(), system.matrix.select(system.rows().to_vec(), system.pivots.clone()));
    // One bit is for the sign, and one for the rounding of each length.
    let needed = (hadamard_bits(&block) - divisor.bits() as f64 + 3.0).max(0.0).ceil() as u64;
    let (mut value, mut product) = (BigInt::ZERO, BigInt::one());
    for radix in Radix::primes() {
        checkpoint("determinant", product.bits() as usize, needed as usize)?;
        let prime = Modulus::new(radix.value.into());
        let Some(inverse) = prime.inverse(residue(divisor, prime)) else { continue };
        let determinant = if radix.value == system.radix.value {
            system.echelon.block_determinant()
        } else {
            let entries =
                block.entries().iter().map(|x| radix.modulus.reduce(signed_residue(x, prime)));
            let echelon = Echelon::new(entries.collect(), size, size, radix.modulus)?;
            if echelon.rank() == size { echelon.block_determinant() } else { 0.0 }
        };
        let wanted = prime.mul(prime.reduce((determinant + radix.modulus.get()) as u64), inverse);
        let unit = prime.inverse(residue(&product, prime)).expect("the primes differ");
        value += &product * prime.mul(prime.sub(wanted, residue(&value, prime)), unit);
        product *= radix.value;
        if product.bits() > needed {
            return Ok(Some(if &value * 2u8 > product { value - product } else { value }));
        }
    }
    Ok(None)
}

/// The residue of the magnitude.
#[inline]
fn residue(n: &BigInt, prime: Modulus) -> u64 {
    prime.reduce_words(n.iter_u64_digits().rev())
}

#[inline]
fn signed_residue(n: &BigInt, prime: Modulus) -> f64 {
    (residue(n, prime) as i64 as f64).copysign(if n.is_negative() { -1.0 } else { 1.0 })
}

/// Hadamard's bound on the length of the determinant of a regular matrix.
fn hadamard_bits(a: &Matrix<BigInt>) -> f64 {
    let by_rows = a.rows().map(|row| norm_bits(row.iter()));
    f64::min(by_rows.sum(), (0..a.ncols()).map(|j| norm_bits(a.column(j))).sum())
}

/// An upper bound on the binary logarithm of the Euclidean norm of a nonzero vector.
fn norm_bits<'a>(vector: impl Iterator<Item = &'a BigInt> + Clone) -> f64 {
    /// Covers the rounding of the sum and the logarithm.
    const SLACK: f64 = 1e-6;
    let square =
        |x: &BigInt| x.to_i64().map_or_else(|| x.to_f64(), |x| Some(x as f64)).map(|x| x * x);
    let sum: f64 = vector.clone().map(|x| square(x).unwrap_or(f64::INFINITY)).sum();
    if sum.is_finite() {
        return sum.log2() / 2.0 + SLACK;
    }
    let top = vector.clone().map(BigInt::bits).max().unwrap_or(0) as f64;
    let relative: f64 = vector.map(|x| (2.0 * (x.bits() as f64 - top)).exp2()).sum();
    top + relative.log2() / 2.0 + SLACK
}
