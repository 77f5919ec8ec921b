//! The forms that a basis can be asked for in.

use crate::error::{Error, Result};

/// Which of a module's many bases to return.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// As short as comes cheaply over Z and Q; of minimal degrees over K\[x\].
    #[default]
    Compact,
    /// LLL-reduced over Z; weak Popov over K\[x\]. Other rings have none.
    Reduced,
    /// The same for equal modules: Popov over K\[x\], and Hermite over every other ring.
    Canonical,
}

/// A [`Form`] with its parameters. A plain `Form` converts into it.
///
/// ```
/// use pidlin::{BasisOptions, BigInt, Form, Matrix};
///
/// let a = Matrix::<BigInt>::from_rows([[12223, 12224, 36674, 61119, 85569]])?;
/// let nullspace = a.nullspace_with(BasisOptions::new(Form::Reduced).delta(0.75))?;
/// assert_eq!(nullspace.nullity(), 4);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct BasisOptions {
    pub(crate) form: Form,
    pub(crate) delta: Option<f64>,
    pub(crate) shift: Option<Vec<i64>>,
}

impl BasisOptions {
    /// The form with its default parameters.
    pub fn new(form: Form) -> Self {
        Self { form, ..Self::default() }
    }

    /// Sets δ of the reduced form over Z, strictly between 0.25 and 1. The default is 0.99.
    /// Gram–Schmidt coefficients are at most 1/2 in magnitude.
    pub fn delta(mut self, delta: f64) -> Self {
        self.delta = Some(delta);
        self
    }

    /// Over K\[x\], counts the entry in column j as `shift[j]` degrees higher.
    pub fn shift(mut self, shift: impl Into<Vec<i64>>) -> Self {
        self.shift = Some(shift.into());
        self
    }

    pub(crate) fn refuse_delta(&self) -> Result<()> {
        let refusal = || Error::invalid_option("delta", "only the reduced form over Z has one");
        self.delta.map_or(Ok(()), |_| Err(refusal()))
    }

    /// The shift for a basis of polynomials with this many columns.
    pub(crate) fn checked_shift(&self, columns: usize) -> Result<Vec<i64>> {
        self.refuse_delta()?;
        let shift = self.shift.clone().unwrap_or_else(|| vec![0; columns]);
        if shift.len() != columns {
            let reason = format!("it has {} entries for {columns} columns", shift.len());
            return Err(Error::invalid_option("shift", reason));
        }
        Ok(shift)
    }

    pub(crate) fn refuse_shift(&self) -> Result<()> {
        let refusal = || Error::invalid_option("shift", "only polynomials have degrees to shift");
        self.shift.as_ref().map_or(Ok(()), |_| Err(refusal()))
    }
}

impl From<Form> for BasisOptions {
    fn from(form: Form) -> Self {
        Self::new(form)
    }
}

impl From<&Self> for BasisOptions {
    fn from(options: &Self) -> Self {
        options.clone()
    }
}
