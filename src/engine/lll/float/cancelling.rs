//! Products with an integer matrix whose terms are far longer than their sums.

use super::exponent::{exponent_of, power_of_two};
use super::rows::{LANES, Rows, total};
use crate::modular::float::{max_magnitude, nearest};

/// Integers below this are exact, and so is x + q·y if both it and x are: q·y is then below 2^52.
pub(super) const MAX_EXACT: f64 = (1u64 << 51) as f64;
/// The fewest bits of a matrix of floats that are multiplied exactly.
const LEAST_EXACT_BITS: i64 = 20;

impl Rows {
    /// The product of two integer matrices, if it can be had exactly and is below `MAX_EXACT`.
    pub fn exactly_times(&self, right: &Self) -> Option<Self> {
        const SPLIT: f64 = (1u64 << 20) as f64;
        let sums = (0..self.count).map(|i| {
            self.row(i).as_chunks::<LANES>().0.iter().fold([0.0; LANES], |sums, x| {
                std::array::from_fn(|lane| sums[lane] + x[lane].abs())
            })
        });
        // A NaN in a row makes its sum NaN, which counts as the largest.
        let (norm, largest) =
            (max_magnitude(&Vec::from_iter(sums.map(total))), right.max_magnitude());
        if norm * largest < MAX_EXACT {
            return Some(self.times(right));
        }
        // The terms are too long, but most often they cancel. The halves of the two factors have
        // exact products, and Horner's rule on those is exact if its result is short.
        let longest = (norm / SPLIT + SPLIT * self.cols as f64) * (largest / SPLIT + SPLIT);
        let [[a, b], [c, d]] =
            (longest < 4.0 * MAX_EXACT).then(|| [self, right].map(|x| x.split(SPLIT)))?;
        let (mut product, ad, bc, bd) = (a.times(&c), a.times(&d), b.times(&c), b.times(&d));
        let lower = ad.data().iter().zip(bc.data()).zip(bd.data());
        for (x, ((ad, bc), bd)) in product.data_mut().iter_mut().zip(lower) {
            *x = (*x * SPLIT + (ad + bc)) * SPLIT + bd;
        }
        (product.max_magnitude() < MAX_EXACT).then_some(product)
    }

    /// The product of an integer matrix with any other. The leading bits of that are multiplied
    /// exactly, so as many bits can cancel at no loss.
    pub fn precisely_times(&self, right: &Self) -> Self {
        let room = MAX_EXACT / (4.0 * self.max_magnitude() * self.cols as f64);
        let bits = exponent_of(room).max(LEAST_EXACT_BITS);
        let unit = power_of_two(exponent_of(right.max_magnitude()) - bits);
        let [high, low] = right.split(unit);
        let Some(high) = self.exactly_times(&high) else { return self.times(right) };
        let mut product = self.times(&low);
        product.data_mut().iter_mut().zip(high.data()).for_each(|(x, high)| *x += high * unit);
        product
    }

    /// The nearest quotients by a power of two, and the remainders.
    fn split(&self, unit: f64) -> [Self; 2] {
        let (mut high, mut low, reciprocal) = (self.clone(), self.clone(), 1.0 / unit);
        for (high, low) in high.data_mut().iter_mut().zip(low.data_mut()) {
            *high = nearest(*high * reciprocal);
            *low -= *high * unit;
        }
        [high, low]
    }
}
