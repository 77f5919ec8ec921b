//! Division with remainder by a square polynomial matrix.
//!
//! The divisor P has monic diagonal entries, each of higher degree than all else in its column, as
//! the pivot columns of a Popov or Hermite form do. Then each X is Q·P + R for just one R whose
//! columns have lower degrees than those of P (Gantmacher; Neiger and Vu, 2017).

use std::mem::take;

use super::packing::Packing;
use super::table::{Polys, Table, View};
use crate::error::Result;
use crate::modular::polynomial::division::div_rem;
use crate::modular::polynomial::trimmed;
use crate::runtime::control::checkpoint;

/// Replaces X by the remainder, and returns the quotient.
pub(super) fn divide(packing: Packing, x: &mut Polys, divisor: &View) -> Result<Polys> {
    let (m, k) = (x.nrows, x.ncols);
    let degrees = Vec::from_iter((0..k).map(|j| packing.length(divisor.row(j)[j]) - 1));
    if quotient_terms(packing, x, &degrees) == 0 {
        Ok(Polys::zeros(m, k))
    } else if degrees.iter().all(|&degree| degree == 0) {
        Ok(x.take_columns(&Vec::from_iter(0..k)))
    } else if k == 1 {
        by_one_entry(packing, x, divisor.row(0)[0])
    } else if let Some(size) = upper_block(divisor) {
        by_blocks(packing, x, divisor, size)
    } else {
        by_series(packing, x, divisor, &degrees)
    }
}

/// A bound on the coefficients of an entry of the quotient by columns of these degrees.
fn quotient_terms(packing: Packing, x: &Polys, degrees: &[usize]) -> usize {
    let entries = x.rows().flat_map(|row| row.iter().zip(degrees));
    entries.map(|(f, &degree)| packing.length(f).saturating_sub(degree)).max().unwrap_or(0)
}

fn by_one_entry(packing: Packing, x: &mut Polys, divisor: &[u64]) -> Result<Polys> {
    let (divisor, mut quotient) = (packing.unpack(divisor.to_vec()), Polys::zeros(x.nrows, 1));
    for (i, (f, q)) in x.entries.iter_mut().zip(&mut quotient.entries).enumerate() {
        checkpoint("dividing", i, x.nrows)?;
        let (whole, remainder) = div_rem(packing.modulus(), &packing.unpack(take(f)), &divisor);
        (*q, *f) = (packing.pack(&whole).into_owned(), packing.pack(&remainder).into_owned());
    }
    Ok(quotient)
}

/// The size of a leading block with only zeros below it, as near half the matrix as there is one.
fn upper_block(divisor: &View) -> Option<usize> {
    let mut leftmost = divisor.ncols;
    let sizes = (1..divisor.nrows).rev().filter(|&i| {
        leftmost = leftmost.min(divisor.row(i).iter().take_while(|f| f.is_empty()).count());
        leftmost >= i
    });
    sizes.min_by_key(|size| size.abs_diff(divisor.nrows / 2))
}

/// Forward substitution, for a divisor that is block triangular.
fn by_blocks(packing: Packing, x: &mut Polys, divisor: &View, size: usize) -> Result<Polys> {
    let [first, second] = [0..size, size..x.ncols].map(Vec::from_iter);
    let (mut left, mut right) = (x.take_columns(&first), x.take_columns(&second));
    let mut quotient = Polys::zeros(x.nrows, x.ncols);
    let part = divide(packing, &mut left, &divisor.select(&first, &first))?;
    packing.sub_product(&mut right, 0, &part.view(), &divisor.select(&first, &second))?;
    quotient.put_columns(&first, part);
    quotient.put_columns(&second, divide(packing, &mut right, &divisor.select(&second, &second))?);
    x.put_columns(&first, left);
    x.put_columns(&second, right);
    Ok(quotient)
}

/// As for polynomials: with each column reversed, the top terms of the quotient are the first terms
/// of the power series X/P, where P now has the identity as its constant term.
fn by_series(packing: Packing, x: &mut Polys, divisor: &View, degrees: &[usize]) -> Result<Polys> {
    let (m, k) = (x.nrows, x.ncols);
    // The inverse has k rows. With fewer than that in X, a shorter inverse is used several times.
    let stretch = quotient_terms(packing, x, degrees).div_ceil(k.div_ceil(m));
    let reversal = |i, j| reversed(packing, divisor.row(i)[j], degrees[j] + 1, stretch);
    let inverse = series_inverse(packing, &Table::from_fn(k, k, reversal).view(), stretch)?;
    let mut quotient = Polys::zeros(m, k);
    while let left @ 1.. = quotient_terms(packing, x, degrees) {
        checkpoint("dividing", 0, left)?;
        let terms = stretch.min(left);
        let top =
            Table::from_fn(m, k, |i, j| reversed(packing, &x.row(i)[j], degrees[j] + left, terms));
        let part = packing.product(&top.view(), &inverse.view(), 0..terms)?;
        let part = part.map(|f| reversed(packing, f, terms, terms));
        packing.sub_product(x, left - terms, &part.view(), divisor)?;
        for (q, f) in quotient.entries.iter_mut().zip(&part.entries) {
            packing.sub_shifted(q, packing.modulus().neg(1), left - terms, f);
        }
    }
    Ok(quotient)
}

/// The first `terms` terms of x^(length − 1)·f(1/x).
fn reversed(packing: Packing, f: &[u64], length: usize, terms: usize) -> Vec<u64> {
    let coefficients = (0..length).rev().take(terms).map(|degree| packing.coefficient(f, degree));
    packing.pack(trimmed(&Vec::from_iter(coefficients))).into_owned()
}

/// The inverse modulo x^terms of a matrix whose constant term is the identity, by Newton's
/// iteration: if A·Z = I + x^h·E, then Z − x^h·Z·E is right to twice as many terms.
fn series_inverse(packing: Packing, a: &View, terms: usize) -> Result<Polys> {
    if terms <= 1 {
        return Ok(Polys::identity(a.nrows));
    }
    let half = terms.div_ceil(2);
    let mut inverse = series_inverse(packing, a, half)?;
    let error = packing.product(a, &inverse.view(), half..terms)?;
    let correction = packing.product(&inverse.view(), &error.view(), 0..terms - half)?;
    for (z, f) in inverse.entries.iter_mut().zip(&correction.entries) {
        packing.sub_shifted(z, 1, half, f);
    }
    Ok(inverse)
}
