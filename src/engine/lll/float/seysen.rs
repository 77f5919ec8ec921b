//! Seysen's size reduction, as in BLASter (Ducas, Pulles and Stevens).
//!
//! Coefficients of at most 1/2 still let the inverse of L grow exponentially with the dimension,
//! and with it every rounding error. Here both halves are reduced first, and then each row of the
//! second is rounded against the first as a whole. That keeps L and its inverse small alike, and
//! all of the work is in matrix products.

use super::exponent::rounded;
use super::rows::{LANES, Rows};
use crate::runtime::cutoff::Cutoff;
use crate::runtime::{estimate, parallel};

/// Up to this many rows, reducing one coefficient at a time does as well.
const PLAIN_ROWS: Cutoff = Cutoff { tuned: LANES, lowered: 2 };

/// The lower triangular integer matrix T with a unit diagonal for which T·`lower` is reduced.
pub(super) fn transform(lower: &Rows) -> Rows {
    Reduced::new(lower).transform
}

struct Reduced {
    transform: Rows,
    /// The inverse of T·L.
    inverse: Rows,
}

impl Reduced {
    fn new(lower: &Rows) -> Self {
        let size = lower.count;
        if PLAIN_ROWS >= size {
            return Self::plain(lower);
        }
        let half = if size > LANES { (size / 2).next_multiple_of(LANES) } else { size / 2 };
        let nanoseconds = estimate::steps([size, size, size]) / 128.0;
        let (first, second) = parallel::join(
            nanoseconds,
            || Self::new(&lower.block(0..half, 0..half)),
            || Self::new(&lower.block(half..size, half..size)),
        );
        // With A and D the reduced halves, the rows below A are C·A. Subtracting round(C)·A leaves
        // R·A, and the inverse of (A, 0; R·A, D) has −D⁻¹·R in its corner.
        let below = second.transform.times(&lower.block(half..size, 0..half));
        let mut remainders = below.times(&first.inverse);
        let mut multipliers = Rows::zeros(size - half, half);
        for (x, multiplier) in remainders.data_mut().iter_mut().zip(multipliers.data_mut()) {
            *multiplier = -rounded(*x);
            *x = -(*x + *multiplier);
        }
        let assemble = |first: &Rows, corner: Rows, second: &Rows| {
            let mut whole = Rows::zeros(size, size);
            whole.set_block(0, 0, first);
            whole.set_block(half, 0, &corner);
            whole.set_block(half, half, second);
            whole
        };
        let (transform, inverse) = parallel::join(
            nanoseconds,
            || assemble(&first.transform, multipliers.times(&first.transform), &second.transform),
            || assemble(&first.inverse, second.inverse.times(&remainders), &second.inverse),
        );
        Self { transform, inverse }
    }

    fn plain(lower: &Rows) -> Self {
        let size = lower.count;
        let (mut lower, mut transform) = (lower.clone(), Rows::identity(size));
        for i in 1..size {
            for j in (0..i).rev() {
                let factor = -rounded(lower.row(i)[j] / lower.row(j)[j]);
                for matrix in [&mut lower, &mut transform] {
                    let [target, source] = matrix.pair(i, j, LANES);
                    target.iter_mut().zip(source).for_each(|(x, y)| *x += factor * *y);
                }
            }
        }
        Self { transform, inverse: lower.triangular_inverse() }
    }
}
