//! The determinant of a regular block B, from the denominator e of a random solution.
//!
//! That e divides the last invariant factor, and is mostly close to it. There are two ways on:
//!
//! - Chinese remaindering finds det B / e, up to Hadamard's bound (Abbott, Bronstein and Mulders,
//!   1999). In a random matrix e is nearly all of that bound, and a few primes suffice.
//! - The denominator of all of B⁻¹ is the last invariant factor, and elimination modulo it gives
//!   the others. This is quick for structured matrices, whose inverse is far shorter than the bound.

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use crate::engine::digits::{Digits, Radix};
use crate::engine::integer::bareiss::Bareiss;
use crate::engine::integer::congruences::smith;
use crate::engine::integer::lifting::{LiftedBlock, RANDOM_RANGE, Side};
use crate::engine::integer::modulo_prime;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::gemm;
use crate::modular::random::Random;
use crate::modular::word::Modulus;
use crate::ring::Arithmetic;
use crate::ring::integer::{long, word_residue};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;

/// The inverse is found so many columns at a time, which bounds its memory.
const INVERSE_COLUMNS: Tuning = Tuning { tuned: 252, lowered: 3 };

/// det B, with its sign.
pub(crate) fn determinant(block: &LiftedBlock) -> Result<BigInt> {
    let y = block.random_solutions(Side::Right, 1, &mut Random::new(0))?;
    let proof = Proof::new(block, &y.denominator, y.numerators.longest().1);
    if !proof.favours_inverse()? {
        return proof.by_remainders();
    }
    let magnitude =
        BigInt::product_of(&(), &smith::invariant_factors(&proof.matrix, &proof.exponent()?)?)?;
    // The determinant is not zero modulo the odd prime, so its residue tells the sign.
    let prime = Modulus::new(block.radix.value.into());
    let is_positive = word_residue(&magnitude, prime) == proof.determinant_modulo(block.radix)?;
    Ok(if is_positive { magnitude } else { -magnitude })
}

/// What is left to prove once a random solution is known.
pub(super) struct Proof<'a> {
    block: &'a LiftedBlock<'a>,
    matrix: Matrix<BigInt>,
    /// The denominator e.
    divisor: &'a BigInt,
    /// A guess at the length of e·B⁻¹.
    inverse_bits: f64,
    /// A modulus of more bits than this determines det B / e.
    cofactor_bits: u64,
}

impl<'a> Proof<'a> {
    pub fn new(block: &'a LiftedBlock, divisor: &'a BigInt, numerator_bits: f64) -> Self {
        let matrix = block.layout.block();
        // With H for Hadamard's bound, |det B / e| ≤ H/2^(bits(e) − 1). A modulus of more than k
        // bits is at least 2^k, and must exceed twice that, for the sign.
        let cofactor_bits =
            (hadamard_bits(&matrix) - divisor.bits() as f64 + 3.0).max(1.0).ceil() as u64;
        let inverse_bits = (numerator_bits - (RANDOM_RANGE as f64).log2()).max(0.0);
        Self { block, matrix, divisor, inverse_bits, cofactor_bits }
    }

    /// Whether the inverse and an elimination are estimated to be faster than Chinese remaindering.
    pub fn favours_inverse(&self) -> Result<bool> {
        let (size, radix) = (self.matrix.nrows(), self.block.radix);
        let (depth, entries) = (self.block.digits.depth() as f64, steps([size, size]));
        let product = entries * size as f64 / gemm::SPEED;
        let primes = (self.cofactor_bits as f64 / radix.bits).floor();
        let by_remainders = primes * (1.5 * product + entries * (15.0 + depth));
        let digits = self.inverse_bits.max(self.divisor.bits() as f64) / radix.bits + depth + 2.0;
        let inverse = digits * (1.0 + depth) * (product + 2.0 * entries);
        Ok(inverse < by_remainders
            && inverse + smith::nanoseconds(self.matrix.shape(), self.divisor)? < by_remainders)
    }

    /// The least common denominator of B⁻¹.
    pub fn exponent(&self) -> Result<BigInt> {
        let (size, solver) = (self.matrix.nrows(), self.block.solver(Side::Right));
        let (mut exponent, zero) = (self.divisor.clone(), BigInt::ZERO);
        for first in (0..size).step_by(INVERSE_COLUMNS.get()) {
            let entry = |i: usize, j: usize| if first + i == j { &exponent } else { &zero };
            let rhs = Digits::from_integers(
                self.block.radix,
                INVERSE_COLUMNS.get().min(size - first),
                size,
                entry,
            );
            exponent = long::mul(&exponent, &solver.solve(rhs, self.inverse_bits)?.denominator);
        }
        Ok(exponent)
    }

    /// det B by Chinese remaindering, or by elimination if there are too few primes for that.
    pub fn by_remainders(&self) -> Result<BigInt> {
        let (mut value, mut product) = (BigInt::ZERO, BigInt::one());
        for radix in Radix::primes() {
            checkpoint("determinant", product.bits() as usize, self.cofactor_bits as usize)?;
            let prime = Modulus::new(radix.value.into());
            let Some(inverse) = prime.inverse(word_residue(self.divisor, prime)) else { continue };
            let wanted = prime.mul(self.determinant_modulo(radix)?, inverse);
            let unit = prime.inverse(word_residue(&product, prime)).expect("the primes differ");
            value += &product * prime.mul(prime.sub(wanted, word_residue(&value, prime)), unit);
            product *= radix.value;
            if product.bits() > self.cofactor_bits {
                let cofactor = if &value * 2u8 > product { value - product } else { value };
                return Ok(long::mul(&cofactor, self.divisor));
            }
        }
        Ok(Bareiss::new(&self.matrix)?.determinant())
    }

    fn determinant_modulo(&self, radix: Radix) -> Result<u64> {
        let prime = Modulus::new(radix.value.into());
        if radix.value == self.block.radix.value {
            return Ok(
                prime.reduce((self.block.echelon.block_determinant() + radix.modulus.get()) as u64)
            );
        }
        modulo_prime::determinant(&self.matrix, prime)
    }
}

/// Hadamard's bound on the length of the determinant of a regular matrix.
fn hadamard_bits(a: &Matrix<BigInt>) -> f64 {
    let by_rows = a.rows().map(|row| norm_bits(row.iter()));
    f64::min(by_rows.sum(), (0..a.ncols()).map(|j| norm_bits(a.column(j))).sum())
}

/// An upper bound on the binary logarithm of the Euclidean norm of a nonzero vector.
fn norm_bits<'a>(vector: impl Iterator<Item = &'a BigInt> + Clone) -> f64 {
    /// A sum of n squares has a relative error below (n + 2)/2^53, so this covers a billion of them.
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
