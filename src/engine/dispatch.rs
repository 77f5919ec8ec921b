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
    let engines: &[&dyn Any] = &[
        &(&Integers as &dyn Engine<BigInt>),
        &(&Polynomials as &dyn Engine<FpPoly>),
        &(&FiniteFields as &dyn Engine<Gf>),
        &(&Rationals as &dyn Engine<BigRational>),
        &(&OverFiniteField as &dyn Engine<Poly<Gf>>),
        &(&RationalPolynomials as &dyn Engine<Poly<BigRational>>),
    ];
    let general: &dyn Engine<R> =
        if const { R::PIDLIN_GRADING.is_some() } { &Graded } else { &Generic };
    engines.iter().find_map(|engine| engine.downcast_ref().copied()).unwrap_or(general)
}

impl<R: Pid> Matrix<R> {
    /// The best engine for this matrix, once its entries are known to lie in one ring.
    pub(crate) fn engine(&self) -> Result<&'static dyn Engine<R>> {
        self.check_ring()?;
        Ok(engine())
    }
}
