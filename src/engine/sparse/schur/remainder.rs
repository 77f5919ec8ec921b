//! Every entry of the Schur complement that is left after sampling. This is the proof.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::complement::{Complement, evaluate};
use super::forms::{Forms, Term};
use super::lanes::{Domain, LANES, Lanes};
use super::sampling::Sample;
use crate::engine::sparse::lists::Lists;
use crate::error::{Limit, Result};
use crate::runtime::control::{check_limit, checkpoint};
use crate::runtime::parallel;

/// A thread takes this many passes at a time, so that it seldom needs fresh memory.
const PASSES_IN_A_PIECE: usize = 32;

/// Entries as (row, column, value).
type Entries = Vec<(usize, usize, f64)>;

/// The nonzero entries of S outside the unit pivots, after some unimodular steps on its rows.
pub(super) fn entries(complement: &Complement, sample: &Sample) -> Result<Entries> {
    let columns = Columns::new(complement, sample.open.len() + sample.nonunits.len());
    // Almost always these are zero, since random vectors have found nothing there.
    let mut entries = columns.entries(&sample.open)?;
    let cols = Vec::from_iter(sample.nonunits.iter().map(|&(_, col)| col));
    let of_nonunits = columns.entries(&cols)?;
    entries.append(&mut reduced(complement, &sample.nonunits, of_nonunits)?);
    Ok(entries)
}

/// The columns of S, sixteen to a pass.
///
/// A unit vector on its way through the sampled substitutions is nonzero only in its own column and
/// in their targets. So a pass reads no terms in the other columns of S.
struct Columns<'a> {
    complement: &'a Complement,
    /// The forms of the complement, without their terms in those other columns.
    trimmed: [Forms; 3],
    /// For each column of S, the terms that were trimmed from it, with the places of their forms.
    by_column: Lists<(usize, Term)>,
    total: usize,
    done: AtomicUsize,
    found: AtomicUsize,
}

impl<'a> Columns<'a> {
    fn new(complement: &'a Complement, total: usize) -> Self {
        let mut is_target = vec![false; complement.width];
        complement.sampled.iter().for_each(|form| is_target[form.target] = true);
        let is_kept = |j: usize| is_target.get(j).is_none_or(|&is_target| is_target);
        let [sampled, peeled, rows] = complement.forms();
        let for_each_trimmed = |visit: &mut dyn FnMut(usize, Term)| {
            let course = sampled.iter().rev().chain(peeled.iter()).chain(rows.iter());
            for (place, form) in course.enumerate() {
                let trimmed = form.terms.iter().filter(|term| !is_kept(term.col as usize));
                trimmed.for_each(|&term| visit(place, term));
            }
        };
        let mut heights = vec![0; complement.width];
        for_each_trimmed(&mut |_, term| heights[term.col as usize] += 1);
        let mut by_column =
            Lists::with_room(heights.into_iter(), (0, Term { col: 0, factor: 0.0 }));
        for_each_trimmed(&mut |place, term| by_column.push(term.col as usize, (place, term)));
        let trimmed = complement.forms().map(|forms| forms.restricted(is_kept));
        Self { complement, trimmed, by_column, total, done: 0.into(), found: 0.into() }
    }

    /// The nonzero entries in these columns.
    fn entries(&self, cols: &[usize]) -> Result<Entries> {
        let time = self.complement.pass_nanoseconds() * cols.len().div_ceil(LANES) as f64;
        let pieces = parallel::try_map(cols.chunks(PASSES_IN_A_PIECE * LANES), time, |piece| {
            let (mut x, mut entries) = (self.complement.zeros(), Vec::new());
            for cols in piece.chunks(LANES) {
                let done = self.done.fetch_add(cols.len(), Relaxed);
                checkpoint("checking the Schur complement", done, self.total)?;
                let before = entries.len();
                self.pass(cols, &mut x, &mut entries)?;
                let new = entries.len() - before;
                check_limit(
                    Limit::DenseEntries,
                    (self.found.fetch_add(new, Relaxed) + new) as u64,
                )?;
            }
            Ok(entries)
        })?;
        Ok(pieces.concat())
    }

    /// Appends the entries in up to sixteen columns. `x` is zero in the columns of S before and after.
    fn pass(&self, cols: &[usize], x: &mut [Lanes], entries: &mut Entries) -> Result<()> {
        cols.iter().enumerate().for_each(|(lane, &j)| x[j].0[lane] = 1.0);
        let mut own = Vec::from_iter(cols.iter().flat_map(|&j| &self.by_column[j]).copied());
        own.sort_by_cached_key(|&(place, _)| place);
        let mut note = |row: usize, values: Lanes| {
            let nonzero = cols.iter().zip(values.0).filter(|&(_, value)| value != 0.0);
            entries.extend(nonzero.map(|(&col, value)| (row, col, value)));
        };
        self.complement.domain.exactly(
            #[inline(always)]
            |sums| evaluate(self.trimmed.each_ref(), &own, sums, x, &mut note),
        )?;
        let targets = self.complement.sampled.iter().map(|form| form.target);
        targets.chain(cols.iter().copied()).for_each(|j| x[j] = Lanes::default());
        Ok(())
    }
}

/// Reduces the `entries` in the columns of the `nonunits` by the rows of those pivots, which are
/// triangular, and zero elsewhere. Most rows lie in their span, and vanish.
fn reduced(
    complement: &Complement,
    nonunits: &[(usize, usize)],
    mut entries: Entries,
) -> Result<Entries> {
    let mut places = vec![0; complement.width];
    nonunits.iter().enumerate().for_each(|(place, &(_, col))| places[col] = place);
    let mut turns = vec![usize::MAX; complement.rows.count()];
    nonunits.iter().enumerate().for_each(|(place, &(row, _))| turns[row] = place);
    entries.sort_by_cached_key(|entry| entry.0);
    let mut rows = Vec::from_iter(entries.chunk_by(|a, b| a.0 == b.0));
    rows.sort_by_cached_key(|row| turns[row[0].0]);

    // Each pivot's row is itself reduced before it joins the triangle, or the others would grow.
    let (pivot_rows, others) = rows.split_at(nonunits.len());
    let (mut triangle, mut left) = (Forms::default(), Entries::new());
    for (done, batch) in pivot_rows.chunks(1).chain(others.chunks(LANES)).enumerate() {
        checkpoint("reducing the Schur complement", done, nonunits.len() + others.len() / LANES)?;
        let mut values = vec![Lanes::default(); nonunits.len()];
        for (lane, row) in batch.iter().enumerate() {
            row.iter().for_each(|&(_, col, value)| values[places[col]].0[lane] = value);
        }
        reduce(complement.domain, &triangle, &mut values)?;
        for (lane, row) in batch.iter().enumerate() {
            let terms = values.iter().map(|x| x.0[lane]).enumerate().filter(|term| term.1 != 0.0);
            left.extend(terms.clone().map(|(place, x)| (row[0].0, nonunits[place].1, x)));
            if done < nonunits.len() {
                triangle.push(done, terms);
            }
        }
    }
    Ok(left)
}

/// Reduces sixteen `rows` by a `triangle`, each of whose forms ends in its target.
fn reduce(domain: Domain, triangle: &Forms, rows: &mut [Lanes]) -> Result<()> {
    domain.exactly(
        #[inline(always)]
        |sums| {
            for place in (0..triangle.count()).rev() {
                let form = triangle.get(place);
                let cancel = domain.canceller(form.terms[form.terms.len() - 1].factor);
                form.add_to(sums, Lanes(rows[place].0.map(cancel)), rows);
            }
        },
    )
}
