//! The rare turns that the steps of the kernel can take.

use std::cell::Cell;

use num_bigint::BigInt;

use super::{Kernel, Shortener, short_solutions};
use crate::engine::integer::lifting::{LiftedBlock, PivotRule};
use crate::engine::{Engine, Generic};
use crate::modular::random::Random;
use crate::runtime::cutoff::lowered;
use crate::{Form, Matrix};

fn with_block<T: Send>(
    a: &Matrix<BigInt>,
    unknowns: usize,
    work: impl Fn(&LiftedBlock) -> T + Send,
) -> T {
    LiftedBlock::try_primes(a, unknowns, PivotRule::Leftmost, move |block| Ok(Some(work(block))))
        .unwrap()
        .unwrap()
}

/// The vectors that `shorten` leads to, unchecked, for a system without right-hand sides.
fn vectors(block: &LiftedBlock, shorten: Shortener) -> Matrix<BigInt> {
    let mut kernel =
        Kernel::of_regular_rows(block, block.layout.matrix.ncols(), 0, shorten).unwrap();
    kernel.basis = (0..kernel.x.rows).collect();
    kernel.to_dense().unwrap().basis
}

fn assert_is_basis(a: &Matrix<BigInt>, basis: &Matrix<BigInt>) {
    assert_eq!(Generic.hermite(basis), Generic.nullspace(a, &Form::Canonical.into()));
}

#[test]
fn saturation_drops_the_unsolvable_right_hand_sides() {
    // One congruence cannot tell all three odd right-hand sides from the even one.
    let a = Matrix::from_rows([[2, 0, 4, 1, 0, 1, 6], [0, 2, 6, 0, 1, 1, 8]]).unwrap();
    let kept = with_block(&a, 3, |block| {
        let kernel = Kernel::of_regular_rows(block, 3, 0, &short_solutions).unwrap();
        Vec::from_iter(kernel.coordinates.own.into_iter().flatten().filter(|&j| j >= 3))
    });
    assert_eq!(kept, [6]);
}

#[test]
fn saturation_does_all_the_work_when_floats_fail_on_every_congruence() {
    let mut random = Random::new(1);
    let a = Matrix::from_fn(4, 9, |_, _| random.below(1 << 30)).unwrap();
    let (attempts, basis) = with_block(&a, 9, |block| {
        let attempts = Cell::new(0);
        let basis = vectors(block, &|_, _| Ok(None).inspect(|_| attempts.set(attempts.get() + 1)));
        (attempts.get(), basis)
    });
    assert_eq!(attempts, 3);
    assert_is_basis(&a, &basis);
}

/// Neither leaps nor scaled pivot columns may make feeding fail, or leave longer vectors.
#[test]
fn feeding_shortens_long_and_badly_scaled_entries() {
    for (scale, seed) in [(0, 1), (0, 2), (90, 3)] {
        let mut random = Random::new(seed);
        let mut entry = || (0..5).fold(BigInt::ZERO, |x, _| (x << 64) + random.word());
        let a = Matrix::from_fn(3, 8, |_, j| {
            entry() * BigInt::from(3).pow(if j < 3 { scale } else { 0 })
        })
        .unwrap();
        let shorten =
            |core, others| short_solutions(core, others).inspect(|found| assert!(found.is_some()));
        let basis = lowered(|| with_block(&a, 8, |block| vectors(block, &shorten)));
        assert_is_basis(&a, &basis);
        let tuned = with_block(&a, 8, |block| vectors(block, &shorten));
        assert!(scale > 0 || tuned.entries().iter().all(|x| x.bits() < 330));
    }
}
