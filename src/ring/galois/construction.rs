//! Making a finite field, and refusing what is none.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Pow, ToPrimitive};

use super::binary::Binary;
use super::coefficients::Coefficients;
use super::montgomery::Montgomery;
use super::tables::Tables;
use super::wide::Encoding;
use super::{Definition, Extension, GaloisField, Gf, Kind, Shared};
use crate::error::{Error, Result};
use crate::ring::integer::{self, primality::passes_baillie_psw};
use crate::ring::{Arithmetic, Pid, Poly, PrimeField, expression};
use crate::runtime::cutoff::Cutoff;

/// Extensions of up to this many elements get tables, whose indices have 16 bits.
const TABLES: Cutoff = Cutoff { tuned: 1 << 16, lowered: 4 };

impl GaloisField {
    /// The field GF(p). A number in `0..2^64` that is no prime is [`Error::CompositeModulus`], and
    /// any other is [`Error::NotPrime`].
    ///
    /// Below 2^64 the test is a proof. A larger p must pass the test of Baillie, Pomerance, Selfridge
    /// and Wagstaff, which no known composite does. Answers do not rest on that test: the arithmetic
    /// is exact modulo p and every inverse is checked, so an elimination holds modulo p, prime or
    /// not, or it stops with `NotPrime`. [`Factor::is_prime`](crate::Factor::is_prime) tries a proof.
    ///
    /// ```
    /// use pidlin::{BigInt, GaloisField};
    ///
    /// assert!(GaloisField::new(BigInt::from(2).pow(255) - 19).is_ok());
    /// assert!(GaloisField::new(256).is_err()); // see `extension`
    /// ```
    pub fn new(prime: impl Into<BigInt>) -> Result<Self> {
        Self::of_prime(prime.into())
    }

    fn of_prime(prime: BigInt) -> Result<Self> {
        if let Some(word) = prime.to_u64() {
            return PrimeField::new(word).map(Self::from);
        }
        if prime < BigInt::ZERO || !passes_baillie_psw(&prime)? {
            return Err(Error::NotPrime { element: Error::excerpt(prime) });
        }
        let encoding = Montgomery::new(prime.clone());
        Ok(Self::wide(Definition { prime, extension: None }, encoding))
    }

    fn wide(definition: Definition, encoding: impl Encoding + 'static) -> Self {
        Self(Kind::Wide(Arc::new(Shared { definition, arithmetic: Box::new(encoding) })))
    }

    /// The field GF(p^k), given a minimal polynomial of degree k such as `a^8+a^4+a^3+a^2+1`. The
    /// elements are written in its letter. One with a proper factor is [`Error::Reducible`].
    pub fn extension(prime: impl Into<BigInt>, minimal_polynomial: &str) -> Result<Self> {
        Self::new(prime)?.extended(minimal_polynomial)
    }

    /// The extension of this prime field.
    fn extended(&self, text: &str) -> Result<Self> {
        let mut letter = None;
        let minimal = expression::polynomial::<Gf>(self, text, &mut letter)?.normal_associate()?;
        let (Some(letter), Some(degree @ 1..)) = (letter, minimal.degree()) else {
            return Err(Error::invalid_element(text, "a minimal polynomial cannot be constant"));
        };
        if !is_irreducible(&minimal)? {
            let (polynomial, field) = (Error::excerpt(text.trim()), Error::excerpt(self));
            return Err(Error::Reducible { polynomial, field });
        }
        let (prime, bits) = (self.characteristic(), minimal.to_digits());
        let order = Pow::pow(&prime, degree).to_u64().unwrap_or(u64::MAX);
        let lower = Vec::from_iter(minimal.coefficients()[..degree].iter().map(Gf::index));
        let extension = Some(Extension { letter, minimal });
        let definition = Definition { prime: prime.clone(), extension };
        Ok(match self.word_field().map(PrimeField::modulus) {
            Some(modulus) if TABLES >= order => {
                let words = Vec::from_iter(lower.iter().filter_map(BigInt::to_u64).chain([1]));
                let arithmetic = Tables::new(modulus, &words);
                Self(Kind::Tabled(Arc::new(Shared { definition, arithmetic })))
            }
            Some(modulus) if modulus.get() == 2 => Self::wide(definition, Binary::new(&bits)),
            Some(modulus) => Self::wide(definition, Coefficients::new(modulus, prime, &lower)),
            None => {
                let base = Montgomery::new(prime.clone());
                Self::wide(definition, Coefficients::new(base, prime, &lower))
            }
        })
    }

    /// The field that displays as `name`, if that is the name of a finite field.
    pub(super) fn named(name: &str) -> Result<Option<Self>> {
        let Some(inner) = name.strip_prefix("GF(").and_then(|rest| rest.strip_suffix(')')) else {
            return Ok(None);
        };
        let prime = integer::parse(inner.split('^').next().unwrap_or(inner))?;
        let field = match inner.split_once(',') {
            None => Self::new(prime)?,
            Some((_, minimal)) => Self::extension(prime, minimal)?,
        };
        Ok((field.to_string() == name).then_some(field))
    }
}

/// Ben-Or's test, over GF(p). A reducible f has a prime factor of some degree i ≤ deg(f)/2, and
/// every such prime divides x^(p^i) − x.
fn is_irreducible(f: &Poly<Gf>) -> Result<bool> {
    let (x, p) = (Poly::variable(&f.context()), f.context().characteristic());
    let mut power = x.clone();
    for _ in 0..f.degree().unwrap_or(0) / 2 {
        power = power.power_modulo(p.magnitude(), f)?;
        if !power.try_sub(&x)?.try_gcd(f)?.is_unit() {
            return Ok(false);
        }
    }
    Ok(true)
}
