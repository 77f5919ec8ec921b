//! Which basis the user has asked for, and the calls that give it.

use pidlin::paper::Method;
use pidlin::{BasisOptions, Factor, Form, Matrix, Result};

/// The options that choose a basis. Those that were not given are `None`.
#[derive(Default)]
pub struct Choices {
    pub form: Option<Form>,
    pub method: Method,
    pub delta: Option<f64>,
    pub shift: Option<Vec<i64>>,
}

impl Choices {
    /// The options for the library, in the form `default` unless another is named.
    pub fn options(&self, default: Form) -> BasisOptions {
        let mut options = BasisOptions::new(self.form.unwrap_or(default));
        if let Some(delta) = self.delta {
            options = options.delta(delta);
        }
        if let Some(shift) = &self.shift {
            options = options.shift(&shift[..]);
        }
        options
    }

    fn has_parameters(&self) -> bool {
        self.delta.is_some() || self.shift.is_some()
    }

    /// Whether this is the default basis, the only one that a sparse matrix gives.
    pub fn is_default(&self) -> bool {
        self.options(Form::Compact) == BasisOptions::default() && self.method == Method::Auto
    }

    /// Whether the Howell form will do, which is the only one over Z/n.
    pub fn allow_howell(&self) -> bool {
        self.form != Some(Form::Reduced) && self.method == Method::Auto && !self.has_parameters()
    }

    /// A basis of the nullspace. That of a named method stays as it comes, unless more is asked.
    pub fn nullspace<R: Factor>(&self, a: &Matrix<R>) -> Result<Matrix<R>> {
        let options = self.options(Form::Compact);
        if self.method == Method::Auto {
            return Ok(a.nullspace_with(options)?.into_basis());
        }
        let basis = a.nullspace_by(self.method)?.into_basis();
        if self.form.is_some() || self.has_parameters() {
            basis.row_basis(options)
        } else {
            Ok(basis)
        }
    }
}
