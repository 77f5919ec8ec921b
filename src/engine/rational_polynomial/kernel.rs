//! Minimal bases of the nullspace.
//!
//! Both routes start from the Popov basis modulo a prime p, of k vectors, and end with k independent
//! exact solutions of the same shifted degrees. Those are a minimal basis:
//!
//! - The rank of A is at least that modulo p, so the nullity is k.
//! - The maximal minors of a minimal basis, scaled to coprime integer coefficients, are modulo p a
//!   nonzero multiple of those of the basis modulo p. So its degrees have no lower sum.
//! - The solutions are T times a minimal basis, and their degrees sum to at least deg det T more.
//!   So det T is a constant.

use super::integral::Integral;
use super::pivots::pivot_degrees;
use super::reconstruction::{Image, Search};
use super::scaled::{Scaled, numerators};
use super::toeplitz::Toeplitz;
use crate::engine::Engine;
use crate::engine::polynomial::Polynomials;
use crate::error::Result;
use crate::generic::{BasisOptions, Form};
use crate::ring::PrimeField;

/// The Popov basis.
pub(super) fn popov(a: &Integral, shift: &[i64]) -> Result<Vec<Scaled>> {
    with_search(a, shift, |search| search.candidate())
}

/// A minimal basis with short, coprime integer coefficients.
pub(super) fn compact(a: &Integral, shift: &[i64]) -> Result<Integral> {
    with_search(a, shift, |search| {
        let mut candidate = search.advance()?;
        let image = search.latest().filter(|_| candidate.is_none());
        if let Some(systems) = image.and_then(|image| Toeplitz::new(a, image, shift)) {
            // Structured input often has a Popov basis that a few primes find.
            while candidate.is_none() && search.tried < systems.worth_in_primes() {
                candidate = search.advance()?;
            }
            if candidate.is_none()
                && let Some(basis) = systems.solve()?
            {
                return Ok(basis);
            }
        }
        Ok(numerators(a.ncols, candidate.map_or_else(|| search.candidate(), Ok)?))
    })
}

/// Runs `work` on a search whose every candidate is the Popov basis.
///
/// The numerators N of a row have A·N ≡ 0 modulo M, and the headroom puts A·N below M. So it is
/// zero. The row has terms only where an image has, so it shares their pivot and their Popov form.
fn with_search<T>(
    a: &Integral,
    shift: &[i64],
    work: impl FnOnce(&mut Search) -> Result<T>,
) -> Result<T> {
    let options = BasisOptions::new(Form::Canonical).shift(shift);
    let source = |field: PrimeField| {
        let vectors = Polynomials.nullspace(&a.modulo(field), &options)?;
        Ok(Some(Image { degrees: pivot_degrees(&vectors, shift), vectors }))
    };
    work(&mut Search::new(&source, a.nanoseconds_per_prime(), a.growth()))
}
