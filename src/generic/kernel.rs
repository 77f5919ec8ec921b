//! The nullspace and its structure over any PID, from one elimination and one system of congruences.
//!
//! With the echelon form (dI | K), the solution whose free coordinates are α has −Kα/d on the
//! pivots. So S is the lattice of the α with Kα ≡ 0 modulo d, and U/S is Rᶠ modulo that lattice.
//! The paper's procedures, which climb from M to S, are the reference for this shorter way.

use super::congruences::{self, Modulo, proper_columns};
use super::fraction_free::{ScaledEchelon, scaled_echelon};
use super::smith;
use super::structure::Structure;
use crate::error::Result;
use crate::matrix::{Matrix, check_dense_size, row};
use crate::ring::Pid;
use crate::runtime::control::checkpoint;

/// The Hermite basis of the nullspace.
pub(crate) fn nullspace<R: Pid>(a: &Matrix<R>) -> Result<Matrix<R>> {
    let (context, n) = (a.context(), a.ncols());
    check_dense_size(n.saturating_sub(a.nrows()), n)?;
    // With the pivots of A as far right as can be, each depends only on free columns to its left.
    // A Hermite basis of the α is then one of the whole vectors.
    let ScaledEchelon { rows, pivots, scale } =
        scaled_echelon(&a.select(0..a.nrows(), (0..n).rev()))?;
    let free = Vec::from_iter(row::complement(&pivots, n).into_iter().rev());
    let k = Matrix::from_vectors(context, n, rows).select(0..pivots.len(), free.iter().copied());
    let d = scale.normal_associate()?;
    let alphas = congruences::solutions(&k, &d, &Modulo(&d))?;

    let (k, divisor) = (k.transpose(), scale.try_neg()?);
    let mut basis = Matrix::zeros_in(context.clone(), free.len(), n)?;
    for (i, alpha) in alphas.rows().enumerate() {
        checkpoint("writing the basis", i, free.len())?;
        let mut on_pivots = row::combination(alpha, &k)?;
        row::divide(&mut on_pivots, &divisor)?;
        let entries = pivots.iter().zip(on_pivots).chain(free.iter().zip(alpha.iter().cloned()));
        entries.for_each(|(&reversed, x)| basis[(i, n - 1 - reversed)] = x);
    }
    Ok(basis)
}

pub(crate) fn structure<R: Pid>(a: &Matrix<R>) -> Result<Structure<R>> {
    let (context, n) = (a.context(), a.ncols());
    let ScaledEchelon { rows, pivots, scale } = scaled_echelon(a)?;
    let k =
        Matrix::from_vectors(context, n, rows).select(0..pivots.len(), row::complement(&pivots, n));
    // The quotient depends only on the invariant factors of K, so the narrower way round will do.
    let tall = if k.nrows() < k.ncols() { k.transpose() } else { k };
    let d = scale.normal_associate()?;
    let alphas = congruences::solutions(&tall, &d, &Modulo(&d))?;
    let proper = proper_columns(&alphas);
    let u_mod_s =
        smith::invariant_factors(&alphas.select(proper.iter().copied(), proper.iter().copied()))?;
    Structure::new(context, n, pivots, u_mod_s)
}
