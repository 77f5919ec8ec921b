//! Factoring into primes, which only elementary divisors and the methods by primes need.

mod cantor_zassenhaus;
mod integer;
mod polynomial;
mod rho;
mod zassenhaus;

use std::fmt;

use super::{Arithmetic, Pid};
use crate::error::{Limit, Result};
use crate::runtime::control::check_limit;

/// A PID whose elements can be factored into primes.
///
/// Polynomials over a finite field are always factored. Over Z and Q\[x\] the search spends a fixed
/// amount of work, about a second, and then fails with [`CannotFactor`](crate::Error::CannotFactor).
/// Over a field of your own, a polynomial is factored if gcds with derivatives split it into linear
/// factors. Every prime returned is proved to be one, and the outcome is the same on every run.
///
/// ```
/// use pidlin::{Factor, FpPoly, PrimeField, PrimePower};
///
/// assert_eq!((-12_i128).factor()?, [PrimePower::new(2, 2), PrimePower::new(3, 1)]);
///
/// let square = FpPoly::parse(PrimeField::new(2)?, "x^4+x^2+1")?;
/// assert_eq!(square.factor()?[0].to_string(), "(x^2+x+1)^2");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "elements of `{Self}` cannot be factored",
    note = "implement `pidlin::Factor`, or call `nullspace` or `paper::by_invariant_factors`, which never factor"
)]
pub trait Factor: Pid {
    /// The powers of distinct normal primes whose product is an associate of this element.
    /// A unit has none, and zero is [`DivisionByZero`](crate::Error::DivisionByZero).
    ///
    /// The rings of this crate list the primes in ascending order.
    fn factor(&self) -> Result<Vec<PrimePower<Self>>>;

    /// Whether this is a prime. Zero and the units are not.
    fn is_prime(&self) -> Result<bool> {
        Ok(!self.vanishes() && matches!(self.factor()?[..], [PrimePower { exponent: 1, .. }]))
    }
}

/// A power of a prime: a part of a factorisation, or an elementary divisor.
///
/// ```
/// let power = pidlin::PrimePower::new(2_i128, 5);
/// assert_eq!((power.to_string(), power.value()?), ("2^5".to_owned(), 32));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PrimePower<R> {
    prime: R,
    exponent: usize,
}

impl<R: Pid> PrimePower<R> {
    /// The power of `prime`, which is taken to be a prime on the caller's word.
    pub fn new(prime: R, exponent: usize) -> Self {
        Self { prime, exponent }
    }

    /// The prime.
    pub fn prime(&self) -> &R {
        &self.prime
    }

    /// The exponent.
    pub fn exponent(&self) -> usize {
        self.exponent
    }

    /// The power, multiplied out, if the exponent is within [`Limit::Degree`].
    pub fn value(&self) -> Result<R> {
        check_limit(Limit::Degree, self.exponent as u64)?;
        self.prime.power_with(&self.exponent.into(), Ok)
    }
}

/// As in `7`, `2^5` or `(x+1)^2`.
impl<R: Pid> fmt::Display for PrimePower<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exponent {
            1 => write!(f, "{}", self.prime),
            exponent => write!(f, "{}^{exponent}", self.prime.bracketed()),
        }
    }
}
