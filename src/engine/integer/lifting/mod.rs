//! Exact linear algebra over Z in base p: digits, their products, and p-adic solving.

mod digits;
mod expanded;
mod operand;
mod radix;
mod solver;
mod system;

pub(super) use digits::Digits;
pub(super) use expanded::Expanded;
pub(super) use operand::Operand;
pub(super) use radix::Radix;
pub(super) use solver::Fractions;
pub(super) use system::{Pivots, Side, System};
