//! Integers in decimal. Outputs reach hundreds of megabytes, so they bypass `fmt`.

use num_bigint::{BigInt, Sign};

use super::long;
use crate::error::Result;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// The largest power of ten in a word, and its exponent.
const CHUNK: (u64, usize) = (10_000_000_000_000_000_000, 19);

/// Up to this many words, dividing on the stack beats num-bigint's conversion.
const SHORT_WORDS: usize = 32;

/// num-bigint reads digits in quadratic time, so more than this many are read in two halves.
const HALVED_DIGITS: Cutoff = Cutoff { tuned: 8000, lowered: 20 };

/// The number that some ASCII digits spell; zero if there are none.
pub(crate) fn from_digits(digits: &[u8]) -> Result<BigInt> {
    if HALVED_DIGITS >= digits.len() {
        return Ok(BigInt::parse_bytes(digits, 10).unwrap_or_default());
    }
    checkpoint("reading a long number", 0, 1)?;
    let (high, low) = digits.split_at(digits.len() / 2);
    Ok((long::mul(&from_digits(high)?, &long::pow(5, low.len())) << low.len()) + from_digits(low)?)
}

#[inline]
pub(crate) fn push_word(text: &mut Vec<u8>, word: impl itoa::Integer) {
    text.extend_from_slice(itoa::Buffer::new().format(word).as_bytes());
}

pub(crate) fn push_integer(text: &mut Vec<u8>, n: &BigInt) {
    if n.sign() == Sign::Minus {
        text.push(b'-');
    }
    let mut words = n.iter_u64_digits();
    match words.len() {
        0 => text.push(b'0'),
        1 => push_word(text, words.next().unwrap_or(0)),
        length @ ..=SHORT_WORDS => {
            let mut buffer = [0; SHORT_WORDS];
            buffer.iter_mut().zip(words).for_each(|(slot, word)| *slot = word);
            push_words(text, &mut buffer[..length]);
        }
        _ => text.extend(n.magnitude().to_radix_be(10).iter().map(|digit| b'0' + digit)),
    }
}

/// Appends the number with these words, the least significant first and the last one nonzero.
fn push_words(text: &mut Vec<u8>, words: &mut [u64]) {
    if let [word] = *words {
        return push_word(text, word);
    }
    let mut remainder = 0;
    for word in words.iter_mut().rev() {
        let wide = u128::from(remainder) << 64 | u128::from(*word);
        *word = (wide / u128::from(CHUNK.0)) as u64;
        remainder = (wide as u64).wrapping_sub(word.wrapping_mul(CHUNK.0));
    }
    let length = words.len() - usize::from(words.ends_with(&[0]));
    push_words(text, &mut words[..length]);
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(remainder);
    text.resize(text.len() + CHUNK.1 - digits.len(), b'0');
    text.extend_from_slice(digits.as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_text_is_read_in_halves() {
        for n in [BigInt::from(7).pow(300), BigInt::from(10).pow(99) + 1] {
            let text = n.to_string();
            assert_eq!(crate::runtime::cutoff::lowered(|| from_digits(text.as_bytes())), Ok(n));
        }
    }
}
