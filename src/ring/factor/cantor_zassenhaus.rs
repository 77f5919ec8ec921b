//! Factoring over a field of q elements: by degree, then within each degree (Cantor and
//! Zassenhaus, 1981).

use num_bigint::BigUint;
use num_integer::Integer;

use super::PrimePower;
use crate::error::Result;
use crate::modular::random::Random;
use crate::ring::integer::from_words;
use crate::ring::{Arithmetic, Field, Pid, Poly};
use crate::runtime::control::checkpoint;

/// The prime powers of a monic polynomial.
pub(super) fn factor<K: Field>(mut rest: Poly<K>, q: &BigUint) -> Result<Vec<PrimePower<Poly<K>>>> {
    let (x, total) = (Poly::variable(&rest.context()), rest.degree().unwrap_or(0));
    let (mut frobenius, mut degree, mut powers) = (x.clone(), 1, Vec::new());
    // x^(q^k) − x is the product of the primes whose degree divides k, each once. Primes are
    // divided out as often as they occur, so p-th powers need no care of their own.
    while Some(2 * degree) <= rest.degree() {
        checkpoint("factoring", 2 * degree, total)?;
        frobenius = frobenius.power_modulo(q, &rest)?;
        for prime in primes_of_degree(frobenius.try_sub(&x)?.try_gcd(&rest)?, degree, q)? {
            let exponent = rest.remove_factor(&prime)?;
            powers.push(PrimePower::new(prime, exponent));
        }
        degree += 1;
    }
    if !rest.is_unit() {
        powers.push(PrimePower::new(rest, 1));
    }
    Ok(powers)
}

/// The factors of a monic product of distinct primes of one `degree`.
fn primes_of_degree<K: Field>(
    product: Poly<K>,
    degree: usize,
    q: &BigUint,
) -> Result<Vec<Poly<K>>> {
    let (field, mut random) = (product.context(), Random::new(0));
    let mut element = |_| {
        let words = Vec::from_iter((0..=q.bits() / 64 + 1).map(|_| random.below(u64::MAX)));
        K::pidlin_field().element_at(&(from_words(&words) % q).into(), &field)
    };
    let (mut parts, mut primes) = (vec![product], Vec::new());
    while let Some(part) = parts.pop() {
        match part.degree() {
            None | Some(0) => {}
            Some(length) if length == degree => primes.push(part),
            Some(length) => {
                let guess = (0..length).filter_map(&mut element).collect();
                let guess = Poly::from_parts(field.clone(), guess);
                let factor = separator(&guess, degree, q, &part)?.try_gcd(&part)?;
                parts.extend([part.over(&factor)?, factor]);
            }
        }
    }
    Ok(primes)
}

/// A polynomial that each prime of `modulus` divides for about half of all `guess`es.
///
/// Modulo each prime, the trace of `guess` lies in GF(q). If q is odd, it is tested for being a
/// square. If q is even, the trace goes down to GF(2), and is tested for being zero.
fn separator<K: Field>(
    guess: &Poly<K>,
    degree: usize,
    q: &BigUint,
    modulus: &Poly<K>,
) -> Result<Poly<K>> {
    let trace = |subfield: &BigUint, terms: u64| {
        let next = |sum: Poly<K>, _| sum.power_modulo(subfield, modulus)?.try_add(guess);
        (1..terms).try_fold(guess.clone(), next)
    };
    if q.is_even() {
        return trace(&2_u8.into(), degree as u64 * (q.bits() - 1));
    }
    let character = trace(q, degree as u64)?.power_modulo(&(q >> 1), modulus)?;
    character.try_sub(&Poly::one_in(&modulus.context()))
}
