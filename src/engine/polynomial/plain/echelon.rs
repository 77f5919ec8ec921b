//! The reduced row echelon form of a constant matrix, by halving the rows.

use std::mem::take;

use super::sub_combinations;
use crate::error::Result;
use crate::modular::polynomial::{elimination, rows};
use crate::modular::word::Modulus;
use crate::runtime::cutoff::Tuning;

/// Up to this many rows, single row operations cost less than gathering them into products.
const ROW_BY_ROW: Tuning = Tuning { tuned: 8, lowered: 1 };

/// Columns are skipped in multiples of this, which leaves whole vectors.
const SKIPPED_TOGETHER: Tuning = Tuning { tuned: 16, lowered: 1 };

/// Reduces rows that are zero before column `start`, moves the nonzero ones to the front, and
/// returns the pivot of each of those. They are the rows of the echelon form, in some order.
pub(super) fn echelon(
    modulus: Modulus,
    rows: &mut [&mut [u64]],
    start: usize,
) -> Result<Vec<usize>> {
    let skipped = rounded(start);
    let ncols = rows.first().map_or(0, |row| row.len() - skipped);
    let is_small = elimination::suits(modulus, rows.len(), ncols);
    if is_small || rows.len() <= ROW_BY_ROW.get() {
        let mut tails = Vec::from_iter(rows.iter_mut().map(|row| &mut row[skipped..]));
        let eliminate = if is_small { elimination::eliminate } else { row_by_row };
        let pivots = eliminate(modulus, &mut tails);
        pivots.iter().enumerate().for_each(|(place, &(i, _))| rows.swap(place, i));
        return Ok(pivots.into_iter().map(|(_, j)| skipped + j).collect());
    }
    let half = (rows.len() / 2).next_multiple_of(ROW_BY_ROW.get());
    let (upper, lower) = rows.split_at_mut(half);
    let mut pivots = echelon(modulus, upper, start)?;
    let (rank, start) = (pivots.len(), past(&pivots, start));
    clear(modulus, lower, &upper[..rank], &pivots, rounded(start))?;
    let more = echelon(modulus, lower, start)?;
    clear(modulus, &mut upper[..rank], &lower[..more.len()], &more, rounded(past(&more, start)))?;
    rows[rank..].rotate_left(half - rank);
    pivots.extend(more);
    Ok(pivots)
}

/// The first column from `start` on that is no pivot.
fn past(pivots: &[usize], start: usize) -> usize {
    let mut ascending = pivots.to_vec();
    ascending.sort_unstable();
    start + ascending.into_iter().zip(start..).take_while(|(pivot, j)| pivot == j).count()
}

fn rounded(column: usize) -> usize {
    column - column % SKIPPED_TOGETHER.get()
}

/// Clears the columns of the pivots of the reduced rows `sources`, which have nothing but pivots
/// before column `start`.
fn clear(
    modulus: Modulus,
    targets: &mut [&mut [u64]],
    sources: &[&mut [u64]],
    pivots: &[usize],
    start: usize,
) -> Result<()> {
    let mut factors = Vec::with_capacity(targets.len() * pivots.len());
    for row in targets.iter_mut() {
        factors.extend(pivots.iter().map(|&j| if j < start { take(&mut row[j]) } else { row[j] }));
    }
    let mut targets = Vec::from_iter(targets.iter_mut().map(|row| &mut row[start..]));
    let sources = Vec::from_iter(sources.iter().map(|row| &row[start..]));
    sub_combinations(modulus, &mut targets, &factors, &sources)
}

/// Like [`elimination::eliminate`], for any prime.
fn row_by_row(modulus: Modulus, rows: &mut [&mut [u64]]) -> Vec<(usize, usize)> {
    let (mut pivots, mut factors) = (Vec::with_capacity(rows.len()), Vec::new());
    for i in 0..rows.len() {
        let Some(j) = rows[i].iter().position(|&x| x != 0) else { continue };
        // One update also scales the pivot's row, which loses 1 − 1/pivot times itself.
        let (source, inverse) =
            (rows[i].to_vec(), modulus.inverse(rows[i][j]).expect("the modulus is prime"));
        factors.clear();
        factors.extend(rows.iter().map(|row| modulus.mul(row[j], inverse)));
        factors[i] = modulus.sub(1, inverse);
        rows::sub_combinations(modulus, rows, &factors, &[&source]);
        pivots.push((i, j));
    }
    pivots
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::modular::random::Random;
    use crate::runtime::cutoff::lowered;
    use crate::runtime::simd::on_every_arch;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn agrees_with_single_row_operations(
            prime in select(&[2, 3, 65537, 8_388_593, 33_554_393, 67_108_859, (1 << 60) - 93][..]),
            (nrows, ncols, rank) in (0..40usize, 1..50usize, 0..40usize),
            seed: u64,
        ) {
            let (modulus, mut random) = (Modulus::new(prime), Random::new(seed));
            let mut matrix = vec![vec![0; ncols]; nrows];
            for _ in 0..rank {
                let source = Vec::from_iter((0..ncols).map(|j| random.below(prime) * u64::from(j % 7 != 3)));
                matrix.iter_mut().for_each(|row| rows::sub_multiple(modulus, row, random.below(prime), &source));
            }
            let sorted_after = |eliminate: &dyn Fn(&mut [&mut [u64]]) -> usize| {
                let mut matrix = matrix.clone();
                let rank = eliminate(&mut Vec::from_iter(matrix.iter_mut().map(Vec::as_mut_slice)));
                matrix.sort();
                (rank, matrix)
            };
            let expected = sorted_after(&|rows| row_by_row(modulus, rows).len());
            let check = || assert_eq!(sorted_after(&|rows| echelon(modulus, rows, 0).unwrap().len()), expected);
            on_every_arch(check);
            lowered(check);
        }
    }
}
