//! The file formats.

/// A way to write a matrix down.
///
/// ```
/// use pidlin::io::Format;
///
/// assert_eq!("mtx".parse(), Ok(Format::MatrixMarket));
/// assert_eq!(Format::FourTiTwo.to_string(), "4ti2");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `plain`: a row a line. Written with spaces; read with tabs, commas or semicolons too.
    #[default]
    Plain,
    /// `csv`: as plain, but written with commas, and `1,234` is read as two entries.
    Csv,
    /// `json`: a list of rows, whose entries are strings. Read like [`Gp`](Self::Gp).
    Json,
    /// `gp`: `[1,2;3,4]`, as in PARI/GP and MATLAB. Any text in brackets is read, such as that of
    /// Python, NumPy, Sage, Mathematica or LaTeX.
    Gp,
    /// `4ti2`: the numbers of rows and columns, then all entries.
    FourTiTwo,
    /// `mtx`: Matrix Market. Written as coordinate and general; read in every real variety.
    MatrixMarket,
    /// `sms`: `rows columns M`, then `row column value` from 1, then `0 0 0`.
    Sms,
}
