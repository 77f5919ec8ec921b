//! The integers, unbounded and in 128 bits.

mod big;
#[cfg(feature = "num-bigint-05")]
pub(crate) mod big_05;
pub(crate) mod decimal;
mod intrinsics;
pub(crate) mod lehmer;
mod machine;

use num_bigint::{BigInt, BigUint};

use crate::error::{Error, Result};

/// The number whose 64-bit words these are, the least significant first.
pub(crate) fn from_words(words: &[u64]) -> BigUint {
    /// Numbers of up to this many words are split into halves on the stack.
    const ON_STACK: usize = 8;
    let halves = words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]);
    match *words {
        [] => BigUint::ZERO,
        [word] => word.into(),
        _ if words.len() <= ON_STACK => {
            let mut buffer = [0; 2 * ON_STACK];
            buffer.iter_mut().zip(halves).for_each(|(slot, half)| *slot = half);
            BigUint::from_slice(&buffer[..2 * words.len()])
        }
        _ => BigUint::new(halves.collect()),
    }
}

/// Reads decimal digits with an optional sign.
pub(crate) fn parse(text: &str) -> Result<BigInt> {
    let trimmed = text.trim().replace('−', "-");
    let digits = trimmed.strip_prefix(['+', '-']).unwrap_or(&trimmed);
    let value = digits.bytes().all(|b| b.is_ascii_digit()).then(|| trimmed.parse().ok());
    value.flatten().ok_or_else(|| Error::invalid_element(text, "not an integer"))
}
