//! Dixon's p-adic lifting: the rational X with X·M + R = 0, one digit for two matrix products.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow};

use super::digits::Digits;
use super::operand::Operand;
use super::radix::Radix;
use crate::control::checkpoint;
use crate::cutoff::Cutoff;
use crate::error::Result;
use crate::modular::float;
use crate::ring::integer::lehmer;

/// A residue is taken for a fraction that is this many bits shorter than it, and about a million
/// times rarer. The size test then decides.
const TELLING_BITS: Cutoff = Cutoff { tuned: 20, lowered: 3 };
/// This many entries are tried on their own before a denominator is tried on the whole matrix.
const PROBES: Cutoff = Cutoff { tuned: 6, lowered: 1 };

/// A regular matrix M with its inverse modulo the radix, which is prime.
pub(crate) struct Solver {
    pub matrix: Operand,
    pub negated_inverse: Operand,
}

/// A rational matrix over its least common denominator.
pub(crate) struct Fractions {
    pub numerators: Digits,
    pub denominator: BigInt,
    /// The low p-adic digits of the fractions, unless they are all integers. They have room for a
    /// sum of as many numerators as a row has.
    pub expansion: Option<Digits>,
}

impl Solver {
    /// Lifts until the solution is proved. `expected_bits` guesses the length of a numerator and the
    /// denominator together; a wrong guess costs only time.
    pub fn solve(&self, rhs: Digits, expected_bits: f64) -> Result<Fractions> {
        if rhs.data.is_empty() {
            return Ok(Fractions { numerators: rhs, denominator: BigInt::one(), expansion: None });
        }
        let (radix, rhs_bits) = (rhs.radix, rhs.longest().1);
        let margin = self.matrix.growth(radix.bits).max(TELLING_BITS.get() as f64);
        let expected = radix.depth_for(expected_bits + margin);
        let mut target = radix.depth_for(rhs_bits + margin);
        // The digits below `done` are those of X. The rest are the residual.
        let (mut work, mut done, mut load) = (rhs, 0, 0);
        loop {
            if target < expected && 2 * target >= expected {
                target = expected;
            }
            let reach = target + radix.depth_for(self.matrix.growth(radix.bits));
            work.set_depth(reach.max(work.depth));
            for place in done..target {
                checkpoint("lifting", place, target.max(expected))?;
                self.lift(&mut work, place, &mut load)?;
            }
            done = target;
            if let Some(fractions) = self.reconstruct(&mut work, done, rhs_bits)? {
                return Ok(fractions);
            }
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

    /// The fractions N/g that the lowest `depth` digits stand for, if those suffice to prove them.
    ///
    /// N·M + g·R is a multiple of p^depth by construction, so it is zero once it is smaller.
    fn reconstruct(
        &self,
        work: &mut Digits,
        depth: usize,
        rhs_bits: f64,
    ) -> Result<Option<Fractions>> {
        let (radix, count) = (work.radix, work.rows * work.cols);
        let room = depth as f64 * radix.bits - 2.0;
        let numerator_room = room - self.matrix.growth(radix.bits);
        let mut search = Denominator::new(radix, depth);
        let probes = PROBES.get().min(count);
        let spread =
            (0..probes).map(|k| (k * work.rows / probes, (2 * k + 1) * work.cols / (2 * probes)));
        for (i, j) in spread {
            if search.include(work, i, j).is_none() {
                return Ok(None);
            }
        }
        let mut numerators = work.select(0..work.rows, depth);
        let mut applied = BigInt::one();
        while search.value.bits() as f64 + rhs_bits <= room {
            if search.value != applied {
                numerators = numerators.scaled(&(&search.value / &applied))?;
                applied.clone_from(&search.value);
            }
            let ((i, j), bits) = numerators.longest();
            if bits <= numerator_room {
                return Ok(search.is_least(&numerators).then(|| {
                    numerators.trim();
                    work.set_depth(depth);
                    let expansion = (!applied.is_one())
                        .then(|| Digits { data: std::mem::take(&mut work.data), ..*work });
                    Fractions { numerators, denominator: applied, expansion }
                }));
            } else if search.include(work, i, j) != Some(true) {
                break;
            }
        }
        Ok(None)
    }
}

/// The common denominator of the entries seen so far.
struct Denominator {
    depth: usize,
    modulus: BigInt,
    value: BigInt,
    /// The positions of the entries that made it grow.
    witnesses: Vec<(usize, usize)>,
}

impl Denominator {
    fn new(radix: Radix, depth: usize) -> Self {
        Self {
            depth,
            modulus: BigInt::from(radix.value).pow(depth),
            value: BigInt::one(),
            witnesses: Vec::new(),
        }
    }

    /// Whether this entry made the denominator grow, or `None` if it resembles no short fraction.
    fn include(&mut self, digits: &Digits, i: usize, j: usize) -> Option<bool> {
        // The demand grows with the precision, so that chance resemblances die out.
        let telling = TELLING_BITS.get() as u64 + self.modulus.bits() / 128;
        let residue = (digits.low_part(i, j, self.depth) * &self.value).mod_floor(&self.modulus);
        let factor = lehmer::short_denominator(&self.modulus, &residue, telling)?;
        if factor.is_one() {
            return Some(false);
        }
        self.value *= &factor;
        self.witnesses.push((i, j));
        Some(true)
    }

    /// Whether no factor is common to all numerators, as a chance resemblance would leave.
    fn is_least(&self, numerators: &Digits) -> bool {
        let entries = self.witnesses.iter().map(|&(i, j)| numerators.entry(i, j));
        entries.fold(self.value.clone(), |gcd, n| lehmer::gcd(&gcd, &n)).is_one()
    }
}
