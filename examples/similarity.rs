//! Whether two rational matrices are similar, from the invariant factors of xI − A.
//!
//! A and B are similar just when xI − A and xI − B have the same Smith form over Q[x]. The last
//! invariant factor is the minimal polynomial, and their product is the characteristic polynomial.

use pidlin::{BigRational, Matrix, Pid, Poly, Result};

type Polynomial = Poly<BigRational>;

/// Jordan blocks of sizes 2 and 2 for the eigenvalue 3.
const A: [[i32; 4]; 4] = [[3, 1, 0, 0], [0, 3, 0, 0], [0, 0, 3, 1], [0, 0, 0, 3]];

/// The same map in another basis.
const B: [[i32; 4]; 4] = [[2, 1, 0, 0], [-1, 4, 0, 0], [0, 0, 5, 4], [0, 0, -1, 1]];

/// Blocks of sizes 2, 1 and 1, with the same characteristic and minimal polynomials.
const C: [[i32; 4]; 4] = [[3, 1, 0, 0], [0, 3, 0, 0], [0, 0, 3, 0], [0, 0, 0, 3]];

/// The invariant factors of xI − A other than 1.
fn similarity_invariants<const N: usize>(a: [[i32; N]; N]) -> Result<Vec<Polynomial>> {
    let x = Polynomial::variable(&());
    let pencil = Matrix::<Polynomial>::from_fn(N, N, |i, j| {
        let entry = Polynomial::from_integer(a[i][j].into(), &());
        if i == j { &x - entry } else { -entry }
    })?;
    Ok(pencil.cokernel()?.invariant_factors().to_vec())
}

fn main() -> Result<()> {
    let of_a = similarity_invariants(A)?;
    for (name, matrix) in [("A", A), ("B", B), ("C", C)] {
        let factors = similarity_invariants(matrix)?;
        let verdict = if factors == of_a { "similar" } else { "not similar" };
        let list = Vec::from_iter(factors.iter().map(Polynomial::to_string)).join(", ");
        println!("{name} has the invariants {list}, so it is {verdict} to A.");
    }
    Ok(())
}

#[test]
fn the_invariants_tell_jordan_forms_apart() -> Result<()> {
    let (root, square): (Polynomial, Polynomial) = ("x-3".parse()?, "(x-3)^2".parse()?);
    assert_eq!(similarity_invariants(A)?, [square.clone(), square.clone()]);
    assert_eq!(similarity_invariants(B)?, similarity_invariants(A)?);
    assert_eq!(similarity_invariants(C)?, [root.clone(), root, square]);
    Ok(())
}
