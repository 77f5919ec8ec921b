//! The engine for polynomials over a prime field.

use super::Engine;
use crate::ring::FpPoly;

pub(crate) struct Polynomials;

impl Engine<FpPoly> for Polynomials {}
