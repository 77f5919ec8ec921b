//! What the commands share: reading files, timing the computation and starting a report.

use std::io::Write;
use std::path::Path;
use std::time::Instant;

use pidlin::io::{Document, Element, Format, Reader};
use pidlin::{Error, Matrix, SparseMatrix};

use crate::failure::{Failure, Result};
use crate::options::Options;
use crate::progress::with_bar;
use crate::report::Report;

/// A matrix is held sparse if at most one entry in this many is nonzero.
const SPARSE_SHARE: usize = 8;

/// From this many columns for each row, and this many in all, a compact basis is mostly zeros.
const VERY_WIDE: (usize, usize) = (8, 1000);

/// A matrix in the form that suits its number of nonzero entries.
pub enum Stored<R: Element> {
    Dense(Matrix<R>),
    Sparse(SparseMatrix<R>),
}

impl<R: Element> Stored<R> {
    pub fn new(document: Document<R>) -> Result<Self> {
        let (rows, cols) = document.shape();
        Ok(if document.nnz() <= rows.saturating_mul(cols) / SPARSE_SHARE {
            Self::Sparse(document.into_sparse()?)
        } else {
            Self::Dense(document.into_dense()?)
        })
    }

    /// The form that suits a basis of the nullspace. Only a compact basis comes sparse.
    pub fn for_basis(document: Document<R>, is_compact: bool) -> Result<Self> {
        let (rows, cols) = document.shape();
        if !is_compact {
            Ok(Self::Dense(document.into_dense()?))
        } else if cols >= rows.saturating_mul(VERY_WIDE.0).max(VERY_WIDE.1) {
            Ok(Self::Sparse(document.into_sparse()?))
        } else {
            Self::new(document)
        }
    }
}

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
        let document = self.read_or_empty(file)?;
        if document.shape() == (0, 0) && matches!(document.format(), Format::Plain | Format::Csv) {
            let name =
                if is_stdin(file) { "standard input".into() } else { file.to_string_lossy() };
            return Err(Failure::Usage(format!("{name} holds no matrix")));
        }
        Ok(document)
    }

    /// Reads a matrix and a second file that goes with it, which may be empty.
    pub fn read_pair(&mut self, file: &Path, other: &Path) -> Result<(Document<R>, Document<R>)> {
        if is_stdin(file) && is_stdin(other) {
            return Err(Failure::Usage("only one of the two files can be standard input".into()));
        }
        Ok((self.read(file)?, self.read_or_empty(other)?))
    }

    /// Like `read`, but a file without entries is a 0×0 matrix, as an empty basis is printed.
    fn read_or_empty(&mut self, file: &Path) -> Result<Document<R>> {
        let reader = Reader::new_in(self.context.clone());
        let reader = reader.format(self.options.format).labels(self.options.labels);
        let document = with_bar(|| {
            if is_stdin(file) {
                reader.read(std::io::stdin().lock())
            } else {
                reader.read_file(file)
            }
        })?;
        match (self.variable, document.variable()) {
            (Some(first), Some(second)) if first != second => {
                return Err(Error::MixedVariables { first, second }.into());
            }
            (first, second) => self.variable = first.or(second),
        }
        Ok(document)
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

fn is_stdin(file: &Path) -> bool {
    file.as_os_str() == "-"
}
