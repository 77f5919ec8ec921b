//! Long numbers from and into machine words.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use crate::modular::word::Modulus;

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

/// The residue of `n` in `0..modulus`.
#[inline]
pub(crate) fn word_residue(n: &BigInt, modulus: Modulus) -> u64 {
    let small = n.magnitude().to_u64().filter(|&word| word < modulus.get());
    let magnitude = small.unwrap_or_else(|| modulus.reduce_words(n.iter_u64_digits().rev()));
    // A branch on the sign would be mispredicted half of the time.
    [magnitude, modulus.neg(magnitude)][usize::from(n.is_negative())]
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
