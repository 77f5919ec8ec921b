//! Smith forms, with and without transforms.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::cokernel::{Cokernel, congruences};
use crate::engine::Engine;
use crate::engine::digits::product;
use crate::engine::integer::Integers;
use crate::engine::integer::lifting::System;
use crate::engine::solving::Solved;
use crate::error::Result;
use crate::generic::{BasisOptions, Hermite, Smith};
use crate::matrix::{Matrix, row};
use crate::modular::random::Random;
use crate::ring::integer::lehmer::gcd;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// The matrix without each column whose unit vector is a row, if there are any. Each such column
/// only adds a factor one. A compact basis of a nullspace, transposed, has mostly these.
pub(crate) fn without_unit_rows(a: &Matrix<BigInt>) -> Option<Matrix<BigInt>> {
    let unit_column = |vector: &[BigInt]| {
        row::leading(vector)
            .filter(|&j| vector[j].is_unit() && row::leading(&vector[j + 1..]).is_none())
    };
    let mut spanned = Vec::from_iter(a.rows().filter_map(unit_column));
    spanned.sort_unstable();
    (!spanned.is_empty()).then(|| a.select(0..a.nrows(), row::complement(&spanned, a.ncols())))
}

/// The invariant factors of a matrix with at least as many rows as columns.
pub(crate) fn invariant_factors(system: &System) -> Result<Option<Vec<BigInt>>> {
    let (a, rank) = (system.matrix, system.rank());
    if rank < a.ncols() && Integers.rank(a)? != rank {
        return Ok(None);
    }
    let Some(cokernel) = Cokernel::new(system)? else { return Ok(None) };
    let on_pivots = cokernel.invariant_factors()?;
    let Some(last) = on_pivots.last().filter(|last| rank < a.ncols() && !last.is_one()) else {
        return Ok(Some(on_pivots));
    };
    // More rows or columns only make a factor smaller, so both of these are multiples of the last.
    let on_rows = Integers.invariant_factors(&a.select(system.rows().to_vec(), 0..a.ncols()))?;
    let modulus = gcd(last, &on_rows[rank - 1]);
    let mut factors = congruences(a, &modulus).invariant_factors()?;
    factors.resize(rank, modulus);
    Ok(Some(factors))
}

/// A Smith form whose transforms are about as long as a determinant.
///
/// Alternating Hermite forms would multiply several transforms of that length. Here a small
/// unimodular W first mixes the columns until the Hermite form of A·W is S·V, with S the Smith
/// form and V unit triangular but for its last row. Then the left transform is that of one Hermite
/// form, and the right one is W times the column operations that clear V.
pub(crate) fn smith(a: &Matrix<BigInt>) -> Result<Smith<BigInt>> {
    let mixer = mixer(&Integers.hermite(a)?)?;
    let Hermite { form, left } = Integers.hermite_with_transform(&product(a, &mixer)?)?;
    let factors = form.rows().map(|row| BigInt::gcd_of(&(), row)).collect::<Result<Vec<_>>>()?;
    let Some(last) = form.nrows().checked_sub(1) else {
        return Ok(Smith { factors, left, right: mixer });
    };
    let (n, mut columns) = (a.ncols(), mixer.transpose().to_rows());
    for (i, factor) in factors[..last].iter().enumerate() {
        checkpoint("Smith form", i, last)?;
        let (done, later) = columns.split_at_mut(i + 1);
        for (column, entry) in later.iter_mut().zip(&form[i][i + 1..]) {
            row::sub_multiple(column, &(entry / factor), &done[i])?;
        }
    }
    // The last row is cleared by a short solution for its gcd, followed by its nullspace.
    let gcd = Matrix::from_parts((), 1, 1, vec![factors[last].clone()]);
    let Solved { basis, solutions } =
        Integers.solve(&form.select([last], last..n), &gcd, &BasisOptions::default())?;
    let step = Matrix::from_vectors(&(), n - last, solutions.into_iter().flatten().collect())
        .above(&basis)?;
    let rest = product(&step, &Matrix::from_vectors(&(), n, columns.split_off(last)))?;
    Ok(Smith {
        factors,
        left,
        right: Matrix::from_vectors(&(), n, columns).above(&rest)?.transpose(),
    })
}

/// A small unimodular W for which each pivot but the last of the Hermite form of `form`·W lies on
/// the diagonal and divides everything to its right and below.
fn mixer(form: &Matrix<BigInt>) -> Result<Matrix<BigInt>> {
    let (rank, n) = form.shape();
    // A pivot one is alone in its column, so it can go first as it is.
    let pivots = Vec::from_iter(form.rows().filter_map(row::leading));
    let (units, others): (Vec<usize>, Vec<usize>) =
        (0..rank).partition(|&i| form[(i, pivots[i])].is_one());
    let mut order = Vec::from_iter(units.iter().chain(&others).map(|&i| pivots[i]));
    order.extend(row::complement(&pivots, n));
    let mut core = form.select(others, order[units.len()..].to_vec());
    // The columns of W, as rows.
    let mut mixer = Matrix::<BigInt>::identity(n)?.select(order, 0..n).to_rows();

    let (mut random, mut failures) = (Random::new(0), 0);
    let mut step = Matrix::identity(core.ncols())?;
    while core.nrows() > 1 {
        let mixed = Integers.hermite(&product(&core, &step.transpose())?)?;
        let settled = settled_pivots(&mixed);
        if settled > 0 {
            let columns = Matrix::from_vectors(&(), n, mixer.split_off(n - core.ncols()));
            mixer.extend(product(&step, &columns)?.to_rows());
            core = mixed.select(settled..mixed.nrows(), settled..mixed.ncols());
        }
        failures = if settled > 0 { 0 } else { failures + 1 };
        step = random_step(core.shape(), 1 + failures / 2, &mut random)?;
    }
    Ok(Matrix::from_vectors(&(), n, mixer).transpose())
}

/// A unit upper triangular matrix, with entries up to `range` in its first `rows` rows.
fn random_step(
    (rows, cols): (usize, usize),
    range: u64,
    random: &mut Random,
) -> Result<Matrix<BigInt>> {
    Matrix::from_fn(cols, cols, |i, j| match i < j && i < rows {
        true => random.below(2 * range + 1) as i64 - range as i64,
        false => i64::from(i == j),
    })
}

/// How many leading diagonal entries of a Hermite form divide everything to their right and below.
fn settled_pivots(form: &Matrix<BigInt>) -> usize {
    let (mut content, mut settled) = (BigInt::ZERO, form.nrows());
    for i in (0..form.nrows()).rev() {
        for entry in &form[i] {
            if !content.is_one() && (content.is_zero() || !entry.is_multiple_of(&content)) {
                content = gcd(&content, entry);
            }
        }
        if form[(i, i)] != content {
            settled = i;
        }
    }
    settled
}
