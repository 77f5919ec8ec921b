//! Hermite and Smith forms by the textbook elimination in machine words, while entries stay small.
//!
//! Euclid's algorithm runs on all entries of a column at once, always by the smallest. On a random
//! matrix the entries soon explode, and it gives up. On a sparse, nearly triangular or otherwise
//! structured one they often do not grow at all, and nothing else is as fast.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::error::Result;
use crate::generic::smith::divisibility_chain;
use crate::matrix::Matrix;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::estimate::steps;

/// Entries stay below this, and so do their multiples, so a difference of two fits an `i64`.
const LIMIT: u64 = 1 << 62;
/// Entries that have gained more bits than this will probably explode.
const GROWTH_BITS: u32 = 16;
/// The percentage of the time of the modular method that may be spent before giving up.
const PATIENCE: Cutoff = Cutoff { tuned: 100, lowered: 0 };
/// Once the entries have grown, time counts this many times over.
const IMPATIENCE: f64 = 16.0;

/// The nonzero rows of the Hermite form, unless that takes too long.
pub(crate) fn hermite(a: &Matrix<BigInt>) -> Result<Option<Matrix<BigInt>>> {
    let Some((rows, mut budget)) = words(a) else { return Ok(None) };
    let entries = |form: Vec<Row>| {
        let dense = |row: Row| row.entries.into_iter().map(BigInt::from).collect();
        Matrix::from_vectors(&(), a.ncols(), form.into_iter().map(dense).collect())
    };
    Ok(hermite_of(rows, &mut budget)?.map(entries))
}

/// The invariant factors, by Hermite forms of the rows and of the columns in turn, unless that
/// takes too long.
pub(crate) fn invariant_factors(a: &Matrix<BigInt>) -> Result<Option<Vec<BigInt>>> {
    let Some((mut rows, mut budget)) = words(a) else { return Ok(None) };
    let mut diagonal = Vec::new();
    while !rows.is_empty() {
        let Some(form) = hermite_of(rows, &mut budget)? else { return Ok(None) };
        // A pivot that is alone in its column and divides its row splits off by column operations.
        let mut rest: Vec<Row> = Vec::new();
        for row in form {
            let (j, pivot) = row.nonzeros[0];
            if rest.iter().all(|above| above.entries[j] == 0)
                && row.nonzeros.iter().all(|(_, x)| x % pivot == 0)
            {
                diagonal.push(pivot);
            } else {
                rest.push(row);
            }
        }
        let cols = rest.first().map_or(0, |row| row.entries.len());
        rows = (0..cols).map(|j| rest.iter().map(|row| row.entries[j]).collect()).collect();
    }
    diagonal.sort_unstable();
    divisibility_chain(diagonal.into_iter().map(BigInt::from).collect()).map(Some)
}

fn words(a: &Matrix<BigInt>) -> Option<(Vec<Vec<i64>>, Budget)> {
    let word = |x: &BigInt| x.to_i64().filter(|x| x.unsigned_abs() < LIMIT);
    let rows: Vec<Vec<i64>> =
        a.rows().map(|row| row.iter().map(word).collect()).collect::<Option<_>>()?;
    let bits = rows.iter().flatten().fold(1, |all, x| all | x.unsigned_abs()).ilog2() + 1;
    let per_entry =
        (60.0 + 0.25 * a.nrows().min(a.ncols()) as f64) * (1.0 + f64::from(bits) / 16.0);
    let modular = 30_000.0 + steps([a.nrows(), a.ncols()]) * per_entry;
    Some((rows, Budget { modular, spent: 0.0, seen: 0, small_bits: (bits + GROWTH_BITS).min(63) }))
}

fn hermite_of(mut rows: Vec<Vec<i64>>, budget: &mut Budget) -> Result<Option<Vec<Row>>> {
    let (cols, mut form) = (rows.first().map_or(0, Vec::len), Vec::new());
    for j in 0..cols {
        while let Some(i) =
            (0..rows.len()).filter(|&i| rows[i][j] != 0).min_by_key(|&i| rows[i][j].abs())
        {
            checkpoint("Euclidean elimination", j, cols)?;
            let (pivot_row, mut is_alone) = (Row::new(rows.swap_remove(i)), true);
            let pivot = pivot_row.entries[j];
            for row in rows.iter_mut().filter(|row| row[j] != 0) {
                let quotient = (row[j] + pivot / 2).div_euclid(pivot);
                if !budget.subtract(row, quotient, &pivot_row) {
                    return Ok(None);
                }
                is_alone &= row[j] == 0;
            }
            budget.spent += (rows.len() + cols) as f64;
            if is_alone {
                form.push(pivot_row);
                break;
            }
            rows.push(pivot_row.entries);
        }
    }
    // From the bottom up, so that each row is reduced by rows that are reduced already.
    let (rank, mut reduced) = (form.len(), Vec::<Row>::new());
    for Row { mut entries, .. } in form.into_iter().rev() {
        checkpoint("Euclidean elimination", reduced.len(), rank)?;
        for below in reduced.iter().rev() {
            let (j, pivot) = below.nonzeros[0];
            if !(0..pivot).contains(&entries[j]) {
                let quotient = entries[j].div_euclid(pivot);
                if !budget.subtract(&mut entries, quotient, below) {
                    return Ok(None);
                }
            }
        }
        reduced.push(Row::new(entries));
    }
    reduced.reverse();
    Ok(Some(reduced))
}

/// A row whose first nonzero entry is positive.
struct Row {
    entries: Vec<i64>,
    nonzeros: Vec<(usize, i64)>,
    largest: u64,
}

impl Row {
    fn new(mut entries: Vec<i64>) -> Self {
        if entries.iter().find(|&&x| x != 0).is_some_and(|&x| x < 0) {
            entries.iter_mut().for_each(|x| *x = -*x);
        }
        let nonzeros = Vec::from_iter(entries.iter().copied().enumerate().filter(|&(_, x)| x != 0));
        let largest = nonzeros.iter().map(|(_, x)| x.unsigned_abs()).max().unwrap_or(0);
        Self { entries, nonzeros, largest }
    }
}

/// Times in nanoseconds, and the growth of the entries.
struct Budget {
    modular: f64,
    spent: f64,
    /// The bitwise or of all magnitudes so far.
    seen: u64,
    small_bits: u32,
}

impl Budget {
    /// target −= factor·source. Returns whether the elimination may go on.
    fn subtract(&mut self, target: &mut [i64], factor: i64, source: &Row) -> bool {
        if factor.unsigned_abs().saturating_mul(source.largest) >= LIMIT {
            return false;
        }
        let mut seen = self.seen;
        for &(j, x) in &source.nonzeros {
            target[j] -= factor * x;
            seen |= target[j].unsigned_abs();
        }
        let weight = if seen >> self.small_bits == 0 { 1.0 } else { IMPATIENCE };
        (self.seen, self.spent) =
            (seen, self.spent + weight * (6.0 + 0.7 * source.nonzeros.len() as f64));
        seen < LIMIT && PATIENCE > 100.0 * self.spent / self.modular
    }
}
