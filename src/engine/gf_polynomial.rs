//! The engine for `Poly<Gf>`, which hands a prime field below 2^64 to that of `FpPoly`.

use super::graded::Graded;
use super::interface::Engine;
use super::polynomial::Polynomials;
use super::prime_field::FiniteFields;
use super::solving::Solved;
use crate::error::Result;
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Hermite, Smith};
use crate::matrix::Matrix;
use crate::ring::{FpPoly, GaloisField, Gf, Pid, Poly};

pub(crate) struct OverFiniteField;

type GfPoly = Poly<Gf>;

/// Implements methods whose leading arguments are matrices. `back` converts the answer.
macro_rules! on_words {
    ($(fn $method:ident($a:ident $(, $b:ident)?; $($rest:ident: $type:ty),*) -> $answer:ty, $back:expr;)+) => {$(
        #[inline]
        fn $method(
            &self,
            $a: &Matrix<GfPoly>,
            $($b: &Matrix<GfPoly>,)?
            $($rest: $type),*
        ) -> Result<$answer> {
            let Some(field) = $a.context().word_field() else {
                return Graded.$method($a, $($b,)? $($rest),*);
            };
            let words = |a: &Matrix<GfPoly>| a.try_map(&field, |f| Ok(FpPoly::from_poly(field, f)));
            Polynomials.$method(&words($a)?, $(&words($b)?,)? $($rest),*).and_then($back)
        }
    )+};
}

// Inlined methods are compiled only in the crates that use this ring.
impl Engine<GfPoly> for OverFiniteField {
    on_words! {
        fn product(a, b;) -> Matrix<GfPoly>, matrix;
        fn nullspace(a; options: &BasisOptions) -> Matrix<GfPoly>, matrix;
        fn row_basis(a; options: &BasisOptions) -> Matrix<GfPoly>, matrix;
        fn solve(a, rhs; options: &BasisOptions) -> Solved<GfPoly>, solved;
        fn structure(a;) -> Structure<GfPoly>, structure;
        fn rank(a;) -> usize, Ok;
        fn rank_within(a; bound: usize) -> usize, Ok;
        fn determinant(a;) -> GfPoly, |f| Ok(Poly::from(&f));
        fn hermite(a;) -> Matrix<GfPoly>, matrix;
        fn hermite_with_transform(a;) -> Hermite<GfPoly>, hermite;
        fn invariant_factors(a;) -> Vec<GfPoly>, |all: Vec<_>| Ok(list(&all));
        fn smith(a;) -> Smith<GfPoly>, smith;
    }

    #[inline]
    fn bits(&self, f: &GfPoly) -> Option<u64> {
        Some(f.coefficients().len() as u64 * f.context().order().bits())
    }

    #[inline]
    fn word_image(&self, f: &GfPoly) -> Option<i64> {
        FiniteFields.word_image(f.coefficients().first().filter(|_| f.degree() == Some(0))?)
    }

    #[inline]
    fn word_characteristic(&self, field: &GaloisField) -> u64 {
        FiniteFields.word_characteristic(field)
    }
}

fn list(all: &[FpPoly]) -> Vec<GfPoly> {
    all.iter().map(Poly::from).collect()
}

fn matrix(a: Matrix<FpPoly>) -> Result<Matrix<GfPoly>> {
    a.try_map(&GaloisField::from(*a.context()), |f| Ok(f.into()))
}

fn solved(Solved { basis, solutions }: Solved<FpPoly>) -> Result<Solved<GfPoly>> {
    let solutions = solutions.iter().map(|x| x.as_deref().map(list)).collect();
    Ok(Solved { basis: matrix(basis)?, solutions })
}

fn structure(structure: Structure<FpPoly>) -> Result<Structure<GfPoly>> {
    let (quotient, columns) = (structure.u_mod_s(), structure.rank() + structure.nullity());
    let (field, factors) = (GaloisField::from(*quotient.context()), quotient.invariant_factors());
    Structure::new(&field, columns, structure.pivots().to_vec(), list(factors))
}

fn hermite(Hermite { form, left }: Hermite<FpPoly>) -> Result<Hermite<GfPoly>> {
    Ok(Hermite { form: matrix(form)?, left: matrix(left)? })
}

fn smith(Smith { factors, left, right }: Smith<FpPoly>) -> Result<Smith<GfPoly>> {
    Ok(Smith { factors: list(&factors), left: matrix(left)?, right: matrix(right)? })
}
