//! The primes of the number-theoretic transform, and their tables of roots of unity.

use std::sync::{Arc, OnceLock};

use pulp::Scalar;

use crate::modular::lanes::Lanes;
use crate::modular::word::Modulus;
use crate::runtime::simd::dispatched;

/// The largest primes below 2^49 that are 1 modulo 2^32, each with an element of order 2^32.
pub(super) const PRIMES: [(Modulus, u64); 4] = [
    (Modulus::new(0x1_fffe_0000_0001), 552_157_008_438_139),
    (Modulus::new(0x1_fffc_0000_0001), 57_384_681_695_955),
    (Modulus::new(0x1_ffe7_0000_0001), 139_266_669_608_062),
    (Modulus::new(0x1_ffe1_0000_0001), 156_219_524_466_599),
];

/// A table costs as much as a transform, so those of lengths below two to this power are kept.
/// All of them together take 2 MB.
const KEPT_LOGARITHMS: usize = 15;

pub(super) struct Roots {
    /// Value h + j is ω^j for the root ω of order 2h, for each power of two h and each j < h.
    pub forward: Vec<f64>,
    /// Likewise for the inverse roots.
    pub inverse: Vec<f64>,
}

impl Roots {
    /// The table for the prime at `index` and a `length` that is a power of two.
    pub fn get(index: usize, length: usize) -> Arc<Self> {
        static KEPT: [[OnceLock<Arc<Roots>>; KEPT_LOGARITHMS]; PRIMES.len()] =
            [const { [const { OnceLock::new() }; _] }; _];
        let new = || {
            Arc::new(dispatched(
                #[inline(always)]
                || Self::new(PRIMES[index], length),
            ))
        };
        match KEPT[index].get(length.ilog2() as usize) {
            Some(kept) => Arc::clone(kept.get_or_init(new)),
            None => new(),
        }
    }

    #[inline(always)]
    fn new((prime, generator): (Modulus, u64), length: usize) -> Self {
        let scalar = Lanes::new(Scalar, prime.get());
        let (mut forward, mut inverse) = (vec![1.0; length], vec![1.0; length]);
        let mut of_order = [generator; 33];
        for log in (0..32).rev() {
            of_order[log] = prime.mul(of_order[log + 1], of_order[log + 1]);
        }
        for (log, &root) in (2..=length.ilog2()).zip(&of_order[2..]) {
            let (half, root) = (1 << (log - 1), root as f64);
            let (squares, powers) = forward[half / 2..2 * half].split_at_mut(half / 2);
            for (pair, &square) in powers.chunks_exact_mut(2).zip(&*squares) {
                (pair[0], pair[1]) = (square, scalar.reduce(scalar.mul(square, root)));
            }
            // ω^−j = −ω^(h−j)
            for (target, power) in inverse[half + 1..].iter_mut().zip(powers[1..].iter().rev()) {
                *target = -power;
            }
        }
        Self { forward, inverse }
    }
}
