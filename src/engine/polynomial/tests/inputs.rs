//! Random and structured matrices and shifts.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::matrix::Matrix;
use crate::modular::random::Random;
use crate::ring::{FpPoly, PrimeField};
use crate::testing::{self, polynomials};

const PRIMES: [u64; 5] = [2, 3, 65537, (1 << 60) - 93, 0xffff_ffff_0000_0001];

pub(super) fn fields() -> impl Iterator<Item = PrimeField> {
    PRIMES.into_iter().map(|p| PrimeField::new(p).unwrap())
}

/// Matrices of every rank, whose rows and columns often have common factors.
fn any_product(rows: usize, cols: usize) -> impl Strategy<Value = Matrix<FpPoly>> {
    (select(Vec::from_iter(fields())), 0..4usize).prop_flat_map(move |(field, degree)| {
        testing::matrices(field, polynomials(field, degree), rows, cols)
    })
}

/// Pencils with repeated blocks, and triangular, banded, sparse and badly scaled matrices.
fn any_structured(rows: usize, cols: usize) -> impl Strategy<Value = Matrix<FpPoly>> {
    let field = select(Vec::from_iter(fields()));
    (field, 1..=rows, 1..=cols, 0..8, any::<u64>()).prop_map(|(field, m, n, family, seed)| {
        let (mut random, size) = (Random::new(seed), 1 + seed as usize % 3);
        if family == 0 {
            return pencil(field, size, m.max(n).div_ceil(size), seed).select(0..m, 0..n);
        }
        let entry = |i: usize, j: usize| {
            let length = match family {
                1 => usize::from(i <= j) * random.below(6) as usize,
                2 => usize::from(i >= j) * random.below(6) as usize,
                3 => usize::from(i.abs_diff(j) <= 1) + usize::from(i == j),
                4 => usize::from(random.below(3) == 0) * random.below(5) as usize,
                5 => 1 + 9 * usize::from(i == size),
                6 => 2 + 9 * usize::from(j == size),
                _ => 4,
            };
            FpPoly::new(field, (0..length).map(|_| random.below(field.prime())))
        };
        Matrix::from_fn_in(field, m, n, entry).unwrap()
    })
}

pub(super) fn any_matrix(rows: usize, cols: usize) -> impl Strategy<Value = Matrix<FpPoly>> {
    prop_oneof![any_product(rows, cols), any_structured(rows, cols)]
}

/// xI − A, where A is similar to a block diagonal matrix of equal blocks.
pub(super) fn pencil(field: PrimeField, size: usize, copies: usize, seed: u64) -> Matrix<FpPoly> {
    let (n, mut random) = (size * copies, Random::new(seed));
    let block = Vec::from_iter((0..size * size).map(|_| random.below(field.prime())));
    let entry = |i: usize, j: usize| {
        let constant = block[i % size * size + j % size] * u64::from(i / size == j / size);
        FpPoly::new(field, [constant, u64::from(i == j)])
    };
    let mut a = Matrix::from_fn_in(field, n, n, entry).unwrap();
    for _ in 0..2 * n {
        let [i, j] = [0; 2].map(|_| random.below(n as u64) as usize);
        if i != j {
            (0..n).for_each(|k| a[(i, k)] = &a[(i, k)] + &a[(j, k)]);
            (0..n).for_each(|k| a[(k, j)] = &a[(k, j)] - &a[(k, i)]);
        }
    }
    a
}

pub(super) fn any_shift(length: usize) -> impl Strategy<Value = Vec<i64>> {
    let extreme = prop_oneof![Just(i64::MIN), Just(i64::MAX), any::<i64>(), -3..3i64];
    prop_oneof![
        Just(vec![0; length]),
        vec(-9..9i64, length),
        vec(-40..40i64, length),
        vec(extreme, length)
    ]
}

/// A matrix whose entry (i, j) has `length(i, j)` random coefficients.
pub(super) fn random_matrix(
    field: PrimeField,
    (rows, cols): (usize, usize),
    length: impl Fn(usize, usize) -> usize,
) -> Matrix<FpPoly> {
    let mut random = Random::new((rows * 1000 + cols + length(0, 0)) as u64);
    let entry = |i, j| FpPoly::new(field, (0..length(i, j)).map(|_| random.below(field.prime())));
    Matrix::from_fn_in(field, rows, cols, entry).unwrap()
}
