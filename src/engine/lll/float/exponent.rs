//! Powers of two, logarithms and integer parts, read from the bits of a float.

const BIAS: i64 = 1023;
const FRACTION_BITS: u32 = 52;

/// 2^`exponent`: zero below the range of normal floats, and infinite above it.
#[inline(always)]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-BIAS, BIAS + 1) + BIAS) as u64) << FRACTION_BITS)
}

/// The e with 2^e ≤ |x| < 2^(e + 1), for a normal x.
#[inline(always)]
pub(crate) fn exponent_of(x: f64) -> i64 {
    (x.abs().to_bits() >> FRACTION_BITS) as i64 - BIAS
}

/// The integer nearest to a float of any size.
#[inline(always)]
pub(crate) fn rounded(x: f64) -> f64 {
    const WHOLE: f64 = (1u64 << FRACTION_BITS) as f64;
    if x.abs() < WHOLE { (x.abs() + WHOLE - WHOLE).copysign(x) } else { x }
}

/// The binary logarithm of |x|, up to 0.09 too low: it is linear between the powers of two.
pub(crate) fn rough_log2(x: f64) -> f64 {
    x.abs().to_bits() as f64 / (1u64 << FRACTION_BITS) as f64 - BIAS as f64
}
