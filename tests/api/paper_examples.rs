//! The paper's three examples, and worked solutions.

use pidlin::paper::{Method, ReducedMatrix, prime_shortcut};
use pidlin::{Error, Matrix, Result};

use crate::common::{field, matrix, span};

fn first() -> Matrix<i128> {
    matrix([[2, 3, 5, 4], [3, -5, 2, -7]])
}

fn second() -> Matrix<i128> {
    matrix([[1, 1, 1, 1, 2, 3], [1, 3, 7, 4, 5, 6], [1, 9, 49, 7, 8, 9]])
}

fn third() -> Matrix<i128> {
    matrix([[12, 24, 36, -4, 12, 44], [24, 36, 12, -2, 10, 20], [36, 12, 24, 0, 20, 44]])
}

/// `factors` are the invariant factors of K, S/M and U/S.
fn check(
    a: &Matrix<i128>,
    z: &Matrix<i128>,
    factors: [&[i128]; 3],
    s: &Matrix<i128>,
) -> Result<()> {
    let (reduced, structure) = (ReducedMatrix::new(a)?, a.structure()?);
    assert_eq!((&reduced.z()?, structure.d()), (z, &z[(0, 0)]));
    assert_eq!(reduced.k().invariant_factors()?, factors[0]);
    assert_eq!(structure.s_mod_m().invariant_factors(), factors[1]);
    assert_eq!(structure.u_mod_s().invariant_factors(), factors[2]);
    use Method::{Auto, ElementaryDivisors, InvariantFactors, PrimeSteps, Smith};
    for method in [Auto, PrimeSteps, InvariantFactors, ElementaryDivisors, Smith] {
        assert_eq!(span(a.nullspace_by(method)?.basis()), span(s), "{method:?}");
        assert_eq!(span(a.explain(method)?.basis()), span(s), "{method:?}");
    }
    Ok(())
}

#[test]
fn example_1() -> Result<()> {
    let s = matrix([[1, -26, 0, 19], [-1, -17, 1, 12]]);
    check(&first(), &matrix([[19, 0, 31, -1], [0, 19, 11, 26]]), [&[1, 817], &[19], &[19]], &s)?;
    assert_eq!(span(first().nullspace_by(Method::PrimeShortcut)?.basis()), span(&s));
    Ok(())
}

#[test]
fn example_2() -> Result<()> {
    let z = matrix([[4, 0, 0, -4, 0, 4], [0, 4, 0, 9, 9, 9], [0, 0, 4, -1, -1, -1]]);
    let s = matrix([[1, 0, 0, 1, -1, 0], [1, 0, 0, 0, 1, -1], [-4, -9, 1, 0, 0, 4]]);
    check(&second(), &z, [&[1, 4], &[4, 4], &[4]], &s)?;
    let m = matrix([[4, -9, 1, 4, 0, 0], [0, -9, 1, 0, 4, 0], [-4, -9, 1, 0, 0, 4]]);
    assert_eq!(ReducedMatrix::new(&second())?.m_basis()?, m);
    Ok(())
}

#[test]
fn example_3() -> Result<()> {
    let z = matrix([[12, 0, 0, 1, 5, 6], [0, 12, 0, -1, -1, -2], [0, 0, 12, -1, 3, 14]]);
    let s = matrix([[-4, 1, -6, -1, 5, 4], [0, 0, -1, -1, -1, 1], [-5, 1, -3, 0, 12, 0]]);
    check(&third(), &z, [&[1, 4, 12], &[4, 12], &[3, 12]], &s)
}

#[test]
fn the_shortcut_takes_any_pivots() -> Result<()> {
    // The pivot of A is its second column, and K = (0 10 1 3) modulo 5 leads in its third.
    let a = matrix([[0, 5, 10, 1, 3]]);
    let reduced = ReducedMatrix::new(&a)?;
    assert_eq!(reduced.permutation(), [1, 0, 2, 3, 4]);
    let shortcut = prime_shortcut(&reduced)?;
    assert_eq!(shortcut.echelon(), &matrix([[0, 0, 1, 3]]));
    assert_eq!((shortcut.u_mod_s_dimension(), shortcut.s_mod_m_dimension()), (1, 3));
    assert!(a.verify(shortcut.basis())?.is_basis());
    Ok(())
}

#[test]
fn the_shortcut_refuses_a_composite_d() {
    let refusal = Error::NotPrime { element: "d = 12".to_owned() };
    assert_eq!(third().nullspace_by(Method::PrimeShortcut), Err(refusal));
}

#[test]
fn an_explanation_shows_all_the_working() -> Result<()> {
    let expected = "\
A has rank r = 1 over Z, so its nullspace S has rank f = 2.

Reduced matrix Z = (dI | K), with the columns of A in the order (1, 2, 3):
  [4 1 3]
d = 4
K =
  [1 3]
Smith form of K: diag(1)

By the quotient theorem:
  U/S ≅ Z/4
  S/M ≅ Z/4

Basis of M:
  u1 = (-1, 4, 0)
  u2 = (-3, 0, 4)

Step 1, for the invariant factor 4:
Witness v = (u1 + u2)/4 = (-1, 1, 1)
Basis of the span P of v and the old basis:
  u1 = (-1, 1, 1)
  u2 = (-3, 0, 4)
S/P ≅ 0

Basis of S:
  z1 = (-1, 1, 1)
  z2 = (-3, 0, 4)
";
    assert_eq!(matrix([[8, 2, 6]]).explain(Method::Auto)?.to_string(), expected);
    Ok(())
}

#[test]
fn each_method_explains_its_own_steps() -> Result<()> {
    let shows =
        |a: Matrix<i128>, method, part| a.explain(method).unwrap().to_string().contains(part);
    assert!(shows(third(), Method::PrimeSteps, "Step 5, for the prime 3:"));
    assert!(shows(third(), Method::ElementaryDivisors, "Step 3, for the elementary divisor 3:"));
    assert!(shows(first(), Method::PrimeShortcut, "U/S has dimension 1 and S/M has dimension 1"));
    assert!(shows(second(), Method::Smith, "Smith form of K: diag(1, 4, 0)"));
    assert!(shows(first(), Method::Smith, "PAQ = diag(1, 1)"));
    assert!(shows(Matrix::identity(2)?, Method::Auto, "Basis of S:\n  no vectors"));

    let a = Matrix::<pidlin::FpPoly>::from_rows_in(field(2), [["x^2+1", "1", "x"]])?;
    assert!(a.explain(Method::Auto)?.to_string().contains("S/M ≅ F_2[x]/(x^2+1)"));
    Ok(())
}
