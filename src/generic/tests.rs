//! The short generic routes against the paper's, and cancellation.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::congruences::{self, Modulo};
use super::reduced::reduce;
use super::structure::quotient_theorem;
use super::{hermite, kernel, smith};
use crate::paper::Method;
use crate::runtime::interruption::assert_cancellable;
use crate::testing::{integers, matrices, polynomials, seeded};
use crate::{BigInt, Factor, Matrix, PrimeField};

fn agrees_with_the_paper<R: Factor>(a: &Matrix<R>, g: &R) -> TestCaseResult {
    let by_paper = |a: &Matrix<R>| {
        Ok::<_, crate::Error>(a.nullspace_by(Method::InvariantFactors)?.into_basis())
    };
    prop_assert_eq!(kernel::nullspace(a)?, hermite::hermite(&by_paper(a)?)?);
    prop_assert_eq!(kernel::structure(a)?, quotient_theorem(&reduce(a)?)?);
    if !g.vanishes() {
        let g = &g.normal_associate()?;
        // The x of the solutions of A x + g y = 0.
        let slack = Matrix::identity_in(a.context().clone(), a.nrows())?.scaled(g)?;
        let expected = by_paper(&a.beside(&slack)?)?.select(0..a.ncols(), 0..a.ncols());
        prop_assert_eq!(congruences::solutions(a, g, &Modulo(g))?, hermite::hermite(&expected)?);
    }
    Ok(())
}

fn ternary() -> PrimeField {
    PrimeField::new(3).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn over_the_integers(a in matrices((), integers(4), 4, 7), g in integers(4)) {
        agrees_with_the_paper(&a, &(g * 12))?;
    }

    #[test]
    fn over_polynomials(a in matrices(ternary(), polynomials(ternary(), 2), 3, 5), g in polynomials(ternary(), 4)) {
        agrees_with_the_paper(&a, &g)?;
    }
}

#[test]
fn the_generic_code_can_be_cancelled_anywhere() {
    let a = Matrix::<BigInt>::from_fn(4, 7, |i, j| (i * 31 + j * 17 + i * j).pow(3) % 199).unwrap();
    assert_cancellable(|| a.nullspace_by(Method::InvariantFactors));
    assert_cancellable(|| kernel::nullspace(&a));
    assert_cancellable(|| hermite::hermite_with_transform(&a));
    assert_cancellable(|| smith::invariant_factors(&a));
}
