//! The lattice of all x with A x ≡ 0 modulo g, for any nonzero g. No factor of g is ever needed.
//!
//! The lattice contains g·Rⁿ, so its Hermite basis is square. The rows of that basis whose pivot is
//! not g are the Howell form of the solutions in (R/g)ⁿ (Howell, 1986).
//!
//! Starting from the unit vectors, the congruences are imposed one at a time, and the basis stays
//! upper triangular. A congruence changes few pivots, and only a column whose pivot is no longer
//! one has entries off the diagonal. So a step costs n products for each such column.

use crate::error::Result;
use crate::matrix::Matrix;
use crate::matrix::row::Unimodular;
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// Arithmetic in R/g. An engine may hold the residues in words.
pub(crate) trait ResidueRing<R> {
    type Residue: Clone + PartialEq;

    fn reduce(&self, x: &R) -> Result<Self::Residue>;

    /// A representative of the residue, which is zero for zero.
    fn lift(&self, x: &Self::Residue) -> R;

    /// −x/d for a divisor d of g, if it divides x.
    fn negated_quotient(&self, x: &Self::Residue, d: &R) -> Result<Option<Self::Residue>>;

    /// `start` + Σ aᵢ·bᵢ.
    fn dot(
        &self,
        start: Self::Residue,
        a: &[Self::Residue],
        b: &[Self::Residue],
    ) -> Result<Self::Residue>;

    /// target += factor·source.
    fn add_multiple(
        &self,
        target: &mut [Self::Residue],
        factor: &Self::Residue,
        source: &[Self::Residue],
    ) -> Result<()>;
}

/// R/g in elements of R.
pub(crate) struct Modulo<'a, R>(pub &'a R);

impl<R: Pid> ResidueRing<R> for Modulo<'_, R> {
    type Residue = R;

    fn reduce(&self, x: &R) -> Result<R> {
        x.residue(self.0)
    }

    fn lift(&self, x: &R) -> R {
        x.clone()
    }

    fn negated_quotient(&self, x: &R, d: &R) -> Result<Option<R>> {
        x.try_div(d)?.map(|quotient| quotient.try_neg()).transpose()
    }

    fn dot(&self, mut start: R, a: &[R], b: &[R]) -> Result<R> {
        a.iter().zip(b).try_for_each(|(a, b)| start.add_product(a, b))?;
        self.reduce(&start)
    }

    fn add_multiple(&self, target: &mut [R], factor: &R, source: &[R]) -> Result<()> {
        for (x, y) in target.iter_mut().zip(source).filter(|(_, y)| !y.vanishes()) {
            *x = self.reduce(&x.try_add(&factor.try_mul(y)?)?)?;
        }
        Ok(())
    }
}

/// The Hermite basis of all x with A x ≡ 0 modulo a normal, nonzero g, computed in `ring`, which is R/g.
pub(crate) fn solutions<R: Pid>(
    a: &Matrix<R>,
    g: &R,
    ring: &impl ResidueRing<R>,
) -> Result<Matrix<R>> {
    let dense = Matrix::identity_in(a.context().clone(), a.ncols())?;
    let mut basis = Triangular::identity(a.ncols(), g, ring)?;
    for (done, congruence) in a.rows().enumerate() {
        basis.impose(congruence, || checkpoint("solving congruences", done, a.nrows()))?;
    }
    basis.reduce()?;
    Ok(basis.written_to(dense))
}

/// The columns of a Hermite basis whose pivot is no unit. Every other column is a unit vector.
pub(crate) fn proper_columns<R: Pid>(basis: &Matrix<R>) -> Vec<usize> {
    (0..basis.nrows()).filter(|&j| !basis[(j, j)].is_unit()).collect()
}

/// An upper triangular basis of a lattice that contains g·Rⁿ.
///
/// Entries off the diagonal matter only modulo g: any such change leaves vectors of the lattice
/// with the same diagonal, and so a basis.
struct Triangular<'a, R, Ring: ResidueRing<R>> {
    g: &'a R,
    ring: &'a Ring,
    zero: Ring::Residue,
    /// The columns whose pivot is not one, in the order in which that came about.
    columns: Vec<usize>,
    vectors: Vec<Vector<R, Ring::Residue>>,
}

enum Vector<R, Residue> {
    /// The pivot, unless it is one, and the entries in `columns`, among which such a pivot is.
    Live { pivot: Option<R>, entries: Vec<Residue> },
    /// g times a unit vector, which meets every congruence.
    Spent,
}

impl<'a, R: Pid, Ring: ResidueRing<R>> Triangular<'a, R, Ring> {
    fn identity(size: usize, g: &'a R, ring: &'a Ring) -> Result<Self> {
        let vectors =
            (0..size).map(|_| Vector::Live { pivot: None, entries: Vec::new() }).collect();
        let zero = ring.reduce(&R::zero_in(&g.context()))?;
        Ok(Self { g, ring, zero, columns: Vec::new(), vectors })
    }

    /// Passes to the sublattice on which x·`congruence` ≡ 0.
    ///
    /// From the last vector up, `carried` is a combination of the later ones whose value is `gcd`,
    /// the gcd of g and their values. One unimodular step on it and the next vector leaves that
    /// vector with the value zero, and multiplies its pivot by as little as can be.
    fn impose(&mut self, congruence: &[R], report: impl Fn() -> Result<()>) -> Result<()> {
        let (ring, zero) = (self.ring, &self.zero);
        let coefficients = self.columns.iter().map(|&j| ring.reduce(&congruence[j]));
        let coefficients = coefficients.collect::<Result<Vec<_>>>()?;
        let (mut gcd, mut carried) = (self.g.clone(), vec![zero.clone(); self.columns.len()]);
        for (i, vector) in self.vectors.iter_mut().enumerate().rev() {
            let Vector::Live { pivot, entries } = vector else { continue };
            report()?;
            let own = if pivot.is_none() { ring.reduce(&congruence[i])? } else { zero.clone() };
            let value = ring.dot(own, entries, &coefficients)?;
            if value == *zero {
                continue;
            }
            entries.resize(carried.len(), zero.clone());
            if let Some(factor) = ring.negated_quotient(&value, &gcd)? {
                ring.add_multiple(entries, &factor, &carried)?;
                continue;
            }
            if pivot.is_none() {
                self.columns.push(i);
                carried.push(zero.clone());
                entries.push(ring.reduce(&R::one_in(&gcd.context()))?);
            }
            let Unimodular(step) = Unimodular::eliminating(&gcd, &ring.lift(&value))?;
            let [upper, lower] = step.each_ref().map(|[s, t]| {
                let mut sum = vec![zero.clone(); carried.len()];
                ring.add_multiple(&mut sum, &ring.reduce(s)?, &carried)?;
                ring.add_multiple(&mut sum, &ring.reduce(t)?, entries).map(|()| sum)
            });
            (carried, *entries) = (upper?, lower?);
            let growth = &step[1][1];
            gcd = gcd.over(growth)?;
            let grown = pivot.as_ref().map_or_else(|| Ok(growth.clone()), |p| p.try_mul(growth))?;
            if self.g.is_divisor_of(&grown)? {
                *vector = Vector::Spent;
            } else {
                *pivot = Some(grown);
            }
        }
        Ok(())
    }

    /// Normalises the pivots, and then reduces the entries above them from left to right.
    fn reduce(&mut self) -> Result<()> {
        let (ring, width) = (self.ring, self.columns.len());
        let mut places = Vec::from_iter(self.columns.iter().copied().zip(0_usize..));
        places.sort_unstable();
        for (done, (column, place)) in places.into_iter().enumerate() {
            let (upper, lower) = self.vectors.split_at_mut(column);
            let Vector::Live { pivot: Some(pivot), entries } = &mut lower[0] else { continue };
            let mut source = vec![self.zero.clone(); width];
            ring.add_multiple(&mut source, &ring.reduce(&pivot.normal_unit())?, entries)?;
            (*pivot, *entries) = (pivot.normal_associate()?, source.clone());
            for vector in upper {
                let Vector::Live { entries, .. } = vector else { continue };
                checkpoint("Howell form", done, width)?;
                entries.resize(width, self.zero.clone());
                let quotient = ring.lift(&entries[place]).residue_quotient(pivot)?;
                ring.add_multiple(entries, &ring.reduce(&quotient.try_neg()?)?, &source)?;
            }
        }
        Ok(())
    }

    /// The basis, written over an identity matrix.
    fn written_to(&self, mut basis: Matrix<R>) -> Matrix<R> {
        for (i, vector) in self.vectors.iter().enumerate() {
            let Vector::Live { pivot, entries } = vector else {
                basis[(i, i)] = self.g.clone();
                continue;
            };
            self.columns.iter().zip(entries).for_each(|(&j, x)| basis[(i, j)] = self.ring.lift(x));
            if let Some(pivot) = pivot {
                basis[(i, i)] = pivot.clone();
            }
        }
        basis
    }
}
