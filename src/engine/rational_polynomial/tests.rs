use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};
use proptest::collection::vec;
use proptest::prelude::*;

use super::remainders::primes;
use super::*;
use crate::engine::Generic;
use crate::engine::graded::Graded;
use crate::modular::random::Random;
use crate::ring::{Pid, Poly, PrimeField};
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::testing::{integers, matrices, polynomials_over, rationals, seeded};

const ENGINE: RationalPolynomials = RationalPolynomials;

/// Matrices of every rank, whose rows and columns often have common factors.
fn any_matrix(rows: usize, cols: usize) -> impl Strategy<Value = Matrix<QPoly>> {
    (0..3usize, any::<bool>()).prop_flat_map(move |(degree, has_fractions)| {
        let coefficients = match has_fractions {
            true => rationals(2).boxed(),
            false => integers(3).prop_map(BigRational::from).boxed(),
        };
        matrices(
            (),
            polynomials_over((), coefficients, degree.min(1 + usize::from(cols < 4))),
            rows,
            cols,
        )
    })
}

fn with_shift(a: Matrix<QPoly>) -> impl Strategy<Value = (Matrix<QPoly>, Vec<i64>)> {
    let (n, extreme) = (a.ncols(), prop_oneof![Just(i64::MIN), Just(i64::MAX), -2..2i64]);
    (Just(a), prop_oneof![Just(vec![0; n]), vec(-4..4i64, n), vec(extreme, n)])
}

/// A matrix whose entry (i, j) has `length(i, j)` random coefficients from −9 to 9.
fn random_matrix(
    rows: usize,
    cols: usize,
    length: impl Fn(usize, usize) -> usize,
) -> Matrix<QPoly> {
    let mut random = Random::new((100 * rows + cols) as u64);
    let mut coefficient = || BigInt::from(random.below(19)) - 9;
    let entry = |i, j| integral::trimmed((0..length(i, j)).map(|_| coefficient()).collect());
    Integral::from_fn(rows, cols, entry).into_rational()
}

fn parse<const N: usize>(rows: &[[&str; N]]) -> Matrix<QPoly> {
    Matrix::from_rows(rows.iter().copied()).unwrap()
}

/// The result, which must be the same with the tuned primes and with 2, 3, 5 and so on.
fn with_any_primes<T: PartialEq + std::fmt::Debug>(work: impl Fn() -> Result<T>) -> T {
    let result = work().unwrap();
    assert_eq!(lowered(&work).unwrap(), result);
    result
}

fn canonical(shift: &[i64]) -> BasisOptions {
    BasisOptions::new(Form::Canonical).shift(shift)
}

/// The shifted degree and the column of each row's pivot.
fn pivots_of(basis: &Matrix<QPoly>, shift: &[i64]) -> Vec<(i128, usize)> {
    let term = |(j, f): (usize, &QPoly)| Some((f.degree()? as i128 + i128::from(shift[j]), j));
    basis.rows().map(|row| row.iter().enumerate().filter_map(term).max().unwrap()).collect()
}

/// Checks that each form meets its definition, and spans the module with this Popov basis.
fn assert_bases(
    popov: &Matrix<QPoly>,
    shift: &[i64],
    basis: impl Fn(&BasisOptions) -> Result<Matrix<QPoly>>,
) {
    let basis = |form: Form| basis(&BasisOptions::new(form).shift(shift));
    assert_eq!(&with_any_primes(|| basis(Form::Canonical)), popov);
    let mut pivots = pivots_of(popov, shift);
    let reduced = basis(Form::Reduced).unwrap();
    assert_eq!(pivots_of(&reduced, shift), pivots);
    pivots.sort_unstable();
    for basis in [reduced, basis(Form::Compact).unwrap(), lowered(|| basis(Form::Compact)).unwrap()]
    {
        assert_eq!(&Graded.row_basis(&basis, &canonical(shift)).unwrap(), popov);
        let mut own = pivots_of(&basis, shift);
        for (row, &(_, j)) in basis.rows().zip(&own) {
            let coefficients = || row.iter().flat_map(Poly::coefficients);
            assert!(coefficients().all(BigRational::is_integer));
            assert!(coefficients().fold(BigInt::ZERO, |gcd, c| gcd.gcd(c.numer())).is_one());
            assert!(row[j].coefficients().last().unwrap().is_positive());
        }
        own.sort_unstable();
        assert!(own.iter().map(|pivot| pivot.0).eq(pivots.iter().map(|pivot| pivot.0)));
    }
}

fn assert_nullspace(a: &Matrix<QPoly>, shift: &[i64]) {
    let popov = Graded.nullspace(a, &canonical(shift)).unwrap();
    assert_bases(&popov, shift, |options| ENGINE.nullspace(a, options));
}

fn assert_invariants(a: &Matrix<QPoly>) {
    assert_eq!(with_any_primes(|| ENGINE.rank(a)), Generic.rank(a).unwrap());
    assert_eq!(
        with_any_primes(|| ENGINE.invariant_factors(a)),
        Generic.invariant_factors(a).unwrap()
    );
    let size = a.nrows().min(a.ncols());
    let square = a.select(0..size, 0..size);
    assert_eq!(
        with_any_primes(|| ENGINE.determinant(&square)),
        Generic.determinant(&square).unwrap()
    );
}

fn assert_span(a: &Matrix<QPoly>, shift: &[i64]) {
    assert_eq!(with_any_primes(|| ENGINE.hermite(a)), Generic.hermite(a).unwrap());
    let popov = Graded.row_basis(a, &canonical(shift)).unwrap();
    assert_bases(&popov, shift, |options| ENGINE.row_basis(a, options));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn nullspaces_agree((a, shift) in any_matrix(3, 5).prop_flat_map(with_shift)) {
        assert_nullspace(&a, &shift);
    }

    #[test]
    fn spans_agree((a, shift) in any_matrix(4, 3).prop_flat_map(with_shift)) {
        assert_span(&a, &shift);
    }

    #[test]
    fn invariants_agree(a in any_matrix(4, 4)) {
        assert_invariants(&a);
        prop_assert_eq!(with_any_primes(|| ENGINE.structure(&a)), Generic.structure(&a).unwrap());
    }

    #[test]
    fn products_agree(a in matrices((), polynomials_over((), rationals(70), 2), 3, 2)) {
        let b = a.transpose();
        prop_assert_eq!(with_any_primes(|| ENGINE.product(&a, &b)), a.classical_product(&b).unwrap());
    }

    #[test]
    fn solutions_agree((a, shift) in any_matrix(3, 5).prop_flat_map(with_shift)) {
        // The last columns of A are the right-hand sides, beside one that surely has a solution.
        let n = a.ncols().saturating_sub(2);
        let (rest, a) = (a.select(0..a.nrows(), n..a.ncols()), a.select(0..a.nrows(), 0..n));
        let image = a.classical_product(&random_matrix(n, 1, |_, _| 3)).unwrap();
        let rhs = rest.beside(&image).unwrap().transpose();
        let expected = Graded.solve(&a, &rhs, &canonical(&shift[..n])).unwrap();
        assert_bases(&expected.basis, &shift[..n], |options| {
            let Solved { basis, solutions } = ENGINE.solve(&a, &rhs, options)?;
            assert_eq!(solutions, expected.solutions);
            Ok(basis)
        });
    }
}

/// Modulo each of the first tuned primes, these have another rank, degree or common factor.
#[test]
fn unlucky_primes_change_nothing() {
    let q: BigInt = primes().take(4).map(PrimeField::prime).map(BigInt::from).product();
    let [q, near, steep, both] =
        [format!("{q}"), format!("x+{q}"), format!("{q}*x+1"), format!("({q}*x+1)*(x+2)")];
    let matrices = [
        parse(&[["x", &near]]),
        parse(&[[&steep, &both]]),
        parse(&[[&steep, "0"], ["0", &both]]),
        parse(&[["x", &q], ["0", "x"]]),
        parse(&[["1", "x", "x"], ["1", &near, "x"]]),
        parse(&[["x", &near, "x^2", "x^2+x"]]),
        parse(&[[&both, "x^2+1", &steep, "x^2-x"], [&q, "x", &q, "0"]]),
    ];
    for a in matrices.iter().flat_map(|a| [a.clone(), a.transpose()]) {
        assert_nullspace(&a, &vec![0; a.ncols()]);
        assert_span(&a, &vec![0; a.ncols()]);
        assert_invariants(&a);
    }
}

#[test]
fn unbalanced_degrees_agree() {
    let lengths: [fn(usize, usize) -> usize; 3] =
        [|_, j| [7, 1, 2, 1][j], |i, _| [1, 5][i], |i, j| if i == j { 6 } else { (i + j) % 2 }];
    for a in lengths.map(|length| random_matrix(2, 4, length)) {
        assert_nullspace(&a, &[0; 4]);
        assert_nullspace(&a, &[3, 0, 0, -2]);
        assert_span(&a, &[0; 4]);
        assert_invariants(&a);
    }
}

#[test]
fn compact_bases_are_shorter_than_popov_bases() {
    let a = random_matrix(6, 12, |_, _| 4);
    let [compact, reduced] =
        [Form::Compact, Form::Reduced].map(|form| a.nullspace_with(form).unwrap());
    let bits = |basis: &Matrix<QPoly>| {
        basis.entries().iter().flat_map(Poly::coefficients).map(|c| c.numer().bits()).max().unwrap()
    };
    assert!(3 * bits(compact.basis()) < bits(reduced.basis()));
    assert!(a.verify(compact.basis()).unwrap().is_basis());
    let popov = a.nullspace_with(Form::Canonical).unwrap().into_basis();
    assert_eq!(compact.basis().row_basis(Form::Canonical).unwrap(), popov);
}

#[test]
fn large_systems_give_way_to_the_popov_basis() {
    for a in [random_matrix(4, 60, |_, _| 2), random_matrix(1, 3, |_, _| 19)] {
        assert_eq!(lowered(|| a.nullspace()), a.nullspace_with(Form::Reduced));
        assert_ne!(a.nullspace(), a.nullspace_with(Form::Reduced));
    }
}

/// A matrix with these invariant factors, mixed by unimodular transforms.
fn planted(factors: &[&str], rows: usize, cols: usize) -> Matrix<QPoly> {
    let entry = |i: usize, j| factors.get(i).copied().filter(|_| i == j).unwrap_or("0");
    let unimodular = |size: usize| {
        let lower = random_matrix(size, size, |i, j| 2 * usize::from(i == j + 1));
        let upper = random_matrix(size, size, |i, j| usize::from(i < j));
        let identity = Matrix::identity(size).unwrap();
        (&upper + &identity) * (&lower + &identity)
    };
    unimodular(rows) * Matrix::from_fn(rows, cols, entry).unwrap() * unimodular(cols).transpose()
}

#[test]
fn planted_invariant_factors_are_found() {
    let chain = ["1", "1", "x-1/3", "x-1/3", "(x-1/3)^2*(x^2+7/2)", "(x-1/3)^2*(x^2+7/2)*x"];
    let expected = chain.map(|f| f.parse::<QPoly>().unwrap());
    for (rank, rows, cols) in [(6, 6, 6), (6, 6, 7), (5, 6, 6)] {
        let a = planted(&chain[..rank], rows, cols);
        assert_eq!(a.invariant_factors().unwrap(), expected[..rank]);
    }
    let a = planted(&chain[..4], 4, 5);
    assert_eq!(with_any_primes(|| a.invariant_factors()), expected[..4]);
}

#[test]
fn known_values() {
    let a = parse(&[["t^3-t^2", "t^2-t"], ["2*t^3", "t^4-t"], ["t", "2*t^3-2*t^2"]]);
    assert_eq!(with_any_primes(|| a.invariant_factors()), parse(&[["t", "t^2-t"]]).entries());
    let smith = a.smith_with_transforms().unwrap();
    assert_eq!(smith.left() * &a * smith.right(), smith.diagonal().unwrap());
    assert!(smith.left().determinant().unwrap().is_unit());
}

#[test]
fn every_operation_can_be_cancelled() {
    let (wide, square) = (random_matrix(3, 6, |_, _| 3), planted(&["1", "x", "x", "x^2"], 4, 4));
    for form in [Form::Compact, Form::Canonical] {
        assert_cancellable(|| wide.nullspace_with(form));
    }
    assert_cancellable(|| wide.hermite());
    assert_cancellable(|| wide.structure());
    assert_cancellable(|| square.invariant_factors());
    assert_cancellable(|| wide.select(0..3, 0..3).invariant_factors());
    assert_cancellable(|| lowered(|| square.try_mul(&square)));
}

#[cfg(feature = "rayon")]
#[test]
fn the_number_of_threads_changes_nothing() {
    let (wide, square) = (random_matrix(3, 6, |_, _| 3), planted(&["1", "x", "x", "x^2"], 4, 4));
    let with_threads = |count: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| lowered(|| (wide.nullspace(), wide.hermite(), square.invariant_factors())))
    };
    assert_eq!(with_threads(1), with_threads(3));
}
