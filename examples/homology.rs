//! The homology of the real projective plane, with its torsion.
//!
//! With ∂ₖ the boundary map from the k-faces, Hₖ is the kernel of ∂ₖ modulo the image of ∂ₖ₊₁. Its
//! free rank comes from two ranks, and its torsion from the invariant factors of ∂ₖ₊₁.

use std::collections::BTreeSet;

use pidlin::{Result, SparseMatrix};

/// A face, as its ascending vertices.
type Face = Vec<u8>;

/// The least triangulation: an icosahedron with opposite points identified.
const TRIANGLES: [[u8; 3]; 10] = [
    [0, 1, 2],
    [0, 2, 3],
    [0, 3, 4],
    [0, 4, 5],
    [0, 1, 5],
    [1, 2, 4],
    [2, 3, 5],
    [1, 3, 4],
    [2, 4, 5],
    [1, 3, 5],
];

fn without(face: &Face, k: usize) -> Face {
    [&face[..k], &face[k + 1..]].concat()
}

/// The facets of `faces`, and the boundary map with a row for each face.
fn boundary(faces: &[Face]) -> Result<(Vec<Face>, SparseMatrix<i128>)> {
    let sides = faces.iter().enumerate().flat_map(|(i, face)| {
        (0..face.len()).map(move |k| (i, without(face, k), if k % 2 == 0 { 1 } else { -1 }))
    });
    let facets = Vec::from_iter(BTreeSet::from_iter(sides.clone().map(|side| side.1)));
    let triplets = sides.map(|(i, facet, sign)| (i, facets.partition_point(|f| *f < facet), sign));
    let map = SparseMatrix::from_triplets(faces.len(), facets.len(), triplets)?;
    Ok((facets, map))
}

fn main() -> Result<()> {
    let mut faces = TRIANGLES.map(Face::from).to_vec();
    let mut factors_above: Vec<i128> = Vec::new();
    for dimension in (0..=2).rev() {
        let (facets, map) = boundary(&faces)?;
        let factors = if dimension > 0 { map.invariant_factors()? } else { Vec::new() };
        let free = (factors_above.len()..faces.len() - factors.len()).map(|_| "Z".to_owned());
        let torsion = factors_above.iter().filter(|&&q| q > 1).map(|q| format!("Z/{q}"));
        let group = Vec::from_iter(free.chain(torsion)).join(" ⊕ ");
        println!("H{dimension} = {}", if group.is_empty() { "0" } else { &group });
        (faces, factors_above) = (facets, factors);
    }
    Ok(())
}
