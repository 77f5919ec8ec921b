//! Big integers that are small are worked on in `i128`, until one overflows.

use std::any::Any;

use num_bigint::BigInt;

use super::lift::{self, Triplets};
use super::pivoting::{self, Pivots};
use super::system::System;
use super::vector;
use crate::error::{Error, Result};
use crate::matrix::SparseVector;
use crate::ring::Pid;

/// About the length of an element in bits.
pub(super) fn bits<R: Pid>(x: &R) -> u64 {
    let any: &dyn Any = x;
    if let Some(n) = any.downcast_ref::<i128>() {
        (i128::BITS - n.unsigned_abs().leading_zeros()).into()
    } else if let Some(n) = any.downcast_ref::<BigInt>() {
        n.bits()
    } else {
        // `Pid` has no size, but a long element has a long text.
        3 * x.to_string().len() as u64
    }
}

fn narrow(n: &BigInt) -> Result<i128> {
    n.try_into().map_err(|_| Error::Overflow)
}

fn widen(n: i128) -> BigInt {
    // Converting from one word is several times faster.
    i64::try_from(n).map_or_else(|_| n.into(), BigInt::from)
}

/// [`pivoting::eliminate`], in words for as long as they suffice.
pub(super) fn eliminate<R: Pid>(system: &mut System<R>, allowed: Pivots) -> Result<()> {
    if let Some(big) = (system as &mut dyn Any).downcast_mut::<System<BigInt>>()
        && let Ok(mut small) = big.map(narrow)
    {
        let outcome = pivoting::eliminate(&mut small, allowed);
        *big = small.map(|&n| Ok(widen(n)))?;
        if outcome != Err(Error::Overflow) {
            return outcome;
        }
    }
    pivoting::eliminate(system, allowed)
}

/// [`lift::lift`], in words if they suffice.
pub(super) fn lift<R: Pid>(
    system: &System<R>,
    vectors: Vec<SparseVector<R>>,
) -> Result<Triplets<R>> {
    let in_words = |system: &System<BigInt>, vectors: &Vec<SparseVector<BigInt>>| {
        let small = vectors.iter().map(|v| vector::map(v, narrow)).collect::<Result<_>>()?;
        lift::lift(&system.map(narrow)?, small, widen)
    };
    let mut lifted = Triplets::<R>::new();
    if !system.substitutions.is_empty()
        && let Some(big) = (system as &dyn Any).downcast_ref()
        && let Some(big_vectors) = (&vectors as &dyn Any).downcast_ref()
        && let Some(slot) = (&mut lifted as &mut dyn Any).downcast_mut()
    {
        match in_words(big, big_vectors) {
            Err(Error::Overflow) => {}
            outcome => return outcome.map(|triplets| *slot = triplets).map(|()| lifted),
        }
    }
    lift::lift(system, vectors, |x| x)
}
