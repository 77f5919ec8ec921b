//! Echelon, Hermite and Smith forms over any PID.

pub(crate) mod fraction_free;
pub(crate) mod hermite;
pub(crate) mod smith;

mod options;

pub use hermite::Hermite;
pub use options::{BasisOptions, Form};
pub use smith::Smith;
