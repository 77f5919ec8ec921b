//! Markowitz's elimination: its phases, and when it stops.

use super::active::Active;
use super::elimination::{Elimination, Goal};
use super::long_rows;
use super::search::{Bits, Search};
use crate::error::{Limit, Result};
use crate::matrix::check_dense_size;
use crate::ring::Pid;
use crate::runtime::control::check_limit;
use crate::runtime::cutoff::Cutoff;

/// A half-filled matrix with this many entries goes to the dense engine, though it has units left.
/// A smaller one goes on, since pivots keep its basis sparse.
const LARGE_CORE: Cutoff = Cutoff { tuned: 500_000, lowered: 60 };

/// A core that is too large to hold dense is given up once one entry in this many is filled. It
/// would fill up within a few more pivots, and be refused only after taking all that memory.
const HOPELESS_SHARE: usize = 16;

/// Why an elimination has stopped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// No cheap pivot is left.
    Exhausted,
    /// The rest is so full that it is better left to the dense engine.
    FilledIn,
    /// The rest has gained more entries than it was allowed. The elimination is unfinished.
    OverBudget,
}

/// Which pivots an elimination may take.
#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    Units,
    Any,
}

/// Begins or resumes the elimination, until the entries rise by over `budget` from their fewest.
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
    let mut search = Search::new(Active::new(state), bits);
    let (mut watch, mut fewest) = (FillWatch::new(&search.active), usize::MAX);
    loop {
        fewest = fewest.min(search.active.entries);
        if search.active.entries - fewest > budget {
            return Ok(Ending::OverBudget);
        } else if watch.has_filled_in(&search.active)? {
            return Ok(Ending::FilledIn);
        }
        let goes_on =
            search.take_unit()? || (allowed == Allowed::Any && search.try_without_unit()?);
        if !goes_on {
            return Ok(Ending::Exhausted);
        }
    }
}

/// Follows the number of entries, to stop the elimination before it takes memory in vain.
struct FillWatch {
    given: usize,
    /// The entries and the live rows when the entries last doubled, or at the start.
    last_doubling: (usize, usize),
}

impl FillWatch {
    fn new<R: Pid>(active: &Active<'_, R>) -> Self {
        Self { given: active.entries, last_doubling: (active.entries, active.live_rows) }
    }

    /// Whether to stop for the dense engine. The fill must keep to the limit on entries.
    fn has_filled_in<R: Pid>(&mut self, active: &Active<'_, R>) -> Result<bool> {
        let Active { entries, live_rows, live_cols, .. } = *active;
        let has_grown = entries > self.given;
        if has_grown {
            check_limit(Limit::DenseEntries, (entries - self.given) as u64)?;
        }
        // Fill feeds on itself. If the entries have doubled while under an eighth of the rows went,
        // each further doubling takes about half as many, and the core is full before a quarter go.
        let mut is_exploding = false;
        if entries > 2 * self.last_doubling.0 {
            is_exploding = live_rows > self.last_doubling.1 / 8 * 7;
            self.last_doubling = (entries, live_rows);
        }
        let share = live_rows.saturating_mul(live_cols).div_ceil(entries.max(1));
        let is_refused = |quarters: usize| {
            check_dense_size(live_rows / 4 * quarters, live_cols / 4 * quarters).is_err()
        };
        let is_hopeless = || {
            (is_exploding && is_refused(3))
                || (has_grown && share <= HOPELESS_SHARE && is_refused(4))
        };
        Ok(LARGE_CORE <= entries && (share <= 2 || is_hopeless()))
    }
}
