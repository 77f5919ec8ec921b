//! The parts of an answer that the library does not give in the form that is shown.

use pidlin::io::Element;
use pidlin::{Error, Matrix, Result, Verdict};

use super::{Solved, Stored};

/// All x with A x = b modulo n, with generators in Howell form.
pub fn solve_modulo<R: Element>(a: &Matrix<R>, b: &[R], n: &R) -> Result<Solved<R>> {
    let (outcome, hermite) = a.solve_mod(b, n)?.into_parts();
    // Without its rows that vanish modulo n, the Hermite form is the Howell form.
    let live = Vec::from_iter((0..hermite.nrows()).filter(|&i| hermite[(i, i)] != *n));
    let entry = |i: usize, j| &hermite[(live[i], j)];
    let howell = Matrix::from_fn_in::<&R>(a.context().clone(), live.len(), a.ncols(), entry)?;
    Ok((outcome, Stored::Dense(howell)))
}

/// Why vectors are no basis.
pub struct Fault<'a, R> {
    pub reason: &'static str,
    pub counts: Vec<(&'static str, usize)>,
    pub index: Option<&'a R>,
}

/// The fault that a verdict names, by the keys of the manual.
pub fn fault<R>(verdict: &Verdict<R>) -> Option<Fault<'_, R>> {
    let (reason, counts, index) = match *verdict {
        Verdict::Basis => return None,
        Verdict::NotASolution { vector, equation } => {
            ("not-a-solution", vec![("vector", vector), ("equation", equation)], None)
        }
        Verdict::Dependent { vectors, rank } => {
            ("dependent", vec![("vectors", vectors), ("rank", rank)], None)
        }
        Verdict::TooFew { vectors, nullity } => {
            ("too-few", vec![("vectors", vectors), ("nullity", nullity)], None)
        }
        Verdict::Sublattice { ref index } => ("sublattice", Vec::new(), Some(index)),
        _ => ("other", Vec::new(), None),
    };
    Some(Fault { reason, counts, index })
}

/// The letter of the polynomials in two inputs, in which the answer is written.
pub fn common_variable(first: Option<char>, second: Option<char>) -> Result<Option<char>> {
    match (first, second) {
        (Some(first), Some(second)) if first != second => {
            Err(Error::MixedVariables { first, second })
        }
        _ => Ok(first.or(second)),
    }
}
