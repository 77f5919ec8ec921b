//! From a basis of M to a basis of L: by primes, by invariant factors and by elementary divisors.

use std::cmp::Reverse;

use num_bigint::BigInt;

use super::steps::Ascent;
use super::{Extension, Overlattice};
use crate::error::{Error, Result};
use crate::generic::extension::{Absorption, Completion, Division, Replacement};
use crate::generic::fractions::Fractions;
use crate::generic::quotient::{Quotient, distinct_primes};
use crate::ring::{Euclidean, Pid, PrimePower, check_same_ring};
use crate::runtime::control::checkpoint;

/// A basis of L from the basis `m` of M, one prime of the `index` of M in L at a time.
///
/// This is the classical procedure of the paper's introduction. Each witness replaces one basis
/// vector. A prime may occur in several of the powers. The errors are those of
/// [`by_elementary_divisors`].
///
/// ```
/// use pidlin::paper::{self, Saturation};
/// use pidlin::{Factor, Matrix};
///
/// let m = Matrix::<i128>::from_rows([[2, 4, 0], [0, 6, 6]])?.into();
/// let extension = paper::by_primes(&m, &12.factor()?, &Saturation)?;
/// assert!(extension.steps().iter().map(|step| *step.divisor()).eq([2, 2, 3]));
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn by_primes<R: Pid>(
    m: &Fractions<R>,
    index: &[PrimePower<R>],
    l: &(impl Overlattice<R> + ?Sized),
) -> Result<Extension<R>> {
    let mut ascent = Ascent::checked(m, l)?;
    ascent.by_primes(index)?;
    ascent.check_arrival()?;
    Ok(ascent.finish())
}

/// A basis of L from the basis `m` of M, one invariant factor of `quotient` = L/M at a time.
///
/// A witness for the largest factor spans a direct summand of L/M, so absorbing it leaves exactly
/// the other factors. It is absorbed by unimodular completion, which works in every PID and keeps
/// the vectors short. Nothing is factored.
///
/// # Errors
///
/// - [`Error::DependentBasis`] or [`Error::NotSublattice`] if `m` is not independent or not in L.
/// - [`Error::NoWitness`] or [`Error::FalseWitness`] if `l` supplies none, or a wrong one.
/// - [`Error::ShortOfLattice`] or [`Error::WrongQuotient`] if `l` knows that L/M is another.
///
/// ```
/// use pidlin::paper::{self, Saturation};
/// use pidlin::{Matrix, Quotient};
///
/// let m = Matrix::<i128>::from_rows([[2, 4, 0], [0, 6, 6]])?.into();
/// let extension = paper::by_invariant_factors(&m, &Quotient::new([2, 6])?, &Saturation)?;
/// assert_eq!(extension.steps()[0].remaining(), Some(&Quotient::new([2])?));
/// assert_eq!(extension.basis().numerators().invariant_factors()?, [1, 1]);
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn by_invariant_factors<R: Pid>(
    m: &Fractions<R>,
    quotient: &Quotient<R>,
    l: &(impl Overlattice<R> + ?Sized),
) -> Result<Extension<R>> {
    let mut ascent = Ascent::checked(m, l)?;
    ascent.by_invariant_factors::<Completion>(quotient)?;
    ascent.check_claim(m, quotient)?;
    Ok(ascent.finish())
}

/// As [`by_invariant_factors`], but absorbing each witness by Euclid's algorithm on the
/// coefficients of its relation with the basis. A step can lengthen entries by those of its divisor.
///
/// ```
/// use pidlin::paper::{self, Saturation};
/// use pidlin::{Matrix, Quotient};
///
/// let m = Matrix::<i128>::from_rows([[2, 4, 0], [0, 6, 6]])?.into();
/// let extension = paper::by_repeated_division(&m, &Quotient::new([2, 6])?, &Saturation)?;
/// assert_eq!(extension.basis().numerators().invariant_factors()?, [1, 1]);
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn by_repeated_division<R: Euclidean>(
    m: &Fractions<R>,
    quotient: &Quotient<R>,
    l: &(impl Overlattice<R> + ?Sized),
) -> Result<Extension<R>> {
    let mut ascent = Ascent::checked(m, l)?;
    ascent.by_invariant_factors::<Division>(quotient)?;
    ascent.check_claim(m, quotient)?;
    Ok(ascent.finish())
}

/// A basis of L from the basis `m` of M, one of the elementary `divisors` of L/M at a time.
///
/// They may come in any order; the powers of each prime are taken from the highest down. There are
/// more steps than by invariant factors, but each witness simply replaces one basis vector.
///
/// The errors are those of [`by_invariant_factors`], and [`Error::NotPrime`] if a prime turns out
/// to be none. The basis is right whether or not that shows.
///
/// ```
/// use pidlin::paper::{self, Saturation};
/// use pidlin::{Matrix, Quotient};
///
/// let m = Matrix::<i128>::from_rows([[2, 4, 0], [0, 12, 12]])?.into();
/// let divisors = Quotient::new([2, 12])?.elementary_divisors()?;
/// let extension = paper::by_elementary_divisors(&m, &divisors, &Saturation)?;
/// assert!(extension.steps().iter().map(|step| *step.divisor()).eq([4, 2, 3]));
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn by_elementary_divisors<R: Pid>(
    m: &Fractions<R>,
    divisors: &[PrimePower<R>],
    l: &(impl Overlattice<R> + ?Sized),
) -> Result<Extension<R>> {
    let mut ascent = Ascent::checked(m, l)?;
    let quotient = ascent.by_elementary_divisors(divisors)?;
    ascent.check_claim(m, &quotient)?;
    Ok(ascent.finish())
}

impl<R: Pid, L: Overlattice<R> + ?Sized> Ascent<'_, R, L> {
    pub fn by_primes(&mut self, index: &[PrimePower<R>]) -> Result<()> {
        distinct_primes(index.iter().map(PrimePower::prime))?;
        for (done, power) in index.iter().enumerate() {
            for _ in 0..power.exponent() {
                checkpoint("extending the basis", done, index.len())?;
                self.step::<Replacement>(power.prime(), |now| now.l.quotient(&now.basis))?;
            }
        }
        Ok(())
    }

    pub fn by_invariant_factors<A>(&mut self, quotient: &Quotient<R>) -> Result<()>
    where
        A: Absorption<R> + Absorption<BigInt>,
    {
        check_same_ring::<R>(self.basis.numerators.context(), quotient.context())?;
        if quotient.free_rank() > 0 {
            return Err(Error::invalid_option(
                "quotient",
                "lattices of one rank have no free part",
            ));
        }
        let factors = quotient.invariant_factors();
        for (s, g) in factors.iter().enumerate().rev() {
            checkpoint("extending the basis", factors.len() - s - 1, factors.len())?;
            let smaller = || Quotient::from_chain(quotient.context(), factors[..s].to_vec(), 0);
            self.step::<A>(g, |_| Ok(Some(smaller())))?;
        }
        Ok(())
    }

    /// Returns the quotient that has these elementary divisors.
    pub fn by_elementary_divisors(&mut self, divisors: &[PrimePower<R>]) -> Result<Quotient<R>> {
        let mut powers = Vec::new();
        for prime in distinct_primes(divisors.iter().map(PrimePower::prime))? {
            let mut of_prime = Vec::new();
            for power in divisors {
                if power.exponent() > 0 && power.prime().normal_associate()? == prime {
                    of_prime.push(power);
                }
            }
            of_prime.sort_by_key(|power| Reverse(power.exponent()));
            for power in of_prime {
                powers.push(power.value()?.normal_associate()?);
            }
        }
        let context = self.basis.numerators.context().clone();
        for (done, g) in powers.iter().enumerate() {
            checkpoint("extending the basis", done, powers.len())?;
            self.step::<Replacement>(g, |_| {
                Quotient::sum(&context, &powers[done + 1..]).map(Some)
            })?;
        }
        Quotient::sum(&context, &powers)
    }
}
