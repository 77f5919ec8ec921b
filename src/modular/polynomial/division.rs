//! Division with remainder, as a division of power series, and Euclid's algorithm, by the half-gcd
//! recursion of Knuth and Schönhage. Both cost a few products, times a logarithm for the gcd.

use super::product::{coefficient, product};
use super::{sub_shifted, trim};
use crate::error::Result;
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// From this length of both quotient and divisor, halving the quotient beats its recurrence.
const HALVE_QUOTIENT: Cutoff = Cutoff { tuned: 48, lowered: 3 };

/// From this length, a reciprocal shared by both halves beats dividing each (Newton's iteration).
const NEWTON: Cutoff = Cutoff { tuned: 2048, lowered: 12 };

/// From this fall in degree, the recursive Euclidean algorithm beats the plain one.
const HALF_GCD: Cutoff = Cutoff { tuned: 128, lowered: 3 };

/// The quotient and remainder of trimmed polynomials. The divisor is not zero.
pub(crate) fn div_rem(modulus: Modulus, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    if a.len() < b.len() {
        return (Vec::new(), a.to_vec());
    }
    // Reversed, the quotient is the start of a quotient of power series.
    let (terms, degree) = (a.len() + 1 - b.len(), b.len() - 1);
    let reversed = |f: &[u64]| Vec::from_iter(f.iter().rev().take(terms).copied());
    let mut quotient = reversed(a);
    divide_series(modulus, &mut quotient, &reversed(b), leading_inverse(modulus, b));
    quotient.reverse();

    let mut remainder = a[..degree].to_vec();
    subtract(modulus, &mut remainder, &product(modulus, low(&quotient, degree), &b[..degree]));
    trim(&mut remainder);
    (quotient, remainder)
}

/// Divides `series` by `divisor`, whose constant term has this `inverse`, to its own precision.
///
/// It goes from the low terms up. Those passed hold the quotient, and the rest hold what remains of
/// the series once that much of the quotient times the divisor is taken off.
fn divide_series(modulus: Modulus, series: &mut [u64], divisor: &[u64], inverse: u64) {
    let (terms, divisor) = (series.len(), low(divisor, series.len()));
    if HALVE_QUOTIENT > divisor.len() {
        for i in 0..terms {
            let known = coefficient(modulus, divisor, &series[..i], i);
            series[i] = modulus.mul(modulus.sub(series[i], known), inverse);
        }
        return;
    }
    let block = divisor.len().div_ceil(2);
    let is_long = NEWTON <= divisor.len();
    let reciprocal = is_long.then(|| {
        let mut one = vec![0; block];
        one[0] = 1;
        divide_series(modulus, &mut one, divisor, inverse);
        one
    });
    for start in (0..terms).step_by(block) {
        let (known, rest) = series[start..].split_at_mut(block.min(terms - start));
        match &reciprocal {
            Some(r) => known.copy_from_slice(&product(modulus, known, r)[..known.len()]),
            None => divide_series(modulus, known, divisor, inverse),
        }
        if !rest.is_empty() {
            subtract(modulus, rest, &product(modulus, known, divisor)[block..]);
        }
    }
}

fn low(f: &[u64], terms: usize) -> &[u64] {
    &f[..terms.min(f.len())]
}

/// target −= source, as far as both reach.
fn subtract(modulus: Modulus, target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(x, &y)| *x = modulus.sub(*x, y));
}

/// The inverse of the leading coefficient; one for the zero polynomial.
pub(crate) fn leading_inverse(modulus: Modulus, f: &[u64]) -> u64 {
    f.last().and_then(|&c| modulus.inverse(c)).unwrap_or(1)
}

/// The rows (s, t) that give two consecutive remainders as s·a + t·b.
type Cofactors = [[Vec<u64>; 2]; 2];

/// The last nonzero remainder g of trimmed polynomials, then s and t with g = s·a + t·b.
pub(crate) fn bezout(modulus: Modulus, a: &[u64], b: &[u64]) -> Result<[Vec<u64>; 3]> {
    let [s, t] = if a.len() < b.len() {
        let [[t, s], _] = euclid(modulus, b, a, 0)?;
        [s, t]
    } else {
        let [row, _] = euclid(modulus, a, b, 0)?;
        row
    };
    Ok([combination(modulus, [&s, &t], [a, b]), s, t])
}

/// Runs Euclid's algorithm, for deg a ≥ deg b, to the first remainder of degree below `goal`.
fn euclid(modulus: Modulus, a: &[u64], b: &[u64], goal: usize) -> Result<Cofactors> {
    if b.len() <= goal {
        return Ok(identity());
    }
    // The quotients of a fall by k degrees depend only on the top 2k + 1 coefficients.
    let fall = a.len() - 1 - goal;
    let ignored = goal.saturating_sub(fall);
    let (a, b, goal) = (&a[ignored..], &b[ignored..], goal - ignored);
    if HALF_GCD > fall {
        return Ok(plain_euclid(modulus, a, b, goal));
    }
    checkpoint("gcd", 0, fall)?;
    let first = euclid(modulus, a, b, goal + fall.div_ceil(2))?;
    let [a, b] = first.each_ref().map(|[s, t]| combination(modulus, [s, t], [a, b]));
    if b.len() <= goal {
        return Ok(first);
    }
    let (mut quotient, remainder) = div_rem(modulus, &a, &b);
    quotient.iter_mut().for_each(|c| *c = modulus.neg(*c));
    let [upper, lower] = first;
    let next = [0, 1].map(|j| combination(modulus, [&[1], &quotient], [&upper[j], &lower[j]]));
    let second = euclid(modulus, &b, &remainder, goal)?;
    checkpoint("gcd", fall, fall)?;
    Ok(second.map(|[s, t]| [0, 1].map(|j| combination(modulus, [&s, &t], [&lower[j], &next[j]]))))
}

fn plain_euclid(modulus: Modulus, a: &[u64], b: &[u64], goal: usize) -> Cofactors {
    let (mut a, mut b, [mut upper, mut lower]) = (a.to_vec(), b.to_vec(), identity());
    while b.len() > goal {
        let inverse = leading_inverse(modulus, &b);
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let factor = modulus.mul(a[a.len() - 1], inverse);
            sub_shifted(modulus, &mut a, factor, shift, &b);
            for (target, source) in upper.iter_mut().zip(&lower) {
                sub_shifted(modulus, target, factor, shift, source);
            }
        }
        (a, b, upper, lower) = (b, a, lower, upper);
    }
    [upper, lower]
}

fn identity() -> Cofactors {
    [[vec![1], vec![]], [vec![], vec![1]]]
}

/// s·a + t·b.
fn combination(modulus: Modulus, [s, t]: [&[u64]; 2], [a, b]: [&[u64]; 2]) -> Vec<u64> {
    let mut sum = product(modulus, s, a);
    sub_shifted(modulus, &mut sum, modulus.neg(1), 0, &product(modulus, t, b));
    sum
}
