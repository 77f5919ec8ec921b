//! The Howell form modulo g, which gives the span of some rows and the solutions of congruences.
//!
//! It is a triangular basis of the lattice that the rows and g·Zⁿ span. What makes it more than an
//! echelon form is that the multiple of a row that clears its pivot modulo g is a combination of
//! the later rows (Howell, 1986; Storjohann and Mulders, 1998).
//!
//! [`generic::congruences`](crate::generic::congruences) also solves congruences, and neither can
//! replace the other. That one works in any PID and keeps a dense basis of the solutions, which it
//! returns in Hermite form. This one keeps the span of the congruences, which normal forms need, and
//! writes only the few nontrivial rows of the solutions. Its residues are balanced, which keeps the
//! vectors of a nullspace short, and mostly lie in floats.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::residues::{Holder, Residues, with_residues};
use crate::error::Result;
use crate::matrix::Matrix;
use crate::ring::Arithmetic;
use crate::ring::integer::{lehmer, long};
use crate::runtime::control::checkpoint;

/// The rows of an integer matrix modulo a positive number g.
pub(crate) struct Congruences<'a> {
    pub modulus: &'a BigInt,
    pub rows: usize,
    pub cols: usize,
    pub entry: &'a dyn Fn(usize, usize) -> BigInt,
}

/// Some rows of a triangular matrix, each with its index. The others are one known multiple of
/// their unit vectors. A Hermite form has few rows that are not, so this is far smaller than it.
pub(crate) type NontrivialRows = Vec<(usize, Vec<BigInt>)>;

impl Congruences<'_> {
    /// An upper triangular basis of the lattice that the rows and g·Zⁿ span, with small entries
    /// above the diagonal. The rows left out are g times a unit vector.
    pub fn span(&self) -> Result<NontrivialRows> {
        with_residues!(self.modulus, |residues| Ok(Howell::new(self, residues)?
            .reduced()?
            .into_integers()))
    }

    /// An upper triangular matrix whose columns are a basis of the x with A·x ≡ 0, reduced above
    /// the diagonal. The rows left out are unit vectors.
    pub fn solutions(&self) -> Result<NontrivialRows> {
        with_residues!(self.modulus, |residues| Howell::new(self, residues)?.solutions())
    }
}

/// A lower triangular basis of the x with A·x ≡ 0, one vector a row.
pub(crate) fn solution_basis(a: &Matrix<BigInt>, modulus: &BigInt) -> Result<Matrix<BigInt>> {
    let (rows, cols) = a.shape();
    let mut basis = Matrix::<BigInt>::identity(cols)?;
    for (j, column) in
        (Congruences { modulus, rows, cols, entry: &|i, j| a[(i, j)].clone() }).solutions()?
    {
        column.into_iter().enumerate().for_each(|(i, x)| basis[(i, j)] = x);
    }
    Ok(basis)
}

/// Restricts the `solutions` for `count` unknowns, when those from `first` on are right-hand sides.
///
/// One of those is solvable if some solution has a one there and zeros at the others. As the basis
/// is triangular and reduced, its own vector is then such. Returns the rows before `first`, and
/// for each unknown whether its vector is kept.
pub(crate) fn without_right_hand_sides(
    mut solutions: NontrivialRows,
    first: usize,
    count: usize,
) -> (NontrivialRows, Vec<bool>) {
    let late = solutions.split_off(solutions.partition_point(|(k, _)| *k < first));
    (solutions, (0..count).map(|j| late.iter().all(|(_, row)| row[j].is_zero())).collect())
}

struct Howell<'a, R: Residues> {
    residues: R,
    modulus: &'a BigInt,
    /// Row j starts in column j with a proper divisor of g. A missing row is g times a unit vector.
    rows: Vec<Option<Vec<R::Element>>>,
}

impl<'a, R: Residues> Howell<'a, R> {
    fn new(
        &Congruences { modulus, rows, cols, entry }: &Congruences<'a>,
        residues: R,
    ) -> Result<Self> {
        let (mut form, mut unit_pivots) = (Self { residues, modulus, rows: vec![None; cols] }, 0);
        for i in 0..rows {
            checkpoint("eliminating modulo a number", i, rows)?;
            let mut vector = Vec::from_iter((0..cols).map(|j| form.residues.residue(&entry(i, j))));
            for j in 0..cols {
                if !vector[j].is_zero() {
                    unit_pivots += usize::from(form.eliminate(&mut vector, j)?);
                }
            }
            if unit_pivots == cols {
                break;
            }
        }
        Ok(form)
    }

    /// Clears entry j of `vector`, its first nonzero one. Returns whether that made the pivot there one.
    ///
    /// Unless the pivot divides the entry, this is the unimodular step of an extended gcd on the
    /// two rows. A missing row takes part as g times a unit vector, which keeps Howell's property.
    fn eliminate(&mut self, vector: &mut [R::Element], j: usize) -> Result<bool> {
        let (residues, leading) = (&self.residues, std::mem::replace(&mut vector[j], Zero::zero()));
        let pivot = match &self.rows[j] {
            None => self.modulus.clone(),
            Some(row) => match R::quotient(&leading, &row[j]) {
                (quotient, true) => {
                    residues.add_multiple(&mut vector[j + 1..], &-quotient, &row[j + 1..])?;
                    return Ok(false);
                }
                _ => R::integer(&row[j]),
            },
        };
        let entry = R::integer(&leading);
        let (gcd, s) = lehmer::gcd_with_cofactor(&entry, &pivot)?;
        let mut combined = vector.to_vec();
        let (upper, lower) = (&mut combined[j + 1..], &mut vector[j + 1..]);
        residues.scale(upper, &residues.residue(&s))?;
        if self.rows[j].is_none() {
            // A multiple of g/gcd depends only on the residue modulo the gcd, which is mostly tiny.
            R::shorten(lower, &gcd);
        }
        residues.scale(lower, &residues.residue(&pivot.over(&gcd)?))?;
        if let Some(row) = &self.rows[j] {
            let t = (&gcd - long::mul(&s, &entry)).over(&pivot)?;
            residues.add_multiple(upper, &residues.residue(&t), &row[j + 1..])?;
            residues.add_multiple(lower, &residues.residue(&-entry.over(&gcd)?), &row[j + 1..])?;
        }
        combined[j] = R::divisor(&gcd);
        self.rows[j] = Some(combined);
        Ok(gcd.is_one())
    }

    fn present(&self) -> impl DoubleEndedIterator<Item = (usize, &Vec<R::Element>)> {
        self.rows.iter().enumerate().filter_map(|(j, row)| Some((j, row.as_ref()?)))
    }

    /// Makes the entries above each pivot smaller than it.
    fn reduced(mut self) -> Result<Self> {
        let size = self.rows.len();
        for i in (0..size).rev() {
            checkpoint("reducing modulo a number", size - i, size)?;
            let Some(mut vector) = self.rows[i].take() else { continue };
            for (j, row) in self.present().filter(|&(j, _)| j > i) {
                let (quotient, _) = R::quotient(&vector[j], &row[j]);
                if !quotient.is_zero() {
                    self.residues.add_multiple(&mut vector[j..], &-quotient, &row[j..])?;
                }
            }
            self.rows[i] = Some(vector);
        }
        Ok(self)
    }

    fn into_integers(self) -> NontrivialRows {
        self.present().map(|(j, row)| (j, row.iter().map(R::integer).collect())).collect()
    }

    /// Back substitution for all solutions at once. Each division is exact by Howell's property.
    fn solutions(&self) -> Result<NontrivialRows> {
        let mut solved: Vec<(usize, Vec<R::Element>)> = Vec::new();
        for (i, row) in self.present().rev() {
            checkpoint("solving congruences", self.rows.len() - i, self.rows.len())?;
            let mut sums = row.clone();
            solved.iter().for_each(|&(j, _)| sums[j].set_zero());
            for (j, later) in solved.iter().filter(|(j, _)| !row[*j].is_zero()) {
                self.residues.add_multiple(&mut sums[*j..], &row[*j], &later[*j..])?;
            }
            sums.iter_mut().for_each(|sum| *sum = -R::quotient(sum, &row[i]).0);
            sums[i] = R::divisor(&self.modulus.over(&R::integer(&row[i]))?);
            solved.push((i, sums));
        }
        Ok(solved.iter().rev().map(|(i, row)| (*i, row.iter().map(R::integer).collect())).collect())
    }
}
