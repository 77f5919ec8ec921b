//! The Smith form modulo g, by elimination on unit pivots.
//!
//! When no unit is left, the other entries either share a factor with g, which is divided out, or
//! they show that g splits into coprime parts, which are treated one by one. This is the local
//! Smith form of Dumas, Saunders and Villard, with dynamic evaluation in place of a factorisation.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::parts::{prime_powers, shared_part};
use super::residues::{Holder, Residues, float_modulus, nanoseconds_per_step, with_residues};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::lehmer::gcd_with_cofactor;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::estimate::steps;

/// The gcds of `modulus` with the diagonal of the Smith form of `a`, its zeros included.
pub(crate) fn invariant_factors(a: &Matrix<BigInt>, modulus: &BigInt) -> Result<Vec<BigInt>> {
    by_parts(a, &parts(a.shape(), modulus)?)
}

/// Roughly the time of [`invariant_factors`].
pub(crate) fn nanoseconds(shape: (usize, usize), modulus: &BigInt) -> Result<f64> {
    /// The time to reduce an entry, and to find a row for a step.
    const PER_ENTRY: f64 = 15.0;
    let of_part = |part| {
        elimination_steps(shape) * nanoseconds_per_step(part)
            + PER_ENTRY * steps([shape.0, shape.1])
    };
    Ok(parts(shape, modulus)?.iter().map(of_part).sum())
}

pub(crate) fn elimination_steps((rows, cols): (usize, usize)) -> f64 {
    let (short, long) = (rows.min(cols), rows.max(cols));
    steps([short, short, long]) / 2.0 - steps([short; 3]) / 6.0
}

/// Coprime parts of the modulus, as many of them as possible small enough for floats.
fn parts(shape: (usize, usize), modulus: &BigInt) -> Result<Vec<BigInt>> {
    if float_modulus(modulus).is_some() {
        return Ok(vec![modulus.clone()]);
    }
    let mut parts: Vec<BigInt> = Vec::new();
    for power in prime_powers(modulus, elimination_steps(shape))? {
        match parts.iter_mut().find(|part| float_modulus(&(&**part * &power)).is_some()) {
            Some(part) => *part *= power,
            None => parts.push(power),
        }
    }
    Ok(parts)
}

fn by_parts(a: &Matrix<BigInt>, parts: &[BigInt]) -> Result<Vec<BigInt>> {
    let mut factors = vec![BigInt::ONE; a.nrows().min(a.ncols())];
    for part in parts {
        let local = with_residues!(part, |residues| eliminate(a, part.clone(), residues)?);
        for (factor, local) in factors.iter_mut().zip(local) {
            *factor = factor.try_mul(&local)?;
        }
    }
    Ok(factors)
}

/// The invariant factors modulo one part. What is left of the matrix is `scale` times `rows`, and
/// `modulus` is the part over `scale`.
fn eliminate<R: Residues>(
    a: &Matrix<BigInt>,
    mut modulus: BigInt,
    mut residues: R,
) -> Result<Vec<BigInt>> {
    let mut rows = Vec::with_capacity(a.nrows());
    for row in a.rows() {
        checkpoint("Smith form modulo a number", 0, a.nrows())?;
        rows.push(Vec::from_iter(row.iter().map(|x| residues.residue(x))));
    }
    let (mut factors, mut scale, held) = (Vec::new(), BigInt::ONE, Holder::of(&modulus));
    let parts = loop {
        let mut divisors = ZeroDivisors::<R>(Vec::new());
        let pivots = clear_units(&mut rows, &residues, |x| divisors.invert(x, &modulus))?;
        factors.resize(factors.len() + pivots, scale.clone());
        rows.retain(|row| !row.iter().all(Zero::is_zero));
        if rows.is_empty() {
            break Vec::new();
        }
        // Each entry of a row that was passed over was a multiple of one of `divisors`, and later
        // steps added only multiples of such entries. So their gcd divides all that is left.
        let divisors = Vec::from_iter(divisors.0.iter().map(R::integer));
        let common = BigInt::gcd_of(&(), &divisors)?;
        if common.is_one() {
            break split(&modulus, &divisors)?;
        }
        let divisor = R::divisor(&common);
        for row in &mut rows {
            checkpoint("Smith form modulo a number", factors.len(), a.nrows())?;
            row.iter_mut().for_each(|x| *x = R::quotient(x, &divisor).0);
        }
        (modulus, scale) = (modulus.over(&common)?, scale.try_mul(&common)?);
        if Holder::of(&modulus) != held {
            break vec![modulus.clone()];
        }
        residues = R::modulo(&modulus);
    };
    if let Some(cols) = rows.first().map(Vec::len) {
        let rest = Matrix::build(&(), rows.len(), cols, |i, j| Ok(R::integer(&rows[i][j])))?;
        drop(rows);
        factors.extend(by_parts(&rest, &parts)?.iter().map(|factor| factor * &scale));
    }
    factors.resize(a.nrows().min(a.ncols()), modulus.try_mul(&scale)?);
    Ok(factors)
}

/// Two coprime parts of the modulus, given some of its divisors above one whose gcd is one.
fn split(modulus: &BigInt, divisors: &[BigInt]) -> Result<Vec<BigInt>> {
    for divisor in divisors {
        let part = shared_part(modulus, divisor)?;
        if part != *modulus {
            return Ok(vec![modulus.over(&part)?, part]);
        }
    }
    unreachable!("divisors without a common factor cannot all have every prime")
}

/// Pivots on the first unit of each row that has one, and removes its row and column. Returns the
/// number of pivots.
fn clear_units<R: Residues>(
    rows: &mut Vec<Vec<R::Element>>,
    residues: &R,
    mut invert: impl FnMut(&R::Element) -> Result<Option<BigInt>>,
) -> Result<usize> {
    let (total, mut passed) = (rows.len(), 0);
    while passed < rows.len() {
        checkpoint("Smith form modulo a number", total - rows.len(), total)?;
        let unit = |(j, x)| Some(invert(x).transpose()?.map(|inverse| (j, inverse)));
        let Some((j, inverse)) = rows[passed].iter().enumerate().find_map(unit).transpose()? else {
            passed += 1;
            continue;
        };
        let mut pivot_row = rows.swap_remove(passed);
        pivot_row.swap_remove(j);
        residues.scale(&mut pivot_row, &residues.residue(&-inverse))?;
        for row in rows.iter_mut() {
            let factor = row.swap_remove(j);
            if !factor.is_zero() {
                residues.add_multiple(row, &factor, &pivot_row)?;
            }
        }
    }
    Ok(total - rows.len())
}

/// Divisors of the modulus that have been met. Their multiples need no gcd to be known as no units.
struct ZeroDivisors<R: Residues>(Vec<R::Element>);

impl<R: Residues> ZeroDivisors<R> {
    fn invert(&mut self, x: &R::Element, modulus: &BigInt) -> Result<Option<BigInt>> {
        if x.is_zero() || self.0.iter().any(|divisor| R::quotient(x, divisor).1) {
            return Ok(None);
        }
        let (gcd, inverse) = gcd_with_cofactor(&R::integer(x), modulus)?;
        if gcd.is_one() {
            return Ok(Some(inverse));
        }
        let gcd = R::divisor(&gcd);
        self.0.retain(|divisor| !R::quotient(divisor, &gcd).1);
        self.0.push(gcd);
        Ok(None)
    }
}
