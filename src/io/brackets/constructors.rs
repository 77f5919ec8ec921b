//! Calls that make a matrix of their argument, such as `array([[1, 2]], dtype=int)`,
//! `matrix(ZZ, 2, 2, [1, 2, 3, 4])` and `Mat(5)`. Every argument is understood or refused.

use super::rows::{Grid, Nesting};
use super::syntax::{CLOSERS, OPENERS, Parser, length_in_entry, not_understood};
use crate::error::{Error, Result};
use crate::io::number;
use crate::io::reading::Reading;
use crate::io::wrappers::{self, is_part_of_name};

/// What a function takes beside its list of rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    /// A type of number after the list.
    NumPy,
    /// An entry in place of the list.
    Pari,
    /// A ring and sizes before the list, as in Sage, Magma, Maple, SymPy, Nemo and Macaulay2.
    Algebra,
}

/// The names are in lower case, and without a module such as `np.`.
const CONSTRUCTORS: [(&str, Dialect); 14] = [
    ("array", Dialect::NumPy),
    ("asarray", Dialect::NumPy),
    ("asmatrix", Dialect::NumPy),
    ("tensor", Dialect::NumPy),
    ("mat", Dialect::Pari),
    ("matrix", Dialect::Algebra),
    ("matrixform", Dialect::Algebra),
    ("immutablematrix", Dialect::Algebra),
    ("immutabledensematrix", Dialect::Algebra),
    ("mutabledensematrix", Dialect::Algebra),
    ("sparsematrix", Dialect::Algebra),
    ("vector", Dialect::Algebra),
    ("fmpz_mat", Dialect::Algebra),
    ("fmpq_mat", Dialect::Algebra),
];

#[derive(Clone, Copy)]
enum Keyword {
    /// It concerns only how the matrix is stored.
    Storage,
    Type,
    Ring,
    /// The number of rows, 0, or of columns, 1.
    Size(usize),
    Shape,
}

const KEYWORDS: [(&str, Keyword); 15] = [
    ("sparse", Keyword::Storage),
    ("immutable", Keyword::Storage),
    ("copy", Keyword::Storage),
    ("order", Keyword::Storage),
    ("ndmin", Keyword::Storage),
    ("device", Keyword::Storage),
    ("requires_grad", Keyword::Storage),
    ("grad_fn", Keyword::Storage),
    ("dtype", Keyword::Type),
    ("datatype", Keyword::Type),
    ("ring", Keyword::Ring),
    ("base_ring", Keyword::Ring),
    ("nrows", Keyword::Size(0)),
    ("ncols", Keyword::Size(1)),
    ("shape", Keyword::Shape),
];

/// Parts of the names of types that hold fractions too.
const FRACTION_TYPES: [&str; 6] = ["float", "double", "object", "fraction", "f8", "'o'"];

/// Parts of the names of types that hold only integers.
const INTEGER_TYPES: [&str; 5] = ["int", "long", "short", "i4", "i8"];

pub(super) fn dialect(name: &str) -> Option<Dialect> {
    let name = name.rsplit('.').next()?;
    CONSTRUCTORS.iter().find(|known| known.0.eq_ignore_ascii_case(name)).map(|known| known.1)
}

/// The name that `text` starts with.
pub(super) fn first_name(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_part_of_name).len()]
}

/// The arguments of one call.
#[derive(Default)]
struct Call<'a> {
    ring: Option<&'a str>,
    /// Those before the list, other than the ring.
    scalars: Vec<&'a str>,
    shape: [Option<usize>; 2],
    /// The type of the entries, if it holds only integers.
    integer_type: Option<&'a str>,
    grid: Option<Grid<'a>>,
}

/// Reads the call that the parser stands at.
pub(super) fn read<'a>(
    reading: &mut Reading<'a>,
    parser: &mut Parser<'a>,
    depth: u64,
) -> Result<Grid<'a>> {
    let (source, name) = (reading.source, parser.take(first_name(parser.rest).len()));
    let dialect = dialect(name).ok_or_else(|| not_understood(source, name))?;
    parser.skip_blank();
    let (place, mut call) = (parser.rest, Call::default());
    // Macaulay2 needs no round brackets, and neither does `Matrix[1 2; 3 4]`.
    if place.starts_with('{') || (place.starts_with('[') && !name.ends_with("Form")) {
        let group = parser.group("", depth)?;
        return Grid::of_group(reading, &group);
    }
    let closer = parser.open(depth)?;
    loop {
        parser.skip_blank();
        if !parser.rest.is_empty() && !parser.rest.starts_with(CLOSERS) {
            call.argument(reading, parser, dialect, depth)?;
            parser.skip_blank();
        }
        match parser.rest.chars().next() {
            Some(',') => _ = parser.take(1),
            Some(next) if next == closer => break,
            Some(_) => return Err(parser.unexpected()),
            None => return Err(parser.unclosed(place)),
        }
    }
    parser.take(1);
    let mut grid = call.finish(reading, name, dialect, place)?;
    grid.is_transposed ^= parser.transpose().is_some();
    Ok(grid)
}

impl<'a> Call<'a> {
    fn argument(
        &mut self,
        reading: &mut Reading<'a>,
        parser: &mut Parser<'a>,
        dialect: Dialect,
        depth: u64,
    ) -> Result<()> {
        let (source, start, name) = (reading.source, parser.rest, first_name(parser.rest));
        let after_name = start[name.len()..].trim_ascii_start();
        let is_call = self::dialect(name).is_some() && after_name.starts_with(OPENERS);
        let is_entry =
            || start.starts_with('(') && length_in_entry("", start, parser.has_letters).is_some();
        if is_call || (start.starts_with(OPENERS) && !is_entry()) {
            if self.grid.is_some() {
                return Err(source.malformed(start, "expected the rows alone, in one list"));
            }
            self.grid = Some(if is_call {
                read(reading, parser, depth + 1)?
            } else {
                let group = parser.group("", depth + 1)?;
                let mut grid = Grid::of_group(reading, &group)?;
                // To PARI/GP, a column of rows is those rows.
                grid.is_transposed &= dialect != Dialect::Pari || grid.nesting != Nesting::Nested;
                grid
            });
            return Ok(());
        }
        let text = parser.take(argument_length(start)).trim_ascii_end();
        let known = KEYWORDS.iter().find(|known| known.0 == name).map(|known| known.1);
        let (keyword, value) = match text.split_once('=').filter(|_| after_name.starts_with('=')) {
            Some((_, value)) => (known, value.trim_ascii()),
            None if self.grid.is_some() => (Some(Keyword::Type), text),
            None if dialect == Dialect::Algebra && self.is_at_ring(text) => {
                (Some(Keyword::Ring), text)
            }
            None => {
                self.scalars.push(text);
                return Ok(());
            }
        };
        keyword.and_then(|keyword| self.set(keyword, value)).ok_or_else(|| {
            source.malformed(
                text,
                format!("the argument '{}' is not understood", Error::excerpt(text)),
            )
        })
    }

    fn is_at_ring(&self, text: &str) -> bool {
        self.ring.is_none() && self.scalars.is_empty() && text.starts_with(char::is_alphabetic)
    }

    fn set(&mut self, keyword: Keyword, value: &'a str) -> Option<()> {
        match keyword {
            Keyword::Storage => {}
            Keyword::Type => {
                let name = value.to_ascii_lowercase();
                let is_among = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
                if name != "o" && !is_among(&FRACTION_TYPES) {
                    self.integer_type = Some(is_among(&INTEGER_TYPES).then_some(value)?);
                }
            }
            Keyword::Ring => self.ring = Some(value),
            Keyword::Size(axis) => self.shape[axis] = Some(value.parse().ok()?),
            Keyword::Shape => {
                let (rows, cols) = value.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
                self.shape = [Some(rows.trim().parse().ok()?), Some(cols.trim().parse().ok()?)];
            }
        }
        Some(())
    }

    fn finish(
        self,
        reading: &mut Reading<'a>,
        name: &str,
        dialect: Dialect,
        place: &str,
    ) -> Result<Grid<'a>> {
        let (source, mut shape) = (reading.source, self.shape);
        if let Some(ring) = self.ring {
            reading.check_ring(ring, ring).map_err(|cause| source.locate(ring, cause))?;
        }
        if let (None, Dialect::Pari, &[entry]) = (&self.grid, dialect, &self.scalars[..]) {
            return Ok(Grid::new(vec![vec![entry]], Nesting::Flat));
        }
        for (axis, &text) in self.scalars.iter().enumerate() {
            match (shape.get_mut(axis), text.parse()) {
                (Some(size @ None), Ok(value)) if dialect == Dialect::Algebra => {
                    *size = Some(value)
                }
                _ => return Err(not_understood(source, text)),
            }
        }
        let mut grid = match (self.grid, shape) {
            (Some(grid), _) => grid,
            (None, [Some(0), Some(_)] | [Some(_), Some(0)]) => Grid::new(Vec::new(), Nesting::Flat),
            (None, _) => return Err(source.malformed(place, "expected a list of rows")),
        };
        if let Some(integer_type) = self.integer_type
            && let Some(cell) = grid.rows.iter().flatten().find(|cell| is_fraction(cell))
        {
            let reason = format!(
                "the type {} would round '{}'; write the integer that is meant, or remove the type",
                Error::excerpt(integer_type),
                Error::excerpt(cell)
            );
            return Err(source.ambiguous(cell, reason));
        }
        let is_capital = name.ends_with("Matrix") && !matches!(self.ring, Some("ZZ" | "QQ"));
        if is_capital && grid.nesting == Nesting::List {
            let count = grid.rows[0].len();
            match shape {
                [Some(size), None]
                    if self.scalars.len() == 1 && size.checked_mul(size) != Some(count) =>
                {
                    let reason = "one size is the number of rows to Sage, but of columns to Magma; give both";
                    return Err(source.ambiguous(self.scalars[0], reason));
                }
                [None, None] if count > 1 && self.ring.is_none() => {
                    reading.note(
                        place,
                        "the list was read as one row, but SymPy makes a column of it",
                    );
                }
                _ => {}
            }
        }
        grid.reshape(source, place, shape)?;
        Ok(grid)
    }
}

/// Whether `cell` is a number, but no integer.
fn is_fraction(cell: &str) -> bool {
    let parsed = wrappers::unwrap(cell, &mut |_| Ok(())).and_then(|text| number::parse(&text));
    matches!(parsed, Ok((_, Some(_))))
}

/// The length of `text` up to the first comma, comment or closing bracket outside other brackets.
fn argument_length(text: &str) -> usize {
    let mut depth = 0_usize;
    let ends = |c: char| {
        let is_end = depth == 0 && (CLOSERS.contains(&c) || ",#".contains(c));
        depth =
            (depth + usize::from(OPENERS.contains(&c))).saturating_sub(CLOSERS.contains(&c).into());
        is_end
    };
    text.find(ends).unwrap_or(text.len())
}
