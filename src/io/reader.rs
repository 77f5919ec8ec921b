//! The reader, and how it tells the formats apart.

use std::io::Read;
use std::path::Path;

use super::declared::{self, Fit};
use super::decode::{decode, normalise};
use super::document::Collector;
use super::source::Source;
use super::{Document, Element, Format, Labels, brackets, market, table};
use crate::error::{Error, Result};
use crate::ring::Pid;

/// Reads matrices over the ring `R` in any [`Format`], within the [`Limit`](crate::Limit)s.
///
/// Faults in the text are [`Error::Input`]. A text with no entries is a 0×0 matrix.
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
}

impl<R: Element<Context = ()>> Reader<R> {
    /// A reader of integers.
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
        Self { context, format: None, labels: Labels::Auto }
    }

    /// Sets the format. With `None`, the default, the text and the file's extension decide.
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Says where a plain or CSV table has labels, for those that look like entries.
    pub fn labels(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    /// Reads a text.
    pub fn parse(&self, text: &str) -> Result<Document<R>> {
        self.document(text, None, None)
    }

    /// Reads a stream to its end. It may be in UTF-8, UTF-16 or any code page that extends ASCII.
    pub fn read(&self, mut input: impl Read) -> Result<Document<R>> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes).map_err(|error| unreadable("the input", &error))?;
        self.document(&decode(&bytes), None, None)
    }

    /// Reads a file, encoded as for [`read`](Self::read). Errors name it.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Document<R>> {
        let (path, name) = (path.as_ref(), path.as_ref().to_string_lossy());
        let bytes = std::fs::read(path).map_err(|error| unreadable(&name, &error))?;
        self.document(&decode(&bytes), Some(&name), Format::suggested_by(path))
    }

    fn document(
        &self,
        text: &str,
        file: Option<&str>,
        hint: Option<Format>,
    ) -> Result<Document<R>> {
        let source = Source { text: &normalise(text), file };
        if let Some(at) = source.text.find('\0') {
            let reason = "this is not text; unpack a compressed file, or save a workbook as CSV";
            return Err(source.malformed(&source.text[at..], reason));
        }
        let format = self.format.map_or_else(|| self.detect(source, hint), Ok)?;
        let entries = Collector::new(source, self.context.clone(), format);
        match format {
            Format::Plain | Format::Csv => table::read(entries, format, self.labels),
            Format::Json | Format::Gp => brackets::read(entries),
            Format::FourTiTwo => declared::read_4ti2(entries),
            Format::MatrixMarket => market::read(entries),
            Format::Sms => declared::read_sms(entries),
        }
    }

    /// The format that the text's own marks show, or else the `hint` of its file name.
    fn detect(&self, source: Source<'_>, hint: Option<Format>) -> Result<Format> {
        if market::has_banner(source) {
            return Ok(Format::MatrixMarket);
        } else if declared::is_sms(source) {
            return Ok(Format::Sms);
        } else if brackets::is_json_object(source) {
            return Ok(Format::Json);
        } else if brackets::is_bracketed(source) {
            return Ok(Format::Gp);
        } else if let Some(format) = hint {
            return Ok(format);
        } else if self.labels != Labels::Auto {
            return Ok(Format::Plain);
        }
        let first = source.lines().next().unwrap_or("").trim_ascii();
        match declared::fits_4ti2::<R>(source) {
            Fit::No => Ok(Format::Plain),
            Fit::Yes => Ok(Format::FourTiTwo),
            Fit::Header => Err(source.malformed(
                first,
                "this line is no row, as the next has another length, and no 4ti2 header, as \
                 another number of entries follows",
            )),
            Fit::Either => Err(source.ambiguous(
                first,
                "this line may be a row or a 4ti2 header; set the format to 'plain' or '4ti2'",
            )),
        }
    }
}

fn unreadable(file: &str, error: &std::io::Error) -> Error {
    Error::Unreadable { kind: error.kind(), reason: format!("{file}: {error}") }
}
