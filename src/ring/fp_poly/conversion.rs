//! Between `FpPoly` and `Poly<Gf>` over the same prime field.

use super::{FpPoly, PrimeField};
use crate::ring::{Gf, Poly};

impl FpPoly {
    /// The same polynomial as `f`, whose coefficients lie in `field`.
    pub(crate) fn from_poly(field: PrimeField, f: &Poly<Gf>) -> Self {
        Self::from_reduced(field, f.coefficients().iter().map(Gf::word).collect())
    }
}

impl From<&FpPoly> for Poly<Gf> {
    fn from(f: &FpPoly) -> Self {
        let coefficients = f.coefficients.iter().map(|&c| Gf::from_word(f.field, c));
        Self::from_parts(f.field.into(), coefficients.collect())
    }
}
