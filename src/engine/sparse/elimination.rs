//! A matrix in the course of elimination, with the steps that led to it.

use std::ops::Range;

use super::vector::{self, Rows};
use crate::matrix::SparseVector;
use crate::matrix::row::Unimodular;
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
    /// The meaning of the unknowns that remain, so the only steps are pivots that are units.
    Unknowns,
}

impl Goal {
    pub fn divides_rows(self) -> bool {
        matches!(self, Self::Rank | Self::Nullspace)
    }

    pub fn has_basis(self) -> bool {
        matches!(self, Self::Nullspace | Self::Solving)
    }

    /// Whether the answer holds no vectors, and so is that of the transpose too.
    pub fn is_invariant(self) -> bool {
        matches!(self, Self::Rank | Self::InvariantFactors)
    }
}

/// An entry of P·A·Q that is alone in its row and in its column.
pub(super) struct Pivot<R> {
    pub row: usize,
    pub col: usize,
    pub value: R,
}

/// A unimodular change from unknowns x to unknowns y.
pub(super) enum Substitution<R> {
    /// x(col) = y(col) + `others`·y, which leaves the next pivot alone in its row.
    Pivot { col: usize, others: Range<usize> },
    /// x(col) = y(col) + `factor`·y(twin), after which no row has y(twin).
    Twin { col: usize, factor: R, twin: usize },
    /// `step` acted on these two columns, so x is its transpose times y.
    Mix { cols: [usize; 2], step: Box<Unimodular<R>> },
}

/// The factors of Q, from the left.
pub(super) struct Substitutions<R> {
    pub steps: Vec<Substitution<R>>,
    /// The `others` of all pivots, one after another.
    pub terms: Vec<(usize, R)>,
}

/// A unimodular change of the rows.
pub(super) enum RowStep<R> {
    /// The row `target` gained `factor` times the row `source`.
    Add { target: usize, factor: R, source: usize },
    /// `step` acted on these two rows.
    Mix { rows: [usize; 2], step: Box<Unimodular<R>> },
}

/// P·A·Q, which is the direct sum of the `pivots` and of the `rows` that are left.
///
/// It stays valid when a step fails, so that a wider type can take over after an overflow.
pub(super) struct Elimination<R: Pid> {
    pub context: R::Context,
    pub goal: Goal,
    pub cols: usize,
    /// Those of the pivots are empty, and so are those that are set aside.
    pub rows: Rows<R>,
    /// Long rows that no step has acted on yet, with their indices.
    pub set_aside: Vec<(usize, SparseVector<R>)>,
    pub pivots: Vec<Pivot<R>>,
    /// The number of pivots before the first step that needed more than a unit, if there was one.
    /// With the goal of invariant factors, A is invertible on their rows and columns.
    pub plain_pivots: Option<usize>,
    pub substitutions: Substitutions<R>,
    /// The factors of P, from the right, if the goal asks for them.
    pub row_steps: Vec<RowStep<R>>,
}

impl<R: Pid> Elimination<R> {
    pub fn new(context: R::Context, goal: Goal, cols: usize, rows: Rows<R>) -> Self {
        Self {
            context,
            goal,
            cols,
            rows,
            set_aside: Vec::new(),
            pivots: Vec::new(),
            plain_pivots: None,
            substitutions: Substitutions::none(),
            row_steps: Vec::new(),
        }
    }

    pub fn record(&mut self, step: impl FnOnce() -> RowStep<R>) {
        if self.goal == Goal::Solving {
            self.row_steps.push(step());
        }
    }

    /// The same elimination in another ring.
    pub fn map<S: Pid>(self, context: S::Context, image: &impl Fn(&R) -> S) -> Elimination<S> {
        let pivot = |Pivot { row, col, value }| Pivot { row, col, value: image(&value) };
        let row_step = |step| match step {
            RowStep::Add { target, factor, source } => {
                RowStep::Add { target, factor: image(&factor), source }
            }
            RowStep::Mix { rows, step } => RowStep::Mix { rows, step: map_step(&step, image) },
        };
        let long_row = |(i, row): (usize, Vec<_>)| (i, vector::map(&row, image));
        Elimination {
            context,
            goal: self.goal,
            cols: self.cols,
            rows: self.rows.map(|(j, x)| (*j, image(x))),
            set_aside: self.set_aside.into_iter().map(long_row).collect(),
            pivots: self.pivots.into_iter().map(pivot).collect(),
            plain_pivots: self.plain_pivots,
            substitutions: self.substitutions.map(image),
            row_steps: self.row_steps.into_iter().map(row_step).collect(),
        }
    }
}

impl<R> Substitutions<R> {
    pub fn none() -> Self {
        Self { steps: Vec::new(), terms: Vec::new() }
    }

    pub fn map<S>(&self, image: &impl Fn(&R) -> S) -> Substitutions<S> {
        let steps = self.steps.iter().map(|step| match *step {
            Substitution::Pivot { col, ref others } => {
                Substitution::Pivot { col, others: others.clone() }
            }
            Substitution::Twin { col, ref factor, twin } => {
                Substitution::Twin { col, factor: image(factor), twin }
            }
            Substitution::Mix { cols, ref step } => {
                Substitution::Mix { cols, step: map_step(step, image) }
            }
        });
        Substitutions { steps: steps.collect(), terms: vector::map(&self.terms, image) }
    }
}

fn map_step<R, S>(step: &Unimodular<R>, image: &impl Fn(&R) -> S) -> Box<Unimodular<S>> {
    Box::new(Unimodular(step.0.each_ref().map(|row| row.each_ref().map(image))))
}
