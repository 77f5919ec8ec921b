//! Vectors over the field of fractions.

use std::fmt;

use crate::error::{Error, Result};
use crate::matrix::{IntoEntry, Matrix, row};
use crate::ring::{Arithmetic, Pid};

/// Vectors over the field of fractions: the rows of a matrix over one denominator, in lowest terms.
///
/// A matrix converts into it, with the denominator 1.
///
/// ```
/// use pidlin::{Matrix, paper::Fractions};
///
/// let vectors = Fractions::new(Matrix::<i128>::from_rows([[4, 0], [2, 2]])?, 4)?;
/// assert_eq!(vectors.numerators().to_rows(), [[2, 0], [1, 1]]);
/// assert_eq!(*vectors.denominator(), 2);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fractions<R: Pid> {
    pub(crate) numerators: Matrix<R>,
    pub(crate) denominator: R,
}

impl<R: Pid> Fractions<R> {
    /// The rows of `numerators`, each divided by a nonzero `denominator`.
    pub fn new(numerators: Matrix<R>, denominator: impl IntoEntry<R>) -> Result<Self> {
        numerators.check_ring()?;
        let context = numerators.context();
        let denominator = denominator.convert(context, &mut None)?;
        if denominator.vanishes() {
            return Err(Error::DivisionByZero);
        }
        let gcd = R::gcd_of(context, [&denominator].into_iter().chain(numerators.entries()))?;
        let lowest = denominator.over(&gcd)?.normal_associate()?;
        if lowest == denominator {
            return Ok(Self { numerators, denominator });
        }
        let common = denominator.over(&lowest)?;
        Ok(Self {
            numerators: numerators.try_map(context, |x| x.over(&common))?,
            denominator: lowest,
        })
    }

    /// The numerators, one vector a row.
    pub fn numerators(&self) -> &Matrix<R> {
        &self.numerators
    }

    /// The least common denominator, normalised.
    pub fn denominator(&self) -> &R {
        &self.denominator
    }

    /// The numerators and the denominator.
    pub fn into_parts(self) -> (Matrix<R>, R) {
        (self.numerators, self.denominator)
    }

    /// The single vector (Σ aᵢuᵢ)/g, where the uᵢ are these vectors.
    pub(crate) fn combination(&self, a: &[R], g: &R) -> Result<Self> {
        let u = &self.numerators;
        let sum = Matrix::from_vectors(u.context(), u.ncols(), vec![row::combination(a, u)?]);
        Self::new(sum, self.denominator.try_mul(g)?)
    }

    /// Replaces vector `i` by a single `vector`, over the lcm of the two denominators. That is in
    /// lowest terms as soon as the span includes the old one.
    pub(crate) fn replace(&mut self, i: usize, vector: &Self) -> Result<()> {
        let growth = vector.denominator.over(&vector.denominator.try_gcd(&self.denominator)?)?;
        let denominator = self.denominator.try_mul(&growth)?.normal_associate()?;
        if denominator != self.denominator {
            self.numerators = self.numerators.scaled(&denominator.over(&self.denominator)?)?;
        }
        self.numerators.row_mut(i).clone_from_slice(vector.numerators.entries());
        row::scale(self.numerators.row_mut(i), &denominator.over(&vector.denominator)?)?;
        self.denominator = denominator;
        Ok(())
    }
}

impl<R: Pid> From<Matrix<R>> for Fractions<R> {
    fn from(numerators: Matrix<R>) -> Self {
        Self { denominator: R::one_in(numerators.context()), numerators }
    }
}

/// The numerators, followed by the denominator unless that is 1.
impl<R: Pid> fmt::Display for Fractions<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.numerators)?;
        if self.denominator.is_unit() {
            Ok(())
        } else {
            write!(f, " all over {}", self.denominator)
        }
    }
}
