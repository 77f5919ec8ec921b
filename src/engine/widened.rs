//! `i128` and the `BigInt` of num-bigint 0.5 compute in `BigInt`, so that only an answer can overflow.
//!
//! Each public call wraps its work in [`widened!`]. No code behind that boundary sees such a type.

use std::any::Any;

use num_bigint::BigInt;

use crate::error::{Error, Result};
use crate::generic::fractions::Fractions;
use crate::generic::quotient::Quotient;
use crate::generic::reduced::ReducedMatrix;
use crate::generic::structure::Structure;
use crate::generic::{Hermite, Smith};
use crate::matrix::{Matrix, SparseMatrix};
use crate::ring::Pid;

/// Evaluates a body that returns a `Result`, with the named references in the ring that the
/// caller's `R` computes in: `BigInt` for another integer type, and otherwise `R` itself.
///
/// If the answer does not fit `R`, `if_overflow` gets it in `BigInt` and may offer a shorter one.
macro_rules! widened {
    ($($name:ident = $value:expr),+ => $body:expr $(, if_overflow |$long:pat_param| $shorter:expr)? $(,)?) => {
        match $crate::engine::widened::widening::<R>() {
            None => {
                let ($($name,)+) = ($($value,)+);
                $body
            }
            Some(way) => {
                use $crate::engine::widened::{Narrow, Widen};
                let ($($name,)+) = ($(&Widen::<R>::widen($value, way),)+);
                let wide = $body?;
                match Narrow::<R>::narrow(&wide, way) {
                    $(Err($crate::error::Error::Overflow) => {
                        let $long = wide;
                        Narrow::<R>::narrow(&$shorter?, way)
                    })?
                    narrowed => narrowed,
                }
            }
        }
    };
}
pub(crate) use widened;

/// The way from an integer type `R` to `BigInt` and back.
pub(crate) struct Widening<R: Pid> {
    context: R::Context,
    widen: fn(&R) -> BigInt,
    narrow: fn(&BigInt) -> Result<R>,
}

/// The widening of `R`, if it is an integer type other than `BigInt`.
pub(crate) fn widening<R: Pid>() -> Option<&'static Widening<R>> {
    static I128: Widening<i128> = Widening {
        context: (),
        widen: |&n| n.into(),
        narrow: |n| n.try_into().map_err(|_| Error::Overflow),
    };
    #[cfg(feature = "num-bigint-05")]
    {
        use crate::ring::integer::big_05::{from_05, to_05};

        static BIG_05: Widening<num_bigint_05::BigInt> =
            Widening { context: (), widen: from_05, narrow: |n| Ok(to_05(n)) };
        if let Some(widening) = (&BIG_05 as &dyn Any).downcast_ref() {
            return Some(widening);
        }
    }
    (&I128 as &dyn Any).downcast_ref()
}

/// An argument over `R`, which has an image over `BigInt`.
pub(crate) trait Widen<R: Pid> {
    type Wide;

    fn widen(&self, way: &Widening<R>) -> Self::Wide;
}

/// An answer over `BigInt`, which has an image over `R` unless that overflows.
pub(crate) trait Narrow<R: Pid> {
    type Narrowed;

    fn narrow(&self, way: &Widening<R>) -> Result<Self::Narrowed>;
}

/// Implements [`Widen`] for each of the types, by a closure.
macro_rules! widen {
    ($($type:ty => $wide:ty, |$value:pat_param, $way:pat_param| $body:expr;)+) => {$(
        impl<R: $crate::ring::Pid> $crate::engine::widened::Widen<R> for $type {
            type Wide = $wide;

            fn widen(&self, $way: &$crate::engine::widened::Widening<R>) -> $wide {
                let $value = self;
                $body
            }
        }
    )+};
}
pub(crate) use widen;

/// Implements [`Narrow`] for each of the types, by a closure.
macro_rules! narrow {
    ($($wide:ty => $type:ty, |$value:pat_param, $way:pat_param| $body:expr;)+) => {$(
        impl<R: $crate::ring::Pid> $crate::engine::widened::Narrow<R> for $wide {
            type Narrowed = $type;

            fn narrow(
                &self,
                $way: &$crate::engine::widened::Widening<R>,
            ) -> $crate::error::Result<$type> {
                let $value = self;
                $body
            }
        }
    )+};
}
pub(crate) use narrow;

widen! {
    R => BigInt, |x, way| (way.widen)(x);
    [R] => Vec<BigInt>, |all, way| all.iter().map(way.widen).collect();
    Matrix<R> => Matrix<BigInt>, |a, way| {
        Matrix::from_parts((), a.nrows(), a.ncols(), a.entries().widen(way))
    };
    SparseMatrix<R> => SparseMatrix<BigInt>, |a, way| {
        let triplets = a.triplets().map(|(i, j, x)| (i, j, (way.widen)(x)));
        SparseMatrix::from_sorted(&(), a.shape(), triplets.collect())
    };
    Fractions<R> => Fractions<BigInt>, |Fractions { numerators, denominator }, way| {
        Fractions { numerators: numerators.widen(way), denominator: (way.widen)(denominator) }
    };
    ReducedMatrix<R> => ReducedMatrix<BigInt>, |ReducedMatrix { d, k, permutation }, way| {
        ReducedMatrix { d: (way.widen)(d), k: k.widen(way), permutation: permutation.clone() }
    };
}

narrow! {
    bool => bool, |&truth, _| Ok(truth);
    usize => usize, |&count, _| Ok(count);
    BigInt => R, |n, way| (way.narrow)(n);
    Matrix<BigInt> => Matrix<R>, |a, way| a.try_map(&way.context, way.narrow);
    SparseMatrix<BigInt> => SparseMatrix<R>, |a, way| a.try_map(&way.context, way.narrow);
    Hermite<BigInt> => Hermite<R>, |Hermite { form, left }, way| {
        Ok(Hermite { form: form.narrow(way)?, left: left.narrow(way)? })
    };
    Smith<BigInt> => Smith<R>, |Smith { factors, left, right }, way| {
        let (left, right) = (left.narrow(way)?, right.narrow(way)?);
        Ok(Smith { factors: factors.narrow(way)?, left, right })
    };
    Quotient<BigInt> => Quotient<R>, |quotient, way| {
        let factors = quotient.invariant_factors().narrow(way)?;
        Ok(Quotient::from_chain(&way.context, factors, quotient.free_rank()))
    };
    Structure<BigInt> => Structure<R>, |structure, way| {
        let u_mod_s = structure.u_mod_s().invariant_factors().narrow(way)?;
        let ncols = structure.rank() + structure.nullity();
        Structure::new(&way.context, ncols, structure.pivots().to_vec(), u_mod_s)
    };
    Fractions<BigInt> => Fractions<R>, |Fractions { numerators, denominator }, way| {
        Ok(Fractions { numerators: numerators.narrow(way)?, denominator: denominator.narrow(way)? })
    };
    ReducedMatrix<BigInt> => ReducedMatrix<R>, |ReducedMatrix { d, k, permutation }, way| {
        Ok(ReducedMatrix { d: d.narrow(way)?, k: k.narrow(way)?, permutation: permutation.clone() })
    };
}

impl<R: Pid, T: Narrow<R>> Narrow<R> for [T] {
    type Narrowed = Vec<T::Narrowed>;

    fn narrow(&self, way: &Widening<R>) -> Result<Self::Narrowed> {
        self.iter().map(|x| x.narrow(way)).collect()
    }
}

impl<R: Pid, T: Narrow<R>> Narrow<R> for Vec<T> {
    type Narrowed = Vec<T::Narrowed>;

    fn narrow(&self, way: &Widening<R>) -> Result<Self::Narrowed> {
        self[..].narrow(way)
    }
}

impl<R: Pid, T: Narrow<R>> Narrow<R> for Option<T> {
    type Narrowed = Option<T::Narrowed>;

    fn narrow(&self, way: &Widening<R>) -> Result<Self::Narrowed> {
        self.as_ref().map(|x| x.narrow(way)).transpose()
    }
}

impl<R: Pid, T: Narrow<R>, E: Narrow<R>> Narrow<R> for Result<T, E> {
    type Narrowed = Result<T::Narrowed, E::Narrowed>;

    fn narrow(&self, way: &Widening<R>) -> Result<Self::Narrowed> {
        match self {
            Ok(x) => x.narrow(way).map(Ok),
            Err(x) => x.narrow(way).map(Err),
        }
    }
}

impl<R: Pid, A: Narrow<R>, B: Narrow<R>> Narrow<R> for (A, B) {
    type Narrowed = (A::Narrowed, B::Narrowed);

    fn narrow(&self, way: &Widening<R>) -> Result<Self::Narrowed> {
        Ok((self.0.narrow(way)?, self.1.narrow(way)?))
    }
}
