//! `Gf` as a field.

use num_bigint::BigInt;

use super::intrinsics::Finite;
use super::{GaloisField, Gf, Kind, Repr};
use crate::error::{Error, Result};
use crate::ring::field::euclidean_field;
use crate::ring::{Arithmetic, Bezout, Field, FieldIntrinsics, Intrinsics, Pid, Poly};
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
            (Repr::Large(field, x), Repr::Large(same, y)) if field == same => {
                let mut result = x.clone();
                match operation {
                    Operation::Add => field.add(&mut result, y),
                    Operation::Sub => field.sub(&mut result, y),
                    Operation::Mul => field.mul(&mut result, x, y),
                }
                Repr::Large(field.clone(), result)
            }
            (Repr::Tabled(field, x), Repr::Tabled(same, y)) if field == same => {
                let result = match operation {
                    Operation::Add => field.tables.add(*x, *y),
                    Operation::Sub => field.tables.add(*x, field.tables.neg(*y)),
                    Operation::Mul => field.tables.mul(*x, *y),
                };
                Repr::Tabled(field.clone(), result)
            }
            (Repr::Extension(field, x), Repr::Extension(same, y)) if field == same => {
                let result = match operation {
                    Operation::Add => x.try_add(y)?,
                    Operation::Sub => x.try_sub(y)?,
                    Operation::Mul => x.try_mul(y)?.residue(&field.minimal)?,
                };
                Repr::Extension(field.clone(), Box::new(result))
            }
            _ => {
                let [left, right] = [self, other].map(|x| x.context().to_string());
                return Err(Error::MixedRings { left, right });
            }
        }))
    }
}

impl Pid for Gf {
    type Context = GaloisField;

    #[inline]
    fn context(&self) -> GaloisField {
        GaloisField(match &self.0 {
            Repr::Word(field, _) => Kind::Word(*field),
            Repr::Large(field, _) => Kind::Large(field.clone()),
            Repr::Tabled(field, _) => Kind::Tabled(field.clone()),
            Repr::Extension(field, _) => Kind::Extension(field.clone()),
        })
    }

    #[inline]
    fn from_integer(n: i64, field: &GaloisField) -> Self {
        Self(match &field.0 {
            Kind::Word(field) => {
                let magnitude = field.modulus().reduce(n.unsigned_abs());
                Repr::Word(*field, if n < 0 { field.modulus().neg(magnitude) } else { magnitude })
            }
            Kind::Large(field) if n == 0 => Repr::Large(field.clone(), field.zero()),
            Kind::Large(field) => Repr::Large(field.clone(), field.encode(&BigInt::from(n))),
            Kind::Tabled(field) => Repr::Tabled(field.clone(), field.tables.integer(n)),
            Kind::Extension(field) => {
                Repr::Extension(field.clone(), Box::new(Poly::from_integer(n, &field.base())))
            }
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
            Repr::Large(_, x) => x.iter().all(|&word| word == 0),
            Repr::Tabled(_, x) => *x == 0,
            Repr::Extension(_, x) => x.vanishes(),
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

euclidean_field!(Gf);

impl Field for Gf {
    fn try_inverse(&self) -> Result<Self> {
        if self.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let inverse = match &self.0 {
            Repr::Word(field, x) => field.modulus().inverse(*x).map(|x| Repr::Word(*field, x)),
            Repr::Large(field, x) => (field.decode(x).inverse_modulo(field.prime())?)
                .map(|x| Repr::Large(field.clone(), field.encode(&x))),
            Repr::Tabled(field, x) => Some(Repr::Tabled(field.clone(), field.tables.inverse(*x))),
            Repr::Extension(field, x) => {
                x.inverse_modulo(&field.minimal)?.map(|x| Repr::Extension(field.clone(), x.into()))
            }
        };
        let characteristic = || Error::excerpt(self.context().characteristic());
        inverse.map(Self).ok_or_else(|| Error::NotPrime { element: characteristic() })
    }

    fn pidlin_field() -> &'static dyn FieldIntrinsics<Self> {
        &Finite
    }
}
