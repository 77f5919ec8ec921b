//! A short basis of the α with z·α ≡ 0 modulo e.
//!
//! This is an extended gcd of e and z with small multipliers. Each row is a vector α with its
//! remainder c ≡ z·α. A few rows, the core, are LLL-reduced again and again, each time seeing a few
//! more bits of c, so that machine floats suffice. The other rows are only rounded against them.
//! In the end one row holds the gcd, and all others have c = 0: they are the basis.

use crate::control::checkpoint;
use crate::engine::integer::lifting::{Digits, Operand};
use crate::engine::integer::lll::float::{Orthogonal, Rows, negated_rounded_product};
use crate::error::Result;
use crate::modular::float::max_magnitude;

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

/// Vectors on the core's coordinates, with their remainders in one column.
struct Remainders {
    alpha: Digits,
    c: Digits,
}

/// `core` holds e and the z of the core's coordinates, and `others` the rest of z, all multiples
/// of the gcd of `core`. Returns a basis for the core's coordinates, followed by what completes
/// each other unit vector to a solution. `None` means that floats did not suffice for this z.
pub(super) fn short_solutions(core: Digits, others: Digits) -> Result<Option<Digits>> {
    let (radix, size) = (core.radix, core.rows - 1);
    let mut core = Remainders { alpha: Digits::zeros(radix, size + 1, size, 1), c: core };
    (0..size).for_each(|j| core.alpha.row_mut(j + 1)[j] = 1.0);
    let mut others = Remainders { alpha: Digits::zeros(radix, others.rows, size, 1), c: others };
    let mut basis = Digits::zeros(radix, 0, size, 1);
    let (total, mut bits, mut stalls) = (core.c.longest().1, f64::INFINITY, 0);
    loop {
        let unfinished = (0..core.c.rows).filter(|&i| !core.is_finished(i)).count();
        let left = core.c.longest().1;
        stalls = if left > bits - 1.0 { stalls + 1 } else { 0 };
        bits = left;
        checkpoint("shortening the basis", (total - bits) as usize, total as usize)?;
        if stalls > STALLS {
            return Ok(None);
        }
        let (scale, rows) = Scale::of(&core);
        let is_tiny = |i: usize| max_magnitude(&rows.row(i)[..size]) < RETIRED;
        let retires = |i: &usize| core.is_finished(*i) && is_tiny(*i);
        if (0..rows.count).any(|i| retires(&i)) {
            let (retired, kept): (Vec<usize>, Vec<usize>) = (0..rows.count).partition(retires);
            basis.append(core.alpha.select(retired, core.alpha.depth));
            core = core.select(&kept);
            bits = f64::INFINITY;
            continue;
        }
        let orthogonal = Orthogonal::new(&rows, FLOOR)?;
        let operands = [Operand::new(&core.alpha), Operand::new(&core.c)];
        if !others.round_against(&orthogonal, &scale, &operands)? {
            return Ok(None);
        }
        if unfinished > 1 {
            let Some(proposal) = orthogonal.reduce(DELTA)? else { return Ok(None) };
            let transform = Digits::from_floats(radix, rows.count, rows.count, proposal);
            core = Remainders {
                alpha: transform.times(&operands[0])?,
                c: transform.times(&operands[1])?,
            };
        } else if others.c.used_depth() == 0 {
            let finished = (0..rows.count).filter(|&i| core.is_finished(i));
            basis.append(core.alpha.select(finished, core.alpha.depth));
            basis.append(others.alpha);
            basis.trim();
            return Ok(Some(basis));
        }
    }
}

impl Remainders {
    fn is_finished(&self, i: usize) -> bool {
        self.c.entry_is_zero(i, 0)
    }

    fn select(&self, rows: &[usize]) -> Self {
        let [mut alpha, mut c] =
            [&self.alpha, &self.c].map(|part| part.select(rows.iter().copied(), part.depth));
        alpha.trim();
        c.trim();
        Self { alpha, c }
    }

    /// Subtracts from each row the rounded closest combination of the core. Returns whether the
    /// multipliers were in range.
    fn round_against(
        &mut self,
        core: &Orthogonal,
        scale: &Scale,
        operands: &[Operand; 2],
    ) -> Result<bool> {
        if self.c.rows == 0 {
            return Ok(true);
        }
        let dimension = self.alpha.cols + 1;
        let mut units = Rows::zeros(dimension, dimension);
        (0..dimension).for_each(|j| units.row_mut(j)[j] = 1.0);
        let multipliers =
            negated_rounded_product(&scale.view(self), &core.coordinates(&units, false));
        let in_range = max_magnitude(&multipliers) < MAX_MULTIPLIER;
        if in_range {
            let multipliers =
                Digits::from_floats(self.c.radix, self.c.rows, core.lower.count, multipliers);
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
    /// The scale, and the core seen in it.
    fn of(core: &Remainders) -> (Self, Rows) {
        let unit = |part: &Digits, size: f64| {
            let mut floats = Rows::zeros(part.rows, part.cols);
            part.approximate(part.depth, 1.0, floats.columns_mut(0));
            let largest = floats.max_magnitude();
            (part.depth, if largest > 0.0 { size / largest } else { 1.0 })
        };
        let scale = Self { units: [unit(&core.alpha, 1.0), unit(&core.c, FED)] };
        let rows = scale.view(core);
        (scale, rows)
    }

    fn view(&self, rows: &Remainders) -> Rows {
        let [(alpha_top, alpha_weight), (c_top, c_weight)] = self.units;
        let mut floats = Rows::zeros(rows.c.rows, rows.alpha.cols + 1);
        rows.alpha.approximate(alpha_top, alpha_weight, floats.columns_mut(0));
        rows.c.approximate(c_top, c_weight, floats.columns_mut(rows.alpha.cols));
        floats
    }
}
