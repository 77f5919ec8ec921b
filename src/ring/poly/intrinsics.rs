//! What holds for the polynomials over every field.

use std::io::{self, Write};

use super::Poly;
use crate::error::Result;
use crate::ring::{Arithmetic, Field, Grading, Intrinsics};

pub(super) struct OverField;

impl<K: Field> Intrinsics<Poly<K>> for OverField {
    fn push_text(&self, text: &mut Vec<u8>, f: &Poly<K>, variable: char) -> io::Result<()> {
        write!(text, "{}", f.display_in(variable))
    }

    fn ring_named(&self, name: &str) -> Result<Option<K::Context>> {
        let field = name.strip_suffix("[x]").or_else(|| name.strip_suffix("[y]"));
        field.map_or(Ok(None), |field| K::pidlin_intrinsics().ring_named(field))
    }
}

impl<K: Field> Grading<Poly<K>> for OverField {
    fn degree(&self, f: &Poly<K>) -> Option<usize> {
        f.degree()
    }

    fn derivative(&self, f: &Poly<K>) -> Result<Poly<K>> {
        f.derivative()
    }

    fn cancel(&self, row: &mut [Poly<K>], source: &[Poly<K>], column: usize) -> Result<()> {
        let (f, g) = (row[column].coefficients(), source[column].coefficients());
        let (term, divisor, shift) = (&f[f.len() - 1], &g[g.len() - 1], f.len() - g.len());
        let is_monic = *divisor == K::one_in(&divisor.context());
        let factor = if is_monic { term.clone() } else { term.over(divisor)? };
        row.iter_mut().zip(source).try_for_each(|(f, g)| f.sub_shifted(&factor, shift, g))
    }
}
