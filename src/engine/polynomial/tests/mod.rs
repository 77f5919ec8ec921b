mod inputs;

use inputs::{any_matrix, any_shift, fields, pencil, random_matrix};
use proptest::prelude::*;

use super::matrices::{pack, unpack};
use super::packing::Packing;
use super::*;
use crate::engine::Generic;
use crate::generic::Form;
use crate::modular::random::Random;
use crate::runtime::cutoff::lowered;
use crate::runtime::interruption::assert_cancellable;
use crate::runtime::simd::on_every_arch;
use crate::testing::seeded;

/// The result, which must not depend on the instruction set.
fn everywhere<T: PartialEq + std::fmt::Debug>(work: impl Fn() -> T) -> T {
    let result = work();
    on_every_arch(|| assert_eq!(work(), result));
    result
}

fn pivot_column(row: &[FpPoly], shift: &[i64]) -> usize {
    let degree = |j: usize| row[j].degree().map(|d| d as i128 + i128::from(shift[j]));
    (0..row.len()).filter(|&j| degree(j).is_some()).max_by_key(|&j| degree(j)).unwrap()
}

/// Checks the definition of the form, which makes the shifted degrees minimal.
fn assert_form(basis: &Matrix<FpPoly>, shift: &[i64], form: Form) {
    let pivots = Vec::from_iter(basis.rows().map(|row| pivot_column(row, shift)));
    assert!(pivots.is_sorted_by(|a, b| a < b), "pivots {pivots:?}");
    for (i, &j) in pivots.iter().enumerate().filter(|_| form == Form::Canonical) {
        assert_eq!(basis[(i, j)].coefficients().last(), Some(&1));
        assert_eq!(basis.column(j).filter(|f| f.degree() >= basis[(i, j)].degree()).count(), 1);
    }
}

/// Checks that every form of `basis` is one, and spans the module with this Hermite form.
fn assert_bases(
    hermite: &Matrix<FpPoly>,
    shift: &[i64],
    basis: impl Fn(&BasisOptions) -> Result<Matrix<FpPoly>>,
) {
    for form in [Form::Compact, Form::Reduced, Form::Canonical] {
        let options = BasisOptions::new(form).shift(shift);
        for basis in [basis(&options).unwrap(), lowered(|| basis(&options).unwrap())] {
            assert_form(&basis, shift, form);
            assert_eq!(&Generic.hermite(&basis).unwrap(), hermite);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn nullspace_is_the_generic_module(a in any_matrix(5, 8), shift in any_shift(8)) {
        let expected = Generic.nullspace(&a, &Form::Canonical.into())?;
        assert_bases(&expected, &shift[..a.ncols()], |options| Polynomials.nullspace(&a, options));
    }

    #[test]
    fn row_basis_is_the_generic_module(a in any_matrix(6, 5), shift in any_shift(5)) {
        let expected = Generic.hermite(&a)?;
        assert_bases(&expected, &shift[..a.ncols()], |options| Polynomials.row_basis(&a, options));
    }

    #[test]
    fn normal_forms_are_the_generic_ones(a in prop_oneof![any_matrix(6, 6), any_matrix(9, 2)]) {
        let all = |engine: &dyn Engine<FpPoly>| {
            (engine.hermite(&a), engine.hermite_with_transform(&a), engine.smith(&a))
        };
        let expected = all(&Generic);
        prop_assert_eq!(&all(&Polynomials), &expected);
        prop_assert_eq!(&lowered(|| all(&Polynomials)), &expected);
    }

    #[test]
    fn solutions_are_reduced_modulo_the_canonical_basis(both in any_matrix(4, 8), shift in any_shift(8)) {
        let (m, n) = (both.nrows(), both.ncols() * 2 / 3);
        let (a, rhs) = (both.select(0..m, 0..n), both.select(0..m, n / 2..both.ncols()).transpose());
        let options = BasisOptions::new(Form::Canonical).shift(&shift[..n]);
        let expected = Generic.solve(&a, &rhs, &BasisOptions::default())?;
        let solve = || Polynomials.solve(&a, &rhs, &options);
        for Solved { basis, solutions } in [solve()?, lowered(solve)?] {
            prop_assert_eq!(&basis, &Polynomials.nullspace(&a, &options)?);
            for ((x, known), b) in solutions.iter().zip(&expected.solutions).zip(rhs.rows()) {
                prop_assert_eq!(x.is_some(), known.is_some());
                let Some(x) = x else { continue };
                prop_assert_eq!(a.mul_vector(x)?, b);
                for row in basis.rows() {
                    let j = pivot_column(row, &shift);
                    prop_assert!(x[j].degree() < row[j].degree());
                }
            }
        }
    }

    #[test]
    fn invariants_are_the_generic_ones(a in any_matrix(7, 7)) {
        let size = a.nrows().min(a.ncols());
        let square = a.select(0..size, 0..size);
        let all = |engine: &dyn Engine<FpPoly>| {
            let determinant = engine.determinant(&square);
            (engine.rank(&a), engine.structure(&a), engine.invariant_factors(&a), determinant)
        };
        let expected = all(&Generic);
        prop_assert_eq!(&all(&Polynomials), &expected);
        prop_assert_eq!(&lowered(|| all(&Polynomials)), &expected);
    }
}

#[test]
fn determinants_of_regular_matrices_have_the_right_sign() {
    for (field, n) in fields().flat_map(|field| (2..10).map(move |n| (field, n))) {
        let a = random_matrix(field, (n, n), |i, j| (7 * i + j * j + n) % 5);
        assert_eq!(lowered(|| Polynomials.determinant(&a)), Generic.determinant(&a));
    }
}

#[test]
fn a_pencil_of_equal_blocks_repeats_the_factors_of_one() {
    for field in fields() {
        for (size, copies) in [(12, 2), (5, 4), (2, 9)] {
            let block = Generic.invariant_factors(&pencil(field, size, 1, 7)).unwrap();
            let expected = block.into_iter().flat_map(|factor| vec![factor; copies]).collect();
            assert_eq!(
                Polynomials.invariant_factors(&pencil(field, size, copies, 7)),
                Ok(expected)
            );
        }
    }
}

#[test]
fn a_falling_shift_gives_the_hermite_form() {
    for field in fields() {
        let a = random_matrix(field, (8, 10), |i, j| 3 + (i + j) % 4);
        let steep =
            BasisOptions::new(Form::Canonical).shift(Vec::from_iter((0..10).map(|j| -1000 * j)));
        let expected = Generic.hermite(&a);
        assert_eq!(everywhere(|| Polynomials.hermite(&a)), expected);
        assert_eq!(lowered(|| Polynomials.row_basis(&a, &steep)), expected);
        let a = a.select(0..4, 0..10);
        assert_eq!(
            lowered(|| Polynomials.nullspace(&a, &steep)),
            Generic.nullspace(&a, &Form::Canonical.into())
        );
    }
}

#[test]
fn every_call_can_be_cancelled() {
    for field in fields().take(3) {
        let (a, square) = (random_matrix(field, (4, 8), |_, _| 9), pencil(field, 4, 2, 1));
        let shifted = BasisOptions::new(Form::Canonical).shift([0, 3, 6, 9, 12, 15, 99, 999]);
        lowered(|| {
            assert_cancellable(|| Polynomials.nullspace(&a, &shifted));
            assert_cancellable(|| Polynomials.row_basis(&square, &shifted));
            assert_cancellable(|| Polynomials.solve(&a, &a.transpose(), &shifted));
            assert_cancellable(|| Polynomials.determinant(&square));
            assert_cancellable(|| Polynomials.invariant_factors(&square));
            assert_cancellable(|| Polynomials.smith(&a));
        });
    }
}

#[test]
fn structure_finds_scattered_pivots_and_quotients_that_are_not_cyclic() {
    for field in fields() {
        let factor = FpPoly::new(field, [1, 1, 1]);
        let left = random_matrix(field, (6, 6), |_, _| 2).scaled(&factor).unwrap();
        let both = left.beside(&random_matrix(field, (6, 3), |_, _| 3)).unwrap();
        let a = both.select([0, 1, 2, 2, 3, 4, 5], [0, 0, 1, 2, 1, 3, 4, 4, 5, 6, 7, 8]);
        assert_eq!(lowered(|| Polynomials.structure(&a)), Generic.structure(&a));
    }
}

#[test]
fn windows_of_products_follow_the_definition() {
    fn window(
        packing: Packing,
        a: &Matrix<FpPoly>,
        b: &Matrix<FpPoly>,
        window: std::ops::Range<usize>,
    ) -> Result<Matrix<FpPoly>> {
        let product =
            packing.product(&pack(packing, a).view(), &pack(packing, b).view(), window)?;
        assert!(product.entries.iter().all(|words| words.last() != Some(&0)));
        unpack(packing, a.context(), product)
    }

    let mut random = Random::new(1);
    for field in fields().flat_map(|field| [field; 40]) {
        let [m, k, n] = [9, 20, 5].map(|bound| 1 + random.below(bound) as usize);
        let [a, b] = [(m, k), (k, n)].map(|shape| {
            let usual = [1, 3, 33, 40, 70, 129][random.below(6) as usize];
            let rare = [usual, usual, 0, 500][random.below(4) as usize];
            random_matrix(field, shape, |i, j| if (3 * i + j) % 11 == 0 { rare } else { usual })
        });
        let full = Generic.product(&a, &b).unwrap();
        assert_eq!(everywhere(|| Polynomials.product(&a, &b)).unwrap(), full);
        let [start, length] = [130, 200].map(|bound| random.below(bound) as usize);
        let expected = full.try_map(&field, |f| {
            Ok(FpPoly::new(field, f.coefficients().iter().copied().skip(start).take(length)))
        });
        let work = || window(Packing::new(field.modulus()), &a, &b, start..start + length);
        assert_eq!(work(), expected);
        assert_eq!(lowered(work), expected);
    }
}

/// Too large for the generic route: a saturated set of solutions of the right size is a basis.
#[test]
fn large_nullspaces_are_complete_and_minimal() {
    for field in fields() {
        let thin = random_matrix(field, (12, 5), |_, _| 9);
        let cases = [
            (random_matrix(field, (20, 40), |_, _| 4), 20),
            (random_matrix(field, (3, 6), |_, _| 301), 3),
            (random_matrix(field, (1, 40), |_, _| 90), 1),
            (random_matrix(field, (11, 12), |_, _| 12), 11),
            (random_matrix(field, (6, 12), |_, j| if j % 8 == 0 { 150 } else { 3 }), 6),
            (random_matrix(field, (6, 12), |i, _| if i == 2 { 150 } else { 3 }), 6),
            (&thin * random_matrix(field, (5, 14), |_, _| 20), 5),
        ];
        for (a, rank) in cases {
            let basis = everywhere(|| a.nullspace()).unwrap().into_basis();
            assert_eq!((a.rank(), basis.nrows()), (Ok(rank), a.ncols() - rank));
            assert!(Generic.product(&a, &basis.transpose()).unwrap().is_zero());
            assert_form(&basis, &vec![0; a.ncols()], Form::Reduced);
            assert!(basis.invariant_factors().unwrap().iter().all(|f| f.degree() == Some(0)));
            let canonical = lowered(|| a.nullspace_with(Form::Canonical)).unwrap();
            assert_eq!(&basis.row_basis(Form::Canonical).unwrap(), canonical.basis());
        }
    }
}

/// Too large to compare with the generic code: every way to a canonical form must end in the same.
#[test]
fn bases_of_one_module_have_one_popov_form() {
    for field in fields().take(3) {
        let cases = [
            random_matrix(field, (9, 9), |i, j| if i <= j + 1 { 6 } else { 0 }),
            random_matrix(field, (8, 12), |_, j| if j == 3 { 40 } else { 3 }),
            random_matrix(field, (10, 7), |_, _| 4) * random_matrix(field, (7, 9), |_, _| 3),
        ];
        for a in cases {
            let (hermite, columns) = (Polynomials.hermite(&a).unwrap(), 0..a.ncols() as i64);
            for shift in [|_| 0, |j| 9 * j, |j| j % 2 * 999] as [fn(i64) -> i64; 3] {
                let shift = Vec::from_iter(columns.clone().map(shift));
                let options = BasisOptions::new(Form::Canonical).shift(&shift[..]);
                let popov = Polynomials.row_basis(&a, &options).unwrap();
                assert_form(&popov, &shift, Form::Canonical);
                assert_eq!(lowered(|| Polynomials.row_basis(&hermite, &options)).unwrap(), popov);
                assert_eq!(Polynomials.hermite(&popov).unwrap(), hermite);
            }
        }
    }
}
