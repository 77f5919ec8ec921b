//! Building, indexing, combining and printing dense matrices.

use pidlin::{BigInt, Error, FpPoly, Matrix, Pid, Result};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{field, matrix, on_all_rings, poly};

on_all_rings!(50: arithmetic_is_consistent);

fn arithmetic_is_consistent<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    let (gram, two) = (a * a.transpose(), R::from_integer(2, a.context()));
    for (i, row) in a.rows().enumerate() {
        prop_assert_eq!(&a.mul_vector(row)?[..], &gram[i]);
    }
    prop_assert_eq!(&gram.transpose(), &gram);
    prop_assert_eq!(a + a, a.scaled(&two)?);
    prop_assert_eq!(&(a + a - a), a);
    prop_assert_eq!(&(Matrix::identity_in(a.context().clone(), a.nrows())? * a), a);
    prop_assert_eq!(a.beside(a)?.transpose(), a.transpose().above(&a.transpose())?);

    let square: Matrix<R> =
        Matrix::from_fn_in(a.context().clone(), a.nrows(), a.nrows(), |i, j| (i + 2 * j) % 3)?;
    let product = square.determinant()?.try_mul(&gram.determinant()?)?;
    prop_assert_eq!((square * gram).determinant()?, product);
    Ok(())
}

#[test]
fn entries_come_from_integers_and_text() -> Result<()> {
    let expected = Matrix::<BigInt>::from_rows([[BigInt::from(u128::MAX), BigInt::from(-3)]])?;
    assert_eq!(Matrix::from_rows([[&*u128::MAX.to_string(), " −3 "]])?, expected);
    assert_eq!(Matrix::<BigInt>::from_rows([[u128::MAX]])?[(0, 0)], expected[(0, 0)]);
    assert_eq!(Matrix::<i128>::from_rows([&[u64::MAX]])?, matrix([[u64::MAX.into()]]));
    let reduced = Matrix::<FpPoly>::from_rows_in(field(7), [[-1, i128::MIN]])?;
    assert_eq!(reduced.entries(), [poly(7, "6"), poly(7, "5")]);
    Ok(())
}

#[test]
fn bad_entries_are_refused() {
    let ragged = Matrix::<i128>::from_rows([vec![1, 2], vec![3, 4], vec![5]]);
    assert_eq!(ragged, Err(Error::RaggedRows { row: 2, expected: 2, found: 1 }));
    assert_eq!(Matrix::<i128>::from_rows([[u128::MAX]]), Err(Error::Overflow));
    for text in ["", "-", "1_000", "+-1", "1.5", "x"] {
        let result = Matrix::<BigInt>::from_rows([[text]]);
        assert!(matches!(result, Err(Error::InvalidElement { .. })), "{text}");
    }
    let long = Matrix::<BigInt>::from_rows([["é".repeat(1000)]]).unwrap_err();
    assert!(long.to_string().chars().count() < 100);
    let letters = Matrix::<FpPoly>::from_rows_in(field(7), [["D+1"], ["z"]]);
    assert_eq!(letters, Err(Error::MixedVariables { first: 'D', second: 'z' }));
}

#[test]
fn rings_do_not_mix() -> Result<()> {
    let is_mixed = |result: Result<Matrix<FpPoly>>| matches!(result, Err(Error::MixedRings { .. }));
    assert!(is_mixed(Matrix::from_rows_in(field(7), [[poly(5, "x")]])));
    let (mut a, b) = (Matrix::identity_in(field(7), 1)?, Matrix::identity_in(field(5), 1)?);
    assert!(is_mixed(a.try_add(&b)) && is_mixed(a.try_mul(&b)) && is_mixed(a.above(&b)));
    assert!(a.set(0, 0, poly(5, "x")).is_err());
    a[(0, 0)] = poly(5, "x");
    assert!(is_mixed(a.hermite()) && is_mixed(a.nullspace().map(|n| n.into_basis())));
    Ok(())
}

#[test]
fn shapes_must_fit() {
    let (a, b) = (matrix([[1, 2, 3]]), matrix([[1], [2]]));
    for result in [a.try_add(&b), a.try_sub(&b), a.try_mul(&b), a.beside(&b), a.above(&b)] {
        assert!(matches!(result, Err(Error::ShapeMismatch { left: (1, 3), right: (2, 1), .. })));
    }
    let message = a.mul_vector([1, 2]).unwrap_err().to_string();
    assert_eq!(message, "the shapes 1×3 and 2×1 do not fit for a product");
    assert_eq!(a.determinant(), Err(Error::NotSquare { rows: 1, cols: 3 }));
}

#[test]
fn empty_matrices_keep_their_shape() -> Result<()> {
    let wide = Matrix::<i128>::zeros(0, 3)?;
    assert_eq!(wide.transpose().rows().len(), 3);
    assert_eq!(wide.transpose() * &wide, Matrix::zeros(3, 3)?);
    assert_eq!((&wide * wide.transpose()).determinant(), Ok(1));
    assert_eq!(wide.to_string(), "[] (0×3)");
    Ok(())
}

#[test]
fn positions_are_checked() {
    let mut a = matrix([[1, 2], [3, 4]]);
    assert_eq!((a.get(1, 0), a.get(0, 2), a.get(2, 0), a.row(2)), (Some(&3), None, None, None));
    assert_eq!(a.set(0, 2, 9), Err(Error::OutOfBounds { index: (0, 2), shape: (2, 2) }));
    assert_eq!(a.set(0, 1, "-70"), Ok(()));
    assert_eq!(a.to_string(), "[1 -70]\n[3   4]");
}

#[test]
#[should_panic(expected = "position (0, 2) is outside a 2×2 matrix")]
fn an_index_does_not_run_into_the_next_row() {
    _ = matrix([[1, 2], [3, 4]])[(0, 2)];
}

#[test]
#[should_panic(expected = "does not fit the element type")]
fn an_operator_panics_rather_than_wraps() {
    _ = matrix([[i128::MAX]]) + matrix([[1]]);
}

#[test]
fn a_product_over_i128_overflows_only_in_its_result() {
    let a = matrix([[i128::MAX, i128::MAX]]);
    assert_eq!(a.mul_vector([3, -2]), Ok(vec![i128::MAX]));
    assert_eq!(a.mul_vector([1, 1]), Err(Error::Overflow));
}
