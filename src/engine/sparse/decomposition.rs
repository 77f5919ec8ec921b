//! P·A·Q = diagonal ⊕ core: the choice of the ring to work in and of the method, and the result.

use super::blocks::{self, Block};
use super::elimination::{Elimination, Goal, Pivot, RowStep, Substitutions};
use super::lift::{self, Triplets};
use super::markowitz::{self, Ending};
use super::schur;
use super::support::Support;
use super::vector::Rows;
use super::word::Word;
use crate::engine::interface::{DoubleWords, Engine};
use crate::error::{Error, Result};
use crate::matrix::{Matrix, SparseMatrix, check_dense_size};
use crate::ring::Pid;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};

/// A matrix is sparse if at most one entry in this many is nonzero.
const SPARSE_SHARE: Tuning = Tuning { tuned: 8, lowered: 1 };

/// Up to this many entries, the dense engine ends before the sparse one has built its index.
const TINY: Cutoff = Cutoff { tuned: 200, lowered: 0 };

/// The entries of a matrix that the dense engine takes in seconds.
const AFFORDABLE_DENSE: Cutoff = Cutoff { tuned: 2_000_000, lowered: 20 };

/// This much fill costs less than setting up an implicit Schur complement.
const HARMLESS_FILL: Tuning = Tuning { tuned: 10_000, lowered: 0 };

/// An implicit Schur complement takes a pass over the matrix for every few of its lines. Those of
/// a matrix with this many lines cost about as much as fill that doubles its entries.
const LINES_FOR_DOUBLING: usize = 200_000;

/// The most nonzero entries that a sparse matrix of this shape has, unless it is tiny.
pub(super) fn most_entries((rows, cols): (usize, usize)) -> Option<usize> {
    let size = rows.saturating_mul(cols);
    if TINY < size { Some(size / SPARSE_SHARE.get()) } else { None }
}

/// A finished elimination. Rows and columns have the numbers of the `support`.
pub(super) struct Decomposition<'a, R: Pid> {
    pub engine: &'a dyn Engine<R>,
    pub matrix: &'a SparseMatrix<R>,
    pub support: Support<'a, R>,
    pub pivots: Vec<Pivot<R>>,
    /// See [`Elimination::plain_pivots`].
    pub plain_pivots: usize,
    /// The rows that are left; those of the pivots are empty.
    pub core: Rows<R>,
    pub row_steps: Vec<RowStep<R>>,
    right: RightTransform<R>,
}

/// The factors of Q, in the ring where they were found. Only a goal with vectors keeps them.
enum RightTransform<R> {
    InWords(Substitutions<Word>),
    InRing(Substitutions<R>),
}

impl<'a, R: Pid> Decomposition<'a, R> {
    pub fn new(engine: &'a dyn Engine<R>, a: &'a SparseMatrix<R>, goal: Goal) -> Result<Self> {
        let (support, context) = (Support::new(a)?, a.context());
        let untouched = || {
            Elimination::new(context.clone(), goal, support.cols.len(), support.images(R::clone))
        };
        let is_sparse = most_entries(a.shape()).is_some_and(|most| a.nnz() <= most);
        let (mut elimination, mut in_words) = if !is_sparse && goal != Goal::Unknowns {
            (untouched(), None)
        } else if all_fit(engine, a.triplets().map(|entry| entry.2)) {
            begin_in_words(engine, context, &support, goal)?
        } else if goal.has_basis() && engine.has_degrees() {
            // Substitution would raise degrees, and a basis must have the least.
            (untouched(), None)
        } else {
            (finish_in_ring(engine, untouched())?, None)
        };
        if goal != Goal::Unknowns && was_in_vain(engine, a, &elimination) {
            (elimination, in_words) = (untouched(), None);
        }
        let Elimination { rows, pivots, plain_pivots, substitutions, row_steps, .. } = elimination;
        Ok(Self {
            engine,
            matrix: a,
            support,
            plain_pivots: plain_pivots.unwrap_or(pivots.len()),
            pivots,
            core: rows,
            row_steps,
            right: in_words.map_or(RightTransform::InRing(substitutions), RightTransform::InWords),
        })
    }

    /// Calls `visit` on each block of the core and its dense matrix, which are held one at a time.
    pub fn for_each_block(
        &self,
        mut visit: impl FnMut(&Block, Matrix<R>) -> Result<()>,
    ) -> Result<()> {
        let (context, cols) = (self.matrix.context(), self.support.cols.len());
        let (blocks, mut places) = (blocks::connected(&self.core, cols), vec![0; cols]);
        check_sizes(&blocks)?;
        for (done, block) in blocks.iter().enumerate() {
            checkpoint("dense blocks", done, blocks.len())?;
            block.cols.iter().enumerate().for_each(|(place, &j)| places[j] = place);
            let mut dense = Matrix::zeros_in(context.clone(), block.rows.len(), block.cols.len())?;
            for (place, &i) in block.rows.iter().enumerate() {
                self.core[i].iter().for_each(|(j, x)| dense[(place, places[*j])] = R::clone(x));
            }
            visit(block, dense)?;
        }
        Ok(())
    }

    /// Q times each of the `vectors`, in the columns of the matrix, and in words if they suffice.
    pub fn lift(&self, vectors: Rows<R>) -> Result<Triplets<R>> {
        let (context, cols) = (self.matrix.context(), &self.support.cols);
        let in_words = match &self.right {
            RightTransform::InWords(substitutions) => substitutions,
            RightTransform::InRing(all) => {
                return lift::lift(context, all, cols, vectors, R::clone);
            }
        };
        let characteristic = self.engine.word_characteristic(context);
        let widen = |x: &Word| R::from_integer(x.get(), context);
        if all_fit(self.engine, vectors.iter().flatten().map(|entry| &entry.1)) {
            let words = vectors.map(|(j, x)| (*j, narrow(self.engine, x, characteristic)));
            match lift::lift(&characteristic, in_words, cols, words, widen) {
                Err(Error::Overflow) => {}
                outcome => return outcome,
            }
        }
        if let Some(DoubleWords { narrow, widen }) = self.engine.double_words()
            && vectors.iter().flatten().all(|(_, x)| narrow(x).is_some())
        {
            let doubles = vectors.map(|(j, x)| (*j, narrow(x).unwrap_or_default()));
            let substitutions = in_words.map(&|x| i128::from(x.get()));
            match lift::lift(&(), &substitutions, cols, doubles, |&x| widen(x)) {
                Err(Error::Overflow) => {}
                outcome => return outcome,
            }
        }
        lift::lift(context, &in_words.map(&widen), cols, vectors, R::clone)
    }
}

/// Whether all these elements have images in words.
pub(super) fn all_fit<'x, R: Pid>(
    engine: &dyn Engine<R>,
    mut elements: impl Iterator<Item = &'x R>,
) -> bool {
    elements.all(|x| engine.word_image(x).is_some())
}

/// The image of an element that [fits](all_fit).
pub(super) fn narrow<R: Pid>(engine: &dyn Engine<R>, x: &R, characteristic: u64) -> Word {
    Word::from_integer(engine.word_image(x).expect("the element fits a word"), &characteristic)
}

/// Eliminates a matrix whose entries all have images in words. If the ring has nothing to add, the
/// substitutions are returned apart, still in words.
fn begin_in_words<R: Pid>(
    engine: &dyn Engine<R>,
    context: &R::Context,
    support: &Support<'_, R>,
    goal: Goal,
) -> Result<(Elimination<R>, Option<Substitutions<Word>>)> {
    let characteristic = engine.word_characteristic(context);
    let narrow = |x: &R| narrow(engine, x, characteristic);
    let widen = |x: &Word| R::from_integer(x.get(), context);
    let untouched =
        || Elimination::new(characteristic, goal, support.cols.len(), support.images(narrow));
    let mut words = untouched();
    let is_finished = match eliminate_words(&mut words, &untouched) {
        Ok(Ending::FilledIn) => true,
        // A ring such as Q has units that the integers lack.
        Ok(_) => !words.rows.iter().flatten().any(|(_, x)| widen(x).is_unit()),
        Err(Error::Overflow) => false,
        Err(error) => return Err(error),
    };
    if !is_finished {
        return Ok((finish_in_ring(engine, words.map(context.clone(), &widen))?, None));
    }
    if goal != Goal::Unknowns {
        check_sizes(&blocks::connected(&words.rows, words.cols))?;
    }
    let substitutions = std::mem::replace(&mut words.substitutions, Substitutions::none());
    Ok((words.map(context.clone(), &widen), Some(substitutions)))
}

/// Markowitz's elimination. If that begins to fill the matrix and no vectors are wanted, the
/// `untouched` matrix is first condensed by its implicit Schur complement.
fn eliminate_words(
    words: &mut Elimination<Word>,
    untouched: &dyn Fn() -> Elimination<Word>,
) -> Result<Ending> {
    let bits = &|x: &Word| Some(x.bits());
    if words.goal.is_invariant() {
        let (entries, lines) = (words.rows.total(), words.rows.count().min(words.cols));
        let fill = HARMLESS_FILL.get() + entries.saturating_mul(lines) / LINES_FOR_DOUBLING;
        match markowitz::eliminate(words, bits, fill)? {
            Ending::OverBudget => {}
            Ending::FilledIn
                if check_sizes(&blocks::connected(&words.rows, words.cols)).is_err() => {}
            ending => return Ok(ending),
        }
        let untouched = untouched();
        if suits_the_dense_engine(&untouched) {
            *words = untouched;
            return Ok(Ending::FilledIn);
        } else if let Some(condensed) = schur::condense(untouched)? {
            *words = condensed;
        }
    }
    markowitz::eliminate(words, bits, usize::MAX)
}

/// Whether this is an integer matrix of modest size in which one entry outweighs the others in most
/// rows. Each unit pivot would multiply such entries together, and leave a harder core.
fn suits_the_dense_engine(Elimination { context, rows, cols, .. }: &Elimination<Word>) -> bool {
    let is_dominated = |row: &&[(usize, Word)]| {
        let sizes = row.iter().map(|(_, x)| (x.get() as f64).abs());
        row.len() > 1 && 3.0 * sizes.clone().fold(0.0, f64::max) > 2.0 * sizes.sum::<f64>()
    };
    *context == 0
        && AFFORDABLE_DENSE >= rows.count().saturating_mul(*cols)
        && 2 * rows.iter().filter(is_dominated).count() > rows.count()
}

fn finish_in_ring<R: Pid>(
    engine: &dyn Engine<R>,
    mut elimination: Elimination<R>,
) -> Result<Elimination<R>> {
    markowitz::eliminate(&mut elimination, &|x| engine.bits(x), usize::MAX).map(|_| elimination)
}

/// Refuses a core with a block beyond the limits, before any work is spent on the others.
fn check_sizes(blocks: &[Block]) -> Result<()> {
    blocks.iter().try_for_each(|b| check_dense_size(b.rows.len(), b.cols.len()).map(|_| ()))
}

/// Whether the dense engine is better off with `a` than with its core, which has most of the rows
/// and entries twice as long. Its vectors are then shorter too.
fn was_in_vain<R: Pid>(
    engine: &dyn Engine<R>,
    a: &SparseMatrix<R>,
    Elimination { rows, cols, .. }: &Elimination<R>,
) -> bool {
    let core = || rows.iter().filter(|row| !row.is_empty());
    AFFORDABLE_DENSE >= rows.count().saturating_mul(*cols)
        && 3 * core().count() > 2 * rows.count()
        && core().flatten().filter_map(|(_, x)| engine.bits(x)).max()
            > a.triplets().filter_map(|(_, _, x)| engine.bits(x)).max().map(|bits| 2 * bits)
}
