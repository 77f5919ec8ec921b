//! The names that people and programs give to rings.

use num_bigint::BigInt;
use num_traits::{One, Pow};

use super::number::integer;

const INTEGERS: [&str; 6] = ["Z", "ZZ", "ℤ", "Integers", "IntegerRing", "BigInt"];
const RATIONALS: [&str; 5] = ["Q", "QQ", "ℚ", "Rationals", "RationalField"];
const RESIDUES: [&str; 6] = ["Z/", "ZZ/", "ℤ/", "Zmod", "Integers", "IntegerModRing"];
const FINITE_FIELDS: [&str; 5] = ["GF", "F_", "FiniteField", "GaloisField", "F"];

/// A longer order is not searched for roots. Its exponent can be given: `GF(p^k)`.
const MOST_BITS_OF_A_POWER: u64 = 2048;

/// What a name such as `GF(7)[x]` says. The numbers in it are not yet tested for being prime.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct RingName<'a> {
    pub constants: Constants,
    /// What follows the order of a field: `GF(4, a^2+a+1)`.
    pub minimal_polynomial: Option<&'a str>,
    pub variable: Option<char>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Constants {
    Integers,
    Rationals,
    Residues(BigInt),
    Field { characteristic: BigInt, degree: u32 },
}

impl Constants {
    /// The n for which these are the integers modulo n.
    fn modulus(&self) -> Option<&BigInt> {
        match self {
            Self::Residues(n) | Self::Field { characteristic: n, degree: 1 } => Some(n),
            _ => None,
        }
    }

    /// Whether these are the constants `other`, or an extension field of them.
    pub fn include(&self, other: &Self) -> bool {
        match (self, other.modulus()) {
            (Self::Residues(n) | Self::Field { characteristic: n, .. }, Some(m)) => n == m,
            _ => self == other,
        }
    }
}

impl<'a> RingName<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (name, variable) = match text.trim().strip_suffix(']') {
            None => (text.trim(), None),
            Some(open) => {
                let (name, letter) = open.rsplit_once('[')?;
                let letter = letter.trim_matches([' ', '\'', '"']).parse::<char>().ok()?;
                (name.trim_end(), Some(letter.is_alphabetic().then_some(letter)?))
            }
        };
        let name = without_brackets(name.strip_suffix("()").unwrap_or(name));
        let argument = |names: &[&str]| {
            names.iter().find_map(|start| name.strip_prefix(start)).map(without_brackets)
        };
        let mut minimal_polynomial = None;
        let constants = if INTEGERS.contains(&name) {
            Constants::Integers
        } else if RATIONALS.contains(&name) {
            Constants::Rationals
        } else if let Some(modulus) = argument(&RESIDUES) {
            Constants::Residues(integer(modulus.trim_end_matches(['Z', 'ℤ']))?)
        } else {
            let order = argument(&FINITE_FIELDS)?;
            let (order, second) = order.split_once(',').unwrap_or((order, ""));
            // Magma and Nemo give the degree as a second argument.
            let degree = second.trim().parse::<u32>().ok();
            minimal_polynomial = Some(second.trim()).filter(|s| !s.is_empty() && degree.is_none());
            field(order, degree.unwrap_or(1))?
        };
        Some(Self { constants, minimal_polynomial, variable })
    }

    /// Whether this name spells out a minimal polynomial, and not as `other` does.
    pub fn has_other_minimal_polynomial(&self, other: &Self) -> bool {
        let spelling = |name: &Self| name.minimal_polynomial.unwrap_or("").replace(' ', "");
        spelling(self).contains(['^', '*']) && spelling(self) != spelling(other)
    }
}

fn without_brackets(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('(').and_then(|open| open.strip_suffix(')')).unwrap_or(text).trim()
}

/// The field with `order`^`degree` elements.
fn field(order: &str, degree: u32) -> Option<Constants> {
    let power = order.split_once('^').and_then(|(base, exponent)| {
        let base = base.trim().bytes().all(|b| b.is_ascii_digit()).then(|| integer(base))??;
        Some((base, exponent.trim().parse::<u32>().ok()?))
    });
    let (mut base, exponent) = power.or_else(|| Some((integer(order)?, 1)))?;
    let (mut degree, mut root) = (degree.checked_mul(exponent)?, 2);
    while base > BigInt::one() && (u64::from(root)..=MOST_BITS_OF_A_POWER).contains(&base.bits()) {
        let candidate = base.nth_root(root);
        if Pow::pow(&candidate, root) == base {
            (base, degree) = (candidate, degree.checked_mul(root)?);
        } else {
            root += 1;
        }
    }
    (degree > 0).then_some(Constants::Field { characteristic: base, degree })
}
