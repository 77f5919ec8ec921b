//! The reader: its settings, and the ways to give it a text.

use std::io::Read;
use std::path::Path;

use num_bigint::BigInt;

use super::decode::{decode, normalise};
use super::document::Collector;
use super::reading::{Layout, Outline, Reading};
use super::source::Source;
use super::{Document, Element, Format, Labels, detection};
use crate::error::{Error, Result};
use crate::ring::Pid;

/// Reads matrices over the ring `R` in any [`Format`], within the [`Limit`](crate::Limit)s.
///
/// Faults in the text are [`Error::Input`], and assumptions are [`Document::notices`]. A text with
/// no entries is a 0×0 matrix.
///
/// ```
/// use pidlin::io::Reader;
/// use pidlin::{FpPoly, PrimeField};
///
/// let document = Reader::<FpPoly>::new_in(PrimeField::new(2)?).parse("1 + D^2, 1 + D + D^2")?;
/// assert_eq!((document.shape(), document.variable()), ((1, 2), Some('D')));
///
/// let error = Reader::<i128>::new().parse("1 2 3\n4 S 6").unwrap_err();
/// assert_eq!(error.to_string(), "line 2, column 3: cannot read 'S': not a number");
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Reader<R: Pid> {
    context: R::Context,
    format: Option<Format>,
    labels: Labels,
    modulus: Option<BigInt>,
}

impl<R: Element<Context = ()>> Reader<R> {
    /// A reader of matrices over a ring that needs no context, such as Z or Q.
    pub fn new() -> Self {
        Self::new_in(())
    }
}

impl<R: Element<Context = ()>> Default for Reader<R> {
    fn default() -> Self {
        Self::new()
    }
}

impl<R: Element> Reader<R> {
    /// A reader of matrices over the ring `context`.
    pub fn new_in(context: R::Context) -> Self {
        Self { context, format: None, labels: Labels::Auto, modulus: None }
    }

    /// Sets the format. With `None`, the default, the text and the file's extension decide.
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Says where a plain or CSV table has labels, for those that look like entries.
    pub fn labels(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    /// Says that the integers stand for residues modulo n, so that the text may name Z/n as its
    /// ring, or hold `Mod(a, n)`. The entries are not reduced.
    pub fn modulo(self, n: impl Into<BigInt>) -> Self {
        Self { modulus: Some(n.into()), ..self }
    }

    /// Reads a text.
    pub fn parse(&self, text: &str) -> Result<Document<R>> {
        self.document(text, None)
    }

    /// Reads cells that are already apart, each with its row and column from 0. Other positions are
    /// zero, and entries at one position are added. Errors count lines and columns from 1.
    ///
    /// ```
    /// let document = pidlin::io::Reader::<i128>::new().parse_cells((1, 3), [(0, 2, "1e3")])?;
    /// assert_eq!(document.into_dense()?.to_rows(), [[0, 0, 1000]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn parse_cells(
        &self,
        shape: (usize, usize),
        cells: impl IntoIterator<Item = (usize, usize, impl AsRef<str>)>,
    ) -> Result<Document<R>> {
        // The cells are laid end to end, so that the address of each tells its position.
        let (mut text, mut starts, mut positions) = (String::new(), Vec::new(), Vec::new());
        for (i, j, cell) in cells {
            if i >= shape.0 || j >= shape.1 {
                return Err(Error::OutOfBounds { index: (i, j), shape });
            }
            starts.push(text.len());
            positions.push((i, j));
            text.extend([normalise(cell.as_ref()).trim(), "\n"]);
        }
        self.collect(
            Source { text: &text, file: None, cells: Some((&starts, &positions)) },
            &|reading| {
                let ends = starts.iter().skip(1).copied().chain([text.len()]);
                starts
                    .iter()
                    .zip(ends)
                    .try_for_each(|(&start, end)| reading.push(&text[start..end - 1]))?;
                Ok((Format::Plain, Outline::new(shape, Layout::Listed(positions.clone()))))
            },
        )
    }

    /// Reads a stream to its end. It may be in UTF-8, UTF-16, UTF-32 or a code page that extends
    /// ASCII.
    pub fn read(&self, mut input: impl Read) -> Result<Document<R>> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes).map_err(|error| unreadable("the input", &error))?;
        self.document(&decode(&bytes), None)
    }

    /// Reads a file, encoded as for [`read`](Self::read). Errors name it.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Document<R>> {
        let (path, name) = (path.as_ref(), path.as_ref().to_string_lossy());
        let bytes = std::fs::read(path).map_err(|error| unreadable(&name, &error))?;
        self.read_bytes(&bytes, &name)
    }

    /// Reads the bytes of a file of this name, which errors give and whose extension may settle
    /// the format. It serves for a file that had to be unpacked or fetched.
    pub fn read_bytes(&self, bytes: &[u8], name: &str) -> Result<Document<R>> {
        self.document(&decode(bytes), Some(name))
    }

    fn document(&self, text: &str, file: Option<&str>) -> Result<Document<R>> {
        let source = Source { text: &normalise(text), file, cells: None };
        self.collect(source, &|reading| detection::read(reading, self.format, self.labels))
    }

    fn collect(&self, source: Source<'_>, parser: Parser<'_>) -> Result<Document<R>> {
        let mut entries = Collector::new(source, self.context.clone());
        let ring = self.modulus.as_ref().map_or(R::ring_name(&self.context), |n| format!("Z/{n}"));
        let mut reading = Reading::new(source, &mut entries, ring, R::has_letters(&self.context));
        let (format, outline) = parser(&mut reading)?;
        let notices = reading.notices;
        Ok(entries.finish(format, outline, notices))
    }
}

type Parser<'a> = &'a dyn Fn(&mut Reading<'_>) -> Result<(Format, Outline)>;

fn unreadable(file: &str, error: &std::io::Error) -> Error {
    Error::Unreadable { kind: error.kind(), reason: format!("{file}: {error}") }
}
