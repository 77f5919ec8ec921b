//! Lattice reduction in `f64`. It only proposes integer row operations, which are applied exactly.
//!
//! Nothing here is fused, summed in an order that depends on the vector width, or taken from the
//! system's mathematics library. The proposals are therefore the same on every processor.

pub(super) mod blocks;
mod cancelling;
pub(super) mod exponent;
mod orthogonal;
mod rows;
mod seysen;
mod swaps;

pub(crate) use orthogonal::Orthogonal;
pub(crate) use rows::{Rows, negated_rounded_product};
