//! The ring traits and the rings of this crate.

pub(crate) mod expression;
pub(crate) mod fp_poly;
pub(crate) mod galois;
pub(crate) mod integer;
pub(crate) mod poly;
pub(crate) mod rational;

mod arithmetic;
mod factor;
mod field;
mod fields_as_rings;
mod intrinsics;
mod operators;
mod residues;

use std::fmt::{Debug, Display};
use std::hash::Hash;

pub(crate) use arithmetic::{Arithmetic, check_same_ring};
pub use factor::{Factor, PrimePower};
pub use field::Field;
pub(crate) use field::FieldIntrinsics;
pub use fp_poly::{FpPoly, PrimeField};
pub use galois::{GaloisField, Gf};
pub(crate) use intrinsics::{Grading, Intrinsics, grading};
pub(crate) use operators::or_panic;
pub use poly::Poly;
pub use residues::FiniteResidues;

use crate::error::Result;

/// An element of a principal ideal domain.
///
/// Implementing it is all a ring needs for nullspaces, normal forms and solving. Arithmetic
/// returns a [`Result`], so that a bounded type reports [`Overflow`](crate::Error::Overflow)
/// instead of wrapping. No method shares its name with one of `num_traits` or `num_integer`.
///
/// ```
/// use pidlin::{Pid, Result};
///
/// fn are_coprime<R: Pid>(a: &R, b: &R) -> Result<bool> {
///     Ok(a.try_gcd(b)?.is_unit())
/// }
/// assert!(are_coprime(&9_i128, &-20)?);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a ring that pidlin knows",
    label = "does not implement `pidlin::Pid`",
    note = "for machine integers use `Matrix<i128>` or `Matrix<pidlin::BigInt>`: `from_rows` converts any primitive integer",
    note = "`pidlin::BigInt` is that of num-bigint 0.4; for num-bigint 0.5 enable the feature `num-bigint-05`",
    note = "for a ring of your own, implement `pidlin::Pid`"
)]
pub trait Pid: Clone + PartialEq + Debug + Display + Send + Sync + 'static {
    /// What tells rings of one type apart at run time: `()` for integers, the field for polynomials.
    type Context: Clone + Eq + Hash + Debug + Send + Sync;

    /// The ring that this element lies in.
    fn context(&self) -> Self::Context;

    /// The image of the integer `n` in the ring.
    fn from_integer(n: i64, context: &Self::Context) -> Self;

    /// The sum.
    fn try_add(&self, other: &Self) -> Result<Self>;

    /// The difference.
    fn try_sub(&self, other: &Self) -> Result<Self>;

    /// The product.
    fn try_mul(&self, other: &Self) -> Result<Self>;

    /// The q with q·divisor = self, or `None` if there is none.
    /// A zero divisor is [`DivisionByZero`](crate::Error::DivisionByZero).
    fn try_div(&self, divisor: &Self) -> Result<Option<Self>>;

    /// A greatest common divisor as a combination of the two elements. Any associate will do.
    fn bezout(&self, other: &Self) -> Result<Bezout<Self>>;

    /// The unit whose product with this element is its normal associate: the same for all
    /// associates, and one for a unit. For zero it is one.
    fn normal_unit(&self) -> Self;

    /// A small element congruent to this one modulo a nonzero `modulus`, and zero for its multiples.
    ///
    /// The default reduces nothing but multiples. Override it, with a remainder if the ring has
    /// one, to keep entries small. Hermite forms are unique if congruent elements have one residue.
    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(match self.try_div(modulus)? {
            Some(_) => Self::from_integer(0, &self.context()),
            None => self.clone(),
        })
    }

    /// The ring's name in messages and quotients, such as `Z` or `F_7[x]`.
    fn ring_name(_context: &Self::Context) -> String {
        "R".to_owned()
    }

    /// Whether this is zero.
    fn vanishes(&self) -> bool {
        *self == Self::from_integer(0, &self.context())
    }

    /// Whether this has an inverse.
    fn is_unit(&self) -> bool {
        matches!(Self::from_integer(1, &self.context()).try_div(self), Ok(Some(_)))
    }

    /// The additive inverse.
    fn try_neg(&self) -> Result<Self> {
        Self::from_integer(0, &self.context()).try_sub(self)
    }

    /// The chosen one among the associates: non-negative for integers, monic for polynomials.
    fn normal_associate(&self) -> Result<Self> {
        self.try_mul(&self.normal_unit())
    }

    /// The normal greatest common divisor.
    fn try_gcd(&self, other: &Self) -> Result<Self> {
        self.bezout(other)?.gcd.normal_associate()
    }

    /// No part of the interface: the degrees of a `Poly`, whatever its field. It is a constant so
    /// that the code for degrees is compiled for no other ring.
    #[doc(hidden)]
    const PIDLIN_GRADING: Option<&'static dyn Grading<Self>> = None;

    /// No part of the interface: what pidlin knows of its own rings. The prefix keeps the name
    /// apart from those of users' traits.
    #[doc(hidden)]
    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &intrinsics::Opaque
    }
}

/// An element of a Euclidean domain: a PID with division that leaves a smaller remainder.
///
/// ```
/// use pidlin::Euclidean;
///
/// assert_eq!((-7_i128).try_div_rem(&3)?, (-3, 2));
/// # Ok::<(), pidlin::Error>(())
/// ```
pub trait Euclidean: Pid {
    /// What [`size`](Self::size) measures in. It must have no infinite descending chain.
    type Size: Ord + Debug;

    /// The Euclidean function: absolute value for integers, degree for polynomials.
    fn size(&self) -> Self::Size;

    /// (q, r) with self = q·divisor + r, where r is zero or smaller than the divisor.
    /// A zero divisor is [`DivisionByZero`](crate::Error::DivisionByZero).
    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)>;
}

/// The identity gcd = s·a + t·b for two elements a and b.
///
/// ```
/// use pidlin::Bezout;
///
/// let Bezout { gcd, s, t } = Bezout::by_euclid(&12_i128, &42)?;
/// assert_eq!((gcd, 12 * s + 42 * t), (6, 6));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bezout<R> {
    /// A greatest common divisor of a and b.
    pub gcd: R,
    /// The coefficient of a.
    pub s: R,
    /// The coefficient of b.
    pub t: R,
}

impl<R: Euclidean> Bezout<R> {
    /// Euclid's extended algorithm, which implements [`Pid::bezout`] for any Euclidean ring.
    pub fn by_euclid(a: &R, b: &R) -> Result<Self> {
        check_same_ring::<R>(&a.context(), &b.context())?;
        let (zero, one) = (R::zero_in(&a.context()), R::one_in(&a.context()));
        let mut last = Self { gcd: a.clone(), s: one.clone(), t: zero.clone() };
        if b.vanishes() {
            return Ok(last);
        }
        let mut next = Self { gcd: b.clone(), s: zero, t: one };
        loop {
            let (q, remainder) = last.gcd.try_div_rem(&next.gcd)?;
            if remainder.vanishes() {
                return Ok(next);
            }
            last.gcd = remainder;
            last.s.sub_product(&q, &next.s)?;
            last.t.sub_product(&q, &next.t)?;
            std::mem::swap(&mut last, &mut next);
        }
    }
}
