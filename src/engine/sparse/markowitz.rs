//! The order of the elimination: units that cause little fill first, then what is cheap without.
//!
//! A pivot in a row of r entries and a column of c entries makes at most (r − 1)·(c − 1) new ones.
//! Markowitz's rule takes the pivot for which that product is least.

use super::active::Active;
use super::elimination::{Elimination, Goal};
use super::queue::Queue;
use super::{long_rows, twins, vector};
use crate::error::{Limit, Result};
use crate::matrix::check_dense_size;
use crate::matrix::row::Unimodular;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::check_limit;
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

/// A half-filled matrix with this many entries goes to the dense engine, though it has units left.
/// A smaller one goes on, since pivots keep its basis sparse.
const LARGE_CORE: Cutoff = Cutoff { tuned: 500_000, lowered: 60 };

/// A core that is too large to hold dense is given up once one entry in this many is filled. It
/// would fill up within a few more pivots, and be refused only after taking all that memory.
const HOPELESS_SHARE: usize = 16;

/// The length of an element, if its ring has such a thing.
pub(super) type Bits<'a, R> = &'a dyn Fn(&R) -> Option<u64>;

/// Why an elimination has stopped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// No cheap pivot is left.
    Exhausted,
    /// The rest is so full that it is better left to the dense engine.
    FilledIn,
    /// The rest has more entries than it was allowed. The elimination is unfinished.
    OverBudget,
}

/// Which pivots an elimination may take.
#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    Units,
    Any,
}

/// Begins or resumes the elimination, for as long as at most `budget` entries are left.
pub(super) fn eliminate<R: Pid>(
    state: &mut Elimination<R>,
    bits: Bits<'_, R>,
    budget: usize,
) -> Result<Ending> {
    if state.pivots.is_empty() && state.plain_pivots.is_none() && state.set_aside.is_empty() {
        long_rows::set_aside(state);
    }
    if !state.set_aside.is_empty() {
        if take_pivots(state, Allowed::Units, bits, budget)? == Ending::OverBudget {
            return Ok(Ending::OverBudget);
        }
        long_rows::catch_up(state)?;
    }
    let allowed = if state.goal == Goal::Unknowns { Allowed::Units } else { Allowed::Any };
    take_pivots(state, allowed, bits, budget)
}

fn take_pivots<R: Pid>(
    state: &mut Elimination<R>,
    allowed: Allowed,
    bits: Bits<'_, R>,
    budget: usize,
) -> Result<Ending> {
    let (rows, has_basis, mut changed) = (state.rows.len(), state.goal.has_basis(), Vec::new());
    let (active, unitless, is_given_up) = (Active::new(state), Queue::new(rows), vec![false; rows]);
    let given = active.entries;
    let mut search = Search { active, bits, unitless, is_given_up };
    loop {
        if search.active.entries > budget {
            return Ok(Ending::OverBudget);
        } else if has_filled_in(&search.active, given)? {
            return Ok(Ending::FilledIn);
        }
        search.active.report_progress()?;
        if let Some(Candidate { row, col, value, .. }) = search.best_unit()? {
            if has_basis {
                changed.extend(search.active.row(row).iter().map(|entry| entry.0));
            }
            search.active.eliminate(row, col, value)?;
            changed.drain(..).try_for_each(|j| twins::merge(&mut search.active, j))?;
        } else if let Some(row) = search.unitless.first().filter(|_| allowed == Allowed::Any) {
            let state = &mut *search.active.state;
            state.plain_pivots.get_or_insert(state.pivots.len());
            search.unitless.remove(row);
            search.force_pivot(row)?;
        } else {
            return Ok(Ending::Exhausted);
        }
    }
}

/// Whether to stop for the dense engine. Fill beyond the `given` entries must keep to the limit.
fn has_filled_in<R: Pid>(active: &Active<'_, R>, given: usize) -> Result<bool> {
    let Active { entries, live_rows, live_cols, .. } = *active;
    let has_grown = entries > given;
    if has_grown {
        check_limit(Limit::DenseEntries, (entries - given) as u64)?;
    }
    let share = live_rows.saturating_mul(live_cols).div_ceil(entries.max(1));
    let is_hopeless =
        || has_grown && share <= HOPELESS_SHARE && check_dense_size(live_rows, live_cols).is_err();
    Ok(LARGE_CORE <= entries && (share <= 2 || is_hopeless()))
}

struct Candidate<R> {
    cost: (usize, usize),
    row: usize,
    col: usize,
    value: R,
}

struct Search<'a, R: Pid> {
    active: Active<'a, R>,
    bits: Bits<'a, R>,
    /// The rows that were found to lack a unit.
    unitless: Queue,
    /// The rows on which gcd steps grew too dear. None is tried twice, so the elimination ends.
    is_given_up: Vec<bool>,
}

impl<R: Pid> Search<'_, R> {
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
        let (height, spread) = (self.active.heights[col], self.active.spreads[col]);
        ((self.active.row(row).len() - 1) * (height - 1 + spread.ilog2() as usize), spread)
    }

    /// Divides a row by its common factor, if the goal allows.
    fn make_primitive(&mut self, i: usize) -> Result<()> {
        let (state, values) = (&self.active.state, self.active.row(i).iter().map(|entry| &entry.1));
        if state.goal.divides_rows() && !values.clone().any(R::is_unit) {
            let content = R::gcd_of(&state.context, values)?;
            if !content.is_unit() {
                self.active.state.rows[i] =
                    vector::try_map(self.active.row(i), |x| x.over(&content))?;
            }
        }
        Ok(())
    }

    /// Makes an entry of `row` divide its row and its column by gcd steps, as long as those are
    /// cheap, and then eliminates with it.
    fn force_pivot(&mut self, row: usize) -> Result<()> {
        let heights = &self.active.heights;
        let smallest =
            self.active.row(row).iter().min_by_key(|(j, x)| ((self.bits)(x), heights[*j]));
        let Some(&(col, _)) = smallest else { return Ok(()) };
        while let Some(pivot) = vector::entry(self.active.row(row), col).cloned() {
            let active = &self.active;
            let (length, height) = (active.row(row).len(), active.heights[col]);
            let in_row = active.row(row).iter().map(|(j, x)| (*j, x));
            let row_length = |i| active.row(i).len();
            if let Some((j, x)) = obstacle(&pivot, in_row, |j| active.heights[j])? {
                if !self.affords(row, [&pivot, &x], length, height + active.heights[j])? {
                    break;
                }
                self.active.mix_columns([col, j], Unimodular::eliminating(&pivot, &x)?)?;
            } else if let Some((i, x)) = obstacle(&pivot, active.column(col), row_length)? {
                if active.state.goal.divides_rows() {
                    self.make_primitive(row)?;
                } else if self.affords(row, [&pivot, &x], height, length + row_length(i))? {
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
    for (line, x) in entries {
        if best.is_none_or(|best| count(line) < count(best.0)) && !pivot.is_divisor_of(x)? {
            best = Some((line, x));
        }
    }
    Ok(best.map(|(line, x)| (line, x.clone())))
}
