//! The reduced row echelon form of a constant matrix, by halving the rows.

use super::sub_combinations;
use crate::cutoff::Cutoff;
use crate::error::Result;
use crate::modular::polynomial::rows::{scale, sub_multiple};
use crate::modular::word::Modulus;

/// Up to this many rows, single row operations cost less than gathering them into products.
const ROW_BY_ROW: Cutoff = Cutoff { tuned: 8, lowered: 1 };

/// Reduces the rows, moves the nonzero ones to the front, and returns the pivot of each of those.
/// They are the rows of the reduced echelon form, in some order.
pub(super) fn echelon(modulus: Modulus, rows: &mut [&mut [u64]]) -> Result<Vec<usize>> {
    if rows.len() <= ROW_BY_ROW.get() {
        return Ok(gauss_jordan(modulus, rows));
    }
    let half = (rows.len() / 2).next_multiple_of(ROW_BY_ROW.get());
    let (upper, lower) = rows.split_at_mut(half);
    let mut pivots = echelon(modulus, upper)?;
    let rank = pivots.len();
    if rank < lower[0].len() {
        clear(modulus, lower, &upper[..rank], &pivots)?;
        let more = echelon(modulus, lower)?;
        clear(modulus, &mut upper[..rank], &lower[..more.len()], &more)?;
        rows[rank..].rotate_left(half - rank);
        pivots.extend(more);
    }
    Ok(pivots)
}

/// Clears the columns of the pivots of the reduced rows `sources`.
fn clear(
    modulus: Modulus,
    targets: &mut [&mut [u64]],
    sources: &[&mut [u64]],
    pivots: &[usize],
) -> Result<()> {
    let mut factors = Vec::with_capacity(targets.len() * pivots.len());
    targets.iter().for_each(|row| factors.extend(pivots.iter().map(|&j| row[j])));
    let sources = Vec::from_iter(sources.iter().map(|row| &**row));
    sub_combinations(modulus, targets, &factors, &sources, 0)
}

fn gauss_jordan(modulus: Modulus, rows: &mut [&mut [u64]]) -> Vec<usize> {
    let mut pivots = Vec::with_capacity(rows.len());
    for i in 0..rows.len() {
        let Some(j) = rows[i].iter().position(|&x| x != 0) else { continue };
        let source = std::mem::take(&mut rows[i]);
        scale(modulus, source, modulus.inverse(source[j]).expect("the modulus is prime"));
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            sub_multiple(modulus, row, row[j], source);
        }
        rows[i] = source;
        rows.swap(i, pivots.len());
        pivots.push(j);
    }
    pivots
}
