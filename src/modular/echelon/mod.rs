//! The reduced row echelon form modulo a prime.
//!
//! There is one elimination, in `halving`. It runs on three layouts of a row, each of which brings
//! its own matrix product:
//!
//! | layout | primes | for |
//! |---|---|---|
//! | `floats` | up to 2^26 | p-adic lifting, which needs an inverse and holds its digits in floats |
//! | `words` | below 2^64 | matrices over a prime field, and the coefficients of polynomial ones |
//! | `bits` | 2 | the same, with 64 entries to a word |

mod halving;
mod panels;

mod bits;
mod floats;
mod words;

pub(crate) use bits::reduce_bits;
pub(crate) use floats::Echelon;
pub(crate) use halving::RankProfile;
pub(crate) use words::reduce_words;

#[cfg(test)]
mod tests;
