//! From a sum of cyclic modules of any orders to generators of its invariant factors.
//!
//! Each generator is split into parts whose orders are powers of pairwise coprime elements. The sum
//! of the largest part for each element generates the last invariant factor, and so on down. Nothing
//! is factored, and no dense matrix is needed.

use crate::error::Result;
use crate::matrix::SparseMatrix;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// Given independent `generators` of these `orders`, none of which is zero or a unit, returns one
/// for each invariant factor, and of that order.
pub(crate) fn in_a_chain<R: Pid>(
    generators: SparseMatrix<R>,
    orders: &[R],
) -> Result<SparseMatrix<R>> {
    if is_chain(orders)? {
        return Ok(generators);
    }
    // Each term is the place of an invariant factor from the last, a generator and its multiplier.
    let (base, mut terms, mut count) = (coprime_base(orders.to_vec())?, Vec::new(), 0);
    for (done, element) in base.iter().enumerate() {
        checkpoint("merging generators", done, base.len())?;
        let (mut cofactors, mut parts) = (orders.to_vec(), Vec::new());
        for (i, cofactor) in cofactors.iter_mut().enumerate() {
            let exponent = cofactor.remove_factor(element)?;
            parts.extend((exponent > 0).then_some((exponent, i)));
        }
        parts.sort_unstable();
        count = count.max(parts.len());
        let from_last = parts.into_iter().rev().enumerate();
        terms.extend(from_last.map(|(place, (_, i))| (place, i, cofactors[i].clone())));
    }
    let triplets = terms.into_iter().map(|(place, i, x)| (count - 1 - place, i, x));
    SparseMatrix::<R>::from_triplets_in(
        generators.context().clone(),
        count,
        orders.len(),
        triplets,
    )?
    .classical_product(&generators)
}

fn is_chain<R: Pid>(orders: &[R]) -> Result<bool> {
    orders.windows(2).try_fold(true, |so_far, pair| Ok(so_far && pair[0].is_divisor_of(&pair[1])?))
}

/// Pairwise coprime non-units, of whose powers each of the nonzero elements `pending` is a product
/// up to a unit.
fn coprime_base<R: Pid>(mut pending: Vec<R>) -> Result<Vec<R>> {
    let (mut base, total) = (Vec::<R>::new(), pending.len());
    'pending: while let Some(x) = pending.pop() {
        if x.is_unit() {
            continue;
        }
        checkpoint("merging generators", total.saturating_sub(pending.len()), total)?;
        for i in 0..base.len() {
            let gcd = base[i].try_gcd(&x)?;
            if !gcd.is_unit() {
                pending.extend([base.swap_remove(i).over(&gcd)?, x.over(&gcd)?, gcd]);
                continue 'pending;
            }
        }
        base.push(x);
    }
    Ok(base)
}
