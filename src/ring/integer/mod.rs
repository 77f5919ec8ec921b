//! The integers, unbounded and in 128 bits.

mod big;
#[cfg(feature = "num-bigint-05")]
pub(crate) mod big_05;
pub(crate) mod decimal;
mod intrinsics;
pub(crate) mod lehmer;
pub(crate) mod long;
mod machine;
mod steps;

use num_bigint::{BigInt, BigUint};

use crate::error::{Error, Result};

/// The number whose 64-bit words these are, the least significant first.
pub(crate) fn from_words(words: &[u64]) -> BigUint {
    /// Numbers of up to this many words are split into halves on the stack.
    const ON_STACK: usize = 24;
    let by_halves = |halves: &mut [u32]| {
        let pairs = halves.as_chunks_mut().0.iter_mut().zip(words);
        pairs.for_each(|(pair, &word)| *pair = [word as u32, (word >> 32) as u32]);
        BigUint::from_slice(halves)
    };
    match *words {
        [] => BigUint::ZERO,
        [word] => word.into(),
        [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
        _ if words.len() <= ON_STACK => by_halves(&mut [0; 2 * ON_STACK][..2 * words.len()]),
        _ => by_halves(&mut vec![0; 2 * words.len()]),
    }
}

/// Passes on the digits of `n` in base 2^`width`, from the lowest. The width must be below 64.
#[inline]
pub(crate) fn for_each_chunk(n: &BigUint, width: u32, mut take: impl FnMut(u64)) {
    let (mut buffer, mut filled) = (0u128, 0);
    for word in n.iter_u64_digits() {
        (buffer, filled) = (buffer | u128::from(word) << filled, filled + 64);
        while filled >= width {
            take(buffer as u64 & ((1 << width) - 1));
            (buffer, filled) = (buffer >> width, filled - width);
        }
    }
    take(buffer as u64);
}

/// Reads decimal digits with an optional sign.
pub(crate) fn parse(text: &str) -> Result<BigInt> {
    let trimmed = text.trim().replace('−', "-");
    let digits = trimmed.strip_prefix(['+', '-']).unwrap_or(&trimmed);
    if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return Err(Error::invalid_element(text, "not an integer"));
    }
    let magnitude = decimal::from_digits(digits.as_bytes());
    Ok(if trimmed.starts_with('-') { -magnitude } else { magnitude })
}
