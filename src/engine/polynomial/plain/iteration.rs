//! Approximant bases of low order, one step at a time.
//!
//! A step takes the rows of the residual by ascending shifted degree. A row whose constant term
//! depends on those before it loses that term by a combination of them. The others, its pivots,
//! are multiplied by x. The basis is the product of the steps, the last on the left, and is formed
//! from the left: so rows that are not chosen cost nothing.

use std::mem::{replace, take};

use super::echelon::echelon;
use super::{extract, interleave, interleave_into, sub_combinations};
use crate::control::checkpoint;
use crate::engine::polynomial::packing::Choice;
use crate::engine::polynomial::table::{Polys, Table, View, clipped, longest};
use crate::engine::polynomial::work::{BATCH, spread};
use crate::error::Result;
use crate::modular::parallel;
use crate::modular::polynomial::{rows, trimmed};
use crate::modular::word::Modulus;

/// The rows of the basis that are formed together: they fill two vectors and stay in the cache.
const SLAB: usize = 16;

/// From this many nanoseconds in all, the steps are long enough for threads to share each one.
const WORTH_SHARING: usize = 1_000_000;

pub(super) fn iterate(
    modulus: Modulus,
    f: &View,
    order: usize,
    shift: &mut [i64],
    choice: Choice,
) -> Result<Polys> {
    let (n, m) = (f.nrows, f.ncols);
    let sums = order * n * m * longest(&f.entries).min(order) / 4;
    let time = rows::nanoseconds(modulus, sums.saturating_mul(m.min(n)), sums);
    // Work on the pool cannot be cancelled. Longer work stays here, and shares its largest parts.
    let shared = if (WORTH_SHARING..BATCH).contains(&time) { time } else { 0 };
    parallel::inside(shared, || {
        let steps = steps(modulus, f, order, shift, shared)?;
        let chosen = choice(shift, steps.last().map_or(0, |step| step.pivots.len()));
        let pivots: usize = steps.iter().map(|step| step.pivots.len()).sum();
        let sums = pivots * chosen.len() * (1 + pivots / (2 * n));
        let time = rows::nanoseconds(modulus, sums.saturating_mul(n / 2), sums);
        let slab = |rows| rows_of_product(modulus, &steps, n, rows);
        Ok(Table::stacked(n, spread("approximating", chosen.chunks(SLAB), time, slab)?))
    })
}

/// The steps up to `order`. `shared` is their time, or 0 to keep them on this thread.
fn steps(
    modulus: Modulus,
    f: &View,
    order: usize,
    shift: &mut [i64],
    shared: usize,
) -> Result<Vec<Step>> {
    let m = f.ncols;
    // The residual: interleaved rows, each alive from its start to its end. Spare words keep
    // the stride off a power of two, where the rows would compete for the same cache lines.
    let (room, stride) = (order * m, order * m + 8);
    let mut words = vec![0; f.nrows * stride];
    let rows = words.chunks_mut(stride).enumerate();
    let mut ends =
        parallel::map(rows, shared, |(i, row)| interleave_into(&mut row[..room], f.row(i)));
    let mut starts = vec![0; f.nrows];
    let constants = Vec::from_iter(words.chunks(stride).map(|row| &row[..m]));
    let mut step = Step::find(modulus, &constants, shift)?;
    let mut steps = Vec::with_capacity(order);
    for precision in (1..order).rev() {
        checkpoint("approximating", order - precision, order)?;
        // Dividing by x moves the start of every row but the pivots, which were multiplied by x.
        starts.iter_mut().for_each(|start| *start += m);
        step.pivots.iter().for_each(|&i| starts[i] -= m);
        let reach = step.pivots.iter().map(|&i| ends[i] - starts[i] - m).max().unwrap_or(0);
        for &i in &step.dependent {
            let end = ends[i].max(starts[i] + reach.min(precision * m));
            // A fresh page that is read before it is written faults twice, and stops all threads.
            words[i * stride..][ends[i]..end].fill(0);
            ends[i] = end;
        }
        let rows =
            words.chunks_mut(stride).zip(starts.iter().zip(&ends)).map(|(row, (&start, &end))| {
                &mut row[start..end.clamp(start, start + (precision + 1) * m)]
            });
        let next = step.advance(modulus, rows.collect(), m, shift, shared)?;
        steps.push(replace(&mut step, next));
    }
    steps.push(step);
    Ok(steps)
}

struct Step {
    pivots: Vec<usize>,
    /// The other rows with a nonzero constant term.
    dependent: Vec<usize>,
    /// For each pivot, the multiples of it that the dependent rows lose.
    factors: Vec<u64>,
}

impl Step {
    /// The step for these constant terms of the residual, which it enters in `shift`.
    fn find(modulus: Modulus, constants: &[&[u64]], shift: &mut [i64]) -> Result<Self> {
        let mut active = Vec::from_iter(0..shift.len());
        active.retain(|&i| constants[i].iter().any(|&c| c != 0));
        active.sort_by_key(|&i| shift[i]);
        // The echelon form of the transpose writes each row in terms of the first independent ones.
        let terms = Vec::from_iter(active.iter().map(|&i| constants[i]));
        let mut transpose = interleave(&terms);
        let mut rows = Vec::from_iter(transpose.chunks_mut(active.len().max(1)));
        let pivots = echelon(modulus, &mut rows, 0)?;

        let mut is_pivot = vec![false; active.len()];
        for &j in &pivots {
            is_pivot[j] = true;
            shift[active[j]] += 1;
        }
        let dependent = Vec::from_iter((0..active.len()).filter(|&j| !is_pivot[j]));
        let mut factors = Vec::with_capacity(pivots.len() * dependent.len());
        rows[..pivots.len()]
            .iter()
            .for_each(|row| factors.extend(dependent.iter().map(|&j| row[j])));
        let original = |places: Vec<usize>| places.into_iter().map(|j| active[j]).collect();
        Ok(Self { pivots: original(pivots), dependent: original(dependent), factors })
    }

    /// Applies the step to the rows of the residual, with m words to a term, and finds the next one.
    ///
    /// That needs only the constant terms, so other threads can update the rest meanwhile.
    fn advance(
        &self,
        modulus: Modulus,
        rows: Vec<&mut [u64]>,
        m: usize,
        shift: &mut [i64],
        shared: usize,
    ) -> Result<Self> {
        let halves = rows.into_iter().map(|row| row.split_at_mut(m.min(row.len())));
        let (mut constants, mut tails): (Vec<_>, Vec<_>) = halves.unzip();
        let sources = Vec::from_iter(self.pivots.iter().map(|&i| &*take(&mut tails[i])));
        let factors = interleave(&Vec::from_iter(self.factors.chunks(self.dependent.len().max(1))));
        let update = |rows: &mut [&mut [u64]], start, end| {
            let mut targets = Vec::from_iter(self.dependent.iter().map(|&i| take(&mut rows[i])));
            let sources = Vec::from_iter(sources.iter().map(|row| clipped(row, start, end)));
            let result = sub_combinations(modulus, &mut targets, &factors, &sources);
            self.dependent.iter().zip(targets).for_each(|(&i, row)| rows[i] = row);
            result
        };
        let find = || {
            update(&mut constants, 0, m)?;
            Self::find(modulus, &Vec::from_iter(constants.iter().map(|row| &**row)), shift)
        };
        let rest = || update(&mut tails, m, usize::MAX);
        let (next, rest) = parallel::join(shared, find, rest);
        rest.and(next)
    }
}

/// The `chosen` rows of the product of the steps, which is n×n.
fn rows_of_product(modulus: Modulus, steps: &[Step], n: usize, chosen: &[usize]) -> Polys {
    let height = chosen.len();
    // Each column is interleaved.
    let mut columns = vec![Vec::new(); n];
    for (i, &j) in chosen.iter().enumerate() {
        columns[j] = (0..height).map(|k| u64::from(k == i)).collect();
    }
    for step in steps.iter().rev() {
        let mut changed = Vec::from_iter(step.pivots.iter().map(|&j| take(&mut columns[j])));
        let sources = Vec::from_iter(step.dependent.iter().map(|&j| &columns[j][..]));
        let length = longest(&sources);
        for column in &mut changed {
            let before = column.len();
            column.resize(length.max(before + height), 0);
            column.copy_within(..before, height);
            column[..height].fill(0);
        }
        let mut targets = Vec::from_iter(changed.iter_mut().map(Vec::as_mut_slice));
        rows::sub_combinations(modulus, &mut targets, &step.factors, &sources);
        for (&j, mut column) in step.pivots.iter().zip(changed) {
            column.truncate(trimmed(&column).len().next_multiple_of(height));
            columns[j] = column;
        }
    }
    Table::from_fn(height, n, |i, j| extract(&columns[j], height, i))
}
