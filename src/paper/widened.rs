//! The arithmetic of a step, run in `BigInt` for other integer types so that only results overflow.

use num_bigint::BigInt;

use crate::engine::widened::{Widening, widening};
use crate::error::Result;
use crate::extension::{Absorption, witness};
use crate::fractions::Fractions;
use crate::matrix::Matrix;
use crate::reduced::ReducedMatrix;
use crate::ring::Pid;

impl<R: Pid> Widening<R> {
    pub fn widen_reduced(&self, reduced: &ReducedMatrix<R>) -> ReducedMatrix<BigInt> {
        let (d, k) = ((self.widen)(&reduced.d), self.widen_matrix(&reduced.k));
        ReducedMatrix { d, k, permutation: reduced.permutation.clone() }
    }

    pub fn widen_fractions(&self, vectors: &Fractions<R>) -> Fractions<BigInt> {
        let numerators = self.widen_matrix(&vectors.numerators);
        Fractions { numerators, denominator: (self.widen)(&vectors.denominator) }
    }

    pub fn narrow_fractions(&self, vectors: &Fractions<BigInt>) -> Result<Fractions<R>> {
        let numerators = self.narrow_matrix(&vectors.numerators)?;
        Ok(Fractions { numerators, denominator: (self.narrow)(&vectors.denominator)? })
    }
}

/// The vector (Σ aᵢuᵢ)/g.
pub(super) fn combination<R: Pid>(basis: &Fractions<R>, a: &[R], g: &R) -> Result<Fractions<R>> {
    let Some(w) = widening::<R>() else { return basis.combination(a, g) };
    w.narrow_fractions(&w.widen_fractions(basis).combination(&w.widen_all(a), &(w.widen)(g))?)
}

/// A vector a with a·`basis` ≡ 0 modulo g and gcd(a, g) = 1, if there is one.
pub(super) fn eliminate<R: Pid>(basis: &Matrix<R>, g: &R) -> Result<Option<Vec<R>>> {
    let Some(w) = widening::<R>() else { return witness::by_elimination(basis, g) };
    let wide = witness::by_elimination(&w.widen_matrix(basis), &(w.widen)(g))?;
    wide.map(|a| w.narrow_all(&a)).transpose()
}

/// Adds the witness (Σ aᵢuᵢ)/g to the span of the basis.
pub(super) fn absorb<R: Pid, A>(basis: &mut Fractions<R>, a: &[R], g: &R) -> Result<()>
where
    A: Absorption<R> + Absorption<BigInt>,
{
    let Some(w) = widening::<R>() else { return A::absorb(basis, a, g) };
    let mut wide = w.widen_fractions(basis);
    A::absorb(&mut wide, &w.widen_all(a), &(w.widen)(g))?;
    *basis = w.narrow_fractions(&wide)?;
    Ok(())
}
