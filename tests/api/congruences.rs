//! Nullspaces modulo an element, against a list of all solutions.

use std::collections::BTreeSet;

use pidlin::testing::{matrices, seeded};
use pidlin::{Matrix, Result};
use proptest::prelude::*;

use crate::common::{field, matrix, poly};

/// Every vector of this length with entries in `0..g`.
fn all_vectors(length: usize, g: i128) -> impl Iterator<Item = Vec<i128>> {
    (0..g.pow(length as u32))
        .map(move |code| (0..length as u32).map(|k| code / g.pow(k) % g).collect())
}

fn span_modulo<'a>(
    rows: impl Iterator<Item = &'a [i128]>,
    length: usize,
    g: i128,
) -> BTreeSet<Vec<i128>> {
    rows.fold(BTreeSet::from([vec![0; length]]), |span, row| {
        let sum = |x: &Vec<i128>, k| x.iter().zip(row).map(|(x, y)| (x + k * y) % g).collect();
        span.iter().flat_map(|x| (0..g).map(move |k| sum(x, k))).collect()
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_generators_are_a_howell_form_of_all_solutions(a in matrices((), -6..=6_i128, 3, 3), g in 1..=12_i128) {
        let (found, n) = (a.nullspace_mod(g)?, a.ncols());
        let solves = |x: &Vec<i128>| a.rows().all(|row| row.iter().zip(x).map(|(a, x)| a * x).sum::<i128>() % g == 0);
        let solutions = BTreeSet::from_iter(all_vectors(n, g).filter(solves));
        for zeros in 0..=n {
            let starts_so = |x: &[i128]| x[..zeros].iter().all(|&x| x == 0);
            let span = span_modulo(found.generators().rows().filter(|row| starts_so(row)), n, g);
            prop_assert!(span.iter().eq(solutions.iter().filter(|x| starts_so(x))));
        }
        // A finite abelian group is known by how many of its elements each number kills.
        for k in 1..=g {
            let killed = solutions.iter().filter(|x| x.iter().all(|x| k * x % g == 0)).count();
            let counts = found.group().invariant_factors().iter().map(|&e| (1..=e).filter(|x| k * x % e == 0).count());
            prop_assert_eq!(killed, counts.product::<usize>());
        }
        prop_assert_eq!(a.nullspace_mod(-g)?, found);
    }
}

#[test]
fn known_nullspaces() -> Result<()> {
    let two = matrix([[2]]);
    assert_eq!(two.nullspace_mod(8)?.generators().to_rows(), [[4]]);
    assert_eq!(two.nullspace_mod(1_i128 << 64)?.generators().to_rows(), [[1 << 63]]);
    assert_eq!(two.nullspace_mod(7)?.generators().shape(), (0, 1));
    assert_eq!(matrix([[4, 6]]).nullspace_mod(0)?.group().to_string(), "Z");

    let a = Matrix::from_rows_in(field(2), [[poly(2, "x")]])?;
    assert_eq!(a.nullspace_mod(poly(2, "x^3"))?.generators().entries(), [poly(2, "x^2")]);
    Ok(())
}
