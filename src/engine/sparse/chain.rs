//! The invariant factors of a long diagonal with few distinct entries.

use crate::error::Result;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// A chain of divisors, as runs of equal elements from the largest down.
type Runs<R> = Vec<(R, usize)>;

/// The invariant factors of the matrix with this nonzero `diagonal`.
pub(super) fn invariant_factors<R: Pid>(diagonal: Vec<R>) -> Result<Vec<R>> {
    let (mut runs, count) = (Runs::new(), diagonal.len());
    let (mut factors, others): (Vec<_>, Vec<_>) = diagonal.into_iter().partition(R::is_unit);
    factors.iter_mut().for_each(|unit| *unit = R::one_in(&unit.context()));
    for (done, entry) in others.iter().enumerate() {
        checkpoint("Smith form", factors.len() + done, count)?;
        runs = insert(runs, entry.normal_associate()?)?;
    }
    factors.extend(runs.into_iter().rev().flat_map(|(x, length)| std::iter::repeat_n(x, length)));
    Ok(factors)
}

/// Passes `carry` down the chain, replacing each pair by its lcm and gcd. After the first element
/// of a run the carry divides the others, so they stay as they are.
fn insert<R: Pid>(runs: Runs<R>, mut carry: R) -> Result<Runs<R>> {
    let mut merged = Runs::with_capacity(runs.len() + 1);
    let mut push = |x: R, length: usize| match merged.last_mut() {
        Some(last) if last.0 == x => last.1 += length,
        _ if length > 0 => merged.push((x, length)),
        _ => {}
    };
    for (x, length) in runs {
        let gcd = x.try_gcd(&carry)?;
        push(x.try_mul(&carry.over(&gcd)?)?.normal_associate()?, 1);
        push(x, length - 1);
        carry = gcd;
    }
    push(carry, 1);
    Ok(merged)
}
