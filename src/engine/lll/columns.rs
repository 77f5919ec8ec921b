//! Products with a matrix of which only a few columns are long, as in a knapsack.
//!
//! A matrix of digits is as deep as its longest entry. Multiplying the long columns apart from the
//! others saves the products with all the zeros above the short ones.

use crate::engine::digits::{Digits, Operand};
use crate::error::Result;
use crate::runtime::cutoff::Cutoff;
use crate::runtime::estimate;

/// Below this many multiply-adds for each column, parting the columns costs more than it saves.
const PARTED_WORK: Cutoff = Cutoff { tuned: 8192, lowered: 16 };

/// With fewer places than this, the short columns would save too few of them.
const LEAST_DEPTH: usize = 6;

/// left·right, without unused places.
pub(super) fn product(left: &Digits, right: &Digits) -> Result<Digits> {
    let whole = |right: &Digits| left.times(&Operand::new(right));
    let mut product = match parts(right) {
        None => whole(right)?,
        Some(parts) => {
            let [long, short] = parts.each_ref().map(|part| whole(&part.gather(right)));
            let products = [long?, short?];
            let depth = products[0].used_depth().max(products[1].used_depth());
            let mut product = Digits::zeros(right.radix, left.rows, right.cols, depth.max(1));
            parts.iter().zip(&products).for_each(|(part, from)| part.scatter(from, &mut product));
            product
        }
    };
    product.trim();
    Ok(product)
}

/// Some columns, and the places that they use.
struct Part {
    columns: Vec<usize>,
    depth: usize,
}

/// The long columns and the short ones, if most are much shorter than the longest.
fn parts(matrix: &Digits) -> Option<[Part; 2]> {
    let Digits { rows, cols, depth, .. } = *matrix;
    if depth < LEAST_DEPTH || PARTED_WORK > estimate::steps([rows, rows, depth]) {
        return None;
    }
    let (short_depth, mut high_bits) = (depth / 3, vec![0; cols]);
    for place in (0..rows).flat_map(|i| matrix.row(i)[short_depth * cols..].chunks(cols)) {
        high_bits.iter_mut().zip(place).for_each(|(bits, digit)| *bits |= digit.to_bits());
    }
    // Without its sign, a zero has no bits.
    let (long, short): (Vec<usize>, Vec<usize>) = (0..cols).partition(|&j| high_bits[j] << 1 != 0);
    (3 * long.len() <= cols && !long.is_empty())
        .then_some([Part { columns: long, depth }, Part { columns: short, depth: short_depth }])
}

impl Part {
    fn gather(&self, matrix: &Digits) -> Digits {
        let mut part = Digits::zeros(matrix.radix, matrix.rows, self.columns.len(), self.depth);
        for i in 0..matrix.rows {
            let sources = matrix.row(i).chunks(matrix.cols);
            for (target, source) in part.row_mut(i).chunks_mut(self.columns.len()).zip(sources) {
                target.iter_mut().zip(&self.columns).for_each(|(x, &j)| *x = source[j]);
            }
        }
        part
    }

    fn scatter(&self, part: &Digits, matrix: &mut Digits) {
        let cols = matrix.cols;
        for i in 0..part.rows {
            let sources = part.row(i).chunks(self.columns.len());
            for (target, source) in matrix.row_mut(i).chunks_mut(cols).zip(sources) {
                source.iter().zip(&self.columns).for_each(|(&x, &j)| target[j] = x);
            }
        }
    }
}
