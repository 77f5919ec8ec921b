//! The lattice L that the rows span on the pivot columns, described by what Zʳ/L looks like.
//!
//! That group is usually one large cyclic factor and a part of small exponent m. The large part is
//! cut out by a few characters, which are random solutions of B·y ≡ 0; the small part is found by
//! elimination modulo m. Both give lattices that contain that of B, so when their indices multiply
//! to det B, nothing is missing.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::determinant::cofactor;
use crate::engine::digits::{product, to_matrix};
use crate::engine::integer::congruences::{Congruences, NotableRows};
use crate::engine::integer::lifting::{Fractions, Side, System};
use crate::engine::integer::residues::{float_modulus, nanoseconds_per_step};
use crate::error::Result;
use crate::generic::hermite::reduce_echelon;
use crate::matrix::Matrix;
use crate::modular::random::Random;
use crate::ring::integer::lehmer::gcd;

/// The prime powers that a few random solutions are most likely to miss.
const OFTEN_MISSED: u32 = 16 * 9 * 5 * 7;
/// Characters are drawn in excess and eliminated again and again, as if they were this many times more.
const CHARACTER_PASSES: u64 = 3;

/// L is the set of x in the span of `small` with x·y ≡ 0 modulo `order` for every character y.
pub(super) struct Cokernel {
    /// A triangular basis of L + m·Zʳ.
    small: Matrix<BigInt>,
    exponent: BigInt,
    characters: Matrix<BigInt>,
    /// Coprime to m.
    order: BigInt,
}

impl Cokernel {
    pub fn new(system: &System) -> Result<Option<Self>> {
        let (mut random, mut count) = (Random::new(0), 2);
        let mut y = system.random_solutions(Side::Right, count, &mut random)?;
        let Some(cofactor) = cofactor(system, &y.denominator)? else { return Ok(None) };
        let determinant = cofactor.abs() * &y.denominator;
        loop {
            if let Some(of_block) = Self::of_block(system, &determinant, &y)? {
                return of_block.with_other_rows(system).map(Some);
            }
            count *= 4;
            y = system.random_solutions(Side::Right, count, &mut random)?;
        }
    }

    /// The cokernel of B, if these solutions suffice to show it.
    fn of_block(system: &System, determinant: &BigInt, y: &Fractions) -> Result<Option<Self>> {
        let (exponent, order) = split(y, &(determinant / &y.denominator));
        let small = span(system, system.rows(), &exponent)?;
        let small_index: BigInt = (0..small.nrows()).map(|i| &small[(i, i)]).product();
        let y = &y.numerators;
        for count in
            std::iter::successors(Some(1), |count| Some(2 * count)).take_while(|&k| k <= y.rows)
        {
            let characters = to_matrix(&y.select(0..count, y.depth))?;
            let pivots = congruences(&characters, &order).span()?;
            let index: BigInt = pivots.iter().map(|(j, row)| &order / &row[*j]).product();
            if index * &small_index == *determinant {
                return Ok(Some(Self { small, exponent, characters, order }));
            }
        }
        Ok(None)
    }

    /// Adds the rows outside B to the small part, and keeps the characters that vanish on them.
    fn with_other_rows(mut self, system: &System) -> Result<Self> {
        let others = system.other_rows();
        if !others.is_empty() {
            self.small = span(system, &Vec::from_iter(0..system.matrix.nrows()), &self.exponent)?;
            let others = system.matrix.select(others, system.pivots.clone());
            let values = product(&others, &self.characters.transpose())?;
            let vanishing =
                solutions_as_rows(&congruences(&values, &self.order).solutions()?, values.ncols())?;
            self.characters = product(&vanishing, &self.characters)?;
        }
        Ok(self)
    }

    /// The invariant factors of L, units included.
    pub fn invariant_factors(&self) -> Result<Vec<BigInt>> {
        let mut factors = congruences(&self.small, &self.exponent).invariant_factors()?;
        factors.resize(self.small.nrows(), self.exponent.clone());
        let of_characters = congruences(&self.characters, &self.order).invariant_factors()?;
        for (factor, divisor) in factors.iter_mut().rev().zip(of_characters) {
            *factor *= &self.order / divisor;
        }
        Ok(factors)
    }

    /// The Hermite form of L.
    pub fn hermite(&self) -> Result<Matrix<BigInt>> {
        let size = self.small.nrows();
        let values = product(&self.characters, &self.small.transpose())?;
        // Solving from the last coordinate to the first makes the combinations upper triangular.
        let backwards = values.select(0..values.nrows(), (0..size).rev());
        let combinations =
            solutions_as_rows(&congruences(&backwards, &self.order).solutions()?, size)?;
        let combinations = combinations.select((0..size).rev(), (0..size).rev());
        reduce_echelon(&product(&combinations, &self.small)?)
    }
}

pub(super) fn congruences<'a>(
    matrix: &'a Matrix<BigInt>,
    modulus: &'a BigInt,
) -> Congruences<'a, impl Fn(usize, usize) -> BigInt> {
    let entry = |i: usize, j: usize| matrix[(i, j)].clone();
    Congruences { modulus, rows: matrix.nrows(), cols: matrix.ncols(), entry }
}

/// The lower triangular matrix of the solutions of some congruences in `size` unknowns.
pub(super) fn solutions_as_rows(solutions: &NotableRows, size: usize) -> Result<Matrix<BigInt>> {
    let mut basis = Matrix::<BigInt>::identity(size)?;
    for (j, column) in solutions {
        (0..size).for_each(|i| basis[(i, *j)].clone_from(&column[i]));
    }
    Ok(basis)
}

/// A triangular basis of m·Zʳ and the given rows, on the pivot columns.
fn span(system: &System, rows: &[usize], modulus: &BigInt) -> Result<Matrix<BigInt>> {
    let size = system.rank();
    let entry = |i: usize, j: usize| system.matrix[(rows[i], system.pivots[j])].clone();
    let mut basis = Matrix::<BigInt>::zeros(size, size)?;
    (0..size).for_each(|j| basis[(j, j)].clone_from(modulus));
    if !modulus.is_one() {
        for (j, vector) in (Congruences { modulus, rows: rows.len(), cols: size, entry }).span()? {
            basis.row_mut(j).iter_mut().zip(vector).for_each(|(target, x)| *target = x);
        }
    }
    Ok(basis)
}

/// A modulus m, and the part of the denominator of `y` coprime to it. Only the primes of `cofactor`
/// can divide two invariant factors, so m takes them, unless characters find those factors sooner.
fn split(y: &Fractions, cofactor: &BigInt) -> (BigInt, BigInt) {
    let denominator = &y.denominator;
    let (mut order, mut common) = (denominator.clone(), gcd(denominator, cofactor));
    while !common.is_one() {
        order /= &common;
        common = gcd(&order, &(&common * &common));
    }
    let exponent = denominator / &order;
    let spares = [cofactor.clone(), gcd(cofactor, &OFTEN_MISSED.into()), BigInt::one()];
    let moduli = spares.map(|spare| spare * &exponent);
    if let Some(m) = moduli.iter().find(|m| float_modulus(m).is_some()) {
        return (m.clone(), order);
    }
    // Each invariant factor takes a character. Both ways cost the square of their number of rows.
    let characters = (y.numerators.rows as u64).max(cofactor.bits() / exponent.bits());
    let cost = |rows: u64, m: &BigInt| (rows as f64).powi(2) * nanoseconds_per_step(m);
    let [_, m, _] = moduli;
    if cost(y.numerators.cols as u64, &m) < cost(CHARACTER_PASSES * characters, denominator) {
        (m, order)
    } else {
        (BigInt::one(), denominator.clone())
    }
}
