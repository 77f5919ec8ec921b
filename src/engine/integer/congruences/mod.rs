//! Integer matrices modulo a positive number g, that is, lattices that contain g·Zⁿ.
//!
//! No factor of g is ever needed, and no entry grows beyond it.

mod howell;
mod parts;
mod residues;
pub(super) mod smith;

pub(super) use howell::{Congruences, NontrivialRows, solution_basis, without_right_hand_sides};
pub(super) use parts::{prime_powers, shared_part};
pub(super) use residues::{float_modulus, nanoseconds_per_step};
