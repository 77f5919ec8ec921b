//! Vectors with their remainders, and how they are rounded against a core that is being reduced.

use crate::engine::digits::{Digits, Operand};
use crate::engine::lll::float::{Rows, negated_rounded_product};
use crate::error::Result;
use crate::modular::float::max_magnitude;

/// The weight of c against α in each round. Rounding meets its square, which must stay well within
/// the precision, and its multipliers then fit one digit.
const FED: f64 = (1u64 << 20) as f64;
/// Multipliers up to this are exact.
const MAX_MULTIPLIER: f64 = (1u64 << 50) as f64;
/// The last round usually leaves c = 0 at once. It is repeated this often before giving up.
const LAST_ROUND_REPEATS: usize = 3;

/// Vectors α on the core's coordinates, with their remainders c in one column.
pub(super) struct Remainders {
    pub alpha: Digits,
    pub c: Digits,
}

/// The core as it was in one round.
pub(super) struct Round {
    pub scale: Scale,
    /// Takes a row, seen in `scale`, to the coefficients of the closest combination of the core.
    pub pseudo_inverse: Rows,
    /// Its α and its c.
    pub operands: [Operand; 2],
    pub is_last: bool,
}

impl Remainders {
    /// These remainders beside zero vectors of the given length.
    pub fn new(c: Digits, size: usize) -> Self {
        Self { alpha: Digits::zeros(c.radix, c.rows, size, 1), c }
    }

    pub fn is_finished(&self, i: usize) -> bool {
        self.c.entry_is_zero(i, 0)
    }

    /// Rounds all rows against each core in turn. Returns whether floats sufficed.
    pub fn follow(&mut self, rounds: &[Round]) -> Result<bool> {
        for round in rounds {
            let mut repeats = 0;
            while repeats == 0 || (round.is_last && self.c.used_depth() > 0) {
                if repeats > LAST_ROUND_REPEATS || !self.round_against(round)? {
                    return Ok(false);
                }
                repeats += 1;
            }
        }
        Ok(true)
    }

    /// Subtracts from each row the rounded closest combination of the core, if its multipliers are
    /// in range.
    fn round_against(&mut self, round: &Round) -> Result<bool> {
        let multipliers = negated_rounded_product(&round.scale.view(self), &round.pseudo_inverse);
        let in_range = max_magnitude(&multipliers) < MAX_MULTIPLIER;
        if in_range {
            let multipliers = Digits::from_floats(
                self.c.radix,
                self.c.rows,
                round.pseudo_inverse.cols,
                multipliers,
            );
            self.alpha.add_product(&multipliers, &round.operands[0])?;
            self.c.add_product(&multipliers, &round.operands[1])?;
        }
        Ok(in_range)
    }
}

/// The units in which the core's largest α is one and its largest c is `FED`.
pub(super) struct Scale {
    /// For α and for c: a place, and the weight of a digit there.
    units: [(usize, f64); 2],
}

impl Scale {
    pub fn of(core: &Remainders) -> Self {
        let unit = |part: &Digits, size: f64| {
            let (mut floats, top) = (Rows::zeros(part.rows, part.cols), part.used_depth());
            part.approximate(top, 1.0, floats.columns_mut(0));
            let largest = floats.max_magnitude();
            (top, if largest > 0.0 { size / largest } else { 1.0 })
        };
        Self { units: [unit(&core.alpha, 1.0), unit(&core.c, FED)] }
    }

    /// The rows (α, c) in these units.
    pub fn view(&self, rows: &Remainders) -> Rows {
        let [(alpha_top, alpha_weight), (c_top, c_weight)] = self.units;
        let mut floats = Rows::zeros(rows.c.rows, rows.alpha.cols + 1);
        rows.alpha.approximate(alpha_top, alpha_weight, floats.columns_mut(0));
        rows.c.approximate(c_top, c_weight, floats.columns_mut(rows.alpha.cols));
        floats
    }
}
