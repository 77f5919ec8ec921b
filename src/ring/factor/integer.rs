//! Factoring integers into proved primes, within a fixed amount of work.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::{Factor, PrimePower, rho};
use crate::error::{Error, Result};
use crate::modular::primes;
use crate::ring::integer::primality::passes_strong_test;
use crate::runtime::control::checkpoint;

/// The work allowed for one call, in products of words: about a second.
const BUDGET: u64 = 500_000_000;

/// What a modular product of big integers costs beyond its products of words, mostly in allocation.
const BIG_OVERHEAD: u64 = 200;

/// What a modular product costs in `u128`.
const MACHINE_PRODUCT: u64 = 20;

/// Primes of up to this many bits are found by trial division.
const TRIAL_BITS: u64 = 14;

static TRIAL_PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| primes::below(1 << TRIAL_BITS));

/// No composite below [`STRONG_TEST_BOUND`] passes the strong test to all of these bases.
const STRONG_TEST_BASES: [u64; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];

/// The least composite that passes them all (Sorenson and Webster, 2017).
const STRONG_TEST_BOUND: u128 = 3_317_044_064_679_887_385_961_981;

type Exponents = BTreeMap<BigUint, usize>;

impl Factor for BigInt {
    fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
        if self.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let found = Effort::on(self).primes_of(self.magnitude().clone(), |_| false)?;
        Ok(found.into_iter().map(|(p, exponent)| PrimePower::new(p.into(), exponent)).collect())
    }

    fn is_prime(&self) -> Result<bool> {
        Effort::on(self).is_prime(self.magnitude())
    }
}

impl Factor for i128 {
    fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
        let narrow = |PrimePower { prime, exponent }: PrimePower<BigInt>| {
            Ok(PrimePower::new(prime.to_i128().ok_or(Error::Overflow)?, exponent))
        };
        BigInt::from(*self).factor()?.into_iter().map(narrow).collect()
    }

    fn is_prime(&self) -> Result<bool> {
        BigInt::from(*self).is_prime()
    }
}

/// The work spent on one number. Counting it instead of time keeps the outcome repeatable.
struct Effort<'a> {
    target: &'a BigInt,
    spent: u64,
}

impl<'a> Effort<'a> {
    fn on(target: &'a BigInt) -> Self {
        Self { target, spent: 0 }
    }

    /// Pays in advance for some products modulo `n`.
    fn spend(&mut self, products: u64, n: &BigUint) -> Result<()> {
        let each = match n.bits().div_ceil(64) {
            ..=2 => MACHINE_PRODUCT,
            words => words.saturating_pow(2).saturating_add(BIG_OVERHEAD),
        };
        self.spent = self.spent.saturating_add(products.saturating_mul(each));
        if self.spent > BUDGET {
            return Err(Error::CannotFactor { element: Error::excerpt(self.target) });
        }
        checkpoint("factoring", self.spent as usize, BUDGET as usize)
    }

    /// Prime powers that divide a nonzero `n`: all of them, or just `enough`.
    fn primes_of(
        &mut self,
        mut n: BigUint,
        enough: impl Fn(&Exponents) -> bool,
    ) -> Result<Exponents> {
        let mut found = Exponents::new();
        // At worst each bit of the number costs a pass over its words.
        self.spend(u64::BITS.into(), &n)?;
        for &p in TRIAL_PRIMES.iter() {
            if n.to_u64().is_some_and(|n| n < p * p) {
                break;
            }
            while n.to_u64().map_or_else(|| (&n % p).is_zero(), |n| n % p == 0) {
                n /= p;
                *found.entry(p.into()).or_default() += 1;
            }
        }
        let mut parts = Vec::from_iter((!n.is_one()).then_some(n));
        // A word is split at so little cost that none is left over.
        while let Some(part) = parts.pop().filter(|part| part.bits() <= 64 || !enough(&found)) {
            if found.contains_key(&part) || self.is_prime(&part)? {
                *found.entry(part).or_default() += 1;
            } else {
                parts.extend(self.split(&part)?);
                parts.sort_unstable_by(|a, b| b.cmp(a));
            }
        }
        Ok(found)
    }

    /// Proper factors whose product is `n`, a composite that trial division has left over.
    fn split(&mut self, n: &BigUint) -> Result<Vec<BigUint>> {
        for degree in primes::below((n.bits() / TRIAL_BITS) as usize + 1) {
            let root = n.nth_root(degree as u32);
            if root.pow(degree as u32) == *n {
                return Ok(vec![root; degree as usize]);
            }
        }
        let factor = rho::proper_factor(n, |products| self.spend(products, n))?;
        Ok(vec![n / &factor, factor])
    }

    fn is_prime(&mut self, n: &BigUint) -> Result<bool> {
        if let Some(word) = n.to_u64() {
            return Ok(primes::is_prime(word));
        }
        if TRIAL_PRIMES.iter().any(|p| (n % p).is_zero()) {
            return Ok(false);
        }
        for base in STRONG_TEST_BASES {
            self.spend(n.bits(), n)?;
            if !passes_strong_test(&n.clone().into(), base)? {
                return Ok(false);
            }
        }
        Ok(*n < STRONG_TEST_BOUND.into() || self.is_prime_by_pocklington(n)?)
    }

    /// Decides from a factored part F of n − 1 with F³ > n (Brillhart, Lehmer and Selfridge, 1975).
    fn is_prime_by_pocklington(&mut self, n: &BigUint) -> Result<bool> {
        let product = |found: &Exponents| -> BigUint {
            found.iter().map(|(q, &exponent)| q.pow(exponent as u32)).product()
        };
        let found = self.primes_of(n - 1_u8, |found| product(found).pow(3) > *n)?;
        // Passing for each q makes every prime factor of n congruent to 1 modulo F.
        for q in found.keys() {
            if !self.has_element_of_order(q, n)? {
                return Ok(false);
            }
        }
        Ok(!splits_in_base(n, &product(&found)))
    }

    /// Whether a power a^((n − 1)/q) has order q modulo every prime factor of n, as for a prime n.
    fn has_element_of_order(&mut self, q: &BigUint, n: &BigUint) -> Result<bool> {
        let (cofactor, mut base) = ((n - 1_u8) / q, 2);
        loop {
            self.spend(2 * n.bits(), n)?;
            let power = BigUint::from(base).modpow(&cofactor, n);
            if !power.is_one() {
                return Ok(power.modpow(q, n).is_one() && (power - 1_u8).gcd(n).is_one());
            } else if !passes_strong_test(&n.clone().into(), base)? {
                return Ok(false);
            }
            base += 1;
        }
    }
}

/// Whether n = (aF + 1)(bF + 1) for positive a and b, given that F divides n − 1 and F³ > n.
///
/// The digits of such an n in base F are ab, a + b and 1, so their discriminant is a square.
fn splits_in_base(n: &BigUint, base: &BigUint) -> bool {
    let (product, sum) = (n / base).div_rem(base);
    let (square, four_products) = (sum.pow(2), product << 2_u8);
    if four_products.is_zero() || square < four_products {
        return false;
    }
    let discriminant = square - four_products;
    discriminant.sqrt().pow(2) == discriminant
}

/// Hardly any composite gets past the strong tests, so the proof is tested by itself.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pocklington_alone_tells_primes_from_composites() {
        for n in (5..20_000_u64).step_by(2) {
            let verdict = Effort::on(&BigInt::ZERO).is_prime_by_pocklington(&n.into());
            assert_eq!(verdict, Ok(primes::is_prime(n)), "{n}");
        }
    }

    #[test]
    fn the_discriminant_finds_exactly_the_products_of_two_factors() {
        for base in 2..30_u32 {
            for n in (base + 1..base.pow(3)).step_by(base as usize) {
                let splits = (base + 1..n).step_by(base as usize).any(|factor| n % factor == 0);
                assert_eq!(splits_in_base(&n.into(), &base.into()), splits, "{n} in base {base}");
            }
        }
    }
}
