//! Linear systems over Z by Dixon's p-adic lifting (1982).

mod block;
mod reconstruction;
mod solver;

pub(super) use block::{LiftedBlock, PivotRule, RANDOM_RANGE, Side};
pub(super) use reconstruction::RationalSolution;
