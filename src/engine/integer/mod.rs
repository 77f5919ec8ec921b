//! The engine for the integers.

use num_bigint::BigInt;

use super::Engine;

pub(crate) struct Integers;

impl Engine<BigInt> for Integers {}
