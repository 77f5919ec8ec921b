//! Random elements and matrices.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::rational::fraction;
use crate::ring::{Field, FpPoly, GaloisField, Gf, Pid, Poly, PrimeField};

/// A configuration that runs the same `cases` every time and writes no files.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0x5eed);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Integers of either sign and of every length up to `bits`.
pub fn integers(bits: usize) -> impl Strategy<Value = BigInt> + Clone {
    let words = bits.div_ceil(32);
    (vec(any::<u32>(), words), 0..=bits, any::<bool>()).prop_map(
        move |(digits, length, negative)| {
            let sign = if negative { Sign::Minus } else { Sign::Plus };
            BigInt::from_biguint(sign, BigUint::new(digits) >> (32 * words - length))
        },
    )
}

/// Polynomials over `field` of every degree up to `degree`, and zero.
pub fn polynomials(field: PrimeField, degree: usize) -> impl Strategy<Value = FpPoly> + Clone {
    vec(0..field.prime(), 0..=degree + 1).prop_map(move |c| FpPoly::new(field, c))
}

/// Fractions whose numerator and denominator have every length up to `bits`.
pub fn rationals(bits: usize) -> impl Strategy<Value = BigRational> + Clone {
    (integers(bits), integers(bits))
        .prop_map(|(above, below)| fraction(above, &(below.abs() + 1_u8)))
}

/// Elements of a finite field, with zero, one and the last index more often than their share.
pub fn field_elements(field: GaloisField) -> impl Strategy<Value = Gf> + Clone {
    let order = field.order();
    let words = vec(any::<u32>(), order.iter_u32_digits().len() + 1);
    let indices = prop_oneof![
        1 => (-1..=1).prop_map(BigInt::from),
        3 => words.prop_map(|digits| BigInt::new(Sign::Plus, digits)),
    ];
    indices.prop_map(move |index| Gf::at(&field, &index.mod_floor(&order)))
}

/// Polynomials of every degree up to `degree`, and zero, whose `coefficients` lie in `field`.
pub fn polynomials_over<K: Field>(
    field: K::Context,
    coefficients: impl Strategy<Value = K> + Clone,
    degree: usize,
) -> impl Strategy<Value = Poly<K>> + Clone {
    vec(coefficients, 0..=degree + 1)
        .prop_filter_map("mixed fields", move |c| Poly::new(&field, c).ok())
}

/// Matrices of every shape up to `rows`×`cols` and every rank, empty ones included.
///
/// Each is a product L·D·R through a chosen rank, with D diagonal. Half of them have their leading
/// columns multiplied by one element, which plants quotients that are not cyclic. Products that
/// overflow are skipped.
pub fn matrices<R: Pid>(
    context: R::Context,
    elements: impl Strategy<Value = R> + Clone,
    rows: usize,
    cols: usize,
) -> impl Strategy<Value = Matrix<R>> {
    /// Elements drawn to plant a quotient with; the first that is neither zero nor a unit is used.
    const TORSION_TRIES: usize = 4;
    let factors = shapes(rows, cols).prop_flat_map(move |(m, n, r)| {
        let list = |length: usize| vec(elements.clone(), length);
        let scales = (option::of(list(r)), option::of(list(TORSION_TRIES)));
        (Just((m, n, r)), list(m * r), list(r * n), scales)
    });
    factors.prop_filter_map("overflow", move |((m, n, r), left, right, (diagonal, tries))| {
        let left = Matrix::from_parts(context.clone(), m, r, left);
        let right = Matrix::from_parts(context.clone(), r, n, right);
        let torsion = tries.iter().flatten().find(|x| !x.vanishes() && !x.is_unit());
        assemble(&left, &diagonal.unwrap_or_default(), right, torsion).ok()
    })
}

/// Rows, columns and a bound on the rank.
///
/// Only a rank and a nullity of at least 2 leave room for quotients that are not cyclic, and few
/// shapes have both, so half of those drawn are made to.
fn shapes(rows: usize, cols: usize) -> impl Strategy<Value = (usize, usize, usize)> {
    let highest = rows.min(cols.saturating_sub(2));
    let roomy = (highest.min(2)..=highest)
        .prop_flat_map(move |r| (r..=rows, cols.min(r + 2)..=cols, Just(r)));
    prop_oneof![(0..=rows, 0..=cols, 0..=rows.min(cols) + 1), roomy]
}

fn assemble<R: Pid>(
    left: &Matrix<R>,
    diagonal: &[R],
    mut right: Matrix<R>,
    torsion: Option<&R>,
) -> Result<Matrix<R>> {
    let leading = right.nrows().min(left.nrows()).min(right.ncols());
    for i in 0..right.nrows() {
        if let Some(factor) = diagonal.get(i).filter(|x| !x.vanishes()) {
            row::scale(right.row_mut(i), factor)?;
        }
        if let Some(factor) = torsion {
            row::scale(&mut right.row_mut(i)[..leading], factor)?;
        }
    }
    left.classical_product(&right)
}
