//! Linear systems modulo an element, such as over Z/12.

use num_bigint::BigInt;

use super::solve::{Certificate, Solution};
use crate::engine::widened::{narrow, widened};
use crate::error::{Error, Result};
use crate::generic::Form;
use crate::generic::congruences::proper_columns;
use crate::generic::quotient::Quotient;
use crate::matrix::{IntoEntry, Matrix};
use crate::ring::{Arithmetic, Pid};

/// All solutions of A x ≡ 0 modulo g, as vectors over R/g.
///
/// R/g need not be a domain, so the solutions have generators but in general no basis.
///
/// ```
/// let a = pidlin::Matrix::<i128>::from_rows([[2, 3, 0], [0, 6, 6]])?;
/// let solutions = a.nullspace_mod(12)?;
/// assert_eq!(solutions.generators().to_rows(), [[3, 2, 0], [0, 4, 0], [0, 0, 2]]);
/// assert_eq!(solutions.group().to_string(), "Z/6 ⊕ Z/12");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModularNullspace<R: Pid> {
    generators: Matrix<R>,
    group: Quotient<R>,
}

impl<R: Pid> ModularNullspace<R> {
    /// Generators in Howell form, one a row, which is the same for equal sets of solutions.
    ///
    /// The rows are in echelon form, each pivot is a proper divisor of g, and the entries above it
    /// are [residues](Pid::residue). A solution that starts with k zeros is a combination of the
    /// rows that do.
    pub fn generators(&self) -> &Matrix<R> {
        &self.generators
    }

    /// The generators, by value.
    pub fn into_generators(self) -> Matrix<R> {
        self.generators
    }

    /// The solutions up to isomorphism. Over Z its [order](Quotient::order) counts them.
    pub fn group(&self) -> &Quotient<R> {
        &self.group
    }
}

narrow! {
    ModularNullspace<BigInt> => ModularNullspace<R>, |ModularNullspace { generators, group }, way| {
        Ok(ModularNullspace { generators: generators.narrow(way)?, group: group.narrow(way)? })
    };
}

impl<R: Pid> Matrix<R> {
    /// All x with A x ≡ 0 modulo g, which is never factored. Congruence modulo zero is equality.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[2]])?;
    /// assert_eq!(a.nullspace_mod(8)?.generators().to_rows(), [[4]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn nullspace_mod(&self, g: impl IntoEntry<R>) -> Result<ModularNullspace<R>> {
        let g = g.convert(self.context(), &mut None)?;
        if g.vanishes() {
            let generators = self.nullspace_with(Form::Canonical)?.into_basis();
            let group = Quotient::from_chain(self.context(), Vec::new(), generators.nrows());
            return Ok(ModularNullspace { generators, group });
        }
        widened!(a = self, g = &g => a.howell_nullspace(&g.normal_associate()?))
    }

    /// All x with A x ≡ b modulo g.
    ///
    /// For a nonzero g the basis is a square Hermite form, the solution is reduced against it, and
    /// a certificate has the modulus g. Congruence modulo zero is equality.
    ///
    /// ```
    /// let a = pidlin::Matrix::<i128>::from_rows([[6]])?;
    /// let solution = a.solve_mod([4], 10)?;
    /// assert_eq!(solution.particular(), Some(&[4][..]));
    /// assert_eq!(solution.basis().to_rows(), [[5]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn solve_mod(
        &self,
        b: impl IntoIterator<Item: IntoEntry<R>>,
        g: impl IntoEntry<R>,
    ) -> Result<Solution<R>> {
        let (b, g) = (self.column_of(b)?, g.convert(self.context(), &mut None)?);
        self.check_operand(&b, "a linear system", self.nrows() == b.nrows())?;
        if g.vanishes() {
            return self.solve(b.entries());
        }
        widened!(a = self, b = &b, g = &g => a.solve_congruences(b, g))
    }

    /// The solutions modulo a normal, nonzero g.
    fn howell_nullspace(&self, g: &R) -> Result<ModularNullspace<R>> {
        let (context, n) = (self.context(), self.ncols());
        let basis = self.engine()?.solutions_modulo(self, g)?;
        let live = Vec::from_iter((0..n).filter(|&i| basis[(i, i)] != *g));

        // An invariant factor e of the basis gives the summand e·R/g·R, which is R/(g/e). A row
        // with the pivot one has the factor one. Modulo g, only the other live rows have entries.
        let proper = proper_columns(&basis);
        let rows = Vec::from_iter(live.iter().copied().filter(|i| proper.binary_search(i).is_ok()));
        let block = basis.select(rows.iter().copied(), proper).transpose();
        let multiples = Self::identity_in(context.clone(), rows.len())?.scaled(g)?;
        let factors = multiples.above(&block)?.invariant_factors()?;
        let orders = factors.iter().rev().map(|e| g.over(e)?.normal_associate());
        let mut orders = orders.collect::<Result<Vec<_>>>()?;
        orders.resize(live.len(), g.clone());
        let group = Quotient::from_chain(context, orders, 0);
        Ok(ModularNullspace { generators: basis.select(live, 0..n), group })
    }

    /// The (t, x) with A x ≡ t·b have a Hermite basis, whose first row has the least t.
    fn solve_congruences(&self, b: &Self, g: &R) -> Result<Solution<R>> {
        let (engine, n) = (self.engine()?, self.ncols());
        let normal = g.normal_associate()?;
        let both = engine.solutions_modulo(&b.scaled(-1)?.beside(self)?, &normal)?;
        let basis = both.select(1..=n, 1..=n);
        if both[(0, 0)].is_unit() {
            return Ok(Solution { outcome: Ok(both[0][1..].to_vec()), basis });
        }
        // Over R/g, as over a field, a b outside the image of A fails some relation of its rows.
        let relations = engine.solutions_modulo(&self.transpose(), &normal)?;
        for (y, value) in relations.rows().zip(relations.try_mul(b)?.entries()) {
            if !g.is_divisor_of(value)? {
                let certificate = Certificate { row: y.to_vec(), modulus: Some(g.clone()) };
                return Ok(Solution { outcome: Err(certificate), basis });
            }
        }
        Err(Error::BrokenRingLaw)
    }
}
