//! The nullspace by a method of the caller's choice.

use super::steps::Ascent;
use super::{PrimeShortcut, ReducedMatrix, Saturation, Step, prime_shortcut};
use crate::api::nullspace::Nullspace;
use crate::engine::widened::widened;
use crate::error::Result;
use crate::generic::extension::Completion;
use crate::generic::{Form, Smith};
use crate::matrix::Matrix;
use crate::ring::{Factor, Pid};

/// A way to a basis of the nullspace. All give the same lattice, in different bases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// That of [`Matrix::nullspace`], which is the fastest. It never factors.
    #[default]
    Auto,
    /// From M [by primes](super::by_primes). It factors d.
    PrimeSteps,
    /// From M [by invariant factors](super::by_invariant_factors). It never factors.
    InvariantFactors,
    /// From M [by elementary divisors](super::by_elementary_divisors). It factors d.
    ElementaryDivisors,
    /// The [shortcut](prime_shortcut) for a prime d.
    PrimeShortcut,
    /// The last columns of Q, where P·A·Q is the Smith form. It never factors.
    Smith,
}

/// What a method went through on its way to a basis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Working<R: Pid> {
    Steps(Vec<Step<R>>),
    Shortcut(PrimeShortcut<R>),
    Smith(Smith<R>),
}

impl<R: Factor> Matrix<R> {
    /// A basis of all x with A x = 0, just as the chosen [`Method`] leaves it.
    ///
    /// ```
    /// use pidlin::{Matrix, paper::Method};
    ///
    /// let a = Matrix::<i128>::from_rows([[6, 10, 15]])?;
    /// assert!(a.verify(a.nullspace_by(Method::ElementaryDivisors)?.basis())?.is_basis());
    ///
    /// let refusal = a.nullspace_by(Method::PrimeShortcut).unwrap_err();
    /// assert_eq!(refusal.to_string(), "d = 6 is not prime");
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn nullspace_by(&self, method: Method) -> Result<Nullspace<R>> {
        if method == Method::Auto {
            return self.nullspace();
        }
        let basis = widened!(
            a = self => match method {
                Method::Smith => by_smith_form(a),
                _ => by_reduced_matrix(&ReducedMatrix::new(a)?, method, false),
            }.map(|(basis, _)| basis),
            if_overflow |basis| basis.shortened(Form::Compact),
        )?;
        Ok(Nullspace { basis })
    }
}

pub(super) fn by_smith_form<R: Pid>(a: &Matrix<R>) -> Result<(Matrix<R>, Working<R>)> {
    let (smith, n) = (a.smith_with_transforms()?, a.ncols());
    Ok((smith.right().select(0..n, smith.rank()..n).transpose(), Working::Smith(smith)))
}

/// The paper's own methods; by invariant factors unless another of them is named.
pub(super) fn by_reduced_matrix<R: Factor>(
    reduced: &ReducedMatrix<R>,
    method: Method,
    record: bool,
) -> Result<(Matrix<R>, Working<R>)> {
    if method == Method::PrimeShortcut {
        let shortcut = prime_shortcut(reduced)?;
        return Ok((shortcut.basis().clone(), Working::Shortcut(shortcut)));
    }
    let mut ascent = Ascent::new(reduced.m_basis()?.into(), &Saturation, record);
    let structure = reduced.structure()?;
    let quotient = structure.s_mod_m();
    match method {
        Method::PrimeSteps => ascent.by_primes(&quotient.elementary_divisors()?)?,
        Method::ElementaryDivisors => {
            ascent.by_elementary_divisors(&quotient.elementary_divisors()?)?;
        }
        _ => ascent.by_invariant_factors::<Completion>(quotient)?,
    }
    let extension = ascent.finish();
    Ok((extension.basis.numerators, Working::Steps(extension.steps)))
}
