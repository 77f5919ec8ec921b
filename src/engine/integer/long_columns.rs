//! A wide system in which a few columns, or the right-hand sides, have very long entries.
//!
//! Lifting takes as many digits for every vector as for the longest. So the long entries are taken
//! out: their column is c + Σ sᵢ·eᵢ with c short. If the short columns can cancel c and each unit
//! vector eᵢ, the same combination of those solutions cancels the long column. The short columns of
//! a wide matrix usually can, as they span all of Zᵐ.

use num_bigint::BigInt;

use super::solved::SparseSolved;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::long::mul;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// An entry is long if it has this many bits more than eight times the usual length of a column.
const EXCESS_BITS: Cutoff = Cutoff { tuned: 512, lowered: 40 };
/// With fewer short columns than this beyond the rows, too few vectors gain.
const SPARE_COLUMNS: Cutoff = Cutoff { tuned: 4, lowered: 1 };

/// Solves a system whose columns from `unknowns` on are negated right-hand sides, if it is of this
/// kind. `lengths` has the bits of each column, and `solve_short` solves the system of short entries.
pub(super) fn solve(
    a: &Matrix<BigInt>,
    unknowns: usize,
    lengths: &[u64],
    solve_short: impl FnOnce(&Matrix<BigInt>, usize) -> Result<SparseSolved>,
) -> Result<Option<SparseSolved>> {
    let usual = *lengths[..unknowns].to_vec().select_nth_unstable(unknowns / 2).1;
    let is_long = |bits: u64| EXCESS_BITS < bits.saturating_sub(8 * usual);
    let (short, others): (Vec<usize>, Vec<usize>) =
        (0..a.ncols()).partition(|&j| j < unknowns && !is_long(lengths[j]));
    if SPARE_COLUMNS > short.len().saturating_sub(a.nrows())
        || !lengths.iter().any(|&bits| is_long(bits))
    {
        return Ok(None);
    }
    let has_long = |&i: &usize| others.iter().any(|&j| is_long(a[(i, j)].bits()));
    let rows = Vec::from_iter((0..a.nrows()).filter(has_long));
    let columns = [&short[..], &others].concat();
    let system = Matrix::build(&(), a.nrows(), columns.len() + rows.len(), |i, k| {
        Ok(match columns.get(k) {
            Some(&j) if is_long(a[(i, j)].bits()) => BigInt::ZERO,
            Some(&j) => a[(i, j)].clone(),
            None => u8::from(rows[k - columns.len()] == i).into(),
        })
    })?;
    let SparseSolved { basis, solutions, .. } = solve_short(&system, short.len())?;
    let Some(solutions) = solutions.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };

    let mut solved = SparseSolved::new(unknowns, a.ncols() - unknowns);
    for vector in basis {
        solved.push(vector.into_iter().map(|(k, x)| (short[k], x)).collect(), None);
    }
    let (of_short_parts, of_units) = solutions.split_at(others.len());
    for (&j, of_short_part) in others.iter().zip(of_short_parts) {
        let mut sum = vec![BigInt::ZERO; short.len()];
        of_short_part.iter().for_each(|(k, x)| sum[*k].clone_from(x));
        for (&i, of_unit) in rows.iter().zip(of_units).filter(|&(&i, _)| is_long(a[(i, j)].bits()))
        {
            checkpoint("adding long entries", i, a.nrows())?;
            of_unit.iter().for_each(|(k, x)| sum[*k] += mul(&a[(i, j)], x));
        }
        solved.push(short.iter().copied().zip(sum).collect(), Some(j));
    }
    Ok(Some(solved))
}
