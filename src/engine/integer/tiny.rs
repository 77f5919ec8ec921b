//! The nullspace of a tiny matrix in machine words: the reduced matrix (dI | K) by fraction-free
//! elimination, then the α with K·α ≡ 0 modulo d, one row of K at a time.
//!
//! Every step that could overflow is checked or bounded, and gives way to the general engine.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::matrix::Matrix;
use crate::runtime::cutoff::Cutoff;

/// Past this many steps of elimination, the vectorised engine is faster.
const MAX_STEPS: Cutoff = Cutoff { tuned: 9000, lowered: 0 };
/// Every vector of the basis is dense here, so wide matrices go to the general engine.
const MAX_COLS: usize = 96;
/// Minors of this length leave room in an `i128` for the factor α, and for a pivot's powers of two.
const MAX_MINOR_BITS: i32 = 104;
/// Only values within this factor of the largest are reduced in one sweep. Taking all of them
/// doubles the length of the vectors.
const SWEEP_RANGE: u128 = 4;

/// A basis of the nullspace, unless the matrix or a number is too large.
pub(super) fn nullspace(a: &Matrix<BigInt>) -> Option<Matrix<BigInt>> {
    let (n, mut rows) = (a.ncols(), entries(a)?);
    let mut columns: [usize; MAX_COLS] = std::array::from_fn(|j| j);
    let (rank, d, _) = eliminate(&mut rows, &mut columns[..n])?;
    let (nullity, k) = (n - rank, rows.chunks(n).take(rank).map(|row| &row[rank..]));

    // A last, spare vector carries the modulus through Euclid's algorithm.
    let mut alpha = vec![0; (nullity + 1) * nullity];
    (0..nullity).for_each(|j| alpha[j * nullity + j] = 1);
    let mut basis = vec![BigInt::ZERO; nullity * n];
    if nullity > 0 {
        k.clone().try_for_each(|row| impose(&mut alpha, row, d.abs()))?;
        for (vector, alpha) in basis.chunks_mut(n).zip(alpha.chunks(nullity)) {
            for (row, &j) in k.clone().zip(&columns) {
                vector[j] = i64::try_from(dot(row, alpha)?.checked_div(-d)?).ok()?.into();
            }
            columns[rank..].iter().zip(alpha).for_each(|(&j, &x)| vector[j] = x.into());
        }
    }
    Some(Matrix::from_parts((), nullity, n, basis))
}

/// The rank, and a minor of that size: the determinant, if the matrix is square and regular.
pub(super) fn rank_and_minor(a: &Matrix<BigInt>) -> Option<(usize, i128)> {
    let (rank, d, has_odd_swaps) = eliminate(&mut entries(a)?, &mut [0; MAX_COLS][..a.ncols()])?;
    Some((rank, if has_odd_swaps { -d } else { d }))
}

/// The entries of a matrix that is small enough, if each fits a word.
fn entries(a: &Matrix<BigInt>) -> Option<Vec<i128>> {
    let (m, n) = a.shape();
    if !(1..=MAX_COLS).contains(&n) || MAX_STEPS <= m.saturating_mul(n * (m.min(n) + n / 4)) {
        return None;
    }
    let mut rows = Vec::with_capacity(m * n);
    for entry in a.entries() {
        rows.push(i128::from(entry.to_i64()?));
    }
    Some(rows)
}

/// Bareiss's Gauss–Jordan elimination. Permutes `columns` to bring the pivots first, leaves K to
/// their right, and returns the rank, d, and whether the number of exchanges was odd.
///
/// Each entry is a minor, which Hadamard's bound keeps within an `i128`. The products behind it
/// need not fit: they wrap, and the exact division is a product with an inverse modulo 2^128.
/// Only the odd part of d has one. Its 2^t is shifted out afterwards, which leaves 128 − t bits
/// right, and so the minors must be below 2^(126 − t).
fn eliminate(rows: &mut [i128], columns: &mut [usize]) -> Option<(usize, i128, bool)> {
    let (m, n) = (rows.len() / columns.len(), columns.len());
    let square =
        |row: &[i128]| row.iter().map(|&x| (x as i64 as f64).powi(2)).sum::<f64>().max(1.0);
    let bound = rows.chunks(n).map(square).product::<f64>().sqrt();
    let (mut rank, mut d, mut has_odd_swaps) = (0, 1i128, false);
    while let Some((i, j)) =
        (rank..n).find_map(|j| Some(((rank..m).find(|i| rows[i * n + j] != 0)?, j)))
    {
        let twos = d.trailing_zeros();
        if bound >= 2f64.powi(MAX_MINOR_BITS.min(126 - twos as i32)) {
            return None;
        }
        (0..n).for_each(|col| rows.swap(rank * n + col, i * n + col));
        rows.chunks_mut(n).for_each(|row| row.swap(rank, j));
        columns.swap(rank, j);
        has_odd_swaps ^= (i != rank) != (j != rank);
        let inverse = wrapping_inverse(d >> twos);
        let (above, rest) = rows.split_at_mut(rank * n);
        let (pivot_row, below) = rest.split_at_mut(n);
        d = pivot_row[rank];
        for row in above.chunks_mut(n).chain(below.chunks_mut(n)) {
            let (scale, factor) = (d.wrapping_mul(inverse), row[rank].wrapping_mul(inverse));
            for (x, &y) in row.iter_mut().zip(&*pivot_row).skip(rank + 1) {
                *x = x.wrapping_mul(scale).wrapping_sub(y.wrapping_mul(factor)) >> twos;
            }
        }
        rank += 1;
    }
    Some((rank, d, has_odd_swaps))
}

/// The inverse of an odd number modulo 2^128. Each Newton step doubles the 3 bits that it starts with.
fn wrapping_inverse(odd: i128) -> i128 {
    (0..6).fold(odd, |x, _| x.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(x))))
}

fn dot(row: &[i128], alpha: &[i64]) -> Option<i128> {
    let mut sum = 0i128;
    for (&x, &y) in row.iter().zip(alpha).filter(|&(_, &y)| y != 0) {
        // Comparing lengths is far cheaper than a checked product.
        let fits = x.unsigned_abs().leading_zeros() + y.unsigned_abs().leading_zeros() > 64;
        sum = sum.checked_add(fits.then(|| x * i128::from(y))?)?;
    }
    Some(sum)
}

/// Replaces a basis by one of its vectors with row·α ≡ 0 modulo d.
///
/// Euclid's algorithm runs on all values row·α and on d at once. Reducing each value by the next
/// smaller keeps the quotients, and so the vectors, small (Brun). The vector left with the gcd goes.
fn impose(alpha: &mut [i64], row: &[i128], d: i128) -> Option<()> {
    let size = row.len();
    let (mut values, mut count) = ([(d as u128, size); MAX_COLS + 1], 1);
    for (j, vector) in alpha.chunks_mut(size).take(size).enumerate() {
        let value = dot(row, vector)?.rem_euclid(d);
        if value != 0 {
            if value > d / 2 {
                vector.iter_mut().for_each(|x| *x = -*x);
            }
            (values[count], count) = ((value.min(d - value) as u128, j), count + 1);
        }
    }
    loop {
        values[..count].sort_unstable_by(|a, b| b.cmp(a));
        count = values[..count].partition_point(|value| value.0 > 0);
        if count == 1 {
            break;
        }
        let threshold = values[0].0 / SWEEP_RANGE;
        for k in 0..count - 1 {
            let ((larger, target), (smaller, source)) = (values[k], values[k + 1]);
            if k > 0 && smaller < threshold {
                break;
            }
            let quotient = if larger - smaller < smaller { 1 } else { larger / smaller };
            values[k].0 -= quotient * smaller;
            let quotient = i64::from(i32::try_from(quotient).ok()?);
            let ranges = [target, source].map(|j| j * size..(j + 1) * size);
            let [target, source] = alpha.get_disjoint_mut(ranges).ok()?;
            // Entries of up to 31 bits cannot overflow in this step.
            let mut excess = 0;
            for (x, y) in target.iter_mut().zip(source) {
                *x -= quotient * *y;
                excess |= (*x + (1 << 31)) >> 32;
            }
            if excess != 0 {
                return None;
            }
        }
    }
    alpha.copy_within(size * size.., values[0].1 * size);
    alpha[size * size..].fill(0);
    Some(())
}
