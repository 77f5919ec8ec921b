//! The nullspace of a few equations with very long coefficients, in `BigInt`.
//!
//! Shortening would cost tens of times more than this and at best halve the entries, so the basis
//! is the triangular one of Y = {α : K·α ≡ 0 mod d}, whose entries are as long as d.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::congruences::Congruences;
use crate::error::Result;
use crate::generic::fraction_free::{ScaledEchelon, scaled_echelon};
use crate::matrix::{Matrix, SparseVector, row};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// With more equations, shortening gains a factor of three or more.
const MAX_ROWS: Cutoff = Cutoff { tuned: 3, lowered: 2 };
/// Below this length, shortening takes well under a millisecond.
const MIN_BITS: Cutoff = Cutoff { tuned: 1000, lowered: 100 };

pub(super) fn suits(a: &Matrix<BigInt>) -> bool {
    MAX_ROWS >= a.nrows() && a.entries().iter().any(|x| MIN_BITS <= x.bits())
}

pub(super) fn nullspace(a: &Matrix<BigInt>) -> Result<Vec<SparseVector<BigInt>>> {
    let ScaledEchelon { rows, pivots, scale: d } = scaled_echelon(a)?;
    let free = row::complement(&pivots, a.ncols());
    let entry = |i: usize, j: usize| rows[i][free[j]].clone();
    let shared =
        Congruences { modulus: &d.abs(), rows: rows.len(), cols: free.len(), entry }.solutions()?;
    let solution = |j: usize| {
        checkpoint("writing the basis", j, free.len())?;
        let mut vector = Vec::from_iter(shared.iter().map(|(k, row)| (free[*k], row[j].clone())));
        if shared.iter().all(|(k, _)| *k != j) {
            vector.push((free[j], BigInt::one()));
        }
        let x = |row: &Vec<BigInt>| {
            -vector.iter().map(|(j, alpha)| &row[*j] * alpha).sum::<BigInt>() / &d
        };
        vector.extend(Vec::from_iter(pivots.iter().copied().zip(rows.iter().map(x))));
        vector.retain(|(_, entry)| !entry.is_zero());
        vector.sort_unstable_by_key(|&(j, _)| j);
        Ok(vector)
    };
    (0..free.len()).map(solution).collect()
}
