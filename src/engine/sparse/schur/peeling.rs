//! Pivots from the pattern alone: structured Gaussian elimination (LaMacchia and Odlyzko, 1990).
//!
//! The unknowns are settled one after another. A row in which only one is unsettled, and has a unit
//! there, determines it, and that is a pivot. If there is no such row, an unknown of a row with few
//! unsettled ones is declared free. The pivots are then triangular. In the words of discrete Morse
//! theory, they are an acyclic matching.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::complement::Complement;
use super::forms::Forms;
use super::lanes::Domain;
use crate::engine::sparse::incidence::Incidence;
use crate::engine::sparse::vector::Rows;
use crate::engine::sparse::word::Word;
use crate::error::Result;
use crate::runtime::control::checkpoint;

/// Which of the rows with the fewest unsettled unknowns gives up a free one.
///
/// Neither depends much on the numbering. Both keep the chains of pivots short, and with them the
/// entries of the complement, which are sums over such chains.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Growth {
    /// The row that has had so few for the longest. This finds more pivots.
    Broad,
    /// The row that first lost an unknown. This tends to leave smaller entries.
    Compact,
}

/// A matrix or its transpose.
pub(super) struct Oriented {
    pattern: Incidence,
    /// The entries, in the order of the pattern.
    values: Vec<f64>,
}

impl Oriented {
    /// The matrix with these rows, and its transpose.
    pub fn both(rows: &Rows<Word>, cols: usize) -> [Self; 2] {
        let entries = || rows.iter().flatten();
        let pattern = Incidence::new(rows.iter().map(<[_]>::len), entries().map(|e| e.0));
        let values = Vec::from_iter(entries().map(|(_, x)| x.get() as f64));
        let mut transpose = Self { pattern: pattern.transpose(cols), values: values.clone() };
        let mut next = Vec::from_iter((0..cols).map(|j| transpose.pattern.span(j).start));
        for (&(j, _), &x) in entries().zip(&values) {
            transpose.values[next[j]] = x;
            next[j] += 1;
        }
        [Self { pattern, values }, transpose]
    }

    pub fn entries(&self) -> usize {
        self.values.len()
    }

    fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.pattern.of(i).zip(self.values[self.pattern.span(i)].iter().copied())
    }
}

/// The complement that peeling leaves of `sides[side]`.
pub(super) fn peel(
    sides: &[Oriented; 2],
    side: usize,
    growth: Growth,
    domain: Domain,
) -> Result<Complement> {
    let (a, by_cols) = (&sides[side], &sides[1 - side].pattern);
    let mut front = Front::new(&a.pattern, by_cols, growth);
    let (mut pivots, mut free, mut complete) = (Vec::new(), Vec::new(), Vec::new());
    let mut has_pivot = vec![false; a.pattern.lines()];
    while pivots.len() + free.len() < by_cols.lines()
        && let Some(i) = front.next_row()
    {
        checkpoint("finding structural pivots", pivots.len() + free.len(), by_cols.lines())?;
        // A unit is kept for the last, when it can be a pivot.
        let unsettled = a.row(i).filter(|&(j, _)| !front.is_settled[j]);
        let Some((j, x)) = unsettled.min_by_key(|&(_, x)| domain.is_unit(x)) else { continue };
        if front.unsettled[i] > 1 {
            free.push(j);
        } else if domain.is_unit(x) {
            has_pivot[i] = true;
            pivots.push((i, j, x));
        } else {
            continue;
        }
        front.settle(j, &mut complete);
    }
    for j in 0..by_cols.lines() {
        if !front.is_settled[j] {
            free.push(j);
            front.settle(j, &mut complete);
        }
    }

    // Rows and columns are stored in the order of peeling, which keeps those that meet near.
    let cols = Vec::from_iter(free.iter().copied().chain(pivots.iter().map(|pivot| pivot.1)));
    let mut numbers = vec![0; cols.len()];
    cols.iter().enumerate().for_each(|(number, &j)| numbers[j] = number);
    let (mut peeled, mut rows) = (Forms::default(), Forms::default());
    for &(i, col, pivot) in &pivots {
        let (cancel, others) = (domain.canceller(pivot), a.row(i).filter(|term| term.0 != col));
        peeled.push(numbers[col], others.map(|(j, x)| (numbers[j], cancel(x))));
    }
    for i in complete.into_iter().filter(|&i| !has_pivot[i]) {
        rows.push(i, a.row(i).map(|(j, x)| (numbers[j], x)));
    }
    let (is_transposed, width, sampled) = (side == 1, free.len(), Forms::default());
    let position = |&(i, j, _): &(usize, usize, f64)| if is_transposed { (j, i) } else { (i, j) };
    let pivots = pivots.iter().map(position).collect();
    Ok(Complement { domain, is_transposed, width, cols, pivots, rows, peeled, sampled })
}

/// The rows, ordered by their numbers of unsettled unknowns.
struct Front<'a> {
    by_cols: &'a Incidence,
    growth: Growth,
    is_settled: Vec<bool>,
    unsettled: Vec<usize>,
    /// The rows with one unsettled unknown, first come, first served.
    ready: VecDeque<usize>,
    /// The others as (unsettled unknowns, turn, row). An entry is stale once that number has fallen.
    waiting: BinaryHeap<Reverse<(u32, u32, u32)>>,
    /// The turn of each row among its equals, once it has lost an unknown.
    turns: Vec<Option<u32>>,
    clock: u32,
}

impl<'a> Front<'a> {
    fn new(by_rows: &Incidence, by_cols: &'a Incidence, growth: Growth) -> Self {
        let rows = by_rows.lines();
        let mut front = Self {
            by_cols,
            growth,
            is_settled: vec![false; by_cols.lines()],
            unsettled: (0..rows).map(|i| by_rows.span(i).len()).collect(),
            ready: VecDeque::new(),
            waiting: BinaryHeap::new(),
            turns: vec![None; rows],
            clock: 0,
        };
        (0..rows).for_each(|i| front.enqueue(i, u32::MAX));
        front
    }

    fn enqueue(&mut self, i: usize, turn: u32) {
        match self.unsettled[i] {
            0 => {}
            1 => self.ready.push_back(i),
            count => self.waiting.push(Reverse((count as u32, turn, i as u32))),
        }
    }

    fn next_row(&mut self) -> Option<usize> {
        self.ready.pop_front().or_else(|| {
            let mut waiting = std::iter::from_fn(|| self.waiting.pop());
            let found =
                waiting.find(|Reverse((n, _, i))| self.unsettled[*i as usize] == *n as usize);
            found.map(|Reverse((_, _, i))| i as usize)
        })
    }

    /// Settles the unknown `j`, and adds the rows that had no other left to `complete`.
    fn settle(&mut self, j: usize, complete: &mut Vec<usize>) {
        self.is_settled[j] = true;
        for i in self.by_cols.of(j) {
            self.clock = self.clock.saturating_add(1);
            self.unsettled[i] -= 1;
            let first_turn = *self.turns[i].get_or_insert(self.clock);
            self.enqueue(i, if self.growth == Growth::Compact { first_turn } else { self.clock });
            complete.extend((self.unsettled[i] == 0).then_some(i));
        }
    }
}
