//! What the commands share: reading files, timing the computation and starting a report.

use std::io::{Read, Write};
use std::path::Path;
use std::time::Instant;

use pidlin::Error;
use pidlin::io::{Document, Element, Format, Labels, Reader};

use crate::failure::{Failure, Result};
use crate::options::{Options, SecondFile};
use crate::progress::with_bar;
use crate::report::Report;

/// One run of a command over the ring `R`.
pub struct Job<'a, R: Element> {
    pub options: &'a Options,
    context: R::Context,
    /// The letter of the polynomials read so far.
    variable: Option<char>,
}

impl<'a, R: Element> Job<'a, R> {
    pub fn new(context: R::Context, options: &'a Options) -> Self {
        Self { options, context, variable: None }
    }

    /// Reads a file, or standard input for `-`, that must hold a matrix.
    pub fn read(&mut self, file: &Path) -> Result<Document<R>> {
        let reader = self.reader(self.options.format, self.options.labels);
        let document = Input::new(file)?.read(&reader)?;
        if document.shape() == (0, 0) && matches!(document.format(), Format::Plain | Format::Csv) {
            let name =
                if is_stdin(file) { "standard input".into() } else { file.to_string_lossy() };
            return Err(Failure::Usage(format!("{name} holds no matrix")));
        }
        self.variable = document.variable();
        Ok(document)
    }

    /// Reads a matrix and a second file that goes with it, which may be empty. If the first line of
    /// that may be a row or a header, and only one of the two shapes `fits` the matrix, it wins.
    pub fn read_pair(
        &mut self,
        [file, other]: [&Path; 2],
        &SecondFile { second_format, second_labels }: &SecondFile,
        fits: impl Fn((usize, usize), (usize, usize)) -> bool,
    ) -> Result<(Document<R>, Document<R>)> {
        if is_stdin(file) && is_stdin(other) {
            return Err(Failure::Usage("only one of the two files can be standard input".into()));
        }
        let (matrix, input) = (self.read(file)?, Input::new(other)?);
        let read = |format| input.read(&self.reader(format, second_labels));
        let second = read(second_format).or_else(|error| {
            if second_format.is_some() || !is_ambiguous(&error) || !input.can_be_read_again() {
                return Err(error);
            }
            let readings = [Format::Plain, Format::FourTiTwo].map(|format| read(Some(format)));
            let [Ok(plain), Ok(declared)] = readings else { return Err(error) };
            match [&plain, &declared].map(|second| fits(matrix.shape(), second.shape())) {
                [true, false] => Ok(plain),
                [false, true] => Ok(declared),
                _ => Err(error),
            }
        });
        let second = second.map_err(Failure::SecondFile)?;
        match (self.variable, second.variable()) {
            (Some(first), Some(second)) if first != second => {
                return Err(Error::MixedVariables { first, second }.into());
            }
            (first, second) => self.variable = first.or(second),
        }
        Ok((matrix, second))
    }

    fn reader(&self, format: Option<Format>, labels: Labels) -> Reader<R> {
        Reader::new_in(self.context.clone()).format(format).labels(labels)
    }

    /// Runs the computation proper, which `--time` measures and the bar follows.
    pub fn compute<T>(&self, work: impl FnOnce() -> pidlin::Result<T>) -> Result<T> {
        let (result, elapsed) = with_bar(|| {
            let start = Instant::now();
            (work(), start.elapsed())
        });
        if self.options.time && result.is_ok() {
            _ = writeln!(std::io::stderr(), "time: {:.6}", elapsed.as_secs_f64());
        }
        Ok(result?)
    }

    /// The letter in which polynomials are printed: that of the input.
    pub fn variable(&self) -> char {
        self.variable.unwrap_or('x')
    }

    /// An empty report in the chosen format.
    pub fn report<'b>(&self) -> Report<'b, R> {
        Report::new(self.options.output, self.variable(), self.context.clone())
    }

    /// Refuses, before any work, an output format that holds one matrix and nothing else.
    pub fn need_named_values(&self) -> Result<()> {
        match self.options.output {
            Format::Plain | Format::Csv | Format::Json | Format::Gp => Ok(()),
            format => Err(Failure::Usage(format!(
                "this answer has several parts, and {format} holds one matrix; \
                 use --output plain, json or gp"
            ))),
        }
    }
}

/// A file, or what standard input held.
enum Input<'a> {
    File(&'a Path),
    Piped(Vec<u8>),
}

impl<'a> Input<'a> {
    fn new(file: &'a Path) -> Result<Self> {
        if !is_stdin(file) {
            return Ok(Self::File(file));
        }
        let mut bytes = Vec::new();
        match std::io::stdin().read_to_end(&mut bytes) {
            Ok(_) => Ok(Self::Piped(bytes)),
            Err(error) => Err(Failure::Usage(format!("cannot read standard input: {error}"))),
        }
    }

    /// A second read of a named pipe would wait for ever.
    fn can_be_read_again(&self) -> bool {
        !matches!(self, Self::File(path) if !path.is_file())
    }

    fn read<R: Element>(&self, reader: &Reader<R>) -> pidlin::Result<Document<R>> {
        with_bar(|| match self {
            Self::File(path) => reader.read_file(path),
            Self::Piped(bytes) => reader.read(&bytes[..]),
        })
    }
}

fn is_ambiguous(error: &Error) -> bool {
    matches!(error, Error::Input { cause, .. } if matches!(**cause, Error::Ambiguous { .. }))
}

fn is_stdin(file: &Path) -> bool {
    file.as_os_str() == "-"
}
