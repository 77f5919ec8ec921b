//! Back substitution: from vectors y of the eliminated system to x = Q·y.

use super::elimination::{Substitution, Substitutions};
use super::vector::{self, Accumulator, Rows};
use crate::error::{Limit, Result};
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
    substitutions: &Substitutions<R>,
    positions: &[usize],
    vectors: &Rows<R>,
    image: impl Fn(&R) -> S,
) -> Result<Triplets<S>> {
    let (count, Substitutions { steps, terms }) = (vectors.count(), substitutions);
    // For each unknown, its values in the vectors where it is not zero.
    let mut unknowns = Rows::new(positions.len(), 0);
    for (k, vector) in vectors.iter().enumerate() {
        vector.iter().for_each(|(j, y)| unknowns.push(*j, (k, y.clone())));
    }
    let (mut sum, mut values, mut entries) = (Accumulator::new(context, count), Vec::new(), 0);
    for (done, substitution) in steps.iter().rev().enumerate() {
        checkpoint("substituting back", done, steps.len())?;
        match substitution {
            Substitution::Pivot { col, others } => {
                unknowns[*col].iter().try_for_each(|(k, y)| sum.add(*k, y.clone()))?;
                for (j, factor) in &terms[others.clone()] {
                    sum.add_multiple(factor, &unknowns[*j])?;
                }
                sum.drain_into(&mut values);
                entries += values.len() as u64;
                unknowns.replace(*col, &mut values);
            }
            Substitution::Twin { col, factor, twin } => {
                let (own, added) = (&unknowns[*col], &unknowns[*twin]);
                vector::add_multiple(&mut values, own, factor, added, |_, _| {})?;
                entries += added.len() as u64;
                unknowns.replace(*col, &mut values);
            }
            Substitution::Mix { cols, step } => {
                let ([[a, b], [c, d]], pair) = (&step.0, cols.map(|j| &unknowns[j]));
                let mut mixed =
                    (vector::combination([a, c], pair)?, vector::combination([b, d], pair)?);
                entries += mixed.0.len().abs_diff(mixed.1.len()) as u64;
                unknowns.replace(cols[0], &mut mixed.0);
                unknowns.replace(cols[1], &mut mixed.1);
            }
        }
        check_limit(Limit::DenseEntries, entries)?;
    }

    // A counting sort by vector.
    let mut next = vec![0; count + 1];
    unknowns.iter().flatten().for_each(|(k, _)| next[k + 1] += 1);
    (0..count).for_each(|k| next[k + 1] += next[k]);
    let mut triplets = vec![(0, 0, image(&R::zero_in(context))); next[count]];
    for (j, values) in unknowns.iter().enumerate() {
        for &(k, ref x) in values {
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
