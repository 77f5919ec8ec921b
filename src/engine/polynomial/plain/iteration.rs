//! Approximant bases of low order, one step at a time.
//!
//! A step takes the rows of the residual by ascending shifted degree. A row whose constant term
//! depends on those before it loses that term by a combination of them. The others, its pivots,
//! are multiplied by x. The basis is the product of the steps, the last on the left, and is formed
//! from the left: so rows that are not chosen cost nothing.

use std::mem::{replace, take};
use std::ops::Range;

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
    let mut residual = Residual::new(f, order, shared);
    let (mut constants, mut next) = (residual.term(0), residual.term(1));
    let mut step = Step::find(modulus, &constants, shift)?;
    let mut steps = Vec::with_capacity(order);
    for precision in (1..order).rev() {
        checkpoint("eliminating", order - precision, order)?;
        // The next step needs only the constant terms, so the others can be updated meanwhile.
        // The two threads share no memory but a copy of one term.
        let factors = step.factors_by_dependent();
        let find = || {
            step.apply(modulus, &factors, &constants, &mut next)?;
            Step::find(modulus, &next, shift)
        };
        let rest =
            || residual.apply(modulus, &step, &factors, precision).map(|()| residual.term(1));
        let (found, term) = parallel::join(shared, find, rest);
        constants = replace(&mut next, term?);
        steps.push(replace(&mut step, found?));
    }
    steps.push(step);
    Ok(steps)
}

/// P·F/x^σ for the steps so far, in interleaved rows. Its constant term is not kept up to date.
struct Residual {
    ncols: usize,
    words: Vec<u64>,
    stride: usize,
    /// Where each row lies within its stride. Dividing by x moves the start.
    spans: Vec<Range<usize>>,
}

impl Residual {
    fn new(f: &View, order: usize, shared: usize) -> Self {
        // At a stride that is a power of two, the rows would compete for the same cache lines.
        let (room, stride) = (order * f.ncols, order * f.ncols + 8);
        let mut words = vec![0; f.nrows * stride];
        let rows = words.chunks_mut(stride).enumerate();
        let spans =
            parallel::map(rows, shared, |(i, row)| 0..interleave_into(&mut row[..room], f.row(i)));
        Self { ncols: f.ncols, words, stride, spans }
    }

    fn term(&self, degree: usize) -> Table<u64> {
        let (nrows, m) = (self.spans.len(), self.ncols);
        let mut entries = Vec::with_capacity(nrows * m);
        for (i, (row, span)) in self.words.chunks(self.stride).zip(&self.spans).enumerate() {
            let start = span.start + degree * m;
            entries.extend_from_slice(clipped(row, start, span.end.min(start + m)));
            entries.resize((i + 1) * m, 0);
        }
        Table { nrows, ncols: m, entries }
    }

    /// Applies a step and divides by x, leaving `precision` terms.
    fn apply(
        &mut self,
        modulus: Modulus,
        step: &Step,
        factors: &[u64],
        precision: usize,
    ) -> Result<()> {
        let (m, spans) = (self.ncols, &mut self.spans);
        spans.iter_mut().for_each(|span| span.start += m);
        step.pivots.iter().for_each(|&i| spans[i].start -= m);
        let mut rows = Vec::from_iter(self.words.chunks_mut(self.stride));
        // A pivot's terms meet those of one degree less, as it is not divided by x.
        let sources = Vec::from_iter(step.pivots.iter().map(|&i| {
            let (row, Range { start, end }) = (take(&mut rows[i]), spans[i].clone());
            clipped(row, start + 2 * m, end.min(start + (precision + 1) * m))
        }));
        let length = longest(&sources);
        if length == 0 {
            return Ok(());
        }
        let targets = step.dependent.iter().map(|&i| {
            let (row, span) = (take(&mut rows[i]), &mut spans[i]);
            let end = span.end.max(span.start + m + length);
            // A fresh page that is read before it is written faults twice, and stops all threads.
            row[replace(&mut span.end, end)..end].fill(0);
            &mut row[span.start + m..end]
        });
        sub_combinations(modulus, &mut Vec::from_iter(targets), factors, &sources)
    }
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
    fn find(modulus: Modulus, constants: &Table<u64>, shift: &mut [i64]) -> Result<Self> {
        let mut active = Vec::from_iter(0..shift.len());
        active.retain(|&i| constants.row(i).iter().any(|&c| c != 0));
        active.sort_by_key(|&i| shift[i]);
        // The echelon form of the transpose writes each row in terms of the first independent ones.
        let terms = Vec::from_iter(active.iter().map(|&i| constants.row(i)));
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

    /// The factors, with a row for each dependent row.
    fn factors_by_dependent(&self) -> Vec<u64> {
        interleave(&Vec::from_iter(self.factors.chunks(self.dependent.len().max(1))))
    }

    /// Turns the `next` term of the residual into its constant term after this step.
    fn apply(
        &self,
        modulus: Modulus,
        factors: &[u64],
        constants: &Table<u64>,
        next: &mut Table<u64>,
    ) -> Result<()> {
        let mut rows = Vec::from_iter(next.entries.chunks_mut(next.ncols));
        let mut targets = Vec::from_iter(self.dependent.iter().map(|&i| take(&mut rows[i])));
        let sources = Vec::from_iter(self.pivots.iter().map(|&i| &*rows[i]));
        sub_combinations(modulus, &mut targets, factors, &sources)?;
        self.pivots.iter().for_each(|&i| rows[i].copy_from_slice(constants.row(i)));
        Ok(())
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
