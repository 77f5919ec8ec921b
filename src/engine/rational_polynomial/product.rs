//! Products of matrices, modulo as many primes as a bound on their coefficients asks for.

use num_bigint::BigInt;
use num_traits::One;

use super::integral::{Integral, QPoly};
use super::remainders::from_bound;
use super::scaled::{Scaled, rational_entries};
use crate::engine::Engine;
use crate::engine::polynomial::Polynomials;
use crate::error::Result;
use crate::matrix::Matrix;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::estimate::steps;

/// The definition is used while its estimated time is below this times that of the primes.
const DEFINITION: Cutoff = Cutoff { tuned: 1, lowered: 0 };

/// With their gcds, fractions make the definition about this many times slower.
const FRACTION_COST: f64 = 16.0;

/// The nanoseconds to find a prime and set up a product modulo it.
const PRIME_OVERHEAD: f64 = 1e4;

pub(super) fn product(a: &Integral, b: &Integral) -> Result<Integral> {
    from_bound(product_bits(a, b), nanoseconds_per_prime(a, b), &|field| {
        Polynomials.product(&a.modulo(field), &b.modulo(field))
    })
}

/// The product over Q\[x\]. The definition serves for tiny or sparse matrices, and where a few long
/// coefficients would set the number of primes for all.
pub(super) fn rational_product(a: &Matrix<QPoly>, b: &Matrix<QPoly>) -> Result<Matrix<QPoly>> {
    let (left, below_rows) = Integral::with_denominators(a)?;
    let (right, below_columns) = Integral::with_denominators(&b.transpose())?;
    let right = right.transpose();

    let primes = (product_bits(&left, &right) / 64 + 1) as f64;
    let coefficients = steps([a.nrows(), b.ncols(), left.degree() + right.degree() + 1]);
    let by_primes = primes * (PRIME_OVERHEAD + nanoseconds_per_prime(&left, &right))
        + coefficients * (primes + 10.0) * (primes + 10.0);
    let words = |f: &QPoly| f.words() as f64;
    let pairs =
        |k: usize| a.column(k).map(words).sum::<f64>() * b[k].iter().map(words).sum::<f64>();
    let is_integral = below_rows.iter().chain(&below_columns).all(BigInt::is_one);
    let by_definition =
        (0..a.ncols()).map(pairs).sum::<f64>() * if is_integral { 1.0 } else { FRACTION_COST };
    if DEFINITION > by_definition / by_primes {
        return a.classical_product(b);
    }

    let entries = product(&left, &right)?.rows.into_iter().zip(&below_rows).flat_map(|(row, d)| {
        let entry = move |(f, e)| Scaled { numerators: vec![f], denominator: d * e };
        row.into_iter().zip(&below_columns).map(entry)
    });
    Ok(Matrix::from_parts((), a.nrows(), b.ncols(), rational_entries(entries.collect())?))
}

/// Each coefficient of the product is below two to this power.
fn product_bits(a: &Integral, b: &Integral) -> u64 {
    a.growth() + b.rows.iter().flatten().flatten().map(BigInt::bits).max().unwrap_or(0)
}

fn nanoseconds_per_prime(a: &Integral, b: &Integral) -> f64 {
    (a.nanoseconds_per_prime() + b.nanoseconds_per_prime()) / 4.0
}
