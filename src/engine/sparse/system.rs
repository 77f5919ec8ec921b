//! A matrix in the course of elimination, with the steps that led to it.

use super::vector;
use crate::error::Result;
use crate::matrix::row::Unimodular;
use crate::matrix::{SparseMatrix, SparseVector};
use crate::ring::Pid;

/// What the elimination must preserve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// The rank alone, so a row may be divided by a common factor.
    Rank,
    /// The nullspace alone, so a row may be divided by a common factor.
    Nullspace,
    /// The invariant factors, so every step is unimodular.
    InvariantFactors,
    /// The same, and the steps on rows are recorded, for right-hand sides to follow.
    Solving,
}

impl Goal {
    pub fn divides_rows(self) -> bool {
        matches!(self, Self::Rank | Self::Nullspace)
    }

    pub fn has_basis(self) -> bool {
        matches!(self, Self::Nullspace | Self::Solving)
    }
}

/// A unimodular change from unknowns x to unknowns y.
pub(super) enum Substitution<R> {
    /// x(col) = y(col) + `others`·y, after which `row` reads `pivot`·y(col) and no other row has
    /// y(col).
    Pivot { row: usize, col: usize, pivot: R, others: SparseVector<R> },
    /// x(col) = y(col) + `factor`·y(twin), after which no row has y(twin).
    Twin { col: usize, factor: R, twin: usize },
    /// `step` acted on these two columns, so x is its transpose times y.
    Mix { cols: [usize; 2], step: Unimodular<R> },
}

/// A unimodular change of the rows.
pub(super) enum RowStep<R> {
    /// The row `target` gained `factor` times the row `source`.
    Add { target: usize, factor: R, source: usize },
    /// `step` acted on these two rows.
    Mix { rows: [usize; 2], step: Unimodular<R> },
}

/// P·A·Q, which is the direct sum of the pivots and of the `rows` that are left.
///
/// It stays valid when a step fails, so that a wider type can take over after an overflow.
pub(super) struct System<R: Pid> {
    pub context: R::Context,
    pub goal: Goal,
    pub cols: usize,
    /// Those of the pivots are empty.
    pub rows: Vec<SparseVector<R>>,
    /// The factors of Q, from the left.
    pub substitutions: Vec<Substitution<R>>,
    /// The factors of P, from the right, if the goal asks for them.
    pub row_steps: Vec<RowStep<R>>,
}

/// The rows and columns of a matrix that are not zero. A system has only these.
pub(super) struct Support {
    pub rows: Vec<usize>,
    pub cols: Vec<usize>,
}

impl<R: Pid> System<R> {
    pub fn new(a: &SparseMatrix<R>, goal: Goal) -> (Self, Support) {
        let mut cols = Vec::from_iter(a.triplets().map(|(_, j, _)| j));
        cols.sort_unstable();
        cols.dedup();
        let is_full = cols.len() == a.ncols();
        let renumber = |j| if is_full { j } else { cols.partition_point(|&col| col < j) };
        let (indices, rows) = a
            .nonzero_rows()
            .map(|row| (row[0].0, row.iter().map(|(_, j, x)| (renumber(*j), x.clone())).collect()))
            .unzip();
        let (context, substitutions, row_steps) = (a.context().clone(), Vec::new(), Vec::new());
        let system = Self { context, goal, cols: cols.len(), rows, substitutions, row_steps };
        (system, Support { rows: indices, cols })
    }

    /// The row, column and value of each pivot.
    pub fn pivots(&self) -> impl Iterator<Item = (usize, usize, &R)> {
        self.substitutions.iter().filter_map(|substitution| match substitution {
            Substitution::Pivot { row, col, pivot, .. } => Some((*row, *col, pivot)),
            Substitution::Twin { .. } | Substitution::Mix { .. } => None,
        })
    }

    pub fn record(&mut self, step: impl FnOnce() -> RowStep<R>) {
        if self.goal == Goal::Solving {
            self.row_steps.push(step());
        }
    }

    /// The same system over another type of element.
    pub fn map<S: Pid<Context = ()>>(&self, image: impl Fn(&R) -> Result<S>) -> Result<System<S>> {
        let map_step = |Unimodular([[a, b], [c, d]]): &Unimodular<R>| -> Result<_> {
            Ok(Unimodular([[image(a)?, image(b)?], [image(c)?, image(d)?]]))
        };
        let substitutions = self.substitutions.iter().map(|substitution| {
            Ok(match *substitution {
                Substitution::Pivot { row, col, ref pivot, ref others } => {
                    let (pivot, others) = (image(pivot)?, vector::map(others, &image)?);
                    Substitution::Pivot { row, col, pivot, others }
                }
                Substitution::Twin { col, ref factor, twin } => {
                    Substitution::Twin { col, factor: image(factor)?, twin }
                }
                Substitution::Mix { cols, ref step } => {
                    Substitution::Mix { cols, step: map_step(step)? }
                }
            })
        });
        let row_steps = self.row_steps.iter().map(|row_step| {
            Ok(match *row_step {
                RowStep::Add { target, ref factor, source } => {
                    RowStep::Add { target, factor: image(factor)?, source }
                }
                RowStep::Mix { rows, ref step } => RowStep::Mix { rows, step: map_step(step)? },
            })
        });
        Ok(System {
            context: (),
            goal: self.goal,
            cols: self.cols,
            rows: self.rows.iter().map(|row| vector::map(row, &image)).collect::<Result<_>>()?,
            substitutions: substitutions.collect::<Result<_>>()?,
            row_steps: row_steps.collect::<Result<_>>()?,
        })
    }
}
