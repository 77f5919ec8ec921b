//! The setting for labels that look like entries.

/// Which edges of a table hold labels, not entries.
///
/// ```
/// use pidlin::io::{Labels, Reader};
///
/// let reader = Reader::<i128>::new().labels(Labels::Columns);
/// assert_eq!(reader.parse("2023,2024\n5,7")?.into_dense()?.to_rows(), [[5, 7]]);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Labels {
    /// Words are labels where they fill leading lines or whole columns.
    #[default]
    Auto,
    /// Every cell is an entry.
    None,
    /// The first cell of each row is its label.
    Rows,
    /// The first line labels the columns.
    Columns,
    /// The first line and the first column are labels.
    Both,
}
