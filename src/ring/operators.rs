//! Operators for the rings of this crate, which panic where their checked twins fail.

use crate::error::Result;
use crate::runtime::control::uninterrupted;

/// Runs the checked twin of an operator, which no cancellation may turn into a panic.
pub(crate) fn or_panic<T>(checked: impl FnOnce() -> Result<T>) -> T {
    uninterrupted(checked).unwrap_or_else(|error| panic!("{error}"))
}

/// Implements a binary operator and its assigning form, for values and references.
macro_rules! operator {
    ([$($generics:tt)*] $ring:ty: $trait:ident $method:ident, $assign_trait:ident $assign:ident, $checked:expr) => {
        impl<$($generics)*> std::ops::$trait<&$ring> for &$ring {
            type Output = $ring;

            fn $method(self, other: &$ring) -> $ring {
                $crate::ring::operators::or_panic(|| $checked(self, other))
            }
        }

        operator!([$($generics)*] $ring: $trait $method for $ring, $ring);
        operator!([$($generics)*] $ring: $trait $method for $ring, &$ring);
        operator!([$($generics)*] $ring: $trait $method for &$ring, $ring);

        impl<T: std::borrow::Borrow<$ring>, $($generics)*> std::ops::$assign_trait<T> for $ring {
            fn $assign(&mut self, other: T) {
                *self = std::ops::$trait::$method(&*self, other.borrow());
            }
        }
    };
    ([$($generics:tt)*] $ring:ty: $trait:ident $method:ident for $left:ty, $right:ty) => {
        impl<$($generics)*> std::ops::$trait<$right> for $left {
            type Output = $ring;

            fn $method(self, other: $right) -> $ring {
                <&$ring as std::ops::$trait<&$ring>>::$method(&self, &other)
            }
        }
    };
}

/// Implements `-x`.
macro_rules! negation {
    ([$($generics:tt)*] $ring:ty: $operand:ty) => {
        impl<$($generics)*> std::ops::Neg for $operand {
            type Output = $ring;

            fn neg(self) -> $ring {
                $crate::ring::operators::or_panic(|| self.try_neg())
            }
        }
    };
}

/// Implements `+`, `-`, `*`, `/` and `%` for a Euclidean ring.
macro_rules! operators {
    ($generics:tt $ring:ty) => {
        const _: () = {
            use $crate::ring::operators::{negation, operator};
            use $crate::ring::{Euclidean, Pid};

    operator!($generics $ring: Add add, AddAssign add_assign, Pid::try_add);
    operator!($generics $ring: Sub sub, SubAssign sub_assign, Pid::try_sub);
    operator!($generics $ring: Mul mul, MulAssign mul_assign, Pid::try_mul);
            operator!($generics $ring: Div div, DivAssign div_assign, |a, b| {
                Euclidean::try_div_rem(a, b).map(|(quotient, _)| quotient)
            });
    operator!($generics $ring: Rem rem, RemAssign rem_assign, Pid::residue);
    negation!($generics $ring: $ring);
    negation!($generics $ring: &$ring);
        };
    };
}

pub(super) use {negation, operator, operators};
