//! The steps of the elimination, and the index of rows and columns that they keep up to date.

use super::elimination::{Elimination, Pivot, RowStep, Substitution};
use super::line::Line;
use super::lists::Lists;
use super::queue::Queue;
use super::vector::{self, Change};
use crate::error::Result;
use crate::matrix::SparseVector;
use crate::matrix::row::Unimodular;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// An elimination with its index. A failed step leaves the elimination valid, but not the index.
pub(super) struct Active<'a, R: Pid> {
    pub state: &'a mut Elimination<R>,
    columns: Vec<Column>,
    /// For each column, its rows, and perhaps some that it has lost or that repeat.
    listed: Lists<Line>,
    /// The rows and the columns that changed since they were last found to lack a unit.
    pub row_queue: Queue,
    pub col_queue: Queue,
    /// For each row, the number of gcd steps that have rewritten it.
    pub gcd_steps: Vec<u8>,
    /// The numbers of rows, of columns and of entries that are not zero.
    pub live_rows: usize,
    pub live_cols: usize,
    pub entries: usize,
    is_live: Vec<bool>,
    /// Room for the row of a pivot, and for a sum with it.
    source: SparseVector<R>,
    scratch: SparseVector<R>,
}

#[derive(Clone, Copy)]
struct Column {
    height: Line,
    spread: Line,
}

impl<'a, R: Pid> Active<'a, R> {
    pub fn new(state: &'a mut Elimination<R>) -> Self {
        let (rows, cols) = (state.rows.count(), state.cols);
        let mut columns = vec![Column { height: 0, spread: 1 }; cols];
        state.rows.iter().flatten().for_each(|(j, _)| columns[*j].height += 1);
        let heights = || columns.iter().map(|column| column.height as usize);
        let mut listed = Lists::with_room(heights().map(|height| height + 2), 0);
        let (mut row_queue, mut col_queue) = (Queue::new(rows), Queue::new(cols));
        for (i, row) in state.rows.iter().enumerate() {
            row.iter().for_each(|(j, _)| listed.push(*j, i as Line));
            row_queue.set(i, row.len());
        }
        heights().enumerate().for_each(|(j, height)| col_queue.set(j, height));
        let is_live = Vec::from_iter(heights().map(|height| height > 0));
        Self {
            live_rows: state.rows.iter().filter(|row| !row.is_empty()).count(),
            live_cols: is_live.iter().filter(|&&is_live| is_live).count(),
            entries: heights().sum(),
            gcd_steps: vec![0; rows],
            source: Vec::new(),
            scratch: Vec::new(),
            state,
            columns,
            listed,
            row_queue,
            col_queue,
            is_live,
        }
    }

    pub fn row(&self, i: usize) -> &[(usize, R)] {
        &self.state.rows[i]
    }

    /// The number of entries in column `j`.
    pub fn height(&self, j: usize) -> usize {
        self.columns[j].height as usize
    }

    /// A bound on the number of entries in column `j` of Q, if a basis is wanted: how many unknowns
    /// a solution gains by having this one.
    pub fn spread(&self, j: usize) -> usize {
        self.columns[j].spread as usize
    }

    /// The entries of column `j` with their rows. Some may repeat.
    pub fn column(&self, j: usize) -> impl Iterator<Item = (usize, &R)> {
        let rows = self.listed[j].iter().map(|&i| i as usize);
        rows.filter_map(move |i| Some((i, vector::entry(self.row(i), j)?)))
    }

    pub fn report_progress(&self) -> Result<()> {
        let rows = self.state.rows.count();
        checkpoint("sparse elimination", rows - self.live_rows, rows)
    }

    /// Drops the lost and the repeated rows from the list of column `j`.
    pub fn tidy(&mut self, j: usize) {
        if self.listed[j].len() > self.height(j) {
            self.listed[j].sort_unstable();
            let mut previous = None;
            self.listed.retain(j, |&i| {
                previous.replace(i) != Some(i)
                    && vector::entry(&self.state.rows[i as usize], j).is_some()
            });
        }
    }

    fn requeue_column(&mut self, j: usize) {
        self.col_queue.set(j, self.height(j));
        let was_live = std::mem::replace(&mut self.is_live[j], self.columns[j].height > 0);
        self.live_cols = self.live_cols + usize::from(self.is_live[j]) - usize::from(was_live);
        // Tidying only when most of a list is stale keeps both its cost and the waste linear.
        if self.listed[j].len() > 4 * (self.height(j) + 4) {
            self.tidy(j);
        }
    }

    fn requeue_row(&mut self, i: usize, old_length: usize) {
        let length = self.row(i).len();
        self.entries = self.entries + length - old_length;
        self.live_rows = self.live_rows + length.min(1) - old_length.min(1);
        self.row_queue.set(i, length);
    }

    /// Puts in the `row` that a gcd step has made of row `i`.
    fn replace_row(&mut self, i: usize, mut row: SparseVector<R>) {
        self.gcd_steps[i] = self.gcd_steps[i].saturating_add(1);
        for (j, _) in row.iter().filter(|(j, _)| vector::entry(&self.state.rows[i], *j).is_none()) {
            self.listed.push(*j, i as Line);
        }
        let columns = Vec::from_iter(self.row(i).iter().chain(&row).map(|entry| entry.0));
        row.iter().for_each(|(j, _)| self.columns[*j].height += 1);
        let old_length = self.row(i).len();
        self.state.rows[i].iter().for_each(|(j, _)| self.columns[*j].height -= 1);
        self.state.rows.replace(i, &mut row);
        columns.into_iter().for_each(|j| self.requeue_column(j));
        self.requeue_row(i, old_length);
    }

    /// Eliminates with the entry `pivot` at (`row`, `col`), which divides its row and its column.
    pub fn eliminate(&mut self, row: usize, col: usize, pivot: R) -> Result<()> {
        let (mut source, minus_pivot) = (std::mem::take(&mut self.source), pivot.try_neg()?);
        source.extend_from_slice(self.row(row));
        let divide = divider(&minus_pivot)?;
        let terms = &mut self.state.substitutions.terms;
        let first_term = terms.len();
        let is_recorded = !self.state.goal.is_invariant() || !self.state.set_aside.is_empty();
        for (j, x) in source.iter().filter(|entry| is_recorded && entry.0 != col) {
            terms.push((*j, divide(x)?));
        }
        let others = first_term..terms.len();
        for place in 0..self.listed[col].len() {
            let target = self.listed[col][place] as usize;
            let Some(x) = vector::entry(self.row(target), col).filter(|_| target != row) else {
                continue;
            };
            let (factor, old_length) = (divide(x)?, self.row(target).len());
            let Self { state, columns, listed, scratch, .. } = self;
            let note = |j: usize, change| match change {
                Change::Filled => {
                    columns[j].height += 1;
                    listed.push(j, target as Line);
                }
                Change::Cancelled => columns[j].height -= 1,
            };
            vector::add_multiple(scratch, &state.rows[target], &factor, &source, note)?;
            state.rows.replace(target, scratch);
            state.record(|| RowStep::Add { target, factor, source: row });
            self.requeue_row(target, old_length);
            self.report_progress()?;
        }
        self.state.rows.release(row);
        self.listed.release(col);
        self.requeue_row(row, source.len());
        let spread = if self.state.goal.has_basis() { self.spread(col) } else { 0 };
        for (j, _) in source.drain(..) {
            self.columns[j].spread = self.state.cols.min(self.spread(j) + spread) as Line;
            self.columns[j].height -= 1;
            self.requeue_column(j);
        }
        self.source = source;
        self.state.pivots.push(Pivot { row, col, value: pivot });
        if is_recorded {
            self.state.substitutions.steps.push(Substitution::Pivot { col, others });
        }
        Ok(())
    }

    /// Clears the column `twin`, which is −`factor` times the column `col`.
    pub fn clear_twin(&mut self, twin: usize, col: usize, factor: R) {
        for place in 0..self.listed[twin].len() {
            let i = self.listed[twin][place] as usize;
            if vector::entry(self.row(i), twin).is_some() {
                self.state.rows.retain(i, |entry| entry.0 != twin);
                self.requeue_row(i, self.row(i).len() + 1);
            }
        }
        self.listed.release(twin);
        self.columns[twin].height = 0;
        self.requeue_column(twin);
        self.state.substitutions.steps.push(Substitution::Twin { col, factor, twin });
    }

    pub fn mix_rows(&mut self, rows: [usize; 2], step: Unimodular<R>) -> Result<()> {
        let mixed = |[a, b]: &[R; 2]| vector::combination([a, b], rows.map(|i| self.row(i)));
        let (upper, lower) = (mixed(&step.0[0])?, mixed(&step.0[1])?);
        self.replace_row(rows[0], upper);
        self.replace_row(rows[1], lower);
        self.state.record(|| RowStep::Mix { rows, step: Box::new(step) });
        Ok(())
    }

    pub fn mix_columns(&mut self, cols: [usize; 2], step: Unimodular<R>) -> Result<()> {
        let mut rows = Vec::from_iter(cols.iter().flat_map(|&j| self.column(j).map(|(i, _)| i)));
        rows.sort_unstable();
        rows.dedup();
        let zero = R::zero_in(&self.state.context);
        let mixed = |i: usize| {
            let [x, y] = cols.map(|j| vector::entry(self.row(i), j).unwrap_or(&zero).clone());
            let (mut x, mut y) = ([x], [y]);
            step.apply(&mut x, &mut y)?;
            let kept = self.row(i).iter().filter(|entry| !cols.contains(&entry.0)).cloned();
            let mut row = Vec::from_iter(kept.chain(cols.into_iter().zip(x.into_iter().chain(y))));
            row.retain(|(_, x)| !x.vanishes());
            vector::sort(&mut row);
            Ok((i, row))
        };
        for (i, row) in rows.into_iter().map(mixed).collect::<Result<Vec<_>>>()? {
            self.replace_row(i, row);
        }
        self.state.substitutions.steps.push(Substitution::Mix { cols, step: Box::new(step) });
        Ok(())
    }
}

/// Exact division by `divisor`, which for a unit is a product.
fn divider<R: Pid>(divisor: &R) -> Result<impl Fn(&R) -> Result<R>> {
    let inverse = R::one_in(&divisor.context()).try_div(divisor)?;
    Ok(move |x: &R| inverse.as_ref().map_or_else(|| x.over(divisor), |inverse| x.try_mul(inverse)))
}
