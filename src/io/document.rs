//! A matrix as it was read, which may still hold fractions.

use std::collections::BTreeMap;

use super::source::Source;
use super::{Element, Format};
use crate::error::{Error, Limit, Result};
use crate::matrix::{Matrix, SparseMatrix, check_dense_size};
use crate::ring::{Arithmetic, Pid, check_same_ring};
use crate::runtime::control::{check_limit, checkpoint};

/// Small entries between two reports of progress: some milliseconds of work.
const WORDS_PER_CHECK: u64 = 1 << 14;

/// What a [`Reader`](super::Reader) found: a matrix whose entries may be decimals or fractions.
///
/// Turning it into a matrix refuses those, naming the cell, unless the denominators were cleared.
///
/// ```
/// use pidlin::io::Reader;
///
/// let document = Reader::<i128>::new().parse("0.5 1/3\n2 4")?;
/// assert!(document.clone().into_dense().is_err());
/// assert_eq!(document.clear_denominators()?.into_dense()?.to_rows(), [[3, 2], [2, 4]]);
/// # Ok::<(), pidlin::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document<R: Pid> {
    context: R::Context,
    format: Format,
    shape: (usize, usize),
    layout: Layout,
    numerators: Vec<R>,
    /// Those other than one, each with the index of its numerator.
    denominators: Vec<(usize, R)>,
    /// The refusal that names the first fraction.
    first_fraction: Option<Error>,
    variable: Option<char>,
}

/// Where the entries go, in the order in which they were read.
#[derive(Clone, Debug)]
pub(super) enum Layout {
    ByRows,
    ByColumns,
    Listed(Vec<(usize, usize)>),
}

impl Layout {
    fn position(&self, index: usize, (rows, cols): (usize, usize)) -> (usize, usize) {
        match self {
            Self::ByRows => (index / cols, index % cols),
            Self::ByColumns => (index % rows, index / rows),
            Self::Listed(positions) => positions[index],
        }
    }
}

impl<R: Element> Document<R> {
    /// The format that the text was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The number of nonzero entries in the text.
    pub fn nnz(&self) -> usize {
        self.numerators.iter().filter(|x| !x.vanishes()).count()
    }

    /// The letter that the polynomials are written in, if any has one.
    pub fn variable(&self) -> Option<char> {
        self.variable
    }

    /// The document with rows and columns exchanged.
    #[must_use]
    pub fn transpose(mut self) -> Self {
        self.shape = (self.shape.1, self.shape.0);
        self.layout = match self.layout {
            Layout::ByRows => Layout::ByColumns,
            Layout::ByColumns => Layout::ByRows,
            Layout::Listed(list) => Layout::Listed(list.into_iter().map(|(i, j)| (j, i)).collect()),
        };
        self
    }

    /// Multiplies each row by the least common multiple of its denominators.
    /// The solutions of A x = 0 stay the same.
    pub fn clear_denominators(self) -> Result<Self> {
        let scales = row_scales(&[&self])?;
        self.scaled(&scales)
    }

    /// Multiplies row i of this matrix A and of `rhs` by one number that clears both.
    /// The solutions of A x = `rhs` stay the same.
    ///
    /// ```
    /// let reader = pidlin::io::Reader::<i128>::new();
    /// let (a, b) = reader.parse("1/2 1")?.clear_denominators_with(reader.parse("1/3")?)?;
    /// assert_eq!(a.into_dense()?.to_rows(), [[3, 6]]);
    /// assert_eq!(b.into_dense()?.to_rows(), [[2]]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn clear_denominators_with(self, rhs: Self) -> Result<(Self, Self)> {
        check_same_ring::<R>(&self.context, &rhs.context)?;
        if self.shape.0 != rhs.shape.0 {
            let (left, right) = (self.shape, rhs.shape);
            return Err(Error::ShapeMismatch { operation: "a linear system", left, right });
        }
        let scales = row_scales(&[&self, &rhs])?;
        Ok((self.scaled(&scales)?, rhs.scaled(&scales)?))
    }

    fn scaled(mut self, scales: &BTreeMap<usize, R>) -> Result<Self> {
        if scales.is_empty() {
            return Ok(self);
        }
        let (count, mut size) = (self.numerators.len(), Size::default());
        for (index, x) in self.numerators.iter_mut().enumerate() {
            if let Some(scale) = scales.get(&self.layout.position(index, self.shape).0) {
                *x = x.try_mul(scale)?;
                size.add(x, || checkpoint("clearing denominators", index, count))?;
            }
        }
        for (index, denominator) in std::mem::take(&mut self.denominators) {
            checkpoint("clearing denominators", index, count)?;
            self.numerators[index] = self.numerators[index].over(&denominator)?;
        }
        Ok(Self { first_fraction: None, ..self })
    }

    /// The matrix, within [`Limit::DenseEntries`].
    pub fn into_dense(self) -> Result<Matrix<R>> {
        let (rows, cols) = self.shape;
        self.refuse_fractions()?;
        check_dense_size(rows, cols)?;
        Ok(match self.layout {
            Layout::ByRows => Matrix::from_parts(self.context, rows, cols, self.numerators),
            Layout::ByColumns => {
                Matrix::from_parts(self.context, cols, rows, self.numerators).transpose()
            }
            Layout::Listed(_) => self.into_sparse()?.to_dense()?,
        })
    }

    /// The matrix, without its zeros.
    pub fn into_sparse(self) -> Result<SparseMatrix<R>> {
        self.refuse_fractions()?;
        let Self { context, shape, layout, numerators, .. } = self;
        let nonzero = numerators.into_iter().enumerate().filter(|(_, x)| !x.vanishes());
        let triplets = nonzero.map(|(index, x)| {
            let (i, j) = layout.position(index, shape);
            (i, j, x)
        });
        SparseMatrix::from_triplets_in(context, shape.0, shape.1, triplets)
    }

    fn refuse_fractions(&self) -> Result<()> {
        self.first_fraction.clone().map_or(Ok(()), Err)
    }
}

/// The least common denominator of each row that has a fraction in any of the documents.
fn row_scales<R: Element>(documents: &[&Document<R>]) -> Result<BTreeMap<usize, R>> {
    let mut scales = BTreeMap::new();
    for document in documents {
        for (index, denominator) in &document.denominators {
            checkpoint("clearing denominators", *index, document.numerators.len())?;
            let (row, _) = document.layout.position(*index, document.shape);
            let scale = scales.entry(row).or_insert_with(|| R::one_in(&document.context));
            *scale = scale.try_mul(&denominator.over(&scale.try_gcd(denominator)?)?)?;
        }
    }
    Ok(scales)
}

/// The words that the entries take. Many short cells like `x^9999999` must not fill the memory, so
/// each word counts as an entry of a dense matrix.
#[derive(Default)]
struct Size {
    words: u64,
    checked: u64,
}

impl Size {
    #[inline]
    fn add<R: Element>(&mut self, x: &R, report: impl FnOnce() -> Result<()>) -> Result<()> {
        self.words += x.words().max(1);
        if self.words - self.checked < WORDS_PER_CHECK {
            return Ok(());
        }
        self.checked = self.words;
        check_limit(Limit::DenseEntries, self.words).and_then(|()| report())
    }
}

pub(super) fn empty_cell() -> Error {
    let reason =
        "an empty cell may be a zero, a missing value or a doubled separator; write 0 for a zero";
    Error::Ambiguous { reason: reason.into() }
}

/// Gathers the entries of a document, cell by cell.
pub(super) struct Collector<'a, R: Pid> {
    pub source: Source<'a>,
    size: Size,
    document: Document<R>,
}

impl<'a, R: Element> Collector<'a, R> {
    pub fn new(source: Source<'a>, context: R::Context, format: Format) -> Self {
        let document = Document {
            context,
            format,
            shape: (0, 0),
            layout: Layout::ByRows,
            numerators: Vec::new(),
            denominators: Vec::new(),
            first_fraction: None,
            variable: None,
        };
        Self { source, size: Size::default(), document }
    }

    pub fn context(&self) -> &R::Context {
        &self.document.context
    }

    pub fn last_is_zero(&self) -> bool {
        self.document.numerators.last().is_some_and(R::vanishes)
    }

    /// Reads the next entry.
    pub fn push(&mut self, cell: &str) -> Result<()> {
        self.try_push(cell).map_err(|cause| self.source.locate(cell, cause))
    }

    fn try_push(&mut self, cell: &str) -> Result<()> {
        if cell.is_empty() {
            return Err(empty_cell());
        }
        let (document, source) = (&mut self.document, self.source);
        let (numerator, denominator) =
            R::parse_cell(cell, &document.context, &mut document.variable)?;
        self.size.add(&numerator, || source.reached(cell))?;
        if let Some(denominator) = denominator {
            self.size.add(&denominator, || source.reached(cell))?;
            document.denominators.push((document.numerators.len(), denominator));
            document.first_fraction.get_or_insert_with(|| {
                let reason = "not an integer, and clearing denominators would change the answer";
                source.locate(cell, Error::invalid_element(cell, reason))
            });
        }
        document.numerators.push(numerator);
        Ok(())
    }

    /// Changes the sign of the last entry.
    pub fn negate_last(&mut self) -> Result<()> {
        self.document.numerators.last_mut().map_or(Ok(()), |x| x.try_neg().map(|minus| *x = minus))
    }

    pub fn finish(self, shape: (usize, usize), layout: Layout) -> Document<R> {
        Document { shape, layout, ..self.document }
    }

    /// Reads `rows`, none of which is empty unless all are.
    pub fn finish_with_rows(mut self, rows: Vec<Vec<&str>>) -> Result<Document<R>> {
        let shape = (rows.len(), rows.first().map_or(0, Vec::len));
        self.document.numerators.reserve_exact(rows.iter().map(Vec::len).sum());
        for row in rows {
            row.iter().try_for_each(|cell| self.push(cell))?;
            if row.len() != shape.1 {
                let place = row.get(shape.1).or(row.last()).copied().unwrap_or(self.source.end());
                let hint = if row.len() < shape.1 { "; write 0 in an empty cell" } else { "" };
                let (found, expected) = (row.len(), shape.1);
                let reason =
                    format!("this row has {found} entries, but the first has {expected}{hint}");
                return Err(self.source.malformed(place, reason));
            }
        }
        Ok(self.finish(shape, Layout::ByRows))
    }
}
