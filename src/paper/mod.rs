//! The procedures of F. Szechtman, *Linear systems of diophantine equations*, one function each.

mod reduced;

pub use crate::fractions::Fractions;
pub use crate::reduced::ReducedMatrix;
