//! Telling titles, headers and row labels from entries, without ever dropping a mistyped entry.

use std::char::REPLACEMENT_CHARACTER;

use super::Element;
use super::cells::SEPARATORS;
use super::document::empty_cell;
use super::number::is_polynomial;
use super::source::{SPREADSHEET_ERRORS, Source};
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
    /// What stands where an entry is lacking: `NaN`, `#REF!`.
    Missing,
    /// No entry, but it could be a slip for one: `1,5`, `l2`, `x2`.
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
        if let Some(cell) = row.last().filter(|cell| cell.starts_with('"')) {
            return Err(source.malformed(cell, "this quote is not closed on its line"));
        }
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
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        // Letters of an unknown code page are replaced, but so is its minus sign.
        let is_letter = |c: char| c.is_alphabetic() || (c == REPLACEMENT_CHARACTER && !has_digit);
        let is_lookalike = |c| !is_letter(c) || "OolIeE".contains(c) || Some(c) == self.variable;
        let is_entry = || match R::parse_cell(cell, self.context, &mut None) {
            Ok(_) | Err(Error::LimitExceeded { .. } | Error::Overflow) => true,
            Err(_) => cell.len() > first.len_utf8() && is_polynomial(cell),
        };
        let unsigned = cell.trim_start_matches(['+', '-']);
        if has_digit && cell.bytes().all(|b| b.is_ascii_digit() || b"+-./".contains(&b)) {
            Kind::Entry
        } else if MISSING_VALUES.iter().any(|name| name.eq_ignore_ascii_case(unsigned))
            || SPREADSHEET_ERRORS.contains(&cell)
        {
            Kind::Missing
        } else if is_entry() {
            Kind::Entry
        } else if (first.is_ascii_digit() || "+-.".contains(first))
            || (R::IS_POLYNOMIAL && cell.contains(['^', '+', '*']))
            || cell.chars().all(is_lookalike)
        {
            Kind::Doubtful
        } else {
            Kind::Word
        }
    }

    /// The numbers of leading lines and columns that hold no entries.
    fn margins(&self, source: Source<'_>, rows: &[Vec<&str>]) -> Result<(usize, usize)> {
        let Some((last, above)) = rows.split_last() else { return Ok((0, 0)) };
        let lines = self.headings(above, last);
        let (header, body) = (rows[..lines].last(), &rows[lines..]);
        let indent = body.iter().map(|row| blank_start(row)).min().unwrap_or(0);
        let column = || body.iter().map(|row| row[indent]);
        let all_labels = column().all(|cell| self.kind(cell) != Kind::Entry)
            && column().any(|cell| self.kind(cell) == Kind::Word)
            && last.len() > indent + 1;
        let Some(header) = header else {
            if all_labels && body.len() == 1 && !last[indent].ends_with(':') {
                let reason = format!(
                    "'{}' may be a label or a mistyped entry; correct it, or set labels to 'rows'",
                    Error::excerpt(last[indent])
                );
                return Err(source.ambiguous(last[indent], reason));
            }
            return Ok((0, indent + usize::from(all_labels)));
        };
        refuse_blank_column(source, header, body)?;
        let has_blank_corner = header.len() == last.len() && blank_start(header) == indent + 1;
        if all_labels || has_blank_corner {
            return Ok((lines, indent + 1));
        }
        let counts_from = |first| column().zip(first..).all(|(cell, n)| cell.parse() == Ok(n));
        let is_one_short = header.len() > 1 && header.len() + 1 == last.len();
        if is_one_short && body.len() > 1 && (counts_from(0) || counts_from(1)) {
            let reason = "the first column may number the rows, as the line above it is one cell \
                          short; set labels to 'both' if it does, and to 'columns' if not";
            return Err(source.ambiguous(body[0][indent], reason));
        }
        Ok((lines, indent))
    }

    /// How many of the rows `above` the `last` one are titles and headers.
    fn headings(&self, above: &[Vec<&str>], last: &[&str]) -> usize {
        let count = above.iter().take_while(|row| self.is_heading(row, last)).count();
        // Below the header, a lone word is the label of a row whose cells are empty.
        let header = above[..count].iter().rposition(|row| row.len() == last.len());
        header.filter(|_| self.has_label(last)).map_or(count, |header| header + 1)
    }

    fn has_label(&self, row: &[&str]) -> bool {
        self.kind(row[blank_start(row)]) != Kind::Entry
    }

    /// Whether `row` is a title or a header, in a table that ends with the row `last`.
    fn is_heading(&self, row: &[&str], last: &[&str]) -> bool {
        if !self.has_label(row) {
            return false;
        }
        let kinds = Vec::from_iter(row[blank_start(row)..].iter().map(|cell| self.kind(cell)));
        let [words, entries, missing, doubtful] =
            [Kind::Word, Kind::Entry, Kind::Missing, Kind::Doubtful]
                .map(|kind| kinds.iter().filter(|&&other| other == kind).count());
        // However its separators and quotes were damaged, a row still ends in its entries.
        let pieces = row.iter().flat_map(|cell| cell.split(SEPARATORS)).filter(|p| !p.is_empty());
        let ending = pieces.rev().take_while(|piece| self.kind(piece) == Kind::Entry).count();
        let width = last.len() - blank_start(last) - usize::from(self.has_label(last));
        if words == 0 || missing >= words || doubtful > 2 * words || ending >= width.max(2) {
            return false;
        }
        // A title may hold numbers, but then it must not resemble a row, labelled or not.
        let is_prose = kinds[0] == Kind::Word && kinds.len() >= 2 * entries;
        let may_be_labelled = words == 1 && (self.has_label(last) || entries == last.len());
        let may_be_mistyped = row.len() == last.len() && words < 3;
        entries == 0 || (is_prose && !may_be_labelled && !may_be_mistyped)
    }
}

/// Refuses a column that has a header and only empty cells, which look like trailing separators.
fn refuse_blank_column(source: Source<'_>, header: &[&str], body: &[Vec<&str>]) -> Result<()> {
    let after =
        |cell: &str| source.text[source.offset(cell) + cell.len()..].trim_start_matches('"');
    let rest = body[0].last().map_or("", |cell| after(cell));
    let mark = after(header[0]).chars().next().filter(|&c| c != ' ' && SEPARATORS.contains(&c));
    if header.len() > body[0].len() && mark.is_some_and(|mark| rest.starts_with(mark)) {
        return Err(source.locate(&rest[1..], empty_cell()));
    }
    Ok(())
}

fn blank_start(row: &[&str]) -> usize {
    row.iter().take_while(|cell| cell.is_empty()).count()
}
