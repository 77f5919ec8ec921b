//! A finitely generated module up to isomorphism: what a quotient of lattices is.

use std::fmt;

use crate::error::{Error, Result};
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::{Arithmetic, Pid};

/// The module R/g₁ ⊕ … ⊕ R/gₛ ⊕ Rᵏ, where each gᵢ divides the next.
///
/// Equal values are isomorphic modules.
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
                let (factor, next) = (pair[0].to_string(), pair[1].to_string());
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

    pub(crate) fn torsion_order(&self) -> Result<R> {
        R::product_of(&self.context, &self.factors)?.normal_associate()
    }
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
