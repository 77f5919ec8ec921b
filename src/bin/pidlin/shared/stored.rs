//! A matrix that is dense or sparse, and the calls that both kinds have.

use std::borrow::Cow;

use pidlin::io::{Document, Element};
use pidlin::{Certificate, Factor, Form, Matrix, Quotient, Result, SparseMatrix, Verdict};

use super::Choices;

/// A basis that is computed from it is of the same kind.
pub enum Stored<R: Element> {
    Dense(Matrix<R>),
    Sparse(SparseMatrix<R>),
}

/// One solution or the proof that there is none, and a basis of the nullspace.
pub type Solved<R> = (Result<Vec<R>, Certificate<R>>, Stored<R>);

/// Evaluates one expression on a matrix of either kind.
macro_rules! either {
    ($stored:expr, |$a:ident| $body:expr) => {
        match $stored {
            Stored::Dense($a) => $body,
            Stored::Sparse($a) => $body,
        }
    };
}

impl<R: Element> Stored<R> {
    pub fn new(document: Document<R>, is_sparse: bool) -> Result<Self> {
        if is_sparse {
            document.into_sparse().map(Self::Sparse)
        } else {
            document.into_dense().map(Self::Dense)
        }
    }

    pub fn is_sparse(&self) -> bool {
        matches!(self, Self::Sparse(_))
    }

    pub fn rank(&self) -> Result<usize> {
        either!(self, |a| a.rank())
    }

    pub fn invariant_factors(&self) -> Result<Vec<R>> {
        either!(self, |a| a.invariant_factors())
    }

    pub fn cokernel(&self) -> Result<Quotient<R>> {
        either!(self, |a| a.cokernel())
    }

    pub fn nullspace(&self, choices: &Choices) -> Result<Self>
    where
        R: Factor,
    {
        match self {
            Self::Sparse(a) if choices.is_default() => {
                Ok(Self::Sparse(a.nullspace()?.into_basis()))
            }
            _ => Ok(self.alike(choices.nullspace(&*self.dense()?)?)),
        }
    }

    pub fn solve(&self, b: &[R], form: Form) -> Result<Solved<R>> {
        if let (Self::Sparse(a), Form::Compact) = (self, form) {
            let (outcome, basis) = a.solve(b)?.into_parts();
            return Ok((outcome, Self::Sparse(basis)));
        }
        let (outcome, basis) = self.dense()?.solve_with(b, form)?.into_parts();
        Ok((outcome, self.alike(basis)))
    }

    pub fn verify(&self, basis: &Self) -> Result<Verdict<R>> {
        match (self, basis) {
            (Self::Dense(a), Self::Dense(basis)) => a.verify(basis),
            (Self::Dense(a), Self::Sparse(basis)) => a.to_sparse().verify(basis),
            (Self::Sparse(a), Self::Dense(basis)) => a.verify(&basis.to_sparse()),
            (Self::Sparse(a), Self::Sparse(basis)) => a.verify(basis),
        }
    }

    fn dense(&self) -> Result<Cow<'_, Matrix<R>>> {
        match self {
            Self::Dense(a) => Ok(Cow::Borrowed(a)),
            Self::Sparse(a) => a.to_dense().map(Cow::Owned),
        }
    }

    /// `other`, stored as this matrix is.
    fn alike(&self, other: Matrix<R>) -> Self {
        if self.is_sparse() { Self::Sparse(other.to_sparse()) } else { Self::Dense(other) }
    }
}
