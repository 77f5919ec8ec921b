//! What the ring traits promise.

use proptest::test_runner::TestCaseResult;

use super::{Laws, judge};
use crate::error::Error;
use crate::ring::{Arithmetic, Bezout, Euclidean, Factor, Pid};

/// Checks all that [`Pid`] promises on three elements of one ring.
pub fn check_pid<R: Pid>(a: &R, b: &R, c: &R) -> TestCaseResult {
    judge(identities(a))?;
    judge(arithmetic(a, b, c))?;
    judge(division(a, b, c))?;
    judge(bezout(a, b))?;
    judge(associates(a, b))
}

/// Checks division with remainder on two elements of one ring.
pub fn check_euclidean<R: Euclidean>(a: &R, b: &R) -> TestCaseResult {
    judge(remainder(a, b))
}

/// Checks the factorisation of an element, as far as that needs no other test of primality.
pub fn check_factor<R: Factor>(a: &R) -> TestCaseResult {
    judge(factorisation(a))
}

fn identities<R: Pid>(a: &R) -> Laws {
    let integer = |n| R::from_integer(n, &a.context());
    let (zero, one) = (integer(0), integer(1));
    law!(zero != one, "0 differs from 1");
    law!(a.try_add(&zero)? == *a && a.try_mul(&one)? == *a, "0 and 1 are neutral");
    law!(a.vanishes() == (*a == zero) && zero.vanishes(), "only 0 vanishes");
    law!(a.try_div(&zero) == Err(Error::DivisionByZero), "division by 0 is DivisionByZero");
    law!(zero.normal_unit() == one && !zero.is_unit(), "0 is no unit, and its normal unit is 1");
    law!(a.try_add(&a.try_neg()?)? == zero, "a + (−a) = 0");
    law!(integer(-3).try_add(&integer(5))? == one.try_add(&one)?, "from_integer respects sums");
    law!(integer(1 << 16).try_mul(&integer(1 << 16))? == integer(1 << 32), "large integers embed");
    Ok(())
}

fn arithmetic<R: Pid>(a: &R, b: &R, c: &R) -> Laws {
    let (sum, product) = (a.try_add(b)?, a.try_mul(b)?);
    law!(sum.context() == a.context() && product.context() == a.context(), "results keep the ring");
    law!(sum == b.try_add(a)? && product == b.try_mul(a)?, "a + b = b + a and ab = ba");
    law!(sum.try_sub(b)? == *a, "(a + b) − b = a");
    law!(product.vanishes() == (a.vanishes() || b.vanishes()), "there are no zero divisors");
    law!(sum.try_add(c)? == a.try_add(&b.try_add(c)?)?, "(a + b) + c = a + (b + c)");
    law!(sum.try_mul(c)? == a.try_mul(c)?.try_add(&b.try_mul(c)?)?, "(a + b)c = ac + bc");
    law!(product.try_mul(c)? == a.try_mul(&b.try_mul(c)?)?, "(ab)c = a(bc)");
    Ok(())
}

fn division<R: Pid>(a: &R, b: &R, c: &R) -> Laws {
    if b.vanishes() {
        return Ok(());
    }
    let inverse = R::one_in(&b.context()).try_div(b)?;
    law!(b.is_unit() == inverse.is_some(), "the units are the divisors of 1");
    if let Some(quotient) = a.try_div(b)? {
        law!(quotient.try_mul(b)? == *a, "(a/b)b = a");
    }
    law!(b.is_divisor_of(&a.try_sub(&a.residue(b)?)?)?, "a residue is congruent to its element");
    let multiple = c.try_mul(b)?;
    law!(multiple.try_div(b)?.as_ref() == Some(c), "(cb)/b = c");
    law!(multiple.residue(b)?.vanishes(), "a multiple has the residue 0");
    Ok(())
}

fn bezout<R: Pid>(a: &R, b: &R) -> Laws {
    let Bezout { gcd, s, t } = a.bezout(b)?;
    law!(gcd.is_divisor_of(a)? && gcd.is_divisor_of(b)?, "the gcd divides both elements");
    law!(a.try_gcd(b)? == gcd.normal_associate()?, "try_gcd is the normal gcd");
    law!(s.try_mul(a)?.try_add(&t.try_mul(b)?)? == gcd, "gcd = sa + tb");
    Ok(())
}

fn associates<R: Pid>(a: &R, b: &R) -> Laws {
    let (normal, one) = (a.normal_associate()?, R::one_in(&a.context()));
    law!(a.normal_unit().is_unit(), "the normal unit is a unit");
    law!(normal == a.try_mul(&a.normal_unit())?, "the normal associate is a times its normal unit");
    for unit in [one.try_neg()?, a.normal_unit(), b.normal_unit()] {
        law!(unit.normal_associate()? == one, "the normal associate of a unit is 1");
        law!(a.try_mul(&unit)?.normal_associate()? == normal, "associates have one normal form");
    }
    Ok(())
}

fn remainder<R: Euclidean>(a: &R, b: &R) -> Laws {
    if b.vanishes() {
        law!(a.try_div_rem(b) == Err(Error::DivisionByZero), "division by 0 is DivisionByZero");
        return Ok(());
    }
    let (quotient, remainder) = a.try_div_rem(b)?;
    law!(remainder.vanishes() || remainder.size() < b.size(), "the remainder is smaller");
    law!(quotient.try_mul(b)?.try_add(&remainder)? == *a, "a = qb + r");
    Ok(())
}

fn factorisation<R: Factor>(a: &R) -> Laws {
    if a.vanishes() {
        law!(a.factor() == Err(Error::DivisionByZero), "factoring 0 is DivisionByZero");
        law!(!a.is_prime()?, "0 is not prime");
        return Ok(());
    }
    let (powers, mut product) = (a.factor()?, R::one_in(&a.context()));
    for power in &powers {
        let prime = power.prime();
        law!(power.exponent() > 0 && *prime == prime.normal_associate()?, "powers are normal");
        law!(prime.is_prime()? && !prime.is_unit(), "the factors are prime");
        law!(prime.try_gcd(&product)?.is_unit(), "the primes are distinct");
        product = product.try_mul(&power.value()?)?;
    }
    let count: usize = powers.iter().map(|power| power.exponent()).sum();
    law!(a.is_prime()? == (count == 1), "the primes are the elements with one factor");
    law!(product.normal_associate()? == a.normal_associate()?, "the powers multiply to a");
    Ok(())
}
