//! Minimal bases over F_p[x], and polynomials as people write them.

use std::ops::ControlFlow;

use pidlin::{BasisOptions, Control, Error, Form, FpPoly, Limit, Matrix, Result};

use crate::common::{field, poly};

fn matrix<const M: usize, const N: usize>(prime: u64, rows: [[&str; N]; M]) -> Matrix<FpPoly> {
    Matrix::from_rows_in(field(prime), rows).unwrap()
}

/// A matrix without evident structure, whose entries have this degree.
fn scrambled(prime: u64, rows: usize, cols: usize, degree: usize) -> Matrix<FpPoly> {
    let mut state = 1u64;
    let mut next = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        state >> 33
    };
    let entry = |_, _| FpPoly::new(field(prime), (0..=degree).map(|_| next()));
    Matrix::from_fn_in(field(prime), rows, cols, entry).unwrap()
}

fn popov(shift: impl Into<Vec<i64>>) -> BasisOptions {
    BasisOptions::new(Form::Canonical).shift(shift)
}

#[test]
fn every_spelling_has_its_coefficients() {
    let spellings: [(&str, &[u64]); 10] = [
        ("x^2+1", &[1, 0, 1]),
        ("3x^2 - x", &[0, 6, 3]),
        ("2*x**3", &[0, 0, 0, 2]),
        ("-D", &[0, 6]),
        (" 1 + z ^ 2 + z^2 ", &[1, 0, 2]),
        ("−15λ + -1", &[6, 6]),
        ("100000000000000000000000000000x", &[0, 5]),
        ("x^0 + 0*x^9", &[1]),
        ("7x^3", &[]),
        ("0", &[]),
    ];
    for (text, coefficients) in spellings {
        assert_eq!(poly(7, text).coefficients(), coefficients, "{text}");
    }
}

#[test]
fn a_common_factor_of_a_row_changes_nothing() -> Result<()> {
    let nullspace = matrix(5, [["x^2-1", "x^2+x"]]).nullspace_with(Form::Canonical)?;
    assert_eq!(nullspace.basis(), &matrix(5, [["-x", "x-1"]]));
    assert_eq!(nullspace.degrees(), [1]);
    Ok(())
}

#[test]
fn a_shift_moves_the_pivots() -> Result<()> {
    let a = matrix(7, [["1", "x", "x^3"]]);
    let basis = |shift: [i64; 3]| a.nullspace_with(popov(shift)).map(|n| n.into_basis());
    assert_eq!(basis([0, 0, 0])?, matrix(7, [["x", "-1", "0"], ["0", "x^2", "-1"]]));
    let rising = matrix(7, [["-x", "1", "0"], ["-x^3", "0", "1"]]);
    assert_eq!(basis([0, 5, 5])?, rising);
    assert_eq!(basis([i64::MIN, 0, i64::MAX])?, rising);
    Ok(())
}

#[test]
fn a_steeply_falling_shift_gives_the_hermite_form() -> Result<()> {
    for prime in [2, 65537] {
        let (a, shift) = (scrambled(prime, 4, 7, 12), [3, 2, 1, 0, -1, -2, -3].map(|k| k << 61));
        assert_eq!(a.row_basis(popov(shift))?, a.hermite()?);
        assert_eq!(a.nullspace_with(popov(shift))?.basis(), &a.nullspace()?.basis().hermite()?);
    }
    Ok(())
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let a = matrix(7, [["1", "x"]]);
    let delta = BasisOptions::new(Form::Reduced).delta(0.75);
    for (options, name) in [(popov([0]), "shift"), (popov([0; 3]), "shift"), (delta, "delta")] {
        for error in [a.nullspace_with(&options).err(), a.row_basis(&options).err()] {
            assert!(matches!(error, Some(Error::InvalidOption { option, .. }) if option == name));
        }
    }
}

#[test]
fn limits_and_cancellation_hold() {
    for prime in [2, 65537] {
        let a = scrambled(prime, 2, 30, 5);
        let refused = Control::new().limit(Limit::DenseEntries, 800).run(|| a.nullspace());
        assert!(matches!(refused, Err(Error::LimitExceeded { requested: 840, .. })));
        let impatient = Control::new().on_progress(|_| ControlFlow::Break(()));
        assert_eq!(impatient.run(|| a.nullspace()), Err(Error::Cancelled));
    }
}

#[cfg(feature = "rayon")]
#[test]
fn the_number_of_threads_does_not_change_the_basis() -> Result<()> {
    for (prime, rows, degree) in [(2, 8, 3000), (65537, 64, 16), ((1 << 60) - 93, 8, 200)] {
        let a = scrambled(prime, rows, 2 * rows, degree);
        let nullspace = crate::common::on_any_pool(|| a.nullspace())?;
        assert!(a.verify(nullspace.basis())?.is_basis());
    }
    Ok(())
}
