//! A Smith form whose transforms are about as long as a determinant.
//!
//! Alternating Hermite forms of the rows and the columns would multiply several transforms of that
//! length. Here a small random unimodular W first mixes the columns (Kaltofen, Krishnamoorthy and
//! Saunders, 1990), until the Hermite form of A·W is S·V, with S the Smith form and V unit
//! triangular but for its last row. Then the left transform is that of one Hermite form, and the
//! right one is W times the column operations that clear V.
//!
//! Each try settles only a pivot or two. A matrix with many pivots to settle has many invariant
//! factors, each far shorter than its determinant, and for it the alternation does well.

use num_bigint::BigInt;
use num_traits::One;

use crate::engine::Engine;
use crate::engine::digits::product;
use crate::engine::solving::Solved;
use crate::error::Result;
use crate::generic::smith::smith_by;
use crate::generic::{BasisOptions, Hermite, Smith};
use crate::matrix::{Matrix, row};
use crate::modular::random::Random;
use crate::ring::Arithmetic;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// With more unsettled pivots than this, alternating Hermite forms are faster than mixing.
const MIXED_PIVOTS: Cutoff = Cutoff { tuned: 12, lowered: 3 };

/// The Smith form with its transforms. `engine` supplies Hermite forms and solutions.
pub(crate) fn smith(engine: &dyn Engine<BigInt>, a: &Matrix<BigInt>) -> Result<Smith<BigInt>> {
    let Some(mixer) = mixer(engine, &engine.hermite(a)?)? else {
        return smith_by(a, |a| engine.hermite_with_transform(a), product);
    };
    let Hermite { form, left } = engine.hermite_with_transform(&product(a, &mixer)?)?;
    let factors = form.rows().map(|row| BigInt::gcd_of(&(), row)).collect::<Result<Vec<_>>>()?;
    let Some(last) = form.nrows().checked_sub(1) else {
        return Ok(Smith { factors, left, right: mixer });
    };
    let (n, mut columns) = (a.ncols(), mixer.transpose().to_rows());
    for (i, factor) in factors[..last].iter().enumerate() {
        checkpoint("Smith form", i, last)?;
        let (done, later) = columns.split_at_mut(i + 1);
        for (column, entry) in later.iter_mut().zip(&form[i][i + 1..]) {
            row::sub_multiple(column, &entry.over(factor)?, &done[i])?;
        }
    }
    // The last row is cleared by a short solution for its gcd, followed by its nullspace.
    let gcd = Matrix::from_parts((), 1, 1, vec![factors[last].clone()]);
    let Solved { basis, solutions } =
        engine.solve(&form.select([last], last..n), &gcd, &BasisOptions::default())?;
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
/// the diagonal and divides everything to its right and below, unless too many do not yet.
fn mixer(engine: &dyn Engine<BigInt>, form: &Matrix<BigInt>) -> Result<Option<Matrix<BigInt>>> {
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
        let mixed = engine.hermite(&product(&core, &step.transpose())?)?;
        let settled = settled_pivots(&mixed)?;
        if settled > 0 {
            let columns = Matrix::from_vectors(&(), n, mixer.split_off(n - core.ncols()));
            mixer.extend(product(&step, &columns)?.to_rows());
            core = mixed.select(settled..mixed.nrows(), settled..mixed.ncols());
        }
        if MIXED_PIVOTS < core.nrows() {
            return Ok(None);
        }
        failures = if settled > 0 { 0 } else { failures + 1 };
        step = random_step(core.shape(), 1 + failures / 2, &mut random)?;
    }
    Ok(Some(Matrix::from_vectors(&(), n, mixer).transpose()))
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
fn settled_pivots(form: &Matrix<BigInt>) -> Result<usize> {
    let (mut content, mut settled) = (BigInt::ZERO, form.nrows());
    for i in (0..form.nrows()).rev() {
        checkpoint("Smith form", form.nrows() - i, form.nrows())?;
        content = BigInt::gcd_of(&(), [&content].into_iter().chain(&form[i]))?;
        if form[(i, i)] != content {
            settled = i;
        }
    }
    Ok(settled)
}
