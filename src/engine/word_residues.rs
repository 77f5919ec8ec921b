//! Congruences over Z modulo a number of at most 2⁶⁴, with the residues in words.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::error::Result;
use crate::generic::congruences::{self, Modulo, ResidueRing};
use crate::matrix::Matrix;
use crate::modular::word::Modulus;
use crate::ring::integer::word_residue;

/// The Hermite basis of all x with A x ≡ 0 modulo a positive g.
pub(super) fn solutions(a: &Matrix<BigInt>, g: &BigInt) -> Result<Matrix<BigInt>> {
    match g.to_u128() {
        Some(g_word @ ..WORD) => {
            congruences::solutions(a, g, &Words(Some(Modulus::new(g_word as u64))))
        }
        Some(WORD) => congruences::solutions(a, g, &Words(None)),
        _ => congruences::solutions(a, g, &Modulo(g)),
    }
}

const WORD: u128 = 1 << 64;

/// Z modulo a word, or without one modulo 2⁶⁴, where arithmetic simply wraps.
struct Words(Option<Modulus>);

impl ResidueRing<BigInt> for Words {
    type Residue = u64;

    fn reduce(&self, n: &BigInt) -> Result<u64> {
        let low = n.iter_u64_digits().next().unwrap_or(0);
        Ok(match self.0 {
            Some(g) => word_residue(n, g),
            None if n.is_negative() => low.wrapping_neg(),
            None => low,
        })
    }

    fn lift(&self, x: &u64) -> BigInt {
        (*x).into()
    }

    fn negated_quotient(&self, x: &u64, d: &BigInt) -> Result<Option<u64>> {
        let quotient = d.to_u64().filter(|&d| x.is_multiple_of(d)).map(|d| x / d);
        Ok(quotient.map(|q| self.0.map_or(q.wrapping_neg(), |g| g.neg(q))))
    }

    fn dot(&self, start: u64, a: &[u64], b: &[u64]) -> Result<u64> {
        let pairs = a.iter().copied().zip(b.iter().copied());
        Ok(match self.0 {
            Some(g) => g.sum_products(start, pairs),
            None => pairs.fold(start, |sum, (a, b)| sum.wrapping_add(a.wrapping_mul(b))),
        })
    }

    fn add_multiple(&self, target: &mut [u64], &factor: &u64, source: &[u64]) -> Result<()> {
        let pairs = target.iter_mut().zip(source);
        match self.0 {
            Some(g) if g.get() >> 63 == 0 => {
                // Shoup's product: ⌊factor·2⁶⁴/g⌋ gives each quotient by g, or one less.
                let scaled = (u128::from(factor) << 64) / u128::from(g.get());
                for (x, &y) in pairs {
                    let quotient = ((u128::from(scaled as u64) * u128::from(y)) >> 64) as u64;
                    let product =
                        factor.wrapping_mul(y).wrapping_sub(quotient.wrapping_mul(g.get()));
                    let sum = *x + product.min(product.wrapping_sub(g.get()));
                    *x = sum.min(sum.wrapping_sub(g.get()));
                }
            }
            Some(g) => pairs.for_each(|(x, &y)| *x = g.mul_add(factor, y, *x)),
            None => pairs.for_each(|(x, &y)| *x = x.wrapping_add(factor.wrapping_mul(y))),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{integers, matrices, seeded};

    const MODULI: [i128; 10] =
        [1, 2, 12, 720_720, (1 << 63) - 1, 1 << 63, (1 << 64) - 1, 1 << 64, (1 << 32) - 1, 3 << 64];

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn agrees_with_the_generic_residues(
            a in matrices((), integers(70), 4, 6),
            g in proptest::sample::select(&MODULI).prop_map(BigInt::from),
        ) {
            prop_assert_eq!(solutions(&a, &g)?, congruences::solutions(&a, &g, &Modulo(&g))?);
        }
    }
}
