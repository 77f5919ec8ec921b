//! Approximant bases of low order, one step at a time.
//!
//! A step takes the rows of the residual by ascending shifted degree. A row whose constant term
//! depends on those before it loses that term by a combination of them. The others, its pivots,
//! are multiplied by x. The basis is the product of the steps, the last on the left, and is formed
//! from the left: so rows that are not chosen cost nothing.

use std::mem::take;

use super::echelon::echelon;
use super::{extract, interleave, sub_combinations};
use crate::control::checkpoint;
use crate::engine::polynomial::packing::Choice;
use crate::engine::polynomial::table::{Polys, Table, View, clipped, longest};
use crate::engine::polynomial::work::spread;
use crate::error::Result;
use crate::modular::polynomial::{rows, trimmed};
use crate::modular::word::Modulus;

/// The rows of the basis that are formed together: they fill two vectors and stay in the cache.
const SLAB: usize = 16;

pub(super) fn iterate(
    modulus: Modulus,
    f: &View,
    order: usize,
    shift: &mut [i64],
    choice: Choice,
) -> Result<Polys> {
    let mut residual = Residual::new(f, order);
    let mut steps = Vec::with_capacity(order);
    for done in 0..order {
        checkpoint("approximating", done, order)?;
        let step = Step::find(modulus, &residual, shift)?;
        residual.advance(modulus, &step, order - done)?;
        step.pivots.iter().for_each(|&i| shift[i] += 1);
        steps.push(step);
    }
    let chosen = choice(shift, steps.last().map_or(0, |step| step.pivots.len()));
    let sums: usize = steps.iter().map(|step| step.pivots.len()).sum();
    let words = chosen.len() * (1 + sums / (2 * f.nrows));
    let time = rows::nanoseconds(modulus, sums * f.nrows / 2 * words, sums * words);
    let slabs = spread("approximating", chosen.chunks(SLAB), time, |slab| {
        rows_of_product(modulus, &steps, f.nrows, slab)
    })?;
    let entries = slabs.into_iter().flat_map(|slab| slab.entries).collect();
    Ok(Table { nrows: chosen.len(), ncols: f.nrows, entries })
}

/// P·F/x^σ for the steps so far, to the precision that the others need.
struct Residual {
    ncols: usize,
    /// Each row is [interleaved](interleave), from its start on.
    rows: Vec<Vec<u64>>,
    starts: Vec<usize>,
}

impl Residual {
    fn new(f: &View, order: usize) -> Self {
        let rows = f.rows().map(|row| interleave(row, order)).collect();
        Self { ncols: f.ncols, rows, starts: vec![0; f.nrows] }
    }

    fn constant_term(&self, i: usize) -> &[u64] {
        clipped(&self.rows[i], self.starts[i], self.starts[i] + self.ncols)
    }

    /// Applies the step to the first `precision` terms, and divides by x.
    fn advance(&mut self, modulus: Modulus, step: &Step, precision: usize) -> Result<()> {
        let (m, starts) = (self.ncols, &mut self.starts);
        let pivot_rows = Vec::from_iter(step.pivots.iter().map(|&i| take(&mut self.rows[i])));
        let sources = step.pivots.iter().zip(&pivot_rows);
        let sources =
            sources.map(|(&i, row)| clipped(row, starts[i] + m, starts[i] + m * precision));
        let sources = Vec::from_iter(sources);
        starts.iter_mut().for_each(|start| *start += m);
        step.pivots.iter().for_each(|&i| starts[i] -= m);

        let (length, mut slots) =
            (longest(&sources), Vec::from_iter(self.rows.iter_mut().map(Some)));
        let targets = step.dependent.iter().filter_map(|&i| {
            let row = slots[i].take()?;
            row.resize(row.len().max(starts[i] + length), 0);
            Some(&mut row[starts[i]..])
        });
        sub_combinations(modulus, &mut Vec::from_iter(targets), &step.by_dependent(), &sources)?;
        step.pivots.iter().zip(pivot_rows).for_each(|(&i, row)| self.rows[i] = row);
        Ok(())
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
    fn find(modulus: Modulus, residual: &Residual, shift: &[i64]) -> Result<Self> {
        let mut active = Vec::from_iter(0..shift.len());
        active.retain(|&i| residual.constant_term(i).iter().any(|&c| c != 0));
        active.sort_by_key(|&i| shift[i]);
        // The echelon form of the transpose writes each row in terms of the first independent ones.
        let terms = Vec::from_iter(active.iter().map(|&i| residual.constant_term(i)));
        let mut transpose = interleave(&terms, usize::MAX);
        let mut rows = Vec::from_iter(transpose.chunks_mut(active.len().max(1)));
        let pivots = echelon(modulus, &mut rows)?;

        let mut is_pivot = vec![false; active.len()];
        pivots.iter().for_each(|&j| is_pivot[j] = true);
        let dependent = Vec::from_iter((0..active.len()).filter(|&j| !is_pivot[j]));
        let factors = Table::from_fn(pivots.len(), dependent.len(), |i, j| rows[i][dependent[j]]);
        let original = |places: Vec<usize>| places.into_iter().map(|j| active[j]).collect();
        Ok(Self {
            pivots: original(pivots),
            dependent: original(dependent),
            factors: factors.entries,
        })
    }

    /// The factors, with a row for each dependent row.
    fn by_dependent(&self) -> Vec<u64> {
        let count = self.dependent.len();
        Table::from_fn(count, self.pivots.len(), |i, j| self.factors[j * count + i]).entries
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
