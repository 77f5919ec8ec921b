//! The check of a claimed basis.

use pidlin::{Error, Matrix, Pid, Result, Verdict};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{matrix, on_all_rings};

on_all_rings!(100: spoiled_bases_are_rejected);

/// The verdict, on which the dense and the sparse check must agree.
fn verdict<R: Pid>(a: &Matrix<R>, basis: &Matrix<R>) -> Result<Verdict<R>> {
    let verdict = a.verify(basis);
    assert_eq!(a.to_sparse().verify(&basis.to_sparse()), verdict);
    verdict
}

fn spoiled_bases_are_rejected<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    let basis = a.nullspace()?.into_basis();
    prop_assert_eq!(verdict(a, &basis)?, Verdict::Basis);
    let (nullity, n) = basis.shape();
    let Some(last) = nullity.checked_sub(1) else { return Ok(()) };
    let rows_of = |count, row: &dyn Fn(usize) -> usize| {
        Matrix::from_fn_in(a.context().clone(), count, n, |i, j| &basis[(row(i), j)])
    };
    let (dropped, repeated) = (rows_of(last, &|i| i)?, rows_of(nullity + 1, &|i| i.min(last))?);
    prop_assert_eq!(verdict(a, &dropped)?, Verdict::TooFew { vectors: last, nullity });
    prop_assert_eq!(
        verdict(a, &repeated)?,
        Verdict::Dependent { vectors: nullity + 1, rank: nullity }
    );

    if let Some(factor) = a.entries().iter().find(|x| !x.vanishes() && !x.is_unit()) {
        let scaled = dropped.above(&rows_of(1, &|_| last)?.scaled(factor)?)?;
        prop_assert_eq!(
            verdict(a, &scaled)?,
            Verdict::Sublattice { index: factor.normal_associate()? }
        );
    }
    if let Some(position) = a.entries().iter().position(|x| !x.vanishes()) {
        let (equation, j, mut perturbed) = (position / n, position % n, basis.clone());
        perturbed[(last, j)] = basis[(last, j)].try_add(&R::from_integer(1, a.context()))?;
        prop_assert_eq!(verdict(a, &perturbed)?, Verdict::NotASolution { vector: last, equation });
    }
    Ok(())
}

#[test]
fn verdicts_say_why() -> Result<()> {
    let says = |basis| verdict(&matrix([[2, 1, 1]]), &basis).map(|verdict| verdict.to_string());
    assert_eq!(says(matrix([[0, 1, -1], [1, 0, 0]]))?, "not a basis: vector 2 fails equation 1");
    assert!(says(matrix([[0, 0, 0]]))?.ends_with("dependent (1 given, of rank 0)"));
    assert!(says(Matrix::zeros(0, 0)?)?.ends_with("too few vectors (0 given, 2 needed)"));
    assert!(says(matrix([[0, 3, -3], [2, -4, 0]]))?.ends_with("sublattice of index 6"));
    assert!(matches!(says(matrix([[1, -2]])), Err(Error::ShapeMismatch { .. })));
    Ok(())
}

#[test]
fn a_product_that_overflows_is_just_not_zero() {
    let a = matrix([[i128::MAX, i128::MIN]]);
    assert_eq!(verdict(&a, &a), Ok(Verdict::NotASolution { vector: 0, equation: 0 }));
}
