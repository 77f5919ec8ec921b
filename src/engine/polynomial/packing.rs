//! The two ways to hold coefficients in words, behind the operations that the algorithms need.

use std::borrow::Cow;
use std::ops::Range;

use super::choice::Choice;
use super::table::{Polys, View};
use super::{binary, plain};
use crate::error::Result;
use crate::modular::word::Modulus;
use crate::modular::{bits, polynomial};

/// The window that keeps every coefficient of a product.
pub(super) const WHOLE: Range<usize> = 0..usize::MAX;

/// A layout of polynomials in words. Zero has no words, and one is the single word 1.
///
/// It is a value and not a type, so that the algorithms are compiled once.
#[derive(Clone, Copy)]
pub(super) enum Packing {
    /// 64 coefficients to a word, modulo 2.
    Binary,
    /// A word for each coefficient.
    Plain(Modulus),
}

impl Packing {
    /// The best packing for a prime.
    pub fn new(prime: Modulus) -> Self {
        if prime.get() == 2 { Self::Binary } else { Self::Plain(prime) }
    }

    #[inline]
    pub fn modulus(self) -> Modulus {
        match self {
            Self::Binary => binary::MODULUS,
            Self::Plain(modulus) => modulus,
        }
    }

    #[inline]
    pub fn pack(self, coefficients: &[u64]) -> Cow<'_, [u64]> {
        match self {
            Self::Binary => bits::pack(coefficients).into(),
            Self::Plain(_) => coefficients.into(),
        }
    }

    #[inline]
    pub fn unpack(self, words: Vec<u64>) -> Vec<u64> {
        match self {
            Self::Binary => polynomial::binary::unpack(&words),
            Self::Plain(_) => words,
        }
    }

    /// The number of coefficients: one more than the degree.
    #[inline]
    pub fn length(self, words: &[u64]) -> usize {
        match self {
            Self::Binary => polynomial::binary::length(words),
            Self::Plain(_) => words.len(),
        }
    }

    /// The coefficient of x^degree, which is zero beyond the end.
    #[inline]
    pub fn coefficient(self, words: &[u64], degree: usize) -> u64 {
        match self {
            Self::Binary if degree / 64 < words.len() => bits::get(words, degree),
            Self::Binary => 0,
            Self::Plain(_) => words.get(degree).copied().unwrap_or(0),
        }
    }

    /// target −= factor·x^shift·source, for a nonzero factor.
    #[inline]
    pub fn sub_shifted(self, target: &mut Vec<u64>, factor: u64, shift: usize, source: &[u64]) {
        match self {
            Self::Binary => binary::add_shifted(target, shift, source),
            Self::Plain(modulus) => polynomial::sub_shifted(modulus, target, factor, shift, source),
        }
    }

    /// The coefficients of A·B whose degrees lie in `window`, moved down to degree 0.
    pub fn product(self, a: &View, b: &View, window: Range<usize>) -> Result<Polys> {
        match self {
            Self::Binary => binary::product(a, b, window),
            Self::Plain(modulus) => plain::product(modulus, a, b, window),
        }
    }

    /// A·B, for a B of which many columns may be zero.
    pub fn combinations(self, a: &View, b: &View) -> Result<Polys> {
        let used = Vec::from_iter((0..b.ncols).filter(|&j| b.column(j).any(|f| !f.is_empty())));
        let mut product = Polys::zeros(a.nrows, b.ncols);
        product.put_columns(&used, self.product(a, &b.select_columns(&used), WHOLE)?);
        Ok(product)
    }

    /// target −= x^shift·A·B.
    pub fn sub_product(self, target: &mut Polys, shift: usize, a: &View, b: &View) -> Result<()> {
        for (f, g) in target.entries.iter_mut().zip(&self.combinations(a, b)?.entries) {
            self.sub_shifted(f, 1, shift, g);
        }
        Ok(())
    }

    /// The highest order at which [`iterate`](Self::iterate) beats halving, for F of this shape.
    pub fn iterative_order(self, nrows: usize, ncols: usize) -> usize {
        match self {
            Self::Binary => binary::ITERATIVE_ORDER.get(),
            Self::Plain(_) => plain::iterative_order(nrows, ncols),
        }
    }

    /// Chosen rows of an [approximant basis](super::approximant), raising the order one at a time.
    pub fn iterate(
        self,
        f: &View,
        order: usize,
        shift: &mut [i64],
        choice: Choice,
    ) -> Result<Polys> {
        match self {
            Self::Binary => binary::iterate(f, order, shift, choice),
            Self::Plain(modulus) => plain::iterate(modulus, f, order, shift, choice),
        }
    }
}
