//! What holds for the polynomials over every field.

use std::io::{self, Write};

use super::Poly;
use crate::error::Result;
use crate::ring::{Field, Intrinsics};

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
