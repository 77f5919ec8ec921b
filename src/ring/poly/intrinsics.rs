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

    fn make_monic(&self, row: &mut [Poly<K>], column: usize) -> Result<()> {
        let (one, factor) = (K::one_in(&row[column].field), row[column].leading_inverse()?);
        if factor != one {
            for c in row.iter_mut().flat_map(|f| &mut f.coefficients) {
                *c = c.try_mul(&factor)?;
            }
        }
        Ok(())
    }

    fn cancel(&self, row: &mut [Poly<K>], source: &[Poly<K>], column: usize) -> Result<()> {
        let (f, g) = (row[column].coefficients(), source[column].coefficients());
        let (factor, shift) = (f[f.len() - 1].clone(), f.len() - g.len());
        row.iter_mut().zip(source).try_for_each(|(f, g)| f.sub_shifted(&factor, shift, g))
    }
}
