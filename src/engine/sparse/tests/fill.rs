//! Matrices that fill in: the implicit Schur complement, the limits and cancellation.

use super::*;
use crate::runtime::interruption::assert_cancellable;
use crate::runtime::simd::on_every_arch;

/// The Smith form by the implicit Schur complement, with only its remainder left to the dense code.
fn condensed_factors(a: &SparseMatrix<Word>) -> Result<Option<Vec<BigInt>>> {
    let (support, context) = (Support::new(a).unwrap(), *a.context());
    let (cols, rows) = (support.cols.len(), support.images(Word::clone));
    let untouched = Elimination::new(context, Goal::InvariantFactors, cols, rows.clone());
    let Some(condensed) = schur::condense(untouched)? else { return Ok(None) };
    let plain = &condensed.pivots[..condensed.plain_pivots.unwrap_or(condensed.pivots.len())];
    if plain.len() < 100 {
        let minor = matrix_of(&context, cols, &rows).to_dense()?.select(
            plain.iter().map(|pivot| pivot.row).collect::<Vec<_>>(),
            plain.iter().map(|pivot| pivot.col).collect::<Vec<_>>(),
        );
        assert_eq!(reference_factors(&minor.to_sparse()), ones(plain.len()));
    }
    let rest = reference_factors(&matrix_of(&context, cols, &condensed.rows));
    Ok(Some([ones(condensed.pivots.len()), rest].concat()))
}

/// The invariant factors by the dense generic code.
fn reference_factors(a: &SparseMatrix<Word>) -> Vec<BigInt> {
    let support = Support::new(a).unwrap();
    let rows = support.images(|x| BigInt::from(x.get()));
    let dense = matrix_of(&(), support.cols.len(), &rows).to_dense().unwrap();
    let factors = smith::invariant_factors(&dense).unwrap();
    match *a.context() {
        0 => factors,
        p => ones(factors.iter().filter(|&factor| factor % p != BigInt::ZERO).count()),
    }
}

fn matrix_of<R: Pid>(context: &R::Context, cols: usize, rows: &vector::Rows<R>) -> SparseMatrix<R> {
    SparseMatrix::from_vectors(context, cols, rows.iter().map(<[_]>::to_vec))
}

fn ones(count: usize) -> Vec<BigInt> {
    vec![1.into(); count]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn condensing_keeps_the_invariant_factors(
        a in select(&CHARACTERISTICS[..4]).prop_flat_map(small_matrices),
    ) {
        prop_assert_eq!(lowered(|| condensed_factors(&a))?, Some(reference_factors(&a)));
    }

    #[test]
    fn condensing_long_entries_is_right_or_declined(
        a in sparse_matrices(0, select(vec![1, -1, 3, 1 << 17, (1 << 26) + 1])
            .prop_map(|n| Word::from_integer(n, &0))),
    ) {
        if let Some(factors) = condensed_factors(&a)? {
            prop_assert_eq!(factors, reference_factors(&a));
        }
    }
}

/// The boundary map from the k-faces of the chessboard complex, with a row for each.
fn chessboard<R: Pid>(context: R::Context, (m, n): (u8, u8), k: usize) -> SparseMatrix<R> {
    let (mut facets, mut faces) = (Vec::new(), vec![Vec::<(u8, u8)>::new()]);
    for _ in 0..=k {
        facets = std::mem::take(&mut faces);
        for (facet, rook) in
            facets.iter().flat_map(|f| (0..m * n).map(move |s| (f, (s / n, s % n))))
        {
            if facet.iter().all(|other| other.0 < rook.0 && other.1 != rook.1) {
                faces.push([&facet[..], &[rook]].concat());
            }
        }
    }
    let side = |face: &[_], s: usize| facets.binary_search(&[&face[..s], &face[s + 1..]].concat());
    let signs = [1, -1].map(|n| R::from_integer(n, &context));
    let triplets = (0..faces.len()).flat_map(|i| (0..=k).map(move |s| (i, s)));
    let triplets = triplets.map(|(i, s)| (i, side(&faces[i], s).unwrap(), signs[s % 2].clone()));
    SparseMatrix::from_triplets_in(context.clone(), faces.len(), facets.len(), triplets).unwrap()
}

#[test]
fn a_boundary_map_is_condensed_to_its_torsion() {
    on_every_arch(|| {
        let integral = [ones(423), vec![3.into()]].concat();
        for (p, expected) in [(0, integral), (2, ones(424)), (3, ones(423)), (7, ones(424))] {
            let a = chessboard(p, (5, 5), 3);
            assert_eq!(lowered(|| condensed_factors(&a)), Ok(Some(expected)));
        }
    });
}

#[test]
fn fill_leads_to_the_schur_complement() {
    let a = chessboard::<BigInt>((), (6, 6), 4);
    let rows =
        Support::in_order(&a).unwrap().images(|n| Word::from_integer(n.try_into().unwrap(), &0));
    let mut words = Elimination::new(0, Goal::Rank, a.ncols(), rows);
    let ending = markowitz::eliminate(&mut words, &|_| None, 2000).unwrap();
    assert!(ending == markowitz::Ending::OverBudget);
    let factors = lowered(|| diagonal(engine(), &a)).unwrap().invariant_factors;
    assert_eq!(factors, [ones(3380), vec![3.into(); 10]].concat());
}

#[test]
fn fill_beyond_the_limit_is_refused_at_once() {
    let a = chessboard::<BigInt>((), (6, 6), 4);
    let strict = crate::Control::new().limit(crate::Limit::DenseEntries, 1000);
    let refusal =
        strict.run(|| lowered(|| Decomposition::new(engine(), &a, Goal::Nullspace).err()));
    assert!(matches!(refusal, Some(crate::Error::LimitExceeded { allowed: 1000, .. })));
}

#[test]
fn a_heavy_diagonal_that_fills_in_goes_to_the_dense_engine() {
    let entry =
        |i: usize, j: usize| if i == j { 50 + i } else { i.abs_diff(j).is_power_of_two().into() };
    let a = Matrix::<BigInt>::from_fn(300, 300, entry).unwrap().to_sparse();
    assert_eq!(core_rows(&a, Goal::InvariantFactors), 300);
}

#[test]
fn every_stage_can_be_cancelled() {
    let a = chessboard::<BigInt>((), (4, 5), 2);
    assert_cancellable(|| lowered(|| nullspace(engine(), &a)));
    assert_cancellable(|| lowered(|| diagonal(engine(), &a)));
    assert_cancellable(|| lowered(|| a.solve(vec![1; a.nrows()])));
    assert_cancellable(|| first_nonzero_of_product(engine(), &a, &chessboard((), (4, 5), 1)));
    let words = chessboard(0, (5, 5), 3);
    assert_cancellable(|| {
        let rows = Support::new(&words).unwrap().images(Word::clone);
        schur::condense(Elimination::new(0, Goal::Rank, words.ncols(), rows))
    });
}
