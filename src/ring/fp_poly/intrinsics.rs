//! The name of a ring F_p\[x\], and the text of its elements without the cost of `fmt`.

use std::io;

use super::{FpPoly, PrimeField};
use crate::error::Result;
use crate::ring::Intrinsics;
use crate::ring::integer::decimal::push_word;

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

fn push_polynomial(text: &mut Vec<u8>, polynomial: &FpPoly, variable: char) {
    let (start, mut letter) = (text.len(), [0; 4]);
    let letter = variable.encode_utf8(&mut letter).as_bytes();
    let terms = polynomial.coefficients().iter().enumerate().rev().filter(|(_, c)| **c != 0);
    for (degree, &coefficient) in terms {
        if text.len() > start {
            text.push(b'+');
        }
        if coefficient != 1 || degree == 0 {
            push_word(text, coefficient);
            text.extend((degree > 0).then_some(b'*'));
        }
        if degree > 0 {
            text.extend_from_slice(letter);
        }
        if degree > 1 {
            text.push(b'^');
            push_word(text, degree);
        }
    }
    if text.len() == start {
        text.push(b'0');
    }
}
