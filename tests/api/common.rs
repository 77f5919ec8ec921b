//! Shorthands and strategies that several modules use.

use pidlin::testing::{matrices, polynomials};
use pidlin::{BigInt, FpPoly, Lattice, Matrix, Pid, PrimeField};
use proptest::prelude::*;

/// Small, of half a word, and above 2^63.
pub const PRIMES: [u64; 5] = [2, 3, 7, 65537, 0xffff_ffff_0000_0001];

pub fn matrix<const M: usize, const N: usize>(rows: [[i128; N]; M]) -> Matrix<i128> {
    Matrix::from_rows(rows).unwrap()
}

pub fn field(prime: u64) -> PrimeField {
    PrimeField::new(prime).unwrap()
}

pub fn poly(prime: u64, text: &str) -> FpPoly {
    FpPoly::parse(field(prime), text).unwrap()
}

pub fn span<R: Pid>(generators: &Matrix<R>) -> Lattice<R> {
    Lattice::new(generators).unwrap()
}

pub fn fields() -> impl Strategy<Value = PrimeField> {
    proptest::sample::select(&PRIMES).prop_map(field)
}

pub fn integer_matrices() -> impl Strategy<Value = Matrix<BigInt>> {
    matrices((), (-6..=6).prop_map(BigInt::from), 4, 7)
}

/// Small enough that every answer fits.
pub fn machine_matrices() -> impl Strategy<Value = Matrix<i128>> {
    matrices((), -4..=4_i128, 3, 6)
}

pub fn polynomial_matrices() -> impl Strategy<Value = Matrix<FpPoly>> {
    fields().prop_flat_map(|field| matrices(field, polynomials(field, 2), 3, 6))
}

/// The result, which must not depend on the number of threads.
#[cfg(feature = "rayon")]
pub fn on_any_pool<T: PartialEq + Send>(work: impl Fn() -> T + Sync) -> T {
    let [one, three] = [1, 3].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(&work)
    });
    assert!(one == three);
    one
}

/// For each named check, a module of property tests that runs it over `BigInt`, `i128` and `FpPoly`.
macro_rules! on_all_rings {
    ($cases:literal: $($check:ident),+) => {$(
        mod $check {
            use crate::common::{integer_matrices, machine_matrices, polynomial_matrices};

            proptest::proptest! {
                #![proptest_config(pidlin::testing::seeded($cases))]

                #[test]
                fn over_big_integers(a in integer_matrices()) {
                    super::$check(&a)?;
                }

                #[test]
                fn over_i128(a in machine_matrices()) {
                    super::$check(&a)?;
                }

                #[test]
                fn over_polynomials(a in polynomial_matrices()) {
                    super::$check(&a)?;
                }
            }
        }
    )+};
}

pub(crate) use on_all_rings;
