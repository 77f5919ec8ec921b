//! The bases by degrees against the Hermite forms of the generic code, and against `FpPoly`.

use num_rational::BigRational;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::Graded;
use crate::engine::gf_polynomial::OverFiniteField;
use crate::engine::interface::{Engine, Generic};
use crate::generic::{BasisOptions, Form};
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, Field, GaloisField, Gf, Pid, Poly};
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::testing::{field_elements, matrices, polynomials_over, rationals, seeded};

fn over(field: GaloisField) -> impl Strategy<Value = Matrix<Poly<Gf>>> {
    matrices(field.clone(), polynomials_over(field.clone(), field_elements(field), 2), 4, 6)
}

fn over_prime_fields() -> impl Strategy<Value = Matrix<Poly<Gf>>> {
    proptest::sample::select(&[2, 3, 65537][..])
        .prop_flat_map(|p| over(GaloisField::new(p).unwrap()))
}

/// In tables, and as polynomials since the cut-off is lowered.
fn over_extensions() -> impl Strategy<Value = Matrix<Poly<Gf>>> {
    let field = |p, minimal| lowered(|| GaloisField::extension(p, minimal)).unwrap();
    prop_oneof![3 => over(field(2, "a^2+a+1")), 1 => over(field(3, "a^2+1"))]
}

fn shifts() -> impl Strategy<Value = Vec<i64>> {
    prop_oneof![Just(vec![0; 6]), vec(-3..=3_i64, 6), vec(any::<i64>(), 6)]
}

/// Whether the pivots ascend, are monic, and exceed all else in their columns.
fn is_popov<K: Field>(basis: &Matrix<Poly<K>>, shift: &[i64]) -> bool {
    let pivots = Vec::from_iter(basis.rows().filter_map(|row| {
        let degree = |j: usize| row[j].degree().map(|d| d as i128 + i128::from(shift[j]));
        (0..row.len()).max_by_key(|&j| degree(j))
    }));
    pivots.is_sorted_by(|i, j| i < j)
        && pivots.iter().enumerate().all(|(i, &j)| {
            let pivot = &basis[(i, j)];
            pivot.coefficients().last() == Some(&K::one_in(basis.context()))
                && basis.column(j).filter(|f| f.degree() >= pivot.degree()).count() == 1
        })
}

fn agrees_with_the_generic_code<K: Field>(a: &Matrix<Poly<K>>, shift: &[i64]) -> TestCaseResult {
    let shift = &shift[..a.ncols()];
    let options = BasisOptions::new(Form::Canonical).shift(shift);
    let (kernel, span) = (Graded.nullspace(a, &options)?, Graded.row_basis(a, &options)?);
    prop_assert!(is_popov(&kernel, shift) && is_popov(&span, shift));
    prop_assert_eq!(Generic.hermite(&kernel)?, Generic.nullspace(a, &Form::Canonical.into())?);
    prop_assert_eq!(Generic.hermite(&span)?, Generic.hermite(a)?);
    prop_assert_eq!(Graded.rank(a)?, Generic.rank(a)?);
    prop_assert_eq!(Graded.invariant_factors(a)?, Generic.invariant_factors(a)?);
    prop_assert_eq!(lowered(|| Graded.structure(a))?, Generic.structure(a)?);
    let size = a.nrows().min(a.ncols());
    let square = a.select(0..size, 0..size);
    prop_assert_eq!(lowered(|| Graded.determinant(&square))?, Generic.determinant(&square)?);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn it_is_right_over_extensions(a in over_extensions(), shift in shifts()) {
        agrees_with_the_generic_code(&a, &shift)?;
    }

    #[test]
    fn it_is_right_over_the_rationals(
        a in matrices((), polynomials_over((), rationals(2), 1), 3, 5),
        shift in shifts(),
    ) {
        agrees_with_the_generic_code(&a, &shift)?;
    }

    #[test]
    fn rational_products_and_gcds_take_any_path(
        [a, b, c] in proptest::array::uniform3(polynomials_over::<BigRational>((), rationals(12), 5))
    ) {
        let (f, g) = (a.try_mul(&c)?, b.try_mul(&c)?);
        prop_assert_eq!(&lowered(|| a.try_mul(&c))?, &f);
        let gcd = f.bezout(&g)?.gcd.normal_associate()?;
        prop_assert_eq!(&f.try_gcd(&g)?, &gcd);
        prop_assert_eq!(lowered(|| f.try_gcd(&g))?, gcd);
    }

    #[test]
    fn karatsuba_agrees_with_the_terms(
        [a, b] in proptest::array::uniform2({
            let field = GaloisField::extension(3, "a^2+1").unwrap();
            polynomials_over(field.clone(), field_elements(field), 20)
        })
    ) {
        prop_assert_eq!(lowered(|| a.try_mul(&b))?, a.try_mul(&b)?);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn it_agrees_with_the_engine_on_words(a in over_prime_fields(), shift in shifts()) {
        let options = BasisOptions::new(Form::Canonical).shift(&shift[..a.ncols()]);
        prop_assert_eq!(Graded.nullspace(&a, &options)?, OverFiniteField.nullspace(&a, &options)?);
        prop_assert_eq!(Graded.row_basis(&a, &options)?, OverFiniteField.row_basis(&a, &options)?);
        prop_assert_eq!(Graded.structure(&a)?, OverFiniteField.structure(&a)?);
        prop_assert_eq!(Graded.hermite(&a)?, OverFiniteField.hermite(&a)?);
        prop_assert_eq!(Graded.invariant_factors(&a)?, OverFiniteField.invariant_factors(&a)?);

        // The last two columns are the right-hand sides.
        let (rows, unknowns) = (0..a.nrows(), a.ncols().saturating_sub(2));
        let rhs = a.select(rows.clone(), unknowns..a.ncols()).transpose();
        let (a, options) = (a.select(rows, 0..unknowns), options.shift(&shift[..unknowns]));
        let (ours, theirs) = (Graded.solve(&a, &rhs, &options)?, OverFiniteField.solve(&a, &rhs, &options)?);
        prop_assert_eq!((ours.basis, ours.solutions), (theirs.basis, theirs.solutions));
    }
}

#[test]
fn it_can_be_cancelled() {
    let field = GaloisField::extension(2, "a^2+a+1").unwrap();
    let rows = [["x^3+a", "x^2+1", "a*x"], ["x^2", "x^3+a*x+1", "x+1"]];
    let a = Matrix::<Poly<Gf>>::from_rows_in(field, rows).unwrap();
    assert_cancellable(|| Graded.nullspace(&a, &Form::Canonical.into()));
    assert_cancellable(|| Graded.invariant_factors(&a));
}
