//! Approximant bases of low order by M-Basis, which raises the order one step at a time (Giorgi,
//! Jeannerod and Villard, 2003).
//!
//! A step takes the rows of the residual by ascending shifted degree. A row whose constant term
//! depends on those before it loses that term by a combination of them. The others, its pivots,
//! are multiplied by x. The basis is the product of the steps, the last on the left, and is formed
//! from the left: so rows that are not chosen cost nothing.

use std::mem::{replace, take};
use std::ops::Range;

use super::interleaved::{SlidingRows, extract, interleave, interleave_into, padded};
use crate::engine::polynomial::choice::Choice;
use crate::engine::polynomial::table::{Polys, Table, View, clipped, longest};
use crate::error::Result;
use crate::modular::echelon::reduce_words;
use crate::modular::polynomial::trimmed;
use crate::modular::rows;
use crate::modular::word::Modulus;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::estimate;
use crate::runtime::parallel;

/// The rows of the basis that are formed together: they fill two vectors and stay in the cache.
const SLAB: usize = 16;

/// From this many nanoseconds in all, the steps are long enough for threads to share each one.
const WORTH_SHARING: Cutoff = Cutoff { tuned: 1_000_000, lowered: 100 };

/// Finding a step takes about as long as applying one to this many terms. The thread that finds the
/// next step gets so many fewer terms to update.
const TERMS_PER_FIND: usize = 5;

/// Chosen rows of an approximant basis. `shift` becomes the shifted degrees of all its rows.
pub(crate) fn iterate(
    modulus: Modulus,
    f: &View,
    order: usize,
    shift: &mut [i64],
    choice: Choice,
) -> Result<Polys> {
    let (n, m) = (f.nrows, f.ncols);
    let sums = estimate::steps([order, n, m, longest(&f.entries).min(order)]) / 4.0;
    let time = rows::nanoseconds(modulus, sums * m.min(n) as f64, sums);
    // Two threads go through short steps side by side. A long step shares its products between all.
    let is_shared = WORTH_SHARING <= time && parallel::is_brief(time / order as f64);
    let shared = if is_shared { time } else { 0.0 };
    parallel::inside(shared, || {
        let steps = steps(modulus, f, order, shift, shared)?;
        let chosen = choice(shift, steps.last().map_or(0, |step| step.pivots.len()));
        let pivots: usize = steps.iter().map(|step| step.pivots.len()).sum();
        let sums = estimate::steps([pivots, chosen.len(), 1 + pivots / (2 * n)]);
        let time = rows::nanoseconds(modulus, sums * (n / 2) as f64, sums);
        let slab = |rows| rows_of_product(modulus, &steps, n, rows);
        Ok(Table::stacked(n, parallel::spread("approximating", chosen.chunks(SLAB), time, slab)?))
    })
}

/// The steps up to `order`. `shared` is their time, or 0 to keep them on this thread.
fn steps(
    modulus: Modulus,
    f: &View,
    order: usize,
    shift: &mut [i64],
    shared: f64,
) -> Result<Vec<Step>> {
    let mut residual = Residual::new(f, order, shared);
    let mut step = Step::find(modulus, &residual.constants(), shift)?;
    let mut steps = Vec::with_capacity(order);
    for precision in (1..order).rev() {
        checkpoint("eliminating", order - precision, order)?;
        let next = residual.advance(modulus, &step, precision, shift, shared)?;
        steps.push(replace(&mut step, next));
    }
    steps.push(step);
    Ok(steps)
}

/// P·F/x^σ for the steps so far, in interleaved rows. Dividing by x moves the start of a row.
struct Residual {
    ncols: usize,
    rows: SlidingRows,
}

impl Residual {
    fn new(f: &View, order: usize, shared: f64) -> Self {
        let room = order * f.ncols;
        let mut rows = SlidingRows::new(f.nrows, room);
        let fill = |(i, row): (usize, &mut [u64])| 0..interleave_into(&mut row[..room], f.row(i));
        rows.spans = parallel::map(rows.parts().0.into_iter().enumerate(), shared, fill);
        Self { ncols: f.ncols, rows }
    }

    fn constants(&self) -> Vec<&[u64]> {
        (0..self.rows.spans.len()).map(|i| clipped(self.rows.row(i), 0, self.ncols)).collect()
    }

    /// Applies a step and divides by x, leaving `precision` terms. Returns the next step.
    ///
    /// Finding that needs only the constant terms, so another thread updates the high ones meanwhile.
    fn advance(
        &mut self,
        modulus: Modulus,
        step: &Step,
        precision: usize,
        shift: &mut [i64],
        shared: f64,
    ) -> Result<Step> {
        // With R the residual and C the factors, a dependent row becomes (R_i − Σ C_ij·R_j)/x, and a
        // pivot row stays x·R_j/x. So only the other rows move, and term t of a moved row loses
        // multiples of term t + 1 of the pivot rows.
        let (m, (mut rows, spans)) = (self.ncols, self.rows.parts());
        spans.iter_mut().for_each(|span| span.start += m);
        step.pivots.iter().for_each(|&i| spans[i].start -= m);
        let targets = Vec::from_iter(step.dependent.iter().map(|&i| take(&mut rows[i])));
        let others = rows.iter().zip(&*spans).map(|(row, span)| clipped(row, span.start, span.end));
        let others = Vec::from_iter(others);
        let sources = |terms: Range<usize>| {
            let source =
                |&i: &usize| clipped(others[i], (terms.start + 1) * m, (terms.end + 1) * m);
            Vec::from_iter(step.pivots.iter().map(source))
        };
        let terms = longest(&sources(0..precision)).div_ceil(m).max(1);
        let is_split = terms > 1 && parallel::threads_for(shared) > 1;
        let middle =
            if is_split { (terms.saturating_sub(TERMS_PER_FIND) / 2).max(1) } else { terms };
        let (mut low, mut high): (Vec<_>, Vec<_>) = (targets.into_iter().zip(&step.dependent))
            .map(|(row, &i)| padded(row, &mut spans[i], terms * m).split_at_mut(middle * m))
            .unzip();

        let factors = step.factors_by_dependent();
        let mut find = || {
            rows::sub_product(modulus, &mut low, &factors, &sources(0..middle))?;
            let mut constants = Vec::from_iter(others.iter().map(|row| clipped(row, 0, m)));
            step.dependent.iter().zip(&low).for_each(|(&i, row)| constants[i] = &row[..m]);
            Step::find(modulus, &constants, shift)
        };
        if !is_split {
            return find();
        }
        let rest = || rows::sub_product(modulus, &mut high, &factors, &sources(middle..terms));
        let (found, updated) = parallel::join(shared, find, rest);
        updated.and(found)
    }
}

/// The transform that raises the order by one.
struct Step {
    /// The first independent rows of the constant term, which are multiplied by x.
    pivots: Vec<usize>,
    /// The other rows with a nonzero constant term.
    dependent: Vec<usize>,
    /// For each pivot, the multiples of it that the dependent rows lose.
    factors: Vec<u64>,
}

impl Step {
    /// The step for these constant terms of the residual, which it enters in `shift`.
    fn find(modulus: Modulus, constants: &[&[u64]], shift: &mut [i64]) -> Result<Self> {
        let mut active = Vec::from_iter(0..shift.len());
        active.retain(|&i| constants[i].iter().any(|&c| c != 0));
        active.sort_by_cached_key(|&i| shift[i]);
        // The echelon form of the transpose writes each row in terms of the first independent ones.
        let terms = Vec::from_iter(active.iter().map(|&i| constants[i]));
        let mut transpose = interleave(&terms);
        let pivots = reduce_words(modulus, &mut transpose, active.len())?.columns;

        let mut is_pivot = vec![false; active.len()];
        for &j in &pivots {
            is_pivot[j] = true;
            shift[active[j]] += 1;
        }
        let dependent = Vec::from_iter((0..active.len()).filter(|&j| !is_pivot[j]));
        let mut factors = Vec::with_capacity(pivots.len() * dependent.len());
        for row in transpose.chunks(active.len().max(1)).take(pivots.len()) {
            factors.extend(dependent.iter().map(|&j| row[j]));
        }
        let original = |places: Vec<usize>| places.into_iter().map(|j| active[j]).collect();
        Ok(Self { pivots: original(pivots), dependent: original(dependent), factors })
    }

    /// The factors, with a row for each dependent row.
    fn factors_by_dependent(&self) -> Vec<u64> {
        interleave(&Vec::from_iter(self.factors.chunks(self.dependent.len().max(1))))
    }
}

/// The `chosen` rows of the product of the steps, which is n×n.
///
/// It starts from those rows of the identity, and multiplies by each step on the right, the last
/// step first. That multiplies each pivot column by x, and takes off multiples of the dependent ones.
fn rows_of_product(modulus: Modulus, steps: &[Step], n: usize, chosen: &[usize]) -> Polys {
    let height = chosen.len();
    // Each column is held as an interleaved row, whose start moves down when it is multiplied by x.
    // A dry run finds the start from which it ends at 0, and the terms that it will have.
    let (mut starts, mut terms) = (vec![0; n], vec![1; n]);
    for step in steps.iter().rev() {
        let longest = step.dependent.iter().map(|&j| terms[j]).max().unwrap_or(0);
        for &j in &step.pivots {
            (starts[j], terms[j]) = (starts[j] + height, longest.max(terms[j] + 1));
        }
    }
    let mut columns = SlidingRows::new(n, terms.into_iter().max().unwrap_or(0) * height);
    columns.spans = starts.into_iter().map(|start| start..start).collect();
    let (mut strides, spans) = columns.parts();
    for (i, &j) in chosen.iter().enumerate() {
        padded(strides[j], &mut spans[j], height)[i] = 1;
    }
    for step in steps.iter().rev() {
        let (mut strides, spans) = columns.parts();
        let sources = step.dependent.iter().map(|&j| &take(&mut strides[j])[spans[j].clone()]);
        let sources = Vec::from_iter(sources);
        let length = longest(&sources);
        let mut targets = Vec::from_iter(step.pivots.iter().map(|&j| {
            spans[j].start -= height;
            let column = padded(take(&mut strides[j]), &mut spans[j], length);
            column[..height].fill(0);
            column
        }));
        rows::sub_combinations(modulus, &mut targets, &step.factors, &sources);
        for (&j, column) in step.pivots.iter().zip(targets) {
            spans[j].end = spans[j].start + trimmed(column).len().next_multiple_of(height);
        }
    }
    Table::from_fn(height, n, |i, j| extract(columns.row(j), height, i))
}
