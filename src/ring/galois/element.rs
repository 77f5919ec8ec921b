//! Making the elements of a finite field, and taking them apart.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{GaloisField, Gf, Kind, Member, Repr};
use crate::error::{Error, Result};
use crate::ring::{Pid, Poly, PrimeField, expression};

impl Gf {
    /// The residue of an integer modulo p.
    pub fn new(field: &GaloisField, n: impl Into<BigInt>) -> Self {
        Self::residue_of(field, &n.into())
    }

    /// Reads an [expression](Poly::parse) in integers and the letter of the field, such as `a^3+1`
    /// or `1/2`.
    pub fn parse(field: &GaloisField, text: &str) -> Result<Self> {
        expression::constant(field, text)
    }

    /// The element whose coefficients are the digits of `index` in base p, as a byte encodes an
    /// element of GF(2^8). An index outside `0..order` is [`Error::InvalidElement`].
    pub fn from_index(field: &GaloisField, index: impl Into<BigInt>) -> Result<Self> {
        let index = index.into();
        if index.is_negative() || index >= field.order() {
            let reason = format!("no element of {} has this index", Error::excerpt(field));
            return Err(Error::invalid_element(&index.to_string(), reason));
        }
        Ok(Self::at(field, &index))
    }

    /// The inverse of [`from_index`](Self::from_index). In GF(p) it is the residue in `0..p`.
    pub fn index(&self) -> BigInt {
        match &self.0 {
            Repr::Word(_, x) => (*x).into(),
            Repr::Shared(Member::Tabled(_, x)) => (*x).into(),
            Repr::Shared(Member::Wide(x)) => x.field.arithmetic.decode(&x.words),
        }
    }

    /// The element of a reduced word.
    #[inline]
    pub(crate) fn from_word(field: PrimeField, word: u64) -> Self {
        Self(Repr::Word(field, word))
    }

    /// The reduced word of an element whose field has a [`word_field`](GaloisField::word_field).
    #[inline]
    pub(crate) fn word(&self) -> u64 {
        match self.0 {
            Repr::Word(_, word) => word,
            _ => unreachable!("the field has no word-sized prime"),
        }
    }

    pub(super) fn residue_of(field: &GaloisField, n: &BigInt) -> Self {
        Self::at(field, &n.mod_floor(&field.characteristic()))
    }

    /// The element of an index that is in range.
    pub(crate) fn at(field: &GaloisField, index: &BigInt) -> Self {
        Self(match &field.0 {
            Kind::Word(field) => Repr::Word(*field, index.to_u64().unwrap_or(0)),
            Kind::Tabled(field) => Repr::tabled(field, index.to_u16().unwrap_or(0)),
            Kind::Wide(field) => Repr::wide(field, field.arithmetic.encode(index)),
        })
    }
}

impl GaloisField {
    /// The root of the minimal polynomial of an [`extension`](Self::extension), for which its
    /// letter stands; `None` for a field made by [`new`](Self::new). Its powers need not reach
    /// every nonzero element.
    pub fn generator(&self) -> Option<Gf> {
        Some(match self.minimal_polynomial()?.coefficients() {
            [constant, _] => Gf::residue_of(self, &-constant.index()),
            _ => Gf::at(self, &self.characteristic()),
        })
    }
}

impl Poly<Gf> {
    /// The polynomial whose coefficients have the digits of `number` as their indices.
    pub(crate) fn from_digits(field: GaloisField, mut number: BigInt) -> Self {
        let (base, mut coefficients) = (field.order(), Vec::new());
        while !number.is_zero() {
            let digit;
            (number, digit) = number.div_rem(&base);
            coefficients.push(Gf::at(&field, &digit));
        }
        Self::from_parts(field, coefficients)
    }

    /// The inverse of [`from_digits`](Self::from_digits).
    pub(super) fn to_digits(&self) -> BigInt {
        let base = self.context().order();
        self.coefficients().iter().rfold(BigInt::ZERO, |number, c| number * &base + c.index())
    }
}

impl fmt::Display for Gf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.context().as_extension() {
            None => self.index().fmt(f),
            Some(field) => field.polynomial(self.index()).display_in(field.letter).fmt(f),
        }
    }
}

impl fmt::Debug for Gf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.context())
    }
}
