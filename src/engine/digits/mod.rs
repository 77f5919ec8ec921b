//! Integer matrices as digits in `f64`, and their exact products. LLL and the integer engine share them.

mod arithmetic;
mod expanded;
mod matrix;
mod operand;
mod product;
mod radix;

pub(super) use expanded::Expanded;
pub(super) use matrix::Digits;
pub(super) use operand::Operand;
pub(super) use product::{product, to_matrix};
pub(super) use radix::Radix;
