//! What a cell of a table is, as far as the cell alone tells.

use std::char::REPLACEMENT_CHARACTER;

use crate::error::Error;
use crate::io::cells::is_printed_by_r;
use crate::io::number::is_polynomial;
use crate::io::reading::Reading;
use crate::io::source::SPREADSHEET_ERRORS;
use crate::io::wrappers::{is_wrapper, last_name};

/// What programs print for a value that they lack, or that is no number.
const MISSING_VALUES: [&str; 10] =
    ["nan", "na", "n/a", "inf", "infinity", "null", "none", "nil", "true", "false"];

/// Letters that are taken for a variable even where they only ever stand alone.
const USUAL_VARIABLES: &str = "xstzD";

/// The cells with letters that are tried in search of the variable.
const TRIED_FOR_VARIABLE: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Empty,
    Entry,
    /// What stands where an entry is lacking: `NaN`, `#REF!`.
    Missing,
    /// No entry, but it could be a slip for one: `1,5`, `l2`, `x2`.
    Doubtful,
    Word,
}

/// Tells the kinds of cell apart.
pub(super) struct Judge<'a, 'r> {
    pub reading: &'r Reading<'a>,
    /// The letter of the polynomials. Another letter on its own is a label.
    variable: Option<char>,
}

impl<'a, 'r> Judge<'a, 'r> {
    pub fn new(reading: &'r Reading<'a>, rows: &[Vec<&str>]) -> Self {
        let variable = if reading.has_letters { variable(reading, rows) } else { None };
        Self { reading, variable }
    }

    pub fn is_entry(&self, cell: &str) -> bool {
        self.kind(cell) == Kind::Entry
    }

    pub fn kind(&self, cell: &str) -> Kind {
        let Some(first) = cell.chars().next() else { return Kind::Empty };
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        // Letters of an unknown code page are replaced, but so is its minus sign.
        let is_letter = |c: char| c.is_alphabetic() || (c == REPLACEMENT_CHARACTER && !has_digit);
        let is_lookalike = |c| !is_letter(c) || "OolIeE".contains(c) || Some(c) == self.variable;
        // A spreadsheet marks a cell as text with an apostrophe.
        if is_date(cell) || is_printed_by_r(cell) || first == '\'' {
            Kind::Word
        } else if has_digit && cell.bytes().all(|b| b.is_ascii_digit() || b"+-./".contains(&b)) {
            Kind::Entry
        } else if is_missing(cell) {
            Kind::Missing
        } else if self.parses(cell) {
            Kind::Entry
        } else if (first.is_ascii_digit() || "+-.".contains(first))
            || (self.reading.has_letters && cell.contains(['^', '+', '*']))
            || cell.chars().all(is_lookalike)
        {
            Kind::Doubtful
        } else {
            Kind::Word
        }
    }

    /// Whether `cell` is an entry of this ring, or is clearly meant as one of another.
    fn parses(&self, cell: &str) -> bool {
        let is_expression = || cell.chars().nth(1).is_some() && is_polynomial(cell);
        match self.reading.entries.probe(cell) {
            Ok(letter) => letter.is_none() || letter == self.variable || is_expression(),
            Err(Error::LimitExceeded { .. } | Error::Overflow) => true,
            Err(_) => {
                is_expression()
                    || cell.split_once('(').is_some_and(|(name, _)| is_wrapper(last_name(name)))
            }
        }
    }
}

/// The letter of the last cell that has an operator. Where letters only stand alone, it is the
/// only one, or a usual one below the first line.
fn variable(reading: &Reading<'_>, rows: &[Vec<&str>]) -> Option<char> {
    let cells = rows.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |cell| (i, cell)));
    let lettered = cells.rev().filter(|(_, cell)| cell.contains(char::is_alphabetic));
    let mut lone = Vec::new();
    for (i, cell) in lettered.take(TRIED_FOR_VARIABLE) {
        match reading.entries.probe(cell) {
            Ok(Some(letter)) if cell.contains(['^', '*', '+', '-', '/']) => return Some(letter),
            Ok(Some(letter)) => lone.push((i, letter)),
            _ => {}
        }
    }
    let &(i, last) = lone.first()?;
    let is_usual = i > 0 && USUAL_VARIABLES.contains(last);
    (is_usual || lone.iter().all(|&(_, letter)| letter == last)).then_some(last)
}

fn is_missing(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-']);
    // Sodium is no missing value.
    (cell != "Na" && MISSING_VALUES.iter().any(|name| name.eq_ignore_ascii_case(unsigned)))
        || SPREADSHEET_ERRORS.contains(&cell)
        // Errors in other languages and in LibreOffice, and formulas.
        || (cell.starts_with('#') && cell.contains(char::is_uppercase) && !cell.contains(char::is_lowercase))
        || cell.starts_with("Err:")
        || (cell.starts_with('=') && cell[1..].starts_with(char::is_alphanumeric))
}

/// Whether `cell` is like `2024-01-05` or `5/1/2024`.
fn is_date(cell: &str) -> bool {
    let fits = |mark| {
        let lengths =
            cell.split(mark).map(|part: &str| part.parse::<u16>().map_or(0, |_| part.len()));
        matches!(Vec::from_iter(lengths)[..], [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4])
    };
    (8..=10).contains(&cell.len()) && ['-', '/', '.'].into_iter().any(fits)
}

pub(super) fn is_lone_letter(cell: &str) -> bool {
    cell.parse().is_ok_and(char::is_alphabetic)
}

/// The number that `cells` count up from, if they do.
pub(super) fn counts_from<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<u64> {
    let mut numbers = cells.into_iter().map(|cell| cell.parse::<u32>().ok().map(u64::from));
    let first = numbers.next()??;
    numbers.zip(first + 1..).all(|(number, next)| number == Some(next)).then_some(first)
}

pub(super) fn blank_start(row: &[&str]) -> usize {
    row.iter().take_while(|cell| cell.is_empty()).count()
}
