//! The implicit Schur complement: elimination without fill, for rank and invariant factors.
//!
//! Let Q be a product of substitutions x(j) += Σ q(k)·x(k), which is unimodular. If some rows of
//! A·Q vanish outside as many columns, and are triangular with units on those, then A is equivalent
//! to an identity ⊕ S, where S is A·Q in the other rows and columns. Here Q is kept as that list of
//! substitutions, and S is never stored: one pass over A and Q gives sixteen of its rows or columns.
//!
//! 1. `peeling` finds most pivots from the pattern of A alone. For a boundary map, S is then large
//!    and full, but of low rank.
//! 2. `sampling` takes a few short rows of S at a time as further pivots, until S seems to be zero
//!    but for a few columns.
//! 3. `remainder` computes every entry of S, and keeps those that are not zero.
//!
//! Random vectors only choose the pivots. The last step is exact whatever was chosen.

mod lanes;

mod forms;

mod complement;

mod peeling;
mod sampling;

mod remainder;

use self::complement::Complement;
use self::lanes::Domain;
use self::peeling::{Growth, Oriented};
use super::elimination::{Elimination, Pivot};
use super::vector::{self, Rows};
use super::word::Word;
use crate::error::{Error, Result};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// Up to this squared norm of S, its entries usually stay exact in floats through all sampling.
const SAFE_NORM: f64 = (1u64 << 38) as f64;

/// A sampled pivot costs as much time as this many columns of the remainder.
const COLUMNS_FOR_A_PIVOT: i64 = 5;

/// The time that peeling takes for each entry.
const PEELING_NANOSECONDS: f64 = 100.0;

/// An equivalent of the `untouched` matrix with most of its pivots taken, unless the entries of S
/// outgrow floats, or what is stored outgrows the limits. Its substitutions are not kept.
pub(super) fn condense(untouched: Elimination<Word>) -> Result<Option<Elimination<Word>>> {
    let (context, goal, cols) = (untouched.context, untouched.goal, untouched.cols);
    let mut condensed = Elimination::new(context, goal, cols, Rows::new(untouched.rows.count(), 0));
    for complement in complements(untouched)? {
        match complete(complement, &mut condensed) {
            Ok(()) => return Ok(Some(condensed)),
            Err(Error::Overflow) => {}
            Err(Error::LimitExceeded { .. }) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}

/// The complements from several ways of peeling, the most promising first.
///
/// Which way leaves small entries differs from matrix to matrix, and each is soon tried.
fn complements(untouched: Elimination<Word>) -> Result<Vec<Complement>> {
    let domain = Domain::of_characteristic(untouched.context);
    let sides = Oriented::both(&untouched.rows, untouched.cols);
    let ways = [Growth::Broad, Growth::Compact].map(|growth| [(0, growth), (1, growth)]);
    // Residues do not grow, so only the number of pivots matters for them.
    let ways = if let Domain::Integers = domain { ways.concat() } else { ways[0].to_vec() };
    let nanoseconds = PEELING_NANOSECONDS * steps([ways.len(), sides[0].entries()]);
    let peeled = parallel::try_map(ways, nanoseconds, |(side, growth)| {
        let complement = peeling::peel(&sides, side, growth, domain)?;
        Ok(sampling::squared_norm(&complement).ok().map(|norm| (norm.max(SAFE_NORM), complement)))
    })?;
    let mut ranked = Vec::from_iter(peeled.into_iter().flatten());
    // The rank is the same for all, so each pivot from peeling saves a sampled one.
    let time = |s: &Complement| s.width as i64 - COLUMNS_FOR_A_PIVOT * s.pivots.len() as i64;
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0).then(time(&a.1).cmp(&time(&b.1))));
    Ok(ranked.into_iter().map(|(_, complement)| complement).collect())
}

/// Finds the other pivots and the remainder, and then writes all to the empty `condensed`.
fn complete(mut complement: Complement, condensed: &mut Elimination<Word>) -> Result<()> {
    let sample = sampling::sample(&mut complement)?;
    let entries = remainder::entries(&complement, &sample)?;
    let (characteristic, peeled) = (condensed.context, complement.pivots.len());
    let sampled = sample.units.iter().map(|&(row, col)| complement.position(row, col));
    let pivot = |(row, col)| Pivot { row, col, value: Word::one_in(&characteristic) };
    condensed.pivots = complement.pivots.iter().copied().chain(sampled).map(pivot).collect();
    condensed.plain_pivots = sample.plain_units.map(|count| peeled + count);
    for (row, col, value) in entries {
        let (i, j) = complement.position(row, col);
        let x = Word::from_integer(value as i64, &characteristic);
        // Modulo a large prime, an integer may have become zero.
        if !x.vanishes() {
            condensed.rows.push(i, (j, x));
        }
    }
    (0..condensed.rows.count()).for_each(|i| vector::sort(&mut condensed.rows[i]));
    Ok(())
}
