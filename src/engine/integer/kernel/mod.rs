//! A short basis of the nullspace, found without B⁻¹C or any large transform.
//!
//! With B the regular block and C its rows on the free columns, a solution is (x, α) with
//! B·x + C·α = 0. Y is the lattice of the α whose x is integral.
//!
//! 1. One random p-adic solution gives a congruence that holds on Y (`coordinates`).
//! 2. Its solutions Y′ ⊇ Y get a short basis (`gradual_feeding`).
//! 3. Only those short α are lifted, which takes few digits.
//! 4. The denominators that remain cut Y out of Y′ (`saturation`).
//! 5. A·X = 0 holds on the rows of B by construction, and is checked on the others. That proves the
//!    rank; if it fails, the prime was unlucky.

mod coordinates;
mod gradual_feeding;
mod rounding;
mod saturation;

#[cfg(test)]
mod tests;

use num_bigint::BigInt;

use self::coordinates::{Coordinates, Shortener};
use self::gradual_feeding::short_solutions;
use super::lifting::{LiftedBlock, Side};
use super::solved::SparseSolved;
use crate::engine::digits::Digits;
use crate::engine::solving::Solved;
use crate::error::Result;
use crate::matrix::{Matrix, check_dense_size};
use crate::runtime::control::checkpoint;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// In a random system x is about this much longer than α, its denominator included.
const EXPECTED_EXCESS_BITS: f64 = 10.0;

/// A basis of the nullspace, and one solution for each right-hand side that has any.
pub(super) struct Kernel {
    unknowns: usize,
    pivots: Vec<usize>,
    x: Digits,
    coordinates: Coordinates,
    /// The positions of the basis among the vectors.
    basis: Vec<usize>,
    /// For each right-hand side, the position of its solution.
    solutions: Vec<Option<usize>>,
}

impl Kernel {
    /// The kernel, unless the rank modulo this prime is too small. The columns from `unknowns` on
    /// are negated right-hand sides. A larger `core_size` gives shorter vectors.
    pub fn new(block: &LiftedBlock, unknowns: usize, core_size: usize) -> Result<Option<Self>> {
        let mut kernel = Self::of_regular_rows(block, unknowns, core_size, &short_solutions)?;
        let others = block.layout.other_rows();
        let mut image = kernel.coordinates.image(block, &others)?;
        let on_pivots = block.digits.view(&others, &block.layout.pivots).transpose();
        image.add_product(&kernel.x, &on_pivots.to_operand())?;
        for (i, own) in kernel.coordinates.own.iter().enumerate() {
            let is_solution = image.row_depth(i) == 0;
            match own.and_then(|column| column.checked_sub(unknowns)) {
                Some(rhs) => kernel.solutions[rhs] = is_solution.then_some(i),
                None if is_solution => kernel.basis.push(i),
                None => return Ok(None),
            }
        }
        Ok(Some(kernel))
    }

    /// The vectors for the rows of B alone, not yet sorted into basis and solutions.
    fn of_regular_rows(
        block: &LiftedBlock,
        unknowns: usize,
        core_size: usize,
        shorten: Shortener,
    ) -> Result<Self> {
        let mut coordinates =
            Coordinates::containing_solutions(block, unknowns, core_size, shorten)?;
        let rhs = coordinates.image(block, &block.layout.rows)?;
        let expected_bits = match block.layout.free.len() {
            1 => 2.0 * block.expected_determinant_bits(),
            _ => coordinates.alpha.longest().1,
        };
        let x = block.solver(Side::Right).solve(rhs, expected_bits + EXPECTED_EXCESS_BITS)?;
        let x = saturation::saturate(&mut coordinates, x, unknowns)?;
        let (pivots, solutions) =
            (block.layout.pivots.clone(), vec![None; block.layout.matrix.ncols() - unknowns]);
        Ok(Self { unknowns, pivots, x, coordinates, basis: Vec::new(), solutions })
    }

    /// The entries of a vector that may be nonzero, with their columns, in no order.
    fn entries(&self, i: usize) -> impl Iterator<Item = (usize, BigInt)> {
        let Coordinates { shared, alpha, own } = &self.coordinates;
        let on_pivots = self.pivots.iter().enumerate().map(move |(k, &j)| (j, self.x.entry(i, k)));
        let on_shared = shared.iter().enumerate().map(move |(k, &j)| (j, alpha.entry(i, k)));
        let own = own[i].filter(|&j| j < self.unknowns).map(|j| (j, BigInt::ONE));
        on_pivots.chain(on_shared).chain(own)
    }

    fn write(&self, i: usize, target: &mut [BigInt]) {
        self.entries(i).for_each(|(j, entry)| target[j] = entry);
    }

    pub fn to_dense(&self) -> Result<Solved<BigInt>> {
        let (rows, cols) = (self.basis.len(), self.unknowns);
        let mut entries = Vec::new();
        entries.resize_with(check_dense_size(rows, cols)?, || BigInt::ZERO);
        let targets = self.basis.iter().zip(entries.chunks_mut(cols.max(1)));
        let nanoseconds = steps([self.x.stride(), 10 + self.x.depth / 8]);
        parallel::try_for_each(
            ("writing the basis", 0, 1),
            targets,
            nanoseconds,
            |(&i, target)| {
                self.write(i, target);
                Ok(())
            },
        )?;
        let solution = |i: usize| {
            checkpoint("writing the solutions", i, self.x.rows)?;
            let mut solution = vec![BigInt::ZERO; cols];
            self.write(i, &mut solution);
            Ok(solution)
        };
        let solutions = self.solutions.iter().map(|position| position.map(solution).transpose());
        Ok(Solved {
            basis: Matrix::from_parts((), rows, cols, entries),
            solutions: solutions.collect::<Result<_>>()?,
        })
    }

    pub fn to_sparse(&self) -> Result<SparseSolved> {
        let mut solved = SparseSolved::new(self.unknowns, self.solutions.len());
        for &i in self.basis.iter().chain(self.solutions.iter().flatten()) {
            checkpoint("writing the basis", i, self.x.rows)?;
            let rhs = self.coordinates.own[i].filter(|&j| j >= self.unknowns);
            solved.push(self.entries(i).collect(), rhs);
        }
        Ok(solved)
    }

    /// A square matrix whose cokernel is Zᶠ/Y, the paper's U/S. A vector with an own column adds
    /// nothing to that.
    pub fn core_block(&self) -> Matrix<BigInt> {
        let Coordinates { alpha, own, .. } = &self.coordinates;
        let core = (0..own.len()).filter(|&i| own[i].is_none());
        let rows = core.map(|i| (0..alpha.cols).map(|j| alpha.entry(i, j)).collect());
        Matrix::from_vectors(&(), alpha.cols, rows.collect())
    }
}
