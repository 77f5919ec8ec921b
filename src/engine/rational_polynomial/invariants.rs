//! The invariant factors s₁ | s₂ | …, guessed from their images and then proved.
//!
//! The product of the first k factors is the gcd of the minors of size k, which can only grow
//! modulo a prime that the [`DegreeGuard`] admits. So the guessed degrees have at least the true
//! sums, and the guesses are right if each divides the true factor.
//!
//! For a matrix of n columns, g divides sᵢ if there are n − i + 1 vectors v with A·v ≡ 0 modulo g
//! that are independent modulo every prime factor of g. In the coordinates of the Smith form, one
//! of them is a unit at that factor in a place j ≤ i, so sⱼ has the factor as often as g has.
//!
//! Solutions of i − 1 random combinations of the rows are nearly always such vectors: the
//! combinations use up the first i − 1 places, and what remains of A is a multiple of sᵢ.

use num_bigint::BigInt;

use super::integral::{Integral, ZPoly, exact_quotient, modulo, trimmed};
use super::kernel;
use super::minors::{DegreeGuard, determinant, rank};
use super::product::product;
use super::reconstruction::{Image, Search};
use super::remainders::primes;
use super::scaled::{Scaled, numerators};
use crate::engine::Engine;
use crate::engine::polynomial::Polynomials;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::random::Random;
use crate::ring::integer::word_residue;
use crate::ring::{FpPoly, Pid, PrimeField};
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::parallel;

/// The first random multipliers have this many bits, and each failure adds one.
const MULTIPLIER_BITS: Tuning = Tuning { tuned: 6, lowered: 1 };

/// While the degrees of a minimal basis are at most this times its size, the whole basis costs less
/// than one solution for each free column.
const WHOLE_BASIS: Cutoff = Cutoff { tuned: 1, lowered: 1 };

/// The nonzero invariant factors, monic, each as a vector of one entry.
pub(super) fn invariant_factors(a: &Integral) -> Result<Vec<Scaled>> {
    let n = a.ncols;
    if a.nrows() < n {
        return invariant_factors(&a.transpose());
    } else if n == 0 {
        return Ok(Vec::new());
    } else if a.nrows() > n || rank(a, n)?.0 < n {
        return first_factors(a, &DegreeGuard::new(a)?, n);
    }
    // The last factor of a regular matrix is what the others leave of the determinant.
    let (mut last, mut factors) = match DegreeGuard::of_leading_matrix(a)? {
        Some(guard) => {
            let others = || first_factors(a, &guard, n - 1);
            let (minor, others) =
                parallel::join(a.nanoseconds_per_prime(), || determinant(a), others);
            (minor?, others?)
        }
        None => {
            let minor = determinant(a)?;
            let others = first_factors(a, &DegreeGuard::of_minor(&minor), n - 1)?;
            (minor, others)
        }
    };
    for factor in factors.iter().map(|factor| &factor.numerators[0]).filter(|f| f.len() > 1) {
        last = exact_quotient(last, factor)?.expect("the factors divide the determinant");
    }
    factors.push(Scaled::monic(last));
    Ok(factors)
}

/// The first `count` factors, or all if there are fewer.
fn first_factors(a: &Integral, guard: &DegreeGuard, count: usize) -> Result<Vec<Scaled>> {
    let source = |field: PrimeField| {
        if !guard.admits(field)? {
            return Ok(None);
        }
        let mut factors = Polynomials.invariant_factors(&a.modulo(field))?;
        factors.truncate(count);
        let degrees = factors.iter().map(FpPoly::degree).collect();
        Ok(Some(Image { degrees, vectors: Matrix::from_parts(field, factors.len(), 1, factors) }))
    };
    let mut search = Search::new(&source, 4.0 * a.nanoseconds_per_prime(), 0);
    // The factors before this place are known to divide the true ones, if they are as in `known`.
    let (mut known, mut attempt) = (Vec::<Scaled>::new(), 0);
    'candidates: loop {
        let factors = search.candidate()?;
        for (place, factor) in factors.iter().enumerate() {
            let g = &factor.numerators[0];
            let is_g = |other: &Scaled| other.numerators[0] == *g;
            let is_proved = g.len() == 1
                || factors[..place].last().is_some_and(is_g)
                || known.get(place).is_some_and(is_g);
            if !is_proved && !divides_factor(a, g, place, attempt)? {
                (known, attempt) = (factors[..place].to_vec(), attempt + 1);
                continue 'candidates;
            }
        }
        return Ok(factors);
    }
}

/// Whether this attempt shows that g divides the invariant factor that has `place` before it.
fn divides_factor(a: &Integral, g: &ZPoly, place: usize, attempt: usize) -> Result<bool> {
    let (m, n) = (a.nrows(), a.ncols);
    let mut random = Random::new(attempt as u64);
    let half = 1u64 << (MULTIPLIER_BITS.get() - 1 + attempt).min(61);
    // The identity, and random constants where `is_mixed` says.
    let mut mixer = |nrows: usize, ncols: usize, is_mixed: &dyn Fn(usize, usize) -> bool| {
        Integral::from_fn(nrows, ncols, |i, j| match is_mixed(i, j) {
            true => trimmed(vec![BigInt::from(random.below(2 * half + 1)) - half]),
            false => trimmed(vec![u8::from(i == j).into()]),
        })
    };
    // These combinations and the rows from `place` on span what the rows of A do.
    let combinations = mixer(place, m, &|_, j| j >= place);
    let (lower_rows, free) = (Vec::from_iter(place..m), n - place);
    let are_multiples = |a: &Integral, columns: &[usize], vectors: &Integral| {
        let values = product(&a.select(&lower_rows, columns), &vectors.transpose())?;
        let mut values = values.rows.into_iter().flatten();
        values.try_fold(true, |so_far, f| Ok(so_far && exact_quotient(f, g)?.is_some()))
    };
    if WHOLE_BASIS >= (place * a.degree()).div_ceil(free) / free {
        // A basis of a nullspace stays independent modulo every polynomial.
        let basis = kernel::compact(&product(&combinations, a)?, &vec![0; n])?;
        return are_multiples(a, &Vec::from_iter(0..n), &basis);
    }

    // A solution with one free column has minors of A for entries, which are far shorter than the
    // coefficients of a minimal basis. Such solutions are independent if their free entries are
    // coprime to g, which a random change of the first columns makes likely.
    let mixed = product(a, &mixer(n, n, &|i, j| i >= place && j < place))?;
    let upper = product(&combinations, &mixed)?;
    let keeps_degree = |field: &PrimeField| word_residue(&g[g.len() - 1], field.modulus()) != 0;
    let field = primes().filter(keeps_degree).nth(attempt).expect("there are primes");
    let holds_for = |j: usize| {
        let columns = Vec::from_iter((0..place).chain([j]));
        let block = upper.select(&Vec::from_iter(0..place), &columns);
        let basis = numerators(place + 1, kernel::popov(&block, &vec![0; place + 1])?);
        let common = modulo(&basis.rows[0][place], field).try_gcd(&modulo(g, field))?;
        Ok(common.is_unit() && are_multiples(&mixed, &columns, &basis)?)
    };
    let nanoseconds = free as f64 * upper.nanoseconds_per_prime();
    Ok(parallel::try_map(place..n, nanoseconds, holds_for)?.into_iter().all(|holds| holds))
}
