//! Factoring over F_p\[x\]: by degree, then within each degree (Cantor and Zassenhaus).

use super::{Factor, PrimePower};
use crate::error::{Error, Result};
use crate::modular::random::Random;
use crate::ring::{Arithmetic, FpPoly, Pid};
use crate::runtime::control::checkpoint;

impl Factor for FpPoly {
    fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
        let total = self.degree().ok_or(Error::DivisionByZero)?;
        let (field, mut rest, mut powers) = (self.field(), self.normal_associate()?, Vec::new());
        let x = Self::new(field, [0, 1]);
        let (mut frobenius, mut degree) = (x.clone(), 1);
        // x^(p^k) − x is the product of the primes whose degree divides k, each once. Primes are
        // divided out as often as they occur, so p-th powers need no care of their own.
        while Some(2 * degree) <= rest.degree() {
            checkpoint("factoring", 2 * degree, total)?;
            frobenius = power_modulo(&frobenius, field.prime(), &rest)?;
            for prime in primes_of_degree(frobenius.try_sub(&x)?.try_gcd(&rest)?, degree)? {
                let exponent = rest.remove_factor(&prime)?;
                powers.push(PrimePower::new(prime, exponent));
            }
            degree += 1;
        }
        if !rest.is_unit() {
            powers.push(PrimePower::new(rest, 1));
        }
        powers.sort_by_cached_key(|PrimePower { prime, .. }| {
            (prime.degree(), Vec::from_iter(prime.coefficients().iter().rev().copied()))
        });
        Ok(powers)
    }
}

/// The factors of a monic product of distinct primes of one `degree`.
fn primes_of_degree(product: FpPoly, degree: usize) -> Result<Vec<FpPoly>> {
    let (field, mut random) = (product.field(), Random::new(0));
    let (mut parts, mut primes) = (vec![product], Vec::new());
    while let Some(part) = parts.pop() {
        match part.degree() {
            None | Some(0) => {}
            Some(length) if length == degree => primes.push(part),
            Some(length) => {
                let guess = FpPoly::new(field, (0..length).map(|_| random.below(field.prime())));
                let factor = separator(&guess, degree, &part)?.try_gcd(&part)?;
                parts.extend([part.over(&factor)?, factor]);
            }
        }
    }
    Ok(primes)
}

/// A polynomial that each prime of `modulus` divides for about half of all `guess`es.
///
/// Modulo each prime, the trace of `guess` lies in F_p. It is tested for being zero if p = 2, and
/// for being a square otherwise.
fn separator(guess: &FpPoly, degree: usize, modulus: &FpPoly) -> Result<FpPoly> {
    let p = modulus.field().prime();
    let mut trace = guess.clone();
    for _ in 1..degree {
        trace = power_modulo(&trace, p, modulus)?.try_add(guess)?;
    }
    if p == 2 {
        return Ok(trace);
    }
    power_modulo(&trace, p / 2, modulus)?.try_sub(&FpPoly::one_in(&modulus.field()))
}

fn power_modulo(base: &FpPoly, exponent: u64, modulus: &FpPoly) -> Result<FpPoly> {
    let (mut power, bits) = (base.residue(modulus)?, exponent.ilog2());
    for bit in (0..bits).rev() {
        checkpoint("raising to a power", (bits - bit) as usize, bits as usize)?;
        power = power.try_mul(&power)?.residue(modulus)?;
        if exponent >> bit & 1 == 1 {
            power = power.try_mul(base)?.residue(modulus)?;
        }
    }
    Ok(power)
}
