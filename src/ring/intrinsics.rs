//! What this crate knows of its own rings beyond their arithmetic.

use std::io::{self, Write};

use super::{Arithmetic, Pid};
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

    /// target += factor·source, as far as both reach.
    fn add_multiple(&self, target: &mut [R], factor: &R, source: &[R]) -> Result<()> {
        target.iter_mut().zip(source).try_for_each(|(x, y)| x.add_product(factor, y))
    }

    /// target −= factor·source, as far as both reach.
    fn sub_multiple(&self, target: &mut [R], factor: &R, source: &[R]) -> Result<()> {
        target.iter_mut().zip(source).try_for_each(|(x, y)| x.sub_product(factor, y))
    }
}

/// What algorithms on degrees need of a ring K\[x\], in terms that do not name K.
pub trait Grading<R: Pid> {
    /// The degree, or `None` for zero.
    fn degree(&self, f: &R) -> Option<usize>;

    fn derivative(&self, f: &R) -> Result<R>;

    /// Divides `row` by the leading coefficient in a `column`, where it is nonzero.
    fn make_monic(&self, row: &mut [R], column: usize) -> Result<()>;

    /// Removes the leading term in a `column` of `row` with a multiple of `source`, whose entry there
    /// is monic and of no higher degree.
    fn cancel(&self, row: &mut [R], source: &[R], column: usize) -> Result<()>;
}

/// The grading of a ring that is known to have one.
pub(crate) fn grading<R: Pid>() -> &'static dyn Grading<R> {
    R::PIDLIN_GRADING.expect("only a ring with degrees gets here")
}

/// A ring of which nothing more is known.
pub(super) struct Opaque;

impl<R: Pid> Intrinsics<R> for Opaque {}
