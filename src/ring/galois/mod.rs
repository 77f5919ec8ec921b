//! The finite fields, as one type with four representations.
//!
//! | field | an element is |
//! |---|---|
//! | GF(p), p below 2^64 | a word, beside its modulus |
//! | GF(p), p larger | words in Montgomery's form |
//! | GF(p^k) of up to 2^16 elements | an index into tables of logarithms |
//! | any other GF(p^k) | a polynomial over GF(p) |

mod arithmetic;
mod construction;
mod element;
mod intrinsics;
mod montgomery;
mod primality;
mod tables;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Pow;

use self::montgomery::Montgomery;
use self::tables::Tables;
use super::operators::operators;
use super::{Poly, PrimeField};

/// A finite field, chosen at run time: GF(p) for a prime of any size, or GF(p^k).
///
/// It is the context of [`Gf`], and cheap to clone. Two fields are equal if they have the same
/// prime, and the same minimal polynomial in the same letter.
///
/// ```
/// use pidlin::{GaloisField, Gf, Matrix};
///
/// let field = GaloisField::extension(2, "a^2+a+1")?;
/// assert_eq!(field.to_string(), "GF(2^2, a^2+a+1)");
///
/// let a = Matrix::<Gf>::from_rows_in(field, [["1", "a"], ["a", "a+1"]])?;
/// assert_eq!(a.rank()?, 1);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GaloisField(Kind);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Kind {
    Word(PrimeField),
    Large(Arc<Montgomery>),
    Tabled(Arc<Tabled>),
    Extension(Arc<Extension>),
}

/// GF(p)\[letter\] modulo a monic irreducible polynomial.
#[derive(PartialEq, Eq, Hash)]
struct Extension {
    letter: char,
    minimal: Poly<Gf>,
}

/// An extension that is small enough for tables.
struct Tabled {
    extension: Extension,
    tables: Tables,
}

impl PartialEq for Tabled {
    fn eq(&self, other: &Self) -> bool {
        self.extension == other.extension
    }
}

impl Eq for Tabled {}

impl Hash for Tabled {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.extension.hash(state);
    }
}

/// An element of a [`GaloisField`].
///
/// An integer stands for its residue modulo p, so 2 is zero in GF(2^8); for the element that a byte
/// encodes, see [`from_index`](Self::from_index). The operators `+`, `-`, `*` and `/` panic on mixed
/// fields or a zero divisor. Their checked twins are the methods of [`Pid`](crate::Pid).
///
/// ```
/// use pidlin::{GaloisField, Gf};
///
/// let field = GaloisField::extension(2, "a^8+a^4+a^3+a+1")?;
/// let product = Gf::from_index(&field, 0x57)? * Gf::parse(&field, "a^7+a+1")?;
/// assert_eq!((product.to_string(), product.index()), ("a^7+a^6+1".into(), 0xc1.into()));
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Gf(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Word(PrimeField, u64),
    Large(Arc<Montgomery>, Box<[u64]>),
    Tabled(Arc<Tabled>, u16),
    Extension(Arc<Extension>, Box<Poly<Gf>>),
}

operators!([] Gf);

impl GaloisField {
    /// The prime p.
    pub fn characteristic(&self) -> BigInt {
        match &self.0 {
            Kind::Word(field) => field.prime().into(),
            Kind::Large(field) => field.prime().clone(),
            Kind::Tabled(field) => field.extension.base().characteristic(),
            Kind::Extension(field) => field.base().characteristic(),
        }
    }

    /// The k of GF(p^k).
    pub fn degree(&self) -> usize {
        self.minimal_polynomial().and_then(Poly::degree).unwrap_or(1)
    }

    /// The number of elements.
    pub fn order(&self) -> BigInt {
        Pow::pow(self.characteristic(), self.degree())
    }

    /// The monic polynomial over GF(p) that an [`extension`](Self::extension) was made from.
    pub fn minimal_polynomial(&self) -> Option<&Poly<Gf>> {
        self.as_extension().map(|extension| &extension.minimal)
    }

    /// The letter that the elements of an extension are written in.
    pub(crate) fn letter(&self) -> Option<char> {
        self.as_extension().map(|extension| extension.letter)
    }

    /// This field, if it is GF(p) for a prime below 2^64.
    #[inline]
    pub(crate) fn word_field(&self) -> Option<PrimeField> {
        match self.0 {
            Kind::Word(field) => Some(field),
            _ => None,
        }
    }

    fn as_extension(&self) -> Option<&Extension> {
        match &self.0 {
            Kind::Word(_) | Kind::Large(_) => None,
            Kind::Tabled(field) => Some(&field.extension),
            Kind::Extension(field) => Some(field),
        }
    }
}

impl Extension {
    /// The prime field.
    fn base(&self) -> GaloisField {
        crate::ring::Pid::context(&self.minimal)
    }
}

impl From<PrimeField> for GaloisField {
    fn from(field: PrimeField) -> Self {
        Self(Kind::Word(field))
    }
}

/// As in `GF(7)` or `GF(2^2, a^2+a+1)`.
impl fmt::Display for GaloisField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, k) = (self.characteristic(), self.degree());
        match self.as_extension() {
            None => write!(f, "GF({p})"),
            Some(Extension { letter, minimal }) => {
                write!(f, "GF({p}^{k}, {})", minimal.display_in(*letter))
            }
        }
    }
}

impl fmt::Debug for GaloisField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
