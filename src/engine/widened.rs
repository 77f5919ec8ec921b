//! Other integer types compute in `BigInt`, so that only an answer can overflow.

use std::any::Any;

use num_bigint::BigInt;

use super::Engine;
use super::integer::Integers;
use super::solving::Solved;
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix};
use crate::normal_form::{BasisOptions, Form, Hermite, Smith};
use crate::ring::Pid;
use crate::structure::Structure;

/// The way from an integer type `R` to `BigInt` and back.
pub(crate) struct Widening<R: Pid> {
    pub context: R::Context,
    pub widen: fn(&R) -> BigInt,
    pub narrow: fn(&BigInt) -> Result<R>,
}

/// The widening of `R`, if it is an integer type other than `BigInt`.
pub(crate) fn widening<R: Pid>() -> Option<&'static Widening<R>> {
    static I128: Widening<i128> = Widening {
        context: (),
        widen: |&n| n.into(),
        narrow: |n| n.try_into().map_err(|_| Error::Overflow),
    };
    #[cfg(feature = "num-bigint-05")]
    {
        use crate::ring::integer::big_05::{from_05, to_05};

        static BIG_05: Widening<num_bigint_05::BigInt> =
            Widening { context: (), widen: from_05, narrow: |n| Ok(to_05(n)) };
        if let Some(widening) = (&BIG_05 as &dyn Any).downcast_ref() {
            return Some(widening);
        }
    }
    (&I128 as &dyn Any).downcast_ref()
}

impl<R: Pid> Widening<R> {
    pub fn widen_all(&self, elements: &[R]) -> Vec<BigInt> {
        elements.iter().map(self.widen).collect()
    }

    pub fn narrow_all(&self, elements: &[BigInt]) -> Result<Vec<R>> {
        elements.iter().map(self.narrow).collect()
    }

    pub fn widen_matrix(&self, a: &Matrix<R>) -> Matrix<BigInt> {
        Matrix::from_parts((), a.nrows(), a.ncols(), self.widen_all(a.entries()))
    }

    pub fn narrow_matrix(&self, a: &Matrix<BigInt>) -> Result<Matrix<R>> {
        a.try_map(&self.context, self.narrow)
    }

    pub fn narrow_structure(&self, wide: &Structure<BigInt>) -> Result<Structure<R>> {
        let u_mod_s = self.narrow_all(wide.u_mod_s().invariant_factors())?;
        Structure::new(&self.context, wide.rank() + wide.nullity(), wide.pivots().to_vec(), u_mod_s)
    }

    pub fn widen_sparse(&self, a: &SparseMatrix<R>) -> Result<SparseMatrix<BigInt>> {
        a.try_map(&(), |x| Ok((self.widen)(x)))
    }

    /// Narrows a sparse basis, which is reduced before overflow is reported.
    pub fn narrow_sparse_basis(&self, basis: &SparseMatrix<BigInt>) -> Result<SparseMatrix<R>> {
        basis.try_map(&self.context, self.narrow).or_else(|overflow| {
            let dense = basis.to_dense().map_err(|_| overflow)?;
            Ok(self.narrow_basis(&dense, Form::Compact)?.to_sparse())
        })
    }

    /// Narrows a basis. If its form leaves a choice, it is reduced before overflow is reported.
    pub fn narrow_basis(&self, basis: &Matrix<BigInt>, form: Form) -> Result<Matrix<R>> {
        match self.narrow_matrix(basis) {
            Err(Error::Overflow) if form == Form::Compact => {
                self.narrow_matrix(&Integers.row_basis(basis, &Form::Reduced.into())?)
            }
            narrowed => narrowed,
        }
    }
}

impl<R: Pid> Engine<R> for Widening<R> {
    fn product(&self, a: &Matrix<R>, b: &Matrix<R>) -> Result<Matrix<R>> {
        self.narrow_matrix(&Integers.product(&self.widen_matrix(a), &self.widen_matrix(b))?)
    }

    fn nullspace(&self, a: &Matrix<R>, options: &BasisOptions) -> Result<Matrix<R>> {
        self.narrow_basis(&Integers.nullspace(&self.widen_matrix(a), options)?, options.form)
    }

    fn row_basis(&self, a: &Matrix<R>, options: &BasisOptions) -> Result<Matrix<R>> {
        self.narrow_basis(&Integers.row_basis(&self.widen_matrix(a), options)?, options.form)
    }

    fn structure(&self, a: &Matrix<R>) -> Result<Structure<R>> {
        self.narrow_structure(&Integers.structure(&self.widen_matrix(a))?)
    }

    fn solve(&self, a: &Matrix<R>, rhs: &Matrix<R>, options: &BasisOptions) -> Result<Solved<R>> {
        let (a, rhs) = (self.widen_matrix(a), self.widen_matrix(rhs));
        let solve = |options: &BasisOptions| {
            let Solved { basis, solutions } = Integers.solve(&a, &rhs, options)?;
            let solutions =
                solutions.iter().map(|x| x.as_ref().map(|x| self.narrow_all(x)).transpose());
            Ok(Solved {
                basis: self.narrow_matrix(&basis)?,
                solutions: solutions.collect::<Result<_>>()?,
            })
        };
        match solve(options) {
            Err(Error::Overflow) if options.form == Form::Compact => solve(&Form::Reduced.into()),
            solved => solved,
        }
    }

    fn rank(&self, a: &Matrix<R>) -> Result<usize> {
        Integers.rank(&self.widen_matrix(a))
    }

    fn rank_within(&self, a: &Matrix<R>, bound: usize) -> Result<usize> {
        Integers.rank_within(&self.widen_matrix(a), bound)
    }

    fn determinant(&self, a: &Matrix<R>) -> Result<R> {
        (self.narrow)(&Integers.determinant(&self.widen_matrix(a))?)
    }

    fn hermite(&self, a: &Matrix<R>) -> Result<Matrix<R>> {
        self.narrow_matrix(&Integers.hermite(&self.widen_matrix(a))?)
    }

    fn hermite_with_transform(&self, a: &Matrix<R>) -> Result<Hermite<R>> {
        let Hermite { form, left } = Integers.hermite_with_transform(&self.widen_matrix(a))?;
        Ok(Hermite { form: self.narrow_matrix(&form)?, left: self.narrow_matrix(&left)? })
    }

    fn invariant_factors(&self, a: &Matrix<R>) -> Result<Vec<R>> {
        self.narrow_all(&Integers.invariant_factors(&self.widen_matrix(a))?)
    }

    fn smith(&self, a: &Matrix<R>) -> Result<Smith<R>> {
        let Smith { factors, left, right } = Integers.smith(&self.widen_matrix(a))?;
        let (left, right) = (self.narrow_matrix(&left)?, self.narrow_matrix(&right)?);
        Ok(Smith { factors: self.narrow_all(&factors)?, left, right })
    }
}
