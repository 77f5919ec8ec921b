//! The reduced matrix and the quotient theorem, as users call them.

use crate::engine::widened::widened;
use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::generic::reduced::{ReducedMatrix, reduce};
use crate::generic::structure::{Structure, quotient_theorem};
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};

impl<R: Pid> Matrix<R> {
    /// The rank, the pivots and the quotients S/M and U/S around the nullspace S.
    ///
    /// [`ReducedMatrix`] has the bases of M and U, and generators of the quotients.
    pub fn structure(&self) -> Result<Structure<R>> {
        widened!(a = self => a.engine()?.structure(a))
    }
}

impl<R: Pid> ReducedMatrix<R> {
    /// The reduced matrix associated to `a`, by fraction-free elimination.
    pub fn new(a: &Matrix<R>) -> Result<Self> {
        a.check_ring()?;
        widened!(a = a => reduce(a))
    }

    /// The quotient theorem, which reads S/M and U/S off d and the invariant factors of K.
    ///
    /// [`Matrix::structure`] gives the same, and can be much faster since it needs no K.
    pub fn structure(&self) -> Result<Structure<R>> {
        widened!(reduced = self => quotient_theorem(reduced))
    }

    /// Solutions that generate S/M: one for each of its invariant factors, and of that order.
    ///
    /// ```
    /// use pidlin::{Matrix, paper::ReducedMatrix};
    ///
    /// let reduced = ReducedMatrix::new(&Matrix::<i128>::from_rows([[2, 1, 1]])?)?;
    /// assert_eq!(reduced.structure()?.s_mod_m().invariant_factors(), [2]);
    /// assert_eq!(reduced.s_mod_m_generators()?.to_rows(), [[-1, 1, 1]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn s_mod_m_generators(&self) -> Result<Matrix<R>> {
        widened!(reduced = self => reduced.generators_of_s())
    }

    fn generators_of_s(&self) -> Result<Matrix<R>> {
        let summands = self.aligned_basis()?.into_iter().filter(|(gcd, _)| !gcd.is_unit());
        let coordinates = summands.map(|(gcd, mut alpha)| {
            row::scale(&mut alpha, &self.d.over(&gcd)?)?;
            Ok(alpha)
        });
        Ok(self.vectors_of_u(coordinates.collect::<Result<_>>()?)?.numerators)
    }

    /// Vectors that generate U/S: one for each of its invariant factors, and of that order.
    pub fn u_mod_s_generators(&self) -> Result<Fractions<R>> {
        widened!(reduced = self => reduced.generators_of_u())
    }

    fn generators_of_u(&self) -> Result<Fractions<R>> {
        let summands = self.aligned_basis()?.into_iter().rev().filter(|(gcd, _)| *gcd != self.d);
        self.vectors_of_u(summands.map(|(_, alpha)| alpha).collect())
    }

    /// Pairs (gcd(d, qᵢ), αᵢ) such that the αᵢ are the free coordinates of a basis of U, and
    /// d / gcd(d, qᵢ) times them those of a basis of S.
    fn aligned_basis(&self) -> Result<Vec<(R, Vec<R>)>> {
        let block =
            Matrix::identity_in(self.k.context().clone(), self.k.ncols())?.scaled(&self.d)?;
        let (_, gcds, right) = block.above(&self.k)?.smith_with_transforms()?.into_parts();
        Ok(gcds.into_iter().zip(right.transpose().to_rows()).collect())
    }

    /// The vectors of U with these free coordinates, reduced modulo M.
    fn vectors_of_u(&self, mut coordinates: Vec<Vec<R>>) -> Result<Fractions<R>> {
        coordinates.iter_mut().try_for_each(|alpha| row::reduce(alpha, &self.d))?;
        let coordinates = Matrix::from_vectors(self.k.context(), self.k.ncols(), coordinates);
        Fractions::new(coordinates.try_mul(&self.m_basis()?)?, &self.d)
    }
}
