//! Factoring over a field of q elements: by degree, then within each degree (Cantor and
//! Zassenhaus, 1981).

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::PrimePower;
use crate::error::Result;
use crate::modular::random::Random;
use crate::ring::integer::from_words;
use crate::ring::{Arithmetic, Euclidean, Field, FpPoly, Poly};
use crate::runtime::control::checkpoint;

/// A polynomial over a finite field. Its size is its degree.
pub(super) trait Finite: Euclidean<Size = Option<usize>> {
    /// The polynomial whose coefficients have these places in a list of the field's elements, which
    /// starts with zero and one.
    fn from_places(field: &Self::Context, places: impl Iterator<Item = BigUint>) -> Self;
}

impl Finite for FpPoly {
    fn from_places(&field: &Self::Context, places: impl Iterator<Item = BigUint>) -> Self {
        Self::new(field, places.filter_map(|place| place.try_into().ok()))
    }
}

impl<K: Field> Finite for Poly<K> {
    fn from_places(field: &K::Context, places: impl Iterator<Item = BigUint>) -> Self {
        let element = |place| K::pidlin_field().element_at(&BigInt::from(place), field);
        Self::from_parts(field.clone(), places.filter_map(element).collect())
    }
}

/// The prime powers of a monic polynomial.
pub(super) fn factor<R: Finite>(mut rest: R, q: &BigUint) -> Result<Vec<PrimePower<R>>> {
    let x = R::from_places(&rest.context(), (0..=1_u8).map(BigUint::from));
    let total = rest.size().unwrap_or(0);
    let (mut frobenius, mut degree, mut powers) = (x.clone(), 1, Vec::new());
    // x^(q^k) − x is the product of the primes whose degree divides k, each once. Primes are
    // divided out as often as they occur, so p-th powers need no care of their own.
    while Some(2 * degree) <= rest.size() {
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
fn primes_of_degree<R: Finite>(product: R, degree: usize, q: &BigUint) -> Result<Vec<R>> {
    let (field, mut random) = (product.context(), Random::new(0));
    let mut place = |_| {
        let words = Vec::from_iter((0..=q.bits() / 64 + 1).map(|_| random.below(u64::MAX)));
        from_words(&words) % q
    };
    let (mut parts, mut primes) = (vec![product], Vec::new());
    while let Some(part) = parts.pop() {
        match part.size() {
            None | Some(0) => {}
            Some(length) if length == degree => primes.push(part),
            Some(length) => {
                let guess = R::from_places(&field, (0..length).map(&mut place));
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
fn separator<R: Finite>(guess: &R, degree: usize, q: &BigUint, modulus: &R) -> Result<R> {
    let trace = |subfield: &BigUint, terms: u64| {
        let next = |sum: R, _| sum.power_modulo(subfield, modulus)?.try_add(guess);
        (1..terms).try_fold(guess.clone(), next)
    };
    if q.is_even() {
        return trace(&2_u8.into(), degree as u64 * (q.bits() - 1));
    }
    let character = trace(q, degree as u64)?.power_modulo(&(q >> 1), modulus)?;
    character.try_sub(&R::one_in(&modulus.context()))
}
