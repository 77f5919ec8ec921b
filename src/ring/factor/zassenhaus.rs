//! Factoring over Q: modulo a prime, then Hensel's lifting, then a search for the products of the
//! lifted factors that have small coefficients (Zassenhaus, 1969).

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::cantor_zassenhaus;
use crate::error::Result;
use crate::ring::rational::{clear_denominators, make_primitive};
use crate::ring::{Arithmetic, GaloisField, Gf, Pid, Poly};
use crate::runtime::control::checkpoint;

/// The prime with the fewest factors among this many is used.
const PRIMES_TRIED: usize = 3;

/// The primes start here: a longer one takes fewer steps to lift, but more to factor by.
const FIRST_PRIME: u64 = 1 << 20;

/// The products of integers that the search may take: about a second.
const BUDGET: usize = 10_000_000;

/// With up to this many modular factors, trying all their subsets is quick.
const FEW_FACTORS: usize = 10;

/// A polynomial whose coefficients are integers.
type Integral = Poly<BigRational>;

/// The irreducible factors, as integer coefficients, of a square-free polynomial that x does not
/// divide, unless the search is too long.
pub(super) fn factor(coefficients: Vec<&BigRational>) -> Result<Option<Vec<Vec<BigInt>>>> {
    let mut f = primitive(clear_denominators(coefficients.iter().copied()).0)?;
    let mut factors = modular_factors(&f)?;
    let mut found = Vec::new();
    if factors.len() > FEW_FACTORS {
        found = split_off_cyclotomic(&mut f, &mut factors)?;
    }
    if factors.len() > 1 {
        // A factor g of f, scaled to the leading coefficient of f, has coefficients of at most
        // 2^deg(g) times the sum of the magnitudes of those of f (Mignotte, 1974).
        let norm: BigInt = integers(&f).map(BigInt::abs).sum();
        let (lifted, modulus) = lift(&f, &factors, &(norm << f.coefficients().len()))?;
        let Some(more) = recombine(f, lifted, &modulus)? else { return Ok(None) };
        found.extend(more);
    } else if !f.is_unit() {
        found.push(f);
    }
    Ok(Some(found.iter().map(|g| integers(g).cloned().collect()).collect()))
}

/// Takes the cyclotomic polynomials out of f and its modular `factors`. They are irreducible, but
/// have so many modular factors that the search would fail, and every matrix of finite order has them.
///
/// Modulo a factor of Φₙ, the order of x is n. Once the Φ of the smaller orders are gone, the gcd
/// of f and xⁿ − 1 is Φₙ or 1.
fn split_off_cyclotomic(f: &mut Integral, factors: &mut Vec<Poly<Gf>>) -> Result<Vec<Integral>> {
    // Below this n, the prime does not divide n, and n < 6·φ(n).
    let highest = (6 * f.coefficients().len()).min(FIRST_PRIME as usize);
    let (field, mut orders, mut found) = (factors[0].context(), BTreeSet::new(), Vec::new());
    for g in factors.iter() {
        let (one, mut power) = (Poly::one_in(&field), Poly::one_in(&field));
        for n in 1..highest {
            power.shift_up(1);
            power = power.residue(g)?;
            if power == one {
                orders.insert(n);
                break;
            }
        }
    }
    for n in orders {
        let mut power = Integral::one_in(&());
        power.shift_up(n);
        let common = f.try_gcd(&power.try_sub(&Integral::one_in(&()))?)?;
        *f = f.over(&common)?;
        found.extend(Some(common).filter(|common| !common.is_unit()));
    }
    let image = reduced(&field, integers(f).cloned());
    for g in std::mem::take(factors) {
        factors.extend(g.is_divisor_of(&image)?.then_some(g));
    }
    Ok(found)
}

fn integers(f: &Integral) -> impl DoubleEndedIterator<Item = &BigInt> {
    f.coefficients().iter().map(BigRational::numer)
}

fn integral(coefficients: impl IntoIterator<Item = BigInt>) -> Integral {
    Poly::from_parts((), coefficients.into_iter().map(BigRational::from).collect())
}

fn primitive(mut coefficients: Vec<BigInt>) -> Result<Integral> {
    make_primitive(&mut coefficients).map(|()| integral(coefficients))
}

fn leading(f: &Integral) -> BigInt {
    integers(f).next_back().cloned().unwrap_or_default()
}

fn reduced(field: &GaloisField, coefficients: impl Iterator<Item = BigInt>) -> Poly<Gf> {
    Poly::from_parts(field.clone(), coefficients.map(|c| Gf::new(field, c)).collect())
}

/// The residue of least magnitude.
fn balanced(n: &BigInt, modulus: &BigInt) -> BigInt {
    let residue = n.mod_floor(modulus);
    if &residue << 1 > *modulus { residue - modulus } else { residue }
}

/// The monic factors modulo a prime that keeps the degree, and keeps them distinct. Only the primes
/// of the leading coefficient and of the discriminant fail.
fn modular_factors(f: &Integral) -> Result<Vec<Poly<Gf>>> {
    let mut tried: Vec<Vec<Poly<Gf>>> = Vec::new();
    for field in (FIRST_PRIME..).filter_map(|n| GaloisField::new(n).ok()) {
        checkpoint("factoring", tried.len(), PRIMES_TRIED)?;
        let image = reduced(&field, integers(f).cloned()).normal_associate()?;
        if image.degree() == f.degree() && image.try_gcd(&image.derivative()?)?.is_unit() {
            let powers = cantor_zassenhaus::factor(image, field.order().magnitude())?;
            tried.push(powers.into_iter().map(|power| power.prime).collect());
        }
        if tried.len() == PRIMES_TRIED || tried.last().is_some_and(|factors| factors.len() == 1) {
            break;
        }
    }
    Ok(tried.into_iter().min_by_key(Vec::len).unwrap_or_default())
}

/// The product of `factors` and a constant, with balanced coefficients.
fn product<'a>(
    constant: BigInt,
    mut factors: impl Iterator<Item = &'a Integral>,
    modulus: &BigInt,
) -> Result<Integral> {
    factors.try_fold(integral([constant]), |product, g| {
        checkpoint("factoring", 0, 1)?;
        Ok(integral(integers(&product.try_mul(g)?).map(|c| balanced(c, modulus))))
    })
}

/// The monic factors modulo a power of the prime that is above `bound`, and that power.
///
/// If f = lc(f)·∏gᵢ + m·e, then gᵢ + m·(e·wᵢ mod gᵢ) are the factors modulo m·p, where wᵢ is the
/// inverse of f/gᵢ modulo gᵢ and p.
fn lift(f: &Integral, factors: &[Poly<Gf>], bound: &BigInt) -> Result<(Vec<Integral>, BigInt)> {
    let field = factors[0].context();
    let image = reduced(&field, integers(f).cloned());
    let weight = |g| Ok(image.over(g)?.inverse_modulo(g)?.expect("the factors are distinct"));
    let weights = factors.iter().map(weight).collect::<Result<Vec<_>>>()?;
    let scaled =
        |g: &Poly<Gf>, m: &BigInt| integral(g.coefficients().iter().map(|c| c.index() * m));
    let mut lifted = Vec::from_iter(factors.iter().map(|g| scaled(g, &BigInt::one())));
    let mut modulus = field.order();
    while modulus <= *bound {
        let next = &modulus * field.order();
        let error = f.try_sub(&product(leading(f), lifted.iter(), &next)?)?;
        let error = reduced(&field, integers(&error).map(|c| c / &modulus));
        for ((lifted, g), weight) in lifted.iter_mut().zip(factors).zip(&weights) {
            *lifted = lifted.try_add(&scaled(&error.try_mul(weight)?.residue(g)?, &modulus))?;
        }
        modulus = next;
    }
    Ok((lifted, modulus))
}

/// Tries the subsets of the lifted factors from the smallest up, so each factor found is irreducible.
fn recombine(
    mut rest: Integral,
    mut lifted: Vec<Integral>,
    modulus: &BigInt,
) -> Result<Option<Vec<Integral>>> {
    let (mut found, mut subset, mut spent) = (Vec::new(), vec![0], 0);
    while 2 * subset.len() <= lifted.len() {
        spent += subset.len() * (1 + modulus.bits() as usize / 256);
        if spent > BUDGET {
            return Ok(None);
        }
        checkpoint("factoring", spent, BUDGET)?;
        let (chosen, lead) = (subset.iter().map(|&i| &lifted[i]), leading(&rest));
        let constant = |g: &Integral| g.coefficients()[0].numer().clone();
        // The constant terms rule out nearly every subset.
        let term = chosen.clone().fold(lead.clone(), |term, g| term * constant(g) % modulus);
        if balanced(&term, modulus).is_divisor_of(&(&lead * constant(&rest)))? {
            spent += rest.coefficients().len().pow(2);
            let g = primitive(integers(&product(lead, chosen, modulus)?).cloned().collect())?;
            if let Some(cofactor) = rest.try_div(&g)? {
                found.push(g);
                rest = cofactor;
                subset.iter().rev().for_each(|&i| drop(lifted.remove(i)));
                subset = (0..subset.len()).collect();
                continue;
            }
        }
        advance(&mut subset, lifted.len());
    }
    found.push(rest);
    Ok(Some(found))
}

/// Goes on to the next ascending list of indices below `count`: by length, then by dictionary order.
fn advance(subset: &mut Vec<usize>, count: usize) {
    let size = subset.len();
    match (0..size).rfind(|&i| subset[i] + size - i < count) {
        Some(i) => {
            let start = subset[i] + 1;
            subset[i..].iter_mut().zip(start..).for_each(|(slot, index)| *slot = index);
        }
        None => *subset = (0..=size).collect(),
    }
}
