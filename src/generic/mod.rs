//! The mathematics over any PID. It is the reference that every engine is tested against.

pub(crate) mod congruences;
pub(crate) mod cyclic;
pub(crate) mod extension;
pub(crate) mod fraction_free;
pub(crate) mod fractions;
pub(crate) mod hermite;
pub(crate) mod kernel;
pub(crate) mod popov;
pub(crate) mod quotient;
pub(crate) mod reduced;
pub(crate) mod smith;
pub(crate) mod structure;

mod options;
mod row_basis;

#[cfg(test)]
mod tests;

pub use hermite::Hermite;
pub use options::{BasisOptions, Form};
pub use row_basis::RowBasis;
pub use smith::Smith;
