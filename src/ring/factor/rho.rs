//! Pollard's rho method, with Brent's cycle search (1980) and one gcd for a batch of steps.

use num_bigint::{BigInt, BigUint};
use num_modular::{Montgomery, Reducer};
use num_traits::{One, ToPrimitive};

use crate::error::Result;
use crate::ring::Pid;

/// The steps for one gcd, which costs as much as some dozens of them.
const BATCH: u64 = 256;

/// A proper factor of an odd composite `n`. `spend` pays for products modulo n, or ends the search.
pub(super) fn proper_factor(n: &BigUint, spend: impl FnMut(u64) -> Result<()>) -> Result<BigUint> {
    match n.to_u128() {
        // Montgomery's product is the true one times a unit, which no gcd with n can see.
        Some(small) => {
            let ring = <Montgomery<u128> as Reducer<u128>>::new(&small);
            search(n, |x: &u128, y, c| ring.add(&ring.mul(x, y), &u128::from(c)), spend)
        }
        None => search(n, |x: &BigUint, y, c| (x * y + c) % n, spend),
    }
}

/// The search on numbers of type `T`, where `mul_add` is x·y + c modulo n.
fn search<T: Clone + Ord + From<u8> + Into<BigUint> + std::ops::Sub<Output = T>>(
    n: &BigUint,
    mul_add: impl Fn(&T, &T, u8) -> T,
    mut spend: impl FnMut(u64) -> Result<()>,
) -> Result<BigUint> {
    let gcd =
        |x: &T| BigInt::from(n.clone()).try_gcd(&x.clone().into().into()).map(|g| g.into_parts().1);
    let mut offset = 1;
    loop {
        // `hare` runs along x ↦ x² + offset, and `tortoise` waits at each power of two.
        let (mut tortoise, mut hare, mut steps, mut batch) = (T::from(2), T::from(2), 0_u64, BATCH);
        loop {
            spend(2 * batch)?;
            let (before, mut product) = ((tortoise.clone(), hare.clone(), steps), T::from(1));
            for _ in 0..batch {
                if steps.is_power_of_two() {
                    tortoise = hare.clone();
                }
                (hare, steps) = (mul_add(&hare, &hare, offset), steps + 1);
                let distance = (&hare).max(&tortoise).clone() - (&hare).min(&tortoise).clone();
                product = mul_add(&product, &distance, 0);
            }
            match gcd(&product)? {
                factor if factor.is_one() => {}
                factor if factor != *n => return Ok(factor),
                // All cycles closed in one step. Otherwise single steps tell them apart.
                _ if batch == 1 => break,
                _ => ((tortoise, hare, steps), batch) = (before, 1),
            }
        }
        offset = offset.wrapping_add(1);
    }
}
