//! Sums of sparse vectors.

use super::lists::Lists;
use crate::error::Result;
use crate::matrix::SparseVector;
use crate::ring::{Arithmetic, Pid};

/// Sparse vectors, each as its nonzero entries with their positions, which ascend.
pub(super) type Rows<R> = Lists<(usize, R)>;

/// How a sum changed a position of its first term.
pub(super) enum Change {
    Filled,
    Cancelled,
}

pub(super) fn entry<R>(vector: &[(usize, R)], position: usize) -> Option<&R> {
    vector.binary_search_by_key(&position, |entry| entry.0).ok().map(|k| &vector[k].1)
}

pub(super) fn map<R, S>(vector: &[(usize, R)], image: impl Fn(&R) -> S) -> SparseVector<S> {
    vector.iter().map(|(j, x)| (*j, image(x))).collect()
}

/// The vector with each entry moved from position j to `positions[j]`.
pub(super) fn renumbered<R>(mut vector: SparseVector<R>, positions: &[usize]) -> SparseVector<R> {
    vector.iter_mut().for_each(|entry| entry.0 = positions[entry.0]);
    sort(&mut vector);
    vector
}

/// Puts entries in the order of their positions.
pub(super) fn sort<R>(entries: &mut [(usize, R)]) {
    entries.sort_unstable_by_key(|entry| entry.0);
}

pub(super) fn try_map<R, S>(
    vector: &[(usize, R)],
    mut image: impl FnMut(&R) -> Result<S>,
) -> Result<SparseVector<S>> {
    let mut mapped = Vec::with_capacity(vector.len());
    for (j, x) in vector {
        mapped.push((*j, image(x)?));
    }
    Ok(mapped)
}

/// Writes `first` + `factor`·`second` to `sum`, and reports the positions that change.
#[inline]
pub(super) fn add_multiple<R: Pid>(
    sum: &mut SparseVector<R>,
    mut first: &[(usize, R)],
    factor: &R,
    second: &[(usize, R)],
    mut report: impl FnMut(usize, Change),
) -> Result<()> {
    sum.clear();
    for (j, y) in second {
        while let [entry, rest @ ..] = first
            && entry.0 < *j
        {
            sum.push(entry.clone());
            first = rest;
        }
        let mut value = factor.try_mul(y)?;
        match first {
            [(k, x), rest @ ..] if k == j => (value, first) = (x.try_add(&value)?, rest),
            _ => report(*j, Change::Filled),
        }
        if value.vanishes() { report(*j, Change::Cancelled) } else { sum.push((*j, value)) }
    }
    sum.extend_from_slice(first);
    Ok(())
}

/// a·`u` + b·`v`.
pub(super) fn combination<R: Pid>(
    [a, b]: [&R; 2],
    [u, v]: [&[(usize, R)]; 2],
) -> Result<SparseVector<R>> {
    let (mut first, mut sum) = (try_map(u, |x| a.try_mul(x))?, Vec::new());
    first.retain(|(_, x)| !x.vanishes());
    add_multiple(&mut sum, &first, b, v, |_, _| {})?;
    Ok(sum)
}

/// A dense vector that remembers where it is nonzero, so that a sum of many sparse vectors costs
/// no more than their entries.
pub(super) struct Accumulator<R> {
    values: Vec<R>,
    /// The positions that were zero when something was added there; some may repeat.
    touched: Vec<usize>,
    zero: R,
}

impl<R: Pid> Accumulator<R> {
    pub fn new(context: &R::Context, length: usize) -> Self {
        let zero = R::zero_in(context);
        Self { values: vec![zero.clone(); length], touched: Vec::new(), zero }
    }

    pub fn add(&mut self, position: usize, x: R) -> Result<()> {
        let value = &mut self.values[position];
        if value.vanishes() {
            self.touched.push(position);
            *value = x;
        } else {
            *value = value.try_add(&x)?;
        }
        Ok(())
    }

    pub fn add_multiple(&mut self, factor: &R, vector: &[(usize, R)]) -> Result<()> {
        vector.iter().try_for_each(|(j, x)| self.add(*j, factor.try_mul(x)?))
    }

    /// Removes and returns one entry.
    pub fn take(&mut self, position: usize) -> R {
        std::mem::replace(&mut self.values[position], self.zero.clone())
    }

    /// Moves all entries to the end of `vector`.
    pub fn drain_into(&mut self, vector: &mut SparseVector<R>) {
        let mut touched = std::mem::take(&mut self.touched);
        touched.retain(|&j| !self.values[j].vanishes());
        touched.sort();
        touched.dedup();
        vector.extend(touched.drain(..).map(|j| (j, self.take(j))));
        self.touched = touched;
    }
}
