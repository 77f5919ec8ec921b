use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::modular::float::FloatModulus;
use crate::modular::random::Random;
use crate::modular::word::Modulus;
use crate::modular::{bits, rows};
use crate::runtime::cutoff::lowered;
use crate::runtime::simd::on_every_arch;

/// The row, the column and the reduced row of each pivot, and the minor on them.
type Outcome = (Vec<(usize, usize, Vec<u64>)>, u64);

fn by_definition(modulus: Modulus, matrix: &[Vec<u64>]) -> Outcome {
    let (mut matrix, mut pivots, mut minor) = (matrix.to_vec(), Vec::new(), 1);
    for i in 0..matrix.len() {
        let Some(j) = matrix[i].iter().position(|&x| x != 0) else { continue };
        let inversions = pivots.iter().filter(|&&(_, earlier)| earlier > j).count();
        minor = modulus.mul(minor, matrix[i][j]);
        minor = if inversions % 2 == 1 { modulus.neg(minor) } else { minor };
        let inverse = modulus.inverse(matrix[i][j]).unwrap();
        let source = Vec::from_iter(matrix[i].iter().map(|&x| modulus.mul(x, inverse)));
        for row in &mut matrix {
            let factor = modulus.neg(row[j]);
            row.iter_mut().zip(&source).for_each(|(x, &y)| *x = modulus.mul_add(factor, y, *x));
        }
        matrix[i] = source;
        pivots.push((i, j));
    }
    (pivots.into_iter().map(|(i, j)| (i, j, matrix[i].clone())).collect(), minor)
}

fn outcome(profile: &RankProfile, reduced: impl Iterator<Item = Vec<u64>>) -> Outcome {
    let pivots = profile.rows.iter().zip(&profile.columns).zip(reduced);
    (pivots.map(|((&i, &j), row)| (i, j, row)).collect(), profile.minor())
}

fn check_floats(modulus: Modulus, matrix: &[Vec<u64>], ncols: usize, (pivots, minor): &Outcome) {
    let prime = FloatModulus::new(modulus.get() as u32);
    let word = |x: f64| modulus.reduce((x + prime.get()) as u64);
    let floats = matrix.iter().flatten().map(|&x| prime.reduce(x as f64)).collect();
    let echelon = Echelon::new(floats, matrix.len(), ncols, prime).unwrap();
    assert!(echelon.rows.iter().zip(&echelon.pivots).eq(pivots.iter().map(|(i, j, _)| (i, j))));
    assert_eq!(word(echelon.block_determinant()), *minor);
    for (i, &(_, column, _)) in (0..pivots.len()).flat_map(|i| pivots.iter().map(move |p| (i, p))) {
        let terms = echelon.rows.iter().enumerate();
        let entry = terms.fold(0, |sum, (k, &row)| {
            modulus.mul_add(word(echelon.inverse(i, k)), matrix[row][column], sum)
        });
        assert_eq!(entry, u64::from(echelon.pivots[i] == column));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn every_layout_follows_the_definition(
        prime in select(&[2, 2, 3, 65537, 8_388_593, 33_554_393, 67_108_859, (1 << 60) - 93][..]),
        (nrows, ncols, rank) in (0..40usize, 1..80usize, 0..40usize),
        seed: u64,
    ) {
        let (modulus, mut random) = (Modulus::new(prime), Random::new(seed));
        let mut matrix = vec![vec![0; ncols]; nrows];
        for _ in 0..rank {
            let start = random.below(2 * ncols as u64) as usize % (ncols + 1) * (seed % 2) as usize;
            let source = Vec::from_iter((0..ncols).map(|j| random.below(prime) * u64::from(j >= start && j % 23 != 19)));
            for row in &mut matrix {
                rows::sub_multiple(modulus, row, random.below(prime) * random.below(2), &source);
            }
        }
        let expected = by_definition(modulus, &matrix);
        let check = || {
            let mut words = matrix.concat();
            let profile = reduce_words(modulus, &mut words, ncols).unwrap();
            assert_eq!(outcome(&profile, words.chunks(ncols).map(<[u64]>::to_vec)), expected);
            if prime <= FloatModulus::MAX.into() {
                check_floats(modulus, &matrix, ncols, &expected);
            }
            if prime == 2 {
                let mut words = Vec::from_iter(matrix.iter().flat_map(|row| bits::pack(row)));
                let profile = reduce_bits(&mut words, ncols).unwrap();
                let reduced = words.chunks(ncols.div_ceil(64)).map(|row| bits::unpack(row, ncols));
                assert_eq!(outcome(&profile, reduced), expected);
            }
        };
        on_every_arch(check);
        lowered(check);
    }
}
