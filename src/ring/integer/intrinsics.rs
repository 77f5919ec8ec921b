//! The name and the text of the integer types.

use std::io;

use num_bigint::BigInt;

use super::decimal::push_integer;
use crate::error::Result;
use crate::ring::{Intrinsics, Pid};

/// The intrinsics of `BigInt`.
pub(super) struct Big;

/// The intrinsics of any other integer type.
pub(super) struct Other;

impl Intrinsics<BigInt> for Big {
    fn push_text(&self, text: &mut Vec<u8>, n: &BigInt, _: char) -> io::Result<()> {
        push_integer(text, n);
        Ok(())
    }

    fn ring_named(&self, name: &str) -> Result<Option<()>> {
        Intrinsics::<BigInt>::ring_named(&Other, name)
    }
}

impl<R: Pid<Context = ()>> Intrinsics<R> for Other {
    fn ring_named(&self, name: &str) -> Result<Option<()>> {
        Ok((name == R::ring_name(&())).then_some(()))
    }
}
