//! All solutions of A x = b, or the reason why there are none.

mod certificate;
mod sparse;

pub use certificate::Certificate;
pub use sparse::SparseSolution;

use num_bigint::BigInt;

use self::certificate::Obstructions;
use crate::engine::solving::Solved;
use crate::engine::widened::{narrow, widened};
use crate::error::{Error, Result};
use crate::generic::{BasisOptions, Form};
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::Pid;

/// The solution set of A x = b: one solution plus any combination of a basis, or else empty.
///
/// ```
/// use pidlin::Matrix;
///
/// let a = Matrix::<i128>::from_rows([[6, 10, 16]])?;
/// let even = a.solve([4])?;
/// assert_eq!(a.mul_vector(even.particular().unwrap())?, [4]);
/// assert_eq!(even.basis().nrows(), 2);
///
/// let odd = a.solve([7])?;
/// assert_eq!(odd.particular(), None);
/// assert_eq!(odd.certificate().unwrap().modulus(), Some(&2));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution<R: Pid> {
    pub(crate) outcome: Result<Vec<R>, Certificate<R>>,
    pub(crate) basis: Matrix<R>,
}

impl<R: Pid> Solution<R> {
    /// One short solution, if there is any.
    pub fn particular(&self) -> Option<&[R]> {
        self.outcome.as_deref().ok()
    }

    /// The proof that there is no solution, if there is none.
    pub fn certificate(&self) -> Option<&Certificate<R>> {
        self.outcome.as_ref().err()
    }

    /// A basis of the solutions for b = 0, one vector a row.
    pub fn basis(&self) -> &Matrix<R> {
        &self.basis
    }

    /// The solution or the certificate, and the basis.
    pub fn into_parts(self) -> (Result<Vec<R>, Certificate<R>>, Matrix<R>) {
        (self.outcome, self.basis)
    }
}

/// The solution sets of A x = b for several b, which share one basis.
///
/// ```
/// use pidlin::Matrix;
///
/// let a = Matrix::<i128>::from_rows([[2, 0], [0, 3]])?;
/// let solutions = a.solve_many(&Matrix::from_rows([[4, 1], [9, 3]])?)?;
/// assert_eq!(solutions.outcomes()[0], Ok(vec![2, 3]));
/// assert!(solutions.outcomes()[1].is_err());
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solutions<R: Pid> {
    pub(crate) outcomes: Vec<Result<Vec<R>, Certificate<R>>>,
    pub(crate) basis: Matrix<R>,
}

impl<R: Pid> Solutions<R> {
    /// For each right-hand side, one short solution or the proof that there is none.
    pub fn outcomes(&self) -> &[Result<Vec<R>, Certificate<R>>] {
        &self.outcomes
    }

    /// A basis of the solutions for b = 0, one vector a row.
    pub fn basis(&self) -> &Matrix<R> {
        &self.basis
    }
}

impl<R: Pid> Matrix<R> {
    /// All x with A x = b. Having no solution is an answer, not an error.
    pub fn solve(&self, b: impl IntoIterator<Item: IntoEntry<R>>) -> Result<Solution<R>> {
        self.solve_with(b, Form::Compact)
    }

    /// All x with A x = b, with the basis in a chosen [`Form`]. The solution is reduced against a
    /// reduced basis, and is unique for a canonical one.
    ///
    /// ```
    /// use pidlin::{Form, Matrix};
    ///
    /// let a = Matrix::<i128>::from_rows([[3, 5]])?;
    /// assert_eq!(a.solve_with([1], Form::Canonical)?.particular(), Some(&[2, -1][..]));
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn solve_with(
        &self,
        b: impl IntoIterator<Item: IntoEntry<R>>,
        options: impl Into<BasisOptions>,
    ) -> Result<Solution<R>> {
        let options = options.into();
        if options == BasisOptions::default()
            && let Some(sparse) = self.if_sparse()?
        {
            return sparse.solve(b)?.into_dense();
        }
        let Solutions { mut outcomes, basis } =
            self.solve_many_with(&self.column_of(b)?, options)?;
        Ok(Solution { outcome: outcomes.remove(0), basis })
    }

    /// All x with A x = b for each column b of `rhs`. The work on A is done once.
    pub fn solve_many(&self, rhs: &Self) -> Result<Solutions<R>> {
        self.solve_many_with(rhs, Form::Compact)
    }

    /// As [`solve_many`](Self::solve_many), with the basis in a chosen [`Form`].
    pub fn solve_many_with(
        &self,
        rhs: &Self,
        options: impl Into<BasisOptions>,
    ) -> Result<Solutions<R>> {
        self.check_operand(rhs, "a linear system", self.nrows() == rhs.nrows())?;
        rhs.check_ring()?;
        let options = options.into();
        widened!(
            a = self, rhs = &rhs.transpose() => a.solve_rows(rhs, &options),
            if_overflow |_| match options.form {
                Form::Compact => a.solve_rows(rhs, &Form::Reduced.into()),
                _ => Err(Error::Overflow),
            },
        )
    }

    /// All x with A x = b for each row b of `rhs`.
    fn solve_rows(&self, rhs: &Self, options: &BasisOptions) -> Result<Solutions<R>> {
        let Solved { basis, solutions } = self.engine()?.solve(self, rhs, options)?;
        let mut obstructions = Obstructions::new(self);
        let outcomes = solutions.into_iter().zip(rhs.rows()).map(|(solution, b)| match solution {
            Some(x) => Ok(Ok(x)),
            None => obstructions.against(b).map(Err),
        });
        Ok(Solutions { outcomes: outcomes.collect::<Result<_>>()?, basis })
    }
}

narrow! {
    Solution<BigInt> => Solution<R>, |Solution { outcome, basis }, way| {
        Ok(Solution { outcome: outcome.narrow(way)?, basis: basis.narrow(way)? })
    };
    Solutions<BigInt> => Solutions<R>, |Solutions { outcomes, basis }, way| {
        Ok(Solutions { outcomes: outcomes.narrow(way)?, basis: basis.narrow(way)? })
    };
}
