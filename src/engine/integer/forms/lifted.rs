//! The answers of p-adic lifting to what the normal forms ask of a regular block.

use num_bigint::BigInt;
use num_traits::Signed;

use super::block::{Measure, RegularBlock};
use super::determinant::{Proof, determinant};
use crate::engine::integer::bareiss::Bareiss;
use crate::engine::integer::kernel::Kernel;
use crate::engine::integer::layout::BlockLayout;
use crate::engine::integer::lifting::{LiftedBlock, PivotRule, RationalSolution, Side};
use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::modular::random::Random;

impl RegularBlock for LiftedBlock<'_> {
    fn layout(&self) -> &BlockLayout<'_> {
        &self.layout
    }

    fn random_solutions(&self, count: usize, random: &mut Random) -> Result<Fractions<BigInt>> {
        LiftedBlock::random_solutions(self, Side::Right, count, random)?.into_fractions()
    }

    fn measure(&self, y: &Fractions<BigInt>) -> Result<Measure> {
        let bits = y.numerators.entries().iter().map(BigInt::bits).max().unwrap_or(0);
        let proof = Proof::new(self, &y.denominator, bits as f64);
        Ok(match proof.favours_inverse()? {
            true => Measure::Exponent(proof.exponent()?),
            false => Measure::Order(proof.by_remainders()?.abs()),
        })
    }

    fn free_columns(&self) -> Result<Option<Fractions<BigInt>>> {
        free_columns(self)?.map(RationalSolution::into_fractions).transpose()
    }

    /// The order of Zᶠ/Y, whose exponent is that denominator. The short nullspace gives it without
    /// solving for the free columns.
    fn free_denominator(&self) -> Result<Option<BigInt>> {
        let order = |kernel: Kernel| {
            let core = kernel.core_block();
            let attempt = |block: &LiftedBlock| {
                block.layout.free.is_empty().then(|| determinant(block)).transpose()
            };
            LiftedBlock::try_primes(&core, core.ncols(), PivotRule::Leftmost, attempt)?
                .map_or_else(|| Ok(Bareiss::new(&core)?.determinant()), Ok)
        };
        Kernel::new(self, self.layout.matrix.ncols(), 0)?.map(order).transpose()
    }
}

/// Each free column as a negated combination of the pivot columns before it, if all are such,
/// on the rows outside B too.
pub(crate) fn free_columns(block: &LiftedBlock) -> Result<Option<RationalSolution>> {
    let Some(x) = block.dependencies(&block.layout.free)? else { return Ok(None) };
    let others = block.layout.other_rows();
    let on_pivots = block.digits.view(&others, &block.layout.pivots).transpose().to_operand();
    let mut image = block.digits.view(&others, &block.layout.free).transpose().to_digits();
    image.set_depth(image.depth + block.radix.depth_for(x.denominator.bits() as f64));
    let mut image = image.scaled(&x.denominator)?;
    image.add_product(&x.numerators, &on_pivots)?;
    Ok((image.used_depth() == 0).then_some(x))
}
