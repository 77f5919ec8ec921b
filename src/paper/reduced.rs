//! The reduced matrix and the quotient theorem, as users call them.

use crate::engine::widened::widening;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::reduced::{ReducedMatrix, reduce};
use crate::ring::Pid;
use crate::structure::Structure;

impl<R: Pid> Matrix<R> {
    /// The rank, the pivots and the quotients S/M and U/S around the nullspace S.
    pub fn structure(&self) -> Result<Structure<R>> {
        self.engine()?.structure(self)
    }
}

impl<R: Pid> ReducedMatrix<R> {
    /// The reduced matrix associated to `a`, by fraction-free elimination.
    pub fn new(a: &Matrix<R>) -> Result<Self> {
        a.check_ring()?;
        let Some(widening) = widening::<R>() else { return reduce(a) };
        let ReducedMatrix { d, k, permutation } = reduce(&widening.widen_matrix(a))?;
        Ok(Self { d: (widening.narrow)(&d)?, k: widening.narrow_matrix(&k)?, permutation })
    }
}
