//! The reverse Cuthill–McKee ordering: rows and columns in the order of a breadth-first search.
//!
//! Elimination begins with the short rows, such as those on the rim of a mesh, and peels off one
//! ring after another. If the search starts from the whole rim too, each ring lies together in memory.
//!
//! The order also breaks the ties between pivots. The two used here were measured to give the
//! shortest cycles on meshes of several shapes; others give up to twice as many entries.

use std::ops::Range;

use super::incidence::Incidence;
use super::line::Line;

/// A rim is ragged if over one of its rows in this many has an unusual length.
const RAGGED_SHARE: usize = 4;

/// The lists of this many rows stay in the nearest cache.
const ROWS_AT_A_TIME: usize = 512;

/// The order of the rows, and that of the columns that are not zero.
pub(super) fn reverse_cuthill_mckee(by_rows: &Incidence, cols: usize) -> (Vec<Line>, Vec<Line>) {
    let by_cols = by_rows.transpose(cols);
    let from_rim = Search::from_rim(by_rows, &by_cols);
    let has_rim = from_rim.is_some();
    let mut search = from_rim.unwrap_or_else(|| Search::new(by_rows, &by_cols));
    for start in 0..by_rows.lines() as Line {
        let (rows, cols) = (search.rows.order.len(), search.cols.order.len());
        search.rows.meet([start]);
        search.spread(rows, cols, &|_| true);
    }
    let Search { rows: Met { order: mut rows, .. }, cols: mut met, mut layer, .. } = search;
    rows.reverse();
    if has_rim {
        // The columns follow their innermost rows.
        met = Met::new(cols);
        rows.chunks(ROWS_AT_A_TIME).for_each(|rows| met.meet(layer.crossing(by_rows, rows)));
    }
    (rows, met.order)
}

struct Search<'a> {
    by_rows: &'a Incidence,
    by_cols: &'a Incidence,
    rows: Met,
    cols: Met,
    layer: Layer,
}

impl<'a> Search<'a> {
    fn new(by_rows: &'a Incidence, by_cols: &'a Incidence) -> Self {
        let (rows, cols) = (Met::new(by_rows.lines()), Met::new(by_cols.lines()));
        Self { by_rows, by_cols, rows, cols, layer: Layer::default() }
    }

    /// The search from the rows that are shorter than the average, if those are connected and
    /// nearly all of one length. A ragged rim would not peel evenly.
    fn from_rim(by_rows: &'a Incidence, by_cols: &'a Incidence) -> Option<Self> {
        let average = by_rows.entries().div_ceil(by_rows.lines().max(1));
        let length = |i: Line| by_rows.span(i as usize).len();
        let is_short = |i: Line| length(i) < average;
        let short = (0..by_rows.lines() as Line).filter(|&i| is_short(i));
        let mut counts = vec![0; average];
        short.clone().for_each(|i| counts[length(i)] += 1);
        let rim: usize = counts.iter().sum();
        if counts.iter().all(|&count| count < rim - rim / RAGGED_SHARE) {
            return None;
        }
        let mut search = Self::new(by_rows, by_cols);
        search.rows.meet([short.min_by_key(|&i| length(i))?]);
        search.spread(0, 0, &is_short);
        (search.rows.order.len() == rim).then(|| {
            search.spread(rim, 0, &|_| true);
            search
        })
    }

    /// Meets all that can be reached, through the rows that it `admits`, from the rows and columns
    /// that were met after the first `rows` and `cols`.
    fn spread(&mut self, mut rows: usize, mut cols: usize, admits: &impl Fn(Line) -> bool) {
        while rows < self.rows.order.len() || cols < self.cols.order.len() {
            self.cols.meet(self.layer.crossing(self.by_rows, &self.rows.order[rows..]));
            rows = self.rows.order.len();
            let reached = self.layer.crossing(self.by_cols, &self.cols.order[cols..]);
            self.rows.meet(reached.filter(|&i| admits(i)));
            cols = self.cols.order.len();
        }
    }
}

/// The lines that a search has met.
struct Met {
    order: Vec<Line>,
    is_met: Vec<bool>,
}

impl Met {
    fn new(lines: usize) -> Self {
        Self { order: Vec::with_capacity(lines), is_met: vec![false; lines] }
    }

    fn meet(&mut self, lines: impl IntoIterator<Item = Line>) {
        let is_new = |&line: &Line| !std::mem::replace(&mut self.is_met[line as usize], true);
        self.order.extend(lines.into_iter().filter(is_new));
    }
}

/// Room for the lists of a whole layer of the search.
#[derive(Default)]
struct Layer {
    spans: Vec<Range<usize>>,
    crossing: Vec<Line>,
}

impl Layer {
    /// The lists of `lines`, one after another. They are fetched in stages, in which no read from
    /// memory waits for another.
    fn crossing(&mut self, incidence: &Incidence, lines: &[Line]) -> impl Iterator<Item = Line> {
        self.spans.extend(lines.iter().map(|&line| incidence.span(line as usize)));
        self.crossing.clear();
        for span in self.spans.drain(..) {
            incidence.at(span).iter().for_each(|&line| self.crossing.push(line));
        }
        self.crossing.iter().copied()
    }
}
