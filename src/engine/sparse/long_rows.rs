//! Rows with very many entries, such as a sum over all unknowns.
//!
//! Nearly every pivot would rewrite such a row, at a quadratic cost in all. So they sit out the
//! unit pivots, and then catch up in one pass each.

use super::system::{RowStep, Substitution, System};
use super::vector::Accumulator;
use crate::error::Result;
use crate::matrix::SparseVector;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;

/// A row is long from this many entries, if that is also `LONG_FACTOR` times the average.
const LONG: Tuning = Tuning { tuned: 1000, lowered: 4 };
const LONG_FACTOR: Tuning = Tuning { tuned: 30, lowered: 1 };

/// Removes the long rows, and returns them with their indices.
pub(super) fn set_aside<R: Pid>(system: &mut System<R>) -> Vec<(usize, SparseVector<R>)> {
    let average = system.rows.iter().map(Vec::len).sum::<usize>() / system.rows.len().max(1);
    let bound = LONG.get().max(LONG_FACTOR.get() * average + 1);
    let long = system.rows.iter_mut().enumerate().filter(|(_, row)| row.len() >= bound);
    long.map(|(i, row)| (i, std::mem::take(row))).collect()
}

/// Puts the `long` rows back, as they would be had they taken part in all unit pivots so far.
pub(super) fn catch_up<R: Pid>(
    system: &mut System<R>,
    long: Vec<(usize, SparseVector<R>)>,
) -> Result<()> {
    let (mut sum, count) = (Accumulator::new(&system.context, system.cols), long.len());
    for (done, (target, entries)) in long.into_iter().enumerate() {
        checkpoint("eliminating in long rows", done, count)?;
        entries.into_iter().try_for_each(|(j, x)| sum.add(j, x))?;
        let mut steps = Vec::new();
        for substitution in &system.substitutions {
            if let Substitution::Twin { col, factor, twin } = substitution {
                let x = sum.take(*col);
                sum.add(*twin, x.try_mul(factor)?)?;
                sum.add(*col, x)?;
            } else if let Substitution::Pivot { row, col, pivot, others } = substitution
                && let x = sum.take(*col)
                && !x.vanishes()
            {
                sum.add_multiple(&x, others)?;
                steps.push(RowStep::Add {
                    target,
                    factor: x.over(pivot)?.try_neg()?,
                    source: *row,
                });
            }
        }
        system.rows[target] = sum.drain();
        steps.into_iter().for_each(|step| system.record(|| step));
    }
    Ok(())
}
