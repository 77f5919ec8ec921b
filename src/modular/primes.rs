//! Primes below 2⁶⁴: an exact test, and lists of the small ones.

use super::word::Modulus;

/// No composite below 2³² passes the strong test to all of these bases (Jaeschke, 1993).
const HALF_WORD_BASES: [u64; 3] = [2, 7, 61];

/// No composite below 2⁶⁴ passes it to all of these (Sorenson and Webster, 2017).
const WORD_BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime, by the Miller–Rabin test on bases that make it exact.
pub(crate) fn is_prime(n: u64) -> bool {
    if let Some(&p) = WORD_BASES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    } else if n <= HALF_WORD_BASES[2] {
        return n > 1;
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    let passes = |&base: &u64| {
        let odd = (n - 1) >> twos;
        let power = (0..odd.ilog2()).rev().fold(base, |power, bit| {
            let square = modulus.mul(power, power);
            if odd >> bit & 1 == 1 { modulus.mul(square, base) } else { square }
        });
        let squares = std::iter::successors(Some(power), |&x| Some(modulus.mul(x, x)));
        power == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    };
    if n >> 32 == 0 { HALF_WORD_BASES.iter().all(passes) } else { WORD_BASES.iter().all(passes) }
}

/// The primes below `bound`, by the sieve of Eratosthenes.
pub(crate) fn below(bound: usize) -> Vec<u64> {
    let mut is_composite = vec![false; bound];
    for p in 2..=bound.isqrt() {
        if !is_composite[p] {
            is_composite.iter_mut().skip(p * p).step_by(p).for_each(|mark| *mark = true);
        }
    }
    (2..bound).filter(|&n| !is_composite[n]).map(|p| p as u64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_test_agrees_with_the_sieve() {
        for bound in (0..10).chain([100_000]) {
            assert_eq!(Vec::from_iter((0..bound as u64).filter(|&n| is_prime(n))), below(bound));
        }
    }

    #[test]
    fn strong_pseudoprimes_are_seen_through() {
        let composites =
            [3_215_031_751, 4_759_123_141, 341_550_071_728_321, 3_825_123_056_546_413_051];
        assert!(!composites.into_iter().any(is_prime));
        assert!([(1 << 32) - 5, (1 << 60) - 93, u64::MAX - 58].into_iter().all(is_prime));
    }
}
