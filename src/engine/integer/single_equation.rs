//! The nullspace of one equation with many long coefficients, at two short products a vector.
//!
//! A few coefficients, the core, have the gcd g of all. If u cancels g on the core, then (a/g)·u
//! cancels any other coefficient a. That multiple would be twice as long as a. So a/g is cut into
//! chunks, and the multiples of u by the weights of the chunks are tabulated, each reduced by the
//! nullspace of the core. A vector is then a sum of rows of the table, each times one word.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::solved::SparseSolved;
use super::substitution;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::integer::{for_each_chunk, from_words};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// Chunks of this many bits leave room in a word for a sum of 256 of them.
const CHUNK_BITS: u32 = 56;
/// With more bits than this, transforms beat the table. It must stay below 256 chunks.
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
    order.sort_by_key(|&j| lengths[j]);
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
    /// For each coordinate, its sign and words in each row. Row 0 is minus the period, which is the
    /// solution on the first two coordinates alone. Row k + 1 is u times the weight of chunk k.
    columns: Vec<Vec<(bool, Vec<u64>)>>,
    /// Coordinate 1 of each multiple of u over that of the period, as a fraction of 2^64.
    shares: Vec<u64>,
}

impl Table {
    /// Vector i of `basis` ends in coordinate i + 1, which is positive.
    fn new(mut multiple: Vec<BigInt>, basis: &Matrix<BigInt>, chunks: u64) -> Self {
        let parts = |x: &BigInt| (x.is_negative(), x.magnitude().to_u64_digits());
        let (mut columns, mut shares) =
            (Vec::from_iter(basis[0].iter().map(|x| vec![parts(&-x)])), Vec::new());
        let dropped = basis[(0, 1)].bits().saturating_sub(64);
        let leading = |x: &BigInt| (x >> dropped).to_u128().unwrap_or(0);
        for _ in 0..chunks {
            for (i, vector) in basis.rows().enumerate().rev() {
                let quotient = multiple[i + 1].div_floor(&vector[i + 1]);
                multiple
                    .iter_mut()
                    .zip(vector)
                    .filter(|(_, y)| !y.is_zero())
                    .for_each(|(x, y)| *x -= &quotient * y);
            }
            let share = (leading(&multiple[1]) << 64) / leading(&basis[(0, 1)]);
            shares.push(share.try_into().unwrap_or(u64::MAX));
            columns.iter_mut().zip(&multiple).for_each(|(column, x)| column.push(parts(x)));
            multiple.iter_mut().for_each(|x| *x <<= CHUNK_BITS);
        }
        Self { columns, shares }
    }

    /// factor·u, less about as many periods as it holds. Their number matters only to the length.
    fn multiple(&self, factor: &BigInt) -> impl Iterator<Item = BigInt> {
        let mut weights = Vec::with_capacity(self.shares.len() + 2);
        weights.push(0);
        for_each_chunk(factor.magnitude(), CHUNK_BITS, |chunk| weights.push(chunk));
        let periods: u128 = weights[1..]
            .iter()
            .zip(&self.shares)
            .map(|(&x, &y)| u128::from(x) * u128::from(y))
            .sum();
        weights[0] = ((periods + (1 << 63)) >> 64) as u64;
        self.columns.iter().map(move |column| combination(column, &weights, factor.is_negative()))
    }
}

/// The sum of signed numbers times their weights, negated if asked.
fn combination(terms: &[(bool, Vec<u64>)], weights: &[u64], is_negated: bool) -> BigInt {
    // The weights sum to less than 2^65, so two more words hold the sum and its sign.
    let mut sum = vec![0u64; terms.iter().map(|(_, words)| words.len()).max().unwrap_or(0) + 2];
    for ((is_negative, words), &weight) in terms.iter().zip(weights) {
        let (low, high) = sum.split_at_mut(words.len());
        let mut carry = 0u64;
        // Complementing a sum before and after an addition makes it a subtraction.
        let mask = if *is_negative != is_negated { u64::MAX } else { 0 };
        for (x, &word) in low.iter_mut().zip(words) {
            let wide =
                u128::from(word) * u128::from(weight) + u128::from(*x ^ mask) + u128::from(carry);
            (*x, carry) = (wide as u64 ^ mask, (wide >> 64) as u64);
        }
        for x in high {
            let (word, has_overflowed) = (*x ^ mask).overflowing_add(carry);
            (*x, carry) = (word ^ mask, has_overflowed.into());
        }
    }
    if sum[sum.len() - 1] >> 63 == 0 {
        return from_words(&sum).into();
    }
    sum.iter_mut().for_each(|x| *x = !*x);
    -BigInt::from(from_words(&sum) + BigUint::ONE)
}
