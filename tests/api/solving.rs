//! Linear systems, congruences and their certificates.

use pidlin::{BigInt, Error, Form, Matrix, Pid};
use proptest::prelude::*;

use crate::common::{matrix, on_all_rings, span};

/// The columns of a matrix as one system and three right-hand sides: two of its own columns, and
/// one that the system reaches.
fn split<R: Pid>(all: &Matrix<R>) -> (Matrix<R>, Matrix<R>) {
    let (context, (m, n)) = (all.context().clone(), all.shape());
    let count = n.min(2);
    let a = Matrix::from_fn_in(context.clone(), m, n - count, |i, j| &all[(i, j)]).unwrap();
    let reached = a.mul_vector(1..=a.ncols()).unwrap();
    let entry = |i: usize, k: usize| if k == count { &reached[i] } else { &all[(i, n - 1 - k)] };
    (a, Matrix::from_fn_in(context, m, count + 1, entry).unwrap())
}

fn each_system_is_solved_or_refuted<R: Pid>(all: &Matrix<R>) -> Result<(), TestCaseError> {
    let (a, rhs) = split(all);
    for form in [Form::Compact, Form::Reduced, Form::Canonical] {
        let solutions = a.solve_many_with(&rhs, form)?;
        prop_assert!(a.verify(solutions.basis())?.is_basis());
        prop_assert!(solutions.outcomes().last().unwrap().is_ok());
        for (outcome, b) in solutions.outcomes().iter().zip(rhs.transpose().rows()) {
            match outcome {
                Ok(x) => prop_assert_eq!(a.mul_vector(x)?, b),
                Err(certificate) => {
                    prop_assert!(certificate.refutes(&a, b)?);
                    prop_assert!(!certificate.refutes(&a, vec![0; b.len()])?);
                    let column = Matrix::from_rows_in(a.context().clone(), [b])?.transpose();
                    let has_fractional_solution = a.beside(&column)?.rank()? == a.rank()?;
                    prop_assert_eq!(certificate.modulus().is_some(), has_fractional_solution);
                }
            }
            if form == Form::Canonical {
                prop_assert_eq!(&a.solve_with(b, form)?.into_parts().0, outcome);
            }
        }
    }
    Ok(())
}

fn congruences_are_solved_or_refuted<R: Pid>(all: &Matrix<R>) -> Result<(), TestCaseError> {
    let Some(g) = all.entries().iter().rev().find(|x| !x.vanishes()) else { return Ok(()) };
    let (a, rhs) = split(all);
    let is_multiple = |x: &R| x.try_div(g).unwrap().is_some();
    for b in rhs.transpose().rows() {
        let solution = a.solve_mod(b, g)?;
        prop_assert!(solution.basis().try_mul(&a.transpose())?.entries().iter().all(is_multiple));
        prop_assert_eq!(span(solution.basis()).rank(), a.ncols());
        if let Some(x) = solution.particular() {
            prop_assert!(
                a.mul_vector(x)?.iter().zip(b).all(|(l, r)| is_multiple(&l.try_sub(r).unwrap()))
            );
        } else {
            let certificate = solution.certificate().unwrap();
            prop_assert_eq!(certificate.modulus(), Some(g));
            prop_assert!(certificate.refutes(&a, b)?);
        }
    }
    Ok(())
}

on_all_rings!(100: each_system_is_solved_or_refuted, congruences_are_solved_or_refuted);

#[test]
fn the_basis_of_a_congruence_reaches_every_solution() {
    let a = matrix([[4, 6], [3, 9]]);
    let solves = |x: i128, y: i128| (4 * x + 6 * y) % 12 == 0 && (3 * x + 9 * y) % 12 == 0;
    let count = (0..144).filter(|k| solves(k / 12, k % 12)).count() as i128;
    assert_eq!(a.solve_mod([0, 0], 12).unwrap().basis().determinant(), Ok(144 / count));
    assert_eq!(a.solve_mod([10, 12], 0), a.solve([10, 12]));
}

/// Systems of kinds that have broken other libraries.
#[test]
fn known_systems() {
    assert_eq!(matrix([[2, 1], [3, 1]]).solve([12, 13]).unwrap().particular(), Some(&[1, 10][..]));
    let homogeneous = matrix([[-1, 1, 0], [1, -1, 0], [1, 1, -1]]).solve([0, 0, 0]).unwrap();
    assert_eq!(homogeneous.particular(), Some(&[0, 0, 0][..]));
    for (a, b) in [(matrix([[1], [2], [3]]), vec![1, 1, 1]), (matrix([[0, 0], [0, 1]]), vec![1, 1])]
    {
        let solution = a.solve(&b).unwrap();
        assert_eq!(solution.certificate().unwrap().modulus(), None);
        assert!(solution.certificate().unwrap().refutes(&a, &b).unwrap());
    }
}

#[test]
fn solutions_are_short() {
    assert_eq!(
        matrix([[1, 1_000_000]]).solve([1_000_000]).unwrap().particular(),
        Some(&[0, 1][..])
    );
    let a =
        Matrix::<BigInt>::from_fn(20, 60, |i, j| ((i + 3) * (j + 5)).pow(3) % 1009 % 201).unwrap();
    let solution = a.solve(0..20).unwrap();
    assert!(solution.particular().unwrap().iter().all(|x| x.bits() < 40));
}

#[cfg(feature = "rayon")]
#[test]
fn the_number_of_threads_does_not_change_the_solutions() {
    let entry = |i: usize, j: usize| ((i + 3) * (j + 5)).pow(3) % 100_003 % 201;
    let a = Matrix::<BigInt>::from_fn(150, 400, entry).unwrap();
    let solution = crate::common::on_any_pool(|| a.solve(0..150)).unwrap();
    assert_eq!(solution.basis().nrows(), 250);
    let reached = a.mul_vector(solution.particular().unwrap()).unwrap();
    assert_eq!(reached, Vec::from_iter((0..150).map(BigInt::from)));
}

#[test]
fn i128_overflows_only_in_an_answer() {
    assert_eq!(matrix([[i128::MIN]]).solve([i128::MIN]).unwrap().particular(), Some(&[1][..]));
    assert_eq!(matrix([[-1]]).solve([i128::MIN]), Err(Error::Overflow));
}

#[test]
fn a_right_hand_side_of_the_wrong_length_is_refused() {
    let a = matrix([[1, 2], [3, 4]]);
    assert!(matches!(a.solve([1]), Err(Error::ShapeMismatch { .. })));
    assert!(matches!(a.solve_mod([1, 2, 3], 5), Err(Error::ShapeMismatch { .. })));
}
