//! Submodules as values, and cokernels.

use std::collections::HashSet;

use pidlin::{Error, FpPoly, Matrix, Pid, Result};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{field, matrix, on_all_rings, span};
use crate::generic::check_generators;

on_all_rings!(60: sums_and_intersections, saturations, cokernels);

fn sums_and_intersections<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    // The same rows backwards give a second lattice, in general position if the rank is high.
    let (m, n) = a.shape();
    let b = Matrix::from_fn_in(a.context().clone(), m, n, |i, j| &a[(i, n - 1 - j)])?;
    let (first, second) = (span(a), span(&b));
    let (sum, both) = (first.sum(&second)?, first.intersection(&second)?);
    for lattice in [&first, &second] {
        prop_assert!(sum.contains_lattice(lattice)? && lattice.contains_lattice(&both)?);
    }
    prop_assert_eq!(sum.quotient(&first)?, second.quotient(&both)?);
    prop_assert_eq!(sum.index(&first)?, sum.quotient(&first)?.order()?);
    for vector in b.rows() {
        let coordinates = sum.coordinates(vector)?.expect("the sum contains its generators");
        prop_assert_eq!(sum.basis().transpose().mul_vector(coordinates)?, vector);
        prop_assert_eq!(first.contains(vector)?, both.contains(vector)?);
    }
    let (generators, quotient) = (sum.quotient_generators(&first)?, sum.quotient(&first)?);
    prop_assert_eq!(generators.nrows(), quotient.invariant_factors().len() + quotient.free_rank());
    check_generators(sum.basis(), a, &generators, quotient.invariant_factors())
}

fn saturations<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    let saturation = span(a).saturation()?;
    prop_assert_eq!(&saturation, &span(a.nullspace()?.basis().nullspace()?.basis()));
    let (torsion, cokernel) = (saturation.quotient(&span(a))?, a.transpose().cokernel()?);
    prop_assert_eq!(torsion.invariant_factors(), cokernel.invariant_factors());
    Ok(())
}

fn cokernels<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    let (cokernel, generators) = (a.cokernel()?, a.cokernel_generators()?);
    prop_assert_eq!(cokernel.free_rank(), a.nrows() - a.rank()?);
    prop_assert_eq!(generators.nrows(), cokernel.invariant_factors().len() + cokernel.free_rank());
    let whole = Matrix::identity_in(a.context().clone(), a.nrows())?;
    check_generators(&whole, &a.transpose(), &generators, cokernel.invariant_factors())
}

#[test]
fn equal_lattices_hash_alike() {
    let lattices =
        [[[1, 1], [0, 2]], [[3, 1], [-1, -1]], [[1, 0], [0, 2]]].map(|a| span(&matrix(a)));
    assert_eq!(HashSet::from(lattices).len(), 2);
    assert_ne!(span(&matrix([[1, 0]])), span(&matrix([[1]])));
}

#[test]
fn what_does_not_fit_is_refused() -> Result<()> {
    let (even, thirds) = (span(&matrix([[2, 0], [0, 2]])), span(&matrix([[3, 0]])));
    assert_eq!(even.quotient(&thirds), Err(Error::NotSublattice));
    assert_eq!(even.index(&thirds), Err(Error::NotSublattice));
    assert_eq!(even.quotient_generators(&thirds), Err(Error::NotSublattice));
    let line = span(&matrix([[1]]));
    assert!(matches!(even.contains([1, 2, 3]), Err(Error::ShapeMismatch { .. })));
    assert!(matches!(even.sum(&line), Err(Error::ShapeMismatch { .. })));
    assert!(matches!(even.intersection(&line), Err(Error::ShapeMismatch { .. })));

    let over = |prime| Matrix::<FpPoly>::identity_in(field(prime), 1).map(|a| span(&a));
    assert!(matches!(over(2)?.sum(&over(3)?), Err(Error::MixedRings { .. })));
    assert_ne!(over(2)?, over(3)?);
    Ok(())
}

#[test]
fn only_an_answer_overflows_i128() -> Result<()> {
    let max = i128::MAX;
    let lattice = span(&matrix([[1, max - 1], [0, max]]));
    assert!(lattice.contains([max, 0])? && !lattice.contains([max, 1])?);
    assert_eq!(lattice.coordinates([max, 0])?, Some(vec![max, 1 - max]));
    assert_eq!(lattice.quotient(&span(&matrix([[max, 0], [0, max]])))?.order()?, Some(max));
    assert_eq!(span(&matrix([[max]])).intersection(&span(&matrix([[2]]))), Err(Error::Overflow));
    Ok(())
}
