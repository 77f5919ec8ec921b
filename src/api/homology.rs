//! The homology of a chain complex, from its sparse boundary maps.

use num_bigint::BigInt;

use crate::engine::engine;
use crate::engine::sparse::{self, Diagonal, UnitPivots};
use crate::engine::widened::{widen, widened};
use crate::error::{Error, Limit, Result};
use crate::generic::cyclic::in_a_chain;
use crate::generic::quotient::Quotient;
use crate::matrix::{SparseMatrix, nonzeros};
use crate::ring::{Arithmetic, Pid, check_same_ring};
use crate::runtime::control::check_limit;

/// The homology groups H₀, …, Hₙ of the chain complex with the boundary maps D₁, …, Dₙ.
///
/// Dₖ has a column for each k-cell and a row for each (k − 1)-cell, so Dₖ·Dₖ₊₁ = 0. Hₖ is the
/// nullspace of Dₖ modulo the span of the columns of Dₖ₊₁, where D₀ and Dₙ₊₁ are zero. No maps give
/// no groups. For cohomology, pass the transposes in the opposite order.
///
/// Maps that are no complex are [`Error::MapsDoNotFit`] or [`Error::NotAComplex`].
///
/// ```
/// use pidlin::{SparseMatrix, homology};
///
/// // The Klein bottle: a point, loops a and b, and a face with the boundary a + b + a − b.
/// let d1 = SparseMatrix::<i128>::from_triplets(1, 2, [(0, 0, 0)])?;
/// let d2 = SparseMatrix::from_triplets(2, 1, [(0, 0, 2)])?;
/// let groups = homology(&[d1, d2])?;
/// assert!(groups.iter().map(|group| group.to_string()).eq(["Z", "Z/2 ⊕ Z", "0"]));
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn homology<R: Pid>(maps: &[SparseMatrix<R>]) -> Result<Vec<Quotient<R>>> {
    widened!(maps = maps => check_complex(maps).and_then(|()| groups(maps)))
}

/// Cycles that generate the group Hₖ of [`homology`], one a row: one for each invariant factor, and
/// of that order, then one for each free summand.
///
/// This takes more time and memory than the group alone. A `k` beyond the last group is
/// [`Error::InvalidOption`].
///
/// ```
/// use pidlin::{SparseMatrix, homology_generators};
///
/// // A triangle, with a column for each edge.
/// let edges = (0..3).flat_map(|j| [(j, j, -1), ((j + 1) % 3, j, 1)]);
/// let d1 = SparseMatrix::<i128>::from_triplets(3, 3, edges)?;
/// assert_eq!(homology_generators(&[d1], 1)?.to_dense()?.to_rows(), [[1, 1, 1]]);
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn homology_generators<R: Pid>(maps: &[SparseMatrix<R>], k: usize) -> Result<SparseMatrix<R>> {
    if maps.is_empty() || k > maps.len() {
        let reason = format!("{} boundary maps give no group H{k}", maps.len());
        return Err(Error::invalid_option("dimension", reason));
    }
    widened!(maps = maps => check_complex(maps).and_then(|()| generators(maps, k)))
}

fn check_complex<R: Pid>(maps: &[SparseMatrix<R>]) -> Result<()> {
    let pairs = || (1..).zip(maps.iter().zip(maps.iter().skip(1)));
    for (map, (lower, upper)) in pairs() {
        check_same_ring::<R>(lower.context(), upper.context())?;
        if lower.ncols() != upper.nrows() {
            return Err(Error::MapsDoNotFit { map, left: lower.shape(), right: upper.shape() });
        }
    }
    for (map, (lower, upper)) in pairs() {
        if let Some(entry) = sparse::first_nonzero_of_product(engine(), lower, upper)? {
            return Err(Error::NotAComplex { map, entry });
        }
    }
    Ok(())
}

/// Hₖ has the torsion of the cokernel of Dₖ₊₁, and the rank of the k-chains less those of both maps.
///
/// If Dₖ is invertible on some rows and the columns J, then Dₖ·Dₖ₊₁ = 0 writes the rows J of Dₖ₊₁ as
/// combinations of its others. They change no invariant factor, and are left out. This is known as
/// clearing, or compression.
fn groups<R: Pid>(maps: &[SparseMatrix<R>]) -> Result<Vec<Quotient<R>>> {
    let (mut groups, mut cleared, mut rank_below) = (Vec::new(), Vec::new(), 0);
    for map in maps {
        let Diagonal { invariant_factors, invertible_cols } =
            sparse::diagonal(engine(), &map.without_rows(&cleared))?;
        let cycles = map.nrows() - rank_below;
        (cleared, rank_below) = (invertible_cols, invariant_factors.len());
        groups.push(Quotient::of_relations(map.context(), cycles, invariant_factors));
    }
    let top = |last: &SparseMatrix<R>| {
        Quotient::from_chain(last.context(), Vec::new(), last.ncols() - rank_below)
    };
    groups.extend(maps.last().map(top));
    Ok(groups)
}

/// Unit pivots first shrink the complex around its k-cells.
///
/// Those of Dₖ fix some coordinates of a cycle by the others, so cycles and boundaries are told by
/// the others alone. There, the chains modulo the boundaries are a sum T ⊕ F of a torsion module and
/// a free one. A chain that has a boundary for a multiple is a cycle, so Hₖ is T ⊕ the cycles in F.
fn generators<R: Pid>(maps: &[SparseMatrix<R>], k: usize) -> Result<SparseMatrix<R>> {
    let context = maps[0].context();
    let cells = if k == 0 { maps[0].nrows() } else { maps[k - 1].ncols() };
    let no_rows = SparseMatrix::from_sorted(context, (0, cells), Vec::new());
    let equations = UnitPivots::new(engine(), if k == 0 { &no_rows } else { &maps[k - 1] })?;
    let mut fixed = Vec::from_iter(equations.eliminated());
    fixed.sort_unstable();
    let boundaries = maps.get(k).map(|map| map.without_rows(&fixed).transpose());
    let [torsion, free] = summands(boundaries.as_ref().unwrap_or(&no_rows), &fixed)?;
    let combinations = equations.core().try_mul(&free.transpose())?.nullspace()?.into_basis();
    equations.completed(&torsion.above(combinations.try_mul(&free)?))
}

/// Generators of the torsion, and of a free complement, in the module with the rows of `relations`
/// for relations, and with a generator for each column that is not `absent`.
fn summands<R: Pid>(relations: &SparseMatrix<R>, absent: &[usize]) -> Result<[SparseMatrix<R>; 2]> {
    let (context, cols) = (relations.context(), relations.ncols());
    let pivots = UnitPivots::new(engine(), relations)?;
    let mut bound = Vec::from_iter(pivots.eliminated().chain(absent.iter().copied()));
    let (mut orders, mut torsion, mut free) = (Vec::new(), Vec::new(), Vec::new());
    pivots.for_each_block(|block_cols, block| {
        let block = block.transpose();
        let (group, generators) = (block.cokernel()?, block.cokernel_generators()?);
        let spread = |row| nonzeros(row).into_iter().map(|(j, x)| (block_cols[j], x)).collect();
        let mut vectors = generators.rows().map(spread);
        torsion.extend(vectors.by_ref().take(group.invariant_factors().len()));
        free.extend(vectors);
        orders.extend_from_slice(group.invariant_factors());
        bound.extend_from_slice(&block_cols);
        Ok(())
    })?;
    check_limit(Limit::DenseEntries, (cols - bound.len()) as u64)?;
    bound.sort_unstable();
    let unbound = (0..cols).filter(|j| bound.binary_search(j).is_err());
    free.extend(unbound.map(|j| vec![(j, R::one_in(context))]));
    let [torsion, free] =
        [torsion, free].map(|rows| SparseMatrix::from_vectors(context, cols, rows));
    Ok([in_a_chain(torsion, &orders)?, free])
}

widen! {
    [SparseMatrix<R>] => Vec<SparseMatrix<BigInt>>, |maps, way| {
        maps.iter().map(|map| map.widen(way)).collect()
    };
}
