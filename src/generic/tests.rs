//! The generic code can be cancelled. Its answers are tested through the public interface.

use super::{extension, fraction_free, hermite, smith};
use crate::runtime::cancellation::assert_cancellable;
use crate::{BigInt, Matrix};

#[test]
fn the_generic_code_can_be_cancelled_anywhere() {
    let a = Matrix::<BigInt>::from_fn(4, 7, |i, j| (i * 31 + j * 17 + i * j).pow(3) % 199).unwrap();
    assert_cancellable(|| extension::nullspace(&a));
    assert_cancellable(|| fraction_free::scaled_echelon(&a));
    assert_cancellable(|| hermite::hermite_with_transform(&a));
    assert_cancellable(|| smith::invariant_factors(&a));
}
