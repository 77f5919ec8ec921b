//! GF(p^k) as k coefficients in GF(p), end to end from degree 0 upwards.

use num_bigint::BigInt;
use num_integer::Integer;

use super::wide::{Encoding, zeroed};

pub(super) struct Coefficients<B> {
    base: B,
    prime: BigInt,
    /// The monic minimal polynomial without its leading term.
    minimal: Box<[u64]>,
}

impl<B: Encoding> Coefficients<B> {
    /// The field modulo the monic polynomial with these `lower` coefficients.
    pub fn new(base: B, prime: BigInt, lower: &[BigInt]) -> Self {
        Self { minimal: lower.iter().flat_map(|c| base.encode(c)).collect(), base, prime }
    }

    fn pairs<'a>(
        &self,
        x: &'a mut [u64],
        y: &'a [u64],
    ) -> impl Iterator<Item = (&'a mut [u64], &'a [u64])> {
        x.chunks_mut(self.base.width()).zip(y.chunks(self.base.width()))
    }
}

impl<B: Encoding> Encoding for Coefficients<B> {
    fn width(&self) -> usize {
        self.minimal.len()
    }

    fn encode(&self, index: &BigInt) -> Box<[u64]> {
        let (mut rest, mut words) = (index.clone(), Vec::with_capacity(self.width()));
        while rest != BigInt::ZERO {
            let digit;
            (rest, digit) = rest.div_rem(&self.prime);
            words.extend(self.base.encode(&digit));
        }
        words.resize(self.width(), 0);
        words.into()
    }

    fn decode(&self, x: &[u64]) -> BigInt {
        let digits = x.chunks(self.base.width()).map(|c| self.base.decode(c));
        digits.rfold(BigInt::ZERO, |index, digit| index * &self.prime + digit)
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        self.pairs(x, y).for_each(|(x, y)| self.base.add(x, y));
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        self.pairs(x, y).for_each(|(x, y)| self.base.sub(x, y));
    }

    /// The schoolbook product, then its remainder. The base can only subtract, so −y is used.
    fn product<'a>(&self, scratch: &'a mut Vec<u64>, x: &[u64], y: &[u64]) -> &'a [u64] {
        let (step, width, mut inner) = (self.base.width(), self.width(), Vec::new());
        let (negated, sum) = zeroed(scratch, 3 * width - step).split_at_mut(width);
        self.sub(negated, y);
        for (i, c) in x.chunks(step).enumerate() {
            self.base.sub_multiple(&mut inner, &mut sum[i * step..], c, negated);
        }
        for top in (width..sum.len()).step_by(step).rev() {
            let (lower, leading) = sum[top - width..].split_at_mut(width);
            self.base.sub_multiple(&mut inner, lower, &leading[..step], &self.minimal);
        }
        &sum[..width]
    }
}
