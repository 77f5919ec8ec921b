//! Homology groups and their generators, against the dense calls and known spaces.

use pidlin::{
    BigInt, Error, GaloisField, Gf, Lattice, Matrix, Pid, Result, SparseMatrix, homology,
    homology_generators,
};
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::common::{matrix, span};

/// The boundary maps of the complex of rooks on a board that do not attack each other.
fn chessboard<R: Pid>(context: &R::Context, side: u8) -> Vec<SparseMatrix<R>> {
    let squares = (0..side * side).map(|square| (square / side, square % side));
    let (mut facets, mut maps) = (Vec::from_iter(squares.clone().map(|rook| vec![rook])), vec![]);
    for _ in 1..side {
        let (mut faces, mut triplets) = (Vec::new(), Vec::new());
        for (facet, rook) in facets.iter().flat_map(|f| squares.clone().map(move |s| (f, s))) {
            if facet.iter().all(|other| other.0 < rook.0 && other.1 != rook.1) {
                let face = [&facet[..], &[rook]].concat();
                for (k, sign) in (0..face.len()).zip([1, -1].into_iter().cycle()) {
                    let i = facets.binary_search(&[&face[..k], &face[k + 1..]].concat()).unwrap();
                    triplets.push((i, faces.len(), R::from_integer(sign, context)));
                }
                faces.push(face);
            }
        }
        let map =
            SparseMatrix::from_triplets_in(context.clone(), facets.len(), faces.len(), triplets);
        maps.push(map.unwrap());
        facets = faces;
    }
    maps
}

fn names<R: Pid>(maps: &[SparseMatrix<R>]) -> Result<Vec<String>> {
    Ok(homology(maps)?.iter().map(ToString::to_string).collect())
}

/// Checks the middle group of a complex of two maps and its generators with dense lattices.
fn check_middle<R: Pid>(lower: &Matrix<R>, upper: &Matrix<R>) -> TestCaseResult {
    let maps = [lower.to_sparse(), upper.to_sparse()];
    let (cycles, boundaries) = (span(lower.nullspace()?.basis()), span(&upper.transpose()));
    let (groups, group) = (homology(&maps)?, cycles.quotient(&boundaries)?);
    prop_assert_eq!(&groups[..2], [lower.cokernel()?, group.clone()]);
    prop_assert_eq!(groups[2].free_rank(), upper.nullspace()?.nullity());

    let generators = homology_generators(&maps, 1)?.to_dense()?;
    prop_assert_eq!(generators.nrows(), group.invariant_factors().len() + group.free_rank());
    prop_assert_eq!(Lattice::new(&generators)?.sum(&boundaries)?, cycles);
    for (generator, order) in generators.rows().zip(group.invariant_factors()) {
        prop_assert!(boundaries.contains(generator.iter().map(|x| x.try_mul(order).unwrap()))?);
    }
    Ok(())
}

fn mostly_zeros(rows: usize, cols: usize) -> impl Strategy<Value = Matrix<BigInt>> {
    let entry = (0..rows, 0..cols, proptest::sample::select(vec![1, -1, 1, -1, 2, 3, -4, 6]));
    proptest::collection::vec(entry, 0..rows + cols).prop_map(move |triplets| {
        SparseMatrix::from_triplets(rows, cols, triplets).unwrap().to_dense().unwrap()
    })
}

proptest! {
    #![proptest_config(pidlin::testing::seeded(60))]

    #[test]
    fn groups_and_generators_agree_with_lattices(a in mostly_zeros(14, 24), b in mostly_zeros(24, 20)) {
        let cycles = a.nullspace()?.into_basis().transpose();
        let mixer = Matrix::from_fn(cycles.ncols(), 20, |i, j| &b[(i, j)])?;
        check_middle(&a, &(cycles * mixer))?;
    }

    #[test]
    fn the_torsion_of_separate_parts_is_merged(orders in proptest::array::uniform6(-40..=40)) {
        let upper = Matrix::<BigInt>::from_fn(6, 6, |i, j| if i == j { orders[i] } else { 0 })?;
        check_middle(&Matrix::zeros(1, 6)?, &upper)?;
    }
}

#[test]
fn the_chessboard_complex_has_torsion() -> Result<()> {
    let maps = chessboard::<i128>(&(), 5);
    assert_eq!(names(&maps)?, ["Z", "0", "Z/3", "Z^56", "0"]);
    let counts = (0..5).map(|k| homology_generators(&maps, k).unwrap().nrows());
    assert_eq!(Vec::from_iter(counts), [1, 0, 1, 56, 0]);

    let cycle = homology_generators(&maps, 2)?.to_dense()?;
    assert!(maps[1].mul_vector(&cycle[0])?.iter().all(|&x| x == 0));
    let bounds =
        |n: i128| maps[2].solve(cycle[0].iter().map(|x| n * x)).unwrap().particular().is_some();
    assert_eq!([1, 2, 3].map(bounds), [false, false, true]);
    Ok(())
}

#[test]
fn torsion_shows_in_two_groups_modulo_its_prime() -> Result<()> {
    for (p, betti) in [(2, [1, 0, 0, 56, 0]), (3, [1, 0, 1, 57, 0])] {
        let groups = homology(&chessboard::<Gf>(&GaloisField::new(p)?, 5))?;
        assert!(groups.iter().map(|group| group.free_rank()).eq(betti));
    }
    Ok(())
}

#[test]
fn the_torsion_of_many_parts_is_merged_sparsely() -> Result<()> {
    let (size, orders) = (12_000, [4, 2, 3]);
    let diagonal = (0..size).map(|i| (i, i, orders[i % 3]));
    let maps = [SparseMatrix::<i128>::from_triplets(size, size, diagonal)?];
    let generators = homology_generators(&maps, 0)?;
    let order = |row: Vec<(usize, &i128)>| {
        (1..).find(|k| row.iter().all(|&(j, x)| k * x % orders[j % 3] == 0)).unwrap()
    };
    let found = Vec::from_iter(generators.rows().map(|row| order(row.collect())));
    assert_eq!(found, [[2; 4000], [12; 4000]].concat());
    Ok(())
}

#[test]
fn maps_that_are_no_complex_are_named() {
    let mut maps = chessboard::<BigInt>(&(), 4);
    assert!(matches!(homology_generators(&maps, 4), Err(Error::InvalidOption { .. })));
    assert_eq!(homology(&maps[..0]), Ok(vec![]));
    maps[2] = maps[2].transpose();
    let misfit = Error::MapsDoNotFit { map: 2, left: (72, 96), right: (24, 96) };
    assert_eq!(homology(&maps), Err(misfit));

    let maps = [matrix([[0, 0], [1, 1]]), matrix([[1, 1, i128::MAX], [-1, 0, 5]])];
    let error = homology(&maps.map(|map| map.to_sparse())).unwrap_err();
    assert_eq!(error, Error::NotAComplex { map: 1, entry: (1, 1) });
    assert!(error.to_string().ends_with("map 1 times map 2 is not zero in row 2, column 2"));
}
