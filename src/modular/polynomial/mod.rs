//! Polynomials modulo a prime, as their coefficients from degree 0 upwards.

pub(crate) mod binary;
pub(crate) mod convolution;
pub(crate) mod division;
pub(crate) mod product;

mod ntt;
mod roots;
#[cfg(test)]
mod tests;

pub(crate) use ntt::SHORTEST as SHORTEST_TRANSFORM;

use super::rows;
use super::word::Modulus;

/// The words without the zeros at their end.
#[inline]
pub(crate) fn trimmed(words: &[u64]) -> &[u64] {
    &words[..words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)]
}

/// Removes the zeros at the end.
#[inline]
pub(crate) fn trim(words: &mut Vec<u64>) {
    words.truncate(trimmed(words).len());
}

/// target −= factor·x^shift·source, trimmed.
pub(crate) fn sub_shifted(
    modulus: Modulus,
    target: &mut Vec<u64>,
    factor: u64,
    shift: usize,
    source: &[u64],
) {
    if !source.is_empty() {
        target.resize(target.len().max(shift + source.len()), 0);
        rows::sub_multiple(modulus, &mut target[shift..], factor, source);
        trim(target);
    }
}
