//! Strategies and laws for property tests of a ring, behind the feature `proptest`.

mod strategies;

pub use strategies::{integers, matrices, polynomials, seeded};
