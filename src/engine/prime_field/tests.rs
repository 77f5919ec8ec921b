use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::generic::Form;
use crate::modular::random::Random;
use crate::ring::GaloisField;
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::testing::seeded;

/// A matrix in which about a third of the entries are zero.
fn random_matrix(prime: u64, rows: usize, cols: usize, random: &mut Random) -> Matrix<Gf> {
    let field = PrimeField::new(prime).unwrap();
    let entry = |_, _| Gf::from_word(field, random.below(prime) * random.below(3).min(1));
    Matrix::from_fn_in(GaloisField::from(field), rows, cols, entry).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_answer_is_the_generic_one(
        prime in select(&[2, 2, 3, 65537, (1 << 31) - 1, u64::MAX - 58][..]),
        (m, rank, n) in (0..12usize, 0..14usize, prop_oneof![0..12usize, 0..12usize, 62..68usize]),
        seed: u64,
    ) {
        let random = &mut Random::new(seed);
        let [left, right, rhs] = [(m, rank), (rank, n), (2, m)].map(|(m, n)| random_matrix(prime, m, n, random));
        let a = Generic.product(&left, &right)?;
        let (square, rhs) = (a.select(0..m.min(n), 0..m.min(n)), rhs.above(&a.select(0..m, 0..n.min(1)).transpose())?);
        let all = |engine: &dyn Engine<Gf>| {
            let solved = engine.solve(&a, &rhs, &Form::Compact.into()).map(|s| (s.basis, s.solutions));
            let nullspaces = [Form::Compact, Form::Reduced].map(|form| engine.nullspace(&a, &form.into()));
            let numbers = (engine.rank(&a), engine.determinant(&square), engine.invariant_factors(&a));
            let forms = (engine.hermite(&a), engine.hermite_with_transform(&a), engine.smith(&square));
            (engine.product(&left, &right), engine.structure(&a), solved, nullspaces, numbers, forms)
        };
        let expected = all(&Generic);
        prop_assert_eq!(&all(&FiniteFields), &expected);
        prop_assert_eq!(&lowered(|| all(&FiniteFields)), &expected);
    }
}

#[test]
fn every_call_can_be_cancelled() {
    for prime in [2, (1 << 61) - 1] {
        let a = random_matrix(prime, 20, 30, &mut Random::new(1));
        lowered(|| {
            assert_cancellable(|| a.nullspace());
            assert_cancellable(|| a.try_mul(&a.transpose()));
        });
    }
}
