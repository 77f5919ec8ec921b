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

use crate::error::{Error, Result};
use crate::generic::fractions::Fractions;
use crate::generic::reduced::reduce;
use crate::generic::structure::quotient_theorem;
use crate::matrix::Matrix;
use crate::ring::Pid;
use crate::runtime::control::checkpoint;

/// A way to turn a basis u into one of the span of u and the witness (Σ aᵢuᵢ)/g.
pub(crate) trait Absorption<R: Pid> {
    fn absorb(basis: &mut Fractions<R>, a: &[R], g: &R) -> Result<()>;
}

/// The paper's route to a basis of the nullspace S: from M, one invariant factor of S/M at a time.
pub(crate) fn nullspace<R: Pid>(a: &Matrix<R>) -> Result<Matrix<R>> {
    let reduced = reduce(a)?;
    let mut basis = Fractions::from(reduced.m_basis()?);
    let structure = quotient_theorem(&reduced)?;
    let factors = structure.s_mod_m().invariant_factors();
    for (done, g) in factors.iter().rev().enumerate() {
        checkpoint("extending the basis", done, factors.len())?;
        let a = witness::by_elimination(basis.numerators(), g)?.ok_or(Error::BrokenRingLaw)?;
        Completion::absorb(&mut basis, &a, g)?;
    }
    Ok(basis.numerators)
}
