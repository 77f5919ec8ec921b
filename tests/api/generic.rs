//! Nullspaces, normal forms and the quotient theorem over `BigInt`, `i128` and `FpPoly`.

use pidlin::paper::{Method, ReducedMatrix, prime_shortcut};
use pidlin::testing::{self, check_normal_forms, check_nullspace};
use pidlin::{BigInt, Error, Factor, Form, Matrix, Pid, Result};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{integer_matrices, matrix, on_all_rings, span};

on_all_rings!(120: check_normal_forms, check_nullspace, methods_agree);
on_all_rings!(60: hermite_form_is_unique, generators_have_the_stated_orders);

fn methods_agree<R: Factor>(a: &Matrix<R>) -> TestCaseResult {
    let (s, structure) = (span(a.nullspace()?.basis()), a.structure()?);
    use Method::{ElementaryDivisors, InvariantFactors, PrimeSteps, Smith};
    for method in [PrimeSteps, InvariantFactors, ElementaryDivisors, Smith] {
        prop_assert_eq!(&span(a.nullspace_by(method)?.basis()), &s, "{:?}", method);
    }
    let shortcut = prime_shortcut(&ReducedMatrix::new(a)?);
    if structure.d().is_unit() || structure.d().is_prime()? {
        let shortcut = shortcut?;
        prop_assert_eq!(span(shortcut.basis()), s);
        prop_assert_eq!(
            shortcut.s_mod_m_dimension(),
            structure.s_mod_m().invariant_factors().len()
        );
        prop_assert_eq!(
            shortcut.u_mod_s_dimension(),
            structure.u_mod_s().invariant_factors().len()
        );
    } else {
        prop_assert!(matches!(shortcut, Err(Error::NotPrime { .. })), "{:?}", shortcut);
    }
    Ok(())
}

fn hermite_form_is_unique<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    let m = a.nrows();
    let unit_triangular = Matrix::from_fn_in(a.context().clone(), m, m, |i, j| {
        if i == j { -1 } else { (i.saturating_sub(j) * (i + 2)) as i64 }
    })?;
    let mixed = &unit_triangular * unit_triangular.transpose() * a;
    prop_assert_eq!(mixed.hermite()?, a.hermite()?);
    prop_assert_eq!(mixed.above(a)?.hermite()?, a.hermite()?);
    prop_assert_eq!(mixed.nullspace_with(Form::Canonical)?, a.nullspace_with(Form::Canonical)?);
    Ok(())
}

/// Checks that `generators` span `whole` modulo `part`, each with the matching one of `orders`.
pub fn check_generators<R: Pid>(
    whole: &Matrix<R>,
    part: &Matrix<R>,
    generators: &Matrix<R>,
    orders: &[R],
) -> TestCaseResult {
    prop_assert_eq!(span(&part.above(generators)?), span(whole));
    for (generator, order) in generators.rows().zip(orders) {
        let generator = Matrix::from_rows_in(part.context().clone(), [generator])?;
        let index = span(&part.above(&generator)?).index(&span(part))?;
        prop_assert_eq!(index.as_ref(), Some(order));
    }
    Ok(())
}

fn generators_have_the_stated_orders<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    let (reduced, structure) = (ReducedMatrix::new(a)?, a.structure()?);
    let (m, s) = (reduced.m_basis()?, a.nullspace()?.into_basis());
    let (generators, orders) = (reduced.s_mod_m_generators()?, structure.s_mod_m());
    prop_assert_eq!(generators.nrows(), orders.invariant_factors().len());
    check_generators(&s, &m, &generators, orders.invariant_factors())?;

    // Multiplying by d takes U/S to M/dS.
    let (generators, orders) = (reduced.u_mod_s_generators()?, structure.u_mod_s());
    prop_assert_eq!(reduced.u_basis()?.into_parts(), (m.clone(), reduced.d().clone()));
    prop_assert_eq!(generators.denominator(), reduced.d());
    prop_assert_eq!(generators.numerators().nrows(), orders.invariant_factors().len());
    check_generators(
        &m,
        &s.scaled(reduced.d())?,
        generators.numerators(),
        orders.invariant_factors(),
    )
}

#[test]
fn the_strategy_plants_quotients_that_are_not_cyclic() {
    let non_cyclic = std::cell::Cell::new(0);
    proptest!(testing::seeded(120), |(a in integer_matrices())| {
        let summands = a.structure()?.u_mod_s().invariant_factors().len();
        non_cyclic.set(non_cyclic.get() + usize::from(summands > 1));
    });
    assert!(non_cyclic.get() >= 10, "{non_cyclic:?}");
}

#[test]
fn degenerate_shapes_and_ranks() -> TestCaseResult {
    for (a, nullity) in [
        (Matrix::zeros(0, 0)?, 0),
        (Matrix::zeros(0, 3)?, 3),
        (Matrix::zeros(3, 0)?, 0),
        (Matrix::zeros(2, 3)?, 3),
        (matrix([[2, 1], [1, 3]]), 0),
        (matrix([[0, 0, 0], [0, 4, 6], [0, 4, 6]]), 2),
        (matrix([[6, 6, 0, 4, 4], [3, 3, 0, 9, 9]]), 3),
    ] {
        assert_eq!(a.nullspace()?.nullity(), nullity);
        check_normal_forms(&a)?;
        check_nullspace(&a)?;
        methods_agree(&a)?;
        generators_have_the_stated_orders(&a)?;
        assert_eq!(a.explain(Method::Auto)?.basis().nrows(), nullity);
    }
    Ok(())
}

#[test]
fn only_an_answer_overflows_i128() -> Result<()> {
    let (min, max) = (i128::MIN, i128::MAX);
    let a = matrix([[min, min, 0], [max, max, max]]);
    assert_eq!((a.rank()?, *a.structure()?.d()), (2, 1));
    assert_eq!(ReducedMatrix::new(&a)?.k(), &matrix([[1], [0]]));
    for method in [Method::Auto, Method::InvariantFactors, Method::PrimeSteps] {
        assert_eq!(a.nullspace_by(method)?.basis().hermite()?, matrix([[1, -1, 0]]));
    }
    assert_eq!(matrix([[min, 1]]).structure(), Err(Error::Overflow));
    assert_eq!(matrix([[min]]).invariant_factors(), Err(Error::Overflow));
    let long_answer = matrix([[max, 1, 0], [0, max, 1]]);
    assert_eq!(long_answer.nullspace(), Err(Error::Overflow));
    assert_eq!(long_answer.nullspace_with(Form::Canonical), Err(Error::Overflow));
    Ok(())
}

#[test]
fn the_route_by_invariant_factors_keeps_entries_near_those_of_m() -> Result<()> {
    let a = Matrix::<BigInt>::from_fn(8, 24, |i, j| (i * 31 + j * 17 + 3).pow(5) % 199)?;
    let bits = |basis: &Matrix<BigInt>| basis.entries().iter().map(BigInt::bits).max().unwrap();
    let basis = a.nullspace_by(Method::InvariantFactors)?.into_basis();
    assert!(a.structure()?.s_mod_m().invariant_factors().len() >= 15);
    assert!(bits(&basis) <= bits(&ReducedMatrix::new(&a)?.m_basis()?) + 8);
    Ok(())
}
