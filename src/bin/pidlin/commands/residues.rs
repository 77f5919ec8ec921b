//! What the commands need over Z/n beyond nullspaces.

use pidlin::{BigInt, Matrix, ModularNullspace};

/// The span of the rows of `a`: its Howell form and its group. Over Z/n, as over a field, a
/// submodule is the nullspace of its nullspace.
pub fn row_span(a: &Matrix<BigInt>, n: &BigInt) -> pidlin::Result<ModularNullspace<BigInt>> {
    a.nullspace_mod(n)?.generators().nullspace_mod(n)
}

/// The diagonal entries of the Smith form that are not zero modulo n. Each entry d spans a cyclic
/// group of order n/d.
pub fn invariant_factors(a: &Matrix<BigInt>, n: &BigInt) -> pidlin::Result<Vec<BigInt>> {
    Ok(row_span(a, n)?.group().invariant_factors().iter().rev().map(|order| n / order).collect())
}
