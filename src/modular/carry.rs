//! Carry propagation in many numbers at once, whose digits are floats.
//!
//! A digit is balanced if it is at most about half the radix in magnitude. From the lowest place
//! up, each digit takes the carry from below, keeps its balanced remainder and passes on the
//! quotient. The caller keeps each digit with its carry within the limits of [`FloatModulus`].

use std::ops::Range;

use pulp::Simd;

use super::float::FloatModulus;
use crate::runtime::simd::kernel;

/// Single numbers carry this many side by side, to hide the latency of each step.
const CHAINS: usize = 8;

/// Balances the digits in `places` of each row of `rows`. A row holds `depth` places, each with one
/// digit of `cols` numbers. The last carry goes to the next place, if there is one.
pub(crate) fn carry(
    radix: FloatModulus,
    rows: &mut [f64],
    cols: usize,
    depth: usize,
    places: Range<usize>,
) {
    match (depth, cols) {
        (1, _) => radix.reduce_all(rows),
        (_, 1) => carry_column(radix, rows, depth, places),
        _ => kernel!(|simd,
                      radix: FloatModulus,
                      rows: &'a mut [f64],
                      cols: usize,
                      depth: usize,
                      places: Range<usize>|
         -> () {
            carry_rows(simd, radix, rows, cols, depth, places);
        }),
    }
}

fn carry_column(radix: FloatModulus, rows: &mut [f64], depth: usize, places: Range<usize>) {
    for group in rows.chunks_mut(CHAINS * depth) {
        let mut carries = [0.0; CHAINS];
        for place in places.clone() {
            for (i, carry) in carries.iter_mut().enumerate() {
                let Some(digit) = group.get_mut(i * depth + place) else { break };
                (*carry, *digit) = radix.div_rem(*digit + *carry);
            }
        }
        for (row, carry) in group.chunks_mut(depth).zip(carries).filter(|_| places.end < depth) {
            row[places.end] += carry;
        }
    }
}

#[inline(always)]
fn carry_rows<S: Simd>(
    simd: S,
    radix: FloatModulus,
    rows: &mut [f64],
    cols: usize,
    depth: usize,
    places: Range<usize>,
) {
    /// The columns that carry together: enough chains to hide latency, and whole cache lines.
    const VECTORS: usize = 8;
    let step = Step { simd, radix };
    for row in rows.chunks_exact_mut(depth * cols) {
        for left in (0..cols).step_by(VECTORS * S::F64_LANES) {
            let width = (VECTORS * S::F64_LANES).min(cols - left);
            let mut carries = [simd.splat_f64s(0.0); VECTORS];
            for place in places.start..depth.min(places.end + 1) {
                let (whole, rest) = S::as_mut_simd_f64s(&mut row[place * cols + left..][..width]);
                let is_last = place == places.end;
                for (digit, carry) in whole.iter_mut().zip(&mut carries) {
                    *digit = step.balance(*digit, carry, is_last);
                }
                if !rest.is_empty() {
                    let digits = step.balance(
                        simd.partial_load_f64s(rest),
                        &mut carries[whole.len()],
                        is_last,
                    );
                    simd.partial_store_f64s(rest, digits);
                }
            }
        }
    }
}

struct Step<S> {
    simd: S,
    radix: FloatModulus,
}

impl<S: Simd> Step<S> {
    /// The digit with `carry` added and, unless it is the last, its own carry taken out.
    #[inline(always)]
    fn balance(&self, digit: S::f64s, carry: &mut S::f64s, is_last: bool) -> S::f64s {
        let (simd, sum) = (self.simd, self.simd.add_f64s(digit, *carry));
        if is_last {
            return sum;
        }
        let remainder;
        (*carry, remainder) = self.radix.div_rem_vector(simd, sum);
        remainder
    }
}
