//! The nullspace of one equation with many long coefficients, at two short products a vector.
//!
//! A few coefficients, the core, have the gcd g of all. If u cancels g on the core, then (a/g)·u
//! cancels any other coefficient a. That multiple would be twice as long as a. So a/g is cut into
//! chunks, and the multiples of u by the weights of the chunks are tabulated, each reduced by the
//! nullspace of the core. A vector is then a sum of rows of the table, each times one word.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use super::solved::SparseSolved;
use super::substitution;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::{for_each_chunk, from_words};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Chunks of this many bits leave room in a word for twice the sum of 127 of them.
const CHUNK_BITS: u32 = 56;
/// With more bits than this, transforms beat the table. It must stay below 128 chunks.
const MAX_BITS: Cutoff = Cutoff { tuned: 6000, lowered: 400 };
/// With fewer nonzero coefficients than this, the table is not worth making.
const MIN_COEFFICIENTS: Cutoff = Cutoff { tuned: 12, lowered: 3 };

/// The nullspace of the equation whose coefficients have these `lengths`, if it is of this kind.
pub(super) fn nullspace(equation: &[BigInt], lengths: &[u64]) -> Result<Option<SparseSolved>> {
    let mut order = Vec::from_iter((0..lengths.len()).filter(|&j| lengths[j] > 0));
    let longest = lengths.iter().copied().max().unwrap_or(0);
    if MIN_COEFFICIENTS > order.len() || MAX_BITS < longest {
        return Ok(None);
    }
    order.sort_by_cached_key(|&j| lengths[j]);
    let (mut core, mut gcd) =
        (order[..2].to_vec(), equation[order[0]].try_gcd(&equation[order[1]])?);
    for &j in &order[2..] {
        if !gcd.is_one() && !gcd.is_divisor_of(&equation[j])? {
            gcd = gcd.try_gcd(&equation[j])?;
            core.push(j);
        }
    }
    let system = core.iter().map(|&j| equation[j].clone()).chain([gcd.clone()]).collect();
    let of_core =
        substitution::solve(&Matrix::from_parts((), 1, core.len() + 1, system), core.len())?
            .into_dense()?;
    let start = of_core.solutions.into_iter().flatten().next().expect("the core has this gcd");
    let table = Table::new(start, &of_core.basis, longest.div_ceil(CHUNK_BITS.into()));

    let mut solved = SparseSolved::new(equation.len(), 0);
    for vector in of_core.basis.rows() {
        solved.push(core.iter().copied().zip(vector.iter().cloned()).collect(), None);
    }
    for j in (0..equation.len()).filter(|j| !core.contains(j)) {
        checkpoint("writing the basis", j, equation.len())?;
        let quotient = (!gcd.is_one()).then(|| &equation[j] / &gcd);
        let entries = table.multiple(quotient.as_ref().unwrap_or(&equation[j]));
        solved.push(core.iter().copied().zip(entries).collect(), Some(j));
    }
    Ok(Some(solved))
}

struct Table {
    /// For each coordinate, word after word, that word of every row in two's complement. Row 0 is
    /// minus the period, which is the solution on the first two coordinates alone. Row k + 1 is u
    /// times the weight of chunk k.
    coordinates: Vec<Vec<u64>>,
    /// Coordinate 1 of each multiple of u over that of the period, as a fraction of 2^64.
    shares: Vec<u64>,
}

impl Table {
    /// Vector i of `basis` ends in coordinate i + 1, which is positive.
    fn new(mut multiple: Vec<BigInt>, basis: &Matrix<BigInt>, chunks: u64) -> Self {
        let (mut rows, mut shares) =
            (vec![Vec::from_iter(basis[0].iter().map(|x| -x))], Vec::new());
        let dropped = basis[(0, 1)].bits().saturating_sub(64);
        let leading = |x: &BigInt| (x >> dropped).to_u128().unwrap_or(0);
        let period = leading(&basis[(0, 1)]);
        for _ in 0..chunks {
            for (i, vector) in basis.rows().enumerate().rev() {
                let quotient = multiple[i + 1].div_floor(&vector[i + 1]);
                multiple.iter_mut().zip(vector).for_each(|(x, y)| *x -= &quotient * y);
            }
            shares.push(((leading(&multiple[1]) << 64) / period).try_into().unwrap_or(u64::MAX));
            let next = multiple.iter().map(|x| x << CHUNK_BITS).collect();
            rows.push(std::mem::replace(&mut multiple, next));
        }
        let coordinate = |j: usize| {
            // The weights sum to less than 2^64, so 65 more bits hold a combination and its sign.
            let width = (rows.iter().map(|row| row[j].bits()).max().unwrap_or(0) + 65).div_ceil(64)
                as usize;
            let (mut table, mut words) = (vec![0; width * rows.len()], Vec::<u64>::new());
            for (k, row) in rows.iter().enumerate() {
                words.clear();
                words.extend(row[j].iter_u64_digits());
                words.resize(width, 0);
                if row[j].is_negative() {
                    negate(&mut words);
                }
                table[k..]
                    .iter_mut()
                    .step_by(rows.len())
                    .zip(&words)
                    .for_each(|(x, &word)| *x = word);
            }
            table
        };
        Self { coordinates: (0..multiple.len()).map(coordinate).collect(), shares }
    }

    /// factor·u, less about as many periods as it holds. Their number matters only to the length.
    fn multiple(&self, factor: &BigInt) -> impl Iterator<Item = BigInt> {
        let mut weights = Vec::with_capacity(self.shares.len() + 3);
        weights.push(0);
        for_each_chunk(factor.magnitude(), CHUNK_BITS, |chunk| weights.push(chunk));
        weights.resize(self.shares.len() + 1, 0);
        weights[0] = ((dot(&weights[1..], &self.shares) + (1 << 63)) >> 64) as u64;
        let mut sum: Vec<u64> = Vec::new();
        self.coordinates.iter().map(move |table| {
            let mut carry = 0u128;
            sum.clear();
            sum.extend(table.chunks(weights.len()).map(|words| {
                carry = (carry >> 64) + dot(&weights, words);
                carry as u64
            }));
            let is_negative = sum.last().is_some_and(|&top| top >> 63 == 1);
            if is_negative {
                negate(&mut sum);
            }
            let sign = if is_negative == factor.is_negative() { Sign::Plus } else { Sign::Minus };
            BigInt::from_biguint(sign, from_words(&sum))
        })
    }
}

/// The chunks sum to less than 2^63, and there are no more periods than that. So this sum, even
/// with the carry from the word below, fits.
fn dot(weights: &[u64], words: &[u64]) -> u128 {
    weights.iter().zip(words).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum()
}

/// Negates a number in two's complement.
fn negate(words: &mut [u64]) {
    let mut carry = true;
    for word in words {
        (*word, carry) = (!*word).overflowing_add(carry.into());
    }
}
