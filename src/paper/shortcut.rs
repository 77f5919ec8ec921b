//! A basis of S in one step, when d is a prime.

use num_bigint::BigInt;

use crate::engine::widened::{narrow, widened};
use crate::error::{Error, Result};
use crate::generic::reduced::ReducedMatrix;
use crate::matrix::{Matrix, row};
use crate::ring::{Arithmetic, Factor, Pid};
use crate::runtime::control::checkpoint;

/// What [`prime_shortcut`] finds: a basis of S, and the dimensions of U/S and S/M over R/p.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PrimeShortcut<R: Pid> {
    echelon: Matrix<R>,
    basis: Matrix<R>,
    /// Zero if d is a unit, and f − s otherwise.
    s_mod_m_dimension: usize,
}

impl<R: Pid> PrimeShortcut<R> {
    /// The nonzero rows of H, the reduced row echelon form of K modulo p.
    pub fn echelon(&self) -> &Matrix<R> {
        &self.echelon
    }

    /// The dimension of U/S, which is the rank s of K modulo p.
    pub fn u_mod_s_dimension(&self) -> usize {
        self.echelon.nrows()
    }

    /// The dimension f − s of S/M.
    pub fn s_mod_m_dimension(&self) -> usize {
        self.s_mod_m_dimension
    }

    /// The basis of S: a vector for each leading column of H, then one for each other column.
    pub fn basis(&self) -> &Matrix<R> {
        &self.basis
    }

    /// The basis, by value.
    pub fn into_basis(self) -> Matrix<R> {
        self.basis
    }
}

/// A basis of the nullspace S if d is a prime p, read off the echelon form H of K modulo p.
///
/// A leading column j of H gives the vector p·V(j). Any other gives V(j) minus its entries times
/// the V of the leading columns, wherever those lie.
///
/// A composite d is [`Error::NotPrime`]. A d that is too hard to prove prime is not refused: the
/// basis is right as soon as every pivot of H is invertible modulo d, and that is checked. If d is
/// a unit, then M = S = U and both dimensions are 0.
///
/// ```
/// use pidlin::Matrix;
/// use pidlin::paper::{ReducedMatrix, prime_shortcut};
///
/// let a = Matrix::<i128>::from_rows([[2, 3, 5, 4], [3, -5, 2, -7]])?;
/// let shortcut = prime_shortcut(&ReducedMatrix::new(&a)?)?;
/// assert_eq!((shortcut.u_mod_s_dimension(), shortcut.s_mod_m_dimension()), (1, 1));
/// assert_eq!(shortcut.basis().to_rows(), [[-31, -11, 19, 0], [18, 5, -11, 1]]);
/// # Ok::<(), pidlin::Error>(())
/// ```
pub fn prime_shortcut<R: Factor>(reduced: &ReducedMatrix<R>) -> Result<PrimeShortcut<R>> {
    widened!(reduced = reduced => shortcut(reduced))
}

narrow! {
    PrimeShortcut<BigInt> => PrimeShortcut<R>, |shortcut, way| {
        let (echelon, basis) = (shortcut.echelon.narrow(way)?, shortcut.basis.narrow(way)?);
        Ok(PrimeShortcut { echelon, basis, s_mod_m_dimension: shortcut.s_mod_m_dimension })
    };
}

fn shortcut<R: Factor>(reduced: &ReducedMatrix<R>) -> Result<PrimeShortcut<R>> {
    let (p, k) = (reduced.d(), reduced.k());
    match p.is_prime() {
        Ok(false) if !p.is_unit() => return Err(not_prime(p)),
        Ok(_) | Err(Error::CannotFactor { .. }) => {}
        Err(error) => return Err(error),
    }
    let (echelon, leading) = echelon_modulo(k, p)?;
    let (u, others) = (reduced.m_basis()?, row::complement(&leading, k.ncols()));
    let mut basis = Vec::from_iter(leading.iter().map(|&j| u[j].to_vec()));
    for &j in &others {
        checkpoint("writing the basis", basis.len(), k.ncols())?;
        let mut vector = u[j].to_vec();
        for (&i, entry) in leading.iter().zip(echelon.column(j)) {
            row::sub_multiple(&mut vector, entry, &u[i])?;
        }
        basis.push(vector.iter().map(|x| x.over(p)).collect::<Result<_>>()?);
    }
    let basis = Matrix::from_vectors(k.context(), u.ncols(), basis);
    let s_mod_m_dimension = if p.is_unit() { 0 } else { others.len() };
    Ok(PrimeShortcut { echelon, basis, s_mod_m_dimension })
}

/// The nonzero rows of the reduced row echelon form over R/p, and their leading columns.
fn echelon_modulo<R: Pid>(k: &Matrix<R>, p: &R) -> Result<(Matrix<R>, Vec<usize>)> {
    let (mut rows, mut leading) = (k.try_map(k.context(), |x| x.residue(p))?.to_rows(), Vec::new());
    for col in 0..k.ncols() {
        let rank = leading.len();
        let Some(found) = (rank..rows.len()).find(|&i| !rows[i][col].vanishes()) else { continue };
        let mut pivot_row = rows.remove(found);
        let inverse = pivot_row[col].inverse_modulo(p)?.ok_or_else(|| not_prime(p))?;
        row::scale(&mut pivot_row, &inverse)?;
        row::reduce(&mut pivot_row, p)?;
        pivot_row[col] = R::one_in(k.context());
        for other in &mut rows {
            checkpoint("eliminating", col, k.ncols())?;
            let factor = other[col].clone();
            row::sub_multiple(other, &factor, &pivot_row)?;
            row::reduce(other, p)?;
        }
        rows.insert(rank, pivot_row);
        leading.push(col);
    }
    rows.truncate(leading.len());
    Ok((Matrix::from_vectors(k.context(), k.ncols(), rows), leading))
}

fn not_prime<R: Pid>(d: &R) -> Error {
    Error::NotPrime { element: format!("d = {}", Error::excerpt(d)) }
}
