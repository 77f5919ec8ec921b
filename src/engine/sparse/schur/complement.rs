//! The Schur complement S, as a program that multiplies vectors by it from either side.

use super::forms::{Form, Forms, Term};
use super::lanes::{Domain, Lanes, Sums};
use crate::error::Result;

/// The time of one term in a pass, most of it spent waiting for the cache.
const TERM_NANOSECONDS: f64 = 2.0;

/// S is `rows`·Q in the first `width` columns. The other columns are those of the `pivots`.
pub(super) struct Complement {
    pub domain: Domain,
    /// Whether the rows here are columns of the matrix.
    pub is_transposed: bool,
    pub width: usize,
    /// The index that each column had before peeling.
    pub cols: Vec<usize>,
    /// The pivots from peeling, by their rows and columns in the matrix.
    pub pivots: Vec<(usize, usize)>,
    /// The rows without such a pivot.
    pub rows: Forms,
    /// The first factors of Q, from the right. Each solves a pivot's row for its unknown.
    pub peeled: Forms,
    /// The other factors of Q, from the left.
    pub sampled: Forms,
}

impl Complement {
    /// The row and the column in the matrix of an entry of S.
    pub fn position(&self, row: usize, col: usize) -> (usize, usize) {
        let (i, j) = (self.rows.get(row).target, self.cols[col]);
        if self.is_transposed { (j, i) } else { (i, j) }
    }

    /// The time of a pass that leaves out the sampled substitutions.
    pub fn pass_nanoseconds(&self) -> f64 {
        TERM_NANOSECONDS * (self.rows.total_terms() + self.peeled.total_terms()) as f64
    }

    /// The lists that [`evaluate`] runs through.
    pub fn forms(&self) -> [&Forms; 3] {
        [&self.sampled, &self.peeled, &self.rows]
    }

    /// Sixteen zero vectors.
    pub fn zeros(&self) -> Vec<Lanes> {
        vec![Lanes::default(); self.cols.len()]
    }

    /// Sets `sum` to sixteen combinations of the rows of S, with the `multiples` of each row. They
    /// are written even if they are not exact.
    pub fn combine_rows(
        &self,
        multiples: impl Iterator<Item = (usize, Lanes)>,
        sum: &mut [Lanes],
    ) -> Result<()> {
        self.domain.exactly(
            #[inline(always)]
            |sums| {
                sum.fill(Lanes::default());
                for (row, multiples) in multiples {
                    self.rows.get(row).add_to(sums, multiples, sum);
                }
                for index in (0..self.peeled.count()).rev() {
                    self.peeled.get(index).substitute_in_rows(sums, sum);
                }
                for index in 0..self.sampled.count() {
                    self.sampled.get(index).substitute_in_rows(sums, sum);
                }
                for entries in &mut sum[..self.width] {
                    *entries = sums.reduced(*entries);
                }
            },
        )
    }
}

/// Takes vectors `x` through the `sampled` and the `peeled` substitutions, and calls `visit` with
/// the index and the values of each of the `rows` that does not vanish on them.
///
/// Each of the `extra` terms belongs to the form at its place in that course. The places ascend.
#[inline(always)]
pub(super) fn evaluate(
    [sampled, peeled, rows]: [&Forms; 3],
    extra: &[(usize, Term)],
    sums: &mut Sums,
    x: &mut [Lanes],
    mut visit: impl FnMut(usize, Lanes),
) {
    let mut course = Course { place: 0, extra };
    for index in (0..sampled.count()).rev() {
        let form = sampled.get(index);
        x[form.target] = course.next(form, sums, x[form.target], x);
    }
    for index in 0..peeled.count() {
        let form = peeled.get(index);
        x[form.target] = course.next(form, sums, Lanes::default(), x);
    }
    for index in 0..rows.count() {
        let values = course.next(rows.get(index), sums, Lanes::default(), x);
        if !values.is_zero() {
            visit(index, values);
        }
    }
}

struct Course<'a> {
    place: usize,
    extra: &'a [(usize, Term)],
}

impl Course<'_> {
    /// `start` plus the values of the next `form`, with its extra terms.
    #[inline(always)]
    fn next(&mut self, form: Form, sums: &mut Sums, mut start: Lanes, x: &[Lanes]) -> Lanes {
        while let [(place, Term { col, factor }), ref rest @ ..] = *self.extra
            && place == self.place
        {
            sums.add(&mut start, factor, &x[col as usize]);
            self.extra = rest;
        }
        self.place += 1;
        form.evaluate(sums, start, x)
    }
}
