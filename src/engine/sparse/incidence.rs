//! The pattern of a matrix: which rows and columns meet in a nonzero entry.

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

    pub fn entries(&self) -> usize {
        self.crossing.len()
    }

    /// The lines at some places among all lists.
    #[inline]
    pub fn at(&self, span: Range<usize>) -> &[Line] {
        &self.crossing[span]
    }

    /// Where the list of `line` lies among all.
    #[inline]
    pub fn span(&self, line: usize) -> Range<usize> {
        self.starts[line]..self.starts[line + 1]
    }

    #[inline]
    pub fn of(&self, line: usize) -> impl Iterator<Item = usize> + Clone {
        self.at(self.span(line)).iter().map(|&other| other as usize)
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
