//! The name and text of a finite field, and the inner loops of its polynomials.

use std::cmp::Ordering;
use std::io::{self, Write};

use num_bigint::{BigInt, BigUint};

use super::{GaloisField, Gf, Member, Repr, Words};
use crate::error::Result;
use crate::modular::polynomial::{division, product::product};
use crate::modular::word::Modulus;
use crate::ring::integer::decimal::push_word;
use crate::ring::{Arithmetic, FieldIntrinsics, Intrinsics, Pid, PrimeField};

pub(super) struct Finite;

impl Intrinsics<Gf> for Finite {
    fn push_text(&self, text: &mut Vec<u8>, x: &Gf, _: char) -> io::Result<()> {
        match x.0 {
            Repr::Word(_, word) => push_word(text, word),
            _ => write!(text, "{x}")?,
        }
        Ok(())
    }

    fn ring_named(&self, name: &str) -> Result<Option<GaloisField>> {
        GaloisField::named(name)
    }

    fn add_multiple(&self, target: &mut [Gf], factor: &Gf, source: &[Gf]) -> Result<()> {
        self.sub_multiple(target, &factor.try_neg()?, source)
    }

    /// Works in place, so that no reference count changes and nothing is allocated for an element.
    fn sub_multiple(&self, target: &mut [Gf], factor: &Gf, source: &[Gf]) -> Result<()> {
        // An element of another field is left to the checked arithmetic, which refuses it.
        macro_rules! update {
            ($x:pat, $y:pat, $is_in_field:expr, $body:expr) => {
                for pair in target.iter_mut().zip(source) {
                    match pair {
                        (Gf($x), Gf($y)) if $is_in_field => $body,
                        (x, y) => x.sub_product(factor, y)?,
                    }
                }
            };
        }
        match &factor.0 {
            Repr::Word(field, factor) => {
                let (modulus, negated) = (field.modulus(), field.modulus().neg(*factor));
                update!(
                    Repr::Word(a, x),
                    Repr::Word(b, y),
                    *a == *field && b == field,
                    *x = modulus.mul_add(negated, *y, *x)
                );
            }
            Repr::Shared(Member::Tabled(field, factor)) => {
                let (tables, negated) = (&field.arithmetic, field.arithmetic.neg(*factor));
                update!(
                    Repr::Shared(Member::Tabled(a, x)),
                    Repr::Shared(Member::Tabled(b, y)),
                    *a == *field && b == field,
                    *x = tables.add(*x, tables.mul(negated, *y))
                );
            }
            Repr::Shared(Member::Wide(factor)) => {
                let (field, mut scratch) = (&factor.field, Vec::new());
                update!(
                    Repr::Shared(Member::Wide(x)),
                    Repr::Shared(Member::Wide(y)),
                    x.field == *field && y.field == *field,
                    field.arithmetic.sub_product(
                        &mut scratch,
                        &mut x.words,
                        &factor.words,
                        &y.words
                    )
                );
            }
        }
        Ok(())
    }
}

impl FieldIntrinsics<Gf> for Finite {
    fn embed(&self, n: &BigInt, field: &GaloisField) -> Result<Gf> {
        Ok(Gf::residue_of(field, n))
    }

    fn order(&self, field: &GaloisField) -> Option<BigUint> {
        field.order().to_biguint()
    }

    fn element_at(&self, place: &BigInt, field: &GaloisField) -> Option<Gf> {
        Some(Gf::at(field, place))
    }

    fn compare(&self, x: &Gf, y: &Gf) -> Ordering {
        x.index().cmp(&y.index())
    }

    fn generator(&self, field: &GaloisField) -> Option<(char, Gf)> {
        field.letter().zip(field.generator())
    }

    fn heap_words(&self, x: &Gf) -> u64 {
        match &x.0 {
            Repr::Word(..) | Repr::Shared(Member::Tabled(..)) => 0,
            Repr::Shared(Member::Wide(x)) => (x.words.len() + size_of::<Words>() / 8) as u64,
        }
    }

    fn product(&self, a: &[Gf], b: &[Gf]) -> Result<Option<Vec<Gf>>> {
        Ok(on_words(a, b, |modulus, a, b| [product(modulus, a, b)]).map(|[product]| product))
    }

    fn div_rem(&self, a: &[Gf], b: &[Gf]) -> Option<[Vec<Gf>; 2]> {
        on_words(a, b, |modulus, a, b| division::div_rem(modulus, a, b).into())
    }

    fn bezout(&self, a: &[Gf], b: &[Gf]) -> Result<Option<[Vec<Gf>; 3]>> {
        let Some(Gf(Repr::Word(field, _))) = a.first() else { return Ok(None) };
        let parts = division::bezout(field.modulus(), &words(a), &words(b))?;
        Ok(Some(parts.map(|f| elements(*field, f))))
    }
}

/// Runs a kernel for polynomials modulo a word-sized prime, if the field is that of one.
fn on_words<const N: usize>(
    a: &[Gf],
    b: &[Gf],
    kernel: impl FnOnce(Modulus, &[u64], &[u64]) -> [Vec<u64>; N],
) -> Option<[Vec<Gf>; N]> {
    let Repr::Word(field, _) = a.first()?.0 else { return None };
    Some(kernel(field.modulus(), &words(a), &words(b)).map(|f| elements(field, f)))
}

fn words(f: &[Gf]) -> Vec<u64> {
    f.iter().map(Gf::word).collect()
}

fn elements(field: PrimeField, words: Vec<u64>) -> Vec<Gf> {
    words.into_iter().map(|x| Gf::from_word(field, x)).collect()
}
