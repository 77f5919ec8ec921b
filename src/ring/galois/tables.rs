//! Arithmetic in a field of q ≤ 2^16 elements, by tables of logarithms.
//!
//! An element is the number whose digits in base p are its coefficients.

use crate::modular::polynomial::{division::div_rem, product::product};
use crate::modular::word::Modulus;

pub(super) struct Tables {
    prime: u32,
    /// The powers of a primitive element, twice over, so that a sum of logarithms is an index.
    powers: Vec<u16>,
    /// The logarithm of each nonzero element.
    logarithms: Vec<u16>,
}

impl Tables {
    /// The tables modulo the monic irreducible polynomial with these coefficients.
    pub fn new(modulus: Modulus, minimal: &[u64]) -> Self {
        let p = modulus.get();
        let order = p.pow(minimal.len() as u32 - 1);
        let powers_of = |candidate: u64| {
            let rest = std::iter::successors(Some(candidate), |&n| (n >= p).then(|| n / p));
            let (factor, mut power) = (Vec::from_iter(rest.map(|n| n % p)), vec![1]);
            let mut powers = Vec::new();
            while powers.is_empty() || power != [1] {
                powers.push(power.iter().rfold(0, |index, digit| index * p + digit) as u16);
                power = div_rem(modulus, &product(modulus, &power, &factor), minimal).1;
            }
            powers
        };
        // The powers of an element that is not primitive are not primitive either.
        let (mut logarithms, mut is_tried) = (vec![0; order as usize], vec![false; order as usize]);
        let mut powers = vec![1];
        for candidate in 2..order {
            if (powers.len() as u64) < order - 1 && !is_tried[candidate as usize] {
                powers = powers_of(candidate);
                powers.iter().for_each(|&power| is_tried[usize::from(power)] = true);
            }
        }
        for (logarithm, &power) in powers.iter().enumerate() {
            logarithms[usize::from(power)] = logarithm as u16;
        }
        Self { prime: p as u32, powers: powers.repeat(2), logarithms }
    }

    /// The image of an integer.
    pub fn integer(&self, n: i64) -> u16 {
        n.rem_euclid(self.prime.into()) as u16
    }

    #[inline]
    fn logarithm(&self, x: u16) -> usize {
        self.logarithms[usize::from(x)].into()
    }

    #[inline]
    pub fn mul(&self, x: u16, y: u16) -> u16 {
        if x == 0 || y == 0 { 0 } else { self.powers[self.logarithm(x) + self.logarithm(y)] }
    }

    /// The inverse of a nonzero element.
    #[inline]
    pub fn inverse(&self, x: u16) -> u16 {
        self.powers[self.powers.len() / 2 - self.logarithm(x)]
    }

    #[inline]
    pub fn neg(&self, x: u16) -> u16 {
        self.mul(x, (self.prime - 1) as u16)
    }

    /// x + y = x·(1 + y/x), and adding one changes only the lowest digit.
    #[inline]
    pub fn add(&self, x: u16, y: u16) -> u16 {
        if self.prime == 2 || x == 0 {
            return x ^ y;
        }
        let next = u32::from(self.mul(y, self.inverse(x))) + 1;
        self.mul(x, (if next % self.prime == 0 { next - self.prime } else { next }) as u16)
    }
}
