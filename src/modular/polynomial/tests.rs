use super::division::{bezout, div_rem};
use super::product::{long_matrix_product, long_product, product};
use super::trim;
use crate::modular::random::Random;
use crate::modular::rows;
use crate::modular::word::Modulus;
use crate::runtime::cutoff::lowered;
use crate::runtime::simd::on_every_arch;

/// The primes on both sides of each bound that chooses a kernel, and a transform prime.
const PRIMES: [u64; 11] = [
    2,
    3,
    65537,
    (1 << 25) - 39,
    (1 << 25) + 35,
    0x1_fffe_0000_0001,
    (1 << 49) - 81,
    (1 << 49) + 69,
    (1 << 60) - 93,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

fn for_every_kernel(mut check: impl FnMut(Modulus, &mut Random)) {
    on_every_arch(|| PRIMES.iter().for_each(|&p| check(Modulus::new(p), &mut Random::new(p))));
}

/// Random residues or, one time in four, the largest ones, which strain every bound.
fn residues(modulus: Modulus, random: &mut Random, length: u64) -> Vec<u64> {
    let (p, largest) = (modulus.get(), random.below(4) == 0);
    (0..length).map(|_| if largest { p - 1 } else { random.below(p) }).collect()
}

fn polynomial(modulus: Modulus, random: &mut Random, bound: u64) -> Vec<u64> {
    let length = random.below(bound);
    let mut f = residues(modulus, random, length);
    trim(&mut f);
    f
}

/// a·b + c by the definition.
fn product_plus(modulus: Modulus, a: &[u64], b: &[u64], c: &[u64]) -> Vec<u64> {
    let mut sum = c.to_vec();
    sum.resize(c.len().max(a.len() + b.len()), 0);
    for (i, &x) in a.iter().enumerate() {
        for (z, &y) in sum[i..].iter_mut().zip(b) {
            *z = modulus.mul_add(x, y, *z);
        }
    }
    trim(&mut sum);
    sum
}

#[test]
fn combinations_follow_the_definition() {
    for_every_kernel(|modulus, random| {
        for (count, inner, length) in [(1, 1, 1), (13, 70, 37), (4, 9, 16), (8, 130, 7), (2, 0, 3)]
        {
            let mut targets = Vec::from_iter((0..count).map(|_| residues(modulus, random, length)));
            let factors = residues(modulus, random, count * inner);
            let mut sources = Vec::from_iter((0..inner).map(|_| residues(modulus, random, length)));
            sources.iter_mut().step_by(5).for_each(|s| s.truncate(random.below(40) as usize));
            let mut expected = targets.clone();
            for (i, target) in expected.iter_mut().enumerate() {
                for (&factor, source) in factors[i * inner as usize..].iter().zip(&sources) {
                    for (x, &y) in target.iter_mut().zip(source) {
                        *x = modulus.sub(*x, modulus.mul(factor, y));
                    }
                }
            }
            let mut slices = Vec::from_iter(targets.iter_mut().map(Vec::as_mut_slice));
            let sources = Vec::from_iter(sources.iter().map(Vec::as_slice));
            rows::sub_combinations(modulus, &mut slices, &factors, &sources);
            assert_eq!(targets, expected);
        }
    });
}

#[test]
fn remainders_near_half_the_prime_keep_their_sign() {
    for_every_kernel(|modulus, _| {
        let start = (modulus.get() / 2).saturating_sub(4000);
        let source = Vec::from_iter((start..start + 8000).map(|x| modulus.reduce(x)));
        let mut target = vec![0; source.len()];
        rows::sub_multiple(modulus, &mut target, 1, &source);
        assert!(target.into_iter().eq(source.into_iter().map(|x| modulus.neg(x))));
    });
}

#[test]
fn products_follow_the_definition() {
    for_every_kernel(|modulus, random| {
        for bounds in [[4, 4], [12, 300], [40, 40], [200, 200], [200, 900]].repeat(4) {
            let [a, b] = bounds.map(|bound| polynomial(modulus, random, bound));
            let expected = product_plus(modulus, &a, &b, &[]);
            assert_eq!(product(modulus, &a, &b), expected);
            assert_eq!(lowered(|| product(modulus, &a, &b)), expected);
        }
    });
}

#[test]
fn long_products_of_the_largest_residues_are_exact() {
    const LENGTH: usize = 5000;
    for_every_kernel(|modulus, _| {
        let f = vec![modulus.neg(1); LENGTH];
        let terms = (1..2 * LENGTH).map(|k| modulus.reduce(k.min(2 * LENGTH - k) as u64));
        assert!(product(modulus, &f, &f).into_iter().eq(terms));
    });
}

#[test]
fn a_product_that_needs_four_primes_is_exact() {
    const LENGTH: usize = 600_000;
    let modulus = Modulus::new(u64::MAX - 58);
    let f = vec![modulus.neg(1); LENGTH];
    let terms = (1..2 * LENGTH).map(|k| k.min(2 * LENGTH - k) as u64);
    assert!(product(modulus, &f, &f).into_iter().eq(terms));
}

#[test]
fn products_of_numbers_carry() {
    let number = |words: &[u64]| {
        num_bigint::BigUint::new(words.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect())
    };
    let mut random = Random::new(1);
    for lengths in [[0, 3], [1, 1], [32, 33], [64, 64], [50, 900], [700, 300]] {
        for or in [0, u64::MAX] {
            let [a, b] =
                lengths.map(|length| Vec::from_iter((0..length).map(|_| random.word() | or)));
            on_every_arch(|| assert_eq!(number(&long_product(&a, &b)), number(&a) * number(&b)));
            let sum =
                |terms: [[&[u64]; 2]; 2]| terms.map(|[x, y]| number(x) * number(y)).iter().sum();
            on_every_arch(|| {
                let (matrix, vectors) =
                    ([[&a[..], &a[..]], [&[], &b[..]]], [[&b[..], &b[..]], [&[], &a[..]]]);
                for (image, [x, y]) in long_matrix_product(matrix, &vectors).iter().zip(vectors) {
                    assert_eq!(
                        image.each_ref().map(|n| number(n)),
                        matrix.map(|[s, t]| sum([[s, x], [t, y]]))
                    );
                }
            });
        }
    }
    // With B = 2^64, (B^n − 1)² = B^2n − 2·B^n + 1. This n needs four primes.
    let (n, top) = (524_288, u64::MAX);
    let expected = [vec![1], vec![0; n - 1], vec![top - 1], vec![top; n - 1]].concat();
    assert!(long_product(&vec![top; n], &vec![top; n]) == expected);
}

#[test]
fn division_leaves_a_smaller_remainder() {
    for_every_kernel(|modulus, random| {
        for bounds in [[5, 5], [90, 8], [150, 150], [300, 100]].repeat(3) {
            let [a, b] = bounds.map(|bound| polynomial(modulus, random, bound));
            if !b.is_empty() {
                let (quotient, remainder) = div_rem(modulus, &a, &b);
                assert!(remainder.len() < b.len());
                assert_eq!(product_plus(modulus, &quotient, &b, &remainder), a);
                assert_eq!(lowered(|| div_rem(modulus, &a, &b)), (quotient, remainder));
            }
        }
    });
}

#[test]
fn bezout_combines_to_a_common_divisor() {
    for_every_kernel(|modulus, random| {
        for bounds in [[3, 3, 3], [40, 40, 4], [9, 70, 20], [200, 200, 30]].repeat(3) {
            let [a, b, common] = bounds.map(|bound| polynomial(modulus, random, bound));
            let [a, b] = [a, b].map(|f| product(modulus, &f, &common));
            let [gcd, s, t] = bezout(modulus, &a, &b).unwrap();
            assert_eq!(product_plus(modulus, &s, &a, &product(modulus, &t, &b)), gcd);
            for f in [&a, &b].into_iter().filter(|f| !f.is_empty()) {
                assert!(div_rem(modulus, f, &gcd).1.is_empty());
            }
            assert!(s.len() <= b.len().max(1) && t.len() <= a.len().max(1));
            assert_eq!(lowered(|| bezout(modulus, &a, &b)), Ok([gcd, s, t]));
        }
    });
}

#[test]
fn a_long_gcd_can_be_cancelled() {
    let (modulus, mut random) = (Modulus::new(65537), Random::new(1));
    let [a, b] =
        [600, 599].map(|length| Vec::from_iter((0..length).map(|_| 1 + random.below(65536))));
    crate::runtime::interruption::assert_cancellable(|| bezout(modulus, &a, &b));
}
