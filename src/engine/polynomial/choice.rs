//! How the caller of an [approximant basis](super::approximant) says which rows it needs.

/// Chooses the rows of an approximant basis to form, given its shifted degrees and the rank of its
/// last step. Both are known before the last product, so the other rows cost nothing there.
pub(super) type Choice<'a> = &'a (dyn Fn(&[i64], usize) -> Vec<usize> + Sync);
