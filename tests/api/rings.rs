//! `BigInt`, `i128` and `FpPoly`: their laws, their limits, and polynomials as text.

use pidlin::testing::{check_euclidean, check_pid, integers, polynomials, seeded};
use pidlin::{Bezout, Error, Euclidean, FpPoly, Limit, Pid, PrimeField, Result};
use proptest::array::uniform3;
use proptest::prelude::*;

use crate::common::{field, fields, poly};

const EXTREMES: [i128; 9] = [i128::MIN, i128::MIN + 1, -2, -1, 0, 1, 2, 1 << 64, i128::MAX];

fn three_polynomials() -> impl Strategy<Value = [FpPoly; 3]> {
    fields().prop_flat_map(|field| uniform3(polynomials(field, 12)))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn big_integers_keep_the_laws([a, b, c] in uniform3(integers(400))) {
        check_pid(&a, &b, &c)?;
        check_pid(&(&a * &c), &(&b * &c), &c)?;
        check_euclidean(&a, &b)?;
    }

    #[test]
    fn machine_integers_keep_the_laws([a, b, c] in uniform3(any::<i32>().prop_map(i128::from))) {
        check_pid(&a, &b, &c)?;
        check_euclidean(&a, &b)?;
    }

    #[test]
    fn polynomials_keep_the_laws([a, b, c] in three_polynomials()) {
        check_pid(&a, &b, &c)?;
        check_pid(&(&a * &c), &(&b * &c), &c)?;
        check_euclidean(&a, &b)?;
    }

    #[test]
    fn polynomials_read_their_own_text([a, _, _] in three_polynomials()) {
        prop_assert_eq!(&FpPoly::parse(a.field(), &a.to_string())?, &a);
        prop_assert_eq!(&FpPoly::parse(a.field(), &a.display_in('D').to_string())?, &a);
    }

    #[test]
    fn operators_are_their_checked_twins([a, b, _] in three_polynomials()) {
        prop_assert_eq!((&a + &b, &a - &b, -&a), (a.try_add(&b)?, a.try_sub(&b)?, a.try_neg()?));
        if !b.vanishes() {
            prop_assert_eq!((&a / &b, &a % &b), a.try_div_rem(&b)?);
            let mut same = a.clone();
            same *= &b;
            same /= &b;
            prop_assert_eq!(same, a);
        }
    }
}

#[test]
fn i128_never_wraps() {
    for (a, b) in EXTREMES.into_iter().flat_map(|a| EXTREMES.map(|b| (a, b))) {
        check_pid(&a, &b, &-1).unwrap();
        check_euclidean(&a, &b).unwrap();
    }
    let (min, max) = (i128::MIN, i128::MAX);
    for result in
        [max.try_add(&1), min.try_sub(&1), min.try_mul(&-1), min.try_neg(), min.try_gcd(&0)]
    {
        assert_eq!(result, Err(Error::Overflow));
    }
    assert_eq!(min.try_div(&-1), Err(Error::Overflow));
    assert_eq!((min.residue(&-1), min.try_gcd(&6)), (Ok(0), Ok(2)));
}

#[test]
fn a_modulus_must_be_prime() {
    // 3215031751 is a strong pseudoprime to the bases 2, 3, 5 and 7.
    for modulus in [0, 1, 4, 561, 3_215_031_751, u64::MAX] {
        assert_eq!(PrimeField::new(modulus), Err(Error::CompositeModulus { modulus }));
    }
    assert_eq!(field(u64::MAX - 58).prime(), u64::MAX - 58);
}

#[test]
fn polynomials_of_two_fields_do_not_mix() {
    let (a, b) = (poly(5, "x+1"), poly(7, "x+1"));
    let mixed = Error::MixedRings { left: "F_5[x]".to_owned(), right: "F_7[x]".to_owned() };
    for result in [a.try_add(&b), a.try_sub(&b), a.try_mul(&b), a.try_gcd(&b), a.residue(&b)] {
        assert_eq!(result, Err(mixed.clone()));
    }
}

#[test]
#[should_panic(expected = "division by zero")]
fn the_division_operator_panics_on_zero() {
    _ = poly(5, "x") / poly(5, "0");
}

#[test]
fn a_point_is_taken_modulo_the_prime() {
    assert_eq!(poly(7, "x^2+3").evaluate(9), 0);
}

#[test]
fn bad_polynomials_are_refused() {
    let parse = |text| FpPoly::parse(field(7), text);
    for text in ["", "x^", "x^-1", "x +", "1.5", "2**", "x^2 3"] {
        assert!(matches!(parse(text), Err(Error::InvalidElement { .. })), "{text}");
    }
    assert_eq!(parse("x+y"), Err(Error::MixedVariables { first: 'x', second: 'y' }));
    let huge = parse("x^99999999999999999999999");
    assert!(matches!(huge, Err(Error::LimitExceeded { limit: Limit::Degree, .. })));
}

/// The integers, with a gcd that is always 1.
#[derive(Clone, Debug, PartialEq)]
struct Faulty(i128);

impl std::fmt::Display for Faulty {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Pid for Faulty {
    type Context = ();

    fn context(&self) {}

    fn from_integer(n: i64, (): &()) -> Self {
        Self(n.into())
    }

    fn try_add(&self, other: &Self) -> Result<Self> {
        self.0.try_add(&other.0).map(Self)
    }

    fn try_sub(&self, other: &Self) -> Result<Self> {
        self.0.try_sub(&other.0).map(Self)
    }

    fn try_mul(&self, other: &Self) -> Result<Self> {
        self.0.try_mul(&other.0).map(Self)
    }

    fn try_div(&self, divisor: &Self) -> Result<Option<Self>> {
        Ok(self.0.try_div(&divisor.0)?.map(Self))
    }

    fn bezout(&self, _: &Self) -> Result<Bezout<Self>> {
        Ok(Bezout { gcd: Self(1), s: Self(1), t: Self(0) })
    }

    fn normal_unit(&self) -> Self {
        Self(self.0.normal_unit())
    }
}

#[test]
fn the_laws_name_a_fault() -> Result<()> {
    let failure = check_pid(&Faulty(4), &Faulty(6), &Faulty(1)).unwrap_err();
    assert!(failure.to_string().contains("broken law: gcd = sa + tb"), "{failure}");
    let a = pidlin::Matrix::<Faulty>::from_rows([[4], [6]])?;
    assert!(pidlin::testing::check_normal_forms(&a).is_err());
    Ok(())
}
