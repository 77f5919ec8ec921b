//! The pattern of a matrix, and the breadth-first search through it.

use std::ops::Range;

use super::line::Line;

/// For each line of a matrix, the lines that cross it in a nonzero entry.
pub(super) struct Incidence {
    starts: Vec<usize>,
    crossing: Vec<Line>,
}

impl Incidence {
    /// From the lengths of the lines, and their lists one after another.
    pub fn new(
        lengths: impl Iterator<Item = usize>,
        crossing: impl Iterator<Item = usize>,
    ) -> Self {
        let mut starts = Vec::from_iter(std::iter::once(0).chain(lengths));
        (1..starts.len()).for_each(|line| starts[line] += starts[line - 1]);
        let mut lines = Vec::with_capacity(starts[starts.len() - 1]);
        crossing.for_each(|line| lines.push(line as Line));
        Self { starts, crossing: lines }
    }

    pub fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where the list of `line` lies among all.
    #[inline]
    pub fn span(&self, line: usize) -> Range<usize> {
        self.starts[line]..self.starts[line + 1]
    }

    #[inline]
    pub fn of(&self, line: usize) -> impl Iterator<Item = usize> + Clone {
        self.crossing[self.span(line)].iter().map(|&other| other as usize)
    }

    /// The lists of the `count` crossing lines.
    pub fn transpose(&self, count: usize) -> Self {
        let mut next: Vec<Line> = vec![0; count];
        self.crossing.iter().for_each(|&line| next[line as usize] += 1);
        let lengths = next.iter().map(|&length| length as usize);
        let mut transpose = Self::new(lengths, std::iter::repeat_n(0, self.crossing.len()));
        // Filling each list from its end moves its end to its start.
        transpose.starts.remove(0);
        transpose.starts.push(self.crossing.len());
        for line in (0..self.lines()).rev() {
            for other in self.of(line) {
                transpose.starts[other] -= 1;
                transpose.crossing[transpose.starts[other]] = line as Line;
            }
        }
        transpose
    }
}

/// The rows, and the columns that are not zero, in the order in which the search meets them.
pub(super) fn breadth_first(by_rows: &Incidence, cols: usize) -> (Vec<Line>, Vec<Line>) {
    let by_cols = by_rows.transpose(cols);
    let (mut rows, mut cols) = (Met::new(by_rows.lines()), Met::new(cols));
    let mut layer = Layer::default();
    for start in 0..by_rows.lines() as Line {
        let mut searched = rows.order.len();
        rows.meet(&[start]);
        while searched < rows.order.len() {
            let first_new = cols.order.len();
            cols.meet(layer.crossing(by_rows, &rows.order[searched..]));
            searched = rows.order.len();
            rows.meet(layer.crossing(&by_cols, &cols.order[first_new..]));
        }
    }
    (rows.order, cols.order)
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

    fn meet(&mut self, lines: &[Line]) {
        let is_new = |&&line: &&Line| !std::mem::replace(&mut self.is_met[line as usize], true);
        self.order.extend(lines.iter().filter(is_new));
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
    fn crossing(&mut self, incidence: &Incidence, lines: &[Line]) -> &[Line] {
        self.spans.extend(lines.iter().map(|&line| incidence.span(line as usize)));
        self.crossing.clear();
        for span in self.spans.drain(..) {
            incidence.crossing[span].iter().for_each(|&line| self.crossing.push(line));
        }
        &self.crossing
    }
}
