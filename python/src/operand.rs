//! The matrices of a call: copied out of Python, and then read over the call's ring.

use pidlin::io::{Format, Reader};
use pidlin::{BigInt, Matrix, Result, SparseMatrix};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple};

use crate::entry::Entry;
use crate::errors::{InputError, by_cell};
use crate::given::Given;
use crate::shared::{Stored, common_variable};

/// The labels of the rows and of the columns.
pub type Labels = (Option<Vec<String>>, Option<Vec<String>>);

/// What reading the operands has found beside their entries.
#[derive(Default)]
pub struct Findings {
    pub labels: Vec<Labels>,
    pub notices: Vec<String>,
    pub variable: Option<char>,
}

/// A `Table` or a `Text` of the module `_inputs`.
#[derive(Clone)]
pub enum Operand {
    Table { shape: (usize, usize), values: Values, positions: Option<Vec<(usize, usize)>> },
    Text { content: Vec<u8>, name: Option<String> },
}

#[derive(Clone)]
pub enum Values {
    Words(Vec<i64>),
    Integers(Vec<BigInt>),
    Texts(Vec<String>),
}

impl Operand {
    pub fn new(given: &Bound<'_, PyAny>) -> PyResult<Self> {
        Self::extract(given).map_err(|cause| {
            match cause.is_instance_of::<PyException>(given.py()) {
                true => InputError::new_err(format!("the matrix cannot be read: {cause}")),
                false => cause,
            }
        })
    }

    fn extract(given: &Bound<'_, PyAny>) -> PyResult<Self> {
        let given = given.cast::<PyTuple>()?;
        if given.len() == 2 {
            let (content, name): (Bound<'_, PyBytes>, _) = given.extract()?;
            return Ok(Self::Text { content: content.as_bytes().to_vec(), name });
        }
        type Positions<'py> = Option<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)>;
        let (shape, values, positions): (_, Bound<'_, PyAny>, Positions<'_>) = given.extract()?;
        // A negative index becomes one that is outside every matrix.
        let index = |word: i64| usize::try_from(word).unwrap_or(usize::MAX);
        let positions = positions
            .map(|(rows, cols)| words(&rows).map(index).zip(words(&cols).map(index)).collect());
        Ok(Self::Table { shape, values: Values::extract(&values)?, positions })
    }

    pub fn read<R: Entry>(
        self,
        context: &R::Context,
        reader: &Reader<R>,
        findings: &mut Findings,
    ) -> Result<Given<R>> {
        let given = match self {
            Self::Text { content, name } => {
                let document = match name {
                    Some(name) => reader.read_bytes(&content, &name),
                    None => reader.read(&content[..]),
                }?;
                let is_sparse = matches!(document.format(), Format::MatrixMarket | Format::Sms);
                Given::Read { document, is_sparse, is_table: false }
            }
            Self::Table { shape, values, positions } => {
                let position = |k: usize| {
                    positions
                        .as_ref()
                        .map_or_else(|| (k / shape.1, k % shape.1), |listed| listed[k])
                };
                let is_sparse = positions.is_some();
                let entries = match values {
                    Values::Texts(texts) => {
                        let cells = texts
                            .iter()
                            .enumerate()
                            .map(|(k, text)| (position(k).0, position(k).1, text));
                        let document = reader.parse_cells(shape, cells).map_err(by_cell)?;
                        return findings.note(Given::Read { document, is_sparse, is_table: true });
                    }
                    Values::Words(words) => {
                        Vec::from_iter(words.into_iter().map(|n| R::from_integer(n, context)))
                    }
                    Values::Integers(all) => {
                        all.into_iter().map(|n| R::from_big(n, context)).collect::<Result<_>>()?
                    }
                };
                let (context, (rows, cols)) = (context.clone(), shape);
                Given::Ready(if is_sparse {
                    let triplets = entries
                        .into_iter()
                        .enumerate()
                        .map(|(k, x)| (position(k).0, position(k).1, x));
                    Stored::Sparse(SparseMatrix::from_triplets_in::<R>(
                        context, rows, cols, triplets,
                    )?)
                } else {
                    Stored::Dense(Matrix::from_fn_in::<&R>(context, rows, cols, |i, j| {
                        &entries[i * cols + j]
                    })?)
                })
            }
        };
        findings.note(given)
    }
}

fn words<'a>(bytes: &'a Bound<'_, PyBytes>) -> impl Iterator<Item = i64> + 'a {
    bytes.as_bytes().as_chunks().0.iter().map(|&word| i64::from_ne_bytes(word))
}

impl Values {
    fn extract(values: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(bytes) = values.cast::<PyBytes>() {
            return Ok(Self::Words(words(bytes).collect()));
        }
        let cells: Vec<Bound<'_, PyAny>> = values.extract()?;
        let integer =
            |n: &Bound<'_, PyAny>| n.extract::<i64>().map(BigInt::from).or_else(|_| n.extract());
        if !cells
            .iter()
            .any(|cell| cell.is_instance_of::<PyString>() || cell.is_instance_of::<PyTuple>())
        {
            return cells.iter().map(integer).collect::<PyResult<_>>().map(Self::Integers);
        }
        // Python refuses to print long integers, so they are printed here.
        let text = |cell: &Bound<'_, PyAny>| match cell.cast::<PyTuple>() {
            Ok(pair) => pair.extract().map(|(n, d): (BigInt, BigInt)| format!("{n}/{d}")),
            Err(_) if cell.is_instance_of::<PyString>() => cell.extract(),
            Err(_) => integer(cell).map(|n| n.to_string()),
        };
        cells.iter().map(text).collect::<PyResult<_>>().map(Self::Texts)
    }
}

impl Findings {
    fn note<R: Entry>(&mut self, given: Given<R>) -> Result<Given<R>> {
        let Given::Read { document, .. } = &given else {
            self.labels.push((None, None));
            return Ok(given);
        };
        self.labels
            .push((document.row_labels().map(Vec::from), document.column_labels().map(Vec::from)));
        let (rows, cols) = document.shape();
        let warning = |notice| format!("read as {rows}×{cols}: {notice}");
        self.notices.extend(document.notices().iter().map(warning));
        self.variable = common_variable(self.variable, document.variable())?;
        Ok(given)
    }
}
