//! Telling titles, headers and row labels from entries, without ever dropping a mistyped entry.

use super::Element;
use super::number::is_polynomial;
use super::source::Source;
use crate::error::{Error, Result};

/// What programs print for a value that they lack.
const MISSING_VALUES: [&str; 8] = ["nan", "na", "n/a", "inf", "infinity", "null", "none", "nil"];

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
    /// Words are labels where they fill leading lines or the first column.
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

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Empty,
    Entry,
    /// No entry, but it could be a slip for one: `1O`, `l2`, `NaN`, `x2`.
    Doubtful,
    Word,
}

/// Removes the labels from `rows`, none of which is empty.
pub(super) fn strip<R: Element>(
    source: Source<'_>,
    context: &R::Context,
    labels: Labels,
    rows: &mut Vec<Vec<&str>>,
) -> Result<()> {
    let (lines, columns) = match labels {
        Labels::Auto => Judge::<R>::new(context, rows).margins(source, rows)?,
        Labels::None => (0, 0),
        Labels::Rows => (0, 1),
        Labels::Columns => (1, 0),
        Labels::Both => (1, 1),
    };
    rows.drain(..lines.min(rows.len()));
    for row in rows {
        row.drain(..columns.min(row.len()));
    }
    Ok(())
}

struct Judge<'a, R: Element> {
    context: &'a R::Context,
    /// The letter of the polynomials, as the last rows have it.
    variable: Option<char>,
}

impl<'a, R: Element> Judge<'a, R> {
    fn new(context: &'a R::Context, rows: &[Vec<&str>]) -> Self {
        let letter_of = |cell: &&str| {
            let (mut letter, has_letter) = (None, cell.contains(char::is_alphabetic));
            has_letter.then(|| R::parse_cell(cell, context, &mut letter).ok())?.and(letter)
        };
        let mut cells = rows.iter().flatten().rev();
        Self { context, variable: R::IS_POLYNOMIAL.then(|| cells.find_map(letter_of)).flatten() }
    }

    fn kind(&self, cell: &str) -> Kind {
        let Some(first) = cell.chars().next() else { return Kind::Empty };
        if !first.is_alphabetic() && !cell.contains(char::is_alphabetic) && !R::IS_POLYNOMIAL {
            // The common case, judged without computing a value.
            let is_number = cell.bytes().all(|b| b.is_ascii_digit() || b"+-./".contains(&b));
            return if is_number { Kind::Entry } else { Kind::Doubtful };
        }
        match R::parse_cell(cell, self.context, &mut None) {
            Ok(_) | Err(Error::LimitExceeded { .. } | Error::Overflow) => return Kind::Entry,
            Err(_) => {}
        }
        if cell.len() > first.len_utf8() && is_polynomial(cell) {
            return Kind::Entry;
        }
        let numeric =
            |c: char| !c.is_alphabetic() || "OolIeE".contains(c) || Some(c) == self.variable;
        let is_missing = MISSING_VALUES.iter().any(|name| name.eq_ignore_ascii_case(cell));
        let is_formula = R::IS_POLYNOMIAL && cell.contains(['^', '+', '*']);
        let starts_as_number = first.is_ascii_digit() || "+-.#".contains(first);
        if starts_as_number || is_missing || is_formula || cell.chars().all(numeric) {
            return Kind::Doubtful;
        }
        Kind::Word
    }

    /// The numbers of leading lines and columns that hold no entries.
    fn margins(&self, source: Source<'_>, rows: &[Vec<&str>]) -> Result<(usize, usize)> {
        let Some((last, above)) = rows.split_last() else { return Ok((0, 0)) };
        let lines = above.iter().take_while(|row| self.is_heading(row, last)).count();
        let (header, body) = (rows[..lines].last(), &rows[lines..]);
        let indent = body.iter().map(|row| blank_start(row)).min().unwrap_or(0);
        let column = || body.iter().map(|row| row[indent]);
        let is_blank_corner =
            |header: &Vec<&str>| header.len() == last.len() && blank_start(header) == indent + 1;
        let all_labels = column().all(|cell| self.kind(cell) != Kind::Entry)
            && column().any(|cell| self.kind(cell) == Kind::Word)
            && last.len() > indent + 1;
        if all_labels && body.len() == 1 && header.is_none() && !last[indent].ends_with(':') {
            let reason = format!(
                "'{}' may be a label or a mistyped entry; correct it, or set labels to 'rows'",
                Error::excerpt(last[indent])
            );
            return Err(source.ambiguous(last[indent], reason));
        }
        if all_labels || header.is_some_and(is_blank_corner) {
            return Ok((lines, indent + 1));
        }
        if header.is_some_and(|header| header.len() + 1 == last.len() && header.len() > 1)
            && body.len() > 1
            && (0..2).any(|from| column().zip(from..).all(|(cell, n)| cell.parse() == Ok(n)))
        {
            let reason = "the first column may number the rows, as the line above it is one cell \
                          short; set labels to 'both' if it does, and to 'columns' if not";
            return Err(source.ambiguous(body[0][indent], reason));
        }
        Ok((lines, indent))
    }

    /// Whether `row` is a title or a header, in a table that ends with the row `last`.
    fn is_heading(&self, row: &[&str], last: &[&str]) -> bool {
        let filled = &row[blank_start(row)..];
        let count = |kind| filled.iter().filter(|cell| self.kind(cell) == kind).count();
        let starts = self.kind(filled[0]);
        if starts == Kind::Entry {
            return false;
        }
        let (words, entries) = (count(Kind::Word), count(Kind::Entry));
        if entries == 0 {
            return words > 0;
        }
        // A title may hold numbers, but then it must not resemble a row, labelled or not.
        let has_labels = self.kind(last[blank_start(last)]) != Kind::Entry;
        let is_prose = filled.len() >= 2 * entries && (words > 1 || !has_labels);
        let fits = row.len() == last.len() && words < 3;
        starts == Kind::Word && is_prose && !fits && (words > 1 || entries != last.len())
    }
}

fn blank_start(row: &[&str]) -> usize {
    row.iter().take_while(|cell| cell.is_empty()).count()
}
