//! The reduced matrix (dI | K) of a system, and the lattices M and U that it makes obvious.

use crate::error::Result;
use crate::generic::fraction_free::{ScaledEchelon, scaled_echelon};
use crate::generic::fractions::Fractions;
use crate::matrix::{Matrix, row};
use crate::ring::Pid;

/// The reduced row echelon form of A without denominators, pivot columns first: (dI | K).
///
/// No factor is common to d and all entries of K, and d is normal, so A determines both.
///
/// ```
/// use pidlin::{Matrix, paper::ReducedMatrix};
///
/// let reduced = ReducedMatrix::new(&Matrix::<i128>::from_rows([[2, 3, 5, 4], [3, -5, 2, -7]])?)?;
/// assert_eq!(reduced.z()?.to_rows(), [[19, 0, 31, -1], [0, 19, 11, 26]]);
/// assert_eq!(reduced.m_basis()?.to_rows(), [[-31, -11, 19, 0], [1, -26, 0, 19]]);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ReducedMatrix<R: Pid> {
    pub(crate) d: R,
    pub(crate) k: Matrix<R>,
    pub(crate) permutation: Vec<usize>,
}

/// The reduced matrix associated to `a`.
pub(crate) fn reduce<R: Pid>(a: &Matrix<R>) -> Result<ReducedMatrix<R>> {
    let ScaledEchelon { rows, pivots, scale } = scaled_echelon(a)?;
    let free = row::complement(&pivots, a.ncols());
    let entry = |i: usize, j: usize| Ok(rows[i][free[j]].clone());
    let scaled_k = Matrix::build(a.context(), pivots.len(), free.len(), entry)?;
    let (k, d) = Fractions::new(scaled_k, scale)?.into_parts();
    Ok(ReducedMatrix { d, k, permutation: [pivots, free].concat() })
}

impl<R: Pid> ReducedMatrix<R> {
    /// The scalar d.
    pub fn d(&self) -> &R {
        &self.d
    }

    /// The block K, with a row for each pivot and a column for each free variable.
    pub fn k(&self) -> &Matrix<R> {
        &self.k
    }

    /// The permutation Σ: column j of (dI | K) belongs to column `permutation()[j]` of A.
    pub fn permutation(&self) -> &[usize] {
        &self.permutation
    }

    /// The pivot columns of A, from 0. Their number is the rank.
    pub fn pivots(&self) -> &[usize] {
        &self.permutation[..self.k.nrows()]
    }

    /// The nonzero rows (dI | K) of the matrix Z.
    pub fn z(&self) -> Result<Matrix<R>> {
        let identity = Matrix::identity_in(self.k.context().clone(), self.k.nrows())?;
        identity.scaled(&self.d)?.beside(&self.k)
    }

    /// The basis of M: the vectors Σ d V(j), in which free variable j is d and the others are 0.
    pub fn m_basis(&self) -> Result<Matrix<R>> {
        let (context, (rank, nullity)) = (self.k.context(), self.k.shape());
        let mut basis = Matrix::zeros_in(context.clone(), nullity, rank + nullity)?;
        for (j, &free) in self.permutation[rank..].iter().enumerate() {
            basis[(j, free)] = self.d.clone();
            for (&pivot, entry) in self.pivots().iter().zip(self.k.column(j)) {
                basis[(j, pivot)] = entry.try_neg()?;
            }
        }
        Ok(basis)
    }

    /// The basis of U: that of M, divided by d.
    pub fn u_basis(&self) -> Result<Fractions<R>> {
        Fractions::new(self.m_basis()?, &self.d)
    }
}
