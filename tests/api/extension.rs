//! From a basis of M to one of L: each procedure with each source of witnesses.

use pidlin::paper::{
    Extension, FiniteResidues, Fractions, Membership, Overlattice, ReducedMatrix, Saturation, Span,
    by_elementary_divisors, by_invariant_factors, by_primes, by_repeated_division,
};
use pidlin::{
    Control, Error, Euclidean, Factor, Lattice, Limit, Matrix, Pid, PrimePower, Quotient, Result,
};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{field, matrix, on_all_rings, poly, span};

on_all_rings!(60: saturating, reaching_a_span, searching);

/// The lattice of `vectors` times `scale`, which clears their denominator.
fn cleared<R: Pid>(vectors: &Fractions<R>, scale: &R) -> Result<Lattice<R>> {
    let factor = scale.try_div(vectors.denominator())?.expect("the scale is a multiple");
    Lattice::new(&vectors.numerators().scaled(&factor)?)
}

/// Runs all four procedures from `m`, and checks every step against `target`, which spans L.
fn check_procedures<R: Euclidean + Factor>(
    m: &Fractions<R>,
    target: &Fractions<R>,
    l: &dyn Overlattice<R>,
) -> TestCaseResult {
    let lattice = |vectors: &Fractions<R>| cleared(vectors, target.denominator());
    let whole = lattice(target)?;
    let quotient = whole.quotient(&lattice(m)?)?;
    let divisors = quotient.elementary_divisors()?;
    let check = |extension: Extension<R>, count: usize, knows_remaining: bool| {
        prop_assert_eq!(extension.steps().len(), count);
        let mut before = m;
        for step in extension.steps() {
            let (old, new) = (lattice(before)?, lattice(step.basis())?);
            prop_assert_eq!(step.basis().numerators().nrows(), whole.rank());
            prop_assert_eq!(&old.sum(&lattice(step.witness())?)?, &new);
            prop_assert_eq!(
                new.quotient(&old)?.invariant_factors().to_vec(),
                [step.divisor().clone()]
            );
            prop_assert_eq!(
                step.remaining().cloned(),
                knows_remaining.then_some(whole.quotient(&new)?)
            );

            let a = Matrix::from_rows_in(step.divisor().context(), [step.coefficients()])?;
            let denominator = before.denominator().try_mul(step.divisor())?;
            prop_assert_eq!(&Fractions::new(a * before.numerators(), denominator)?, step.witness());
            before = step.basis();
        }
        prop_assert_eq!(&lattice(extension.basis())?, &whole);
        prop_assert_eq!(extension.basis().denominator(), target.denominator());
        Ok(())
    };
    let factors = quotient.invariant_factors().len();
    check(by_invariant_factors(m, &quotient, l)?, factors, true)?;
    check(by_repeated_division(m, &quotient, l)?, factors, true)?;
    check(by_elementary_divisors(m, &divisors, l)?, divisors.len(), true)?;
    let primes = divisors.iter().map(PrimePower::exponent).sum();
    check(by_primes(m, &divisors, l)?, primes, l.quotient(m)?.is_some())
}

fn saturating<R: Euclidean + Factor>(a: &Matrix<R>) -> TestCaseResult {
    let m = ReducedMatrix::new(a)?.m_basis()?;
    check_procedures(&m.into(), &a.nullspace()?.into_basis().into(), &Saturation)?;
    check_procedures(&a.hermite()?.into(), &span(a).saturation()?.into_basis().into(), &Saturation)
}

fn reaching_a_span<R: Euclidean + Factor>(a: &Matrix<R>) -> TestCaseResult {
    let reduced = ReducedMatrix::new(a)?;
    let (m, u) = (reduced.m_basis()?, reduced.u_basis()?);
    check_procedures(&a.nullspace()?.into_basis().into(), &u, &Span::new(&u)?)?;

    // Both lattices have denominators here, and the generators are dependent.
    let square = reduced.d().try_mul(reduced.d())?;
    let generators = Fractions::new(m.above(a.nullspace()?.basis())?, square)?;
    check_procedures(&u, &generators, &Span::new(&generators)?)
}

fn searching<R: Euclidean + Factor + FiniteResidues>(a: &Matrix<R>) -> TestCaseResult {
    let reduced = ReducedMatrix::new(a)?;
    let m = reduced.m_basis()?;
    if reduced.d().residue_count().saturating_pow(m.nrows() as u32) > 2000 {
        return Ok(());
    }
    let integral = Membership::new(|_: &[R], denominator: &R| Ok(denominator.is_unit()));
    check_procedures(&m.into(), &a.nullspace()?.into_basis().into(), &integral)
}

/// A lattice of index 8 in Z², with the quotient Z/2 ⊕ Z/4.
fn m() -> Fractions<i128> {
    matrix([[2, 0], [0, 4]]).into()
}

fn chain<const N: usize>(factors: [i128; N]) -> Quotient<i128> {
    Quotient::new(factors).unwrap()
}

fn message<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.unwrap_err().to_string()
}

/// Z², with the same would-be witness for every divisor.
struct Stubborn(&'static [i128]);

impl Overlattice<i128> for Stubborn {
    fn contains(&self, numerators: &[i128], denominator: &i128) -> Result<bool> {
        Saturation.contains(numerators, denominator)
    }

    fn witness(&self, _: &Fractions<i128>, _: &i128) -> Result<Option<Vec<i128>>> {
        Ok(Some(self.0.to_vec()))
    }
}

#[test]
fn a_false_witness_is_refused() {
    for (coefficients, reason) in [
        (&[1][..], "it needs one coefficient for each basis vector"),
        (&[2, 2], "its coefficients share a factor with the divisor"),
        (&[1, 1], "it does not lie in the lattice"),
    ] {
        let refusal = Error::FalseWitness { divisor: "4".to_owned(), reason };
        assert_eq!(by_invariant_factors(&m(), &chain([4]), &Stubborn(coefficients)), Err(refusal));
    }
}

#[test]
fn a_divisor_without_a_witness_is_refused() -> Result<()> {
    let integral = Membership::new(|_: &[i128], denominator: &i128| Ok(*denominator == 1));
    let plane = Span::new(&Matrix::identity(2)?.into())?;
    let sources: [&dyn Overlattice<i128>; 3] = [&Saturation, &plane, &integral];
    for l in sources {
        let missing = |divisor: &str| Err(Error::NoWitness { divisor: divisor.to_owned() });
        assert_eq!(by_invariant_factors(&m(), &chain([8]), l), missing("8"));
        assert_eq!(by_repeated_division(&m(), &chain([4, 4]), l), missing("4"));
        assert_eq!(by_primes(&m(), &24.factor()?, l), missing("3"));
    }
    Ok(())
}

#[test]
fn a_list_that_stops_short_of_a_known_lattice_is_refused() -> Result<()> {
    let plane = Span::new(&Matrix::identity(2)?.into())?;
    let sources: [&dyn Overlattice<i128>; 2] = [&Saturation, &plane];
    for l in sources {
        let short = Err(Error::ShortOfLattice { remaining: "Z/2".to_owned() });
        assert_eq!(by_invariant_factors(&m(), &chain([4]), l), short);
        assert_eq!(by_repeated_division(&m(), &chain([4]), l), short);
        assert_eq!(by_elementary_divisors(&m(), &4.factor()?, l), short);
        assert_eq!(by_primes(&m(), &4.factor()?, l), short);
        assert_eq!(
            message(by_invariant_factors(&m(), &chain([2, 2, 2]), l)),
            "the quotient of the lattices is Z/2 ⊕ Z/4, not Z/2 ⊕ Z/2 ⊕ Z/2"
        );
    }
    let line = matrix([[1, 0]]).into();
    let short = Error::ShortOfLattice { remaining: "Z".to_owned() };
    assert_eq!(by_invariant_factors(&line, &chain([]), &plane), Err(short));
    Ok(())
}

#[test]
fn a_bad_start_is_refused() -> Result<()> {
    let dependent = by_primes(&matrix([[1, 2], [2, 4]]).into(), &[], &Saturation);
    assert_eq!(dependent, Err(Error::DependentBasis { vectors: 2, rank: 1 }));
    let halves = Fractions::new(matrix([[1, 2]]), 2)?;
    assert_eq!(by_primes(&halves, &[], &Saturation), Err(Error::NotSublattice));
    assert_eq!(by_primes(&halves, &[], &Span::new(&m())?), Err(Error::NotSublattice));
    let other_space = by_primes(&matrix([[2]]).into(), &[], &Span::new(&m())?);
    assert!(matches!(other_space, Err(Error::ShapeMismatch { .. })));
    assert_eq!(Fractions::new(matrix([[1]]), 0), Err(Error::DivisionByZero));
    assert!(message(by_invariant_factors(&m(), &chain([2, 0]), &Saturation)).contains("free part"));

    let over_f7 = Matrix::from_rows_in(field(7), [["x"]])?.into();
    let mixed = by_primes(&over_f7, &poly(5, "x").factor()?, &Saturation);
    assert!(matches!(mixed, Err(Error::MixedRings { .. })));
    let mixed = by_invariant_factors(&over_f7, &Quotient::new_in(field(5), [1])?, &Saturation);
    assert!(matches!(mixed, Err(Error::MixedRings { .. })));
    let huge =
        by_elementary_divisors(&over_f7, &[PrimePower::new(poly(7, "x"), 1 << 30)], &Saturation);
    assert!(matches!(huge, Err(Error::LimitExceeded { limit: Limit::Degree, .. })));
    Ok(())
}

#[test]
fn what_is_no_prime_is_refused_where_it_matters() {
    let (m, power) = (matrix([[2, 0], [0, 3]]).into(), |n| [PrimePower::new(n, 1)]);
    for n in [0, 1, 6] {
        let refusal = format!("{n} is not prime");
        assert_eq!(message(by_primes(&m, &power(n), &Saturation)), refusal);
        assert_eq!(message(by_elementary_divisors(&m, &power(n), &Saturation)), refusal);
    }
}

#[test]
fn a_search_past_the_limit_is_refused() {
    let integral = Membership::new(|_: &[i128], denominator: &i128| Ok(*denominator == 1));
    let search = |m, quotient| by_invariant_factors(&m, &quotient, &integral).map(|_| ());
    let limit = Limit::Candidates;
    assert_eq!(
        search(matrix([[1, 0], [0, 1001]]).into(), chain([1001])),
        Err(Error::LimitExceeded { limit, requested: 1_002_001, allowed: 1_000_000 })
    );
    assert!(Control::new().limit(limit, 15).run(|| search(m(), chain([2, 4]))).is_err());
    assert!(Control::new().limit(limit, 16).run(|| search(m(), chain([2, 4]))).is_ok());
}

#[test]
fn steps_over_i128_survive_products_that_overflow() -> Result<()> {
    let d = (1 << 100) + 7;
    let a = matrix([[d, (1 << 99) + 12345, (1 << 98) + 999]]);
    let reduced = ReducedMatrix::new(&a)?;
    let extension = by_invariant_factors(&reduced.m_basis()?.into(), &chain([d]), &Saturation)?;
    assert!(a.verify(extension.basis().numerators())?.is_basis());
    Ok(())
}
