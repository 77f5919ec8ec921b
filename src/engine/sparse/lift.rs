//! Back substitution: from vectors y of the eliminated system to x = Q·y.

use super::elimination::{Substitution, Substitutions};
use super::line::{Line, check_lines};
use super::vector::{self, Accumulator, Rows};
use crate::error::{Limit, Result};
use crate::ring::Pid;
use crate::runtime::control::{check_limit, checkpoint};

/// Entries as (vector, position, value), ascending.
pub(super) type Triplets<R> = Vec<(usize, usize, R)>;

/// Q times each of the `vectors`, with the `image` of its j-th entry at `positions[j]`.
pub(super) fn lift<R: Pid, S>(
    context: &R::Context,
    substitutions: &Substitutions<R>,
    positions: &[usize],
    vectors: Rows<R>,
    image: impl Fn(&R) -> S,
) -> Result<Triplets<S>> {
    let count = vectors.count();
    check_lines(count)?;
    let unknowns = substitute(context, substitutions, positions.len(), vectors)?;
    let mut vectors = unknowns_by_vector(&unknowns, count, positions);
    let mut triplets = Vec::with_capacity(vectors.total());
    for k in 0..count {
        vector::sort(&mut vectors[k]);
        triplets.extend(vectors[k].iter().map(|&(position, x)| (k, position, image(x))));
    }
    Ok(triplets)
}

/// For each unknown, its values in the lifted vectors where it is not zero.
///
/// All vectors are lifted at once, one unknown after another, so that the work follows the nonzero
/// entries of the answer.
fn substitute<R: Pid>(
    context: &R::Context,
    Substitutions { steps, terms }: &Substitutions<R>,
    cols: usize,
    vectors: Rows<R>,
) -> Result<Rows<R>> {
    let (count, mut unknowns) = (vectors.count(), Rows::new(cols, 2 * terms.len()));
    for (k, vector) in vectors.iter().enumerate() {
        vector.iter().for_each(|(j, y)| unknowns.push(*j, (k, y.clone())));
    }
    drop(vectors);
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
    Ok(unknowns)
}

/// The entries of each of `count` vectors with their `positions`, in no order.
fn unknowns_by_vector<'a, R>(
    unknowns: &'a Rows<R>,
    count: usize,
    positions: &[usize],
) -> Rows<&'a R> {
    let Some((_, filler)) = unknowns.iter().flatten().next() else { return Rows::new(count, 0) };
    let mut lengths: Vec<Line> = vec![0; count];
    unknowns.iter().flatten().for_each(|(k, _)| lengths[*k] += 1);
    let mut vectors = Rows::with_room(lengths.into_iter().map(|n| n as usize), (0, filler));
    for (values, &position) in unknowns.iter().zip(positions) {
        values.iter().for_each(|(k, x)| vectors.push(*k, (position, x)));
    }
    vectors
}
