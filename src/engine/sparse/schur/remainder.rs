//! Every entry of the Schur complement that is left after sampling. This is the proof.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::complement::Complement;
use super::forms::Forms;
use super::lanes::{LANES, Lanes};
use super::sampling::Sample;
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
    let mut cols = Vec::from_iter(sample.nonunits.iter().map(|&(_, col)| col));
    cols.sort_unstable();
    let of_nonunits = columns.entries(&cols)?;
    entries.append(&mut reduced(complement, &sample.nonunits, of_nonunits)?);
    Ok(entries)
}

/// The columns of S, sixteen to a pass.
///
/// The sampled substitutions are long, but a unit vector on its way through them is nonzero only
/// in its own column and in their targets. So only those terms are read.
struct Columns<'a> {
    complement: &'a Complement,
    in_targets: Forms,
    elsewhere: Forms,
    total: usize,
    done: AtomicUsize,
    found: AtomicUsize,
}

impl<'a> Columns<'a> {
    fn new(complement: &'a Complement, total: usize) -> Self {
        let mut is_target = vec![false; complement.width];
        complement.sampled.iter().for_each(|form| is_target[form.target] = true);
        let in_targets = complement.sampled.restricted(|j| is_target[j]);
        let elsewhere = complement.sampled.restricted(|j| !is_target[j]);
        Self { complement, in_targets, elsewhere, total, done: 0.into(), found: 0.into() }
    }

    /// The nonzero entries in these ascending columns.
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
        let span = cols[0]..=cols[cols.len() - 1];
        cols.iter().enumerate().for_each(|(lane, &j)| x[j].0[lane] = 1.0);
        let mut note = |row: usize, values: Lanes| {
            let nonzero = cols.iter().zip(values.0).filter(|&(_, value)| value != 0.0);
            entries.extend(nonzero.map(|(&col, value)| (row, col, value)));
        };
        self.complement.domain.exactly(
            #[inline(always)]
            |sums| {
                for index in (0..self.in_targets.count()).rev() {
                    self.in_targets.get(index).substitute(sums, x);
                    self.elsewhere.get(index).within(&span).substitute(sums, x);
                }
                self.complement.evaluate(sums, x, &mut note);
            },
        )?;
        let targets = self.in_targets.iter().map(|form| form.target);
        targets.chain(cols.iter().copied()).for_each(|j| x[j] = Lanes::default());
        Ok(())
    }
}

/// Reduces the `entries` in the columns of the `nonunits` by the rows of those pivots, which are
/// triangular, and zero elsewhere. Most rows lie in their span, and vanish.
fn reduced(
    complement: &Complement,
    nonunits: &[(usize, usize)],
    entries: Entries,
) -> Result<Entries> {
    let (count, mut places) = (nonunits.len(), vec![0; complement.width]);
    nonunits.iter().enumerate().for_each(|(place, &(_, col))| places[col] = place);
    let (mut entries, mut triangle) = (entries, Forms::default());
    entries.sort_unstable_by_key(|entry| entry.0);
    let mut is_pivot_row = vec![false; complement.rows.count()];
    for &(row, _) in nonunits {
        is_pivot_row[row] = true;
        let own = entries[entries.partition_point(|entry| entry.0 < row)..].iter();
        triangle.push(row, own.take_while(|entry| entry.0 == row).map(|e| (places[e.1], e.2)));
    }
    let (mut left, others): (Entries, Entries) = entries.iter().partition(|e| is_pivot_row[e.0]);
    let others = Vec::from_iter(others.chunk_by(|a, b| a.0 == b.0));
    for (done, rows) in others.chunks(LANES).enumerate() {
        checkpoint("reducing the Schur complement", done * LANES, others.len())?;
        let mut batch = vec![Lanes::default(); count];
        for (lane, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(_, col, value)| batch[places[col]].0[lane] = value);
        }
        complement.domain.exactly(
            #[inline(always)]
            |sums| {
                for place in (0..count).rev() {
                    let form = triangle.get(place);
                    if let Some(pivot) = form.terms.iter().find(|t| t.col as usize == place) {
                        let multiples =
                            batch[place].0.map(complement.domain.canceller(pivot.factor));
                        form.add_to(sums, Lanes(multiples), &mut batch);
                    }
                }
            },
        )?;
        for (lane, row) in rows.iter().enumerate() {
            let values = nonunits.iter().zip(&batch).map(|(p, x)| (row[0].0, p.1, x.0[lane]));
            left.extend(values.filter(|entry| entry.2 != 0.0));
        }
    }
    Ok(left)
}
