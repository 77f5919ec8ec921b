//! The numbers of rows and columns, in half a word.
//!
//! The index of a large matrix is far larger than the processor's cache, so the time of the
//! elimination follows the size of that index.

use crate::error::{Error, Limit, Result};

/// The most rows or columns that are not zero. It leaves room in 32 bits for the lists of a column,
/// which can be ten times as long as the column.
const MOST_LINES: u64 = 1 << 28;

/// The number of a row or a column, or a count of them.
pub(super) type Line = u32;

/// Refuses more rows or columns than a [`Line`] can number.
pub(super) fn check_lines(count: usize) -> Result<()> {
    let requested = count as u64;
    if requested > MOST_LINES {
        return Err(Error::LimitExceeded {
            limit: Limit::Dimension,
            requested,
            allowed: MOST_LINES,
        });
    }
    Ok(())
}
