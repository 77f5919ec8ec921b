//! A check that vectors from any source are a basis of the nullspace. It computes no nullspace.

use std::fmt;

use num_bigint::BigInt;

use crate::engine::widened::{narrow, widened};
use crate::engine::{engine, sparse};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix, row};
use crate::ring::{Arithmetic, Pid, check_same_ring};

const OPERATION: &str = "a matrix and a basis of its nullspace";

/// What [`Matrix::verify`] says of a claimed basis: that it is one, or the first reason why not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub enum Verdict<R> {
    /// The vectors are a basis of the whole nullspace.
    Basis,
    /// A vector does not solve the system.
    NotASolution {
        /// The first such vector, from 0.
        vector: usize,
        /// The first equation that it fails, from 0.
        equation: usize,
    },
    /// The vectors are solutions, but dependent.
    Dependent {
        /// Their number.
        vectors: usize,
        /// Their rank.
        rank: usize,
    },
    /// The vectors are independent solutions, but too few.
    TooFew {
        /// Their number.
        vectors: usize,
        /// The number that a basis has.
        nullity: usize,
    },
    /// The vectors are a basis over the field of fractions, but miss solutions over the ring.
    Sublattice {
        /// The index of their span in the nullspace.
        index: R,
    },
}

impl<R> Verdict<R> {
    /// Whether the vectors are a basis.
    pub fn is_basis(&self) -> bool {
        matches!(self, Self::Basis)
    }
}

/// A sentence for people, which counts vectors and equations from 1.
impl<R: fmt::Display> fmt::Display for Verdict<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Basis => write!(f, "the vectors are a basis of the nullspace"),
            Self::NotASolution { vector, equation } => {
                write!(f, "not a basis: vector {} fails equation {}", vector + 1, equation + 1)
            }
            Self::Dependent { vectors, rank } => {
                write!(
                    f,
                    "not a basis: the vectors are dependent ({vectors} given, of rank {rank})"
                )
            }
            Self::TooFew { vectors, nullity } => {
                write!(f, "not a basis: too few vectors ({vectors} given, {nullity} needed)")
            }
            Self::Sublattice { index } => {
                write!(f, "not a basis: the vectors span a sublattice of index {index}")
            }
        }
    }
}

impl<R: Pid> Matrix<R> {
    /// Decides whether the rows of `basis` are a basis of all x with A x = 0.
    ///
    /// They are if they solve the system, are as many as the nullity, and have only units for
    /// invariant factors. A 0×0 matrix counts as no vectors of the right length.
    ///
    /// ```
    /// use pidlin::{Matrix, Verdict};
    ///
    /// let a = Matrix::<i128>::from_rows([[2, 1, 1]])?;
    /// let cleared = Matrix::from_rows([[-1, 2, 0], [-1, 0, 2]])?;
    /// assert_eq!(a.verify(&cleared)?, Verdict::Sublattice { index: 2 });
    /// assert!(a.verify(&Matrix::from_rows([[-1, 2, 0], [-1, 1, 1]])?)?.is_basis());
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn verify(&self, basis: &Self) -> Result<Verdict<R>> {
        let fit = basis.ncols() == self.ncols() || basis.shape() == (0, 0);
        self.check_operand(basis, OPERATION, fit)?;
        widened!(a = self, basis = basis => a.judge(basis))
    }

    fn judge(&self, basis: &Self) -> Result<Verdict<R>> {
        if let Some((vector, equation)) = self.first_failure(basis)? {
            return Ok(Verdict::NotASolution { vector, equation });
        }
        let (engine, vectors) = (basis.engine()?, basis.nrows());
        let nullity =
            || Ok(self.ncols() - self.engine()?.rank_within(self, self.ncols() - vectors)?);
        let rank = engine.rank_within(basis, vectors)?;
        judge_solutions(self.context(), (vectors, rank), nullity, || basis.invariant_factors())
    }

    /// The first of the `vectors` that is no solution, and the first equation that it fails.
    fn first_failure(&self, vectors: &Self) -> Result<Option<(usize, usize)>> {
        if vectors.nrows() == 0 {
            return Ok(None);
        }
        let values = vectors.try_mul(&self.transpose())?;
        Ok(values.rows().enumerate().find_map(|(i, values)| Some((i, row::leading(values)?))))
    }
}

impl<R: Pid> SparseMatrix<R> {
    /// Like [`Matrix::verify`], without making either matrix dense.
    ///
    /// ```
    /// use pidlin::{SparseMatrix, Verdict};
    ///
    /// let steps = (0..999).flat_map(|i| [(i, i, 1), (i, i + 1, -1)]);
    /// let a = SparseMatrix::<i128>::from_triplets(999, 1000, steps)?;
    /// let twos = SparseMatrix::from_triplets(1, 1000, (0..1000).map(|j| (0, j, 2)))?;
    /// assert_eq!(a.verify(&twos)?, Verdict::Sublattice { index: 2 });
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn verify(&self, basis: &Self) -> Result<Verdict<R>> {
        check_same_ring::<R>(self.context(), basis.context())?;
        let (left, right) = (self.shape(), basis.shape());
        if right.1 != left.1 && right != (0, 0) {
            return Err(Error::ShapeMismatch { operation: OPERATION, left, right });
        }
        widened!(a = self, basis = basis => a.judge(basis))
    }

    fn judge(&self, basis: &Self) -> Result<Verdict<R>> {
        let failure = sparse::first_nonzero_of_product(engine(), basis, &self.transpose())?;
        if let Some((vector, equation)) = failure {
            return Ok(Verdict::NotASolution { vector, equation });
        }
        let (factors, nullity) = (basis.invariant_factors()?, || Ok(self.ncols() - self.rank()?));
        judge_solutions(self.context(), (basis.nrows(), factors.len()), nullity, || Ok(factors))
    }
}

/// The verdict on a number of solutions of some rank. It asks for no more than it needs.
fn judge_solutions<R: Pid>(
    context: &R::Context,
    (vectors, rank): (usize, usize),
    nullity: impl FnOnce() -> Result<usize>,
    invariant_factors: impl FnOnce() -> Result<Vec<R>>,
) -> Result<Verdict<R>> {
    if rank < vectors {
        return Ok(Verdict::Dependent { vectors, rank });
    }
    let nullity = nullity()?;
    if vectors < nullity {
        return Ok(Verdict::TooFew { vectors, nullity });
    }
    let index = R::product_of(context, &invariant_factors()?)?.normal_associate()?;
    Ok(if index.is_unit() { Verdict::Basis } else { Verdict::Sublattice { index } })
}

narrow! {
    Verdict<BigInt> => Verdict<R>, |verdict, way| Ok(match *verdict {
        Verdict::Basis => Verdict::Basis,
        Verdict::NotASolution { vector, equation } => Verdict::NotASolution { vector, equation },
        Verdict::Dependent { vectors, rank } => Verdict::Dependent { vectors, rank },
        Verdict::TooFew { vectors, nullity } => Verdict::TooFew { vectors, nullity },
        Verdict::Sublattice { ref index } => Verdict::Sublattice { index: index.narrow(way)? },
    });
}
