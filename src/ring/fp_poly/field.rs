//! The prime fields that polynomials take their coefficients from.

use std::fmt;

use crate::error::{Error, Result};
use crate::modular::word::Modulus;

/// The field F_p for a prime p below 2^64, chosen at run time.
///
/// ```
/// let field = pidlin::PrimeField::new(65537)?;
/// assert_eq!(field.to_string(), "F_65537");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PrimeField(Modulus);

impl PrimeField {
    /// The field of `prime` elements, or [`Error::CompositeModulus`]. The test is deterministic.
    pub fn new(prime: u64) -> Result<Self> {
        if !crate::modular::primes::is_prime(prime) {
            return Err(Error::CompositeModulus { modulus: prime });
        }
        Ok(Self(Modulus::new(prime)))
    }

    pub(crate) fn from_decimal(prime: &str) -> Result<Self> {
        let refusal = |_| Error::invalid_element(prime, "not a prime below 2^64");
        Self::new(prime.parse().map_err(refusal)?)
    }

    /// The prime p.
    pub fn prime(self) -> u64 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn modulus(self) -> Modulus {
        self.0
    }
}

impl fmt::Display for PrimeField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "F_{}", self.prime())
    }
}

impl fmt::Debug for PrimeField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
