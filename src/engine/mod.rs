//! The fast paths, and the choice between them and the generic code.

pub(crate) mod solving;

mod interface;

mod digits;
mod graded;
mod prime_field;
mod word_residues;

mod lll;

mod integer;
mod polynomial;
pub(crate) mod sparse;

mod gf_polynomial;
mod rational;

mod rational_polynomial;

pub(crate) mod widened;

mod dispatch;

pub(crate) use dispatch::engine;
pub(crate) use interface::{Engine, Generic};
