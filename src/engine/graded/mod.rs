//! The engines for K\[x\] over any field K.

pub(crate) mod minimal;

mod any_field;

mod finite_field;

#[cfg(test)]
mod tests;

pub(crate) use self::any_field::Graded;
pub(crate) use self::finite_field::OverFiniteField;
