//! Vectors over Q\[x\] of unknown length in bits, from their images modulo more and more primes.
//!
//! Modulo all but finitely many primes, a canonical answer is the image of the true one. An
//! *unlucky* prime shows other degrees. So images are grouped by their degrees, and only those of
//! one group are joined. The result is a candidate, which the caller must prove.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::remainders::{Remainders, images, joining_nanoseconds, primes};
use super::scaled::Scaled;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::modular::random::Random;
use crate::ring::integer::{lehmer, word_residue};
use crate::ring::{FpPoly, PrimeField};
use crate::runtime::cutoff::Tuning;
use crate::runtime::parallel;

/// A residue is taken for a fraction that is this many bits shorter than the modulus, and so about
/// a million times rarer than others.
const TELLING_BITS: Tuning = Tuning { tuned: 20, lowered: 3 };

/// The multipliers of a random combination reach this. The larger they are, the more rarely its
/// denominator lacks a factor of the row's, and the longer is its numerator.
const MULTIPLIERS: Tuning = Tuning { tuned: 256, lowered: 2 };

/// Each round adds about one prime for this many so far.
const PRIMES_PER_ADDITION: usize = 6;

/// An answer modulo one prime.
pub(super) struct Image {
    /// Whatever tells an unlucky prime from a lucky one. It fixes the shape of `vectors`.
    pub degrees: Vec<Option<usize>>,
    pub vectors: Matrix<FpPoly>,
}

/// The image modulo a prime, or `None` if that prime must not be used.
type Source<'a> = &'a (dyn Fn(PrimeField) -> Result<Option<Image>> + Sync);

pub(super) struct Search<'a> {
    source: Source<'a>,
    nanoseconds: f64,
    headroom: u64,
    primes: Box<dyn Iterator<Item = PrimeField>>,
    /// The number of primes so far.
    pub tried: usize,
    /// The last is that of the latest image.
    groups: Vec<Group>,
}

struct Group {
    degrees: Vec<Option<usize>>,
    images: Vec<Matrix<FpPoly>>,
    /// The rows that have been found so far.
    found: Vec<Option<Scaled>>,
}

impl<'a> Search<'a> {
    /// A search among the images from `source`, which take about `nanoseconds` each.
    ///
    /// Before it is cancelled, each row N/d of a candidate has N ≡ d·(its image) modulo a product M
    /// of primes, with 2^`headroom`·|N| < M. Its denominator is coprime to the group's first prime,
    /// which divides M.
    pub fn new(source: Source<'a>, nanoseconds: f64, headroom: u64) -> Self {
        let primes = Box::new(primes());
        Self { source, nanoseconds, headroom, primes, tried: 0, groups: Vec::new() }
    }

    /// The latest image.
    pub fn latest(&self) -> Option<&Matrix<FpPoly>> {
        self.groups.last()?.images.last()
    }

    /// The next candidate, however many primes it takes.
    pub fn candidate(&mut self) -> Result<Vec<Scaled>> {
        loop {
            if let Some(candidate) = self.advance()? {
                return Ok(candidate);
            }
        }
    }

    /// Adds a round of primes, and returns a candidate if they suffice for one.
    pub fn advance(&mut self) -> Result<Option<Vec<Scaled>>> {
        // An even number suits two threads. No output may depend on how many there really are.
        let count = self.tried.div_ceil(PRIMES_PER_ADDITION).next_multiple_of(2).max(1);
        let fields = Vec::from_iter(self.primes.by_ref().take(count));
        self.tried += count;
        for Image { degrees, vectors } in
            images(&fields, self.nanoseconds, self.source)?.into_iter().flatten()
        {
            let mut group = match self.groups.iter().position(|group| group.degrees == degrees) {
                Some(known) => self.groups.remove(known),
                None => Group { degrees, images: Vec::new(), found: Vec::new() },
            };
            group.images.push(vectors);
            self.groups.push(group);
        }
        self.groups.last_mut().map_or(Ok(None), |group| group.candidate(self.headroom))
    }
}

impl Group {
    fn candidate(&mut self, headroom: u64) -> Result<Option<Vec<Scaled>>> {
        let (images, remainders) = (&self.images[..], Remainders::new(&self.images)?);
        let rows = Rows { images, remainders: &remainders, headroom };
        self.found.resize(images[0].nrows(), None);
        let open = Vec::from_iter((0..self.found.len()).filter(|&i| self.found[i].is_none()));
        // Most rounds end here, at the cost of one number.
        if let Some(&i) = open.first()
            && rows.probe(i)?.is_none()
        {
            return Ok(None);
        }
        let found = parallel::try_map(&open, joining_nanoseconds(images), |&i| rows.row(i))?;
        open.into_iter().zip(found).for_each(|(i, row)| self.found[i] = row);
        let is_complete = self.found.iter().all(Option::is_some);
        Ok(is_complete.then(|| self.found.drain(..).flatten().collect()))
    }
}

/// The rows of one group's images.
struct Rows<'a> {
    images: &'a [Matrix<FpPoly>],
    /// For all primes of the group.
    remainders: &'a Remainders,
    headroom: u64,
}

impl Rows<'_> {
    /// The denominator of a random combination of a row's coefficients, which is nearly that of the
    /// whole row, and the length of its numerator, which is about that of the longest.
    fn probe(&self, i: usize) -> Result<Option<(BigInt, u64)>> {
        let combination = |image: &Matrix<FpPoly>| {
            let (prime, mut sum) = (image.context().modulus(), 0);
            for (j, f) in image[i].iter().enumerate() {
                let mut random = Random::new(j as u64);
                for &c in f.coefficients() {
                    let multiplier = 1 + random.below(MULTIPLIERS.get() as u64);
                    sum = prime.mul_add(c, multiplier, sum);
                }
            }
            sum
        };
        let residues = Vec::from_iter(self.images.iter().map(combination));
        let times = |weights: &[u64]| self.remainders.integer(residues.iter().copied(), weights);
        let denominator = self.denominator(&times(&self.remainders.weights))?;
        Ok(denominator.map(|denominator| {
            let bits = times(&self.remainders.weights_times(&denominator)).bits();
            (denominator, bits)
        }))
    }

    /// The denominator of the short fraction that `value` resembles, if there is one.
    fn denominator(&self, value: &BigInt) -> Result<Option<BigInt>> {
        let modulus = BigInt::from(self.remainders.modulus().clone());
        // The demand grows with the precision, so that chance resemblances die out.
        let telling = TELLING_BITS.get() as u64 + modulus.bits() / 128;
        lehmer::short_denominator(&modulus, &value.mod_floor(&modulus), telling)
    }

    /// A row over its least denominator, unless it takes more primes.
    fn row(&self, i: usize) -> Result<Option<Scaled>> {
        let Some((mut denominator, bits)) = self.probe(i)? else { return Ok(None) };
        let margin = self.headroom.max(TELLING_BITS.get() as u64);
        // The denominator took all primes. With it known, the numerators take about half of them.
        let (wanted, mut covered) = (bits + margin + TELLING_BITS.get() as u64, 0);
        let suffices = |image: &Matrix<FpPoly>| {
            covered += u64::from(image.context().prime().ilog2());
            covered > wanted
        };
        let mut count =
            self.images.iter().position(suffices).map_or(self.images.len(), |last| last + 1);
        loop {
            if word_residue(&denominator, self.images[0].context().modulus()) == 0 {
                return Ok(None);
            }
            let (j, power) = match self.over(i, &denominator, count, margin)? {
                Attempt::Short(mut row) => {
                    row.cancel();
                    return Ok(Some(row));
                }
                Attempt::Long { column, power } => (column, power),
                Attempt::LongDenominator if count < self.images.len() => {
                    count = self.images.len();
                    continue;
                }
                Attempt::LongDenominator => return Ok(None),
            };
            let coefficient = |image: &Matrix<FpPoly>| {
                image[(i, j)].coefficients().get(power).copied().unwrap_or(0)
            };
            let weights = self.remainders.weights_times(&denominator);
            match self.denominator(
                &self.remainders.integer(self.images.iter().map(coefficient), &weights),
            )? {
                Some(factor) if !factor.is_one() => denominator *= factor,
                Some(_) if count < self.images.len() => count = self.images.len(),
                _ => return Ok(None),
            }
        }
    }

    /// The numerators of a row over `denominator`, from the first `count` primes. They must be
    /// `margin` bits shorter than the product of those.
    fn over(&self, i: usize, denominator: &BigInt, count: usize, margin: u64) -> Result<Attempt> {
        let images = &self.images[..count];
        let fewer = (count < self.images.len()).then(|| Remainders::new(images)).transpose()?;
        let remainders = fewer.as_ref().unwrap_or(self.remainders);
        let (weights, mut numerators) = (remainders.weights_times(denominator), Vec::new());
        let is_long = |n: &BigInt| n.bits() + margin >= remainders.modulus().bits();
        if is_long(denominator) {
            return Ok(Attempt::LongDenominator);
        }
        for column in 0..images[0].ncols() {
            let f = remainders.polynomial(images, (i, column), &weights)?;
            if let Some(power) = f.iter().position(is_long) {
                return Ok(Attempt::Long { column, power });
            }
            numerators.push(f);
        }
        Ok(Attempt::Short(Scaled { numerators, denominator: denominator.clone() }))
    }
}

enum Attempt {
    Short(Scaled),
    LongDenominator,
    /// The first numerator that is too long.
    Long {
        column: usize,
        power: usize,
    },
}
