//! Linear systems over Z by Dixon's p-adic lifting.

mod solver;
mod system;

pub(super) use solver::Fractions;
pub(super) use system::{Pivots, Side, System};
