//! Estimates of work. They are `f64`, since a product of three sizes can overflow a 32-bit `usize`.

/// The product of `sizes`.
#[inline]
pub(crate) fn steps<const N: usize>(sizes: [usize; N]) -> f64 {
    sizes.iter().map(|&size| size as f64).product()
}
