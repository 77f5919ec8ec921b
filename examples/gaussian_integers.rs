//! A ring of one's own: the Gaussian integers Z[i], and a linear system over them.

use std::fmt;

use pidlin::{Bezout, BigInt, Error, Euclidean, Matrix, Pid, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gaussian {
    pub(crate) re: BigInt,
    pub(crate) im: BigInt,
}

fn gaussian(re: impl Into<BigInt>, im: impl Into<BigInt>) -> Gaussian {
    Gaussian { re: re.into(), im: im.into() }
}

impl fmt::Display for Gaussian {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.im.vanishes() {
            write!(f, "{}", self.re)
        } else {
            write!(f, "{}{:+}i", self.re, self.im)
        }
    }
}

impl Pid for Gaussian {
    type Context = ();

    fn context(&self) {}

    fn from_integer(n: i64, (): &()) -> Self {
        gaussian(n, 0)
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        Ok(gaussian(&self.re + &other.re, &self.im + &other.im))
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        Ok(gaussian(&self.re - &other.re, &self.im - &other.im))
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        let (Self { re: a, im: b }, Self { re: c, im: d }) = (self, other);
        Ok(gaussian(a * c - b * d, a * d + b * c))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        let (quotient, remainder) = self.try_div_rem(divisor)?;
        Ok(remainder.vanishes().then_some(quotient))
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        Bezout::by_euclid(self, other)
    }

    /// Turns the element into the quadrant re > 0, im ≥ 0.
    fn normal_unit(&self) -> Self {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match (self.re.cmp(&BigInt::ZERO), self.im.cmp(&BigInt::ZERO)) {
            (Less | Equal, Greater) => gaussian(0, -1),
            (Less, Less | Equal) => gaussian(-1, 0),
            (Greater | Equal, Less) => gaussian(0, 1),
            _ => gaussian(1, 0),
        }
    }

    fn residue(&self, modulus: &Self) -> Result<Self> {
        Ok(self.try_div_rem(modulus)?.1)
    }

    fn ring_name((): &()) -> String {
        "Z[i]".to_owned()
    }
}

impl Euclidean for Gaussian {
    type Size = BigInt;

    fn size(&self) -> BigInt {
        self.re.pow(2) + self.im.pow(2)
    }

    /// Rounds the complex quotient to the nearest Gaussian integer.
    fn try_div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let (scaled, norm) =
            (self.try_mul(&gaussian(divisor.re.clone(), -&divisor.im))?, divisor.size());
        let round = |x: &BigInt| (x + x + &norm).try_div_rem(&(&norm + &norm)).map(|(q, _)| q);
        let quotient = gaussian(round(&scaled.re)?, round(&scaled.im)?);
        let remainder = self.try_sub(&quotient.try_mul(divisor)?)?;
        Ok((quotient, remainder))
    }
}

fn main() -> Result<()> {
    let a = Matrix::<Gaussian>::from_rows([
        [gaussian(2, 0), gaussian(1, 1), gaussian(3, -1), gaussian(0, 5)],
        [gaussian(0, 4), gaussian(2, 1), gaussian(1, 0), gaussian(1, -2)],
    ])?;
    let basis = a.nullspace()?.into_basis();
    println!("A =\n{a}\n\n{}\n\nBasis of the nullspace:\n{basis}", a.structure()?);
    println!("\nCheck: {}.", a.verify(&basis)?);
    Ok(())
}

#[cfg(all(test, feature = "proptest"))]
mod tests {
    use pidlin::testing;
    use proptest::prelude::*;

    use super::*;

    fn elements() -> impl Strategy<Value = Gaussian> + Clone {
        (testing::integers(4), testing::integers(4)).prop_map(|(re, im)| gaussian(re, im))
    }

    proptest! {
        #![proptest_config(testing::seeded(100))]

        #[test]
        fn it_is_a_euclidean_ring(a in elements(), b in elements(), c in elements()) {
            testing::check_pid(&a, &b, &c)?;
            testing::check_euclidean(&a, &b)?;
        }

        #[test]
        fn linear_algebra_works(a in testing::matrices((), elements(), 3, 5)) {
            testing::check_normal_forms(&a)?;
            testing::check_nullspace(&a)?;
        }
    }
}
