use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

use super::basis::{Basis, to_digits};
use super::certificate::{Coefficients, Verdict};
use super::frame::Frame;
use super::*;
use crate::generic::fraction_free;
use crate::matrix::row;
use crate::modular::random::Random;
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::runtime::simd::on_every_arch;
use crate::testing::seeded;

const DELTA: f64 = 0.99;
const FAMILIES: usize = 11;

fn number(random: &mut Random, bits: usize) -> BigInt {
    let words = bits.div_ceil(64);
    let whole = (0..words).fold(BigInt::ZERO, |x, _| (x << 64u8) + random.word());
    (whole >> (64 * words - bits)) * (random.below(2) as i8 * 2 - 1)
}

/// Generators of a kind that people bring, in about `size` rows with entries of about `bits` bits.
fn structured(family: usize, size: usize, bits: usize, seed: u64) -> Matrix<BigInt> {
    let mut random = Random::new(seed);
    let (power, half) = (BigInt::one() << bits, size / 2);
    let secrets = Vec::from_iter((0..size).map(|_| number(&mut random, bits)));
    let mut draw = |bits: usize| number(&mut random, bits);
    let unit = |i: usize, j: usize| BigInt::from(u8::from(i == j));
    let cols =
        [size + 1, size, size, size, size, size, half + 1, size, size + 1, size, size][family];
    let entry = |i: usize, j: usize| match family {
        // A knapsack, and a q-ary lattice of NTRU's shape, whose even q makes exact halves.
        0 => {
            if j == size {
                draw(bits)
            } else {
                unit(i, j)
            }
        }
        1 if i < half && j >= half => secrets[(i + j) % (size - half)].clone(),
        1 => unit(i, j) * if i < half { BigInt::one() } else { power.clone() },
        // Simultaneous approximation, and a triangle with a falling diagonal as in Coppersmith's.
        2 if i == 0 && j > 0 => draw(bits),
        2 => unit(i, j) * if i == 0 { BigInt::one() } else { power.clone() },
        3 if j <= i => draw(bits * (size + i - 2 * j) / size + 2) | BigInt::one(),
        3 => BigInt::ZERO,
        // Rows of very different lengths, and columns of very different lengths.
        4 => draw(3 + bits * (i * 5 % size) / 2),
        5 => draw(3 + bits * (j % 3)),
        // More vectors than columns, and vectors that lie in a plane.
        6 => draw(bits / 4 + 1),
        7 => &secrets[j] * (i as i64 - 2) + &secrets[size - 1 - j] * (i * i % 5),
        // An integer relation, a Hermite form, and a root lattice that is scaled up.
        8 if j == size && i + 1 == size => &secrets[0] * 3 - &secrets[i / 2] * 2,
        8 => {
            if j == size {
                secrets[i].clone()
            } else {
                unit(i, j)
            }
        }
        9 => {
            if j + 1 == size {
                secrets[i].clone()
            } else {
                unit(i, j)
            }
        }
        _ => (unit(i, j) + unit(0, j)) * (&power + 1),
    };
    Matrix::from_fn(size, cols, entry).unwrap()
}

/// The Gram determinants d and the numerators λ of the coefficients, by Bareiss's elimination.
fn gram_schmidt(basis: &Matrix<BigInt>) -> (Vec<BigInt>, Vec<Vec<BigInt>>) {
    let mut minors = basis.classical_product(&basis.transpose()).unwrap().to_rows();
    let mut determinants = vec![BigInt::one()];
    for k in 0..minors.len() {
        determinants.push(minors[k][k].clone());
        for (i, j) in (k + 1..minors.len()).flat_map(|i| (k + 1..=i).map(move |j| (i, j))) {
            let minor = &minors[i][j] * &minors[k][k] - &minors[i][k] * &minors[j][k];
            minors[i][j] = minor / &determinants[k];
        }
    }
    (determinants, minors)
}

/// The pairs (i, j) with |μ| > 1/2, and whether the Lovász condition holds for δ = 99/100.
fn conditions(basis: &Matrix<BigInt>) -> (Vec<(usize, usize)>, bool) {
    let (d, lambda) = gram_schmidt(basis);
    let pairs = (0..basis.nrows()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let lovasz =
        |i: usize| (&d[i - 1] * &d[i + 1] + lambda[i][i - 1].pow(2)) * 100 >= d[i].pow(2) * 99;
    (
        pairs.filter(|&(i, j)| lambda[i][j].abs() * 2 > d[j + 1]).collect(),
        (1..basis.nrows()).all(lovasz),
    )
}

pub(crate) fn is_reduced(basis: &Matrix<BigInt>) -> bool {
    conditions(basis) == (Vec::new(), true)
}

/// Checks that the vectors are reduced, and that the transform is unimodular and gives them.
fn assert_reduces(a: &Matrix<BigInt>, basis: Basis) {
    let RowBasis { basis, left } = basis.into_row_basis().unwrap();
    let zeros = Matrix::zeros(a.nrows() - basis.nrows(), a.ncols()).unwrap();
    assert_eq!(left.classical_product(a).unwrap(), basis.above(&zeros).unwrap());
    assert!(fraction_free::determinant(&left).unwrap().abs().is_one());
    assert!(is_reduced(&basis));
}

fn verdict(basis: &Matrix<BigInt>, refinements: usize) -> Verdict {
    let vectors = to_digits(basis);
    let frame = Frame::new(&vectors).unwrap().unwrap();
    let frame = (0..refinements).fold(frame, |frame, _| frame.refined().unwrap().unwrap());
    Coefficients::new(&frame.project(&vectors).unwrap(), frame.defect).verdict(DELTA.next_up())
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn structured_bases_are_reduced(family in 0..FAMILIES, size in 1..11usize, bits in 1..220usize, seed: u64) {
        let a = structured(family, size, bits, seed);
        let check = || assert_reduces(&a, reduced(&a, DELTA, true).unwrap());
        check();
        lowered(check);
    }

    #[test]
    fn the_last_resort_takes_any_vectors(family in 0..FAMILIES, size in 1..6usize, bits in 1..30usize, seed: u64) {
        let a = structured(family, size, bits, seed);
        let mut basis = Basis::tracked(to_digits(&a));
        finish_exactly(&mut basis, DELTA.next_up()).unwrap();
        assert_reduces(&a, basis);
    }
}

#[test]
fn floats_and_the_proof_need_no_last_resort() {
    for family in 0..FAMILIES {
        let a = structured(family, 12, if family == 4 { 60 } else { 600 }, 1);
        let mut basis = shortened(&a, 0.991, true).unwrap();
        assert!(proof::finish(&mut basis, DELTA.next_up(), 0.991).unwrap(), "family {family}");
        assert_reduces(&a, basis);
    }
}

#[test]
fn the_proof_makes_the_swaps_that_floats_left() {
    let a = structured(0, 20, 100, 2);
    let mut basis = shortened(&a, 0.4, true).unwrap();
    assert!(!conditions(&to_matrix(&basis.vectors).unwrap()).1);
    assert!(proof::finish(&mut basis, DELTA.next_up(), 0.991).unwrap());
    assert_reduces(&a, basis);
}

#[test]
fn the_certificate_finds_the_one_flaw_of_a_nearly_reduced_basis() {
    for (family, size, bits) in [(0, 40, 400), (5, 12, 500), (4, 10, 40)] {
        let reduced = reduce(structured(family, size, bits, 3), DELTA).unwrap();
        assert_eq!(verdict(&reduced, 2), Verdict::Reduced { doubts: Vec::new() });
        for (i, j) in [(1, 0), (size - 1, 0), (size / 2, 3), (size - 1, size - 2)] {
            let mut moved = reduced.clone();
            let sign = gram_schmidt(&reduced).1[i][j].signum();
            row::sub_multiple(moved.row_mut(i), &sign, &reduced[j]).unwrap();
            let doubts = conditions(&moved).0;
            assert!(doubts.contains(&(i, j)));
            assert_eq!(verdict(&moved, 2), Verdict::Reduced { doubts });

            let order = (0..i - 1).chain([i, i - 1]).chain(i + 1..size);
            let swapped = reduced.select(order, 0..reduced.ncols());
            let is_proved = verdict(&swapped, 0) == Verdict::Reduced { doubts: Vec::new() };
            assert!(!is_proved || is_reduced(&swapped));
        }
    }
}

#[test]
fn the_precision_of_a_frame_rises_from_a_poor_start() {
    let mut frame = Frame::new(&to_digits(&structured(0, 6, 42, 9))).unwrap().unwrap();
    for _ in 0..3 {
        frame = frame.refined().unwrap().unwrap();
    }
    assert!(frame.defect < 1e-25);
    assert!(Frame::new(&to_digits(&structured(7, 6, 42, 9))).unwrap().is_none());
}

/// A triangle with 2^`bits` on its diagonal, and coefficients of ±1/2 that are off by `offset`.
fn halves(size: usize, bits: usize, offset: impl Fn(usize, usize) -> i8) -> Matrix<BigInt> {
    let half = BigInt::one() << (bits - 1);
    let entry = |i: usize, j: usize| match j {
        _ if j == i => &half * 2,
        _ if j < i && !(i + j).is_multiple_of(3) => (&half + offset(i, j)) * [1, -1][j % 2],
        _ => BigInt::ZERO,
    };
    Matrix::from_fn(size, size, entry).unwrap()
}

#[test]
fn exact_halves_are_told_from_their_neighbours() {
    for bits in [50, 400] {
        let ties = halves(16, bits, |i, _| -i8::from(i == 5));
        assert_eq!(reduce(ties.clone(), DELTA).unwrap(), ties);
        let above = halves(16, bits, |i, j| i8::from([(9, 4), (15, 13)].contains(&(i, j))));
        let mut basis = Basis::tracked(to_digits(&above));
        assert!(proof::finish(&mut basis, DELTA.next_up(), 0.991).unwrap());
        assert_reduces(&above, basis);
    }
}

#[test]
fn the_lovasz_condition_is_exact() {
    // The squares of the two lengths have a ratio within 2^−90 of 99/100, on either side.
    let long = BigInt::one() << 100u8;
    let short = (long.pow(2) * 99u8 / 100u8).sqrt();
    for second in [&short - 1, &short + 1] {
        let rows = [[long.clone(), BigInt::ZERO], [BigInt::ZERO, second]];
        let a = Matrix::<BigInt>::from_rows(rows).unwrap();
        assert_eq!(verdict(&a, 1), Verdict::NeedsSwaps);
        assert!(is_reduced(&reduce(a, DELTA).unwrap()));
    }
    let a = structured(0, 6, 40, 1);
    assert!(is_reduced(&reduce(a, 1f64.next_down()).unwrap()));
}

#[test]
fn blocks_give_the_same_basis_on_every_instruction_set() {
    let a = structured(1, 26, 9, 4);
    let expected = lowered(|| reduce(a.clone(), DELTA)).unwrap();
    assert!(is_reduced(&expected));
    on_every_arch(|| assert_eq!(lowered(|| reduce(a.clone(), DELTA)).unwrap(), expected));
}

#[test]
fn vectors_are_shortened_against_rows_of_any_lengths() {
    let basis = reduce(structured(4, 6, 100, 5), DELTA).unwrap();
    let mut random = Random::new(6);
    let multipliers = Vec::from_iter((0..6).map(|_| number(&mut random, 500)));
    let mut vector = row::combination(&multipliers, &basis).unwrap();
    shorten_against(&basis, [&mut vector]).unwrap();
    assert!(vector.iter().all(BigInt::is_zero));
}

#[test]
fn every_step_can_be_cancelled() {
    let (triangle, ties) = (structured(3, 8, 300, 7), halves(10, 50, |_, _| 0));
    assert_cancellable(|| lowered(|| reduce(triangle.clone(), DELTA)));
    assert_cancellable(|| reduce(ties.clone(), DELTA));
    assert_cancellable(|| exact::reduce(&structured(0, 4, 20, 8), 5, DELTA));
}
