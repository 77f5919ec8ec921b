//! What the normal forms ask of a regular block B, and the answers of Bareiss's elimination.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::engine::integer::bareiss::Bareiss;
use crate::engine::integer::layout::BlockLayout;
use crate::engine::integer::lifting::RANDOM_RANGE;
use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::matrix::Matrix;
use crate::modular::random::Random;

/// A proved fact about the group Zʳ/L, where L is the lattice of the rows of B.
pub(crate) enum Measure {
    /// |det B|.
    Order(BigInt),
    /// The last invariant factor.
    Exponent(BigInt),
}

pub(crate) trait RegularBlock {
    fn layout(&self) -> &BlockLayout<'_>;

    /// The y with B·y + u = 0 for `count` random integer u, as rows.
    fn random_solutions(&self, count: usize, random: &mut Random) -> Result<Fractions<BigInt>>;

    /// Whichever measure is cheaper, given a random solution.
    fn measure(&self, y: &Fractions<BigInt>) -> Result<Measure>;

    /// Each free column as a negated combination of the pivot columns before it, if all are such.
    /// That proves the rank and the pivots.
    fn free_columns(&self) -> Result<Option<Fractions<BigInt>>>;

    /// A number with the primes of the denominator of the free columns, if the rank is proved.
    fn free_denominator(&self) -> Result<Option<BigInt>> {
        Ok(self.free_columns()?.map(|x| x.denominator))
    }
}

impl RegularBlock for Bareiss<'_> {
    fn layout(&self) -> &BlockLayout<'_> {
        &self.layout
    }

    fn random_solutions(&self, count: usize, random: &mut Random) -> Result<Fractions<BigInt>> {
        let column = |_| {
            let mut column =
                Vec::from_iter(self.pivots.iter().map(|_| random.below(RANDOM_RANGE).into()));
            self.eliminate(&mut column).map(|()| column)
        };
        solutions(self, &(0..count).map(column).collect::<Result<Vec<_>>>()?)
    }

    fn measure(&self, _: &Fractions<BigInt>) -> Result<Measure> {
        Ok(Measure::Order(self.minor().abs()))
    }

    fn free_columns(&self) -> Result<Option<Fractions<BigInt>>> {
        solutions(self, &self.free_columns).map(Some)
    }
}

/// The solutions for some eliminated columns, in lowest terms.
fn solutions(lu: &Bareiss, columns: &[Vec<BigInt>]) -> Result<Fractions<BigInt>> {
    let rows = columns.iter().map(|column| lu.back_substitute(column)).collect::<Result<_>>()?;
    Fractions::new(Matrix::from_vectors(&(), lu.layout.rank(), rows), lu.minor())
}
