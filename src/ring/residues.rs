//! Listing the residues modulo an element, for a search.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{FpPoly, Gf, Pid, Poly};

/// A PID with finitely many residues modulo each nonzero element, which can be listed.
///
/// Only the search of [`Membership`](crate::paper::Membership) needs it.
///
/// ```
/// use pidlin::{FpPoly, PrimeField, paper::FiniteResidues};
///
/// let modulus = FpPoly::parse(PrimeField::new(3)?, "x^2+1")?;
/// assert_eq!(modulus.residue_count(), 9);
/// assert_eq!(modulus.nth_residue(7).to_string(), "2*x+1");
/// # Ok::<(), pidlin::Error>(())
/// ```
pub trait FiniteResidues: Pid {
    /// The number of residues modulo this nonzero element, capped at `u64::MAX`.
    fn residue_count(&self) -> u64;

    /// A representative of each residue, as `index` runs from 0 to below their number.
    fn nth_residue(&self, index: u64) -> Self;
}

impl FiniteResidues for BigInt {
    fn residue_count(&self) -> u64 {
        self.magnitude().to_u64().unwrap_or(u64::MAX)
    }

    fn nth_residue(&self, index: u64) -> Self {
        index.into()
    }
}

impl FiniteResidues for i128 {
    fn residue_count(&self) -> u64 {
        self.unsigned_abs().to_u64().unwrap_or(u64::MAX)
    }

    fn nth_residue(&self, index: u64) -> Self {
        index.into()
    }
}

impl FiniteResidues for FpPoly {
    fn residue_count(&self) -> u64 {
        let degree = self.degree().and_then(|degree| degree.to_u32());
        degree.map_or(u64::MAX, |degree| self.field().prime().saturating_pow(degree))
    }

    fn nth_residue(&self, index: u64) -> Self {
        let p = self.field().prime();
        Self::new(self.field(), std::iter::successors(Some(index), |&n| (n >= p).then(|| n / p)))
    }
}

impl FiniteResidues for Poly<Gf> {
    fn residue_count(&self) -> u64 {
        let order = self.context().order().to_u64().unwrap_or(u64::MAX);
        let degree = self.degree().and_then(|degree| degree.to_u32());
        degree.map_or(u64::MAX, |degree| order.saturating_pow(degree))
    }

    fn nth_residue(&self, index: u64) -> Self {
        Self::from_digits(self.context(), index.into())
    }
}
