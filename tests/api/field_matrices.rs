//! Linear algebra, factoring and the paper over fields and over the polynomials on them.

use pidlin::paper::Method;
use pidlin::testing::{
    check_factor, check_normal_forms, check_nullspace, field_elements, matrices, polynomials_over,
    rationals, seeded,
};
use pidlin::{
    BasisOptions, Bezout, BigRational, Error, Factor, Field, Form, GaloisField, Gf, Matrix, Pid,
    Poly, PrimePower, Result,
};
use proptest::array::uniform3;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::fields::{galois_fields, rational};

/// The field of five elements, as a user would write it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Five(i64);

impl std::fmt::Display for Five {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Pid for Five {
    type Context = ();

    fn context(&self) {}

    fn from_integer(n: i64, (): &()) -> Self {
        Self(n.rem_euclid(5))
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        Ok(Self((self.0 + other.0) % 5))
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        Ok(Self((self.0 + 5 - other.0) % 5))
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        Ok(Self(self.0 * other.0 % 5))
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        match divisor.0 {
            0 => Err(Error::DivisionByZero),
            _ => self.try_mul(&divisor.normal_unit()).map(Some),
        }
    }

    fn bezout(&self, other: &Self) -> Result<Bezout<Self>> {
        Bezout::in_field(self, other)
    }

    fn normal_unit(&self) -> Self {
        Self([1, 1, 3, 2, 4][self.0 as usize])
    }
}

impl Field for Five {}

fn gf_polynomials(
    field: &GaloisField,
    degree: usize,
) -> impl Strategy<Value = Poly<Gf>> + Clone + use<> {
    polynomials_over(field.clone(), field_elements(field.clone()), degree)
}

/// The fields whose polynomials are factored quickly.
fn small_fields() -> impl Strategy<Value = GaloisField> {
    galois_fields().prop_filter("large", |field| field.order().bits() <= 20)
}

fn keeps_the_laws<R: Pid>(a: &Matrix<R>) -> TestCaseResult {
    check_normal_forms(a)?;
    check_nullspace(a)?;
    prop_assert!(a.verify(a.nullspace()?.basis())?.is_basis());
    prop_assert!(a.verify(&a.to_sparse().nullspace()?.basis().to_dense()?)?.is_basis());
    Ok(())
}

fn every_method_finds_a_basis<R: Factor>(a: &Matrix<R>) -> TestCaseResult {
    for method in
        [Method::PrimeSteps, Method::InvariantFactors, Method::ElementaryDivisors, Method::Smith]
    {
        prop_assert!(a.verify(a.explain(method)?.basis())?.is_basis());
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn over_the_rationals(a in matrices((), rationals(5), 4, 6)) {
        keeps_the_laws(&a)?;
        every_method_finds_a_basis(&a)?;
    }

    #[test]
    fn over_finite_fields(
        a in galois_fields().prop_flat_map(|field| matrices(field.clone(), field_elements(field), 3, 5))
    ) {
        keeps_the_laws(&a)?;
        every_method_finds_a_basis(&a)?;
    }

    #[test]
    fn over_rational_polynomials(a in matrices((), polynomials_over((), rationals(2), 1), 2, 4)) {
        keeps_the_laws(&a)?;
        every_method_finds_a_basis(&a)?;
    }

    #[test]
    fn over_polynomials_on_finite_fields(
        a in galois_fields().prop_flat_map(|field| matrices(field.clone(), gf_polynomials(&field, 1), 2, 4))
    ) {
        keeps_the_laws(&a)?;
        if a.context().order().bits() <= 20 {
            every_method_finds_a_basis(&a)?;
        }
    }

    #[test]
    fn a_users_field_gets_popov_bases(
        a in matrices((), polynomials_over((), (0..5_i64).prop_map(Five), 2), 3, 5)
    ) {
        let texts = |a: &Matrix<Poly<Five>>| Vec::from_iter(a.entries().iter().map(|f| f.to_string()));
        let (entries, (rows, cols)) = (texts(&a), a.shape());
        let same = Matrix::<Poly<Gf>>::from_fn_in(GaloisField::new(5)?, rows, cols, |i, j| &entries[i * cols + j])?;
        let options = BasisOptions::new(Form::Canonical).shift(&[3, 0, -2, 1, 0][..cols]);
        let (ours, theirs) = (a.nullspace_with(&options)?, same.nullspace_with(&options)?);
        prop_assert_eq!(texts(ours.basis()), Vec::from_iter(theirs.basis().entries().iter().map(|f| f.to_string())));
        prop_assert_eq!(ours.degrees(), theirs.degrees());
        prop_assert!(a.verify(ours.basis())?.is_basis());
    }

    #[test]
    fn polynomials_over_finite_fields_are_factored(
        [a, b, _] in small_fields().prop_flat_map(|field| uniform3(gf_polynomials(&field, 4)))
    ) {
        check_factor(&(&a * &b * &b))?;
    }

    #[test]
    fn rational_polynomials_are_factored([a, b, c] in uniform3(polynomials_over((), rationals(20), 3))) {
        let product = &a * &b * &c * &c;
        check_factor(&product)?;
        if !product.vanishes() {
            let count = |f: &Poly<BigRational>| Ok::<usize, Error>(f.factor()?.iter().map(PrimePower::exponent).sum());
            prop_assert_eq!(count(&product)?, count(&a)? + count(&b)? + 2 * count(&c)?);
        }
    }
}

#[test]
fn known_values() -> Result<()> {
    let rows = [["t^3-t^2", "t^2-t"], ["2t^3", "t^4-t"], ["t", "2t^3-2t^2"]];
    let factors = Matrix::<Poly<BigRational>>::from_rows(rows)?.invariant_factors()?;
    assert_eq!(factors, [rational("t"), rational("t^2-t")]);

    let four = GaloisField::extension(2, "a^2+a+1")?;
    assert_eq!(Matrix::<Gf>::from_rows_in(four, [["1", "a"], ["a", "a+1"]])?.rank()?, 1);

    // The degrees are the least, though the matrix is sparse.
    let chain =
        Matrix::<Poly<BigRational>>::from_fn(1, 300, |_, j| ["1", "x", "x^3", "0"][j.min(3)])?;
    assert_eq!(chain.nullspace()?.degrees().iter().sum::<usize>(), 3);
    Ok(())
}

fn factors<R: Factor>(f: &R) -> Result<String> {
    Ok(Vec::from_iter(f.factor()?.iter().map(|power| power.to_string())).join(", "))
}

#[test]
fn known_factors() -> Result<()> {
    // The first two split modulo every prime.
    for (text, expected) in [
        ("x^4+1", "x^4+1"),
        ("(x^4-10x^2+1)(x^4+1)", "x^4-10*x^2+1, x^4+1"),
        ("x^12-1", "x-1, x+1, x^2-x+1, x^2+1, x^2+x+1, x^4-x^2+1"),
        ("x^2*(6x^2+5x+1)^3", "x^2, (x+1/3)^3, (x+1/2)^3"),
    ] {
        assert_eq!(factors(&rational(text))?, expected);
    }
    // There is a cyclotomic factor for each of the twelve divisors of 60.
    assert_eq!(rational("(x^60-1)(x^2-2)(3x^2-1)").factor()?.len(), 14);
    assert_eq!(rational("x^60-1").factor()?.len(), 12);
    let four = GaloisField::extension(2, "a^2+a+1")?;
    assert_eq!(factors(&Poly::<Gf>::parse(&four, "x^6+1")?)?, "(x+1)^2, (x+a)^2, (x+(a+1))^2");
    Ok(())
}

#[test]
fn where_no_factors_can_be_found_callers_supply_them() -> Result<()> {
    let five = str::parse::<Poly<Five>>;
    assert_eq!(factors(&five("x*(x+1)^2*(x+2)")?)?, "x, x+2, (x+1)^2");
    for text in ["x^2-1", "(x+1)^5"] {
        assert!(matches!(five(text)?.factor(), Err(Error::CannotFactor { .. })), "{text}");
    }
    let a = Matrix::<Poly<Five>>::from_rows([["x^2-1", "x", "2"]])?;
    assert!(matches!(a.nullspace_by(Method::PrimeSteps), Err(Error::CannotFactor { .. })));
    let index = [five("x-1")?, five("x+1")?].map(|prime| PrimePower::new(prime, 1));
    let m = pidlin::paper::ReducedMatrix::new(&a)?.m_basis()?.into();
    let extension = pidlin::paper::by_primes(&m, &index, &pidlin::paper::Saturation)?;
    assert!(a.verify(extension.basis().numerators())?.is_basis());
    Ok(())
}

#[cfg(feature = "serde")]
#[test]
fn the_rings_are_stored() -> Result<(), Box<dyn std::error::Error>> {
    fn restored<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> T {
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
    }
    for field in &*crate::fields::GALOIS_FIELDS {
        let c = Gf::from_index(field, field.order() - 1)?;
        let f = Poly::new(field, [c.clone(), c.clone(), c.clone()])?;
        assert_eq!((&restored(field), &restored(&c), &restored(&f)), (field, &c, &f));
    }
    let text = r#"{"version":1,"ring":"Q[x]","rows":1,"cols":2,"entries":["3/2*x^2-1","-1/3"]}"#;
    let a: Matrix<Poly<BigRational>> = serde_json::from_str(text)?;
    assert_eq!(serde_json::to_string(&a)?, text);
    for ring in ["GF(6)", "GF(2^2, a^2+1)", "GF(2^3, a^2+a+1)", "GF(2^2)", "Q"] {
        let text = format!(r#"{{"version":1,"ring":"{ring}"}}"#);
        assert!(serde_json::from_str::<GaloisField>(&text).is_err(), "{ring}");
    }
    Ok(())
}
