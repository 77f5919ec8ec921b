//! Rows with very many entries, such as a sum over all unknowns.
//!
//! Nearly every pivot would rewrite such a row, at a quadratic cost in all. So they sit out the
//! unit pivots, and then catch up in one pass each.

use super::elimination::{Elimination, RowStep, Substitution};
use super::vector::Accumulator;
use crate::error::Result;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// A row is long from this many entries, if that is also `LONG_FACTOR` times the average.
const LONG: Tuning = Tuning { tuned: 1000, lowered: 4 };
const LONG_FACTOR: Tuning = Tuning { tuned: 30, lowered: 1 };

/// Sets the long rows aside. No step may have been taken yet.
pub(super) fn set_aside<R: Pid>(state: &mut Elimination<R>) {
    let average = state.rows.total() / state.rows.count().max(1);
    let bound = LONG.get().max(LONG_FACTOR.get() * average + 1);
    for i in 0..state.rows.count() {
        if state.rows[i].len() >= bound {
            state.set_aside.push((i, state.rows[i].to_vec()));
            state.rows.release(i);
        }
    }
}

/// Puts the long rows back, as they would be had they taken part in all steps so far.
pub(super) fn catch_up<R: Pid>(state: &mut Elimination<R>) -> Result<()> {
    let (mut sum, count) = (Accumulator::new(&state.context, state.cols), state.set_aside.len());
    // A row stays aside until it is done, since its arithmetic may overflow.
    while let Some(&(target, ref entries)) = state.set_aside.last() {
        checkpoint("eliminating in long rows", count - state.set_aside.len(), count)?;
        entries.iter().try_for_each(|(j, x)| sum.add(*j, x.clone()))?;
        let (mut steps, mut pivots) = (Vec::new(), state.pivots.iter());
        for substitution in &state.substitutions.steps {
            if let Substitution::Twin { col, factor, twin } = substitution {
                let x = sum.take(*col);
                sum.add(*twin, x.try_mul(factor)?)?;
                sum.add(*col, x)?;
            } else if let Substitution::Pivot { col, others } = substitution
                && let Some(pivot) = pivots.next()
                && let x = sum.take(*col)
                && !x.vanishes()
            {
                sum.add_multiple(&x, &state.substitutions.terms[others.clone()])?;
                let factor = x.over(&pivot.value)?.try_neg()?;
                steps.push(RowStep::Add { target, factor, source: pivot.row });
            }
        }
        let mut row = Vec::new();
        sum.drain_into(&mut row);
        state.rows.replace(target, &mut row);
        state.set_aside.pop();
        steps.into_iter().for_each(|step| state.record(|| step));
    }
    Ok(())
}
