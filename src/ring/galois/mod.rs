//! The finite fields, as one type.
//!
//! | field | an element is |
//! |---|---|
//! | GF(p), p below 2^64 | a word, beside its modulus |
//! | GF(p^k) of up to 2^16 elements | an index into `tables` of logarithms |
//! | GF(p), p larger | words in the form of `montgomery` |
//! | any other GF(2^k) | packed bits, in `binary` |
//! | any other GF(p^k) | the words of its `coefficients` |

mod tables;
mod wide;

mod binary;
mod coefficients;
mod montgomery;

mod arithmetic;
mod construction;
mod element;
mod intrinsics;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Pow;

use self::tables::Tables;
use self::wide::Encoding;
use super::operators::operators;
use super::{Pid, Poly, PrimeField};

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
    Tabled(Arc<Shared<Tables>>),
    Wide(Arc<Shared<Box<dyn Encoding>>>),
}

/// A field that its elements refer to.
struct Shared<A> {
    definition: Definition,
    arithmetic: A,
}

#[derive(PartialEq, Eq, Hash)]
struct Definition {
    prime: BigInt,
    extension: Option<Extension>,
}

/// GF(p)\[letter\] modulo a monic irreducible polynomial.
#[derive(PartialEq, Eq, Hash)]
struct Extension {
    letter: char,
    minimal: Poly<Gf>,
}

impl<A> PartialEq for Shared<A> {
    fn eq(&self, other: &Self) -> bool {
        self.definition == other.definition
    }
}

impl<A> Eq for Shared<A> {}

impl<A> Hash for Shared<A> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.definition.hash(state);
    }
}

/// An element of a [`GaloisField`].
///
/// An integer stands for its residue modulo p, so 2 is zero in GF(2^8); for the element that a byte
/// encodes, see [`from_index`](Self::from_index). The operators `+`, `-`, `*`, `/` and `%` panic on
/// mixed fields or a zero divisor, and `%` gives zero. Their checked twins are the methods of [`Pid`].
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
    Shared(Member),
}

/// An element that refers to its field. It fits the two words beside the prime of a `Word`, which is
/// never zero, so a `Gf` takes three words. Large matrices spend most of their time on copying them.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Member {
    Tabled(Arc<Shared<Tables>>, u16),
    Wide(Box<Words>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Words {
    field: Arc<Shared<Box<dyn Encoding>>>,
    words: Box<[u64]>,
}

impl Repr {
    #[inline]
    fn tabled(field: &Arc<Shared<Tables>>, index: u16) -> Self {
        Self::Shared(Member::Tabled(field.clone(), index))
    }

    fn wide(field: &Arc<Shared<Box<dyn Encoding>>>, words: Box<[u64]>) -> Self {
        Self::Shared(Member::Wide(Box::new(Words { field: field.clone(), words })))
    }
}

operators!([] Gf);

impl GaloisField {
    /// The prime p.
    pub fn characteristic(&self) -> BigInt {
        match &self.0 {
            Kind::Word(field) => field.prime().into(),
            Kind::Tabled(field) => field.definition.prime.clone(),
            Kind::Wide(field) => field.definition.prime.clone(),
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
            Kind::Word(_) => None,
            Kind::Tabled(field) => field.definition.extension.as_ref(),
            Kind::Wide(field) => field.definition.extension.as_ref(),
        }
    }
}

impl Extension {
    /// The polynomial over GF(p) that the element of this index is.
    fn polynomial(&self, index: BigInt) -> Poly<Gf> {
        Poly::from_digits(self.minimal.context(), index)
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
