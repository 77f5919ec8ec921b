//! Vectors with their remainders, and how they follow a core that is being reduced.
//!
//! In each round a vector subtracts the rounded closest combination of the core (Babai's rounding).
//! That is exact whatever the floats say: they only choose the multipliers.

use crate::engine::digits::{Digits, Operand};
use crate::engine::lll::float::{Rows, negated_rounded_product};
use crate::error::Result;
use crate::modular::float::max_magnitude;

/// The weight of c against α, and so what c loses in a round. Rounding meets its square, which must
/// stay well within the precision, and its multipliers then fit one digit.
const FED: f64 = (1u64 << 20) as f64;
/// Multipliers up to this are exact.
const MAX_MULTIPLIER: f64 = (1u64 << 50) as f64;
/// The last round usually leaves c = 0 at once. It is repeated this often before giving up.
const LAST_ROUND_REPEATS: usize = 3;

/// Vectors α on the core's coordinates, with their remainders c in one column.
pub(super) struct Candidates {
    pub alpha: Digits,
    pub c: Digits,
    /// Within a leap, what has been added to each vector, in terms of the core at its start.
    pub history: Option<Digits>,
}

/// What the core did, as far as the other vectors need it to follow.
pub(super) enum Move {
    Round(Round),
    /// Rounds on the digits of α and c from the places `cut` on, and the whole core before them.
    Leap {
        cut: [usize; 2],
        rounds: Vec<Round>,
        core: Vec<Operand>,
    },
}

/// The core as it was in one round.
pub(super) struct Round {
    pub scale: Scale,
    /// Takes a row, seen in `scale`, to the coefficients of the closest combination of the core.
    pub pseudo_inverse: Rows,
    pub core: Vec<Operand>,
    pub is_last: bool,
}

impl Candidates {
    /// These remainders beside zero vectors of the given length.
    pub fn new(c: Digits, size: usize) -> Self {
        Self { alpha: Digits::zeros(c.radix, c.rows, size, 1), c, history: None }
    }

    pub fn is_finished(&self, i: usize) -> bool {
        self.c.entry_is_zero(i, 0)
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Digits> {
        [&mut self.alpha, &mut self.c].into_iter().chain(&mut self.history)
    }

    pub fn operands(&self) -> Vec<Operand> {
        [&self.alpha, &self.c].into_iter().chain(&self.history).map(Operand::new).collect()
    }

    /// The digits of α and c from the places `cut` on, with this history.
    pub fn leading(&self, [alpha_cut, c_cut]: [usize; 2], history: Digits) -> Self {
        Self {
            alpha: self.alpha.high_part(alpha_cut),
            c: self.c.high_part(c_cut),
            history: Some(history),
        }
    }

    /// Follows the moves of the core. Returns whether floats sufficed.
    pub fn follow(&mut self, moves: &[Move]) -> Result<bool> {
        for step in moves {
            let sufficed = match step {
                Move::Round(round) => self.follow_round(round)?,
                Move::Leap { cut, rounds, core } => self.follow_leap(*cut, rounds, core)?,
            };
            if !sufficed {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn follow_leap(&mut self, cut: [usize; 2], rounds: &[Round], core: &[Operand]) -> Result<bool> {
        let core_rows = rounds[0].pseudo_inverse.cols;
        let mut leading = self.leading(cut, Digits::zeros(self.c.radix, self.c.rows, core_rows, 1));
        for round in rounds {
            if !leading.round_against(round)? {
                return Ok(false);
            }
        }
        leading.history.iter().try_for_each(|history| self.add_multiples(history, core))?;
        Ok(true)
    }

    fn follow_round(&mut self, round: &Round) -> Result<bool> {
        for _ in 0..=LAST_ROUND_REPEATS {
            if !self.round_against(round)? {
                break;
            } else if !round.is_last || self.c.used_depth() == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Subtracts from each row the rounded closest combination of the core, if its multipliers are
    /// in range.
    fn round_against(&mut self, round: &Round) -> Result<bool> {
        let multipliers = negated_rounded_product(&round.scale.view(self), &round.pseudo_inverse);
        let in_range = max_magnitude(&multipliers) < MAX_MULTIPLIER;
        if in_range {
            let (radix, rows, cols) = (self.c.radix, self.c.rows, round.pseudo_inverse.cols);
            self.add_multiples(&Digits::from_floats(radix, rows, cols, multipliers), &round.core)?;
        }
        Ok(in_range)
    }

    fn add_multiples(&mut self, multipliers: &Digits, core: &[Operand]) -> Result<()> {
        self.parts_mut()
            .zip(core)
            .try_for_each(|(part, operand)| part.add_product(multipliers, operand))
    }
}

/// The units in which the core's largest α is one and its largest c is `FED`.
pub(super) struct Scale {
    /// For α and for c: a place, and the weight of a digit there.
    units: [(usize, f64); 2],
}

impl Scale {
    pub fn of(core: &Candidates) -> Self {
        let unit = |part: &Digits, size: f64| {
            let (mut floats, top) = (Rows::zeros(part.rows, part.cols), part.used_depth());
            part.approximate(top, 1.0, floats.columns_mut(0));
            let largest = floats.max_magnitude();
            (top, if largest > 0.0 { size / largest } else { 1.0 })
        };
        Self { units: [unit(&core.alpha, 1.0), unit(&core.c, FED)] }
    }

    /// The rows (α, c) in these units.
    pub fn view(&self, rows: &Candidates) -> Rows {
        let [(alpha_top, alpha_weight), (c_top, c_weight)] = self.units;
        let mut floats = Rows::zeros(rows.c.rows, rows.alpha.cols + 1);
        rows.alpha.approximate(alpha_top, alpha_weight, floats.columns_mut(0));
        rows.c.approximate(c_top, c_weight, floats.columns_mut(rows.alpha.cols));
        floats
    }
}
