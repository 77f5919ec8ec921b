//! The nullspace of a tiny matrix, by unimodular steps in machine words.
//!
//! Each vector starts as a unit vector, beside its values under the equations. For one equation
//! after another, Euclid's algorithm runs on all values at once, until one vector holds their gcd
//! and is dropped. Reducing each value by the next smaller keeps the quotients, and so the vectors,
//! small (Brun).

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::cutoff::Cutoff;
use crate::matrix::Matrix;
use crate::modular::float::nearest;
use crate::modular::simd::arch;

/// With more rows and columns than this, the vectors grow longer than those of the lifting engine.
const MAX_SIZE: Cutoff = Cutoff { tuned: 32, lowered: 0 };
/// While all entries stay below this, every step was exact.
const MAX_ENTRY: f64 = (1u64 << 49) as f64;

/// A basis of the nullspace, unless the matrix is too large or an entry outgrows a word.
pub(super) fn nullspace(a: &Matrix<BigInt>) -> Option<Matrix<BigInt>> {
    match a.nrows() + a.ncols() {
        size if size > MAX_SIZE.get() => None,
        ..=16 => nullspace_within::<16>(a),
        _ => nullspace_within::<32>(a),
    }
}

fn nullspace_within<const WIDTH: usize>(a: &Matrix<BigInt>) -> Option<Matrix<BigInt>> {
    let (m, n) = a.shape();
    let mut vectors = [[0.0; WIDTH]; WIDTH];
    for (j, vector) in vectors[..n].iter_mut().enumerate() {
        for (value, entry) in vector.iter_mut().zip(a.column(j)) {
            *value = Some(entry.to_i64()? as f64).filter(|x| x.abs() < MAX_ENTRY)?;
        }
        vector[m + j] = 1.0;
    }
    let dropped = arch().dispatch(
        #[inline(always)]
        || eliminate(&mut vectors[..n], m),
    )?;
    let mut entries = Vec::with_capacity(n * n);
    for j in (0..n).filter(|&j| !dropped[j]) {
        entries.extend(vectors[j][m..m + n].iter().map(|&x| BigInt::from(x as i64)));
    }
    Some(Matrix::from_parts((), entries.len() / n.max(1), n, entries))
}

/// Clears the first `equations` entries of all vectors but those that it marks as dropped.
#[inline(always)]
fn eliminate<const WIDTH: usize>(
    vectors: &mut [[f64; WIDTH]],
    equations: usize,
) -> Option<[bool; WIDTH]> {
    let (mut dropped, mut peak) = ([false; WIDTH], [0u64; WIDTH]);
    for i in 0..equations {
        // A key is a value's magnitude, with the index of its vector in the low bits.
        let (mut keys, mut count) = ([0u64; WIDTH], 0);
        for j in (0..vectors.len()).filter(|&j| !dropped[j]) {
            (keys[count], count) = (j as u64, count + 1);
        }
        let index = |key: u64| key as usize % WIDTH;
        loop {
            let mut nonzero = 0;
            for k in 0..count {
                let (j, magnitude) =
                    (index(keys[k]), vectors[index(keys[k])][i].abs() as i64 as u64);
                keys[nonzero] = magnitude * WIDTH as u64 + j as u64;
                nonzero += usize::from(magnitude != 0);
            }
            count = nonzero;
            if count < 2 {
                break;
            }
            keys[..count].sort_unstable();
            for k in (1..count).rev() {
                let (source, target) = (vectors[index(keys[k - 1])], &mut vectors[index(keys[k])]);
                let quotient = nearest(target[i] / source[i]);
                for lane in 0..WIDTH {
                    target[lane] -= quotient * source[lane];
                    peak[lane] = peak[lane].max(target[lane].abs().to_bits());
                }
            }
            if peak.iter().any(|&bits| bits >= MAX_ENTRY.to_bits()) {
                return None;
            }
        }
        if count == 1 {
            dropped[index(keys[0])] = true;
        }
    }
    Some(dropped)
}
