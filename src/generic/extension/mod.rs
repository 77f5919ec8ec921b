//! One step from a lattice towards a larger one: finding a witness, and absorbing it.
//!
//! A witness for a divisor g is a vector v = (a₁u₁ + … + a_f u_f)/g of the larger lattice, where
//! the uᵢ are the current basis and gcd(a₁, …, a_f, g) = 1. Its order modulo the uᵢ is then g.

pub(crate) mod witness;

mod completion;
mod division;
mod replacement;

pub(crate) use completion::Completion;
pub(crate) use division::Division;
pub(crate) use replacement::Replacement;

use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::ring::Pid;

/// A way to turn a basis u into one of the span of u and the witness (Σ aᵢuᵢ)/g.
pub(crate) trait Absorption<R: Pid> {
    fn absorb(basis: &mut Fractions<R>, a: &[R], g: &R) -> Result<()>;
}
