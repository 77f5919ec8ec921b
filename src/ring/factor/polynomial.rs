//! The choice of a way to factor a polynomial, by its field.

use num_bigint::BigInt;

use super::{Factor, PrimePower, cantor_zassenhaus, zassenhaus};
use crate::error::{Error, Result};
use crate::ring::{Arithmetic, Field, FpPoly, Pid, Poly};

impl Factor for FpPoly {
    fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
        if self.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let order = self.field().prime().into();
        let mut powers = cantor_zassenhaus::factor(self.normal_associate()?, &order)?;
        powers.sort_by_cached_key(|PrimePower { prime, .. }| {
            (prime.degree(), Vec::from_iter(prime.coefficients().iter().rev().copied()))
        });
        Ok(powers)
    }
}

impl<K: Field> Factor for Poly<K> {
    fn factor(&self) -> Result<Vec<PrimePower<Self>>> {
        if self.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let (field, monic) = (K::pidlin_field(), self.normal_associate()?);
        let mut powers = match field.order(&self.context()) {
            Some(order) => cantor_zassenhaus::factor(monic, &order)?,
            None => by_multiplicity(monic)?
                .ok_or_else(|| Error::CannotFactor { element: Error::excerpt(self) })?,
        };
        powers.sort_by(|PrimePower { prime: f, .. }, PrimePower { prime: g, .. }| {
            let from_top = f.coefficients().iter().zip(g.coefficients()).rev();
            from_top.fold(f.degree().cmp(&g.degree()), |order, (x, y)| {
                order.then_with(|| field.compare(x, y))
            })
        });
        Ok(powers)
    }
}

/// Splits off the product of the primes of each multiplicity (Musser, 1971), and factors those.
fn by_multiplicity<K: Field>(mut f: Poly<K>) -> Result<Option<Vec<PrimePower<Poly<K>>>>> {
    let zeros = f.coefficients().iter().take_while(|c| c.vanishes()).count();
    let mut powers = Vec::new();
    if zeros > 0 {
        powers.push(PrimePower::new(Poly::variable(&f.context()), zeros));
        f = Poly::from_parts(f.context(), f.coefficients()[zeros..].to_vec());
    }
    // `radical` has each prime that is not yet found once, and `excess` has it as often as it has
    // more than `exponent`.
    let mut excess = f.try_gcd(&f.derivative()?)?;
    let (mut radical, mut exponent) = (f.over(&excess)?, 1);
    while !radical.is_unit() {
        let deeper = radical.try_gcd(&excess)?;
        let Some(primes) = distinct_primes(radical.over(&deeper)?)? else { return Ok(None) };
        powers.extend(primes.into_iter().map(|prime| PrimePower::new(prime, exponent)));
        (excess, radical, exponent) = (excess.over(&deeper)?, deeper, exponent + 1);
    }
    // In characteristic p, the derivative does not see a p-th power.
    Ok(excess.is_unit().then_some(powers))
}

/// The factors of a monic square-free polynomial, if they can be found.
fn distinct_primes<K: Field>(f: Poly<K>) -> Result<Option<Vec<Poly<K>>>> {
    if f.degree() <= Some(1) {
        return Ok(Some(Vec::from_iter((!f.is_unit()).then_some(f))));
    }
    let (field, context) = (K::pidlin_field(), f.context());
    let rational = Option::from_iter(f.coefficients().iter().map(|c| field.as_rational(c)));
    let Some(factors) = rational.map(zassenhaus::factor).transpose()?.flatten() else {
        return Ok(None);
    };
    let monic = |factor: Vec<BigInt>| {
        let coefficients =
            factor.iter().map(|c| field.embed(c, &context)).collect::<Result<_>>()?;
        Poly::from_parts(context.clone(), coefficients).normal_associate()
    };
    factors.into_iter().map(monic).collect::<Result<_>>().map(Some)
}
