//! The sparse engine against the dense generic code.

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
use crate::runtime::cancellation::assert_cancellable;
use crate::runtime::cutoff::lowered;
use crate::runtime::simd::on_every_arch;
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

/// The Smith form by the implicit Schur complement, with only its remainder left to the dense code.
fn condensed_factors(a: &SparseMatrix<Word>) -> Result<Option<Vec<BigInt>>> {
    let (support, context) = (Support::new(a), *a.context());
    let (cols, rows) = (support.cols.len(), support.images(Word::clone));
    let untouched = Elimination::new(context, Goal::InvariantFactors, cols, rows.clone());
    let Some(condensed) = schur::condense(untouched)? else { return Ok(None) };
    let plain = &condensed.pivots[..condensed.plain_pivots.unwrap_or(condensed.pivots.len())];
    if plain.len() < 100 {
        let minor = matrix_of(&context, cols, &rows).to_dense()?.select(
            plain.iter().map(|pivot| pivot.row).collect::<Vec<_>>(),
            plain.iter().map(|pivot| pivot.col).collect::<Vec<_>>(),
        );
        assert_eq!(reference_factors(&minor.to_sparse()), ones(plain.len()));
    }
    let rest = reference_factors(&matrix_of(&context, cols, &condensed.rows));
    Ok(Some([ones(condensed.pivots.len()), rest].concat()))
}

/// The invariant factors by the dense generic code.
fn reference_factors(a: &SparseMatrix<Word>) -> Vec<BigInt> {
    let support = Support::new(a);
    let rows = support.images(|x| BigInt::from(x.get()));
    let dense = matrix_of(&(), support.cols.len(), &rows).to_dense().unwrap();
    let factors = smith::invariant_factors(&dense).unwrap();
    match *a.context() {
        0 => factors,
        p => ones(factors.iter().filter(|&factor| factor % p != BigInt::ZERO).count()),
    }
}

fn matrix_of<R: Pid>(context: &R::Context, cols: usize, rows: &vector::Rows<R>) -> SparseMatrix<R> {
    SparseMatrix::from_vectors(context, cols, rows.iter().map(<[_]>::to_vec))
}

fn ones(count: usize) -> Vec<BigInt> {
    vec![1.into(); count]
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
    fn condensing_keeps_the_invariant_factors(
        a in select(&CHARACTERISTICS[..4]).prop_flat_map(small_matrices),
    ) {
        prop_assert_eq!(lowered(|| condensed_factors(&a))?, Some(reference_factors(&a)));
    }

    #[test]
    fn condensing_long_entries_is_right_or_declined(
        a in sparse_matrices(0, select(vec![1, -1, 3, 1 << 17, (1 << 26) + 1])
            .prop_map(|n| Word::from_integer(n, &0))),
    ) {
        if let Some(factors) = condensed_factors(&a)? {
            prop_assert_eq!(factors, reference_factors(&a));
        }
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

/// The boundary map from the k-faces of the chessboard complex, with a row for each.
fn chessboard<R: Pid>(context: R::Context, (m, n): (u8, u8), k: usize) -> SparseMatrix<R> {
    let (mut facets, mut faces) = (Vec::new(), vec![Vec::<(u8, u8)>::new()]);
    for _ in 0..=k {
        facets = std::mem::take(&mut faces);
        for (facet, rook) in
            facets.iter().flat_map(|f| (0..m * n).map(move |s| (f, (s / n, s % n))))
        {
            if facet.iter().all(|other| other.0 < rook.0 && other.1 != rook.1) {
                faces.push([&facet[..], &[rook]].concat());
            }
        }
    }
    let side = |face: &[_], s: usize| facets.binary_search(&[&face[..s], &face[s + 1..]].concat());
    let signs = [1, -1].map(|n| R::from_integer(n, &context));
    let triplets = (0..faces.len()).flat_map(|i| (0..=k).map(move |s| (i, s)));
    let triplets = triplets.map(|(i, s)| (i, side(&faces[i], s).unwrap(), signs[s % 2].clone()));
    SparseMatrix::from_triplets_in(context.clone(), faces.len(), facets.len(), triplets).unwrap()
}

#[test]
fn a_boundary_map_is_condensed_to_its_torsion() {
    on_every_arch(|| {
        let integral = [ones(423), vec![3.into()]].concat();
        for (p, expected) in [(0, integral), (2, ones(424)), (3, ones(423)), (7, ones(424))] {
            let a = chessboard(p, (5, 5), 3);
            assert_eq!(lowered(|| condensed_factors(&a)), Ok(Some(expected)));
        }
    });
}

#[test]
fn fill_leads_to_the_schur_complement() {
    let a = chessboard::<BigInt>((), (6, 6), 4);
    let rows = Support::in_order(&a).images(|n| Word::from_integer(n.try_into().unwrap(), &0));
    let mut words = Elimination::new(0, Goal::Rank, a.ncols(), rows);
    let ending = markowitz::eliminate(&mut words, &|_| None, 2000).unwrap();
    assert!(ending == markowitz::Ending::OverBudget);
    let factors = lowered(|| diagonal(engine(), &a)).unwrap().invariant_factors;
    assert_eq!(factors, [ones(3380), vec![3.into(); 10]].concat());
}

#[test]
fn fill_beyond_the_limit_is_refused_at_once() {
    let a = chessboard::<BigInt>((), (6, 6), 4);
    let strict = crate::Control::new().limit(crate::Limit::DenseEntries, 1000);
    let refusal =
        strict.run(|| lowered(|| Decomposition::new(engine(), &a, Goal::Nullspace).err()));
    assert!(matches!(refusal, Some(crate::Error::LimitExceeded { allowed: 1000, .. })));
}

#[test]
fn a_heavy_diagonal_that_fills_in_goes_to_the_dense_engine() {
    let entry =
        |i: usize, j: usize| if i == j { 50 + i } else { i.abs_diff(j).is_power_of_two().into() };
    let a = Matrix::<BigInt>::from_fn(300, 300, entry).unwrap().to_sparse();
    assert_eq!(core_rows(&a, Goal::InvariantFactors), 300);
}

#[test]
fn every_stage_can_be_cancelled() {
    let a = chessboard::<BigInt>((), (4, 5), 2);
    assert_cancellable(|| lowered(|| nullspace(engine(), &a)));
    assert_cancellable(|| lowered(|| diagonal(engine(), &a)));
    assert_cancellable(|| lowered(|| a.solve(vec![1; a.nrows()])));
    assert_cancellable(|| first_nonzero_of_product(engine(), &a, &chessboard((), (4, 5), 1)));
    let words = chessboard(0, (5, 5), 3);
    assert_cancellable(|| {
        let rows = Support::new(&words).images(Word::clone);
        schur::condense(Elimination::new(0, Goal::Rank, words.ncols(), rows))
    });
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
        Elimination::new((), Goal::Nullspace, 2001, Support::new(&a).images(Clone::clone));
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
fn the_cycles_of_a_grid_stay_short() {
    let side = 80;
    let across = (0..side * side).filter(|v| (v + 1) % side > 0).map(|v| (v, v + 1));
    let edges = across.chain((side..side * side).map(|v| (v - side, v))).enumerate();
    let triplets = edges.flat_map(|(j, (tail, head))| [(tail, j, -1), (head, j, 1)]);
    let a = SparseMatrix::<BigInt>::from_triplets(side * side, 2 * side * (side - 1), triplets)
        .unwrap();
    let basis = nullspace(engine(), &a).unwrap();
    assert_eq!(basis.nrows(), (side - 1) * (side - 1));
    assert!(a.try_mul(&basis.transpose()).unwrap().is_zero());
    assert!(basis.nnz() < 8 * basis.nrows(), "{}", basis.nnz());
}

#[test]
fn elimination_goes_on_after_words_overflow() {
    let a = path(400, 2, -1);
    assert_eq!(core_rows(&a, Goal::Nullspace), 0);
    let basis = nullspace(engine(), &a).unwrap();
    assert_eq!(basis.get(0, 400).unwrap().magnitude(), &(num_bigint::BigUint::from(1_u8) << 400));
}
