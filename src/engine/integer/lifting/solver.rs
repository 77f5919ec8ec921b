//! Dixon's p-adic lifting: the rational X with X·M + R = 0, one digit for two matrix products.
//!
//! With X₀ the digits found so far, X₀·M + R = pᵏ·S for an integer residual S. The next digit is
//! D = −S·M⁻¹ modulo p, and S + D·M is then a multiple of p. One array holds both: its places below
//! k are X₀, and those from k on are S.

use num_bigint::BigInt;

use super::reconstruction::{Lengths, RationalSolution, TELLING_BITS, reconstruct};
use crate::engine::digits::{Digits, Operand};
use crate::error::Result;
use crate::modular::{float, gemm};
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// Right-hand sides are lifted in blocks of at most this many, which threads can share.
const BLOCK_ROWS: Tuning = Tuning { tuned: 126, lowered: 3 };

/// A regular matrix M with its inverse modulo the radix, which is prime.
pub(crate) struct Solver {
    pub matrix: Operand,
    pub negated_inverse: Operand,
}

impl Solver {
    /// Lifts until the solution is proved. `expected_bits` guesses the length of a numerator and the
    /// denominator together; a wrong guess costs only time.
    pub fn solve(&self, rhs: Digits, expected_bits: f64) -> Result<RationalSolution> {
        if rhs.data.is_empty() {
            return Ok(RationalSolution {
                numerators: rhs,
                denominator: BigInt::ONE,
                expansion: None,
            });
        }
        let (radix, growth) = (rhs.radix, self.matrix.growth(rhs.radix.bits));
        let lengths = Lengths { rhs: rhs.longest().1, growth, expected: expected_bits };
        let margin = growth.max(TELLING_BITS.get() as f64);
        let expected = radix.depth_for(expected_bits + margin);
        let mut target = radix.depth_for(lengths.rhs + margin);
        let row_nanoseconds = steps([rhs.cols, rhs.cols, 1 + self.matrix.depth]) / gemm::SPEED;
        let threads = parallel::threads_for(rhs.rows as f64 * row_nanoseconds);
        let block_rows = BLOCK_ROWS.get().min(rhs.rows.div_ceil(threads));
        let nanoseconds = block_rows as f64 * row_nanoseconds;
        let (mut blocks, mut done) = (rhs.into_blocks(block_rows), 0);
        let mut loads = vec![0; blocks.len()];
        // The precision doubles up to the expected one, so that a short answer is found early.
        loop {
            if target < expected && 2 * target >= expected {
                target = expected;
            }
            // X₀ is below p^target, so X₀·M fits these digits. So does R.
            let reach = target + radix.depth_for(growth);
            for place in done..target {
                let progress = ("lifting", place, target.max(expected));
                parallel::try_for_each(
                    progress,
                    blocks.iter_mut().zip(&mut loads),
                    nanoseconds,
                    |(work, load)| {
                        work.set_depth(reach.max(work.depth));
                        self.lift(work, place, load)
                    },
                )?;
            }
            done = target;
            if let Some(solution) = reconstruct(&blocks, done, &lengths)? {
                return Ok(solution);
            }
            // An overdue answer is mostly just beyond reach, so the steps start small again.
            target += if done < expected { done } else { 1 + (done - expected) / 2 + done / 16 };
        }
    }

    /// Replaces the lowest digit of the residual by the next digit of X.
    fn lift(&self, work: &mut Digits, place: usize, load: &mut usize) -> Result<()> {
        let (rows, cols) = (work.rows, work.cols);
        let mut residue = Digits::zeros(work.radix, rows, cols, 1);
        for i in 0..rows {
            float::add_multiple(residue.row_mut(i), 1.0, work.place(place).row(i));
        }
        residue.carry(0..1);
        let mut digit = Digits::zeros(work.radix, rows, cols, 1);
        digit.add_product_modular(&residue, &self.negated_inverse)?;
        work.accumulate(place, digit.place(0), &self.matrix, load)?;
        work.carry(place..place + 1);
        for i in 0..rows {
            work.row_mut(i)[place * cols..][..cols].copy_from_slice(digit.row(i));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::digits::Radix;

    /// 1 + q + q² + … has the low digits of 1/(1 − q), whose numerator passes the size test. Only
    /// the bound on the right-hand side shows that this fraction is not the solution.
    #[test]
    fn a_right_hand_side_that_resembles_a_short_fraction() {
        let radix = Radix::primes().next().unwrap();
        let scalar = |x: i32| Operand::new(&Digits::from_floats(radix, 1, 1, vec![x.into()]));
        let solver = Solver { matrix: scalar(1), negated_inverse: scalar(-1) };
        for period in 1..5 {
            let q = BigInt::from(radix.value).pow(period);
            let rhs: BigInt = (0..20).map(|k| q.pow(k)).sum();
            let x = solver.solve(Digits::from_integers(radix, 1, 1, |_, _| &rhs), 0.0).unwrap();
            assert_eq!((x.numerators.entry(0, 0), x.denominator), (-rhs, BigInt::ONE));
        }
    }
}
