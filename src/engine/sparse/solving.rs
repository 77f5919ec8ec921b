//! A x = b, solved as (P·A·Q) y = P·b with x = Q·y.

use super::basis::{self, Vectors};
use super::decomposition::Decomposition;
use super::elimination::{Goal, Pivot, RowStep};
use super::rational;
use super::vector::{self, Rows, renumbered};
use crate::engine::interface::Engine;
use crate::engine::solving::{Solved, negated_columns};
use crate::error::Result;
use crate::generic::BasisOptions;
use crate::matrix::row::Unimodular;
use crate::matrix::{Matrix, SparseMatrix, SparseVector, nonzeros};
use crate::ring::{Arithmetic, Bezout, Pid};
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;

/// With this many more columns than rows, the basis of a block is too large to hold dense.
const VERY_WIDE: Cutoff = Cutoff { tuned: 1000, lowered: 4 };

/// A row y for which y·A is a multiple of `modulus` and y·b is not. No modulus stands for zero.
pub(crate) struct Obstacle<R> {
    pub row: SparseVector<R>,
    pub modulus: Option<R>,
}

/// A solution, or why there is none.
type Outcome<R> = Result<SparseVector<R>, Obstacle<R>>;

/// Solves A x = b and A x = 0. `refute` finds the obstacle of a dense system without solution.
pub(crate) fn solve<R: Pid>(
    engine: &dyn Engine<R>,
    a: &SparseMatrix<R>,
    b: &[R],
    refute: impl Fn(&Matrix<R>, &[R]) -> Result<Obstacle<R>>,
) -> Result<(Outcome<R>, SparseMatrix<R>)> {
    if let Some(q) = engine.as_rationals() {
        let outcome = rational::solve(&q, a, b)?.map_err(|row| Obstacle { row, modulus: None });
        return Ok((outcome, rational::nullspace(&q, a)?));
    }
    let decomposition = Decomposition::new(engine, a, Goal::Solving)?;
    let Decomposition { pivots, core, row_steps, .. } = &decomposition;
    let rows = decomposition.support.row_indices();
    let mut c = Vec::from_iter(rows.iter().map(|&i| b[i].clone()));
    apply_row_steps(row_steps, &mut c)?;
    let one = || R::one_in(a.context());
    let (mut y, mut obstacles) = (Vec::new(), Vec::new());
    let mut is_zero = Vec::from_iter(core.iter().map(<[_]>::is_empty));
    for &Pivot { row: i, col: j, value: ref pivot } in pivots {
        is_zero[i] = false;
        match c[i].try_div(pivot)? {
            Some(quotient) => y.push((j, quotient)),
            None => {
                let modulus = Some(pivot.normal_associate()?);
                obstacles.push(Obstacle { row: vec![(i, one())], modulus });
            }
        }
    }
    let contradiction = (0..c.len()).find(|&i| is_zero[i] && !c[i].vanishes());
    obstacles.extend(contradiction.map(|i| Obstacle { row: vec![(i, one())], modulus: None }));
    let basis = basis::assemble(&decomposition, |block, dense| {
        let rhs = Matrix::from_rows_in(a.context().clone(), [block.rows.iter().map(|&i| &c[i])])?;
        let (solution, vectors) = solve_block(engine, &dense, &rhs)?;
        match solution {
            Some(part) => y.extend(renumbered(part, &block.cols)),
            None => {
                let Obstacle { row, modulus } = refute(&dense, rhs.entries())?;
                obstacles.push(Obstacle { row: renumbered(row, &block.rows), modulus });
            }
        }
        Ok(vectors)
    })?;

    let is_unmet = |&i: &usize| !b[i].vanishes() && a.row(i).is_some_and(|row| row.len() == 0);
    let outcome = if let Some(i) = (0..b.len()).find(is_unmet) {
        Err(Obstacle { row: vec![(i, one())], modulus: None })
    } else if let Some(strongest) = obstacles.into_iter().min_by_key(|o| o.modulus.is_some()) {
        Err(pulled_back(a.context(), row_steps, &rows, strongest)?)
    } else {
        y.retain(|(_, value)| !value.vanishes());
        let mut vectors = Rows::new(1, 0);
        vectors.replace(0, &mut y);
        Ok(decomposition.lift(vectors)?.into_iter().map(|(_, j, x)| (j, x)).collect())
    };
    Ok((outcome, basis))
}

/// A solution for the one row of `rhs`, if there is any, and the nullspace.
fn solve_block<R: Pid>(
    engine: &dyn Engine<R>,
    dense: &Matrix<R>,
    rhs: &Matrix<R>,
) -> Result<(Option<SparseVector<R>>, Vectors<R>)> {
    let cols = dense.ncols();
    if VERY_WIDE > cols.saturating_sub(dense.nrows()) {
        let Solved { basis, solutions } = engine.solve(dense, rhs, &BasisOptions::default())?;
        let solution = solutions.iter().flatten().next().map(|x| nonzeros(x));
        return Ok((solution, basis.rows().map(nonzeros).collect()));
    }
    // The (x, t) with A·x = t·b are combined until t is a unit.
    let (mut x, mut t) = (Vec::new(), R::zero_in(dense.context()));
    for mut other in engine.sparse_nullspace(&dense.beside(&negated_columns(rhs)?)?)? {
        if let Some((_, u)) = other.pop_if(|entry| entry.0 == cols)
            && !t.is_divisor_of(&u)?
        {
            let Bezout { gcd, s: first, t: second } = t.bezout(&u)?;
            (x, t) = (vector::combination([&first, &second], [&x, &other])?, gcd);
        }
    }
    let solution = t.is_unit().then(|| vector::try_map(&x, |value| value.over(&t))).transpose()?;
    Ok((solution, engine.sparse_nullspace(dense)?))
}

/// c ← P·c.
fn apply_row_steps<R: Pid>(row_steps: &[RowStep<R>], c: &mut [R]) -> Result<()> {
    for (done, step) in row_steps.iter().enumerate() {
        checkpoint("eliminating in the right-hand side", done, row_steps.len())?;
        match step {
            RowStep::Add { target, factor, source } => add(c, *target, factor, *source)?,
            RowStep::Mix { rows, step } => mix(c, *rows, step)?,
        }
    }
    Ok(())
}

/// From the obstacle y of the eliminated system to y·P, that of A.
fn pulled_back<R: Pid>(
    context: &R::Context,
    row_steps: &[RowStep<R>],
    rows: &[usize],
    Obstacle { row, modulus }: Obstacle<R>,
) -> Result<Obstacle<R>> {
    let mut y = vec![R::zero_in(context); rows.len()];
    row.into_iter().for_each(|(i, value)| y[i] = value);
    for (done, step) in row_steps.iter().rev().enumerate() {
        checkpoint("certificate", done, row_steps.len())?;
        match step {
            RowStep::Add { target, factor, source } => add(&mut y, *source, factor, *target)?,
            RowStep::Mix { rows, step } => {
                let [[a, b], [c, d]] = &step.0;
                mix(&mut y, *rows, &Unimodular([[a, c], [b, d]].map(|row| row.map(R::clone))))?;
            }
        }
    }
    if let Some(modulus) = &modulus {
        y = y.iter().map(|value| value.residue(modulus)).collect::<Result<_>>()?;
    }
    Ok(Obstacle { row: renumbered(nonzeros(&y), rows), modulus })
}

fn add<R: Pid>(vector: &mut [R], target: usize, factor: &R, source: usize) -> Result<()> {
    let value = vector[source].clone();
    vector[target].add_product(factor, &value)
}

fn mix<R: Pid>(vector: &mut [R], positions: [usize; 2], step: &Unimodular<R>) -> Result<()> {
    let [mut upper, mut lower] = positions.map(|i| [vector[i].clone()]);
    step.apply(&mut upper, &mut lower)?;
    ([vector[positions[0]]], [vector[positions[1]]]) = (upper, lower);
    Ok(())
}
