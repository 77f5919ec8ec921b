//! The paper's worked solution, for any matrix.

use std::fmt::{self, Display, Formatter};

use super::method::{Working, by_reduced_matrix, by_smith_form};
use super::{Method, PrimeShortcut, ReducedMatrix, Step};
use crate::error::Result;
use crate::generic::Smith;
use crate::generic::structure::Structure;
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, Factor, Pid};

/// A worked solution of A x = 0, to be printed: Z, d, K and its Smith form, both quotients, the
/// basis of M, each step, and the basis of S. Its wording may change.
///
/// ```
/// use pidlin::{Matrix, paper::Method};
///
/// let a = Matrix::<i128>::from_rows([[2, 3, 5, 4], [3, -5, 2, -7]])?;
/// let explanation = a.explain(Method::InvariantFactors)?;
/// assert!(explanation.to_string().contains("S/M ≅ Z/19"));
/// assert_eq!(explanation.steps().len(), 1);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation<R: Pid> {
    method: Method,
    reduced: ReducedMatrix<R>,
    z: Matrix<R>,
    k_factors: Vec<R>,
    structure: Structure<R>,
    m_basis: Matrix<R>,
    working: Working<R>,
    basis: Matrix<R>,
}

impl<R: Factor> Matrix<R> {
    /// Solves A x = 0 by a chosen [`Method`] and keeps all the working.
    /// [`Method::Auto`] stands for [`Method::InvariantFactors`].
    pub fn explain(&self, method: Method) -> Result<Explanation<R>> {
        let reduced = ReducedMatrix::new(self)?;
        let (basis, working) = match method {
            Method::Smith => by_smith_form(self)?,
            _ => by_reduced_matrix(&reduced, method, true)?,
        };
        Ok(Explanation {
            method,
            z: reduced.z()?,
            k_factors: reduced.k().invariant_factors()?,
            structure: reduced.structure()?,
            m_basis: reduced.m_basis()?,
            reduced,
            working,
            basis,
        })
    }
}

impl<R: Pid> Explanation<R> {
    /// The reduced matrix.
    pub fn reduced(&self) -> &ReducedMatrix<R> {
        &self.reduced
    }

    /// The quotients S/M and U/S.
    pub fn structure(&self) -> &Structure<R> {
        &self.structure
    }

    /// The steps from M to S. The prime shortcut and the Smith form take none.
    pub fn steps(&self) -> &[Step<R>] {
        if let Working::Steps(steps) = &self.working { steps } else { &[] }
    }

    /// The basis of S, one vector a row.
    pub fn basis(&self) -> &Matrix<R> {
        &self.basis
    }

    fn write_reduction(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (k, (rank, nullity)) = (self.reduced.k(), self.reduced.k().shape());
        let ring = R::ring_name(k.context());
        writeln!(
            f,
            "A has rank r = {rank} over {ring}, so its nullspace S has rank f = {nullity}."
        )?;
        let order = list(self.reduced.permutation().iter().map(|column| column + 1));
        writeln!(
            f,
            "\nReduced matrix Z = (dI | K), with the columns of A in the order ({order}):"
        )?;
        write_matrix(f, &self.z)?;
        writeln!(f, "d = {}\nK =", self.reduced.d())?;
        write_matrix(f, k)?;
        writeln!(f, "Smith form of K: {}", diagonal(&self.k_factors, rank.min(nullity)))?;
        writeln!(f, "\nBy the quotient theorem:")?;
        writeln!(f, "  U/S ≅ {}\n  S/M ≅ {}", self.structure.u_mod_s(), self.structure.s_mod_m())?;
        writeln!(f, "\nBasis of M:")?;
        write_vectors(f, 'u', &self.m_basis)
    }

    fn write_steps(&self, f: &mut Formatter<'_>, steps: &[Step<R>]) -> fmt::Result {
        let divisor = match self.method {
            Method::PrimeSteps => "prime",
            Method::ElementaryDivisors => "elementary divisor",
            _ => "invariant factor",
        };
        if steps.is_empty() {
            writeln!(f, "\nS = M, so no step is needed.")?;
        }
        for (number, step) in (1..).zip(steps) {
            writeln!(f, "\nStep {number}, for the {divisor} {}:", step.divisor())?;
            let (sum, g) = (combination(step.coefficients()), step.divisor().bracketed());
            let witness = list(step.witness().numerators().entries());
            writeln!(f, "Witness v = ({sum})/{g} = ({witness})")?;
            writeln!(f, "Basis of the span P of v and the old basis:")?;
            write_vectors(f, 'u', step.basis().numerators())?;
            if let Some(remaining) = step.remaining() {
                writeln!(f, "S/P ≅ {remaining}")?;
            }
        }
        Ok(())
    }
}

impl<R: Pid> Display for Explanation<R> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_reduction(f)?;
        match &self.working {
            Working::Steps(steps) => self.write_steps(f, steps)?,
            Working::Shortcut(shortcut) => write_shortcut(f, shortcut)?,
            Working::Smith(smith) => write_smith(f, smith)?,
        }
        writeln!(f, "\nBasis of S:")?;
        write_vectors(f, 'z', &self.basis)
    }
}

fn write_shortcut<R: Pid>(f: &mut Formatter<'_>, shortcut: &PrimeShortcut<R>) -> fmt::Result {
    writeln!(f, "\nReduced row echelon form H of K modulo d:")?;
    write_matrix(f, shortcut.echelon())?;
    let (above, below) = (shortcut.u_mod_s_dimension(), shortcut.s_mod_m_dimension());
    writeln!(f, "Modulo d, U/S has dimension {above} and S/M has dimension {below}.")?;
    writeln!(f, "A leading column j of H keeps its uj. Any other gives (uj - Σ H(i, j) ui)/d,")?;
    writeln!(f, "where ui belongs to the leading column of row i.")
}

fn write_smith<R: Pid>(f: &mut Formatter<'_>, smith: &Smith<R>) -> fmt::Result {
    let length = smith.left().nrows().min(smith.right().nrows());
    writeln!(f, "\nSmith form of A: PAQ = {}\nP =", diagonal(smith.invariant_factors(), length))?;
    write_matrix(f, smith.left())?;
    writeln!(f, "Q =")?;
    write_matrix(f, smith.right())?;
    writeln!(f, "The last f columns of Q are a basis of S.")
}

fn write_matrix<R: Pid>(f: &mut Formatter<'_>, matrix: &Matrix<R>) -> fmt::Result {
    matrix.to_string().lines().try_for_each(|line| writeln!(f, "  {line}"))
}

fn write_vectors<R: Pid>(f: &mut Formatter<'_>, letter: char, basis: &Matrix<R>) -> fmt::Result {
    if basis.nrows() == 0 {
        writeln!(f, "  no vectors")?;
    }
    (1..).zip(basis.rows()).try_for_each(|(i, row)| writeln!(f, "  {letter}{i} = ({})", list(row)))
}

/// As in `3 u1 + u3`.
fn combination<R: Pid>(coefficients: &[R]) -> String {
    let terms = (1..).zip(coefficients).filter(|(_, a)| !a.vanishes()).map(|(i, a)| {
        if *a == R::one_in(&a.context()) {
            format!("u{i}")
        } else {
            format!("{} u{i}", a.bracketed())
        }
    });
    Vec::from_iter(terms).join(" + ")
}

/// The `factors`, filled up with zeros.
fn diagonal<R: Pid>(factors: &[R], length: usize) -> String {
    let entries = factors.iter().map(R::to_string).chain(std::iter::repeat("0".to_owned()));
    format!("diag({})", list(entries.take(length)))
}

fn list(items: impl IntoIterator<Item: Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}
