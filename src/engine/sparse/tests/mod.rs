//! The sparse engine against the dense generic code.

mod fill;
mod meshes;

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::elimination::{Elimination, Substitution};
use super::support::Support;
use super::word::Word;
use super::*;
use crate::engine::{Generic, engine};
use crate::generic::{BasisOptions, hermite, smith};
use crate::matrix::row;
use crate::ring::{FpPoly, GaloisField, Gf, PrimeField};
use crate::runtime::cutoff::lowered;
use crate::testing::{check_pid, polynomials, seeded};

/// Matrices of several densities, in which some rows are combinations of others.
fn sparse_matrices<R: Pid>(
    context: R::Context,
    elements: impl Strategy<Value = R> + Clone,
) -> impl Strategy<Value = SparseMatrix<R>> {
    let parts = (1..12_usize, 1..14_usize).prop_flat_map(move |(m, n)| {
        let triplets = vec((0..m, 0..n, elements.clone()), 0..3 * (m + n));
        (Just((m, n)), triplets, vec((0..m, 0..m, elements.clone()), 0..3))
    });
    parts.prop_map(move |((m, n), triplets, sums)| {
        let mut rows = Matrix::<R>::zeros_in(context.clone(), m, n).unwrap().to_rows();
        triplets.into_iter().for_each(|(i, j, x)| rows[i][j] = x);
        for (i, k, factor) in sums {
            let mut sum = rows[i].clone();
            row::add_multiple(&mut sum, &factor, &rows[k]).unwrap();
            rows.push(sum);
        }
        Matrix::from_vectors(&context, n, rows).to_sparse()
    })
}

/// With units, without, with common factors, and with entries that overflow a word now or later.
fn integer_matrices() -> impl Strategy<Value = SparseMatrix<BigInt>> {
    let pools: [&[i128]; 7] = [
        &[1, -1],
        &[1, -1, 2, -2, 3],
        &[2, -3, 5, 6, -10, 15],
        &[2, -2, 4, 6, -12],
        &[1, -1, 2, 3, (1 << 50) + 1, -(1 << 70)],
        &[1, -1, 2, (1 << 30) + 1, i64::MAX as i128, i64::MIN as i128],
        &[1, -1, 2, i128::MAX, i128::MIN],
    ];
    select(pools.to_vec())
        .prop_flat_map(|pool| sparse_matrices((), select(pool).prop_map(BigInt::from)))
}

fn polynomial_matrices() -> impl Strategy<Value = SparseMatrix<FpPoly>> {
    select(vec![2, 5]).prop_flat_map(|prime| {
        let field = PrimeField::new(prime).unwrap();
        sparse_matrices(field, polynomials(field, 2))
    })
}

/// Zero stands for the integers. The last prime is as long as a word.
const CHARACTERISTICS: [u64; 6] = [0, 2, 3, 5, 65537, 0xffff_ffff_0000_0001];

fn small_matrices<R: Pid>(context: R::Context) -> impl Strategy<Value = SparseMatrix<R>> {
    let elements = [1, -1, 1, -1, 2, -3, 6].map(|n| R::from_integer(n, &context));
    sparse_matrices(context, select(elements.to_vec()))
}

fn field_matrices() -> impl Strategy<Value = SparseMatrix<Gf>> {
    let primes = CHARACTERISTICS[1..].iter().map(|&p| BigInt::from(p)).chain([i128::MAX.into()]);
    let fields = primes.map(GaloisField::new).chain([GaloisField::extension(3, "a^2+1")]);
    select(fields.collect::<Result<Vec<_>>>().unwrap()).prop_flat_map(small_matrices)
}

fn constant_matrices() -> impl Strategy<Value = SparseMatrix<FpPoly>> {
    select(&CHARACTERISTICS[1..]).prop_flat_map(|p| small_matrices(PrimeField::new(p).unwrap()))
}

fn assert_is_basis<R: Pid>(a: &SparseMatrix<R>, basis: &SparseMatrix<R>) {
    let expected = Generic.nullspace(&a.to_dense().unwrap(), &BasisOptions::default()).unwrap();
    assert_eq!(basis.shape(), expected.shape());
    assert_eq!(hermite::hermite(&basis.to_dense().unwrap()).unwrap(), expected);
}

fn assert_agrees<R: Pid>(a: &SparseMatrix<R>) {
    let factors = smith::invariant_factors(&a.to_dense().unwrap()).unwrap();
    // The generic engine knows nothing of words or lengths, as with a user's ring.
    for engine in [engine(), &Generic] {
        let Diagonal { invariant_factors, invertible_cols } =
            lowered(|| diagonal(engine, a)).unwrap();
        assert_eq!(invariant_factors, factors);
        let columns = a.to_dense().unwrap().select(0..a.nrows(), invertible_cols);
        let units = smith::invariant_factors(&columns).unwrap().into_iter().filter(R::is_unit);
        assert_eq!(units.count(), columns.ncols());
        assert_eq!(lowered(|| rank(engine, a)).unwrap(), factors.len());
        assert_is_basis(a, &lowered(|| nullspace(engine, a)).unwrap());
    }
}

/// Solves for A·x and for A·x with one entry changed, and compares with the dense generic code.
fn assert_solves<R: Pid>(a: &SparseMatrix<R>, seeds: &[i64], changed: Index) {
    let (dense, element) = (a.to_dense().unwrap(), |n| R::from_integer(n, a.context()));
    let x = Vec::from_iter(seeds[..a.ncols()].iter().map(|&n| element(n)));
    let mut b = a.mul_vector(&x).unwrap();
    for _ in 0..2 {
        let rhs = Matrix::from_rows_in(a.context().clone(), [&b]).unwrap();
        let expected = Generic.solve(&dense, &rhs, &BasisOptions::default()).unwrap();
        let solution = lowered(|| a.solve(&b)).unwrap();
        assert_is_basis(a, solution.basis());
        assert_eq!(solution.particular().is_some(), expected.solutions[0].is_some());
        if let Some(certificate) = solution.certificate() {
            assert!(certificate.refutes(&dense, &b).unwrap());
            let augmented = dense.beside(&rhs.transpose()).unwrap();
            let has_fractions = Generic.rank(&augmented) == Generic.rank(&dense);
            assert_eq!(certificate.modulus().is_some(), has_fractions);
        } else {
            assert_eq!(a.mul_vector(solution.particular().unwrap()).unwrap(), b);
        }
        let entry = changed.get_mut(&mut b);
        *entry = entry.try_add(&element(1)).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn integer_systems_are_solved_or_refuted(
        a in integer_matrices(), x in vec(-3..4_i64, 14), changed in any::<Index>(),
    ) {
        assert_solves(&a, &x, changed);
    }

    #[test]
    fn integers_agree_with_the_dense_code(a in integer_matrices()) {
        assert_agrees(&a);
    }

    #[test]
    fn lists_hold_what_vectors_do(steps in vec((0..4, 0..3_usize, vec(any::<u8>(), 0..9)), 0..60)) {
        let (mut lists, mut model) = (lists::Lists::new(3, 0), vec![Vec::new(); 3]);
        for (kind, i, mut items) in steps {
            match kind {
                0 => items.into_iter().for_each(|x| _ = (lists.push(i, x), model[i].push(x))),
                1 => _ = (model[i].clone_from(&items), lists.replace(i, &mut items)),
                2 => _ = (lists.retain(i, |x| x % 3 == 0), model[i].retain(|x| x % 3 == 0)),
                _ => _ = (lists.release(i), model[i].clear()),
            }
            prop_assert!(lists.iter().eq(model.iter().map(Vec::as_slice)));
        }
    }

    #[test]
    fn words_are_a_pid(p in select(&CHARACTERISTICS[..]), values: [i64; 3]) {
        let [a, b, c] = values.map(|n| Word::from_integer(if p == 0 { n >> 48 } else { n }, &p));
        check_pid(&a, &b, &c)?;
    }

    #[test]
    fn chains_agree_with_the_dense_code(diagonal in vec(select(vec![1, -1, 2, 3, -4, 6, 9, 10]), 0..12)) {
        let size = diagonal.len();
        let a = Matrix::<i128>::from_fn(size, size, |i, j| diagonal[i] * i128::from(i == j))?;
        prop_assert_eq!(chain::invariant_factors(diagonal)?, smith::invariant_factors(&a)?);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn fields_agree_with_the_dense_code(
        a in field_matrices(), x in vec(0..3_i64, 14), changed in any::<Index>(),
    ) {
        assert_agrees(&a);
        assert_solves(&a, &x, changed);
    }

    #[test]
    fn constants_agree_with_the_dense_code(a in constant_matrices()) {
        assert_agrees(&a);
    }

    #[test]
    fn rationals_agree_with_the_dense_code(a in small_matrices::<crate::BigRational>(())) {
        assert_agrees(&a);
    }

    #[test]
    fn polynomials_agree_with_the_dense_code(a in polynomial_matrices()) {
        assert_agrees(&a);
    }

    #[test]
    fn polynomial_systems_are_solved_or_refuted(
        a in polynomial_matrices(), x in vec(0..3_i64, 14), changed in any::<Index>(),
    ) {
        assert_solves(&a, &x, changed);
    }

    #[test]
    fn bases_of_polynomials_have_minimal_degrees(a in polynomial_matrices()) {
        let degree_sum = |basis: &Matrix<FpPoly>| -> usize {
            basis.rows().filter_map(|row| row.iter().filter_map(FpPoly::degree).max()).sum()
        };
        let minimal = engine().nullspace(&a.to_dense()?, &crate::Form::Canonical.into())?;
        prop_assert_eq!(degree_sum(&lowered(|| nullspace(engine(), &a))?.to_dense()?), degree_sum(&minimal));
    }
}

/// a·x[i] + b·x[i + 1] = 0.
fn path(rows: usize, a: i64, b: i64) -> SparseMatrix<BigInt> {
    let triplets = (0..rows).flat_map(|i| [(i, i, a), (i, i + 1, b)]);
    SparseMatrix::from_triplets(rows, rows + 1, triplets).unwrap()
}

fn core_rows(a: &SparseMatrix<BigInt>, goal: Goal) -> usize {
    let decomposition = Decomposition::new(engine(), a, goal).unwrap();
    decomposition.core.iter().filter(|row| !row.is_empty()).count()
}

#[test]
fn common_factors_leave_no_core() {
    for goal in [Goal::Nullspace, Goal::InvariantFactors] {
        assert_eq!(core_rows(&path(500, 6, -6), goal), 0);
    }
}

#[test]
fn gcd_steps_shrink_a_core_without_units() {
    let a = path(2000, 2, -3);
    assert_eq!(core_rows(&a, Goal::Nullspace), 0);
    let mut state =
        Elimination::new((), Goal::Nullspace, 2001, Support::new(&a).unwrap().images(Clone::clone));
    markowitz::eliminate(&mut state, &|_| None, usize::MAX).unwrap();
    assert!(state.substitutions.steps.iter().any(|step| matches!(step, Substitution::Mix { .. })));
    let three_terms =
        (0..2000).flat_map(|i| [(i, 2 * i, 6), (i, 2 * i + 1, 10), (i, 2 * i + 2, 15)]);
    let a = SparseMatrix::<BigInt>::from_triplets(2000, 4001, three_terms).unwrap();
    for goal in [Goal::Nullspace, Goal::InvariantFactors] {
        assert!(core_rows(&a, goal) <= 700);
    }
}

#[test]
fn elimination_goes_on_after_words_overflow() {
    let a = path(400, 2, -1);
    assert_eq!(core_rows(&a, Goal::Nullspace), 0);
    let basis = nullspace(engine(), &a).unwrap();
    assert_eq!(basis.get(0, 400).unwrap().magnitude(), &(num_bigint::BigUint::from(1_u8) << 400));
}

#[test]
fn back_substitution_widens_from_one_word_to_two_and_beyond() {
    for rows in [39, 40, 80, 81] {
        let basis = nullspace(engine(), &path(rows, 3, -1)).unwrap();
        let sign = basis.get(0, 0).unwrap();
        let powers = (0..=rows as u32).map(|k| BigInt::from(3).pow(k) * sign);
        assert!(sign.is_unit() && basis.triplets().map(|entry| entry.2.clone()).eq(powers));
    }
}

#[test]
fn more_lines_than_half_a_word_can_index_are_refused() {
    assert_eq!(line::check_lines(1 << 28), Ok(()));
    assert!(matches!(line::check_lines((1 << 28) + 1), Err(crate::Error::LimitExceeded { .. })));
}

#[test]
fn a_tiny_matrix_is_never_sparse() {
    let is_sparse = |size| Matrix::<BigInt>::identity(size).unwrap().if_sparse().unwrap().is_some();
    assert_eq!([10, 20].map(is_sparse), [false, true]);
}

#[test]
fn a_tall_column_without_units_has_its_gcd() {
    let entries = (0..50).map(|i| (i, 0, [12, 20, 30][i % 3]));
    assert_agrees(&SparseMatrix::<BigInt>::from_triplets(50, 1, entries).unwrap());
}
