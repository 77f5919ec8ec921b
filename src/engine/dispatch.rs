//! The choice of an engine by a ring's type. Only this file and `widened` look at that type.

use std::any::Any;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::gf_polynomial::OverFiniteField;
use super::graded::Graded;
use super::integer::Integers;
use super::interface::{Engine, Generic};
use super::polynomial::Polynomials;
use super::prime_field::FiniteFields;
use super::rational::Rationals;
use super::rational_polynomial::RationalPolynomials;
use super::widened::widening;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::{FpPoly, Gf, Pid, Poly};

/// The best engine for `R`.
///
/// Stable Rust has no specialisation. Comparing types here does its work, so that a ring needs no
/// trait but `Pid`; the comparisons are constant and compile away.
pub(crate) fn engine<R: Pid>() -> &'static dyn Engine<R> {
    debug_assert!(widening::<R>().is_none(), "a call must widen its integers first");
    /// The test of the layout keeps an engine out of the builds that use only other rings.
    macro_rules! engines {
        ($($ring:ty => $engine:expr,)+) => {$(
            if const { is_laid_out_like::<R, $ring>() }
                && let Some(&engine) = (&(&$engine as &dyn Engine<$ring>) as &dyn Any).downcast_ref()
            {
                return engine;
            }
        )+};
    }
    engines! {
        BigInt => Integers,
        FpPoly => Polynomials,
        Gf => FiniteFields,
        BigRational => Rationals,
        Poly<Gf> => OverFiniteField,
        Poly<BigRational> => RationalPolynomials,
    }
    if const { R::PIDLIN_GRADING.is_some() } { &Graded } else { &Generic }
}

/// Whether `R` may be `S`, as far as a constant can tell.
const fn is_laid_out_like<R: Pid, S: Pid>() -> bool {
    size_of::<R>() == size_of::<S>() && size_of::<R::Context>() == size_of::<S::Context>()
}

impl<R: Pid> Matrix<R> {
    /// The best engine for this matrix, once its entries are known to lie in one ring.
    pub(crate) fn engine(&self) -> Result<&'static dyn Engine<R>> {
        self.check_ring()?;
        Ok(engine())
    }
}
