//! Absorbing a witness for a prime power, which takes the place of a single basis vector.

use super::Absorption;
use crate::error::{Error, Result};
use crate::generic::fractions::Fractions;
use crate::matrix::row;
use crate::ring::{Arithmetic, Pid};

/// If g is a power of a prime, some aᵢ is coprime to it, say x·aᵢ + y·g = 1. The witness x·v + y·uᵢ
/// has the coefficient 1 at uᵢ, and so can replace it.
pub(crate) struct Replacement;

impl<R: Pid> Absorption<R> for Replacement {
    fn absorb(basis: &mut Fractions<R>, a: &[R], g: &R) -> Result<()> {
        for (i, coefficient) in a.iter().enumerate() {
            if let Some(x) = coefficient.inverse_modulo(g)? {
                let mut coefficients = a.to_vec();
                row::scale(&mut coefficients, &x)?;
                row::reduce(&mut coefficients, g)?;
                coefficients[i] = R::one_in(&g.context());
                return basis.replace(i, &basis.combination(&coefficients, g)?);
            }
        }
        Err(Error::NotPrime { element: Error::excerpt(g) })
    }
}
