//! Fields, which are the coefficients of [`Poly`](super::Poly).

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::{Arithmetic, Bezout, Pid, check_same_ring};
use crate::error::Result;

/// A [`Pid`] in which every nonzero element is a unit.
///
/// It has no method to write, and it unlocks [`Poly<Self>`](crate::Poly). For the field's `Pid`,
/// `bezout` is [`Bezout::in_field`], and `normal_unit` is the inverse, or one for zero.
///
/// ```
/// use pidlin::{Field, GaloisField, Gf};
///
/// let three = Gf::new(&GaloisField::new(7)?, 3);
/// assert_eq!(three.try_inverse()?.to_string(), "5");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a field that pidlin knows",
    note = "the fields of pidlin are `BigRational` and `Gf`; for your own, implement `Pid` and `Field`"
)]
pub trait Field: Pid {
    /// The inverse. Zero is [`DivisionByZero`](crate::Error::DivisionByZero).
    fn try_inverse(&self) -> Result<Self> {
        Self::one_in(&self.context()).over(self)
    }

    /// No part of the interface: what pidlin knows of its own fields.
    #[doc(hidden)]
    fn pidlin_field() -> &'static dyn FieldIntrinsics<Self> {
        &Opaque
    }
}

impl<K: Field> Bezout<K> {
    /// Implements [`Pid::bezout`] for a field, where any nonzero element is a gcd.
    pub fn in_field(a: &K, b: &K) -> Result<Self> {
        check_same_ring::<K>(&a.context(), &b.context())?;
        let (zero, one) = (K::zero_in(&a.context()), K::one_in(&a.context()));
        Ok(match a.vanishes() {
            false => Self { gcd: a.clone(), s: one, t: zero },
            true => Self { gcd: b.clone(), s: zero, t: one },
        })
    }
}

/// The facts and fast loops that `Field::pidlin_field` gives. The defaults hold for a field of a
/// user's. All elements of one call lie in one field, and a polynomial is its coefficients from
/// degree 0 upwards, the last one nonzero.
pub trait FieldIntrinsics<K: Field> {
    /// The image of an integer of any size.
    fn embed(&self, n: &BigInt, field: &K::Context) -> Result<K> {
        K::embed(n, field)
    }

    /// The number of elements, if that is known to be finite.
    fn order(&self, _field: &K::Context) -> Option<BigUint> {
        None
    }

    /// The element at a place below the [`order`](Self::order) in a list of them all.
    fn element_at(&self, _place: &BigInt, _field: &K::Context) -> Option<K> {
        None
    }

    /// The element itself, if the field is Q.
    fn as_rational<'a>(&self, _x: &'a K) -> Option<&'a BigRational> {
        None
    }

    /// The order in which elements are listed.
    fn compare(&self, _x: &K, _y: &K) -> Ordering {
        Ordering::Equal
    }

    /// The letter that the elements are written in, and its value.
    fn generator(&self, _field: &K::Context) -> Option<(char, K)> {
        None
    }

    /// The machine words that an element holds beyond its own size.
    fn heap_words(&self, _x: &K) -> u64 {
        0
    }

    /// A bound on the bits by which the coefficients of a polynomial grow when it is multiplied by
    /// `f`. It is zero where all elements have one size.
    fn growth(&self, _f: &[K]) -> f64 {
        0.0
    }

    /// The product of nonzero polynomials, if there is a faster way than the generic one.
    fn product(&self, _a: &[K], _b: &[K]) -> Result<Option<Vec<K>>> {
        Ok(None)
    }

    /// A power of a polynomial that is not constant, likewise.
    fn power(&self, _f: &[K], _exponent: u32) -> Result<Option<Vec<K>>> {
        Ok(None)
    }

    /// The quotient and remainder of nonzero polynomials, likewise.
    fn div_rem(&self, _a: &[K], _b: &[K]) -> Option<[Vec<K>; 2]> {
        None
    }

    /// A gcd of any two polynomials, then its cofactors s and t, likewise.
    fn bezout(&self, _a: &[K], _b: &[K]) -> Result<Option<[Vec<K>; 3]>> {
        Ok(None)
    }

    /// The gcd alone, likewise.
    fn gcd(&self, a: &[K], b: &[K]) -> Result<Option<Vec<K>>> {
        Ok(self.bezout(a, b)?.map(|[gcd, _, _]| gcd))
    }
}

/// A field of which nothing more is known.
struct Opaque;

impl<K: Field> FieldIntrinsics<K> for Opaque {}
