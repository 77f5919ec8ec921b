//! Minimal, weak Popov and Popov bases over K\[x\], for any field K.
//!
//! Under a shift s, the entry in column j counts as s_j degrees higher. The shifted degree of a row
//! is the highest of its entries', and its pivot is the last entry that reaches it. In weak Popov
//! form the pivots lie in distinct columns, and then no basis has lower shifted degrees. In Popov
//! form they are also of higher degree than all else in their columns. Here the pivots of either
//! form are monic, and ascend with the rows.

use std::ops::Add;

use crate::error::Result;
use crate::generic::Form;
use crate::matrix::{Matrix, check_dense_size};
use crate::ring::{Pid, grading};
use crate::runtime::control::checkpoint;

/// A basis of the span of the rows: in Popov form if that is `Canonical`, else in weak Popov form.
pub(crate) fn row_basis<R: Pid>(a: &Matrix<R>, shift: &[i64], form: Form) -> Result<Matrix<R>> {
    let mut rows = a.to_rows();
    let mut basis = WeakPopov::new(vec![0; a.ncols()]);
    // Without a shift no degree ever rises, so that is where dependent rows are dropped.
    basis.extend(&mut rows)?;
    rows.extend(basis.rows.into_iter().flatten());
    basis = WeakPopov::new(narrowed(shift, minor_bound(a, |f| grading().degree(f))));
    basis.extend(&mut rows)?;
    basis.into_matrix(a.context(), form)
}

/// A basis of the nullspace, in the same forms.
///
/// The rows (x | A·x) are kept in weak Popov form while the shift of their right part rises. Those
/// with a pivot on the right are independent there. So once all others are zero on the right, they
/// are a basis of the nullspace. That comes to pass, since no pivot has a higher degree than a minor.
pub(crate) fn nullspace<R: Pid>(a: &Matrix<R>, shift: &[i64], form: Form) -> Result<Matrix<R>> {
    let (context, (m, n)) = (a.context(), a.shape());
    check_dense_size(n, n)?;
    let shift = narrowed(shift, minor_bound(a, |f| grading().degree(f)));
    let mut basis = WeakPopov::new([shift, vec![0; m]].concat());
    for (j, slot) in basis.rows[..n].iter_mut().enumerate() {
        let unit = (0..n).map(|i| R::from_integer((i == j).into(), context));
        *slot = Some(unit.chain(a.column(j).cloned()).collect());
    }
    loop {
        // The rise at which the pivot of each row would move to the right.
        let rises = Vec::from_iter(basis.rows[..n].iter().enumerate().map(|(j, row)| {
            let row = row.as_ref()?;
            let right = pivot(&row[n..], &basis.shift[n..])?;
            Some(leading_term(row, j, &basis.shift)?.degree - right.degree)
        }));
        let Some(&rise) = rises.iter().flatten().min() else { break };
        basis.shift[n..].iter_mut().for_each(|shift| *shift += rise);
        let moved = (0..n).filter(|&j| rises[j] == Some(rise));
        let mut moved = Vec::from_iter(moved.filter_map(|j| basis.rows[j].take()));
        basis.extend(&mut moved)?;
    }
    basis.shift.truncate(n);
    basis.rows.truncate(n);
    basis.rows.iter_mut().flatten().for_each(|row| row.truncate(n));
    basis.into_matrix(context, form)
}

/// No minor has a higher degree than this.
pub(crate) fn minor_bound<R: Pid>(a: &Matrix<R>, degree: impl Fn(&R) -> Option<usize>) -> usize {
    let by_rows = a.rows().filter_map(|row| row.iter().filter_map(&degree).max());
    let by_columns = (0..a.ncols()).filter_map(|j| a.column(j).filter_map(&degree).max());
    by_rows.sum::<usize>().min(by_columns.sum())
}

/// A small shift with the same weak Popov bases, for the span and for the nullspace of a matrix
/// whose minors have at most the degree `minor_bound`.
///
/// No pivot of such a basis has a higher degree. So a row is zero beyond any wider gap above its
/// pivot's shift, and the gap's width does not matter.
pub(crate) fn narrowed(shift: &[i64], minor_bound: usize) -> Vec<i64> {
    let mut ascending = Vec::from_iter(0..shift.len());
    ascending.sort_by_cached_key(|&j| shift[j]);
    let mut narrow = vec![0; shift.len()];
    for pair in ascending.windows(2) {
        let gap = shift[pair[1]].abs_diff(shift[pair[0]]);
        narrow[pair[1]] = narrow[pair[0]] + gap.min(minor_bound as u64 + 1) as i64;
    }
    narrow
}

/// The shifted degree and the column of a leading term, which order the terms of a row.
///
/// A shift that has not been [`narrowed`] needs its degrees in `i128`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term<Degree = i64> {
    pub degree: Degree,
    pub column: usize,
}

impl<Degree: From<i64> + Add<Output = Degree> + Ord> Term<Degree> {
    fn new(degree: usize, column: usize, shift: &[i64]) -> Self {
        Self { degree: Degree::from(shift[column]) + Degree::from(degree as i64), column }
    }

    /// The leading term of the pivot of a row whose entries have these degrees, unless all are zero.
    pub fn pivot(degrees: impl Iterator<Item = Option<usize>>, shift: &[i64]) -> Option<Self> {
        degrees.enumerate().filter_map(|(j, degree)| Some(Self::new(degree?, j, shift))).max()
    }
}

/// The leading term of an entry, unless that is zero.
fn leading_term<R: Pid>(row: &[R], column: usize, shift: &[i64]) -> Option<Term> {
    Some(Term::new(grading().degree(&row[column])?, column, shift))
}

fn pivot<R: Pid>(row: &[R], shift: &[i64]) -> Option<Term> {
    Term::pivot(row.iter().map(|f| grading().degree(f)), shift)
}

/// Rows in weak Popov form.
struct WeakPopov<R> {
    shift: Vec<i64>,
    /// For each column, the row whose pivot lies there.
    rows: Vec<Option<Vec<R>>>,
}

impl<R: Pid> WeakPopov<R> {
    fn new(shift: Vec<i64>) -> Self {
        Self { rows: vec![None; shift.len()], shift }
    }

    /// Takes in more rows. Of two pivots in one column, the lower cancels the leading term of the
    /// other (Mulders and Storjohann, 2003).
    fn extend(&mut self, more: &mut Vec<Vec<R>>) -> Result<()> {
        let total = more.len();
        for (done, mut row) in more.drain(..).enumerate() {
            while let Some(term @ Term { column, .. }) = pivot(&row, &self.shift) {
                checkpoint("reducing rows", done, total)?;
                match &mut self.rows[column] {
                    Some(owner) if leading_term(owner, column, &self.shift) <= Some(term) => {
                        grading().cancel(&mut row, owner, column)?;
                    }
                    slot => {
                        // Monic pivots save divisions, and over Q they keep the coefficients short.
                        grading().make_monic(&mut row, column)?;
                        let Some(displaced) = slot.replace(row) else { break };
                        row = displaced;
                    }
                }
            }
        }
        Ok(())
    }

    /// Cancels every term that the pivot of another row divides, from the highest down.
    fn normalise(&mut self) -> Result<()> {
        let pivots = self.rows.iter().flatten().filter_map(|row| pivot(row, &self.shift));
        let mut pivots = Vec::from_iter(pivots);
        // Only a lower pivot can divide a term of a row.
        pivots.sort_unstable();
        for (done, &Term { column, .. }) in pivots.iter().enumerate() {
            let mut row = self.rows[column].take().unwrap_or_default();
            loop {
                checkpoint("Popov form", done, pivots.len())?;
                let divisible = pivots[..done].iter().filter_map(|lower| {
                    leading_term(&row, lower.column, &self.shift).filter(|term| term >= lower)
                });
                let Some(Term { column, .. }) = divisible.max() else { break };
                grading().cancel(&mut row, self.rows[column].as_deref().unwrap_or(&[]), column)?;
            }
            self.rows[column] = Some(row);
        }
        Ok(())
    }

    fn into_matrix(mut self, context: &R::Context, form: Form) -> Result<Matrix<R>> {
        if form == Form::Canonical {
            self.normalise()?;
        }
        let rows = self.rows.into_iter().flatten().collect();
        Ok(Matrix::from_vectors(context, self.shift.len(), rows))
    }
}
