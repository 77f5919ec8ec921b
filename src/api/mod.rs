//! What users call. Each function checks its input and hands it to the ring's engine.

pub(crate) mod congruences;
pub(crate) mod homology;
pub(crate) mod lattice;
pub(crate) mod nullspace;
pub(crate) mod solve;
pub(crate) mod sparse;
pub(crate) mod verify;

mod forms;
mod product;
