//! The search for the next pivot: a unit that causes little fill, or else what is cheap without.
//!
//! A pivot in a row of r entries and a column of c entries makes at most (r − 1)·(c − 1) new ones.
//! Markowitz's rule takes the pivot for which that product is least.

use super::active::Active;
use super::line::Line;
use super::queue::Queue;
use super::{twins, vector};
use crate::error::Result;
use crate::matrix::row::Unimodular;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::cutoff::Cutoff;

/// The rows, and the columns, that the search for a unit looks at. More gain little.
const LINES_SEARCHED: usize = 3;

/// Up to this many rows take the dense engine milliseconds, and its vectors are shorter than those
/// of gcd steps.
const FEW_ROWS: Cutoff = Cutoff { tuned: 200, lowered: 1 };

/// A gcd step may change this many entries.
const CHEAP_GCD_STEP: Cutoff = Cutoff { tuned: 100, lowered: 30 };

/// Gcd steps, unlike pivots, can double the length of entries, so they stop at this many bits.
const SHORT_FOR_GCD_STEP: u64 = 24;

/// Where elements have no known length, a row takes part in this many gcd steps.
const UNMEASURED_GCD_STEPS: u8 = 4;

/// The length of an element, if its ring has such a thing.
pub(super) type Bits<'a, R> = &'a dyn Fn(&R) -> Option<u64>;

struct Candidate<R> {
    /// The fill, and then the spread of the column.
    cost: (usize, usize),
    row: usize,
    col: usize,
    value: R,
}

pub(super) struct Search<'a, R: Pid> {
    pub active: Active<'a, R>,
    bits: Bits<'a, R>,
    /// The rows that were found to lack a unit.
    unitless: Queue,
    /// The rows on which gcd steps grew too dear. None is tried twice, so the elimination ends.
    is_given_up: Vec<bool>,
    /// For each column, the row that last kept an entry from dividing it. A tall column is tried
    /// once for each of its rows, and would otherwise be searched to its end each time.
    blockers: Vec<Line>,
    /// Room for the columns that a pivot changes.
    changed: Vec<usize>,
}

impl<'a, R: Pid> Search<'a, R> {
    pub fn new(active: Active<'a, R>, bits: Bits<'a, R>) -> Self {
        let rows = active.state.rows.count();
        let (unitless, is_given_up) = (Queue::new(rows), vec![false; rows]);
        let blockers = vec![0; active.state.cols];
        Self { active, bits, unitless, is_given_up, blockers, changed: Vec::new() }
    }

    /// Eliminates with the best unit, if there is one.
    pub fn take_unit(&mut self) -> Result<bool> {
        self.active.report_progress()?;
        let Some(Candidate { row, col, value, .. }) = self.best_unit()? else { return Ok(false) };
        if self.active.state.goal.has_basis() {
            self.changed.extend(self.active.row(row).iter().map(|entry| entry.0));
        }
        self.active.eliminate(row, col, value)?;
        self.changed.drain(..).try_for_each(|j| twins::merge(&mut self.active, j))?;
        Ok(true)
    }

    /// Seeks a pivot in the shortest row without a unit, if there is such a row.
    pub fn try_without_unit(&mut self) -> Result<bool> {
        let Some(row) = self.unitless.first() else { return Ok(false) };
        self.active.state.plain_pivots.get_or_insert(self.active.state.pivots.len());
        self.unitless.remove(row);
        self.force_pivot(row).map(|()| true)
    }

    /// The cheapest unit in a few of the shortest columns and rows.
    fn best_unit(&mut self) -> Result<Option<Candidate<R>>> {
        let mut best: Option<Candidate<R>> = None;
        let (mut next, mut searched) = (self.active.col_queue.first(), 0);
        while let Some(j) = next.filter(|_| searched < LINES_SEARCHED && !is_free(&best)) {
            next = self.active.col_queue.after(j);
            self.active.tidy(j);
            if self.offer(&mut best, self.active.column(j).map(|(i, x)| (i, j, x))) {
                searched += 1;
            } else {
                self.active.col_queue.remove(j);
                next = next.or_else(|| self.active.col_queue.first().filter(|_| searched == 0));
            }
        }
        (next, searched) = (self.active.row_queue.first(), 0);
        while let Some(i) = next.filter(|_| searched < LINES_SEARCHED && !is_free(&best)) {
            next = self.active.row_queue.after(i);
            self.make_primitive(i)?;
            if self.offer(&mut best, self.active.row(i).iter().map(|(j, x)| (i, *j, x))) {
                searched += 1;
            } else {
                self.active.row_queue.remove(i);
                self.unitless.set(i, self.active.row(i).len());
                next = next.or_else(|| self.active.row_queue.first().filter(|_| searched == 0));
            }
        }
        Ok(best)
    }

    /// Lets the units among `entries` compete with `best`, and says whether there are any.
    fn offer<'x>(
        &self,
        best: &mut Option<Candidate<R>>,
        entries: impl Iterator<Item = (usize, usize, &'x R)>,
    ) -> bool {
        let mut found = false;
        for (row, col, x) in entries.filter(|entry| entry.2.is_unit()) {
            let cost = self.cost(row, col);
            if best.as_ref().is_none_or(|best| cost < best.cost) {
                *best = Some(Candidate { cost, row, col, value: x.clone() });
            }
            found = true;
        }
        found
    }

    /// Markowitz's bound on the fill, with Q counted as further rows: a pivot adds its column of Q
    /// to the others, and those become the basis. The logarithm allows for cancellation.
    fn cost(&self, row: usize, col: usize) -> (usize, usize) {
        let (height, spread) = (self.active.height(col), self.active.spread(col));
        ((self.active.row(row).len() - 1) * (height - 1 + spread.ilog2() as usize), spread)
    }

    /// Divides a row by its common factor, if the goal allows.
    fn make_primitive(&mut self, i: usize) -> Result<()> {
        let (state, values) = (&self.active.state, self.active.row(i).iter().map(|entry| &entry.1));
        if state.goal.divides_rows() && !values.clone().any(R::is_unit) {
            let content = R::gcd_of(&state.context, values)?;
            if !content.is_unit() {
                let mut primitive = vector::try_map(self.active.row(i), |x| x.over(&content))?;
                self.active.state.rows.replace(i, &mut primitive);
            }
        }
        Ok(())
    }

    /// Makes an entry of `row` divide its row and its column by gcd steps, as long as those are
    /// cheap, and then eliminates with it.
    fn force_pivot(&mut self, row: usize) -> Result<()> {
        let smallest = self
            .active
            .row(row)
            .iter()
            .min_by_key(|(j, x)| ((self.bits)(x), self.active.height(*j)));
        let Some(&(col, _)) = smallest else { return Ok(()) };
        while let Some(pivot) = vector::entry(self.active.row(row), col).cloned() {
            let active = &self.active;
            let (length, height) = (active.row(row).len(), active.height(col));
            let in_row = active.row(row).iter().map(|(j, x)| (*j, x));
            if let Some((j, x)) = obstacle(&pivot, in_row, |j| active.height(j))? {
                if !self.affords(row, [&pivot, &x], length, height + active.height(j))? {
                    break;
                }
                self.active.mix_columns([col, j], Unimodular::eliminating(&pivot, &x)?)?;
            } else if let Some((i, x)) = self.obstacle_in_column(&pivot, col)? {
                self.blockers[col] = i as Line;
                if active.state.goal.divides_rows() {
                    self.make_primitive(row)?;
                } else if self.affords(row, [&pivot, &x], height, length + active.row(i).len())? {
                    self.active.mix_rows([row, i], Unimodular::eliminating(&pivot, &x)?)?;
                } else {
                    break;
                }
            } else {
                return self.active.eliminate(row, col, pivot);
            }
        }
        Ok(())
    }

    /// An entry of column `col` that `pivot` does not divide, with its row.
    fn obstacle_in_column(&self, pivot: &R, col: usize) -> Result<Option<(usize, R)>> {
        let (active, blocker) = (&self.active, self.blockers[col] as usize);
        let is_tall = CHEAP_GCD_STEP < active.height(col);
        let known = vector::entry(active.row(blocker), col).filter(|_| is_tall);
        let entries = known.map(|x| (blocker, x)).into_iter().chain(active.column(col));
        obstacle(pivot, entries, |i| active.row(i).len())
    }

    /// Whether a gcd step for `row` is worth it, on a `pair` in a line of `length` entries whose
    /// crossing lines have `crossing` entries.
    fn affords(
        &mut self,
        row: usize,
        pair: [&R; 2],
        length: usize,
        crossing: usize,
    ) -> Result<bool> {
        // If a coprime pair is its whole line, the line with the cofactors leaves with the pivot.
        // The other one holds 2×2 minors, as after any pivot.
        let is_harmless = length == 2 && pair[0].try_gcd(pair[1])?.is_unit();
        let is_needed = FEW_ROWS < self.active.live_rows;
        let is_short = pair.iter().all(|x| match (self.bits)(x) {
            Some(bits) => bits <= SHORT_FOR_GCD_STEP,
            None => self.active.gcd_steps[row] < UNMEASURED_GCD_STEPS,
        });
        self.is_given_up[row] |=
            CHEAP_GCD_STEP < length * crossing || !(is_harmless || is_needed && is_short);
        Ok(!self.is_given_up[row])
    }
}

fn is_free<R>(best: &Option<Candidate<R>>) -> bool {
    best.as_ref().is_some_and(|best| best.cost.0 == 0)
}

/// Of the entries that `pivot` does not divide, the one whose line has the least `count`.
fn obstacle<'x, R: Pid>(
    pivot: &R,
    entries: impl Iterator<Item = (usize, &'x R)>,
    count: impl Fn(usize) -> usize,
) -> Result<Option<(usize, R)>> {
    let mut best: Option<(usize, &R)> = None;
    for (seen, (line, x)) in entries.enumerate() {
        if best.is_some() && CHEAP_GCD_STEP < seen {
            // No gcd step is cheap in so long a line, so any obstacle will do.
            break;
        } else if best.is_none_or(|best| count(line) < count(best.0)) && !pivot.is_divisor_of(x)? {
            best = Some((line, x));
        }
    }
    Ok(best.map(|(line, x)| (line, x.clone())))
}
