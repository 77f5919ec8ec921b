//! The row-style Hermite form.
//!
//! Rows join one at a time, and the form is fully reduced after each (Kannan and Bachem). What is
//! held is thus always the Hermite form of some rows of the input, which its minors bound.

use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// A Hermite form with its transform: `left`·A is `form` followed by zero rows.
///
/// ```
/// use pidlin::{BigInt, Matrix};
///
/// let a = Matrix::<BigInt>::from_rows([[5, 8, 12], [0, 0, 1]])?;
/// let hermite = a.hermite_with_transform()?;
/// assert_eq!(hermite.form(), &Matrix::from_rows([[5, 8, 0], [0, 0, 1]])?);
/// assert_eq!(&(hermite.left() * &a), hermite.form());
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hermite<R: Pid> {
    pub(crate) form: Matrix<R>,
    pub(crate) left: Matrix<R>,
}

impl<R: Pid> Hermite<R> {
    /// The rank of A.
    pub fn rank(&self) -> usize {
        self.form.nrows()
    }

    /// The nonzero rows of the Hermite form.
    pub fn form(&self) -> &Matrix<R> {
        &self.form
    }

    /// The unimodular transform. Its rows past the rank are a basis of the left nullspace.
    pub fn left(&self) -> &Matrix<R> {
        &self.left
    }

    /// The form and the transform.
    pub fn into_parts(self) -> (Matrix<R>, Matrix<R>) {
        (self.form, self.left)
    }
}

/// The nonzero rows of the Hermite form.
pub(crate) fn hermite<R: Pid>(a: &Matrix<R>) -> Result<Matrix<R>> {
    if is_echelon(a) {
        return reduce_echelon(a);
    }
    let mut echelon = Echelon { rows: Vec::new(), pivots: Vec::new() };
    for (i, vector) in a.rows().enumerate() {
        let report = || checkpoint("Hermite form", i, a.nrows());
        report()?;
        if echelon.absorb(vector.to_vec(), report)? {
            echelon.reduce(report)?;
        }
    }
    Ok(Matrix::from_vectors(a.context(), a.ncols(), echelon.rows))
}

/// Whether every row starts to the right of the one above.
pub(crate) fn is_echelon<R: Pid>(a: &Matrix<R>) -> bool {
    let mut starts = a.rows().map(row::leading);
    starts.try_fold(None, |above, start| (start > above).then_some(start)).is_some()
}

/// The Hermite form of a matrix that is in echelon form already, without zero rows.
pub(crate) fn reduce_echelon<R: Pid>(a: &Matrix<R>) -> Result<Matrix<R>> {
    let mut echelon =
        Echelon { rows: a.to_rows(), pivots: a.rows().filter_map(row::leading).collect() };
    echelon.reduce(|| checkpoint("Hermite form", 0, 1))?;
    Ok(Matrix::from_vectors(a.context(), a.ncols(), echelon.rows))
}

pub(crate) fn hermite_with_transform<R: Pid>(a: &Matrix<R>) -> Result<Hermite<R>> {
    hermite_with_transform_by(a, hermite)
}

/// The Hermite form of (A | I) holds that of A and a transform that is itself reduced.
pub(crate) fn hermite_with_transform_by<R: Pid>(
    a: &Matrix<R>,
    hermite: impl Fn(&Matrix<R>) -> Result<Matrix<R>>,
) -> Result<Hermite<R>> {
    let (m, n) = a.shape();
    let both = hermite(&a.beside(&Matrix::identity_in(a.context().clone(), m)?)?)?;
    let rank = both.rows().take_while(|vector| row::leading(&vector[..n]).is_some()).count();
    Ok(Hermite { form: both.select(0..rank, 0..n), left: both.select(0..m, n..n + m) })
}

struct Echelon<R> {
    rows: Vec<Vec<R>>,
    pivots: Vec<usize>,
}

impl<R: Pid> Echelon<R> {
    /// Adds `vector` to the span, and says whether the span grew.
    fn absorb(&mut self, mut vector: Vec<R>, report: impl Fn() -> Result<()>) -> Result<bool> {
        let (mut grew, mut start) = (false, 0);
        while let Some(col) = row::leading(&vector[start..]).map(|offset| start + offset) {
            report()?;
            start = col;
            match self.pivots.binary_search(&col) {
                Ok(k) => grew |= row::eliminate(&mut self.rows[k][col..], &mut vector[col..])?,
                Err(k) => {
                    self.rows.insert(k, vector);
                    self.pivots.insert(k, col);
                    return Ok(true);
                }
            }
        }
        Ok(grew)
    }

    /// Normalises the pivots and reduces the entries above them, from the bottom row up.
    fn reduce(&mut self, report: impl Fn() -> Result<()>) -> Result<()> {
        for i in (0..self.rows.len()).rev() {
            report()?;
            let (upper, lower) = self.rows.split_at_mut(i + 1);
            let vector = &mut upper[i];
            let unit = vector[self.pivots[i]].normal_unit();
            row::scale(vector, &unit)?;
            for (pivot_row, &col) in lower.iter().zip(&self.pivots[i + 1..]) {
                if !vector[col].vanishes() {
                    let quotient = vector[col].residue_quotient(&pivot_row[col])?;
                    row::sub_multiple(&mut vector[col..], &quotient, &pivot_row[col..])?;
                }
            }
        }
        Ok(())
    }
}
