//! Q, the finite fields and the polynomials over them: their laws, and their elements as text.

use std::sync::LazyLock;

use pidlin::testing::{
    check_euclidean, check_pid, field_elements, polynomials, polynomials_over, rationals, seeded,
};
use pidlin::{
    BigInt, BigRational, Control, Error, Euclidean, FpPoly, GaloisField, Gf, Limit, Matrix, Pid,
    Poly, Result,
};
use proptest::array::uniform3;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{field, fields, poly};

/// Each representation, in characteristic 2 and in others. The top word of 2^128 − 159 is full.
pub static GALOIS_FIELDS: LazyLock<[GaloisField; 16]> = LazyLock::new(|| {
    let power = |exponent| BigInt::from(2).pow(exponent);
    [
        GaloisField::new(2),
        GaloisField::new(u64::MAX - 58),
        GaloisField::new(power(127) - 1),
        GaloisField::new(power(128) - 159),
        GaloisField::new(power(255) - 19),
        GaloisField::extension(2, "a^8+a^4+a^3+a+1"),
        GaloisField::extension(3, "x^2+1"),
        GaloisField::extension(5, "2t+1"),
        GaloisField::new(power(192) - power(64) - 1),
        GaloisField::new(power(521) - 1),
        GaloisField::extension(2, "a^17+a^3+1"),
        GaloisField::extension(2, "a^64+a^4+a^3+a+1"),
        GaloisField::extension(2, "a^163+a^7+a^6+a^3+1"),
        GaloisField::extension(3, "a^11+a^2+2"),
        GaloisField::extension(65537, "b^2-3"),
        GaloisField::extension(power(89) - 1, "i^2+1"),
    ]
    .map(Result::unwrap)
});

pub fn galois_fields() -> impl Strategy<Value = GaloisField> {
    proptest::sample::select(&GALOIS_FIELDS[..])
}

pub fn rational(text: &str) -> Poly<BigRational> {
    text.parse().unwrap()
}

fn keeps_the_laws<R: Euclidean>([a, b, c]: &[R; 3]) -> TestCaseResult {
    check_pid(a, b, c)?;
    check_pid(&a.try_mul(c)?, &b.try_mul(c)?, c)?;
    check_euclidean(a, b)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn rationals_keep_the_laws(elements in uniform3(rationals(100))) {
        keeps_the_laws(&elements)?;
        let [a, b, _] = &elements;
        for (ours, theirs) in [(a.try_add(b)?, a + b), (a.try_sub(b)?, a - b), (a.try_mul(b)?, a * b)] {
            prop_assert_eq!(ours.into_raw(), theirs.into_raw());
        }
    }

    #[test]
    fn finite_fields_keep_the_laws(
        elements in galois_fields().prop_flat_map(|field| uniform3(field_elements(field)))
    ) {
        keeps_the_laws(&elements)?;
        let [a, b, _] = &elements;
        let field = a.context();
        prop_assert_eq!(&Gf::parse(&field, &a.to_string())?, a);
        prop_assert_eq!(&Gf::from_index(&field, a.index())?, a);
        prop_assert_eq!(&Gf::parse(&field, &format!("({a})^{}", field.order()))?, a);
        match field.minimal_polynomial() {
            None => prop_assert_eq!((a * b).index(), a.index() * b.index() % field.order()),
            Some(minimal) => {
                let lifted = |x: &Gf| Poly::<Gf>::parse(&minimal.context(), &x.to_string());
                prop_assert_eq!(lifted(&(a * b))?, lifted(a)? * lifted(b)? % minimal);
            }
        }
    }

    #[test]
    fn rational_polynomials_keep_the_laws(elements in uniform3(polynomials_over((), rationals(6), 4))) {
        keeps_the_laws(&elements)?;
        prop_assert_eq!(&rational(&elements[0].display_in('s').to_string()), &elements[0]);
        let f = &elements[1];
        prop_assert_eq!(rational(&format!("({f})^3")), f * f * f);
    }

    #[test]
    fn polynomials_over_finite_fields_keep_the_laws(
        elements in galois_fields().prop_flat_map(|field| {
            uniform3(polynomials_over(field.clone(), field_elements(field), 4))
        })
    ) {
        keeps_the_laws(&elements)?;
        let a = &elements[0];
        prop_assert_eq!(&Poly::parse(&a.context(), &a.to_string())?, a);
    }

    #[test]
    fn poly_agrees_with_fp_poly([a, b, _] in fields().prop_flat_map(|p| uniform3(polynomials(p, 9)))) {
        let (f, g) = (Poly::from(&a), Poly::from(&b));
        prop_assert_eq!(f.to_string(), a.to_string());
        prop_assert_eq!([&f * &g, &f - &g], [&a * &b, &a - &b].each_ref().map(Poly::from));
        prop_assert_eq!(f.try_gcd(&g)?, Poly::from(&a.try_gcd(&b)?));
        prop_assert_eq!(FpPoly::parse(a.field(), &format!("({a})*({b})-({b})^2"))?, (&a - &b) * &b);
    }
}

#[test]
fn an_element_takes_three_words() {
    assert_eq!(size_of::<Gf>(), 24);
}

#[test]
fn what_is_no_field_is_refused() {
    assert_eq!(GaloisField::new(256), Err(Error::CompositeModulus { modulus: 256 }));
    // The last passes the strong test to each of the first thirteen primes.
    let mersenne: BigInt = BigInt::from(2).pow(67) - 1;
    for n in [(-7).into(), mersenne.pow(2), mersenne, 3_317_044_064_679_887_385_961_981_u128.into()]
    {
        assert!(matches!(GaloisField::new(n), Err(Error::NotPrime { .. })));
    }
    // The second has no root.
    for text in ["a^2+1", "a^4+a^2+1", "a^3"] {
        assert!(matches!(GaloisField::extension(2, text), Err(Error::Reducible { .. })), "{text}");
    }
    for text in ["1", "2a+1", "0", "1/a"] {
        assert!(matches!(GaloisField::extension(2, text), Err(Error::InvalidElement { .. })));
    }
}

#[test]
fn elements_of_two_fields_do_not_mix() {
    let fields = &*GALOIS_FIELDS;
    for (left, right) in fields.iter().zip(&fields[1..]) {
        let (a, b) = (Gf::new(left, 1), Gf::new(right, 1));
        assert!(matches!(a.try_mul(&b), Err(Error::MixedRings { .. })));
        assert!(matches!(Poly::new(left, [a, b]), Err(Error::MixedRings { .. })));
    }
    let again = GaloisField::extension(3, "2x^2+2").unwrap();
    assert_eq!(again.generator().unwrap() * fields[6].generator().unwrap(), Gf::new(&again, -1));
    assert!(Gf::from_index(&again, 9).is_err() && Gf::from_index(&again, -1).is_err());
}

#[test]
fn expressions_are_expanded() -> Result<()> {
    for (text, value) in [
        ("(s+1)^2*(s-1/2)", "x^3+3/2*x^2-1/2"),
        ("-s^2 + -2(s − 1)", "-x^2-2*x+2"),
        ("s(s+1)(s-1)s", "x^4-x^2"),
        ("0.25 s**2 + 1e-3*s + .5E1", "1/4*x^2+1/1000*x+5"),
        ("3/2*s/3 - 2^-2", "1/2*x-1/4"),
        ("(s^2-1)/(2s+2)", "1/2*x-1/2"),
        ("s^3*s^(-2) + 0^0", "x+1"),
    ] {
        assert_eq!(rational(text).to_string(), value, "{text}");
    }
    for (text, above, below) in [
        ("1/(s+1)", "1", "s+1"),
        ("t^-1", "1", "t"),
        ("t-(2t)^-2", "t^3-1/4", "t^2"),
        ("0/t", "0", "1"),
    ] {
        assert_eq!(Poly::parse_quotient(&(), text)?, (rational(above), rational(below)), "{text}");
    }
    assert_eq!(FpPoly::parse(field(7), "(x+1)^7 + 1/2")?, poly(7, "x^7+5"));
    let row = Matrix::<BigRational>::from_rows([["1.5", "-2/4", "(1/2)^3"]])?;
    assert_eq!(Vec::from_iter(row.entries().iter().map(|x| x.to_string())), ["3/2", "-1/2", "1/8"]);
    Ok(())
}

#[test]
fn doubtful_expressions_are_refused() {
    let parse = str::parse::<Poly<BigRational>>;
    for text in [
        "", "()", "(s", "s)", "1 2", "s2", "s s", "2 (s)", "(s)2", "1/2s", "1/s(s+1)", "s^2^3",
        "s^1.5", "s^(1/2)", "s^s", "sin(s)", "1/0", "(s-s)^-1", "1/s", "e^2", "2e", "s*", "1..2",
    ] {
        assert!(matches!(parse(text), Err(Error::InvalidElement { .. })), "{text}");
    }
    assert_eq!(parse("(s+1)*t"), Err(Error::MixedVariables { first: 's', second: 't' }));
    assert!(Gf::parse(&GALOIS_FIELDS[5], "x").is_err());
}

#[test]
fn the_limits_bound_an_expansion() {
    let limit_of = |text: &str| match text.parse::<Poly<BigRational>>() {
        Err(Error::LimitExceeded { limit, .. }) => limit,
        other => panic!("{text}: {other:?}"),
    };
    for text in
        ["(s^9999)^9999", "s^9999999*s^9999999", "(s+1)^99999999999999999999", "s^-99999999"]
    {
        assert_eq!(limit_of(text), Limit::Degree, "{text}");
    }
    assert_eq!(limit_of("(s+1)^9999999"), Limit::DenseEntries);
    assert_eq!(limit_of("(9^9999)^9999"), Limit::DecimalExponent);
    assert_eq!(limit_of(&"(".repeat(100_000)), Limit::Nesting);
    let strict = Control::new().limit(Limit::DenseEntries, 10_000);
    assert_eq!(strict.run(|| limit_of(&["(s+1)"; 200].concat())), Limit::DenseEntries);
}
