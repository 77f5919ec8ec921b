//! A finitely generated module up to isomorphism: what a quotient of lattices is.

use std::fmt;

use crate::error::{Error, Result};
use crate::generic::smith::divisibility_chain;
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::{Arithmetic, Factor, Pid, PrimePower};

/// The module R/g₁ ⊕ … ⊕ R/gₛ ⊕ Rᵏ, where each gᵢ divides the next.
///
/// Equal values are isomorphic modules. Generators take longer to find, and come from what the
/// module is a quotient of: [`Lattice::quotient_generators`](crate::Lattice::quotient_generators),
/// [`Matrix::cokernel_generators`] and [`ReducedMatrix`](crate::paper::ReducedMatrix).
///
/// ```
/// use pidlin::Quotient;
///
/// let quotient = Quotient::<i128>::new([1, 4, 12])?;
/// assert_eq!(quotient.to_string(), "Z/4 ⊕ Z/12");
/// assert_eq!(quotient.order()?, Some(48));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quotient<R: Pid> {
    context: R::Context,
    /// Normal, and neither units nor zero.
    factors: Vec<R>,
    free_rank: usize,
}

impl<R: Pid<Context = ()>> Quotient<R> {
    /// The sum of R/g over a chain in which each g divides the next, or [`Error::BrokenChain`].
    /// Units add nothing, and each zero at the end adds a copy of R.
    pub fn new(chain: impl IntoIterator<Item: IntoEntry<R>>) -> Result<Self> {
        Self::new_in((), chain)
    }
}

impl<R: Pid> Quotient<R> {
    /// As [`new`](Self::new), over the ring `context`.
    pub fn new_in(
        context: R::Context,
        chain: impl IntoIterator<Item: IntoEntry<R>>,
    ) -> Result<Self> {
        let chain = Matrix::from_rows_in(context.clone(), [chain])?;
        let chain = chain.try_map(&context, R::normal_associate)?;
        for pair in chain.entries().windows(2) {
            if !pair[0].is_divisor_of(&pair[1])? {
                let (factor, next) = (Error::excerpt(&pair[0]), Error::excerpt(&pair[1]));
                return Err(Error::BrokenChain { factor, next });
            }
        }
        let (zeros, factors) = chain.entries().iter().cloned().partition::<Vec<_>, _>(R::vanishes);
        Ok(Self::from_chain(&context, factors, zeros.len()))
    }

    /// The module of a chain of normal nonzero elements, which may begin with units.
    pub(crate) fn from_chain(context: &R::Context, mut factors: Vec<R>, free_rank: usize) -> Self {
        factors.retain(|factor| !factor.is_unit());
        Self { context: context.clone(), factors, free_rank }
    }

    /// Rⁿ modulo the span of vectors with these nonzero invariant factors, units included.
    pub(crate) fn of_relations(context: &R::Context, n: usize, factors: Vec<R>) -> Self {
        let free_rank = n - factors.len();
        Self::from_chain(context, factors, free_rank)
    }

    /// The sum of R/g over normal nonzero `orders`, which need not form a chain.
    pub(crate) fn sum(context: &R::Context, orders: &[R]) -> Result<Self> {
        let chain = divisibility_chain(orders.to_vec())?;
        Ok(Self::from_chain(context, chain, 0))
    }

    /// The ring.
    pub fn context(&self) -> &R::Context {
        &self.context
    }

    /// The gᵢ. Each is normal, is neither zero nor a unit, and divides the next.
    pub fn invariant_factors(&self) -> &[R] {
        &self.factors
    }

    /// The number k of copies of R.
    pub fn free_rank(&self) -> usize {
        self.free_rank
    }

    /// Whether this is the zero module.
    pub fn is_trivial(&self) -> bool {
        self.factors.is_empty() && self.free_rank == 0
    }

    /// The product of the gᵢ, or `None` if there is a free part. Over Z it counts the elements.
    pub fn order(&self) -> Result<Option<R>> {
        (self.free_rank == 0).then(|| self.torsion_order()).transpose()
    }

    /// The prime powers that the gᵢ split into: prime by prime, with ascending exponents.
    ///
    /// This factors the last gᵢ. If that is [too hard](Error::CannotFactor), give its primes to
    /// [`elementary_divisors_over`](Self::elementary_divisors_over).
    ///
    /// ```
    /// let divisors = pidlin::Quotient::<i128>::new([2, 12])?.elementary_divisors()?;
    /// assert!(divisors.iter().map(|power| power.to_string()).eq(["2", "2^2", "3"]));
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn elementary_divisors(&self) -> Result<Vec<PrimePower<R>>>
    where
        R: Factor,
    {
        let powers = self.factors.last().map_or(Ok(Vec::new()), R::factor)?;
        self.elementary_divisors_over(powers.iter().map(PrimePower::prime))
    }

    /// The elementary divisors, given `primes` that include all those of the last gᵢ.
    ///
    /// That they are prime is taken on the caller's word. It is checked that they are pairwise
    /// coprime ([`Error::NotPrime`]) and that none is missing ([`Error::CannotFactor`]).
    pub fn elementary_divisors_over(
        &self,
        primes: impl IntoIterator<Item: IntoEntry<R>>,
    ) -> Result<Vec<PrimePower<R>>> {
        let primes = Matrix::from_rows_in(self.context.clone(), [primes])?;
        let (mut cofactors, mut divisors) = (self.factors.clone(), Vec::new());
        for prime in distinct_primes(primes.entries())? {
            for cofactor in &mut cofactors {
                match cofactor.remove_factor(&prime)? {
                    0 => {}
                    exponent => divisors.push(PrimePower::new(prime.clone(), exponent)),
                }
            }
        }
        match cofactors.iter().find(|cofactor| !cofactor.is_unit()) {
            Some(rest) => Err(Error::CannotFactor { element: Error::excerpt(rest) }),
            None => Ok(divisors),
        }
    }

    pub(crate) fn torsion_order(&self) -> Result<R> {
        R::product_of(&self.context, &self.factors)?.normal_associate()
    }
}

/// The normal associates of a caller's primes, each once. Refuses what shows that one is no prime.
pub(crate) fn distinct_primes<'a, R: Pid>(
    primes: impl IntoIterator<Item = &'a R>,
) -> Result<Vec<R>> {
    let refuse = |element: &R| Err(Error::NotPrime { element: Error::excerpt(element) });
    let mut distinct: Vec<R> = Vec::new();
    for prime in primes {
        let prime = prime.normal_associate()?;
        if prime.vanishes() || prime.is_unit() {
            return refuse(&prime);
        } else if distinct.contains(&prime) {
            continue;
        }
        for earlier in &distinct {
            let gcd = earlier.try_gcd(&prime)?;
            if !gcd.is_unit() {
                return refuse(if gcd == prime { earlier } else { &prime });
            }
        }
        distinct.push(prime);
    }
    Ok(distinct)
}

/// As in `Z/4 ⊕ Z/12 ⊕ Z^2` or `F_7[x]/(x+1)`. The zero module is `0`.
impl<R: Pid> fmt::Display for Quotient<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ring = R::ring_name(&self.context);
        let cyclic = |factor: &R| match factor.to_string() {
            number if number.bytes().all(|b| b.is_ascii_digit()) => format!("{ring}/{number}"),
            expression => format!("{ring}/({expression})"),
        };
        let mut summands: Vec<String> = self.factors.iter().map(cyclic).collect();
        match self.free_rank {
            0 if summands.is_empty() => summands.push("0".to_owned()),
            0 => {}
            1 => summands.push(ring),
            rank => summands.push(format!("{ring}^{rank}")),
        }
        f.write_str(&summands.join(" ⊕ "))
    }
}
