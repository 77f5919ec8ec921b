//! Sixteen integers or residues side by side in floats, with arithmetic that is exact or fails.

use crate::engine::sparse::word::Word;
use crate::error::{Error, Result};
use crate::modular::float::{FloatModulus, nearest};
use crate::modular::random::Random;
use crate::ring::Pid;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::simd::dispatched;

/// Two cache lines. Fewer lanes would wait for memory as long, and do less.
pub(super) const LANES: usize = 16;

/// Every sum must stay below this. Let s be an exact sum below it, and s + q·x the next. If
/// |q·x| ≥ 2^53, then that is computed as 2^52 or more, and is caught. Otherwise the product is
/// exact, and so is the sum unless it is caught.
const EXACT: f64 = (1u64 << 51) as f64;

/// Modulo a prime below this, a long sum of products of residues stays exact. For a larger one the
/// residues are treated as integers, which works if they are small, as in a boundary map.
const SMALL_PRIME: Cutoff = Cutoff { tuned: 1 << 21, lowered: 4 };

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub [f64; LANES]);

impl Lanes {
    /// Entries −1, 0 and 1 of mean zero and variance ½. No residue has a chance above ½, modulo any
    /// prime, so a nonzero form vanishes on all lanes with a chance of at most 2^−16.
    #[inline(always)]
    pub fn random(random: &mut Random) -> Self {
        let bits = random.word();
        let mut lanes = Self::default();
        for lane in 0..LANES {
            lanes.0[lane] = f64::from((bits >> lane) as i32 & 1)
                - f64::from((bits >> (lane + LANES)) as i32 & 1);
        }
        lanes
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        // Without a branch for each lane, this is a few vector instructions.
        self.0.iter().fold(0, |bits, x| bits | x.to_bits()) << 1 == 0
    }

    #[inline(always)]
    pub fn squared_norm(&self) -> f64 {
        let mut sum = 0.0;
        for k in 0..LANES / 2 {
            sum += square(self.0[k]) + square(self.0[k + LANES / 2]);
        }
        sum
    }
}

/// Unlike `powi`, this rounds alike everywhere.
#[inline(always)]
pub(super) fn square(x: f64) -> f64 {
    x * x
}

/// The ring that the lanes compute in.
#[derive(Clone, Copy)]
pub(super) enum Domain {
    Integers,
    Residues(FloatModulus),
}

impl Domain {
    pub fn of_characteristic(characteristic: u64) -> Self {
        match characteristic != 0 && SMALL_PRIME > characteristic {
            true => Self::Residues(FloatModulus::new(characteristic as u32)),
            false => Self::Integers,
        }
    }

    /// Whether a nonzero element is a unit.
    #[inline(always)]
    pub fn is_unit(self, x: f64) -> bool {
        matches!(self, Self::Residues(_)) || x.abs() == 1.0
    }

    /// The map from x to the q that makes x + q·`divisor` least: zero for a unit, and otherwise
    /// about half of the divisor at most.
    pub fn canceller(self, divisor: f64) -> impl Fn(f64) -> f64 {
        let inverse = match self {
            Self::Integers => 0.0,
            Self::Residues(prime) => {
                let residue = Word::from_integer(divisor as i64, &(prime.get() as u64));
                residue.normal_unit().get() as f64
            }
        };
        #[inline(always)]
        move |x| match self {
            Self::Integers if divisor.abs() == 1.0 => -x * divisor,
            Self::Integers => -nearest(x / divisor),
            Self::Residues(prime) => -prime.reduce(x * inverse),
        }
    }

    /// Runs `work`, a closure marked `#[inline(always)]`, on the widest instruction set. It is an
    /// [`Error::Overflow`] if any of its sums may have been rounded.
    #[inline(always)]
    pub fn exactly<T>(self, work: impl FnOnce(&mut Sums) -> T) -> Result<T> {
        dispatched(
            #[inline(always)]
            || {
                let mut sums = Sums { domain: self, peaks: Lanes::default() };
                let result = work(&mut sums);
                let is_exact = sums.peaks.0.iter().all(|&peak| peak < EXACT);
                if is_exact { Ok(result) } else { Err(Error::Overflow) }
            },
        )
    }
}

/// Arithmetic that remembers the largest magnitude that each lane has reached.
pub(super) struct Sums {
    domain: Domain,
    peaks: Lanes,
}

impl Sums {
    /// sum += factor·x.
    #[inline(always)]
    pub fn add(&mut self, sum: &mut Lanes, factor: f64, x: &Lanes) {
        for lane in 0..LANES {
            sum.0[lane] += factor * x.0[lane];
            let (size, peak) = (sum.0[lane].abs(), self.peaks.0[lane]);
            self.peaks.0[lane] = if size > peak { size } else { peak };
        }
    }

    /// The residues of a sum, which may then be multiplied again or tested for zero.
    #[inline(always)]
    pub fn reduced(&self, mut sum: Lanes) -> Lanes {
        if let Domain::Residues(prime) = self.domain {
            for lane in 0..LANES {
                sum.0[lane] = prime.reduce(sum.0[lane]);
            }
        }
        sum
    }
}
