//! Back substitution: from vectors y of the eliminated system to x = Q·y.

use super::elimination::Substitution;
use super::vector::{self, Accumulator};
use crate::error::{Limit, Result};
use crate::matrix::SparseVector;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::{check_limit, checkpoint};

/// Entries as (vector, position, value), ascending.
pub(super) type Triplets<R> = Vec<(usize, usize, R)>;

/// Q times each of the `vectors`, with the `image` of its j-th entry at `positions[j]`.
///
/// All are lifted at once, one unknown after another, so that the work follows the nonzero entries
/// of the answer.
pub(super) fn lift<R: Pid, S: Clone>(
    context: &R::Context,
    substitutions: &[Substitution<R>],
    positions: &[usize],
    vectors: Vec<SparseVector<R>>,
    image: impl Fn(R) -> S,
) -> Result<Triplets<S>> {
    let (count, steps) = (vectors.len(), substitutions.len());
    // For each unknown, its values in the vectors where it is not zero.
    let mut unknowns = vec![Vec::new(); positions.len()];
    for (k, vector) in vectors.into_iter().enumerate() {
        vector.into_iter().for_each(|(j, y)| unknowns[j].push((k, y)));
    }
    let (mut sum, mut entries) = (Accumulator::new(context, count), 0);
    for (done, substitution) in substitutions.iter().rev().enumerate() {
        checkpoint("substituting back", done, steps)?;
        match substitution {
            Substitution::Pivot { col, others } => {
                unknowns[*col].drain(..).try_for_each(|(k, y)| sum.add(k, y))?;
                others
                    .iter()
                    .try_for_each(|(j, factor)| sum.add_multiple(factor, &unknowns[*j]))?;
                unknowns[*col] = sum.drain();
                entries += unknowns[*col].len() as u64;
            }
            Substitution::Twin { col, factor, twin } => {
                let (own, added) = (&unknowns[*col], &unknowns[*twin]);
                let mut total = Vec::with_capacity(own.len() + added.len());
                vector::add_multiple(&mut total, own, factor, added, |_, _| {})?;
                entries += added.len() as u64;
                unknowns[*col] = total;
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

    // A counting sort by vector.
    let mut next = vec![0; count + 1];
    unknowns.iter().flatten().for_each(|(k, _)| next[k + 1] += 1);
    (0..count).for_each(|k| next[k + 1] += next[k]);
    let mut triplets = vec![(0, 0, image(R::zero_in(context))); next[count]];
    for (j, values) in unknowns.into_iter().enumerate() {
        for (k, x) in values {
            triplets[next[k]] = (k, positions[j], image(x));
            next[k] += 1;
        }
    }
    if !positions.is_sorted() {
        let vectors = triplets.chunk_by_mut(|a, b| a.0 == b.0);
        vectors.for_each(|vector| vector.sort_unstable_by_key(|entry| entry.1));
    }
    Ok(triplets)
}
