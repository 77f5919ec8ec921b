//! Tests that every prime passes, for numbers of any length. `modular::primes` decides a word.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use crate::error::Result;
use crate::ring::Arithmetic;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// num-bigint's modular power has no checkpoints. Up to this many bits it ends within a second.
const UNINTERRUPTED_BITS: Cutoff = Cutoff { tuned: 10_000, lowered: 8 };

/// Whether `n`, which is above 2^10, passes the strong test to base 2 and the extra strong Lucas
/// test (Baillie, Pomerance, Selfridge and Wagstaff, 1980).
pub(crate) fn passes_baillie_psw(n: &BigInt) -> Result<bool> {
    let has_small_factor = (2..1_u32 << 10).any(|d| (n % d).is_zero());
    Ok(!has_small_factor && passes_strong_test(n, 2)? && n.sqrt().pow(2) != *n && passes_lucas(n)?)
}

/// The odd d and the s with even = d·2^s.
fn split_even(even: BigInt) -> (BigInt, u64) {
    let twos = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

/// Whether `wanted` occurs among the first `count` terms of x, x² − c, (x² − c)² − c, … modulo n.
fn occurs(wanted: &BigInt, mut x: BigInt, c: u8, count: u64, n: &BigInt) -> Result<bool> {
    for step in 0..count {
        checkpoint("testing a prime", step as usize, count as usize)?;
        if x == *wanted {
            return Ok(true);
        }
        x = (&x * &x - c).mod_floor(n);
    }
    Ok(false)
}

/// The test of Miller and Rabin, for an odd n > 1 that does not divide `base`.
pub(crate) fn passes_strong_test(n: &BigInt, base: u64) -> Result<bool> {
    let (base, (odd, twos)) = (BigInt::from(base), split_even(n - 1));
    let power = if UNINTERRUPTED_BITS >= n.bits() {
        base.modpow(&odd, n)
    } else {
        base.power_modulo(odd.magnitude(), n)?
    };
    Ok(power.is_one() || occurs(&(n - 1), power, 0, twos, n)?)
}

/// The test of Grantham (2001) on V₀ = 2, V₁ = P, Vₖ₊₁ = P·Vₖ − Vₖ₋₁, for an odd n that is no square.
fn passes_lucas(n: &BigInt) -> Result<bool> {
    let mut symbols = (3..u32::MAX).map(u64::from).map(|p| (p, jacobi(p * p - 4, n)));
    // A symbol of zero shows a small factor.
    let Some((p, -1)) = symbols.find(|&(_, symbol)| symbol != 1) else { return Ok(false) };
    let (odd, twos) = split_even(n + 1);
    // The pair is (Vₖ, Vₖ₊₁), with V₂ₖ = Vₖ² − 2 and V₂ₖ₊₁ = Vₖ·Vₖ₊₁ − P.
    let (mut v, mut next) = (BigInt::from(2), BigInt::from(p));
    for bit in (0..odd.bits()).rev() {
        checkpoint("testing a prime", (odd.bits() - bit) as usize, odd.bits() as usize)?;
        let between = (&v * &next - p).mod_floor(n);
        let doubled = |x: &BigInt| (x * x - 2_u8).mod_floor(n);
        (v, next) = if odd.bit(bit) { (between, doubled(&next)) } else { (doubled(&v), between) };
    }
    // (P² − 4)·Uₖ = 2·Vₖ₊₁ − P·Vₖ.
    let u_vanishes = (next * 2_u8 - &v * p).is_multiple_of(n);
    let is_two = v == BigInt::from(2) || v == n - 2;
    Ok((u_vanishes && is_two) || occurs(&BigInt::ZERO, v, 2, twos - 1, n)?)
}

/// The Jacobi symbol (a/n) for a positive a and an odd n. It depends only on n modulo 4a.
fn jacobi(a: u64, n: &BigInt) -> i8 {
    let mut n = (n % (4 * u128::from(a))).to_u128().unwrap_or(1);
    let (mut a, mut sign) = (u128::from(a), 1);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::primes::is_prime;
    use crate::runtime::cutoff::lowered;

    #[test]
    fn each_half_passes_the_primes_and_its_known_pseudoprimes() {
        let impostors = |test: fn(&BigInt) -> Result<bool>| {
            let odd = (101..6000_u64).step_by(2).filter(|&n| n.isqrt().pow(2) != n);
            Vec::from_iter(odd.filter(|&n| test(&n.into()).unwrap() != is_prime(n)))
        };
        let to_base_2 = || impostors(|n| passes_strong_test(n, 2));
        assert_eq!([to_base_2(), lowered(to_base_2)], [[2047, 3277, 4033, 4681]; 2]);
        assert_eq!(impostors(passes_lucas), [989, 3239, 5777]);
    }
}
