//! Rational reconstruction: from the low p-adic digits of the X with X·M + R = 0 to X = N/g, proved.
//!
//! The denominator g is guessed from a few entries, and N is g·X modulo pᵏ with balanced digits.
//! Then N·M + g·R is a multiple of pᵏ by construction. If every entry of N·M and of g·R is at most
//! pᵏ/4, their sum is smaller than pᵏ, so it is zero. The work thus follows the size of the answer,
//! and not a bound on it.

use num_bigint::BigInt;
use num_traits::One;

use crate::engine::digits::{Digits, to_matrix};
use crate::error::Result;
use crate::generic::fractions::Fractions;
use crate::ring::integer::lehmer;
use crate::ring::integer::long::{self, Divisor};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::cutoff::Tuning;

/// A residue is taken for a fraction that is this many bits shorter than it, and so about a million
/// times rarer. The size test then decides.
pub(super) const TELLING_BITS: Tuning = Tuning { tuned: 20, lowered: 3 };
/// This many entries are tried on their own before a denominator is tried on the whole matrix.
const PROBES: Tuning = Tuning { tuned: 6, lowered: 1 };

/// A rational matrix over its least common denominator.
pub(crate) struct RationalSolution {
    pub numerators: Digits,
    pub denominator: BigInt,
    /// The low p-adic digits of the fractions, unless they are all integers. By the size test, their
    /// modulus is at least four times the largest numerator times the number of columns.
    pub expansion: Option<Digits>,
}

impl RationalSolution {
    pub fn into_fractions(self) -> Result<Fractions<BigInt>> {
        Ok(Fractions { numerators: to_matrix(&self.numerators)?, denominator: self.denominator })
    }
}

/// What is known of the system, in bits.
pub(super) struct Lengths {
    /// A bound on the entries of R.
    pub rhs: f64,
    /// A bound on how much a product with M lengthens an entry.
    pub growth: f64,
    /// A guess at a numerator and the denominator together.
    pub expected: f64,
}

/// The solution whose rows are in `blocks`, if its lowest `depth` digits suffice to prove it. All
/// blocks but the last have the same number of rows.
pub(super) fn reconstruct(
    blocks: &[Digits],
    depth: usize,
    lengths: &Lengths,
) -> Result<Option<RationalSolution>> {
    let Digits { radix, cols, rows: block_rows, .. } = blocks[0];
    let rows: usize = blocks.iter().map(|block| block.rows).sum();
    let quarter_bits = depth as f64 * radix.bits - 2.0;
    let residue =
        |(i, j): (usize, usize)| blocks[i / block_rows].low_part(i % block_rows, j, depth);
    let mut denominator = Denominator::new(&long::pow(radix.value, depth), lengths.expected);
    let probes = PROBES.get().min(rows * cols);
    for position in (0..probes).map(|k| (k * rows / probes, (2 * k + 1) * cols / (2 * probes))) {
        if denominator.include(position, &residue(position))?.is_none() {
            return Ok(None);
        }
    }
    // `scaled` is `applied` times the expansion, unless that factor is one.
    let expansion = Digits::stack(blocks, depth);
    let (mut scaled, mut applied) = (None::<Digits>, BigInt::one());
    while denominator.value.bits() as f64 + lengths.rhs <= quarter_bits {
        if denominator.value != applied {
            let factor = denominator.value.over(&applied)?;
            scaled = Some(scaled.as_ref().unwrap_or(&expansion).scaled(&factor)?);
            applied.clone_from(&denominator.value);
        }
        let (position, bits) = scaled.as_ref().unwrap_or(&expansion).longest();
        if bits + lengths.growth <= quarter_bits {
            let (mut numerators, expansion) = match scaled {
                Some(numerators) => (numerators, Some(expansion)),
                None => (expansion, None),
            };
            numerators.trim();
            let is_least = denominator.is_least(&numerators)?;
            return Ok(is_least.then_some(RationalSolution {
                numerators,
                denominator: applied,
                expansion,
            }));
        }
        // The longest numerator either has a factor of the denominator to add, or needs more digits.
        if denominator.include(position, &residue(position))? != Some(true) {
            break;
        }
    }
    Ok(None)
}

/// The common denominator of the entries seen so far.
struct Denominator {
    modulus: Divisor,
    /// A fraction must be this many bits shorter than the modulus.
    telling: u64,
    value: BigInt,
    /// The positions of the entries that made it grow.
    witnesses: Vec<(usize, usize)>,
}

impl Denominator {
    fn new(modulus: &BigInt, expected_bits: f64) -> Self {
        // The demand grows with the precision, so that chance resemblances die out. It grows faster
        // when the answer is overdue, since 1/(pᵏ + 1) resembles an integer at every precision.
        let overdue = modulus.bits().saturating_sub((2.0 * expected_bits) as u64);
        let telling = TELLING_BITS.get() as u64 + modulus.bits() / 128 + overdue / 4;
        let modulus = Divisor::new(modulus, modulus.bits() / 2);
        Self { modulus, telling, value: BigInt::one(), witnesses: Vec::new() }
    }

    /// Whether this entry made the denominator grow, or `None` if it resembles no short fraction.
    fn include(&mut self, position: (usize, usize), residue: &BigInt) -> Result<Option<bool>> {
        // The sign of a residue does not change its denominator.
        let residue = self.modulus.div_rem(&long::mul(residue, &self.value)).1;
        let factor = lehmer::short_denominator(self.modulus.get(), &residue, self.telling)?;
        Ok(factor.map(|factor| {
            if !factor.is_one() {
                self.value = long::mul(&self.value, &factor);
                self.witnesses.push(position);
            }
            !factor.is_one()
        }))
    }

    /// Whether no factor is common to all numerators, as a chance resemblance would leave.
    fn is_least(&self, numerators: &Digits) -> Result<bool> {
        let mut entries = self.witnesses.iter().map(|&(i, j)| numerators.entry(i, j));
        Ok(entries.try_fold(self.value.clone(), |gcd, n| gcd.try_gcd(&n))?.is_one())
    }
}
