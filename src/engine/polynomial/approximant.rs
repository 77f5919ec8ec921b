//! Approximant bases by PM-Basis, which halves the order (Giorgi, Jeannerod and Villard, 2003).
//!
//! The approximants of an n×m matrix F at order σ are the rows p with p·F ≡ 0 modulo x^σ. The
//! basis P found here is n×n and in shifted weak Popov form, with its pivots on the diagonal.
//!
//! If P₁ is a basis at order h, and P₂ one for the residual P₁·F/x^h at order σ − h, under the
//! shifted degrees of P₁ as its shift, then P₂·P₁ is one at order σ.
//!
//! Each step raises the order by one. Its rank is that of the constant term of the residual
//! P·F/x^σ, and so at most the rank of F.

use super::choice::Choice;
use super::packing::{Packing, WHOLE};
use super::table::{Polys, View};
use crate::error::Result;
use crate::runtime::control::checkpoint;

/// The chosen rows of an approximant basis. `shift` becomes the shifted degrees of all its rows.
pub(super) fn approximants(
    packing: Packing,
    f: &View,
    order: usize,
    shift: &mut [i64],
    choice: Choice,
) -> Result<Polys> {
    PmBasis { packing, shift, done: 0, total: order }.basis(f, order, choice)
}

struct PmBasis<'a> {
    packing: Packing,
    /// The shifted degrees of the basis so far.
    shift: &'a mut [i64],
    /// The order reached so far, and the order to reach.
    done: usize,
    total: usize,
}

impl PmBasis<'_> {
    fn basis(&mut self, f: &View, order: usize, choice: Choice) -> Result<Polys> {
        let unit = self.packing.iterative_order(f.nrows, f.ncols);
        if order <= unit {
            checkpoint("approximating", self.done, self.total)?;
            self.done += order;
            return self.packing.iterate(f, order, self.shift, choice);
        }
        // Units times powers of two give the products lengths that just fit words and transforms.
        let half = unit << ((order - 1) / unit).ilog2();
        let first = self.basis(f, half, &|degrees, _| (0..degrees.len()).collect())?;
        let residual = self.packing.product(&first.view(), f, half..order)?;
        let second = self.basis(&residual.view(), order - half, choice)?;
        drop(residual);
        self.packing.product(&second.view(), &first.view(), WHOLE)
    }
}
