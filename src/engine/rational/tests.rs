//! The engine for Q against the generic code.

use num_rational::BigRational;
use proptest::prelude::*;

use super::Rationals;
use crate::engine::interface::{Engine, Generic};
use crate::generic::{BasisOptions, Form};
use crate::matrix::Matrix;
use crate::ring::Pid;
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::testing::{matrices, rationals, seeded};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn it_agrees_with_the_generic_code(a in matrices((), rationals(5), 5, 7)) {
        let canonical = BasisOptions::new(Form::Canonical);
        let (kernel, transpose) = (Generic.nullspace(&a, &canonical)?, a.transpose());
        let (size, unknowns) = (a.nrows().min(a.ncols()), a.ncols().saturating_sub(2));
        let (square, left) = (a.select(0..size, 0..size), a.select(0..a.nrows(), 0..unknowns));
        let rhs = transpose.select(unknowns..a.ncols(), 0..a.nrows());
        lowered(|| {
            prop_assert_eq!(&Rationals.nullspace(&a, &canonical)?, &kernel);
            let compact = Rationals.nullspace(&a, &BasisOptions::default())?;
            prop_assert!(compact.entries().iter().all(BigRational::is_integer));
            prop_assert_eq!((compact.nrows(), &Generic.hermite(&compact)?), (kernel.nrows(), &kernel));
            prop_assert_eq!(Rationals.hermite(&a)?, Generic.hermite(&a)?);
            prop_assert_eq!(Rationals.product(&a, &transpose)?, Generic.product(&a, &transpose)?);
            prop_assert_eq!(Rationals.structure(&a)?, Generic.structure(&a)?);
            prop_assert_eq!(Rationals.invariant_factors(&a)?, Generic.invariant_factors(&a)?);
            prop_assert_eq!(Rationals.determinant(&square)?, Generic.determinant(&square)?);
            let ours = Rationals.solve(&left, &rhs, &canonical)?;
            let theirs = Generic.solve(&left, &rhs, &canonical)?;
            prop_assert_eq!((ours.basis, ours.solutions), (theirs.basis, theirs.solutions));
            Ok(())
        })?;
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn sparse_matrices_go_to_the_integers(
        a in matrices((), prop_oneof![rationals(0), rationals(4)], 5, 7),
        b in proptest::collection::vec(rationals(2), 5),
    ) {
        let (sparse, b, rank) = (a.to_sparse(), &b[..a.nrows()], Generic.rank(&a)?);
        let rhs = Matrix::from_rows([b])?;
        let expected = Generic.solve(&a, &rhs, &BasisOptions::default())?;
        let (outcome, basis) = lowered(|| sparse.solve(b))?.into_parts();
        prop_assert_eq!((basis.nrows(), Generic.hermite(&basis.to_dense()?)?), (a.ncols() - rank, expected.basis));
        prop_assert_eq!(outcome.is_ok(), expected.solutions[0].is_some());
        match outcome {
            Ok(x) => prop_assert_eq!(a.mul_vector(x)?, b),
            Err(proof) => {
                prop_assert!(a.transpose().mul_vector(proof.row())?.iter().all(Pid::vanishes));
                prop_assert!(!rhs.mul_vector(proof.row())?[0].vanishes());
            }
        }
        prop_assert_eq!(lowered(|| sparse.rank())?, rank);
        prop_assert_eq!(lowered(|| sparse.invariant_factors())?, Generic.invariant_factors(&a)?);
    }
}

#[test]
fn it_can_be_cancelled() {
    let hilbert = Matrix::<BigRational>::from_fn(4, 6, |i, j| format!("1/{}", i + j + 1)).unwrap();
    assert_cancellable(|| Rationals.nullspace(&hilbert, &Form::Canonical.into()));
    assert!(Rationals.nullspace(&hilbert, &Form::Reduced.into()).is_err());
}
