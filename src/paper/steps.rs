//! What all procedures share: checking each witness, and recording each step.

use num_bigint::BigInt;

use super::Overlattice;
use crate::engine::widened::widened;
use crate::error::{Error, Result};
use crate::generic::extension::Absorption;
use crate::generic::fractions::Fractions;
use crate::generic::quotient::Quotient;
use crate::ring::{Arithmetic, Pid, check_same_ring};

/// A basis of L, with the steps that led to it from the basis of M.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Extension<R: Pid> {
    pub(super) basis: Fractions<R>,
    pub(super) steps: Vec<Step<R>>,
}

impl<R: Pid> Extension<R> {
    /// The basis of L.
    pub fn basis(&self) -> &Fractions<R> {
        &self.basis
    }

    /// The basis, by value.
    pub fn into_basis(self) -> Fractions<R> {
        self.basis
    }

    /// The steps, in the order taken.
    pub fn steps(&self) -> &[Step<R>] {
        &self.steps
    }
}

/// One step, from a basis u₁, …, u_f to a basis of the lattice P that the uᵢ and a witness span.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Step<R: Pid> {
    divisor: R,
    coefficients: Vec<R>,
    witness: Fractions<R>,
    basis: Fractions<R>,
    remaining: Option<Quotient<R>>,
}

impl<R: Pid> Step<R> {
    /// The divisor g, which is the index of the old lattice in P.
    pub fn divisor(&self) -> &R {
        &self.divisor
    }

    /// The coefficients aᵢ of the witness.
    pub fn coefficients(&self) -> &[R] {
        &self.coefficients
    }

    /// The witness (a₁u₁ + … + a_f u_f)/g, as a single row.
    pub fn witness(&self) -> &Fractions<R> {
        &self.witness
    }

    /// The basis of P.
    pub fn basis(&self) -> &Fractions<R> {
        &self.basis
    }

    /// The quotient L/P that is left.
    ///
    /// A step by a prime does not determine it. There it is `None` unless
    /// [`Overlattice::quotient`] knows it.
    pub fn remaining(&self) -> Option<&Quotient<R>> {
        self.remaining.as_ref()
    }
}

/// An extension under way.
pub(super) struct Ascent<'a, R: Pid, L: ?Sized> {
    pub l: &'a L,
    pub basis: Fractions<R>,
    /// Each holds a basis, so they are kept only if they are asked for.
    steps: Option<Vec<Step<R>>>,
}

impl<'a, R: Pid, L: Overlattice<R> + ?Sized> Ascent<'a, R, L> {
    /// Starts from a basis that is known to be independent and to lie in L.
    pub fn new(basis: Fractions<R>, l: &'a L, record: bool) -> Self {
        Self { l, basis, steps: record.then(Vec::new) }
    }

    /// Starts from a caller's basis.
    pub fn checked(m: &Fractions<R>, l: &'a L) -> Result<Self> {
        let (vectors, rank) = (m.numerators.nrows(), m.numerators.rank()?);
        if rank < vectors {
            return Err(Error::DependentBasis { vectors, rank });
        }
        for vector in m.numerators.rows() {
            if !l.contains(vector, &m.denominator)? {
                return Err(Error::NotSublattice);
            }
        }
        Ok(Self::new(m.clone(), l, true))
    }

    /// Gets a witness for g and absorbs it. `remaining` says what quotient that leaves.
    pub fn step<A: Absorption<R> + Absorption<BigInt>>(
        &mut self,
        g: &R,
        remaining: impl FnOnce(&Self) -> Result<Option<Quotient<R>>>,
    ) -> Result<()> {
        check_same_ring::<R>(self.basis.numerators.context(), &g.context())?;
        let missing = || Error::NoWitness { divisor: Error::excerpt(g) };
        let coefficients = self.l.witness(&self.basis, g)?.ok_or_else(missing)?;
        let witness = self.check_witness(&coefficients, g)?;
        self.basis = widened!(basis = &self.basis, a = &coefficients[..], g = g => {
            let mut larger = basis.clone();
            A::absorb(&mut larger, a, g).map(|()| larger)
        })?;
        if let Some(mut steps) = self.steps.take() {
            let (divisor, basis, remaining) = (g.clone(), self.basis.clone(), remaining(self)?);
            steps.push(Step { divisor, coefficients, witness, basis, remaining });
            self.steps = Some(steps);
        }
        Ok(())
    }

    /// The vector (Σ aᵢuᵢ)/g, if it is a witness.
    fn check_witness(&self, a: &[R], g: &R) -> Result<Fractions<R>> {
        let refuse = |reason| Err(Error::FalseWitness { divisor: Error::excerpt(g), reason });
        if a.len() != self.basis.numerators.nrows() {
            return refuse("it needs one coefficient for each basis vector");
        }
        if !R::gcd_of(&g.context(), [g].into_iter().chain(a))?.is_unit() {
            return refuse("its coefficients share a factor with the divisor");
        }
        let v = widened!(u = &self.basis, a = a, g = g => u.combination(a, g))?;
        if !self.l.contains(v.numerators.entries(), &v.denominator)? {
            return refuse("it does not lie in the lattice");
        }
        Ok(v)
    }

    /// Refuses to have stopped short of L, if L is known.
    pub fn check_arrival(&self) -> Result<()> {
        match self.l.quotient(&self.basis)? {
            Some(left) if !left.is_trivial() => {
                Err(Error::ShortOfLattice { remaining: Error::excerpt(left) })
            }
            _ => Ok(()),
        }
    }

    /// Refuses a `claimed` L/M that is not the true one, if L is known.
    pub fn check_claim(&self, m: &Fractions<R>, claimed: &Quotient<R>) -> Result<()> {
        let Some(actual) = self.l.quotient(m)?.filter(|actual| actual != claimed) else {
            return Ok(());
        };
        self.check_arrival()?;
        Err(Error::WrongQuotient {
            claimed: Error::excerpt(claimed),
            actual: Error::excerpt(actual),
        })
    }

    pub fn finish(self) -> Extension<R> {
        Extension { basis: self.basis, steps: self.steps.unwrap_or_default() }
    }
}
