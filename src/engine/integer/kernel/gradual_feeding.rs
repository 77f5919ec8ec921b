//! A short basis of the α with z·α ≡ 0 modulo e, by gradual feeding (van Hoeij and Novocin, 2010).
//!
//! This is an extended gcd of e and z with small multipliers. Each row is a vector α with its
//! remainder c ≡ z·α. A few rows, the core, are LLL-reduced again and again, each time seeing a few
//! more bits of c, so that machine floats suffice. The other rows are only rounded against them.
//! In the end one row holds the gcd, and all others have c = 0: they are the basis.
//!
//! When the numbers are long, many rounds run on their leading digits alone and are then applied
//! at once, as in Lehmer's gcd. That is called a leap here.
//!
//! The float reducer is that of `lll`, but the driver is not: this one keeps the long c apart from
//! the short α, and leaves most rows out of the reduction.

use super::rounding::{Candidates, Move, Round, Scale};
use crate::engine::digits::{Digits, Operand};
use crate::engine::lll::float::{Orthogonal, Rows};
use crate::error::Result;
use crate::modular::float::max_magnitude;
use crate::runtime::control::checkpoint;
use crate::runtime::cutoff::{Cutoff, Tuning};
use crate::runtime::estimate::steps;
use crate::runtime::parallel;

/// Floats treat what is smaller than this share of the largest α as noise.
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
/// A leap pays once a row has this many digits, beyond ten for each coordinate.
const LEAP_DIGITS: Cutoff = Cutoff { tuned: 250, lowered: 10 };
/// The leading bits of α that a leap works on.
const LEAP_ALPHA_BITS: f64 = 100.0;
/// The leading bits of c that it works on.
const LEAP_C_BITS: Tuning = Tuning { tuned: 900, lowered: 150 };
/// A leap ends when the digits that it dropped come within this many bits of the largest entry.
const LEAP_MARGIN_BITS: f64 = 64.0;

/// `core` holds e and the z of the core's coordinates, and `others` the rest of z, all multiples
/// of the gcd of `core`. Returns a basis for the core's coordinates, followed by what completes
/// each other unit vector to a solution. `None` means that floats did not suffice for this z.
pub(super) fn short_solutions(core: Digits, others: Digits) -> Result<Option<Digits>> {
    let (size, total) = (core.rows - 1, core.longest().1);
    // A round takes a few nanoseconds for each digit.
    let round_time = 4.0 * (others.data.len() as f64 + steps([others.rows, size]));
    let batch = ((parallel::BETWEEN_REPORTS / round_time) as usize).clamp(1, BATCH_ROUNDS.get());
    let blocks = others.into_blocks(BLOCK_ROWS.get()).into_iter();
    let mut blocks = Vec::from_iter(blocks.map(|c| Candidates::new(c, size)));
    let (mut core, mut moves) = (Core::new(core, !blocks.is_empty()), Vec::new());
    while core.state == State::Running || !moves.is_empty() {
        checkpoint("shortening the basis", (total - core.bits) as usize, total as usize)?;
        // The core runs one batch ahead of the other rows.
        let nanoseconds = round_time * moves.len() as f64;
        let (next, followed) = parallel::join(
            nanoseconds,
            || core.advance(batch),
            || parallel::map(&mut blocks, nanoseconds, |block| block.follow(&moves)),
        );
        if core.state == State::Failed
            || followed.into_iter().collect::<Result<Vec<bool>>>()?.contains(&false)
        {
            return next.map(|_| None);
        }
        moves = next?;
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

/// The few rows that are LLL-reduced.
struct Core {
    rows: Candidates,
    /// The α of the rows that have left with c = 0.
    finished: Digits,
    /// Whether there are other rows, which need a record of the moves.
    has_followers: bool,
    state: State,
    /// The length of c when it last fell, and the rounds since.
    bits: f64,
    stalls: usize,
}

impl Core {
    fn new(c: Digits, has_followers: bool) -> Self {
        let size = c.rows - 1;
        let mut rows = Candidates::new(c, size);
        (0..size).for_each(|j| rows.alpha.row_mut(j + 1)[j] = 1.0);
        Self::of(rows, has_followers)
    }

    fn of(rows: Candidates, has_followers: bool) -> Self {
        let (finished, bits) =
            (Digits::zeros(rows.c.radix, 0, rows.alpha.cols, 1), rows.c.longest().1);
        Self { rows, finished, has_followers, state: State::Running, bits, stalls: 0 }
    }

    /// Makes up to `count` moves, and returns them if there are other rows to follow.
    fn advance(&mut self, count: usize) -> Result<Vec<Move>> {
        let mut moves = Vec::new();
        for _ in 0..count {
            if self.state != State::Running {
                break;
            } else if let Some(leap) = self.leap()? {
                moves.extend(self.has_followers.then_some(leap));
            } else {
                moves.extend(self.round()?.map(Move::Round));
            }
        }
        Ok(moves)
    }

    fn round(&mut self) -> Result<Option<Round>> {
        let scale = Scale::of(&self.rows);
        let mut floats = scale.view(&self.rows);
        if self.retire(|i| max_magnitude(floats.row(i)) < RETIRED) {
            floats = scale.view(&self.rows);
        }
        let is_last = (0..floats.count).filter(|&i| !self.rows.is_finished(i)).count() == 1;
        self.reduce(scale, &floats, is_last)
    }

    /// One round of LLL on the core, seen as `floats`. The last one only retires the finished rows.
    fn reduce(&mut self, scale: Scale, floats: &Rows, is_last: bool) -> Result<Option<Round>> {
        let (orthogonal, count) = (Orthogonal::new(floats, FLOOR)?, floats.count);
        let pseudo_inverse =
            self.has_followers.then(|| orthogonal.coordinates(&Rows::identity(floats.cols), false));
        let core = self.rows.operands();
        if is_last {
            self.retire(|_| true);
            self.state = State::Done;
        } else if let Some(transform) = orthogonal.reduce(DELTA)?.filter(|_| self.stalls <= STALLS)
        {
            self.transform(
                &Digits::from_floats(self.finished.radix, count, count, transform),
                &core,
            )?;
        } else {
            self.state = State::Failed;
        }
        Ok(pseudo_inverse.map(|pseudo_inverse| Round { scale, pseudo_inverse, core, is_last }))
    }

    fn transform(&mut self, transform: &Digits, core: &[Operand]) -> Result<()> {
        for (part, operand) in self.rows.parts_mut().zip(core) {
            *part = transform.times(operand)?;
        }
        let bits = self.rows.c.longest().1;
        (self.stalls, self.bits) =
            if bits > self.bits - 1.0 { (self.stalls + 1, self.bits) } else { (0, bits) };
        Ok(())
    }

    /// As many rounds as the leading digits allow, if the rows are long enough for that to pay.
    ///
    /// Anything unusual, such as a row that may retire, is left to a round on the whole rows.
    fn leap(&mut self) -> Result<Option<Move>> {
        let Candidates { alpha, c, .. } = &self.rows;
        let (radix, count) = (c.radix, c.rows);
        if LEAP_DIGITS > (alpha.stride() + c.depth).saturating_sub(10 * alpha.cols)
            || self.stalls > 0
        {
            return Ok(None);
        }
        let cut = [(alpha, LEAP_ALPHA_BITS), (c, LEAP_C_BITS.get() as f64)]
            .map(|(part, bits)| part.used_depth().saturating_sub(radix.depth_for(bits) + 1));
        let mut identity = Digits::zeros(radix, count, count, 1);
        (0..count).for_each(|i| identity.row_mut(i)[i] = 1.0);
        let mut inner = Self::of(self.rows.leading(cut, identity), self.has_followers);
        let (mut rounds, start) = (Vec::new(), inner.bits);
        while inner.is_precise(cut) && inner.state == State::Running && inner.stalls == 0 {
            let scale = Scale::of(&inner.rows);
            let floats = scale.view(&inner.rows);
            if (0..count).any(|i| max_magnitude(floats.row(i)) < RETIRED) {
                break;
            }
            rounds.extend(inner.reduce(scale, &floats, false)?);
        }
        let Some(history) = inner.rows.history.filter(|_| inner.bits < start) else {
            return Ok(None);
        };
        let core = self.rows.operands();
        self.transform(&history, &core)?;
        Ok(Some(Move::Leap { cut, rounds, core }))
    }

    /// Whether the digits below `cut` are still negligible, now that the history has magnified them.
    fn is_precise(&self, cut: [usize; 2]) -> bool {
        let noise = |part: usize| match &self.rows.history {
            Some(history) if cut[part] > 0 => history.longest().1 + LEAP_MARGIN_BITS,
            _ => 0.0,
        };
        self.bits > noise(1).max(LEAP_MARGIN_BITS) && self.rows.alpha.longest().1 >= noise(0)
    }

    /// Moves the chosen rows out of the core if they are finished. Returns whether any were.
    fn retire(&mut self, is_chosen: impl Fn(usize) -> bool) -> bool {
        let retires = |&i: &usize| self.rows.is_finished(i) && is_chosen(i);
        if !(0..self.rows.c.rows).any(|i| retires(&i)) {
            return false;
        }
        let (retired, kept): (Vec<usize>, Vec<usize>) = (0..self.rows.c.rows).partition(retires);
        self.finished.append(self.rows.alpha.select(retired, self.rows.alpha.depth));
        for part in self.rows.parts_mut() {
            *part = part.select(kept.iter().copied(), part.depth);
        }
        true
    }
}
