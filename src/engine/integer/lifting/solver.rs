//! Dixon's p-adic lifting: the rational X with X·M + R = 0, one digit for two matrix products.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow};

use crate::engine::digits::Digits;
use crate::engine::digits::Operand;
use crate::error::Result;
use crate::modular::{float, gemm};
use crate::ring::integer::lehmer;
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// A residue is taken for a fraction that is this many bits shorter than it, and about a million
/// times rarer. The size test then decides.
const TELLING_BITS: Tuning = Tuning { tuned: 20, lowered: 3 };
/// This many entries are tried on their own before a denominator is tried on the whole matrix.
const PROBES: Tuning = Tuning { tuned: 6, lowered: 1 };
/// Right-hand sides are lifted in blocks of this many, which threads can share.
const BLOCK_ROWS: Tuning = Tuning { tuned: 126, lowered: 3 };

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
        // A block's digits below `done` are those of X, and the rest are its residual.
        let nanoseconds =
            steps([BLOCK_ROWS.get(), rhs.cols, rhs.cols, 1 + self.matrix.depth]) / gemm::SPEED;
        let (mut blocks, mut done) = (rhs.into_blocks(BLOCK_ROWS.get()), 0);
        let mut loads = vec![0; blocks.len()];
        loop {
            if target < expected && 2 * target >= expected {
                target = expected;
            }
            let reach = target + radix.depth_for(self.matrix.growth(radix.bits));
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
            if let Some(fractions) = self.reconstruct(&blocks, done, [rhs_bits, expected_bits])? {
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
        blocks: &[Digits],
        depth: usize,
        [rhs_bits, expected_bits]: [f64; 2],
    ) -> Result<Option<Fractions>> {
        let (radix, cols) = (blocks[0].radix, blocks[0].cols);
        let rows: usize = blocks.iter().map(|block| block.rows).sum();
        let room = depth as f64 * radix.bits - 2.0;
        let residue = |(i, j): (usize, usize)| {
            blocks[i / BLOCK_ROWS.get()].low_part(i % BLOCK_ROWS.get(), j, depth)
        };
        let mut denominator = Denominator::new(BigInt::from(radix.value).pow(depth), expected_bits);
        let probes = PROBES.get().min(rows * cols);
        for position in (0..probes).map(|k| (k * rows / probes, (2 * k + 1) * cols / (2 * probes)))
        {
            if denominator.include(position, residue(position)).is_none() {
                return Ok(None);
            }
        }
        let expansion = Digits::stack(blocks, depth);
        let (mut scaled, mut applied) = (None, BigInt::one());
        while denominator.value.bits() as f64 + rhs_bits <= room {
            if denominator.value != applied {
                scaled = Some(
                    scaled
                        .as_ref()
                        .unwrap_or(&expansion)
                        .scaled(&(&denominator.value / &applied))?,
                );
                applied.clone_from(&denominator.value);
            }
            let (position, bits) = scaled.as_ref().unwrap_or(&expansion).longest();
            if bits + self.matrix.growth(radix.bits) <= room {
                let (mut numerators, expansion) = match scaled {
                    Some(numerators) => (numerators, Some(expansion)),
                    None => (expansion, None),
                };
                numerators.trim();
                let is_least = denominator.is_least(&numerators);
                return Ok(is_least.then_some(Fractions {
                    numerators,
                    denominator: applied,
                    expansion,
                }));
            } else if denominator.include(position, residue(position)) != Some(true) {
                break;
            }
        }
        Ok(None)
    }
}

/// The common denominator of the entries seen so far.
struct Denominator {
    modulus: BigInt,
    /// A fraction must be this many bits shorter than the modulus.
    telling: u64,
    value: BigInt,
    /// The positions of the entries that made it grow.
    witnesses: Vec<(usize, usize)>,
}

impl Denominator {
    fn new(modulus: BigInt, expected_bits: f64) -> Self {
        // The demand grows with the precision, so that chance resemblances die out. It grows faster
        // when the answer is overdue, since 1/(pᵏ + 1) resembles an integer at every precision.
        let overdue = modulus.bits().saturating_sub((2.0 * expected_bits) as u64);
        let telling = TELLING_BITS.get() as u64 + modulus.bits() / 128 + overdue / 4;
        Self { modulus, telling, value: BigInt::one(), witnesses: Vec::new() }
    }

    /// Whether this entry made the denominator grow, or `None` if it resembles no short fraction.
    fn include(&mut self, position: (usize, usize), residue: BigInt) -> Option<bool> {
        let residue = (residue * &self.value).mod_floor(&self.modulus);
        let factor = lehmer::short_denominator(&self.modulus, &residue, self.telling)?;
        if factor.is_one() {
            return Some(false);
        }
        self.value *= &factor;
        self.witnesses.push(position);
        Some(true)
    }

    /// Whether no factor is common to all numerators, as a chance resemblance would leave.
    fn is_least(&self, numerators: &Digits) -> bool {
        let entries = self.witnesses.iter().map(|&(i, j)| numerators.entry(i, j));
        entries.fold(self.value.clone(), |gcd, n| lehmer::gcd(&gcd, &n)).is_one()
    }
}
