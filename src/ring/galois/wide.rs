//! What the fields whose elements take several words have in common.

use std::panic::{RefUnwindSafe, UnwindSafe};

use num_bigint::BigInt;

use crate::modular::rows;
use crate::modular::word::Modulus;

/// A finite field that encodes each element in one way, as a fixed number of words. Those of zero
/// are all zero.
pub(super) trait Encoding: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The words of an element.
    fn width(&self) -> usize;

    /// The element of an [index](super::Gf::index).
    fn encode(&self, index: &BigInt) -> Box<[u64]>;

    /// The index of an element.
    fn decode(&self, x: &[u64]) -> BigInt;

    /// x += y.
    fn add(&self, x: &mut [u64], y: &[u64]);

    /// x −= y.
    fn sub(&self, x: &mut [u64], y: &[u64]);

    /// x·y, somewhere in `scratch`, which may be used again to save an allocation.
    fn product<'a>(&self, scratch: &'a mut Vec<u64>, x: &[u64], y: &[u64]) -> &'a [u64];

    /// x −= factor·y.
    fn sub_product(&self, scratch: &mut Vec<u64>, x: &mut [u64], factor: &[u64], y: &[u64]) {
        if !is_zero(y) {
            self.sub(x, self.product(scratch, factor, y));
        }
    }

    /// target −= factor·source, for elements that lie end to end.
    fn sub_multiple(
        &self,
        scratch: &mut Vec<u64>,
        target: &mut [u64],
        factor: &[u64],
        source: &[u64],
    ) {
        for (x, y) in target.chunks_mut(factor.len()).zip(source.chunks(factor.len())) {
            self.sub_product(scratch, x, factor, y);
        }
    }
}

pub(super) fn is_zero(x: &[u64]) -> bool {
    x.iter().all(|&word| word == 0)
}

/// The words of a number that is not negative, least significant first.
pub(super) fn padded(n: &BigInt, width: usize) -> Box<[u64]> {
    n.iter_u64_digits().chain(std::iter::repeat(0)).take(width).collect()
}

/// Makes `scratch` so many zeros.
pub(super) fn zeroed(scratch: &mut Vec<u64>, length: usize) -> &mut [u64] {
    scratch.clear();
    scratch.resize(length, 0);
    scratch
}

/// GF(p) for a word-sized p, as the coefficients of an extension.
impl Encoding for Modulus {
    fn width(&self) -> usize {
        1
    }

    fn encode(&self, index: &BigInt) -> Box<[u64]> {
        padded(index, 1)
    }

    fn decode(&self, x: &[u64]) -> BigInt {
        x[0].into()
    }

    fn add(&self, x: &mut [u64], y: &[u64]) {
        x[0] = Modulus::add(*self, x[0], y[0]);
    }

    fn sub(&self, x: &mut [u64], y: &[u64]) {
        x[0] = Modulus::sub(*self, x[0], y[0]);
    }

    fn product<'a>(&self, scratch: &'a mut Vec<u64>, x: &[u64], y: &[u64]) -> &'a [u64] {
        zeroed(scratch, 1)[0] = self.mul(x[0], y[0]);
        scratch
    }

    fn sub_multiple(&self, _: &mut Vec<u64>, target: &mut [u64], factor: &[u64], source: &[u64]) {
        rows::sub_multiple(*self, target, factor[0], source);
    }
}
