//! The operators of `FpPoly`, which panic where their checked twins fail.

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::FpPoly;
use crate::ring::{Euclidean, Pid};

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $checked:expr) => {
        impl $trait<&FpPoly> for &FpPoly {
            type Output = FpPoly;

            fn $method(self, other: &FpPoly) -> FpPoly {
                $checked(self, other).unwrap_or_else(|error| panic!("{error}"))
            }
        }

        operator!($trait $method for FpPoly, FpPoly);
        operator!($trait $method for FpPoly, &FpPoly);
        operator!($trait $method for &FpPoly, FpPoly);

        impl<T: std::borrow::Borrow<FpPoly>> $assign_trait<T> for FpPoly {
            fn $assign(&mut self, other: T) {
                *self = $trait::$method(&*self, other.borrow());
            }
        }
    };
    ($trait:ident $method:ident for $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = FpPoly;

            fn $method(self, other: $right) -> FpPoly {
                <&FpPoly as $trait<&FpPoly>>::$method(&self, &other)
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, FpPoly::try_add);
operator!(Sub sub, SubAssign sub_assign, FpPoly::try_sub);
operator!(Mul mul, MulAssign mul_assign, FpPoly::try_mul);
operator!(Div div, DivAssign div_assign, |a, b| FpPoly::try_div_rem(a, b).map(|(q, _)| q));
operator!(Rem rem, RemAssign rem_assign, FpPoly::residue);

impl Neg for FpPoly {
    type Output = FpPoly;

    fn neg(mut self) -> FpPoly {
        let modulus = self.field.modulus();
        self.coefficients.iter_mut().for_each(|c| *c = modulus.neg(*c));
        self
    }
}

impl Neg for &FpPoly {
    type Output = FpPoly;

    fn neg(self) -> FpPoly {
        -self.clone()
    }
}
