//! What this crate knows of its own rings beyond their arithmetic.

use std::io::{self, Write};

use super::Pid;
use crate::error::Result;

/// The facts that `Pid::pidlin_intrinsics` gives. The defaults hold for a ring of a user's.
///
/// They sit on the ring and not on its engine, since an engine is found by one exact type, and
/// these must hold for a family of types too. Users cannot name this trait, so they cannot
/// override it.
pub trait Intrinsics<R: Pid> {
    /// Appends what `Display` gives, with polynomials in `variable`.
    fn push_text(&self, text: &mut Vec<u8>, x: &R, _variable: char) -> io::Result<()> {
        write!(text, "{x}")
    }

    /// The ring of this [name](Pid::ring_name), if `R` holds its elements.
    fn ring_named(&self, _name: &str) -> Result<Option<R::Context>> {
        Ok(None)
    }
}

/// A ring of which nothing more is known.
pub(super) struct Opaque;

impl<R: Pid> Intrinsics<R> for Opaque {}
