//! Absorbing a witness by unimodular completion, in any PID.

use super::Absorption;
use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::matrix::row;
use crate::ring::{Arithmetic, Bezout, Pid};

/// The relation a₁u₁ + … + a_f u_f − gv = 0 has coprime coefficients, so an invertible Q takes them
/// to (1, 0, …, 0). Then Q⁻¹ takes (u₁, …, u_f, v) to zero followed by the new basis.
///
/// Q is built from one Bézout identity h = s·aᵢ + t·g for each i. It replaces uᵢ by t·uᵢ + s·v and
/// v by (g·v − aᵢuᵢ)/h, which leaves a relation without uᵢ and with h for g. Subtracting multiples
/// of the later uⱼ reduces all coefficients modulo g. So a new vector is no longer than the old ones
/// put together, whatever the size of g.
pub(crate) struct Completion;

impl<R: Pid> Absorption<R> for Completion {
    fn absorb(basis: &mut Fractions<R>, a: &[R], g: &R) -> Result<()> {
        let (mut a, mut g) = (a.to_vec(), g.clone());
        for i in 0..a.len() {
            if !g.is_divisor_of(&a[i])? {
                let Bezout { gcd: h, s, .. } = a[i].bezout(&g)?;
                let mut coefficients = a.clone();
                row::scale(&mut coefficients, &s)?;
                row::reduce(&mut coefficients, &g)?;
                coefficients[i] = h.clone();
                basis.replace(i, &basis.combination(&coefficients, &g)?)?;
                g = h;
            }
            // g now divides aᵢ, so uᵢ leaves the relation.
            a[i] = R::zero_in(&g.context());
        }
        Ok(())
    }
}
