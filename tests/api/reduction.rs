//! Bases of the span of the rows, with their transforms.

use pidlin::testing::{matrices, rationals, seeded};
use pidlin::{BasisOptions, Error, Form, Matrix, Pid};
use proptest::prelude::*;

use crate::common::{integer_matrices, matrix, polynomial_matrices};

fn assert_transform<R: Pid>(a: &Matrix<R>, options: &BasisOptions) {
    let found = a.row_basis_with_transform(options).unwrap();
    assert_eq!(found.basis(), &a.row_basis(options).unwrap());
    let zeros = Matrix::<R>::zeros_in(a.context().clone(), a.nrows() - found.rank(), a.ncols());
    let expected = [found.basis().to_rows(), zeros.unwrap().to_rows()].concat();
    assert_eq!((found.left() * a).to_rows(), expected);
    let identity = Matrix::identity_in(a.context().clone(), a.nrows()).unwrap();
    assert_eq!(found.left().hermite().unwrap(), identity);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn transforms_give_the_basis_in_every_form(a in integer_matrices(), b in polynomial_matrices()) {
        for form in [Form::Compact, Form::Reduced, Form::Canonical] {
            assert_transform(&a, &form.into());
            assert_transform(&b, &form.into());
        }
        assert_transform(&a, &BasisOptions::new(Form::Reduced).delta(0.3));
        let shift = Vec::from_iter((0..b.ncols() as i64).map(|j| 3 * j));
        assert_transform(&b, &BasisOptions::new(Form::Canonical).shift(shift));
    }

    #[test]
    fn a_field_has_transforms_too(a in matrices((), rationals(6), 4, 4)) {
        assert_transform(&a, &Form::Canonical.into());
    }
}

#[test]
fn bad_options_and_overflow_are_errors() {
    let a = matrix([[1, 0, 0], [1 << 100, 1, 0], [0, 1 << 100, 1]]);
    let refused = a.row_basis_with_transform(BasisOptions::new(Form::Reduced).delta(1.0));
    assert!(matches!(refused, Err(Error::InvalidOption { .. })));
    assert!(a.row_basis(Form::Reduced).is_ok());
    assert_eq!(a.row_basis_with_transform(Form::Reduced), Err(Error::Overflow));
}

#[cfg(feature = "rayon")]
#[test]
fn threads_do_not_change_a_reduced_basis() {
    use pidlin::BigInt;

    let entry = |i: usize, j: usize| match j {
        0 => BigInt::from(3).pow(200 + 7 * i as u32) % ((BigInt::from(1) << 255) - 19),
        _ => BigInt::from(u8::from(i + 1 == j)),
    };
    let a = Matrix::<BigInt>::from_fn(72, 73, entry).unwrap();
    let basis = crate::common::on_any_pool(|| a.row_basis(Form::Reduced).unwrap());
    assert!(basis.entries().iter().all(|x| x.bits() < 20));
}
