//! A short basis of the α with z·α ≡ 0 modulo e.
//!
//! This is an extended gcd of e and z with small multipliers. Each row is a vector α with its
//! remainder c ≡ z·α. A few rows, the core, are LLL-reduced again and again, each time seeing a few
//! more bits of c, so that machine floats suffice. The other rows are only rounded against them.
//! In the end one row holds the gcd, and all others have c = 0: they are the basis.

use crate::control::checkpoint;
use crate::cutoff::Cutoff;
use crate::engine::integer::lifting::{Digits, Operand};
use crate::engine::integer::lll::float::{Orthogonal, Rows, negated_rounded_product};
use crate::error::Result;
use crate::modular::float::max_magnitude;
use crate::modular::parallel;

/// The weight of c against α in each round. Rounding meets its square, which must stay well within
/// the precision, and its multipliers then fit one digit.
const FED: f64 = (1u64 << 20) as f64;
/// The precision that α is trusted to, as a share of its largest entry.
const FLOOR: f64 = 1.0 / (1u64 << 24) as f64;
/// A finished row this much shorter than the longest leaves the core, where it would need huge
/// multipliers.
const RETIRED: f64 = 1.0 / 64.0;
/// A weak reduction: a stronger one takes twice the swaps to save a bit or two.
const DELTA: f64 = 0.6;
/// Multipliers up to this are exact.
const MAX_MULTIPLIER: f64 = (1u64 << 50) as f64;
/// A round that shortens c by less than a bit has met a huge quotient. After this many, give up.
const STALLS: usize = 3;
/// The other rows go through this many rounds at a time, which keeps a block of them in the cache.
const BATCH_ROUNDS: Cutoff = Cutoff { tuned: 16, lowered: 2 };
/// The rows in such a block.
const BLOCK_ROWS: Cutoff = Cutoff { tuned: 96, lowered: 3 };

/// Vectors on the core's coordinates, with their remainders in one column.
struct Remainders {
    alpha: Digits,
    c: Digits,
}

/// The core as it was in one round, ready for the other rows to be rounded against it.
struct Round {
    scale: Scale,
    /// Takes a row, seen in `scale`, to the coefficients of the closest combination of the core.
    pseudo_inverse: Rows,
    operands: [Operand; 2],
}

/// `core` holds e and the z of the core's coordinates, and `others` the rest of z, all multiples
/// of the gcd of `core`. Returns a basis for the core's coordinates, followed by what completes
/// each other unit vector to a solution. `None` means that floats did not suffice for this z.
pub(super) fn short_solutions(core: Digits, others: &Digits) -> Result<Option<Digits>> {
    let (radix, size) = (core.radix, core.rows - 1);
    let without_alpha = |c: Digits| Remainders { alpha: Digits::zeros(radix, c.rows, size, 1), c };
    let mut core = without_alpha(core);
    (0..size).for_each(|j| core.alpha.row_mut(j + 1)[j] = 1.0);
    let block =
        |top: usize| others.select(top..others.rows.min(top + BLOCK_ROWS.get()), others.depth);
    let mut blocks =
        Vec::from_iter((0..others.rows).step_by(BLOCK_ROWS.get()).map(block).map(without_alpha));
    let (mut basis, mut rounds) = (Digits::zeros(radix, 0, size, 1), Vec::new());
    let (total, mut bits, mut stalls) = (core.c.longest().1, f64::INFINITY, 0);
    loop {
        let left = core.c.longest().1;
        (stalls, bits) = (if left > bits - 1.0 { stalls + 1 } else { 0 }, left);
        checkpoint("shortening the basis", (total - bits) as usize, total as usize)?;
        if stalls > STALLS {
            return Ok(None);
        }
        let (scale, rows) = core.retire_short_rows(&mut basis);
        let orthogonal = Orthogonal::new(&rows, FLOOR)?;
        let operands = [Operand::new(&core.alpha), Operand::new(&core.c)];
        let pseudo_inverse = orthogonal
            .coordinates(&Rows::identity(if blocks.is_empty() { 0 } else { size + 1 }), false);
        let finished = Vec::from_iter((0..rows.count).filter(|&i| core.is_finished(i)));
        let is_last = finished.len() + 1 == rows.count;
        if !is_last {
            let Some(transform) = orthogonal.reduce(DELTA)? else { return Ok(None) };
            let transform = Digits::from_floats(radix, rows.count, rows.count, transform);
            core = Remainders {
                alpha: transform.times(&operands[0])?,
                c: transform.times(&operands[1])?,
            };
        }
        rounds.push(Round { scale, pseudo_inverse, operands });
        if (is_last || rounds.len() == BATCH_ROUNDS.get())
            && !round_all(&mut blocks, &std::mem::take(&mut rounds))?
        {
            return Ok(None);
        }
        if is_last && blocks.iter().all(|block| block.c.used_depth() == 0) {
            basis.append(core.alpha.select(finished, core.alpha.depth));
            blocks.into_iter().for_each(|block| basis.append(block.alpha));
            basis.trim();
            return Ok(Some(basis));
        }
    }
}

/// Takes every block through `rounds`. Returns whether all multipliers were in range.
fn round_all(blocks: &mut [Remainders], rounds: &[Round]) -> Result<bool> {
    /// This many blocks take a fraction of a second, even with thousands of digits.
    const BLOCKS_A_REPORT: usize = 16;
    let (total, mut in_range) = (blocks.len(), true);
    for (k, blocks) in blocks.chunks_mut(BLOCKS_A_REPORT).enumerate() {
        checkpoint("shortening the basis", k * BLOCKS_A_REPORT, total)?;
        let numbers: usize =
            blocks.iter().map(|block| block.alpha.data.len() + block.c.data.len()).sum();
        let results = parallel::map(blocks, 2 * numbers * rounds.len(), |block| {
            rounds
                .iter()
                .try_fold(true, |in_range, round| Ok(in_range && block.round_against(round)?))
        });
        in_range &= results.into_iter().collect::<Result<Vec<bool>>>()?.iter().all(|&ok| ok);
    }
    Ok(in_range)
}

impl Remainders {
    fn is_finished(&self, i: usize) -> bool {
        self.c.entry_is_zero(i, 0)
    }

    /// Moves the finished rows that are far shorter than the rest to `basis`, and returns what
    /// remains in its scale.
    fn retire_short_rows(&mut self, basis: &mut Digits) -> (Scale, Rows) {
        let scale = Scale::of(self);
        let rows = scale.view(self);
        let retires = |&i: &usize| self.is_finished(i) && max_magnitude(rows.row(i)) < RETIRED;
        if !(0..rows.count).any(|i| retires(&i)) {
            return (scale, rows);
        }
        let (retired, kept): (Vec<usize>, Vec<usize>) = (0..rows.count).partition(retires);
        basis.append(self.alpha.select(retired, self.alpha.depth));
        for part in [&mut self.alpha, &mut self.c] {
            *part = part.select(kept.iter().copied(), part.depth);
        }
        let rows = scale.view(self);
        (scale, rows)
    }

    /// Subtracts from each row the rounded closest combination of the core. Returns whether the
    /// multipliers were in range.
    fn round_against(&mut self, Round { scale, pseudo_inverse, operands }: &Round) -> Result<bool> {
        let multipliers = negated_rounded_product(&scale.view(self), pseudo_inverse);
        let in_range = max_magnitude(&multipliers) < MAX_MULTIPLIER;
        if in_range {
            let multipliers =
                Digits::from_floats(self.c.radix, self.c.rows, pseudo_inverse.cols, multipliers);
            self.alpha.add_product(&multipliers, &operands[0])?;
            self.c.add_product(&multipliers, &operands[1])?;
        }
        Ok(in_range)
    }
}

/// The units in which the core's largest α is one and its largest c is `FED`.
struct Scale {
    /// For α and for c: a place, and the weight of a digit there.
    units: [(usize, f64); 2],
}

impl Scale {
    fn of(core: &Remainders) -> Self {
        let unit = |part: &Digits, size: f64| {
            let (mut floats, top) = (Rows::zeros(part.rows, part.cols), part.used_depth());
            part.approximate(top, 1.0, floats.columns_mut(0));
            let largest = floats.max_magnitude();
            (top, if largest > 0.0 { size / largest } else { 1.0 })
        };
        Self { units: [unit(&core.alpha, 1.0), unit(&core.c, FED)] }
    }

    fn view(&self, rows: &Remainders) -> Rows {
        let [(alpha_top, alpha_weight), (c_top, c_weight)] = self.units;
        let mut floats = Rows::zeros(rows.c.rows, rows.alpha.cols + 1);
        rows.alpha.approximate(alpha_top, alpha_weight, floats.columns_mut(0));
        rows.c.approximate(c_top, c_weight, floats.columns_mut(rows.alpha.cols));
        floats
    }
}
