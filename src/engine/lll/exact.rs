//! LLL in integers alone (de Weger). It is slow and certain: the last resort where floats fail.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, One, Zero};

use crate::error::Result;
use crate::matrix::{Matrix, row};
use crate::runtime::control::checkpoint;

/// Reduces rows whose first `cols` entries are the vectors. The other entries only follow them.
/// Returns `None` if the vectors are dependent.
pub(super) fn reduce(
    basis: &Matrix<BigInt>,
    cols: usize,
    delta: f64,
) -> Result<Option<Matrix<BigInt>>> {
    let (numerator, exponent, _) = delta.integer_decode();
    let mut lattice =
        Lattice { rows: basis.to_rows(), cols, gram: vec![BigInt::one()], lambda: Vec::new() };
    let mut k = 0;
    while k < basis.nrows() {
        checkpoint("reducing a lattice exactly", lattice.lambda.len(), basis.nrows())?;
        if k == lattice.lambda.len() {
            lattice.orthogonalise_next()?;
            if lattice.gram[k + 1].is_zero() {
                return Ok(None);
            }
        }
        for j in (0..k).rev() {
            lattice.size_reduce(k, j)?;
        }
        let is_too_short =
            |swapped: BigInt| swapped << -exponent < lattice.gram[k].pow(2) * numerator;
        if k > 0 && is_too_short(lattice.swapped_product(k)) {
            lattice.swap(k);
            k -= 1;
        } else {
            k += 1;
        }
    }
    Ok(Some(Matrix::from_vectors(&(), basis.ncols(), lattice.rows)))
}

struct Lattice {
    rows: Vec<Vec<BigInt>>,
    cols: usize,
    /// `gram[k]` is the Gram determinant of the first k rows.
    gram: Vec<BigInt>,
    /// `lambda[k][j]` is the Gram–Schmidt coefficient μ(k, j) times `gram[j + 1]`, an integer.
    lambda: Vec<Vec<BigInt>>,
}

impl Lattice {
    fn orthogonalise_next(&mut self) -> Result<()> {
        let k = self.lambda.len();
        let mut lambda: Vec<BigInt> = Vec::with_capacity(k + 1);
        for j in 0..=k {
            checkpoint("reducing a lattice exactly", k, self.rows.len())?;
            let mut minor: BigInt =
                self.rows[k][..self.cols].iter().zip(&self.rows[j]).map(|(x, y)| x * y).sum();
            for (i, other) in self.lambda.get(j).unwrap_or(&lambda).iter().enumerate() {
                minor = (minor * &self.gram[i + 1] - &lambda[i] * other) / &self.gram[i];
            }
            lambda.push(minor);
        }
        self.gram.extend(lambda.pop());
        self.lambda.push(lambda);
        Ok(())
    }

    fn size_reduce(&mut self, k: usize, j: usize) -> Result<()> {
        let (twice, gram) = (&self.lambda[k][j] << 1u8, &self.gram[j + 1]);
        if twice.magnitude() <= gram.magnitude() {
            return Ok(());
        }
        let quotient = (twice + gram).div_floor(&(gram << 1u8));
        self.lambda[k][j] -= &quotient * gram;
        for matrix in [&mut self.rows, &mut self.lambda] {
            let (upper, lower) = matrix.split_at_mut(k);
            row::sub_multiple(&mut lower[0], &quotient, &upper[j])?;
        }
        Ok(())
    }

    /// `gram[k]` times the value it would have with rows k − 1 and k exchanged.
    fn swapped_product(&self, k: usize) -> BigInt {
        &self.gram[k - 1] * &self.gram[k + 1] + self.lambda[k][k - 1].pow(2)
    }

    fn swap(&mut self, k: usize) {
        let (swapped, lambda) =
            (self.swapped_product(k) / &self.gram[k], self.lambda[k].remove(k - 1));
        for later in &mut self.lambda[k + 1..] {
            let old = later[k].clone();
            later[k] = (&self.gram[k + 1] * &later[k - 1] - &lambda * &old) / &self.gram[k];
            later[k - 1] = (&swapped * old + &lambda * &later[k]) / &self.gram[k + 1];
        }
        self.rows.swap(k - 1, k);
        self.lambda.swap(k - 1, k);
        self.lambda[k].push(lambda);
        self.gram[k] = swapped;
    }
}
