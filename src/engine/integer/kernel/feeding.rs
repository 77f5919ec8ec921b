//! A short basis of the α with z·α ≡ 0 modulo e.
//!
//! This is an extended gcd of e and z with small multipliers. Each row is a vector α with its
//! remainder c ≡ z·α. A few rows, the core, are LLL-reduced again and again, each time seeing a few
//! more bits of c, so that machine floats suffice. The other rows are only rounded against them.
//! In the end one row holds the gcd, and all others have c = 0: they are the basis.

use super::rounding::{Remainders, Round, Scale};
use crate::engine::digits::{Digits, Operand};
use crate::engine::lll::float::{Orthogonal, Rows};
use crate::error::Result;
use crate::modular::float::max_magnitude;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::Tuning;
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// The precision that α is trusted to, as a share of its largest entry.
const FLOOR: f64 = 1.0 / (1u64 << 24) as f64;
/// A finished row this much shorter than the longest leaves the core, where it would need huge
/// multipliers.
const RETIRED: f64 = 1.0 / 64.0;
/// A weak reduction: a stronger one takes twice the swaps to save a bit or two.
const DELTA: f64 = 0.6;
/// A round that shortens c by less than a bit has met a huge quotient. After this many, give up.
const STALLS: usize = 3;
/// The other rows go through this many rounds at a time, which keeps a block of them in the cache.
const BATCH_ROUNDS: Tuning = Tuning { tuned: 16, lowered: 2 };
/// The rows in such a block.
const BLOCK_ROWS: Tuning = Tuning { tuned: 48, lowered: 3 };

/// `core` holds e and the z of the core's coordinates, and `others` the rest of z, all multiples
/// of the gcd of `core`. Returns a basis for the core's coordinates, followed by what completes
/// each other unit vector to a solution. `None` means that floats did not suffice for this z.
pub(super) fn short_solutions(core: Digits, others: Digits) -> Result<Option<Digits>> {
    let (size, total) = (core.rows - 1, core.longest().1);
    // A round takes a few nanoseconds for each digit.
    let round_time = 4.0 * (others.data.len() as f64 + steps([others.rows, size]));
    let batch = ((parallel::BETWEEN_REPORTS / round_time) as usize).clamp(1, BATCH_ROUNDS.get());
    let blocks = others.into_blocks(BLOCK_ROWS.get()).into_iter();
    let mut blocks = Vec::from_iter(blocks.map(|c| Remainders::new(c, size)));
    let (mut core, mut rounds) = (Core::new(core, !blocks.is_empty()), Vec::new());
    while core.state == State::Running || !rounds.is_empty() {
        checkpoint("shortening the basis", (total - core.bits) as usize, total as usize)?;
        // The core runs one batch ahead of the other rows.
        let nanoseconds = round_time * rounds.len() as f64;
        let (next, followed) = parallel::join(
            nanoseconds,
            || core.advance(batch),
            || parallel::map(&mut blocks, nanoseconds, |block| block.follow(&rounds)),
        );
        if core.state == State::Failed
            || followed.into_iter().collect::<Result<Vec<bool>>>()?.contains(&false)
        {
            return next.map(|_| None);
        }
        rounds = next?;
    }
    let mut basis = core.finished;
    basis.trim();
    let depth = blocks.iter().map(|block| block.alpha.used_depth()).fold(basis.depth, usize::max);
    for mut block in blocks {
        block.alpha.set_depth(depth);
        basis.append(block.alpha);
    }
    Ok(Some(basis))
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Running,
    Done,
    Failed,
}

struct Core {
    rows: Remainders,
    /// The α of the rows that have left with c = 0.
    finished: Digits,
    has_followers: bool,
    state: State,
    /// The length of c when it last fell, and the rounds since.
    bits: f64,
    stalls: usize,
}

impl Core {
    fn new(c: Digits, has_followers: bool) -> Self {
        let (size, bits) = (c.rows - 1, c.longest().1);
        let finished = Digits::zeros(c.radix, 0, size, 1);
        let mut rows = Remainders::new(c, size);
        (0..size).for_each(|j| rows.alpha.row_mut(j + 1)[j] = 1.0);
        Self { rows, finished, has_followers, state: State::Running, bits, stalls: 0 }
    }

    /// Runs up to `count` rounds, and returns what the other rows need to follow them.
    fn advance(&mut self, count: usize) -> Result<Vec<Round>> {
        let mut rounds = Vec::new();
        for _ in 0..count {
            if self.state == State::Running {
                rounds.extend(self.round()?);
            }
        }
        Ok(rounds)
    }

    fn round(&mut self) -> Result<Option<Round>> {
        let scale = Scale::of(&self.rows);
        let mut floats = scale.view(&self.rows);
        if self.retire(|i| max_magnitude(floats.row(i)) < RETIRED) {
            floats = scale.view(&self.rows);
        }
        let (orthogonal, count) = (Orthogonal::new(&floats, FLOOR)?, floats.count);
        let pseudo_inverse =
            self.has_followers.then(|| orthogonal.coordinates(&Rows::identity(floats.cols), false));
        let operands = [Operand::new(&self.rows.alpha), Operand::new(&self.rows.c)];
        let is_last = (0..count).filter(|&i| !self.rows.is_finished(i)).count() == 1;
        if is_last {
            self.retire(|_| true);
            self.state = State::Done;
        } else if let Some(transform) = orthogonal.reduce(DELTA)?.filter(|_| self.stalls <= STALLS)
        {
            let transform = Digits::from_floats(self.finished.radix, count, count, transform);
            self.rows = Remainders {
                alpha: transform.times(&operands[0])?,
                c: transform.times(&operands[1])?,
            };
            let bits = self.rows.c.longest().1;
            (self.stalls, self.bits) =
                if bits > self.bits - 1.0 { (self.stalls + 1, self.bits) } else { (0, bits) };
        } else {
            self.state = State::Failed;
        }
        Ok(pseudo_inverse.map(|pseudo_inverse| Round { scale, pseudo_inverse, operands, is_last }))
    }

    /// Moves the chosen rows out of the core if they are finished. Returns whether any were.
    fn retire(&mut self, is_chosen: impl Fn(usize) -> bool) -> bool {
        let retires = |&i: &usize| self.rows.is_finished(i) && is_chosen(i);
        if !(0..self.rows.c.rows).any(|i| retires(&i)) {
            return false;
        }
        let (retired, kept): (Vec<usize>, Vec<usize>) = (0..self.rows.c.rows).partition(retires);
        self.finished.append(self.rows.alpha.select(retired, self.rows.alpha.depth));
        for part in [&mut self.rows.alpha, &mut self.rows.c] {
            *part = part.select(kept.iter().copied(), part.depth);
        }
        true
    }
}
