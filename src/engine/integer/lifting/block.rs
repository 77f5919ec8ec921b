//! A regular block B, found and inverted modulo one prime p, so that its systems can be lifted.
//!
//! B is regular over Z too. But if p divides certain minors, it is unlucky: the true rank is larger,
//! or the true pivots lie further left. Whoever uses B must rule that out, or ask for another prime.

use num_bigint::BigInt;

use super::reconstruction::RationalSolution;
use super::solver::Solver;
use crate::engine::digits::{Digits, Expanded, Operand, Radix};
use crate::engine::integer::layout::BlockLayout;
use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::modular::echelon::Echelon;
use crate::modular::random::Random;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// Random right-hand sides lie below this. A prime factor q of a denominator escapes one of them
/// with a chance near 1/q, and no better than 1/range.
pub(crate) const RANDOM_RANGE: u64 = 1 << 9;
/// After this many unlucky primes, the entries are so long that they hold most primes there are.
const PRIME_ATTEMPTS: usize = 6;

pub(crate) struct LiftedBlock<'a> {
    /// Its rows and columns are in ascending order.
    pub layout: BlockLayout<'a>,
    /// The whole matrix in base p.
    pub digits: Expanded,
    pub radix: Radix,
    pub echelon: Echelon,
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
pub(crate) enum PivotRule {
    /// Those of the echelon form.
    Leftmost,
    /// Any. A long entry outside B lengthens one solution, and within B all of them.
    Short,
}

impl PivotRule {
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

impl<'a> LiftedBlock<'a> {
    /// Runs `attempt` on one prime after another until it accepts one, which it may never do.
    /// Pivots are sought in the first `unknowns` columns.
    pub fn try_primes<T: Send>(
        matrix: &'a Matrix<BigInt>,
        unknowns: usize,
        rule: PivotRule,
        attempt: impl Fn(&Self) -> Result<Option<T>> + Send,
    ) -> Result<Option<T>> {
        let mut result = None;
        let slot = &mut result;
        Self::until_accepted(matrix, unknowns, rule, &mut move |block| {
            *slot = attempt(block)?;
            Ok(slot.is_some())
        })?;
        Ok(result)
    }

    /// The work of [`try_primes`](Self::try_primes), compiled once for all its callers.
    fn until_accepted(
        matrix: &'a Matrix<BigInt>,
        unknowns: usize,
        rule: PivotRule,
        accepts: &mut (dyn FnMut(&Self) -> Result<bool> + Send),
    ) -> Result<()> {
        // Below this estimate, hardly any single step is worth a second thread.
        let nanoseconds = steps([matrix.entries().len(), matrix.nrows().min(unknowns)]) / 64.0;
        parallel::inside(nanoseconds, move || {
            for radix in primes_for(matrix) {
                let digits = Expanded::new(matrix, radix)?;
                let echelon = rule.echelon(&digits, (matrix.nrows(), unknowns), radix)?;
                let (rows, mut pivots) = (echelon.rows.clone(), echelon.pivots.clone());
                pivots.sort_unstable();
                let free = row::complement(&pivots, matrix.ncols());
                let layout = BlockLayout { matrix, rows, pivots, free };
                if accepts(&Self { layout, digits, radix, echelon })? {
                    break;
                }
            }
            Ok(())
        })
    }

    pub fn solver(&self, side: Side) -> Solver {
        let (rank, echelon) = (self.layout.rank(), &self.echelon);
        let order = echelon.ascending_order();
        let fill = |i: usize, row: &mut [f64]| match side {
            Side::Left => (0..rank).for_each(|j| row[j] = -echelon.inverse(order[i], j)),
            Side::Right => (0..rank).for_each(|j| row[j] = -echelon.inverse(order[j], i)),
        };
        let block = self.digits.view(&self.layout.rows, &self.layout.pivots);
        let (matrix, negated_inverse) = parallel::join(
            steps([rank, rank]),
            || if side == Side::Left { block } else { block.transpose() }.to_operand(),
            || Operand::from_rows((rank, rank, 1), fill, Vec::new()),
        );
        Solver { matrix, negated_inverse }
    }

    /// The solutions for `count` random right-hand sides. Their denominator divides det B.
    pub fn random_solutions(
        &self,
        side: Side,
        count: usize,
        random: &mut Random,
    ) -> Result<RationalSolution> {
        let entries = (0..count * self.layout.rank()).map(|_| random.below(RANDOM_RANGE) as f64);
        let rhs = Digits::from_floats(self.radix, count, self.layout.rank(), entries.collect());
        let expected_bits = 2.0 * self.expected_determinant_bits() + (RANDOM_RANGE as f64).log2();
        self.solver(side).solve(rhs, expected_bits)
    }

    /// The x with B·x + c = 0 for each of the given columns c, or `None` if one of them depends on
    /// a later pivot column. If all free columns pass, the pivots are those of the true echelon form.
    pub fn dependencies(&self, columns: &[usize]) -> Result<Option<RationalSolution>> {
        let rhs = self.digits.view(&self.layout.rows, columns).transpose().to_digits();
        let x = self.solver(Side::Right).solve(rhs, 2.0 * self.expected_determinant_bits())?;
        let uses_earlier_pivots = |(k, column): (usize, &usize)| {
            let first_later = self.layout.pivots.partition_point(|pivot| pivot < column);
            (first_later..self.layout.rank()).all(|i| x.numerators.entry_is_zero(k, i))
        };
        Ok(columns.iter().enumerate().all(uses_earlier_pivots).then_some(x))
    }

    /// A guess at the length of det B. Rows in general position fall short of Hadamard's bound by
    /// the factor √(r!/rʳ), which is about 0.7 bits a row.
    pub fn expected_determinant_bits(&self) -> f64 {
        let bound: f64 =
            self.layout.rows.iter().map(|&i| self.digits.row_bits(i, &self.layout.pivots)).sum();
        (bound - 0.7 * self.layout.rank() as f64 + 3.0).max(0.0)
    }
}

/// The primes to try. All but the first are drawn by a hash of the matrix, so that no matrix can be
/// made of them, as a multiple of many consecutive primes is made of any fixed list.
fn primes_for(matrix: &Matrix<BigInt>) -> impl Iterator<Item = Radix> {
    let drawn = std::iter::once(matrix).flat_map(|matrix| {
        let words = matrix.entries().iter().flat_map(BigInt::iter_u64_digits);
        let mut random = Random::new(words.fold(0, |hash, word| Random::new(hash ^ word).word()));
        std::iter::repeat_with(move || Radix::random_prime(&mut random))
    });
    Radix::primes().take(1).chain(drawn).take(PRIME_ATTEMPTS)
}
