//! `Gf` as a field.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::intrinsics::Finite;
use super::wide::{Encoding, is_zero};
use super::{GaloisField, Gf, Kind, Member, Repr, Shared};
use crate::error::{Error, Result};
use crate::ring::{Arithmetic, Bezout, Field, FieldIntrinsics, Intrinsics, Pid};
use crate::runtime::control::uninterrupted;

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Sub,
    Mul,
}

impl Gf {
    #[inline]
    fn combine(&self, operation: Operation, other: &Self) -> Result<Self> {
        match (&self.0, &other.0) {
            (&Repr::Word(field, x), &Repr::Word(same, y)) if field == same => {
                let word = match operation {
                    Operation::Add => field.modulus().add(x, y),
                    Operation::Sub => field.modulus().sub(x, y),
                    Operation::Mul => field.modulus().mul(x, y),
                };
                Ok(Self::from_word(field, word))
            }
            _ => self.combine_shared(operation, other),
        }
    }

    fn combine_shared(&self, operation: Operation, other: &Self) -> Result<Self> {
        Ok(Self(match (&self.0, &other.0) {
            (Repr::Shared(Member::Wide(x)), Repr::Shared(Member::Wide(y)))
                if x.field == y.field =>
            {
                let (field, x, y) = (&x.field, &x.words, &y.words);
                let mut result = x.clone();
                match operation {
                    Operation::Add => field.arithmetic.add(&mut result, y),
                    Operation::Sub => field.arithmetic.sub(&mut result, y),
                    Operation::Mul => {
                        result.copy_from_slice(field.arithmetic.product(&mut Vec::new(), x, y))
                    }
                }
                Repr::wide(field, result)
            }
            (Repr::Shared(Member::Tabled(field, x)), Repr::Shared(Member::Tabled(same, y)))
                if field == same =>
            {
                let result = match operation {
                    Operation::Add => field.arithmetic.add(*x, *y),
                    Operation::Sub => field.arithmetic.add(*x, field.arithmetic.neg(*y)),
                    Operation::Mul => field.arithmetic.mul(*x, *y),
                };
                Repr::tabled(field, result)
            }
            _ => {
                let [left, right] = [self, other].map(|x| x.context().to_string());
                return Err(Error::MixedRings { left, right });
            }
        }))
    }
}

/// The image of an integer in a wide field. It stands apart so that the other cases can be inlined.
fn wide_integer(n: i64, field: &Arc<Shared<Box<dyn Encoding>>>) -> Repr {
    let words = match n {
        0 => vec![0; field.arithmetic.width()].into(),
        _ => field.arithmetic.encode(&BigInt::from(n).mod_floor(&field.definition.prime)),
    };
    Repr::wide(field, words)
}

impl Pid for Gf {
    type Context = GaloisField;

    #[inline]
    fn context(&self) -> GaloisField {
        GaloisField(match &self.0 {
            Repr::Word(field, _) => Kind::Word(*field),
            Repr::Shared(Member::Tabled(field, _)) => Kind::Tabled(field.clone()),
            Repr::Shared(Member::Wide(x)) => Kind::Wide(x.field.clone()),
        })
    }

    #[inline]
    fn from_integer(n: i64, field: &GaloisField) -> Self {
        Self(match &field.0 {
            Kind::Word(field) => {
                let magnitude = field.modulus().reduce(n.unsigned_abs());
                Repr::Word(*field, if n < 0 { field.modulus().neg(magnitude) } else { magnitude })
            }
            Kind::Tabled(field) => Repr::tabled(field, field.arithmetic.integer(n)),
            Kind::Wide(field) => wide_integer(n, field),
        })
    }

    #[inline]
    fn try_add(&self, other: &Self) -> Result<Self> {
        self.combine(Operation::Add, other)
    }

    #[inline]
    fn try_sub(&self, other: &Self) -> Result<Self> {
        self.combine(Operation::Sub, other)
    }

    #[inline]
    fn try_mul(&self, other: &Self) -> Result<Self> {
        self.combine(Operation::Mul, other)
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        self.try_mul(&divisor.try_inverse()?).map(Some)
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        Bezout::in_field(self, other)
    }

    fn normal_unit(&self) -> Self {
        uninterrupted(|| self.try_inverse()).unwrap_or_else(|_| Self::one_in(&self.context()))
    }

    fn pidlin_intrinsics() -> &'static dyn Intrinsics<Self> {
        &Finite
    }

    fn ring_name(field: &GaloisField) -> String {
        field.to_string()
    }

    #[inline]
    fn vanishes(&self) -> bool {
        match &self.0 {
            Repr::Word(_, x) => *x == 0,
            Repr::Shared(Member::Tabled(_, x)) => *x == 0,
            Repr::Shared(Member::Wide(x)) => is_zero(&x.words),
        }
    }

    #[inline]
    fn is_unit(&self) -> bool {
        !self.vanishes()
    }

    fn normal_associate(&self) -> Result<Self> {
        if self.vanishes() { Ok(self.clone()) } else { self.over(self) }
    }
}

impl Field for Gf {
    fn try_inverse(&self) -> Result<Self> {
        if self.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let inverse = match &self.0 {
            Repr::Word(field, x) => field.modulus().inverse(*x).map(|x| Repr::Word(*field, x)),
            Repr::Shared(Member::Tabled(field, x)) => {
                Some(Repr::tabled(field, field.arithmetic.inverse(*x)))
            }
            Repr::Shared(Member::Wide(x)) => {
                let field = &x.field;
                let index = match &field.definition.extension {
                    None => self
                        .index()
                        .inverse_modulo(&field.definition.prime)?
                        .map(|x| x.mod_floor(&field.definition.prime)),
                    Some(extension) => {
                        let inverse = extension
                            .polynomial(self.index())
                            .inverse_modulo(&extension.minimal)?;
                        inverse.map(|x| x.to_digits())
                    }
                };
                index.map(|index| Repr::wide(field, field.arithmetic.encode(&index)))
            }
        };
        let characteristic = || Error::excerpt(self.context().characteristic());
        inverse.map(Self).ok_or_else(|| Error::NotPrime { element: characteristic() })
    }

    fn pidlin_field() -> &'static dyn FieldIntrinsics<Self> {
        &Finite
    }
}
