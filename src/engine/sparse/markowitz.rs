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
    let (given, mut fewest) = (search.active.entries, usize::MAX);
    loop {
        fewest = fewest.min(search.active.entries);
        if search.active.entries - fewest > budget {
            return Ok(Ending::OverBudget);
        } else if has_filled_in(&search.active, given)? {
            return Ok(Ending::FilledIn);
        }
        let goes_on =
            search.take_unit()? || (allowed == Allowed::Any && search.try_without_unit()?);
        if !goes_on {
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
