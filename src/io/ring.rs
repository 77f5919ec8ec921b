//! A ring that is chosen at run time, by its name.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;

use super::ring_name::{Constants, RingName};
use crate::error::{Error, Result};
use crate::ring::{FpPoly, GaloisField, Gf, Pid, Poly, PrimeField};

/// One of the rings that have a name. Each variant says which element type serves it, and holds
/// the context of that type.
///
/// ```
/// use pidlin::io::Ring;
///
/// assert_eq!("Z/12".parse(), Ok(Ring::Residues(12.into())));
/// let Ring::FiniteField(field) = Ring::new("GF(2^8)", Some("a^8+a^4+a^3+a^2+1"))? else { panic!() };
/// assert_eq!(field.order(), 256.into());
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ring {
    /// `Z`, with the elements [`BigInt`].
    #[default]
    Integers,
    /// `Z/12`. It need not be a domain, so its matrices hold [`BigInt`]s, for
    /// [`nullspace_mod`](crate::Matrix::nullspace_mod) and [`solve_mod`](crate::Matrix::solve_mod).
    Residues(BigInt),
    /// `Q`, with the elements [`BigRational`](crate::BigRational).
    Rationals,
    /// `GF(7)` or `GF(2^8)`, with the elements [`Gf`].
    FiniteField(GaloisField),
    /// `Q[x]`, with the elements `Poly<BigRational>`.
    RationalPolynomials,
    /// `GF(7)[x]` for a prime below 2^64, with the elements [`FpPoly`].
    PrimeFieldPolynomials(PrimeField),
    /// The polynomials over any other finite field, with the elements `Poly<Gf>`.
    FiniteFieldPolynomials(GaloisField),
}

impl Ring {
    /// The ring of this name. GF(p^k) needs a minimal polynomial, here or as in `GF(4, a^2+a+1)`.
    ///
    /// Numbers may be expressions, as in `Z/2^64`, and the variable any letter. The spellings `ZZ`,
    /// `QQ`, `Zmod(12)`, `F_7` and `GF(256)` of other systems are known too.
    pub fn new(name: &str, minimal_polynomial: Option<&str>) -> Result<Self> {
        let refusal = |reason: &str| {
            Error::invalid_option("ring", format!("'{}' {reason}", Error::excerpt(name)))
        };
        let parsed = RingName::parse(name).ok_or_else(|| {
            refusal("is not written like Z, Q, Q[x], Z/12, GF(7), GF(7)[x], GF(2^8) or GF(2^8)[x]")
        })?;
        let minimal = match (minimal_polynomial, parsed.minimal_polynomial) {
            (Some(_), Some(_)) => return Err(refusal("has a minimal polynomial already")),
            (given, named) => given.or(named),
        };
        match (parsed.constants, parsed.variable.is_some(), minimal) {
            (Constants::Field { characteristic, degree }, is_polynomial, _) => {
                let field = match minimal {
                    Some(minimal) => GaloisField::extension(characteristic, minimal)?,
                    None => GaloisField::new(characteristic)?,
                };
                match (field.degree() == degree as usize, minimal) {
                    (true, _) if is_polynomial => Ok(Self::polynomials(field)),
                    (true, _) => Ok(Self::FiniteField(field)),
                    _ => Err(refusal(&format!("needs a minimal polynomial of degree {degree}"))),
                }
            }
            (_, _, Some(_)) => Err(refusal("is no finite field, and has no minimal polynomial")),
            (Constants::Integers, false, _) => Ok(Self::Integers),
            (Constants::Integers, true, _) => Err(refusal("is no PID; Q[x] is one")),
            (Constants::Rationals, false, _) => Ok(Self::Rationals),
            (Constants::Rationals, true, _) => Ok(Self::RationalPolynomials),
            (Constants::Residues(n), false, _) if n > BigInt::from(1) => Ok(Self::Residues(n)),
            (Constants::Residues(_), false, _) => Err(refusal("needs a modulus of at least 2")),
            (Constants::Residues(p), true, _) => GaloisField::new(p).map(Self::polynomials),
        }
    }

    /// A `text` that the library has printed over this ring, such as an explanation, a verdict or a
    /// group, with its polynomials in another `variable`.
    ///
    /// ```
    /// let ring: pidlin::io::Ring = "GF(2)[x]".parse()?;
    /// assert_eq!(ring.respell("index x^2+1", 'D'), "index D^2+1");
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn respell(&self, text: &str, variable: char) -> String {
        let [printed, wanted] = match self {
            Self::RationalPolynomials | Self::PrimeFieldPolynomials(_) => ['x', variable],
            // Neither letter can be the one that the field's own elements are written in.
            Self::FiniteFieldPolynomials(field) => {
                ['x', variable].map(|letter| Poly::<Gf>::free_letter(field, letter))
            }
            _ => return text.to_owned(),
        };
        let mut respelled = String::with_capacity(text.len());
        for piece in text.split_inclusive(|c: char| !c.is_alphabetic()) {
            match piece.strip_prefix(printed) {
                Some(end) if !end.starts_with(char::is_alphabetic) => {
                    respelled.push(wanted);
                    respelled.push_str(end);
                }
                _ => respelled.push_str(piece),
            }
        }
        respelled
    }

    fn polynomials(field: GaloisField) -> Self {
        field.word_field().map_or(Self::FiniteFieldPolynomials(field), Self::PrimeFieldPolynomials)
    }
}

impl FromStr for Ring {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::new(name, None)
    }
}

/// A name that parses to the same ring.
impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Integers => "Z".to_owned(),
            Self::Residues(n) => format!("Z/{n}"),
            Self::Rationals => "Q".to_owned(),
            Self::FiniteField(field) => field.to_string(),
            Self::RationalPolynomials => "Q[x]".to_owned(),
            Self::PrimeFieldPolynomials(field) => FpPoly::ring_name(field),
            Self::FiniteFieldPolynomials(field) => Poly::<Gf>::ring_name(field),
        })
    }
}
