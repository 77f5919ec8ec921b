//! Z[ω] for ω = (1 + √−19)/2, a PID that has no Euclidean algorithm, through the public traits.

use std::fmt;

use pidlin::testing::{self, integers, matrices};
use pidlin::{Bezout, BigInt, Error, Euclidean, Form, Lattice, Matrix, Pid, Result};
use proptest::prelude::*;

/// a + bω, where ω² = ω − 5. Without `REDUCES` it has only the default residue.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Quadratic<const REDUCES: bool = true>(BigInt, BigInt);

fn nearest(numerator: &BigInt, denominator: &BigInt) -> Result<BigInt> {
    Ok((numerator + numerator + denominator).try_div_rem(&(denominator + denominator))?.0)
}

impl<const REDUCES: bool> Quadratic<REDUCES> {
    fn norm(&self) -> BigInt {
        self.0.pow(2) + &self.0 * &self.1 + self.1.pow(2) * 5
    }

    /// The quotient with each coordinate rounded. The remainder need not be smaller.
    fn divide(&self, divisor: &Self) -> Result<(Self, Self)> {
        let Self(a, b) = self.try_mul(&Self(&divisor.0 + &divisor.1, -&divisor.1))?;
        let quotient = Self(nearest(&a, &divisor.norm())?, nearest(&b, &divisor.norm())?);
        let remainder = self.try_sub(&quotient.try_mul(divisor)?)?;
        Ok((quotient, remainder))
    }
}

impl<const REDUCES: bool> fmt::Display for Quadratic<REDUCES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:+}ω", self.0, self.1)
    }
}

impl<const REDUCES: bool> Pid for Quadratic<REDUCES> {
    type Context = ();

    fn context(&self) {}

    fn from_integer(n: i64, (): &()) -> Self {
        Self(n.into(), BigInt::ZERO)
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        Ok(Self(&self.0 + &other.0, &self.1 + &other.1))
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        Ok(Self(&self.0 - &other.0, &self.1 - &other.1))
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        let (Self(a, b), Self(c, d)) = (self, other);
        Ok(Self(a * c - b * d * 5, a * d + b * c + b * d))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = self.divide(divisor)?;
        Ok(remainder.vanishes().then_some(quotient))
    }

    /// The ideal is a plane lattice, and any shortest vector generates it.
    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        let (zero, one) = (Self::from_integer(0, &()), Self::from_integer(1, &()));
        if other.vanishes() {
            return Ok(Bezout { gcd: self.clone(), s: one, t: zero });
        }
        let omega = Self(0.into(), 1.into());
        let generators =
            [self.clone(), self.try_mul(&omega)?, other.clone(), other.try_mul(&omega)?];
        let generators = Matrix::<BigInt>::from_rows(generators.map(|Self(a, b)| [a, b]))?;
        let (form, left) = generators.hermite_with_transform()?.into_parts();
        // Each basis vector travels with its coefficient of `self`, through Lagrange's reduction.
        let element = |row: &[BigInt]| Self(row[0].clone(), row[1].clone());
        let [mut short, mut long] = [0, 1].map(|i| (element(&form[i]), element(&left[i])));
        loop {
            let twice_inner = short.0.try_add(&long.0)?.norm() - short.0.norm() - long.0.norm();
            let q = Self(nearest(&twice_inner, &(short.0.norm() * 2))?, BigInt::ZERO);
            long = (long.0.try_sub(&q.try_mul(&short.0)?)?, long.1.try_sub(&q.try_mul(&short.1)?)?);
            if long.0.norm() >= short.0.norm() {
                break;
            }
            std::mem::swap(&mut short, &mut long);
        }
        let (gcd, s) = (short.0, short.1.divide(other)?.1);
        let t = gcd.try_sub(&s.try_mul(self)?)?.try_div(other)?.ok_or(Error::BrokenRingLaw)?;
        Ok(Bezout { gcd, s, t })
    }

    fn normal_unit(&self) -> Self {
        Self(if self.0.vanishes() { &self.1 } else { &self.0 }.normal_unit(), BigInt::ZERO)
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        let remainder = self.divide(modulus)?.1;
        Ok(if REDUCES || remainder.vanishes() { remainder } else { self.clone() })
    }
}

fn elements<const REDUCES: bool>(bits: usize) -> impl Strategy<Value = Quadratic<REDUCES>> + Clone {
    (integers(bits), integers(bits)).prop_map(|(a, b)| Quadratic(a, b))
}

proptest! {
    #![proptest_config(testing::seeded(80))]

    #[test]
    fn it_is_a_pid(a in elements::<true>(40), b in elements(40), c in elements(40)) {
        testing::check_pid(&a, &b, &c)?;
        testing::check_pid(&a.try_mul(&c)?, &b.try_mul(&c)?, &c)?;
    }

    #[test]
    fn linear_algebra_works(a in matrices((), elements::<true>(2), 3, 5)) {
        testing::check_normal_forms(&a)?;
        testing::check_nullspace(&a)?;
    }

    #[test]
    fn linear_algebra_works_without_residues(a in matrices((), elements::<false>(2), 2, 4)) {
        testing::check_normal_forms(&a)?;
        testing::check_nullspace(&a)?;
    }
}

#[test]
fn a_pair_that_no_division_reduces_has_a_nullspace() -> Result<()> {
    // 2 and ω are coprime, but ω − 2q has a norm of at least 5 for every q, and 2 − ωq one of 4.
    let (two, omega): (Quadratic, _) =
        (Quadratic(2.into(), 0.into()), Quadratic(0.into(), 1.into()));
    let a = Matrix::<Quadratic>::from_rows([[&two, &omega]])?;
    let expected = Lattice::new(&Matrix::from_rows([[omega, two.try_neg()?]])?)?;
    assert_eq!(Lattice::new(a.nullspace()?.basis())?, expected);
    assert_eq!(a.structure()?.u_mod_s().to_string(), "R/(2+0ω)");
    assert!(matches!(a.nullspace_with(Form::Reduced), Err(Error::InvalidOption { .. })));
    Ok(())
}

#[test]
fn lattices_are_equal_even_if_their_hermite_bases_differ() -> Result<()> {
    let lattice =
        |corner| Lattice::new(&Matrix::<Quadratic<false>>::from_rows([[1, corner], [0, 3]])?);
    assert_ne!(lattice(1)?.basis(), lattice(4)?.basis());
    assert_eq!(lattice(1)?, lattice(4)?);
    assert_ne!(lattice(1)?, lattice(2)?);
    Ok(())
}
