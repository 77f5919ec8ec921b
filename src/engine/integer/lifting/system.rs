//! A matrix seen modulo one prime: its rank there, and a regular block B of that size.

use num_bigint::BigInt;

use super::solver::{Fractions, Solver};
use crate::engine::digits::Digits;
use crate::engine::digits::Expanded;
use crate::engine::digits::Operand;
use crate::engine::digits::Radix;
use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::modular::echelon::Echelon;
use crate::modular::random::Random;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// Random right-hand sides lie below this. A prime factor q of a denominator escapes one of them
/// with a chance near 1/q, and no better than 1/range.
const RANDOM_RANGE: u64 = 1 << 9;

pub(crate) struct System<'a> {
    pub matrix: &'a Matrix<BigInt>,
    pub digits: Expanded,
    pub radix: Radix,
    pub echelon: Echelon,
    /// The columns of B, ascending. Its rows are those of `echelon`.
    pub pivots: Vec<usize>,
    /// The other columns.
    pub free: Vec<usize>,
}

/// Which equation a solver answers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    /// y·B + u = 0.
    Left,
    /// B·x + u = 0, with x and u held as rows.
    Right,
}

/// Which columns B may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pivots {
    /// Those of the echelon form.
    Leftmost,
    /// Any. A long entry outside B lengthens one solution, and within B all of them.
    Short,
}

impl Pivots {
    fn echelon(
        self,
        digits: &Expanded,
        (rows, cols): (usize, usize),
        radix: Radix,
    ) -> Result<Echelon> {
        let mut long = if self == Self::Short { digits.long_columns() } else { Vec::new() };
        long.retain(|&j| j < cols);
        if !long.is_empty() && rows + long.len() <= cols {
            let mut residues = digits.residues(cols);
            residues.chunks_mut(cols).for_each(|row| long.iter().for_each(|&j| row[j] = 0.0));
            let echelon = Echelon::new(residues, rows, cols, radix.modulus)?;
            if echelon.rank() == rows {
                return Ok(echelon);
            }
        }
        Echelon::new(digits.residues(cols), rows, cols, radix.modulus)
    }
}

impl<'a> System<'a> {
    /// Runs `attempt` on one prime after another until it accepts one. Pivots are sought in the
    /// first `unknowns` columns. Only a matrix with millions of digits can defeat every prime.
    pub fn try_primes<T: Send>(
        matrix: &'a Matrix<BigInt>,
        unknowns: usize,
        choice: Pivots,
        attempt: impl Fn(&Self) -> Result<Option<T>> + Send,
    ) -> Result<Option<T>> {
        // Below this estimate, hardly any single step is worth a second thread.
        let nanoseconds = steps([matrix.entries().len(), matrix.nrows().min(unknowns)]) / 64.0;
        parallel::inside(nanoseconds, move || {
            for radix in Radix::primes() {
                let digits = Expanded::new(matrix, radix)?;
                let echelon = choice.echelon(&digits, (matrix.nrows(), unknowns), radix)?;
                let mut pivots = echelon.pivots.clone();
                pivots.sort_unstable();
                let free = row::complement(&pivots, matrix.ncols());
                if let Some(result) =
                    attempt(&Self { matrix, digits, radix, echelon, pivots, free })?
                {
                    return Ok(Some(result));
                }
            }
            Ok(None)
        })
    }

    /// The rank modulo the prime, which is at most the true one.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub fn rows(&self) -> &[usize] {
        &self.echelon.rows
    }

    pub fn other_rows(&self) -> Vec<usize> {
        row::complement(self.rows(), self.matrix.nrows())
    }

    pub fn solver(&self, side: Side) -> Solver {
        let (rank, echelon) = (self.rank(), &self.echelon);
        let order = echelon.ascending_order();
        let fill = |i: usize, row: &mut [f64]| match side {
            Side::Left => (0..rank).for_each(|j| row[j] = -echelon.inverse(order[i], j)),
            Side::Right => (0..rank).for_each(|j| row[j] = -echelon.inverse(order[j], i)),
        };
        let block = self.digits.block(self.rows(), &self.pivots);
        Solver {
            matrix: if side == Side::Left { block } else { block.transpose() }.to_operand(),
            negated_inverse: Operand::from_rows((rank, rank, 1), fill, Vec::new()),
        }
    }

    /// The solutions for `count` random right-hand sides. Their denominator divides det B.
    pub fn random_solutions(
        &self,
        side: Side,
        count: usize,
        random: &mut Random,
    ) -> Result<Fractions> {
        let entries = (0..count * self.rank()).map(|_| random.below(RANDOM_RANGE) as f64);
        let rhs = Digits::from_floats(self.radix, count, self.rank(), entries.collect());
        let expected_bits = 2.0 * self.expected_determinant_bits() + (RANDOM_RANGE as f64).log2();
        self.solver(side).solve(rhs, expected_bits)
    }

    /// The x with B·x + c = 0 for each of the given columns c, or `None` if one of them depends on
    /// a later pivot column. If all free columns pass, the pivots are those of the true echelon form.
    pub fn dependencies(&self, columns: &[usize]) -> Result<Option<Fractions>> {
        let rhs = self.digits.block(self.rows(), columns).transpose().to_digits();
        let x = self.solver(Side::Right).solve(rhs, 2.0 * self.expected_determinant_bits())?;
        let uses_earlier_pivots = |(k, column): (usize, &usize)| {
            let first_later = self.pivots.partition_point(|pivot| pivot < column);
            (first_later..self.rank()).all(|i| x.numerators.entry_is_zero(k, i))
        };
        Ok(columns.iter().enumerate().all(uses_earlier_pivots).then_some(x))
    }

    /// Rows in general position fall short of Hadamard's bound by the factor √(r!/rʳ).
    fn expected_determinant_bits(&self) -> f64 {
        let bound: f64 = self.rows().iter().map(|&i| self.digits.row_bits(i, &self.pivots)).sum();
        (bound - 0.7 * self.rank() as f64 + 3.0).max(0.0)
    }
}
