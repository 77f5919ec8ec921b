//! Determinants and normal forms. All but those of `euclidean` are read off a regular block.
//!
//! A function that takes a block returns `None` if that was found modulo an unlucky prime.

pub(super) mod determinant;
pub(super) mod euclidean;
pub(super) mod hermite;
pub(super) mod lifted;
pub(super) mod smith;
pub(super) mod transforms;

mod block;
mod cokernel;

pub(super) use block::RegularBlock;
