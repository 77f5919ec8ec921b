//! Coprime parts of a positive number, as far as gcds and a little trial division find them.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::error::Result;
use crate::modular::primes;
use crate::ring::integer::long;
use crate::ring::{Arithmetic, Pid};

/// The primes of structured matrices are mostly below their size, so few lie beyond this.
const TRIAL_BOUND: f64 = 4096.0;

/// The largest divisor of `n` whose primes all divide `other`.
pub(crate) fn shared_part(n: &BigInt, other: &BigInt) -> Result<BigInt> {
    let mut part = n.try_gcd(other)?;
    loop {
        // Each exponent doubles until it is that of n.
        let more = n.over(&part)?.try_gcd(&part)?;
        if more.is_one() {
            return Ok(part);
        }
        part = long::mul(&part, &more);
    }
}

/// The powers of small primes in `n`, then the rest unless it is one. The search stays cheap beside
/// an elimination of so many `steps`.
pub(crate) fn prime_powers(n: &BigInt, steps: f64) -> Result<Vec<BigInt>> {
    let (mut rest, mut powers) = (n.clone(), Vec::new());
    for prime in primes::below((steps / 8.0).min(TRIAL_BOUND) as usize) {
        if rest.is_one() {
            break;
        } else if (&rest % prime as u32).is_zero() {
            let power = shared_part(&rest, &prime.into())?;
            rest = rest.over(&power)?;
            powers.push(power);
        }
    }
    powers.extend((!rest.is_one()).then_some(rest));
    Ok(powers)
}
