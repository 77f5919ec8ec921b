//! Sparse matrices, and dense ones that are mostly zeros.

use std::ops::ControlFlow;

use pidlin::{BigInt, Control, Error, Limit, Matrix, Pid, Result, SparseMatrix};

/// The incidence of vertices and edges in a square grid.
fn grid<R: Pid<Context = ()>>(side: usize) -> SparseMatrix<R> {
    let vertices = side * side;
    let across = (0..vertices).filter(|v| (v + 1) % side != 0).map(|v| (v, v + 1));
    let edges = Vec::from_iter(across.chain((side..vertices).map(|v| (v - side, v))));
    let ends = edges.iter().enumerate().flat_map(|(j, &(u, v))| [(u, j, -1), (v, j, 1)]);
    SparseMatrix::from_triplets(vertices, edges.len(), ends).unwrap()
}

/// Asserts that `basis` holds `nullity` solutions whose span is saturated.
fn assert_is_basis<R: Pid>(a: &SparseMatrix<R>, basis: &SparseMatrix<R>, nullity: usize) {
    assert!(a.try_mul(&basis.transpose()).unwrap().is_zero());
    let factors = basis.invariant_factors().unwrap();
    assert_eq!((basis.nrows(), factors.len()), (nullity, nullity));
    assert!(factors.iter().all(R::is_unit));
}

#[test]
fn triplets_are_sorted_added_and_cleared_of_zeros() -> Result<()> {
    let given = [(1, 2, 5), (0, 1, 4), (1, 0, 7), (1, 2, -5), (0, 1, 1), (0, 0, 0)];
    let a = SparseMatrix::<i128>::from_triplets(3, 3, given)?;
    assert_eq!(Vec::from_iter(a.triplets()), [(0, 1, &5), (1, 0, &7)]);
    assert_eq!(Vec::from_iter(a.rows().map(|row| row.len())), [1, 1, 0]);
    assert_eq!((a.get(1, 2), a.get(1, 3)), (Some(&0), None));
    assert!(a.row(3).is_none());
    assert_eq!(a.to_dense()?.to_sparse(), a);
    assert_eq!(a.transpose().to_dense()?, a.to_dense()?.transpose());
    assert_eq!(a.try_mul(&a)?.to_dense()?, a.to_dense()? * a.to_dense()?);
    Ok(())
}

#[test]
fn bad_triplets_and_shapes_are_typed_errors() {
    let outside = SparseMatrix::<i128>::from_triplets(2, 3, [(2, 0, 1)]);
    assert_eq!(outside, Err(Error::OutOfBounds { index: (2, 0), shape: (2, 3) }));
    let huge = SparseMatrix::<i128>::from_triplets(usize::MAX, 1, [(0, 0, 1)]);
    assert!(matches!(huge, Err(Error::LimitExceeded { limit: Limit::Dimension, .. })));
    let a = grid::<i128>(3);
    assert!(matches!(a.try_mul(&a), Err(Error::ShapeMismatch { .. })));
}

#[test]
fn empty_matrices_have_the_whole_space() -> Result<()> {
    for (rows, cols) in [(0, 0), (0, 3), (3, 0), (30, 40)] {
        let a = SparseMatrix::<BigInt>::from_triplets(rows, cols, [(0, 0, 0); 0])?;
        assert_eq!(a.nullspace()?.basis().to_dense()?, Matrix::identity(cols)?);
        assert_eq!(a.left_nullspace()?.nullity(), rows);
        assert_eq!((a.rank()?, a.invariant_factors()?), (0, vec![]));
    }
    Ok(())
}

#[test]
fn a_huge_shape_costs_nothing() -> Result<()> {
    let size = 50_000_000;
    let a =
        SparseMatrix::<BigInt>::from_triplets(size, size, [(7, size - 1, 4), (size - 1, 9, 6)])?;
    assert_eq!(a.invariant_factors()?, [2.into(), 12.into()]);
    assert!(matches!(a.to_dense(), Err(Error::LimitExceeded { limit: Limit::DenseEntries, .. })));
    Ok(())
}

#[test]
fn the_cycles_of_a_grid_are_short() -> Result<()> {
    let a = grid::<i128>(40);
    let cycles = a.nullspace()?.into_basis();
    assert_is_basis(&a, &cycles, 39 * 39);
    assert!(cycles.nnz() < 20 * cycles.nrows());
    assert_is_basis(&a.transpose(), a.left_nullspace()?.basis(), 1);
    Ok(())
}

#[test]
fn a_dense_matrix_of_mostly_zeros_gets_the_sparse_basis() -> Result<()> {
    let a = grid::<BigInt>(8);
    assert_eq!(a.to_dense()?.nullspace()?.basis().to_sparse(), a.nullspace()?.into_basis());
    assert_eq!(a.to_dense()?.rank()?, 63);
    Ok(())
}

#[test]
fn a_sum_over_all_unknowns_is_solved_with_the_rest() -> Result<()> {
    let n = 3000;
    let steps = (0..n - 2).flat_map(|i| [(i, i, 1), (i, i + 2, -1)]);
    let weights = (0..n).map(|j| (n - 2, j, 2 + j as i64 % 2));
    let a = SparseMatrix::<i128>::from_triplets(n - 1, n, steps.chain(weights))?;
    let basis = a.nullspace()?.into_basis();
    assert_is_basis(&a, &basis, 1);
    assert_eq!([0, 1].map(|j| basis.get(0, j).unwrap().abs()), [3, 2]);
    assert_eq!(a.invariant_factors()?.last(), Some(&1500));
    Ok(())
}

#[test]
fn a_flow_exists_if_supply_meets_demand() -> Result<()> {
    let (a, mut demand) = (grid::<i128>(30), vec![0; 900]);
    (demand[0], demand[899]) = (-5, 5);
    let flows = a.solve(&demand)?;
    assert_eq!(a.mul_vector(flows.particular().unwrap())?, demand);
    assert_is_basis(&a, flows.basis(), 29 * 29);

    demand[7] = 1;
    let refuted = a.solve(&demand)?;
    let certificate = refuted.certificate().unwrap();
    assert!(certificate.modulus().is_none() && certificate.row().iter().all(|y| y.abs() == 1));
    assert!(matches!(a.solve([1, 2]), Err(Error::ShapeMismatch { .. })));
    Ok(())
}

#[test]
fn a_very_wide_matrix_has_a_sparse_basis() -> Result<()> {
    let cols = 20_000;
    let entry = |k: usize| (k / cols, k % cols, 2 + (k * k + k / 7) % 1009);
    let a = SparseMatrix::<BigInt>::from_triplets(2, cols, (0..2 * cols).map(entry))?;
    let solution = a.solve([5, 8])?;
    assert_eq!(a.mul_vector(solution.particular().unwrap())?, [5.into(), 8.into()]);
    assert_eq!(solution.basis(), a.nullspace()?.basis());
    assert!(solution.basis().nrows() == cols - 2 && solution.basis().nnz() < 40 * cols);
    Ok(())
}

#[test]
fn overflow_means_that_the_answer_does_not_fit() -> Result<()> {
    let doubling = |rows| {
        let steps = (0..rows).flat_map(|i| [(i, i, 2), (i, i + 1, -1)]);
        SparseMatrix::<i128>::from_triplets(rows, rows + 1, steps)
    };
    assert_eq!(doubling(126)?.nullspace()?.basis().get(0, 126).map(|x| x.abs()), Some(1 << 126));
    assert_eq!(doubling(130)?.nullspace(), Err(Error::Overflow));
    assert_eq!(doubling(130)?.invariant_factors()?, [1; 130]);
    Ok(())
}

#[test]
fn elimination_can_be_cancelled() {
    let (a, control) = (grid::<BigInt>(10), Control::new().on_progress(|_| ControlFlow::Break(())));
    assert_eq!(control.run(|| a.rank()), Err(Error::Cancelled));
}
