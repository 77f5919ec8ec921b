//! Lattices that contain g·Zⁿ, handled in arithmetic modulo g. No factor of g is ever needed.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::residues::{Residues, float_modulus, word_modulus};
use crate::error::Result;
use crate::generic::smith::divisibility_chain;
use crate::ring::{Bezout, Pid};
use crate::runtime::control::checkpoint;

/// The rows of an integer matrix modulo a positive number.
pub(super) struct Congruences<'a, Entry> {
    pub modulus: &'a BigInt,
    pub rows: usize,
    pub cols: usize,
    pub entry: Entry,
}

/// The rows of a triangular matrix that are not multiples of unit vectors by one known number,
/// each with the position of its diagonal entry.
pub(super) type NotableRows = Vec<(usize, Vec<BigInt>)>;

/// Evaluates `$body` with `$form` bound to the triangular form in the arithmetic that suits.
macro_rules! with_triangular {
    ($congruences:expr, |$form:ident| $body:expr) => {
        if let Some(floats) = float_modulus($congruences.modulus) {
            let $form = $congruences.triangular(&floats)?;
            $body
        } else if let Some(words) = word_modulus($congruences.modulus) {
            let $form = $congruences.triangular(&words)?;
            $body
        } else {
            let $form = $congruences.triangular($congruences.modulus)?;
            $body
        }
    };
}

impl<Entry: Fn(usize, usize) -> BigInt> Congruences<'_, Entry> {
    /// An upper triangular basis of the lattice that the rows and g·Zⁿ span, with small entries
    /// above the diagonal. The rows left out are g times a unit vector.
    pub fn span(&self) -> Result<NotableRows> {
        with_triangular!(self, |form| Ok(form.reduced()?.into_integers()))
    }

    /// An upper triangular matrix whose columns are a basis of the x with A·x ≡ 0, reduced above
    /// the diagonal. The rows left out are unit vectors.
    pub fn solutions(&self) -> Result<NotableRows> {
        with_triangular!(self, |form| form.solutions())
    }

    /// The invariant factors of `span` other than g, units included.
    pub fn invariant_factors(&self) -> Result<Vec<BigInt>> {
        with_triangular!(self, |form| form.invariant_factors())
    }

    fn triangular<'r, R: Residues>(&'r self, residues: &'r R) -> Result<Triangular<'r, R>> {
        let vector = |i| (0..self.cols).map(|j| residues.residue(&(self.entry)(i, j))).collect();
        Triangular::new(residues, self.modulus, self.cols, (0..self.rows).map(vector))
    }
}

/// A triangular basis of a lattice that contains g·Zⁿ: modulo g, a Howell form.
struct Triangular<'a, R: Residues> {
    residues: &'a R,
    modulus: &'a BigInt,
    /// Row j starts in column j with a proper divisor of g. A missing row is g times a unit vector.
    rows: Vec<Option<Vec<R::Element>>>,
}

impl<'a, R: Residues> Triangular<'a, R> {
    fn new(
        residues: &'a R,
        modulus: &'a BigInt,
        cols: usize,
        vectors: impl ExactSizeIterator<Item = Vec<R::Element>>,
    ) -> Result<Self> {
        let (mut form, total) = (Self { residues, modulus, rows: vec![None; cols] }, vectors.len());
        let mut unit_pivots = 0;
        for (i, mut vector) in vectors.enumerate() {
            for j in 0..cols {
                if !vector[j].is_zero() {
                    checkpoint("eliminating modulo a number", i, total)?;
                    unit_pivots += usize::from(form.eliminate(&mut vector, j)?);
                }
            }
            if unit_pivots == cols {
                break;
            }
        }
        Ok(form)
    }

    /// Clears entry j of `vector`, its first. Returns whether that made the pivot there one.
    fn eliminate(&mut self, vector: &mut [R::Element], j: usize) -> Result<bool> {
        let residues = self.residues;
        let pivot = match &self.rows[j] {
            None => self.modulus.clone(),
            Some(row) => match R::quotient(&vector[j], &row[j]) {
                (quotient, true) => {
                    residues.add_multiple(&mut vector[j..], &-quotient, &row[j..]);
                    return Ok(false);
                }
                _ => R::integer(&row[j]),
            },
        };
        let entry = R::integer(&vector[j]);
        let Bezout { gcd, s, t } = entry.bezout(&pivot)?;
        let mut combined = vector.to_vec();
        residues.scale(&mut combined[j..], &residues.residue(&s));
        residues.scale(&mut vector[j..], &residues.residue(&(pivot / &gcd)));
        if let Some(row) = &self.rows[j] {
            residues.add_multiple(&mut combined[j..], &residues.residue(&t), &row[j..]);
            residues.add_multiple(&mut vector[j..], &residues.residue(&(-entry / &gcd)), &row[j..]);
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
                    self.residues.add_multiple(&mut vector[j..], &-quotient, &row[j..]);
                }
            }
            self.rows[i] = Some(vector);
        }
        Ok(self)
    }

    fn into_integers(self) -> NotableRows {
        self.present().map(|(j, row)| (j, row.iter().map(R::integer).collect())).collect()
    }

    /// Back substitution for all solutions at once. Each division is exact because the multiple of
    /// a row that clears its pivot modulo g is a combination of the later rows.
    fn solutions(&self) -> Result<NotableRows> {
        let mut solved: Vec<(usize, Vec<R::Element>)> = Vec::new();
        for (i, row) in self.present().rev() {
            checkpoint("solving congruences", self.rows.len() - i, self.rows.len())?;
            let mut sums = row.clone();
            solved.iter().for_each(|&(j, _)| sums[j].set_zero());
            for (j, later) in solved.iter().filter(|(j, _)| !row[*j].is_zero()) {
                self.residues.add_multiple(&mut sums[*j..], &row[*j], &later[*j..]);
            }
            sums.iter_mut().for_each(|sum| *sum = -R::quotient(sum, &row[i]).0);
            sums[i] = R::divisor(&(self.modulus / R::integer(&row[i])));
            solved.push((i, sums));
        }
        Ok(solved.iter().rev().map(|(i, row)| (*i, row.iter().map(R::integer).collect())).collect())
    }

    /// Triangular forms of the rows and of the columns in turn, as for any Smith form.
    fn invariant_factors(mut self) -> Result<Vec<BigInt>> {
        while self.present().any(|(j, row)| row[j + 1..].iter().any(|x| !x.is_zero())) {
            self = self.reduced()?;
            let rows = Vec::from_iter(self.present().map(|(_, row)| row));
            let columns =
                (0..self.rows.len()).map(|j| rows.iter().map(|row| row[j].clone()).collect());
            self = Self::new(self.residues, self.modulus, rows.len(), columns)?;
        }
        let mut diagonal = Vec::from_iter(self.present().map(|(j, row)| R::integer(&row[j])));
        diagonal.sort_unstable();
        let mut factors = divisibility_chain(diagonal, |_, _, _, _| Ok(()))?;
        factors.retain(|factor| factor != self.modulus);
        Ok(factors)
    }
}
