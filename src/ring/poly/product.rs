//! Products of polynomials over any field: term by term, and by Karatsuba's method.

use crate::error::Result;
use crate::ring::{Arithmetic, Field};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// From this number of nonzero terms in both factors, three products of half the length beat four.
const KARATSUBA: Cutoff = Cutoff { tuned: 96, lowered: 3 };

/// The product of two polynomials, each with at least one coefficient.
pub(super) fn product<K: Field>(field: &K::Context, a: &[K], b: &[K]) -> Result<Vec<K>> {
    let terms = |f: &[K]| f.iter().filter(|c| !c.vanishes()).count();
    let (sparser, other) = if terms(a) <= terms(b) { (a, b) } else { (b, a) };
    let mut result = vec![K::zero_in(field); a.len() + b.len() - 1];
    if KARATSUBA > terms(sparser) {
        for (i, c) in sparser.iter().enumerate().filter(|(_, c)| !c.vanishes()) {
            K::pidlin_intrinsics().add_multiple(&mut result[i..], c, other)?;
        }
        return Ok(result);
    }
    checkpoint("multiplying polynomials", 0, 1)?;
    let one = K::one_in(field);
    let add = |sum: &mut [K], f: &[K]| K::pidlin_intrinsics().add_multiple(sum, &one, f);
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let half = long.len().div_ceil(2);
    if short.len() <= half {
        for (i, part) in long.chunks(half).enumerate() {
            add(&mut result[i * half..], &product(field, short, part)?)?;
        }
        return Ok(result);
    }
    // With y = x^half, the product is a₀b₀·(1 − y) + (a₀ + a₁)(b₀ + b₁)·y + a₁b₁·(y² − y).
    let folded = |f: &[K]| {
        let mut sum = f[..half].to_vec();
        add(&mut sum, &f[half..]).map(|()| sum)
    };
    add(&mut result[half..], &product(field, &folded(a)?, &folded(b)?)?)?;
    for (start, a, b) in [(0, &a[..half], &b[..half]), (2 * half, &a[half..], &b[half..])] {
        let part = product(field, a, b)?;
        add(&mut result[start..], &part)?;
        K::pidlin_intrinsics().sub_multiple(&mut result[half..], &one, &part)?;
    }
    Ok(result)
}
