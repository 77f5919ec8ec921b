//! The Smith form, by Hermite forms of the rows and of the columns in turn.
//!
//! Each round either clears the first pivot's row and column or replaces that pivot by a proper
//! divisor, so a diagonal is reached; two or three rounds are usual. Gcds then order the diagonal.

use super::hermite::{Hermite, hermite};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::matrix::row::{self, Unimodular};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// A Smith form with its transforms: `left`·A·`right` is diagonal.
///
/// ```
/// use pidlin::{BigInt, Matrix};
///
/// let a = Matrix::<BigInt>::from_rows([[0, 3], [4, 0]])?;
/// let smith = a.smith_with_transforms()?;
/// assert_eq!(smith.invariant_factors(), [1.into(), 12.into()]);
/// assert_eq!(smith.left() * &a * smith.right(), smith.diagonal()?);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Smith<R: Pid> {
    pub(crate) factors: Vec<R>,
    pub(crate) left: Matrix<R>,
    pub(crate) right: Matrix<R>,
}

impl<R: Pid> Smith<R> {
    /// The rank of A.
    pub fn rank(&self) -> usize {
        self.factors.len()
    }

    /// The nonzero diagonal entries, units included. Each is normal and divides the next.
    pub fn invariant_factors(&self) -> &[R] {
        &self.factors
    }

    /// The unimodular transform of the rows.
    pub fn left(&self) -> &Matrix<R> {
        &self.left
    }

    /// The unimodular transform of the columns.
    pub fn right(&self) -> &Matrix<R> {
        &self.right
    }

    /// The Smith form itself, in the shape of A.
    pub fn diagonal(&self) -> Result<Matrix<R>> {
        let mut diagonal =
            Matrix::zeros_in(self.left.context().clone(), self.left.nrows(), self.right.nrows())?;
        for (i, factor) in self.factors.iter().enumerate() {
            diagonal[(i, i)] = factor.clone();
        }
        Ok(diagonal)
    }

    /// The left transform, the invariant factors and the right transform.
    pub fn into_parts(self) -> (Matrix<R>, Vec<R>, Matrix<R>) {
        (self.left, self.factors, self.right)
    }
}

/// The nonzero invariant factors, units included.
pub(crate) fn invariant_factors<R: Pid>(a: &Matrix<R>) -> Result<Vec<R>> {
    invariant_factors_by(a, hermite)
}

/// The invariant factors, from any implementation of the Hermite form.
pub(crate) fn invariant_factors_by<R: Pid>(
    a: &Matrix<R>,
    hermite: impl Fn(&Matrix<R>) -> Result<Matrix<R>>,
) -> Result<Vec<R>> {
    let mut form = hermite(a)?;
    loop {
        match diagonal_of(&form) {
            Some(diagonal) => return divisibility_chain(diagonal),
            None => form = hermite(&form.transpose())?,
        }
    }
}

/// The Smith form, from any implementation of the Hermite form and of the product.
pub(crate) fn smith_by<R: Pid>(
    a: &Matrix<R>,
    hermite: impl Fn(&Matrix<R>) -> Result<Hermite<R>>,
    product: impl Fn(&Matrix<R>, &Matrix<R>) -> Result<Matrix<R>>,
) -> Result<Smith<R>> {
    let (context, (m, n)) = (a.context(), a.shape());
    let Hermite { mut form, left } = hermite(a)?;
    // The right transform is held transposed, so that both change by row operations.
    let mut sides = [left.to_rows(), Matrix::<R>::identity_in(context.clone(), n)?.to_rows()];
    let mut side = 1;
    let diagonal = loop {
        if let Some(diagonal) = diagonal_of(&form) {
            break diagonal;
        }
        let step = hermite(&form.transpose())?;
        let (size, width) = (step.left.nrows(), sides[side].len());
        let changed = Matrix::from_vectors(context, width, sides[side].drain(..size).collect());
        sides[side].splice(..0, product(&step.left, &changed)?.to_rows());
        (form, side) = (step.form, 1 - side);
    };
    let factors = recorded_chain(diagonal, &mut |i, j, steps| {
        for (vectors, step) in sides.iter_mut().zip(steps) {
            let (upper, lower) = vectors.split_at_mut(j);
            step.apply(&mut upper[i], &mut lower[0])?;
        }
        Ok(())
    })?;
    let [left, right] = sides;
    let right = Matrix::from_vectors(context, n, right).transpose();
    Ok(Smith { factors, left: Matrix::from_vectors(context, m, left), right })
}

/// The diagonal of a matrix without zero rows, if nothing lies off it.
fn diagonal_of<R: Pid>(form: &Matrix<R>) -> Option<Vec<R>> {
    let alone = |(i, vector): (usize, &[R])| {
        let clear = row::leading(vector) == Some(i) && row::leading(&vector[i + 1..]).is_none();
        clear.then(|| vector[i].clone())
    };
    form.rows().enumerate().map(alone).collect()
}

/// Turns normal diagonal entries into invariant factors, by replacing pairs with their gcd and lcm.
pub(crate) fn divisibility_chain<R: Pid>(diagonal: Vec<R>) -> Result<Vec<R>> {
    recorded_chain(diagonal, &mut |_, _, _| Ok(()))
}

/// What is told the positions i < j of each pair, and the steps on its rows and on its columns.
type Recorder<'a, R> = dyn FnMut(usize, usize, [Unimodular<R>; 2]) -> Result<()> + 'a;

/// Like [`divisibility_chain`], but it passes each step to `record`.
fn recorded_chain<R: Pid>(mut diagonal: Vec<R>, record: &mut Recorder<R>) -> Result<Vec<R>> {
    for top in (1..diagonal.len()).rev() {
        checkpoint("Smith form", diagonal.len() - top, diagonal.len())?;
        // Few entries add to the lcm. Merging those in a tournament keeps the transforms short.
        let (mut lcm, mut holders) = (diagonal[top].clone(), vec![top]);
        for (i, entry) in diagonal[..top].iter().enumerate().rev() {
            if !entry.is_unit() && !entry.is_divisor_of(&lcm)? {
                lcm = lcm.try_mul(&entry.over(&entry.try_gcd(&lcm)?)?)?;
                holders.push(i);
            }
        }
        if lcm.is_unit() {
            break;
        }
        while holders.len() > 1 {
            for &[j, i] in holders.as_chunks().0 {
                let (a, b) = (&diagonal[i], &diagonal[j]);
                // [s t; −b/g a/g] · diag(a, b) · [1 −tb/g; 1 sa/g] = diag(g, ab/g)
                let mut on_rows = Unimodular::eliminating(a, b)?;
                let [[s, t], [minus_b_part, a_part]] = &on_rows.0;
                let one = R::one_in(&a.context());
                let on_columns = Unimodular([
                    [one.clone(), one],
                    [t.try_mul(minus_b_part)?, s.try_mul(a_part)?],
                ]);
                let pair = [a.over(a_part)?, b.try_mul(a_part)?];
                for ((entry, position), coefficients) in pair.iter().zip([i, j]).zip(&mut on_rows.0)
                {
                    row::scale(coefficients, &entry.normal_unit())?;
                    diagonal[position] = entry.normal_associate()?;
                }
                record(i, j, [on_rows, on_columns])?;
            }
            holders = holders.into_iter().step_by(2).collect();
        }
    }
    Ok(diagonal)
}
