//! Strategies and laws for property tests of a ring, behind the feature `proptest`.
//!
//! Each `check_` function fails with the law that is broken. A case whose arithmetic reports
//! [`Overflow`](crate::Error::Overflow) passes, since a bounded ring may do that.
//!
//! ```
//! use pidlin::testing::{self, integers, matrices};
//! use proptest::proptest;
//!
//! proptest!(testing::seeded(100), |(a in integers(80), b in integers(80), c in integers(80))| {
//!     testing::check_pid(&a, &b, &c)?;
//!     testing::check_euclidean(&a, &b)?;
//! });
//! proptest!(testing::seeded(20), |(a in matrices((), integers(4), 3, 5))| {
//!     testing::check_normal_forms(&a)?;
//!     testing::check_nullspace(&a)?;
//! });
//! ```

/// Leaves a check with the name of a law, unless it holds.
macro_rules! law {
    ($holds:expr, $name:literal) => {
        if !$holds {
            return Err(crate::testing::Failure::Broken($name));
        }
    };
}

mod matrix_laws;
mod ring_laws;
mod strategies;

use proptest::test_runner::{TestCaseError, TestCaseResult};

pub use matrix_laws::{check_normal_forms, check_nullspace};
pub use ring_laws::{check_euclidean, check_factor, check_pid};
pub use strategies::{
    field_elements, integers, matrices, polynomials, polynomials_over, rationals, seeded,
};

use crate::error::Error;

/// Why a check ended early.
enum Failure {
    Broken(&'static str),
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

type Laws = Result<(), Failure>;

fn judge(laws: Laws) -> TestCaseResult {
    match laws {
        Ok(()) | Err(Failure::Error(Error::Overflow)) => Ok(()),
        Err(Failure::Error(error)) => Err(error.into()),
        Err(Failure::Broken(law)) => Err(TestCaseError::fail(format!("broken law: {law}"))),
    }
}
