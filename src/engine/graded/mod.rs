//! The engine for K\[x\] over any field K, and what the faster engines for polynomials share with it.

pub(crate) mod minimal;

mod any_field;

#[cfg(test)]
mod tests;

pub(crate) use self::any_field::Graded;
