//! The quotient theorem: how far the nullspace S is from the lattices M ⊆ S ⊆ U.

use std::fmt;

use crate::error::Result;
use crate::generic::quotient::Quotient;
use crate::generic::reduced::ReducedMatrix;
use crate::generic::smith;
use crate::matrix::Matrix;
use crate::ring::{Arithmetic, Pid};

/// Where the nullspace S lies between the two lattices that the echelon form makes obvious.
///
/// U is spanned by the solutions over the field of fractions that have one free variable 1 and the
/// others 0. With d their least common denominator, M = dU, and M ⊆ S ⊆ U.
///
/// ```
/// let a = pidlin::Matrix::<i128>::from_rows([
///     [12, 24, 36, -4, 12, 44],
///     [24, 36, 12, -2, 10, 20],
///     [36, 12, 24, 0, 20, 44],
/// ])?;
/// let structure = a.structure()?;
/// assert_eq!((structure.rank(), *structure.d(), structure.index()?), (3, 12, 48));
/// assert_eq!(structure.s_mod_m().to_string(), "Z/4 ⊕ Z/12");
/// assert_eq!(structure.u_mod_s().to_string(), "Z/3 ⊕ Z/12");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Structure<R: Pid> {
    pivots: Vec<usize>,
    nullity: usize,
    d: R,
    s_mod_m: Quotient<R>,
    u_mod_s: Quotient<R>,
}

impl<R: Pid> Structure<R> {
    /// The structure for a matrix of `ncols` columns, from the invariant factors of U/S: normal,
    /// each dividing the next, with or without units.
    pub(crate) fn new(
        context: &R::Context,
        ncols: usize,
        pivots: Vec<usize>,
        u_mod_s: Vec<R>,
    ) -> Result<Self> {
        let nullity = ncols - pivots.len();
        let u_mod_s = Quotient::from_chain(context, u_mod_s, 0);
        let factors = u_mod_s.invariant_factors();
        // d is the least element with dU ⊆ S.
        let d = factors.last().cloned().unwrap_or_else(|| R::one_in(context));
        // U/M is (R/d)^f, so each summand R/a of U/S, trivial or not, leaves R/(d/a) to S/M.
        let cofactors = factors.iter().rev().map(|a| d.over(a)?.normal_associate());
        let mut s_mod_m = cofactors.collect::<Result<Vec<_>>>()?;
        if !d.is_unit() {
            s_mod_m.resize(nullity, d.clone());
        }
        Ok(Self { pivots, nullity, d, s_mod_m: Quotient::from_chain(context, s_mod_m, 0), u_mod_s })
    }

    /// The rank of A.
    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The rank f of M, S and U.
    pub fn nullity(&self) -> usize {
        self.nullity
    }

    /// The pivot columns of the reduced row echelon form, from 0.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The least common denominator of the reduced row echelon form, normalised.
    pub fn d(&self) -> &R {
        &self.d
    }

    /// The quotient S/M.
    pub fn s_mod_m(&self) -> &Quotient<R> {
        &self.s_mod_m
    }

    /// The quotient U/S.
    pub fn u_mod_s(&self) -> &Quotient<R> {
        &self.u_mod_s
    }

    /// The index of M in S, which is the order of S/M.
    pub fn index(&self) -> Result<R> {
        self.s_mod_m.torsion_order()
    }

    /// Whether U = S, which holds just if d divides every entry of K.
    pub fn u_equals_s(&self) -> bool {
        self.u_mod_s.is_trivial()
    }

    /// Whether S = M, which holds just if d is a unit or K has f invariant factors, all coprime to d.
    pub fn s_equals_m(&self) -> bool {
        self.s_mod_m.is_trivial()
    }
}

/// The rank, the pivots, d and both quotients, one a line.
impl<R: Pid> fmt::Display for Structure<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "rank: {}\npivots: {:?}\nd: {}", self.rank(), self.pivots, self.d)?;
        write!(f, "S/M: {}\nU/S: {}", self.s_mod_m, self.u_mod_s)
    }
}

/// The quotient theorem: U/S is the sum of R/(d / gcd(d, q)) over the invariant factors q of K.
pub(crate) fn quotient_theorem<R: Pid>(reduced: &ReducedMatrix<R>) -> Result<Structure<R>> {
    let (d, k) = (reduced.d(), reduced.k());
    // Under a block dI, the invariant factors of K become gcd(d, q), and elimination runs modulo d.
    let tall = if k.nrows() < k.ncols() { k.transpose() } else { k.clone() };
    let block = Matrix::identity_in(k.context().clone(), tall.ncols())?.scaled(d)?;
    let gcds = smith::invariant_factors(&block.above(&tall)?)?;
    let u_mod_s = gcds.iter().rev().map(|gcd| d.over(gcd)?.normal_associate());
    let pivots = reduced.pivots().to_vec();
    Structure::new(
        k.context(),
        reduced.permutation().len(),
        pivots,
        u_mod_s.collect::<Result<_>>()?,
    )
}
