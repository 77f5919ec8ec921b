//! What follows from minimal bases, for any engine of polynomials that has them: solutions, the
//! determinant and the quotient structure.

use std::ops::Range;

use crate::engine::interface::{Engine, Generic};
use crate::engine::solving::{self, Solved};
use crate::error::Result;
use crate::generic::popov::{Term, minor_bound, narrowed};
use crate::generic::structure::Structure;
use crate::generic::{BasisOptions, Form, fraction_free};
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::cutoff::Cutoff;

/// Up to this size, fraction-free elimination takes fewer products than a kernel.
const ELIMINATION: Cutoff = Cutoff { tuned: 4, lowered: 1 };

/// Up to a squared rank of this times the columns, the reduced matrix costs less than a basis.
const LOW_RANK: Cutoff = Cutoff { tuned: 2, lowered: 0 };

/// The degree of a polynomial, or `None` for zero.
type Degree<R> = fn(&R) -> Option<usize>;

/// The solutions and the Popov basis of the nullspace, from that of (−B | A).
pub(crate) fn solve<R: Pid>(
    engine: &dyn Engine<R>,
    a: &Matrix<R>,
    rhs: &Matrix<R>,
    options: &BasisOptions,
    degree: Degree<R>,
) -> Result<Solved<R>> {
    let own = narrowed(&options.checked_shift(a.ncols())?, minor_bound(a, degree));
    // A shift beyond all others and every degree makes the Popov form eliminate those columns first.
    let shift = [vec![i64::MAX; rhs.nrows()], own].concat();
    let canonical = BasisOptions::new(Form::Canonical).shift(shift);
    solving::by_canonical_nullspace(a, rhs, |a| engine.nullspace(a, &canonical))
}

/// The determinant from three of about half the size, by block triangulation (after Labahn, Neiger
/// and Zhou, 2017).
///
/// Let N be a basis of the nullspace of the upper rows, with pivots in the columns J, and I the
/// other columns. Then A·(identity_I | Nᵀ) is block triangular, and the second factor has
/// determinant ± det N_J.
pub(crate) fn determinant<R: Pid>(
    engine: &dyn Engine<R>,
    a: &Matrix<R>,
    degree: Degree<R>,
) -> Result<R> {
    let (n, half) = (a.nrows(), a.nrows() / 2);
    if ELIMINATION >= n {
        return fraction_free::determinant(a);
    }
    let basis = engine.nullspace(&a.select(0..half, 0..n), &BasisOptions::default())?;
    if basis.nrows() > n - half {
        return Ok(R::zero_in(a.context()));
    }
    let no_shift = vec![0; n];
    let pivot = |vector: &[R]| Term::<i64>::pivot(vector.iter().map(degree), &no_shift);
    let pivots = Vec::from_iter(basis.rows().filter_map(pivot).map(|term| term.column));
    let others = row::complement(&pivots, n);
    let is_odd = others.iter().enumerate().map(|(place, j)| j - place).sum::<usize>() % 2 == 1;

    let upper = engine.determinant(&a.select(0..half, others))?;
    let lower =
        engine.determinant(&engine.product(&a.select(half..n, 0..n), &basis.transpose())?)?;
    let scale = engine.determinant(&basis.select(0..n - half, pivots))?;
    let magnitude = upper.over(&scale)?.try_mul(&lower)?;
    if is_odd { magnitude.try_neg() } else { Ok(magnitude) }
}

/// The structure, by the reduced matrix if the rank is low, and otherwise by a basis.
pub(crate) fn structure<R: Pid>(engine: &dyn Engine<R>, a: &Matrix<R>) -> Result<Structure<R>> {
    let (rank, n) = (engine.rank(a)?, a.ncols());
    if LOW_RANK >= (rank * rank).div_ceil(n.max(1)) {
        return Generic.structure(a);
    }
    structure_by_basis(engine, a, rank)
}

/// The structure of a matrix of this rank, from a basis of S, whose free columns present U/S.
pub(crate) fn structure_by_basis<R: Pid>(
    engine: &dyn Engine<R>,
    a: &Matrix<R>,
    rank: usize,
) -> Result<Structure<R>> {
    let n = a.ncols();
    let pivots = pivots(engine, a, 0..n, 0..rank)?;
    let basis = engine.nullspace(a, &BasisOptions::default())?;
    let relations = basis.select(0..basis.nrows(), row::complement(&pivots, n));
    Structure::new(a.context(), n, pivots, engine.invariant_factors(&relations)?)
}

/// The pivots among `columns`, given the ranks of all columns before its start and before its end.
fn pivots<R: Pid>(
    engine: &dyn Engine<R>,
    a: &Matrix<R>,
    columns: Range<usize>,
    ranks: Range<usize>,
) -> Result<Vec<usize>> {
    if ranks.is_empty() || ranks.len() == columns.len() {
        return Ok(columns.take(ranks.len()).collect());
    }
    // The pivots usually come first.
    let middle = columns.start + ranks.len().max(columns.len() / 2);
    let rank = engine.rank(&a.select(0..a.nrows(), 0..middle))?;
    let first = pivots(engine, a, columns.start..middle, ranks.start..rank)?;
    Ok([first, pivots(engine, a, middle..columns.end, rank..ranks.end)?].concat())
}
