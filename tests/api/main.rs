//! Tests of the public interface, in one binary so that they build quickly.

mod common;

mod cases;
mod congruences;
mod control;
mod extension;
mod factoring;
mod field_matrices;
mod fields;
mod generic;
mod homology;
mod integrations;
mod lattices;
mod matrices;
mod non_euclidean;
mod paper_examples;
mod polynomials;
mod reading;
mod reduction;
#[cfg(feature = "serde")]
mod released;
mod rings;
mod solving;
mod sparse;
#[cfg(feature = "serde")]
mod stored;
mod verify;
mod writing;
