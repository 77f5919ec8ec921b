//! The name of a ring F_p\[x\], and the text of its elements without the cost of `fmt`.

use std::io;

use super::text::push_polynomial;
use super::{FpPoly, PrimeField};
use crate::error::Result;
use crate::ring::Intrinsics;

pub(super) struct OverPrimeField;

impl Intrinsics<FpPoly> for OverPrimeField {
    fn push_text(&self, text: &mut Vec<u8>, f: &FpPoly, variable: char) -> io::Result<()> {
        push_polynomial(text, f, variable);
        Ok(())
    }

    fn ring_named(&self, name: &str) -> Result<Option<PrimeField>> {
        let prime = name.strip_prefix("F_").and_then(|rest| rest.strip_suffix("[x]"));
        prime.map(PrimeField::from_decimal).transpose()
    }
}
