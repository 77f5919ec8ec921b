//! A short basis of the nullspace, found without K or any large transform.
//!
//! With B the regular block and C its rows on the free columns, a solution is (x, α) with
//! B·x + C·α = 0. Y is the lattice of the α whose x is integral.
//!
//! 1. One random p-adic solution gives a congruence that holds on Y (`coordinates`).
//! 2. Its solutions Y′ ⊇ Y get a short basis (`feeding`).
//! 3. Only those short α are lifted, which takes few digits.
//! 4. The denominators that remain cut Y out of Y′ (`gap`).
//! 5. A·X = 0 is checked on all rows. That proves the rank; if it fails, the prime was unlucky.

mod coordinates;
mod feeding;
mod gap;
mod rounding;

use num_bigint::BigInt;

use self::coordinates::Coordinates;
use super::lifting::{Side, System};
use crate::engine::digits::Digits;
use crate::error::Result;
use crate::matrix::{Matrix, SparseVector, check_dense_size};
use crate::runtime::control::checkpoint;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// In a random system x is about this much longer than α, its denominator included.
const EXPECTED_EXCESS_BITS: f64 = 10.0;

/// A basis of the nullspace, and one solution for each right-hand side that has any.
pub(super) struct Kernel {
    unknowns: usize,
    pub pivots: Vec<usize>,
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
    pub fn new(system: &System, unknowns: usize, core_size: usize) -> Result<Option<Self>> {
        let mut kernel = Self::of_regular_rows(system, unknowns, core_size)?;
        let all_rows = Vec::from_iter(0..system.matrix.nrows());
        let mut image = kernel.coordinates.image(system, &all_rows)?;
        let on_pivots = system.digits.block(&all_rows, &system.pivots).transpose();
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
    fn of_regular_rows(system: &System, unknowns: usize, core_size: usize) -> Result<Self> {
        let mut coordinates = Coordinates::containing_solutions(system, unknowns, core_size)?;
        let rhs = coordinates.image(system, system.rows())?;
        let expected_bits = coordinates.alpha.longest().1 + EXPECTED_EXCESS_BITS;
        let x = system.solver(Side::Right).solve(rhs, expected_bits)?;
        let x = gap::close(&mut coordinates, x, unknowns)?;
        let (pivots, solutions) =
            (system.pivots.clone(), vec![None; system.matrix.ncols() - unknowns]);
        Ok(Self { unknowns, pivots, x, coordinates, basis: Vec::new(), solutions })
    }

    pub fn nullity(&self) -> usize {
        self.basis.len()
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

    pub fn dense_basis(&self) -> Result<Matrix<BigInt>> {
        let (rows, cols) = (self.nullity(), self.unknowns);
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
        Ok(Matrix::from_parts((), rows, cols, entries))
    }

    /// The nonzero entries of each vector of the basis, by ascending column.
    pub fn sparse_basis(&self) -> Result<Vec<SparseVector<BigInt>>> {
        let vector = |(k, &i): (usize, &usize)| {
            checkpoint("writing the basis", k, self.nullity())?;
            let mut entries = Vec::from_iter(self.entries(i).filter(|(_, x)| *x != BigInt::ZERO));
            entries.sort_unstable_by_key(|&(j, _)| j);
            Ok(entries)
        };
        self.basis.iter().enumerate().map(vector).collect()
    }

    /// A solution for each right-hand side that has one.
    pub fn solutions(&self) -> Vec<Option<Vec<BigInt>>> {
        let vector = |i: usize| {
            let mut solution = vec![BigInt::ZERO; self.unknowns];
            self.write(i, &mut solution);
            solution
        };
        self.solutions.iter().map(|position| position.map(vector)).collect()
    }

    /// A square matrix whose cokernel is U/S. A vector with an own column adds nothing to that.
    pub fn core_block(&self) -> Matrix<BigInt> {
        let Coordinates { alpha, own, .. } = &self.coordinates;
        let core = (0..own.len()).filter(|&i| own[i].is_none());
        let rows = core.map(|i| (0..alpha.cols).map(|j| alpha.entry(i, j)).collect());
        Matrix::from_vectors(&(), alpha.cols, rows.collect())
    }
}
