//! The cycles of meshes are short, however the vertices and edges are numbered.

use super::*;
use crate::modular::random::Random;

const SQUARES: &[[i64; 2]] = &[[0, 1], [1, 0]];
const TRIANGLES: &[[i64; 2]] = &[[0, 1], [1, 0], [1, 1]];

/// The incidence of the points that are `inside` and the edges in these `directions` between them.
fn mesh(
    directions: &[[i64; 2]],
    inside: fn([i64; 2]) -> bool,
    seed: Option<u64>,
) -> SparseMatrix<BigInt> {
    fn shuffle<T>(items: &mut [T], seed: Option<u64>) {
        if let Some(mut random) = seed.map(Random::new) {
            (1..items.len()).for_each(|i| items.swap(i, random.below(i as u64 + 1) as usize));
        }
    }
    let all = (-50..50).flat_map(|x| (-50..50).map(move |y| [x, y]));
    let mut points = Vec::from_iter(all.filter(|&point| inside(point)));
    shuffle(&mut points, seed);
    let numbers = std::collections::BTreeMap::from_iter(points.iter().copied().zip(0_usize..));
    let mut edges = Vec::new();
    for (tail, [x, y]) in points.iter().enumerate() {
        let heads = directions.iter().filter_map(|[dx, dy]| numbers.get(&[x + dx, y + dy]));
        edges.extend(heads.map(|&head| (tail, head)));
    }
    shuffle(&mut edges, seed);
    let triplets = edges.iter().enumerate().flat_map(|(j, e)| [(e.0, j, -1), (e.1, j, 1)]);
    SparseMatrix::from_triplets(points.len(), edges.len(), triplets).unwrap()
}

fn edges_per_cycle(a: &SparseMatrix<BigInt>) -> f64 {
    let basis = nullspace(engine(), a).unwrap();
    assert_eq!(basis.nrows(), a.ncols() - a.nrows() + 1);
    assert!(a.try_mul(&basis.transpose()).unwrap().is_zero());
    basis.nnz() as f64 / basis.nrows() as f64
}

#[test]
fn a_grid_in_its_own_order_has_short_cycles() {
    assert!(edges_per_cycle(&mesh(SQUARES, |_| true, None)) < 8.0);
}

/// The square has a smooth rim, and the disc a ragged one.
#[test]
fn the_cycles_of_a_shuffled_mesh_are_nearly_its_faces() {
    for inside in [|_| true, |[x, y]: [i64; 2]| x * x + y * y < 49 * 49] {
        for (directions, face) in [(SQUARES, 4.0), (TRIANGLES, 3.0)] {
            let length = edges_per_cycle(&mesh(directions, inside, Some(1)));
            assert!(length < 1.05 * face, "{length}");
        }
    }
}
