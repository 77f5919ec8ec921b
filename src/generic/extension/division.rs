//! Absorbing a witness by repeated division, in a Euclidean ring.

use super::Absorption;
use crate::error::{Error, Result};
use crate::generic::fractions::Fractions;
use crate::matrix::{Matrix, row};
use crate::ring::Euclidean;
use crate::runtime::control::checkpoint;

/// Euclid's algorithm on the coefficients of the relation a₁u₁ + … + a_f u_f − gv = 0.
///
/// Dividing aⱼ = qⱼaᵢ + rⱼ by the smallest coefficient, and adding qⱼuⱼ to uᵢ, keeps both the
/// relation and the span. Once a single coefficient is left, its vector is zero and the others are
/// the new basis.
pub(crate) struct Division;

impl<R: Euclidean> Absorption<R> for Division {
    fn absorb(basis: &mut Fractions<R>, a: &[R], g: &R) -> Result<()> {
        // All f + 1 vectors are held over g times the denominator of the basis.
        let u = basis.numerators();
        let mut vectors = u.scaled(g)?.to_rows();
        vectors.push(row::combination(a, u)?);
        let mut relation = [a, &[g.try_neg()?]].concat();
        loop {
            let mut terms =
                Vec::from_iter((0..relation.len()).filter(|&j| !relation[j].vanishes()));
            checkpoint("dividing", relation.len() - terms.len(), a.len())?;
            terms.sort_by_cached_key(|&j| relation[j].size());
            let (&i, others) = terms.split_first().ok_or(Error::BrokenRingLaw)?;
            if others.is_empty() {
                vectors.remove(i);
                break;
            }
            let mut sum = std::mem::take(&mut vectors[i]);
            for &j in others {
                let (quotient, remainder) = relation[j].try_div_rem(&relation[i])?;
                if !remainder.vanishes() && remainder.size() >= relation[i].size() {
                    return Err(Error::BrokenRingLaw);
                }
                row::add_multiple(&mut sum, &quotient, &vectors[j])?;
                relation[j] = remainder;
            }
            vectors[i] = sum;
        }
        let numerators = Matrix::from_vectors(u.context(), u.ncols(), vectors);
        *basis = Fractions::new(numerators, basis.denominator().try_mul(g)?)?;
        Ok(())
    }
}
