//! Factoring, and the quotient as a value.

use pidlin::paper::{Method, ReducedMatrix, Saturation, by_elementary_divisors};
use pidlin::testing::{check_factor, integers, polynomials, seeded};
use pidlin::{BigInt, Error, Factor, FpPoly, Matrix, Pid, PrimePower, Quotient, Result};
use proptest::prelude::*;

use crate::common::{field, fields, poly};

fn spelled<R: Pid>(powers: Result<Vec<PrimePower<R>>>) -> String {
    Vec::from_iter(powers.unwrap().iter().map(PrimePower::to_string)).join(" · ")
}

fn mersenne(exponent: u32) -> BigInt {
    (BigInt::from(1) << exponent) - 1
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn integers_factor(a in integers(48), b in integers(24)) {
        check_factor(&(a * b.pow(2)))?;
    }

    #[test]
    fn machine_integers_factor(a in any::<i64>()) {
        check_factor(&i128::from(a))?;
    }

    #[test]
    fn polynomials_factor((a, b) in fields().prop_flat_map(|f| (polynomials(f, 8), polynomials(f, 3)))) {
        check_factor(&(a * &b * &b * &b))?;
    }
}

#[test]
fn known_integers() {
    assert_eq!(spelled(i128::MIN.factor()), "2^127");
    assert_eq!(spelled((-1_i128).factor()), "");
    assert_eq!(spelled(mersenne(67).factor()), "193707721 · 761838257287");
    assert_eq!(spelled((mersenne(61).pow(6) * 12_u8).factor()), "2^2 · 3 · 2305843009213693951^6");
    let two_large = 1_099_511_627_791_i128 * ((1 << 61) - 1);
    assert_eq!(spelled(two_large.factor()), "1099511627791 · 2305843009213693951");
    let with_a_large_prime = mersenne(127) * mersenne(19);
    assert_eq!(spelled(with_a_large_prime.factor()), format!("524287 · {}", i128::MAX));
}

#[test]
fn large_primes_are_proved_and_strong_pseudoprimes_are_not() {
    for exponent in [89, 107, 127, 521] {
        assert_eq!(mersenne(exponent).is_prime(), Ok(true), "2^{exponent} − 1");
    }
    // The least composites that pass the strong test to the first 12 and 13 prime bases.
    assert_eq!(318_665_857_834_031_151_167_461_i128.is_prime(), Ok(false));
    assert_eq!(3_317_044_064_679_887_385_961_981_i128.is_prime(), Ok(false));
}

#[test]
fn a_hard_number_is_refused_and_its_primes_can_be_supplied() -> Result<()> {
    let primes = [mersenne(521), mersenne(607)];
    let a = Matrix::<BigInt>::from_rows([[&primes[0] * &primes[1], 1.into(), 2.into()]])?;
    assert!(matches!(a.nullspace_by(Method::PrimeSteps), Err(Error::CannotFactor { .. })));
    assert!(matches!(a.nullspace_by(Method::PrimeShortcut), Err(Error::NotPrime { .. })));
    assert!(a.verify(a.nullspace_by(Method::InvariantFactors)?.basis())?.is_basis());

    let divisors = a.structure()?.s_mod_m().elementary_divisors_over(&primes)?;
    let m = ReducedMatrix::new(&a)?.m_basis()?.into();
    let extension = by_elementary_divisors(&m, &divisors, &Saturation)?;
    assert!(a.verify(extension.basis().numerators())?.is_basis());
    Ok(())
}

#[test]
fn the_shortcut_needs_no_proof_of_primality() -> Result<()> {
    let prime = mersenne(9689);
    assert!(matches!(prime.is_prime(), Err(Error::CannotFactor { .. })));
    let a = Matrix::<BigInt>::from_rows([[prime, 2.into(), 3.into()]])?;
    assert!(a.verify(a.nullspace_by(Method::PrimeShortcut)?.basis())?.is_basis());
    Ok(())
}

#[test]
fn known_polynomials() {
    let factors = |prime, text| spelled(poly(prime, text).factor());
    assert_eq!(factors(2, "x^8+x"), "x · x+1 · x^3+x+1 · x^3+x^2+1");
    assert_eq!(factors(2, "x^12+x^4"), "x^4 · (x+1)^8");
    assert_eq!(factors(3, "2x^18+2"), "(x^2+1)^9");
    assert_eq!(factors(65537, "x^2+1"), "x+256 · x+65281");
    assert_eq!(factors(7, "5"), "");
}

#[test]
fn the_irreducible_polynomials_are_as_many_as_gauss_counted() -> Result<()> {
    for (prime, degree, count) in [(2_u64, 8, 30), (3, 5, 48), (5, 3, 40)] {
        let monic = (prime.pow(degree)..2 * prime.pow(degree))
            .map(|n| FpPoly::new(field(prime), (0..=degree).map(|i| n / prime.pow(i))));
        assert_eq!(monic.filter(|f| f.is_prime().unwrap()).count(), count);

        let all = poly(prime, &format!("x^{} - x", prime.pow(degree))).factor()?;
        let of_degree = all.iter().filter(|power| power.prime().degree() == Some(degree as usize));
        assert_eq!(of_degree.count(), count);
    }
    Ok(())
}

#[test]
fn a_quotient_is_normalised_and_displayed() -> Result<()> {
    let quotient = Quotient::<i128>::new([-1, 4, -12, 0, 0])?;
    assert_eq!((quotient.invariant_factors(), quotient.free_rank()), (&[4, 12][..], 2));
    assert_eq!((quotient.to_string(), quotient.order()?), ("Z/4 ⊕ Z/12 ⊕ Z^2".to_owned(), None));
    assert_eq!(spelled(quotient.elementary_divisors()), "2^2 · 2^2 · 3");

    let trivial = Quotient::<i128>::new([1])?;
    assert_eq!((trivial.to_string(), trivial.order()?), ("0".to_owned(), Some(1)));
    assert!(trivial.is_trivial() && !Quotient::<i128>::new([0])?.is_trivial());

    let polynomials = Quotient::<FpPoly>::new_in(field(7), ["x", "2x^2+2x", "0"])?;
    assert_eq!(polynomials.to_string(), "F_7[x]/(x) ⊕ F_7[x]/(x^2+x) ⊕ F_7[x]");
    Ok(())
}

#[test]
fn a_broken_chain_is_refused() {
    let broken = |factor: &str, next: &str| {
        Err(Error::BrokenChain { factor: factor.to_owned(), next: next.to_owned() })
    };
    assert_eq!(Quotient::<i128>::new([2, 4, 6]), broken("4", "6"));
    assert_eq!(Quotient::<i128>::new([0, 2]), broken("0", "2"));
}

#[test]
fn supplied_primes_are_checked() -> Result<()> {
    let quotient = Quotient::<i128>::new([6, 180])?;
    assert_eq!(
        spelled(quotient.elementary_divisors_over([5, -3, 7, 2, 3])),
        "5 · 3 · 3^2 · 2 · 2^2"
    );
    let missing = Error::CannotFactor { element: "5".to_owned() };
    assert_eq!(quotient.elementary_divisors_over([2, 3]), Err(missing));
    for primes in [[2, 6], [6, 2]] {
        let composite = Error::NotPrime { element: "6".to_owned() };
        assert_eq!(quotient.elementary_divisors_over(primes), Err(composite));
    }
    Ok(())
}
