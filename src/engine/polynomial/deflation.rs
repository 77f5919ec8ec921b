//! A smaller matrix with the same invariant factors, but for some that are 1.
//!
//! Let A = (A₁ | A₂) have m rows of degrees s, let A₁ have k columns and rank k, and let N be a basis
//! of its left kernel that is reduced for the shift s. If the k×k minors of A₁ are coprime, then A₁
//! is equivalent to an identity above zeros, and A to an identity beside N·A₂.
//!
//! The degrees of N tell whether they are. Each maximal minor of N is the complementary one of A₁,
//! divided by their gcd g. If the leading matrix of A₁ has rank k, one of the latter has the full
//! degree of its rows. So the shifted degrees of N sum to Σs − deg g.

use super::degrees::{Degrees, leading_rank, pivot};
use super::kernel::kernel;
use super::packing::{Packing, WHOLE};
use super::table::{Polys, Table, View, longest};
use crate::error::Result;
use crate::modular::polynomial::trimmed;
use crate::modular::random::Random;
use crate::runtime::cutoff::Cutoff;

/// Up to this many rows, determinants and gcds of the entries cost less than a kernel.
const FEW_ROWS: Cutoff = Cutoff { tuned: 3, lowered: 1 };

/// A step must remove at least one in so many rows, or there would be too many steps.
const LEAST_SHARE: usize = 8;

/// The number of invariant factors 1 that were split off, and the matrix that has the others.
pub(super) fn deflate(packing: Packing, a: &View) -> Result<(usize, Polys)> {
    let (mut units, mut rest, mut random) = (0, a.to_polys(), Random::new(0));
    loop {
        [rest, _] = rest.partition(|row| longest(row) > 0);
        let Some(smaller) = step(packing, &rest.view(), &mut random)? else {
            return Ok((units, rest));
        };
        (units, rest) = (units + rest.nrows - smaller.nrows, smaller);
    }
}

/// N·A₂ for an A₁ that has half the rank of the leading matrix, if its minors are coprime.
fn step(packing: Packing, a: &View, random: &mut Random) -> Result<Option<Polys>> {
    if FEW_ROWS >= a.nrows {
        return Ok(None);
    }
    let (modulus, degrees) = (packing.modulus(), Degrees::of(packing, a).rows);
    let k = leading_rank(packing, a, &degrees)? / 2;
    if k == 0 || k * LEAST_SHARE < a.nrows {
        return Ok(None);
    }
    // With random multiples of the other columns added, the minors are nearly always coprime unless
    // fewer than k invariant factors are 1.
    let mut first = a.select_columns(&Vec::from_iter(0..k)).to_polys();
    let second = a.select_columns(&Vec::from_iter(k..a.ncols));
    let mixing = |_, _| trimmed(&[random.below(modulus.get())]).to_vec();
    packing.sub_product(&mut first, 0, &second, &Table::from_fn(a.ncols - k, k, mixing).view())?;
    if leading_rank(packing, &first.view(), &degrees)? < k {
        return Ok(None);
    }
    let shift = Vec::from_iter(degrees.iter().map(|&degree| degree as i64));
    let relations = kernel(packing, &first.view(), &shift)?;
    let pivots = Vec::from_iter(relations.rows().filter_map(|row| pivot(packing, row, &shift)));
    if pivots.iter().map(|term| term.degree).sum::<i64>() < shift.iter().sum() {
        return Ok(None);
    }
    // `verify` checks kernels by invariant factors, so this one is not taken on trust. Were it not
    // saturated, N·A₂ would have a factor other than 1.
    let is_reduced = pivots.len() == a.nrows - k && pivots.is_sorted_by(|a, b| a.column < b.column);
    let image = packing.product(&relations.view(), &first.view(), WHOLE)?;
    let is_kernel = is_reduced && longest(&image.entries) == 0;
    is_kernel.then(|| packing.product(&relations.view(), &second, WHOLE)).transpose()
}
