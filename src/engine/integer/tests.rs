//! The integer engine against the generic code.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

use super::Integers;
use super::lifting::{LiftedBlock, PivotRule};
use crate::engine::digits::Radix;
use crate::engine::lll::tests::is_reduced;
use crate::engine::{Engine, Generic};
use crate::generic::hermite;
use crate::modular::random::Random;
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::runtime::simd::on_every_arch;
use crate::testing::{integers, matrices, seeded};
use crate::{BasisOptions, Form, Matrix};

/// Runs `check` with the tuned cut-offs and with the lowered ones.
fn both_ways(check: impl Fn()) {
    check();
    lowered(check);
}

/// The first primes that the engine tries, with either set of cut-offs.
fn own_primes() -> BigInt {
    let first =
        || Radix::primes().take(2).map(|radix| BigInt::from(radix.value)).product::<BigInt>();
    first() * lowered(first)
}

/// Small matrices of the kinds that have many invariant factors, or are singular or badly scaled.
fn structured() -> impl Strategy<Value = Matrix<BigInt>> {
    (0..8, 2..11usize, 0..4usize, any::<u64>()).prop_map(|(kind, size, extra, seed)| {
        let noise = |i: usize, j: usize| Random::new(seed ^ (16 * i + j) as u64).word();
        let edge =
            |i: usize, j: usize| BigInt::from(noise(i.min(j), i.max(j)) % 3) * u8::from(i != j);
        let entry = |i: usize, j: usize| match kind {
            0 if i == j => (0..size).map(|k| edge(i, k)).sum(),
            0 => -edge(i, j) * u8::from(j < size),
            1 => BigInt::from(j + 1).pow(i as u32),
            2 => num_integer::gcd(i + 1 + extra, j + 1).into(),
            3 => (i + 1..=i + size + extra).map(BigInt::from).product::<BigInt>() / (i + j + 1),
            4 => BigInt::from(noise(i, j) % 40) * u8::from(i == j),
            // Two copies of one block, and a skew-symmetric matrix, have their factors in pairs.
            5 => BigInt::from(noise(i / 2, j / 2) % 1000) * u8::from(i % 2 == j % 2),
            6 => BigInt::from(noise(i, j) % 1000) - noise(j, i) % 1000,
            _ => BigInt::from(noise(i, j) % 7) << (noise(0, j) % 4 * 20),
        };
        Matrix::from_fn(size, size + extra, entry).unwrap()
    })
}

fn inputs() -> impl Strategy<Value = Matrix<BigInt>> {
    let unlucky = (integers(3), any::<bool>())
        .prop_map(|(x, scaled)| if scaled { x * own_primes() } else { x });
    let lopsided = prop_oneof![20 => integers(3), 1 => integers(150)];
    let direct = |bits| {
        (0..10usize, 0..14usize).prop_flat_map(move |(m, n)| {
            let entry =
                prop_oneof![3 => Just(BigInt::ZERO), 12 => integers(bits), 1 => integers(8 * bits)];
            prop::collection::vec(entry, m * n).prop_map(move |e| Matrix::from_parts((), m, n, e))
        })
    };
    prop_oneof![
        matrices((), integers(2), 10, 14),
        matrices((), integers(6), 10, 14),
        matrices((), integers(70), 5, 8),
        matrices((), unlucky, 4, 7),
        matrices((), lopsided, 5, 9),
        direct(2),
        direct(12),
        structured(),
        structured(),
    ]
}

/// The Hermite form of the nullspace, from a generic transform.
fn reference_nullspace(a: &Matrix<BigInt>) -> Matrix<BigInt> {
    let form = hermite::hermite_with_transform(&a.transpose()).unwrap();
    form.left.select(form.rank()..a.ncols(), 0..a.ncols())
}

fn assert_spans(basis: &Matrix<BigInt>, canonical: &Matrix<BigInt>) {
    assert_eq!(basis.shape(), canonical.shape());
    assert_eq!(&Generic.hermite(basis).unwrap(), canonical);
}

fn random_matrix(rows: usize, cols: usize, bound: u64) -> Matrix<BigInt> {
    let mut random = Random::new(bound);
    Matrix::from_fn(rows, cols, |_, _| random.below(2 * bound + 1) as i64 - bound as i64).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn nullspace_is_the_generic_one(a in prop_oneof![9 => inputs(), 1 => matrices((), integers(600), 3, 5)]) {
        let expected = reference_nullspace(&a);
        both_ways(|| {
            let compact = Integers.nullspace(&a, &Form::Compact.into()).unwrap();
            assert_spans(&compact, &expected);
            assert_eq!(Integers.nullspace(&a, &Form::Canonical.into()).unwrap(), expected);
            let nonzeros = |v: &[BigInt]| Vec::from_iter(v.iter().cloned().enumerate().filter(|e| !e.1.is_zero()));
            assert_eq!(Integers.sparse_nullspace(&a).unwrap(), Vec::from_iter(compact.rows().map(nonzeros)));
        });
    }

    #[test]
    fn words_give_way_before_they_overflow(m in 1..5usize, extra in 1..5usize, bits in 8..63u32, twos in 0..20u32, seed: u64) {
        let (mut random, twos) = (Random::new(seed), twos.min(bits - 4));
        let mut entry = || (random.below(2 << bits) as i64 - (1 << bits)) >> twos << twos;
        let a = Matrix::from_fn(m, m + extra, |_, _| entry()).unwrap();
        assert_spans(&Integers.nullspace(&a, &Form::Compact.into()).unwrap(), &reference_nullspace(&a));
    }

    #[test]
    fn structure_rank_and_determinant_are_the_generic_ones(a in inputs()) {
        let size = a.nrows().min(a.ncols());
        let square = a.select(0..size, 0..size);
        let expected = (Generic.structure(&a), Generic.rank(&a), Generic.determinant(&square));
        both_ways(|| assert_eq!(Integers.reduced(&a), Generic.reduced(&a)));
        both_ways(|| assert_eq!(Integers.rank_within(&a, size), expected.1));
        both_ways(|| assert_eq!((Integers.structure(&a), Integers.rank(&a), Integers.determinant(&square)), expected));
    }

    #[test]
    fn normal_forms_are_the_generic_ones(a in inputs(), transposed: bool) {
        let a = if transposed { a.transpose() } else { a };
        let (hermite, factors) = (Generic.hermite_with_transform(&a).unwrap(), Generic.invariant_factors(&a).unwrap());
        both_ways(|| {
            assert_eq!(Integers.hermite(&a).unwrap(), hermite.form);
            assert_eq!(Integers.hermite_with_transform(&a).unwrap(), hermite);
            assert_eq!(Integers.invariant_factors(&a).unwrap(), factors);
        });
    }

    #[test]
    fn product_is_the_classical_one(a in inputs()) {
        let expected = a.classical_product(&a.transpose());
        both_ways(|| assert_eq!(Integers.product(&a, &a.transpose()), expected));
    }

    #[test]
    fn the_same_systems_are_solvable(a in inputs(), count in 0..4usize) {
        // Columns of the matrix, some halved, give solvable and both kinds of unsolvable systems.
        let n = a.ncols().saturating_sub(count);
        let mut rhs = a.select(0..a.nrows(), n..a.ncols()).transpose();
        let a = a.select(0..a.nrows(), 0..n);
        rhs = rhs.above(&a.transpose().select(0..n.min(2), 0..a.nrows())).unwrap();
        rhs = rhs.above(&rhs.try_map(&(), |x| Ok(x / 2)).unwrap()).unwrap();
        let expected = Generic.solve(&a, &rhs, &Form::Canonical.into()).unwrap();
        both_ways(|| for form in [Form::Compact, Form::Reduced, Form::Canonical] {
            let solved = Integers.solve(&a, &rhs, &form.into()).unwrap();
            assert_spans(&solved.basis, &expected.basis);
            for ((x, reference), b) in solved.solutions.iter().zip(&expected.solutions).zip(rhs.rows()) {
                assert_eq!(x.as_ref().map(|x| a.mul_vector(x).unwrap()), reference.as_ref().map(|_| b.to_vec()));
            }
        });
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn smith_transforms_are_unimodular(a in inputs()) {
        let factors = Generic.invariant_factors(&a).unwrap();
        both_ways(|| {
            let smith = Integers.smith(&a).unwrap();
            assert_eq!(smith.factors, factors);
            let transformed = smith.left.classical_product(&a).unwrap().classical_product(&smith.right);
            assert_eq!(transformed, smith.diagonal());
            assert!([smith.left, smith.right].iter().all(|u| Generic.determinant(u).unwrap().abs().is_one()));
        });
    }

    #[test]
    fn reduced_bases_meet_the_conditions_exactly(a in inputs()) {
        let a = a.select(0..a.nrows().min(8), 0..a.ncols().min(9));
        let (nullspace, span) = (reference_nullspace(&a), Generic.hermite(&a).unwrap());
        both_ways(|| {
            let of_nullspace = Integers.nullspace(&a, &Form::Reduced.into()).unwrap();
            let of_span = Integers.row_basis(&a, &Form::Reduced.into()).unwrap();
            assert_spans(&of_nullspace, &nullspace);
            assert_spans(&of_span, &span);
            assert!(is_reduced(&of_nullspace) && is_reduced(&of_span));
        });
    }
}

#[test]
fn every_instruction_set_gives_the_same_short_basis() {
    let a = random_matrix(30, 70, 100);
    let basis = Integers.nullspace(&a, &BasisOptions::default()).unwrap();
    assert!(basis.entries().iter().all(|x| x.bits() < 40));
    assert_eq!(Integers.hermite(&basis), Integers.nullspace(&a, &Form::Canonical.into()));
    let reduced = Integers.nullspace(&a, &Form::Reduced.into());
    on_every_arch(|| {
        assert_eq!(Integers.nullspace(&a, &BasisOptions::default()).unwrap(), basis);
        assert_eq!(Integers.nullspace(&a, &Form::Reduced.into()), reduced);
    });
}

#[test]
fn one_long_entry_lengthens_one_vector() {
    for j in 0..16 {
        let mut a = random_matrix(8, 16, 100);
        a[(3, j)] = BigInt::from(3u8).pow(600);
        let basis = Integers.nullspace(&a, &BasisOptions::default()).unwrap();
        assert_spans(&basis, &reference_nullspace(&a));
        assert_eq!(
            basis.rows().filter(|v| v.iter().any(|x| x.bits() > 100)).count(),
            1,
            "column {j}"
        );
    }
}

#[test]
fn a_long_column_is_a_pivot_if_the_rank_needs_it() {
    let mut a = random_matrix(8, 16, 100);
    a.row_mut(3).fill(BigInt::ZERO);
    a[(3, 9)] = BigInt::from(3u8).pow(600);
    let rank =
        LiftedBlock::try_primes(&a, 16, PivotRule::Short, |block| Ok(Some(block.layout.rank())));
    assert_eq!(rank, Ok(Some(8)));
}

#[test]
fn determinants_that_meet_hadamards_bound() {
    for c in (1..200).map(BigInt::from) {
        let entry = |i: usize, j: usize| {
            if (i & j).count_ones().is_multiple_of(2) { c.clone() } else { -&c }
        };
        let a = Matrix::from_fn(8, 8, entry).unwrap();
        both_ways(|| assert_eq!(Integers.determinant(&a).unwrap(), c.pow(8) * 4096));
    }
}

#[test]
fn long_sums_of_the_largest_digits_are_exact() {
    let (digit, length) = ((1i64 << 22) - 1, 3001);
    let a = Matrix::from_fn(8, length, |_, _| digit).unwrap();
    let square = Integers.product(&a, &a.transpose()).unwrap();
    assert_eq!(square.entries(), vec![BigInt::from(digit).pow(2) * length; 64]);
}

#[test]
fn many_large_invariant_factors() {
    let a = random_matrix(12, 12, 9);
    let (form, factors) = (Generic.hermite(&a).unwrap(), Generic.invariant_factors(&a).unwrap());
    for scale in [1_009u128, 1 << 27, (1 << 61) - 1, 1 << 100].map(BigInt::from) {
        let (scaled, expected) = (a.scaled(&scale).unwrap(), factors.iter().map(|q| q * &scale));
        both_ways(|| {
            assert_eq!(Integers.invariant_factors(&scaled), Ok(expected.clone().collect()));
            assert_eq!(Integers.hermite(&scaled), form.scaled(&scale));
        });
    }
}

#[test]
fn a_denominator_next_to_a_power_of_the_prime() {
    both_ways(|| {
        let d = BigInt::from(Radix::primes().next().unwrap().value).pow(40) + 1u8;
        let a = Matrix::from_rows([[d.clone(), BigInt::ONE]]).unwrap();
        assert_eq!(Integers.structure(&a).unwrap().d(), &d);
    });
}

#[test]
fn i128_bases_are_reduced_before_they_overflow() {
    let a = random_matrix(20, 60, 1 << 60);
    assert!(a.nullspace().unwrap().basis().entries().iter().any(|x| x.bits() > 128));
    let a = Matrix::<i128>::from_rows(a.rows()).unwrap();
    assert!(a.verify(a.nullspace().unwrap().basis()).unwrap().is_basis());
    let solution = a.solve(1..=20).unwrap();
    assert_eq!(a.mul_vector(solution.particular().unwrap()), Ok(Vec::from_iter(1..=20)));
}

#[test]
fn smith_transforms_stay_near_the_determinant() {
    for bound in 95..105 {
        let a = random_matrix(20, 20, bound);
        let (smith, bits) = (Integers.smith(&a).unwrap(), Integers.determinant(&a).unwrap().bits());
        assert!(
            smith.left.entries().iter().chain(smith.right.entries()).all(|x| x.bits() <= bits + 16)
        );
    }
}

#[test]
fn a_multiple_of_every_prime_falls_back_on_elimination() {
    lowered(|| {
        let all: BigInt = Radix::primes().map(|radix| BigInt::from(radix.value)).product();
        let mut a = random_matrix(2, 4, 9).scaled(&all).unwrap();
        // The rows have no common factor, but are equal modulo every prime.
        (0..2).for_each(|i| a[(i, 0)] += 1);
        assert_spans(
            &Integers.nullspace(&a, &BasisOptions::default()).unwrap(),
            &reference_nullspace(&a),
        );
        assert_eq!(Integers.invariant_factors(&a), Generic.invariant_factors(&a));
    });
}

#[test]
fn a_multiple_of_the_first_primes_takes_two_attempts() {
    let factor: BigInt = Radix::primes().take(40).map(|radix| BigInt::from(radix.value)).product();
    let mut a = random_matrix(4, 6, 9);
    a.row_mut(2).iter_mut().for_each(|x| *x *= &factor);
    let ranks = std::sync::Mutex::new(Vec::new());
    let attempt = |block: &LiftedBlock| {
        ranks.lock().unwrap().push(block.layout.rank());
        Ok((block.layout.rank() == 4).then_some(()))
    };
    assert_eq!(LiftedBlock::try_primes(&a, 6, PivotRule::Leftmost, attempt), Ok(Some(())));
    assert_eq!(ranks.into_inner().unwrap(), [3, 4]);
}

#[test]
fn one_equation_with_many_long_coefficients() {
    for seed in 0..30 {
        let mut random = Random::new(seed);
        let long = |j: usize| {
            let x = (0..3 + seed % 5).fold(BigInt::ZERO, |x, _| (x << 64) + random.word() as i64);
            x * [30u8, 10, 6, 15, 0, 3][(j + seed as usize) % 6] * (1 + seed % 3)
        };
        let a = Matrix::from_rows([(0..16).map(long)]).unwrap();
        let (expected, longest) =
            (reference_nullspace(&a), a.entries().iter().map(BigInt::bits).max().unwrap());
        both_ways(|| {
            let basis = Integers.nullspace(&a, &BasisOptions::default()).unwrap();
            assert_spans(&basis, &expected);
            assert!(basis.entries().iter().all(|x| x.bits() <= longest + 4));
        });
    }
}

#[test]
fn a_singular_matrix_with_a_large_last_factor() {
    let (left, right) = (random_matrix(14, 10, 5), random_matrix(10, 13, 6));
    let a = left
        .classical_product(&random_matrix(10, 10, 1 << 20))
        .unwrap()
        .classical_product(&right)
        .unwrap();
    // In this one, the free columns matter at the primes of that factor too.
    let (mut scaled, last) = (a.clone(), Generic.invariant_factors(&a).unwrap().remove(9));
    (0..14).for_each(|i| scaled[(i, 0)] *= &last);
    for a in [a, scaled] {
        let expected = Generic.invariant_factors(&a);
        both_ways(|| assert_eq!(Integers.invariant_factors(&a), expected));
    }
}

#[test]
fn every_method_can_be_cancelled() {
    let (wide, square) = (random_matrix(24, 40, 100), random_matrix(12, 12, 100));
    let long = random_matrix(3, 5, 1 << 60).try_map(&(), |x| Ok(x.pow(40) + 1)).unwrap();
    let diagonal = Matrix::from_fn(20, 20, |i, j| (i + 1) * usize::from(i == j)).unwrap();
    let powers = Matrix::from_fn(12, 12, |i, j| BigInt::from(j + 1).pow(i as u32)).unwrap();
    for a in [&wide, &long] {
        assert_cancellable(|| Integers.nullspace(a, &Form::Compact.into()));
        assert_cancellable(|| Integers.solve(a, &a.transpose(), &Form::Compact.into()));
    }
    for a in [&square, &long, &powers, &diagonal] {
        both_ways(|| assert_cancellable(|| Integers.invariant_factors(a)));
        assert_cancellable(|| Integers.smith(a));
    }
    lowered(|| assert_cancellable(|| Integers.determinant(&square)));
}
