//! The nullspace and solutions by back substitution over Z, for a few equations with long entries.
//!
//! It starts from the unit vectors on the free columns, and takes the rows of Bareiss's echelon
//! form from the last to the first. A row gives its pivot coordinate as a quotient. Where that is
//! no integer, the vectors are first replaced by a basis of the combinations for which it is.
//!
//! Nothing is shortened, so the entries are about as long as the largest minor.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::bareiss::Bareiss;
use super::congruences::{Congruences, without_right_hand_sides};
use super::solved::SparseSolved;
use crate::error::Result;
use crate::matrix::{Matrix, SparseVector};
use crate::ring::integer::long::{Divisor, dot, mul};
use crate::runtime::control::checkpoint;

/// Solves a system whose columns from `unknowns` on are negated right-hand sides.
pub(super) fn solve(a: &Matrix<BigInt>, unknowns: usize) -> Result<SparseSolved> {
    // A long column among the pivots would lengthen every vector, and elsewhere only its own.
    let mut columns = Vec::from_iter(0..a.ncols());
    columns[..unknowns].sort_by_cached_key(|&j| a.column(j).map(BigInt::bits).fold(0, u64::max));
    let lu = Bareiss::of_columns(a, a.nrows(), columns, unknowns)?;
    let (rank, free) = (lu.layout.rank(), &lu.layout.free);

    let is_consistent = |&k: &usize| lu.free_columns[k][rank..].iter().all(Zero::is_zero);
    let unit = |k| Vector { own: Some(k), shared: Vec::with_capacity(rank + 3) };
    let mut lattice = Lattice {
        vectors: (0..free.len()).filter(is_consistent).map(unit).collect(),
        shared: Vec::with_capacity(rank + 3),
        first_rhs: unknowns - rank,
    };
    for i in (0..rank).rev() {
        lattice.satisfy(&lu, i)?;
    }

    let mut solved = SparseSolved::new(unknowns, a.ncols() - unknowns);
    let position = |column: &Column| match *column {
        Column::Pivot(k) => lu.layout.pivots[k],
        Column::Free(k) => free[k],
    };
    for Vector { own, shared } in lattice.vectors {
        let mut entries = SparseVector::with_capacity(shared.len() + 1);
        entries.extend(lattice.shared.iter().map(position).zip(shared));
        solved.push(entries, own.map(|k| free[k]));
    }
    Ok(solved)
}

#[derive(Clone, Copy)]
enum Column {
    Pivot(usize),
    Free(usize),
}

/// Most vectors have a one in a free column of their own, and their other entries in a few columns
/// that all share.
struct Vector {
    own: Option<usize>,
    shared: Vec<BigInt>,
}

/// A basis of the solutions of the last rows, followed by the solvable right-hand sides.
struct Lattice {
    vectors: Vec<Vector>,
    shared: Vec<Column>,
    /// The position of the first right-hand side, among both the free columns and the vectors.
    first_rhs: usize,
}

impl Lattice {
    /// Gives the vectors the coordinate of pivot i, so that they satisfy row i.
    fn satisfy(&mut self, lu: &Bareiss, i: usize) -> Result<()> {
        let entry = |column: Column| match column {
            Column::Pivot(k) => lu.upper(i, k),
            Column::Free(k) => &lu.free_columns[k][i],
        };
        let (pivot, mut remainders) = (&lu.pivots[i], Vec::with_capacity(self.vectors.len()));
        let one = BigInt::ONE;
        for vector in &mut self.vectors {
            checkpoint("substituting back", lu.pivots.len() - i, lu.pivots.len())?;
            let own = vector.own.map(|k| [entry(Column::Free(k)), &one]);
            let terms = self.shared.iter().zip(&vector.shared).map(|(&j, x)| [entry(j), x]);
            let value = dot(terms.chain(own), None);
            let (quotient, remainder) = pivot.div_rem(&value);
            vector.shared.push(-quotient);
            remainders.push(remainder);
        }
        self.shared.push(Column::Pivot(i));
        if remainders.iter().all(Zero::is_zero) { Ok(()) } else { self.cancel(&remainders, pivot) }
    }

    /// Passes to the combinations whose remainder is a multiple of the pivot, and takes that
    /// multiple from their newest coordinate.
    fn cancel(&mut self, remainders: &[BigInt], pivot: &Divisor) -> Result<()> {
        let (newest, cols, modulus) = (self.shared.len() - 1, remainders.len(), &pivot.get().abs());
        let solutions =
            Congruences { modulus, rows: 1, cols, entry: &|_, j| remainders[j].clone() }
                .solutions()?;
        let (weights, is_kept) = without_right_hand_sides(solutions, self.first_rhs, cols);
        weights.iter().for_each(|&(k, _)| self.share_own_column(k));
        // A vector that is added to others is itself replaced by its combination.
        let mut sums = remainders.to_vec();
        let take = |&(k, _): &(usize, _)| {
            sums[k].set_zero();
            let mut zeros = Vec::with_capacity(self.vectors[k].shared.capacity());
            zeros.resize(self.shared.len(), BigInt::ZERO);
            std::mem::replace(&mut self.vectors[k].shared, zeros)
        };
        let sources = Vec::from_iter(weights.iter().map(take));
        for (j, mut sum) in sums.into_iter().enumerate().filter(|&(j, _)| is_kept[j]) {
            checkpoint("substituting back", j, cols)?;
            let target = &mut self.vectors[j].shared;
            for ((k, row), source) in
                weights.iter().zip(&sources).filter(|((_, row), _)| !row[j].is_zero())
            {
                for (x, y) in target.iter_mut().zip(source).filter(|(_, y)| !y.is_zero()) {
                    *x = mul(&row[j], y) + &*x;
                }
                sum = mul(&row[j], &remainders[*k]) + sum;
            }
            target[newest] = std::mem::take(&mut target[newest]) - pivot.exact(&sum);
        }
        let mut is_kept = is_kept.into_iter();
        self.vectors.retain(|_| is_kept.next() == Some(true));
        Ok(())
    }

    fn share_own_column(&mut self, owner: usize) {
        if let Some(k) = self.vectors[owner].own.take() {
            self.shared.push(Column::Free(k));
            for (j, vector) in self.vectors.iter_mut().enumerate() {
                vector.shared.push(u8::from(j == owner).into());
            }
        }
    }
}
