//! Back substitution: from vectors y of the eliminated system to x = Q·y.

use super::system::{Substitution, System};
use super::vector::{self, Accumulator};
use crate::control::{check_limit, checkpoint};
use crate::error::{Limit, Result};
use crate::matrix::SparseVector;
use crate::ring::Pid;

/// Q times each of the `vectors`. All are lifted at once, one unknown after another, so that the
/// work follows the nonzero entries of the answer.
pub(super) fn lift<R: Pid>(
    system: &System<R>,
    vectors: Vec<SparseVector<R>>,
) -> Result<Vec<SparseVector<R>>> {
    let (count, steps) = (vectors.len(), system.substitutions.len());
    let mut unknowns = transpose(vectors, system.cols);
    let (mut sum, mut entries) = (Accumulator::new(&system.context, count), 0);
    for (done, substitution) in system.substitutions.iter().rev().enumerate() {
        checkpoint("substituting back", done, steps)?;
        match substitution {
            Substitution::Pivot { col, others, .. } => {
                unknowns[*col].drain(..).try_for_each(|(k, y)| sum.add(k, y))?;
                others
                    .iter()
                    .try_for_each(|(j, factor)| sum.add_multiple(factor, &unknowns[*j]))?;
                unknowns[*col] = sum.drain();
                entries += unknowns[*col].len() as u64;
            }
            Substitution::Mix { cols, step } => {
                let ([[a, b], [c, d]], pair) = (&step.0, cols.map(|j| &unknowns[j][..]));
                let mixed =
                    (vector::combination([a, c], pair)?, vector::combination([b, d], pair)?);
                entries += mixed.0.len().abs_diff(mixed.1.len()) as u64;
                (unknowns[cols[0]], unknowns[cols[1]]) = mixed;
            }
        }
        check_limit(Limit::DenseEntries, entries)?;
    }
    Ok(transpose(unknowns, count))
}

fn transpose<R>(vectors: Vec<SparseVector<R>>, length: usize) -> Vec<SparseVector<R>> {
    let mut counts = vec![0; length];
    vectors.iter().flatten().for_each(|(j, _)| counts[*j] += 1);
    let mut transposed = Vec::from_iter(counts.into_iter().map(Vec::with_capacity));
    for (i, vector) in vectors.into_iter().enumerate() {
        vector.into_iter().for_each(|(j, x)| transposed[j].push((i, x)));
    }
    transposed
}
