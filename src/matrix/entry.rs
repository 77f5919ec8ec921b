//! The values that a matrix can be built from.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::error::{Error, Result};
use crate::ring::{
    Arithmetic, Field, FpPoly, Gf, Pid, Poly, check_same_ring, expression, fp_poly, integer,
};

/// A value that can become an entry of a matrix over `R`.
///
/// These are the elements of `R`, references to them and the primitive integers other than `i128`.
/// The rings of this crate also take `i128`, `BigInt` and text, and `Poly<K>` takes the elements of
/// `K`. The trait is sealed, and the items of its supertrait are no part of the interface.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot become an entry of a matrix over `{R}`",
    note = "entries are elements of the ring, primitive integers or text",
    note = "`pidlin::BigInt` is that of num-bigint 0.4; for num-bigint 0.5 enable the feature `num-bigint-05`"
)]
pub trait IntoEntry<R: Pid>: Convert<R> {}

/// The conversion behind [`IntoEntry`]. `variable` is the letter that earlier entries used.
pub trait Convert<R: Pid> {
    #[doc(hidden)]
    fn convert(self, context: &R::Context, variable: &mut Option<char>) -> Result<R>;
}

macro_rules! entries {
    ([$($generics:tt)*] $source:ty => $ring:ty, |$value:pat_param, $context:pat_param, $variable:pat_param| $body:expr) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> IntoEntry<$ring> for $source {}

        impl<$($generics)*> Convert<$ring> for $source {
            #[inline]
            fn convert(
                self,
                $context: &<$ring as Pid>::Context,
                $variable: &mut Option<char>,
            ) -> Result<$ring> {
                let $value = self;
                $body
            }
        }
    };
}

macro_rules! primitive_entries {
    ($($source:ty),*) => {$(
        entries!([R: Pid] $source => R, |n, context, _| match i64::try_from(n) {
            Ok(small) => Ok(R::from_integer(small, context)),
            Err(_) => R::embed(&BigInt::from(n), context),
        });
        entries!([R: Pid] &$source => R, |&n, context, variable| n.convert(context, variable));
    )*};
}

entries!([R: Pid] R => R, |x, context, _| check_same_ring::<R>(context, &x.context()).map(|()| x));
entries!([R: Pid] &R => R, |x, context, variable| x.clone().convert(context, variable));
primitive_entries!(i8, i16, i32, i64, isize, u8, u16, u32, u64, u128, usize);
entries!([] i128 => BigInt, |n, _, _| Ok(n.into()));
entries!([] &i128 => BigInt, |&n, _, _| Ok(n.into()));
entries!([] BigInt => i128, |n, _, _| n.try_into().map_err(|_| Error::Overflow));
entries!([] &BigInt => i128, |n, _, _| n.try_into().map_err(|_| Error::Overflow));

/// The integers that only the rings of this crate take, since they are rings themselves.
macro_rules! wide_entries {
    ($($generics:tt $ring:ty, $embed:expr;)*) => {$(
        entries!($generics i128 => $ring, |n, context, _| $embed(&BigInt::from(n), context));
        entries!($generics &i128 => $ring, |&n, context, _| $embed(&BigInt::from(n), context));
        entries!($generics BigInt => $ring, |n, context, _| $embed(&n, context));
        entries!($generics &BigInt => $ring, |n, context, _| $embed(n, context));
    )*};
}

wide_entries! {
    [] FpPoly, FpPoly::embed;
    [] BigRational, |n: &BigInt, _| Ok(BigRational::from(n.clone()));
    [] Gf, |n, field| Gf::pidlin_field().embed(n, field);
    [K: Field] Poly<K>, |n, field| K::pidlin_field().embed(n, field).map(Poly::constant);
}

entries!([K: Field] K => Poly<K>, |c, field, variable| Poly::constant(c).convert(field, variable));
entries!([K: Field] &K => Poly<K>, |c, field, v| Poly::constant(c.clone()).convert(field, v));

macro_rules! text_entries {
    ($($source:ty),*) => {$(
        entries!([] $source => BigInt, |text, _, _| integer::parse(&text));
        entries!([] $source => i128, |text, _, v| integer::parse(&text)?.convert(&(), v));
        entries!([] $source => FpPoly, |text, field, variable| {
            fp_poly::text::parse(*field, &text, variable)
        });
        entries!([] $source => BigRational, |text, _, _| expression::constant(&(), &text));
        entries!([] $source => Gf, |text, field, _| expression::constant(field, &text));
        entries!([K: Field] $source => Poly<K>, |text, field, variable| {
            expression::polynomial(field, &text, variable)
        });
    )*};
}

text_entries!(&str, &&str, String, &String);

#[cfg(feature = "num-bigint-05")]
mod big_05 {
    use num_bigint_05::BigInt as BigInt05;

    use super::*;
    use crate::ring::integer::big_05::{from_05, to_05};

    /// Sources that reach the one `BigInt` through the other.
    macro_rules! converted_entries {
        (from $($source:ty),*; to $($ring:ty),*) => {
            $(entries!([] $source => BigInt05, |x, _, variable| {
                Ok(to_05(&Convert::<BigInt>::convert(x, &(), variable)?))
            });)*
            $(entries!([] BigInt05 => $ring, |n, context, v| from_05(&n).convert(context, v));)*
            $(entries!([] &BigInt05 => $ring, |n, context, v| from_05(n).convert(context, v));)*
        };
    }

    converted_entries!(
        from i128, &i128, BigInt, &BigInt, &str, &&str, String, &String;
        to BigInt, i128, FpPoly, BigRational, Gf
    );
    entries!([K: Field] BigInt05 => Poly<K>, |n, field, v| from_05(&n).convert(field, v));
    entries!([K: Field] &BigInt05 => Poly<K>, |n, field, v| from_05(n).convert(field, v));
}
