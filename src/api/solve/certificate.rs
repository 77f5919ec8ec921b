//! Proofs that a linear system has no solution.

use std::fmt;

use num_bigint::BigInt;

use crate::engine::widened::{Widen, narrow, widen, widened};
use crate::error::{Error, Result};
use crate::matrix::{IntoEntry, Matrix, SparseMatrix, row};
use crate::ring::{Arithmetic, Pid};

/// A combination y of the equations of A x = b that cannot hold.
///
/// Without a modulus, y·A = 0 and y·b ≠ 0: there is no solution even over the field of fractions.
/// With a modulus g, y·A ≡ 0 and y·b ≢ 0 modulo g: every solution has denominators.
///
/// ```
/// let a = pidlin::Matrix::<i128>::from_rows([[1, 1], [1, -1]])?;
/// let solution = a.solve([1, 0])?;
/// let certificate = solution.certificate().unwrap();
/// assert_eq!((certificate.row(), certificate.modulus()), (&[1, 1][..], Some(&2)));
/// assert!(certificate.refutes(&a, [1, 0])?);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Certificate<R> {
    pub(crate) row: Vec<R>,
    pub(crate) modulus: Option<R>,
}

impl<R: Pid> Certificate<R> {
    /// The row y, with one entry for each equation.
    pub fn row(&self) -> &[R] {
        &self.row
    }

    /// The modulus g, or `None` if there is no solution over the field of fractions either.
    pub fn modulus(&self) -> Option<&R> {
        self.modulus.as_ref()
    }

    /// Whether this proves that A x = b has no solution. It only multiplies and divides.
    pub fn refutes(&self, a: &Matrix<R>, b: impl IntoIterator<Item: IntoEntry<R>>) -> Result<bool> {
        a.check_ring()?;
        self.refutes_sparse(&a.to_sparse(), b)
    }

    /// As [`refutes`](Self::refutes), for a sparse A.
    pub fn refutes_sparse(
        &self,
        a: &SparseMatrix<R>,
        b: impl IntoIterator<Item: IntoEntry<R>>,
    ) -> Result<bool> {
        let b = Matrix::from_rows_in(a.context().clone(), [b])?;
        widened!(certificate = self, a = a, b = &b => certificate.holds_against(a, b))
    }

    fn holds_against(&self, a: &SparseMatrix<R>, b: &Matrix<R>) -> Result<bool> {
        let g = self.modulus.clone().unwrap_or_else(|| R::zero_in(a.context()));
        let all_vanish = |values: Vec<R>| -> Result<bool> {
            values.iter().try_fold(true, |so_far, x| Ok(so_far && g.is_divisor_of(x)?))
        };
        let (left, right) = (a.transpose().mul_vector(&self.row)?, b.mul_vector(&self.row)?);
        Ok(all_vanish(left)? && !all_vanish(right)?)
    }
}

widen! {
    Certificate<R> => Certificate<BigInt>, |Certificate { row, modulus }, way| {
        let modulus = modulus.as_ref().map(|g| Widen::widen(g, way));
        Certificate { row: row[..].widen(way), modulus }
    };
}

narrow! {
    Certificate<BigInt> => Certificate<R>, |Certificate { row, modulus }, way| {
        Ok(Certificate { row: row.narrow(way)?, modulus: modulus.narrow(way)? })
    };
}

/// A sentence for people.
impl<R: Pid> fmt::Display for Certificate<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let y = Vec::from_iter(self.row.iter().map(R::to_string)).join(", ");
        match &self.modulus {
            None => {
                write!(f, "no solution, even with fractions: y·A = 0 but y·b ≠ 0 for y = ({y})")
            }
            Some(g) => {
                write!(f, "no solution in the ring: y·A ≡ 0 but y·b ≢ 0 modulo {g} for y = ({y})")
            }
        }
    }
}

/// So that `?` can pass on the outcome of a system without a solution.
impl<R: Pid> std::error::Error for Certificate<R> {}

/// What refutes right-hand sides of one matrix. Each part is computed when first needed.
pub(super) struct Obstructions<'a, R: Pid> {
    a: &'a Matrix<R>,
    left_nullspace: Option<Matrix<R>>,
    /// The Hermite form of the span of the columns.
    image: Option<Matrix<R>>,
}

impl<'a, R: Pid> Obstructions<'a, R> {
    pub fn new(a: &'a Matrix<R>) -> Self {
        Self { a, left_nullspace: None, image: None }
    }

    /// The certificate for a b that has no solution.
    pub fn against(&mut self, b: &[R]) -> Result<Certificate<R>> {
        let a = self.a;
        let relations = cached(&mut self.left_nullspace, || Ok(a.left_nullspace()?.into_basis()))?;
        if let Some(i) = row::leading(&relations.mul_vector(b)?) {
            return Ok(Certificate { row: relations[i].to_vec(), modulus: None });
        }
        // Write b in the basis of the image, up to the first coefficient that is a fraction.
        let image = cached(&mut self.image, || a.transpose().hermite())?;
        let (pivots, mut rest) =
            (Vec::from_iter(image.rows().filter_map(row::leading)), b.to_vec());
        for (k, &pivot) in pivots.iter().enumerate() {
            match rest[pivot].try_div(&image[(k, pivot)])? {
                Some(coefficient) => row::sub_multiple(&mut rest, &coefficient, &image[k])?,
                None => return coefficient_functional(image, &pivots[..=k]),
            }
        }
        Err(Error::BrokenRingLaw)
    }
}

fn cached<T>(slot: &mut Option<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    let value = slot.take().map_or_else(compute, Ok)?;
    Ok(slot.insert(value))
}

/// The y and g for which y·v/g is the coefficient in v of the row with the last of `pivots`.
/// That is integral on the span of `echelon`, so y kills the span modulo g.
fn coefficient_functional<R: Pid>(echelon: &Matrix<R>, pivots: &[usize]) -> Result<Certificate<R>> {
    let (context, last) = (echelon.context(), pivots.len() - 1);
    let mut y = vec![R::zero_in(context); echelon.ncols()];
    y[pivots[last]] = R::one_in(context);
    for (i, &pivot) in pivots[..last].iter().enumerate().rev() {
        let mut sum = R::zero_in(context);
        echelon[i].iter().zip(&y).try_for_each(|(x, y)| sum.sub_product(x, y))?;
        let gcd = echelon[(i, pivot)].try_gcd(&sum)?;
        row::scale(&mut y, &echelon[(i, pivot)].over(&gcd)?)?;
        y[pivot] = sum.over(&gcd)?;
    }
    let g = y[pivots[last]].try_mul(&echelon[(last, pivots[last])])?.normal_associate()?;
    let row = y.iter().map(|y| y.residue(&g)).collect::<Result<_>>()?;
    Ok(Certificate { row, modulus: Some(g) })
}
