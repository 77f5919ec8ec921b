//! A matrix as it was read, which may still hold fractions.

use std::collections::BTreeMap;

use super::reading::{Entries, Layout, Outline};
use super::source::Source;
use super::{Element, Format, Notice};
use crate::error::{Error, Limit, Result};
use crate::matrix::{Matrix, SparseMatrix, check_dense_size};
use crate::ring::{Arithmetic, Pid, check_same_ring};
use crate::runtime::control::{check_limit, checkpoint};

/// Small entries between two reports of progress: some milliseconds of work.
const WORDS_PER_CHECK: u64 = 1 << 14;

/// What a [`Reader`](super::Reader) found: a matrix whose entries may be decimals or fractions.
///
/// Turning it into a matrix refuses those, naming the cell, unless the denominators were cleared.
/// It also keeps the labels of the text, and the [`Notice`]s of what the reader had to assume.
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
    outline: Outline,
    notices: Vec<Notice>,
    numerators: Vec<R>,
    /// Those other than one, each with the index of its numerator.
    denominators: Vec<(usize, R)>,
    /// The refusal that names the first fraction.
    first_fraction: Option<Error>,
    variable: Option<char>,
}

impl<R: Element> Document<R> {
    /// The format that the text was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        self.outline.shape
    }

    /// The label of each row, if the text has them.
    pub fn row_labels(&self) -> Option<&[String]> {
        self.outline.row_labels.as_deref()
    }

    /// The label of each column, if the text has them.
    ///
    /// ```
    /// let document = pidlin::io::Reader::<i128>::new().parse(",H2,O2,H2O\nH,2,0,-2\nO,0,2,-1")?;
    /// assert_eq!(document.column_labels().unwrap(), ["H2", "O2", "H2O"]);
    /// assert_eq!(document.row_labels().unwrap(), ["H", "O"]);
    /// # Ok::<(), pidlin::Error>(())
    /// ```
    pub fn column_labels(&self) -> Option<&[String]> {
        self.outline.column_labels.as_deref()
    }

    /// What the reader assumed where the text has another plausible reading. A clean text has none.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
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
    pub fn transpose(self) -> Self {
        Self { outline: self.outline.transpose(), ..self }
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
        if self.shape().0 != rhs.shape().0 {
            let (left, right) = (self.shape(), rhs.shape());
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
            if let Some(scale) = scales.get(&self.outline.position(index).0) {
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
        let (rows, cols) = self.shape();
        self.refuse_fractions()?;
        check_dense_size(rows, cols)?;
        Ok(match self.outline.layout {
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
        let Self { context, outline, numerators, .. } = self;
        let nonzero = numerators.into_iter().enumerate().filter(|(_, x)| !x.vanishes());
        let triplets = nonzero.map(|(index, x)| {
            let (i, j) = outline.position(index);
            (i, j, x)
        });
        SparseMatrix::from_triplets_in(context, outline.shape.0, outline.shape.1, triplets)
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
            let (row, _) = document.outline.position(*index);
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

/// Gathers the entries of a document, cell by cell.
pub(super) struct Collector<'a, R: Pid> {
    source: Source<'a>,
    size: Size,
    document: Document<R>,
}

impl<'a, R: Element> Collector<'a, R> {
    pub fn new(source: Source<'a>, context: R::Context) -> Self {
        let document = Document {
            context,
            format: Format::default(),
            outline: Outline::new((0, 0), Layout::ByRows),
            notices: Vec::new(),
            numerators: Vec::new(),
            denominators: Vec::new(),
            first_fraction: None,
            variable: None,
        };
        Self { source, size: Size::default(), document }
    }

    pub fn finish(self, format: Format, outline: Outline, notices: Vec<Notice>) -> Document<R> {
        Document { format, outline, notices, ..self.document }
    }
}

impl<R: Element> Entries for Collector<'_, R> {
    fn push(&mut self, text: &str, cell: &str) -> Result<()> {
        let (document, source) = (&mut self.document, self.source);
        let (numerator, denominator) =
            R::parse_cell(text, &document.context, &mut document.variable)?;
        self.size.add(&numerator, || source.reached(cell))?;
        if let Some(denominator) = denominator {
            self.size.add(&denominator, || source.reached(cell))?;
            document.denominators.push((document.numerators.len(), denominator));
            document.first_fraction.get_or_insert_with(|| {
                let kind =
                    if R::has_letters(&document.context) { "a polynomial" } else { "an integer" };
                let reason =
                    format!("not {kind}, and clearing denominators would change the answer");
                source.locate(cell, Error::invalid_element(cell, reason))
            });
        }
        document.numerators.push(numerator);
        Ok(())
    }

    fn push_integer(&mut self, n: i64, cell: &str) -> Result<()> {
        let x = R::from_integer(n, &self.document.context);
        self.size.add(&x, || self.source.reached(cell))?;
        self.document.numerators.push(x);
        Ok(())
    }

    fn probe(&self, text: &str) -> Result<Option<char>> {
        let mut letter = None;
        R::parse_cell(text, &self.document.context, &mut letter).map(|_| letter)
    }

    fn reserve(&mut self, count: usize) {
        self.document.numerators.reserve_exact(count);
    }

    fn negate_last(&mut self) -> Result<()> {
        self.document.numerators.last_mut().map_or(Ok(()), |x| x.try_neg().map(|minus| *x = minus))
    }

    fn last_is_zero(&self) -> bool {
        self.document.numerators.last().is_some_and(R::vanishes)
    }
}
