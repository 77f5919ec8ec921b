//! Recursion on a compressed basis (after Ryan and Heninger).
//!
//! A round looks only at leading bits, so it need not update the others. The rounds therefore run
//! on a copy that is cut to a fraction of the digits, itself compressed in turn. When the errors of
//! that cut come into view, the copy's transform is applied to the longer basis in one product.

use super::basis::Basis;
use super::rounds::{RESOLVED_BITS, Rounds};
use super::scaled::{NO_EXPONENT, Scaled, digit_bits};
use crate::engine::digits::Digits;
use crate::error::Result;
use crate::runtime::cutoff::Tuning;

/// The fewest bits that a compressed basis keeps of its shortest row: enough for a few rounds.
const LEAST_BITS: Tuning = Tuning { tuned: 200, lowered: 80 };

/// A compressed basis is about this many times shorter than the one that it is cut from.
const COMPRESSION: Tuning = Tuning { tuned: 5, lowered: 3 };

/// Reduces the vectors as far as floats can, and drops those that become zero.
pub(super) fn shorten(basis: &mut Basis, delta: f64) -> Result<()> {
    let (cols, mut rounds) = (basis.vectors.cols, Rounds::new(&basis.vectors, delta));
    Level { basis, units: vec![0; cols], errors: vec![NO_EXPONENT; cols] }.run(&mut rounds)
}

/// A basis, or the leading part of one.
struct Level<'a> {
    basis: &'a mut Basis,
    /// Column j is given in units of 2^`units[j]`.
    units: Vec<i64>,
    /// Column j was off by about 2^`errors[j]` when the transform was the identity.
    errors: Vec<i64>,
}

impl Level<'_> {
    /// Runs rounds until they are over, or this level has no reliable bits left.
    fn run(&mut self, rounds: &mut Rounds) -> Result<()> {
        let is_exact = self.errors.iter().all(|&error| error == NO_EXPONENT);
        let mut is_fresh = true;
        while !rounds.are_over && self.basis.size() > 0 {
            let shifts =
                Vec::from_iter(rounds.feeding.shifts().zip(&self.units).map(|(s, unit)| s + unit));
            let view = Scaled::with_columns_shifted(&self.basis.vectors, &shifts);
            let shortest = view.span().0;
            let growth = if is_exact { 0 } else { self.growth() };
            let error = rounds
                .feeding
                .shifts()
                .zip(&self.errors)
                .map(|(s, error)| s + error + growth)
                .max();
            if !std::mem::take(&mut is_fresh) && !is_exact && error > Some(shortest - RESOLVED_BITS)
            {
                break;
            } else if shortest == NO_EXPONENT {
                self.basis.drop_zero_vectors();
                rounds.restart();
            } else if let Some(cuts) = self.cuts(&view, &shifts) {
                self.run_compressed(rounds, &cuts, growth)?;
            } else {
                rounds.run(self.basis, view, &shifts)?;
            }
        }
        Ok(())
    }

    /// The bits by which the transform has magnified the errors.
    fn growth(&self) -> i64 {
        self.basis.transform.as_ref().map_or(0, |transform| Scaled::new(transform).span().1)
    }

    /// The places of each column that a compressed basis keeps, if that halves their number.
    fn cuts(&self, view: &Scaled, shifts: &[i64]) -> Option<Cuts> {
        let (depth, bits) = (self.basis.vectors.depth as i64, digit_bits(self.basis.vectors.radix));
        let kept = (depth * bits / COMPRESSION.get() as i64).max(LEAST_BITS.get() as i64);
        let (shortest, longest) = view.span();
        // The transform of rows that differ much in length would be as long as the rows.
        if depth * bits < 2 * kept || longest - shortest > kept {
            return None;
        }
        let lowest =
            Vec::from_iter(shifts.iter().map(|s| ((shortest - kept - s) / bits).max(0) as usize));
        // An entry below 2^(longest + 1) has no balanced digit above this place.
        let highest =
            shifts.iter().map(|s| ((longest + 3 - s) / bits).clamp(0, depth - 1) as usize);
        let counts =
            highest.zip(&lowest).map(|(highest, &lowest)| (highest + 1).saturating_sub(lowest));
        let count = counts.fold(1, usize::max);
        let is_cut = lowest.iter().any(|&lowest| lowest > 0);
        (is_cut && 2 * count <= depth as usize).then_some(Cuts { lowest, count })
    }

    fn run_compressed(&mut self, rounds: &mut Rounds, cuts: &Cuts, growth: i64) -> Result<()> {
        let vectors = &self.basis.vectors;
        let (cols, bits) = (vectors.cols, digit_bits(vectors.radix));
        let mut leading = Digits::zeros(vectors.radix, vectors.rows, cols, cuts.count);
        for i in 0..vectors.rows {
            for (j, &lowest) in cuts.lowest.iter().enumerate() {
                let digits = vectors.row(i).iter().skip(lowest * cols + j).step_by(cols);
                leading.row_mut(i)[j..]
                    .iter_mut()
                    .step_by(cols)
                    .zip(digits)
                    .for_each(|(x, &y)| *x = y);
            }
        }
        let (mut units, mut errors) = (self.units.clone(), self.errors.clone());
        for ((unit, error), &lowest) in units.iter_mut().zip(&mut errors).zip(&cuts.lowest) {
            *unit += lowest as i64 * bits;
            *error = (*error + growth).max(if lowest > 0 { *unit } else { NO_EXPONENT });
        }
        let mut compressed = Basis::tracked(leading);
        Level { basis: &mut compressed, units, errors }.run(rounds)?;
        compressed.transform.map_or(Ok(()), |transform| self.basis.multiply(&transform))
    }
}

/// Column j keeps `count` digits, from place `lowest[j]` on.
struct Cuts {
    lowest: Vec<usize>,
    count: usize,
}
