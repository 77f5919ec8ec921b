//! The last steps of a reduction, at whatever precision they need, and the proof of the result.

use super::basis::Basis;
use super::certificate::{Coefficients, Verdict};
use super::combination::{Combinations, Term};
use super::frame::Frame;
use super::minors;
use super::tiers::{Proposal, TIER_BITS};
use crate::error::Result;
use crate::runtime::cutoff::Cutoff;

/// Coefficients are rounded once their slack is below this.
const COARSE_SLACK: f64 = 1.0 / (1u64 << 14) as f64;
/// A coefficient that is in doubt even at this slack is taken for an exact half.
const FINE_SLACK: f64 = 1.0 / (1u64 << 30) as f64;
/// With fewer rows than this, the exact algorithm settles doubts faster than many primes do.
const MODULAR_ROWS: Cutoff = Cutoff { tuned: 8, lowered: 3 };
/// The passes of size reduction that may follow the last one that shortened a huge coefficient.
const SPARE_PASSES: usize = 6;

/// Completes the reduction of nearly reduced vectors. Returns whether they are now proved to be
/// independent and reduced for `delta`. Swaps aim at `aim`, which is a little higher.
pub(super) fn finish(basis: &mut Basis, delta: f64, aim: f64) -> Result<bool> {
    let mut potential = f64::INFINITY;
    loop {
        let Some(frame) = Frame::new(&basis.vectors)? else { return Ok(false) };
        let coefficients = match prove(basis, frame, delta)? {
            Outcome::Proved => return Ok(true),
            Outcome::Failed => return Ok(false),
            Outcome::NeedsSwaps(coefficients) => coefficients,
        };
        // This L is precise in each column, however small, so it needs no floor.
        let has_gained = coefficients.potential() < potential;
        potential = coefficients.potential();
        match Proposal::new(&coefficients.lower(), 0.0, TIER_BITS.get() as i64, &[aim])?.transform {
            Some(transform) if has_gained => basis.multiply_by_floats(&transform)?,
            _ => return Ok(false),
        }
    }
}

/// The next frame, unless it is hardly better.
fn refined(frame: &Frame) -> Result<Option<Frame>> {
    Ok(frame.refined()?.filter(|finer| finer.defect < frame.defect / 16.0))
}

enum Outcome {
    Proved,
    NeedsSwaps(Coefficients),
    Failed,
}

/// Size-reduces the basis, and refines its frame until each condition is decided.
fn prove(basis: &mut Basis, mut frame: Frame, delta: f64) -> Result<Outcome> {
    let (mut wanted_slack, mut passes, mut corrections) = (COARSE_SLACK, 0, 0);
    let mut known = None;
    loop {
        // No slack is below the defect.
        if frame.defect > wanted_slack {
            let Some(finer) = refined(&frame)? else { return Ok(Outcome::Failed) };
            (frame, known) = (finer, None);
            continue;
        }
        let mut projection = known.take().map_or_else(|| frame.project(&basis.vectors), Ok)?;
        let mut coefficients = Coefficients::new(&projection, frame.defect);
        if coefficients.excess() > 0 {
            wanted_slack = FINE_SLACK;
        }
        if coefficients.largest_slack() > wanted_slack {
            let Some(finer) = refined(&frame)? else { return Ok(Outcome::Failed) };
            frame = finer;
            continue;
        }
        let mut multiples = coefficients.size_reduction();
        if !multiples.is_empty() && passes < SPARE_PASSES {
            // The products follow the basis, since huge coefficients take many passes.
            let mut excess = i64::MAX;
            loop {
                basis.combine(&multiples)?;
                multiples.apply(&mut projection.products)?;
                if !(1..excess).contains(&coefficients.excess()) {
                    break;
                }
                excess = coefficients.excess();
                coefficients = Coefficients::new(&projection, frame.defect);
                multiples = coefficients.size_reduction();
            }
            // The passes have magnified the error of any places that were dropped.
            known = projection.is_exact.then_some(projection);
            passes += 1;
            continue;
        }
        let doubts = match coefficients.verdict(delta) {
            Verdict::NeedsRounding => return Ok(Outcome::Failed),
            Verdict::NeedsSwaps => return Ok(Outcome::NeedsSwaps(coefficients)),
            Verdict::Reduced { doubts } if doubts.is_empty() => return Ok(Outcome::Proved),
            Verdict::Reduced { doubts } => doubts,
        };
        if coefficients.largest_slack() > FINE_SLACK {
            wanted_slack = FINE_SLACK;
            continue;
        } else if MODULAR_ROWS > basis.size() || corrections > basis.size() {
            return Ok(Outcome::Failed);
        }
        let Some(above) = minors::above_half(&basis.vectors, &doubts, &coefficients.gram_bits())?
        else {
            return Ok(Outcome::Failed);
        };
        if above.is_empty() {
            return Ok(Outcome::Proved);
        }
        // A correction changes the coefficients to its left, so each row gets only its last one.
        let lasts = above.chunk_by(|a, b| a.0 == b.0).filter_map(|row| row.last().copied());
        let term = |source, digit| Term { source, place: 0, digit };
        let rows = lasts.map(|(i, j, sign)| (i, vec![term(i, 1.0), term(j, -sign)]));
        basis.combine(&Combinations(rows.collect()))?;
        (passes, corrections) = (0, corrections + 1);
    }
}
