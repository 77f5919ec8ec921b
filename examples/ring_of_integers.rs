//! The ring of integers O_K of a number field K = Q(θ), reached from Z[θ].
//!
//! Vectors are coordinates in the basis 1, θ, θ², …, so Z[θ] is the identity matrix. O_K is known
//! only through a test of integrality, and through the invariant factors of O_K / Z[θ].

use pidlin::paper::{self, Extension, Fractions, Membership};
use pidlin::{BigInt, Matrix, Pid, Quotient, Result};

/// A minimal polynomial, its coefficients from degree 0 without the leading 1, and O_K / Z[θ].
const FIELDS: [(&str, &[i64], &[i64]); 4] = [
    ("x^2 - 5", &[-5, 0], &[2]),
    ("x^3 - x^2 - 2x - 8", &[-8, -2, -1], &[2]),
    ("x^4 - 10x^2 + 1", &[1, 0, -10, 0], &[2, 4]),
    ("x^3 - 250", &[-250, 0, 0], &[5, 25]),
];

struct NumberField {
    /// The matrix of multiplication by θ.
    theta: Matrix<BigInt>,
}

impl NumberField {
    fn new(coefficients: &[i64]) -> Result<Self> {
        let n = coefficients.len();
        let entry = |i, j: usize| if i + 1 == n { -coefficients[j] } else { i64::from(j == i + 1) };
        Ok(Self { theta: Matrix::from_fn(n, n, entry)? })
    }

    fn one(&self) -> Result<Matrix<BigInt>> {
        Matrix::identity(self.theta.nrows())
    }

    /// The matrix of multiplication by the element with these coordinates.
    fn element(&self, coordinates: &[BigInt]) -> Result<Matrix<BigInt>> {
        let (one, n) = (self.one()?, coordinates.len());
        let horner = |sum: Matrix<_>, c| Ok(sum * &self.theta + one.scaled(c)?);
        coordinates.iter().rev().try_fold(Matrix::zeros(n, n)?, horner)
    }

    /// Whether the characteristic polynomial of `numerators`/`denominator` has integer
    /// coefficients. They come from the recurrence of Faddeev and LeVerrier.
    fn is_integral(&self, numerators: &[BigInt], denominator: &BigInt) -> Result<bool> {
        let (element, mut partial) = (self.element(numerators)?, self.one()?);
        for k in 1..=numerators.len() as u32 {
            let product = &element * partial;
            let coefficient = -trace(&product) / k;
            if coefficient.try_div(&denominator.pow(k))?.is_none() {
                return Ok(false);
            }
            partial = product + self.one()?.scaled(&coefficient)?;
        }
        Ok(true)
    }

    fn integers(&self, invariant_factors: &[i64]) -> Result<Extension<BigInt>> {
        let integers = Membership::new(|v: &[BigInt], c: &BigInt| self.is_integral(v, c));
        let quotient = Quotient::new(invariant_factors)?;
        paper::by_invariant_factors(&self.one()?.into(), &quotient, &integers)
    }

    /// The determinant of the trace form on a basis.
    fn discriminant(&self, basis: &Fractions<BigInt>) -> Result<BigInt> {
        let elements = basis.numerators().rows().map(|row| self.element(row));
        let elements = elements.collect::<Result<Vec<_>>>()?;
        let (n, square) = (elements.len(), basis.denominator().pow(2));
        Matrix::from_fn(n, n, |i, j| trace(&(&elements[i] * &elements[j])) / &square)?.determinant()
    }
}

fn trace(a: &Matrix<BigInt>) -> BigInt {
    (0..a.nrows()).map(|i| &a[(i, i)]).sum()
}

fn main() -> Result<()> {
    for (polynomial, coefficients, invariant_factors) in FIELDS {
        let field = NumberField::new(coefficients)?;
        let basis = field.integers(invariant_factors)?.into_basis();
        println!("{polynomial}: O_K has discriminant {} and basis", field.discriminant(&basis)?);
        println!("{basis}\n");
    }
    Ok(())
}

#[test]
fn the_discriminants_are_those_of_the_fields() -> Result<()> {
    for ((_, coefficients, factors), discriminant) in FIELDS.into_iter().zip([5, -503, 2304, -108])
    {
        let field = NumberField::new(coefficients)?;
        let integers = Membership::new(|v: &[BigInt], c: &BigInt| field.is_integral(v, c));
        let (z_theta, quotient) = (field.one()?.into(), Quotient::new(factors)?);
        let divisors = quotient.elementary_divisors()?;
        for extension in [
            field.integers(factors)?,
            paper::by_repeated_division(&z_theta, &quotient, &integers)?,
            paper::by_elementary_divisors(&z_theta, &divisors, &integers)?,
            paper::by_primes(&z_theta, &divisors, &integers)?,
        ] {
            assert_eq!(field.discriminant(extension.basis())?, discriminant.into());
        }
    }
    Ok(())
}
