//! Witnesses by elimination modulo g, which neither searches nor factors.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Pid};
use crate::runtime::control::checkpoint;

/// A vector a with a·`basis` ≡ 0 modulo g and gcd(a, g) = 1, if there is one.
///
/// The rows join an echelon form modulo g one at a time. Each leaves a relation, and together these
/// generate all relations. They are merged until the result is coprime to g.
pub(crate) fn by_elimination<R: Pid>(basis: &Matrix<R>, g: &R) -> Result<Option<Vec<R>>> {
    let (context, (f, n)) = (basis.context(), basis.shape());
    let zeros = vec![R::zero_in(context); f];
    let mut echelon = ModularEchelon { g, width: n, rows: BTreeMap::new() };
    let (mut a, mut shared) = (zeros.clone(), g.clone());
    // Sparse rows are those that no step has changed, and a few of them are usually dependent.
    let mut order = Vec::from_iter(0..f);
    order.sort_by_cached_key(|&i| basis[i].iter().filter(|x| !x.vanishes()).count());
    for (done, i) in order.into_iter().enumerate() {
        checkpoint("finding a witness", done, f)?;
        let mut vector = [&basis[i], &zeros].concat();
        vector[n + i] = R::one_in(context);
        let relation = echelon.absorb(vector)?;
        // Modulo a prime of g that divides a, the sum is a unit times the relation; modulo any
        // other it is still a. So only primes that divide both go on dividing it.
        row::add_multiple(&mut a, &coprime_part(g, &shared)?, &relation)?;
        row::reduce(&mut a, g)?;
        shared = R::gcd_of(context, [g].into_iter().chain(&a))?;
        if shared.is_unit() {
            return Ok(Some(a));
        }
    }
    Ok(None)
}

/// The largest divisor of `g` that is coprime to `other`.
fn coprime_part<R: Pid>(g: &R, other: &R) -> Result<R> {
    let (mut part, mut common) = (g.clone(), g.try_gcd(other)?);
    while !common.is_unit() {
        part = part.over(&common)?;
        common = part.try_gcd(&common)?;
    }
    Ok(part)
}

/// An echelon basis of some vectors together with g times the unit vectors.
///
/// Past its `width` entries, each row holds its coefficients in terms of those vectors.
struct ModularEchelon<'a, R> {
    g: &'a R,
    width: usize,
    /// The row with its pivot in each column. Where none is held, it is g times the unit vector.
    rows: BTreeMap<usize, Vec<R>>,
}

impl<R: Pid> ModularEchelon<'_, R> {
    /// Eliminates `vector` to zero, and returns the coefficients of the relation that this gives.
    fn absorb(&mut self, mut vector: Vec<R>) -> Result<Vec<R>> {
        row::reduce(&mut vector, self.g)?;
        let length = vector.len();
        while let Some(col) = row::leading(&vector[..self.width]) {
            let pivot_row = self.rows.entry(col).or_insert_with(|| {
                let mut implicit = vec![R::zero_in(&self.g.context()); length];
                implicit[col] = self.g.clone();
                implicit
            });
            let (pivot_row, vector) = (&mut pivot_row[col..], &mut vector[col..]);
            if row::eliminate(pivot_row, vector)? {
                row::reduce(&mut pivot_row[1..], self.g)?;
            }
            row::reduce(vector, self.g)?;
        }
        Ok(vector.split_off(self.width))
    }
}
