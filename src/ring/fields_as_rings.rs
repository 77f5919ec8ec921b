//! The traits that a field meets trivially: it has no remainders, no primes, and one residue.

use num_rational::BigRational;

use super::{Arithmetic, Euclidean, Factor, FiniteResidues, Gf, Pid, PrimePower};
use crate::error::{Error, Result};

macro_rules! trivial_traits {
    ($($field:ty),+) => {$(
        impl Euclidean for $field {
            /// Whether the element is nonzero.
            type Size = bool;

            fn size(&self) -> bool {
                !self.vanishes()
            }

            fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
                Ok((self.over(divisor)?, Self::zero_in(&self.context())))
            }
        }

        impl Factor for $field {
            fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
                if self.vanishes() { Err(Error::DivisionByZero) } else { Ok(Vec::new()) }
            }
        }

        impl FiniteResidues for $field {
            fn residue_count(&self) -> u64 {
                1
            }

            fn nth_residue(&self, _: u64) -> Self {
                Self::zero_in(&self.context())
            }
        }
    )+};
}

trivial_traits!(BigRational, Gf);
