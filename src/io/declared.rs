//! 4ti2 and SMS, and what they share with Matrix Market: a header that declares the shape.
//!
//! Nothing is allocated on the word of a header, so a short file stays cheap whatever it claims.

use super::cells;
use super::reading::{Layout, Outline, Reading};
use super::source::Source;
use crate::error::{Error, Limit, Result};
use crate::matrix::check_dense_size;
use crate::runtime::control::check_limit;

/// The fields of a line. A spreadsheet may have put commas or quotes around them.
pub(super) fn fields(line: &str, has_letters: bool) -> Vec<&str> {
    cells::split(line.trim_ascii_start(), None, has_letters)
}

fn is_count(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|b| b.is_ascii_digit())
}

pub(super) fn count(source: Source<'_>, field: &str) -> Result<u64> {
    if !is_count(field) {
        return Err(source.locate(field, Error::invalid_element(field, "not a natural number")));
    }
    Ok(field.parse().unwrap_or(u64::MAX))
}

pub(super) fn shape(source: Source<'_>, rows: &str, cols: &str) -> Result<(usize, usize)> {
    let dimension = |field| {
        let value = count(source, field)?;
        check_limit(Limit::Dimension, value)
            .and_then(|()| usize::try_from(value).map_err(|_| Error::Overflow))
            .map_err(|cause| source.locate(field, cause))
    };
    Ok((dimension(rows)?, dimension(cols)?))
}

/// The position, from 0, of an entry whose indices count from 1.
pub(super) fn position(
    source: Source<'_>,
    indices: [&str; 2],
    shape: (usize, usize),
) -> Result<(usize, usize)> {
    let index = |field, name, bound: usize| match count(source, field)? {
        value if (1..=bound as u64).contains(&value) => Ok(value as usize - 1),
        _ => {
            let field_shown = Error::excerpt(field);
            Err(source.malformed(field, format!("{name} {field_shown} is not in 1 to {bound}")))
        }
    };
    Ok((index(indices[0], "row", shape.0)?, index(indices[1], "column", shape.1)?))
}

/// Refuses a number of entries other than the declared one. `extra` is the first one too many.
pub(super) fn check_count(
    source: Source<'_>,
    found: u64,
    declared: u64,
    extra: Option<&str>,
) -> Result<()> {
    let declares = format!("the header declares {declared} entries");
    match extra {
        Some(extra) => Err(source.malformed(extra, format!("{declares}, but more follow"))),
        None if found == declared => Ok(()),
        None => Err(source.malformed(source.end(), format!("{declares}, but {found} follow"))),
    }
}

/// Calls `take` on each of the `declared` fields that `lines` must hold.
pub(super) fn for_each_field<'a>(
    source: Source<'a>,
    has_letters: bool,
    lines: impl Iterator<Item = &'a str>,
    declared: usize,
    take: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    let (mut all, mut found) = (lines.flat_map(|line| fields(line, has_letters)), 0);
    all.by_ref().take(declared).inspect(|_| found += 1).try_for_each(take)?;
    check_count(source, found, declared as u64, all.next())
}

/// How a text with no other mark fits the 4ti2 format.
#[derive(PartialEq)]
pub(super) enum Fit {
    /// It has no header.
    No,
    /// It has a header, but another number of entries.
    Header,
    /// It is as good a table of two columns.
    Either,
    Yes,
}

pub(super) fn fits_4ti2(source: Source<'_>, has_letters: bool) -> Fit {
    let mut lines = source.lines();
    let header = Vec::from_iter(lines.next().unwrap_or("").split_ascii_whitespace().take(3));
    let [rows, cols] = header[..] else { return Fit::No };
    if !is_count(rows) || !is_count(cols) {
        return Fit::No;
    }
    let lengths = Vec::from_iter(lines.map(|line| fields(line, has_letters).len()));
    let declared = rows.parse::<usize>().ok().zip(cols.parse().ok());
    let matches = declared.and_then(|(m, n)| m.checked_mul(n)) == Some(lengths.iter().sum());
    match (matches, lengths.iter().all(|&length| length == 2)) {
        (true, true) => Fit::Either,
        (true, false) => Fit::Yes,
        (false, true) => Fit::No,
        (false, false) if lengths[0] == 2 => Fit::No,
        (false, false) => Fit::Header,
    }
}

pub(super) fn read_4ti2(reading: &mut Reading<'_>) -> Result<Outline> {
    let (source, has_letters) = (reading.source, reading.has_letters);
    let mut lines = source.lines();
    let header = lines.next().unwrap_or(source.end());
    let [rows, cols] = fields(header, has_letters)[..] else {
        let reason =
            "expected 4ti2's header, 'rows columns'; if this is a row, set the format to 'plain'";
        return Err(source.malformed(header, reason));
    };
    let shape = shape(source, rows, cols)?;
    let size = check_dense_size(shape.0, shape.1).map_err(|cause| source.locate(header, cause))?;
    for_each_field(source, has_letters, lines, size, |cell| reading.push(cell))?;
    Ok(Outline::new(shape, Layout::ByRows))
}

/// The two counts of an SMS header. Its letter names a kind of entry, which changes nothing.
fn sms_header(line: &str) -> Option<(&str, &str)> {
    match Vec::from_iter(line.split_ascii_whitespace().take(4))[..] {
        [rows, cols, "M" | "m" | "I" | "i" | "R" | "r" | "P" | "p"] => Some((rows, cols)),
        _ => None,
    }
}

/// A letter other than `M` may be the variable of a table, so it needs the closing line too.
pub(super) fn is_sms(source: Source<'_>) -> bool {
    let header = source.lines().next().unwrap_or("").trim_ascii_end();
    let is_closed = || source.lines().next_back().is_some_and(|l| fields(l, false) == ["0"; 3]);
    sms_header(header).is_some_and(|(rows, cols)| is_count(rows) && is_count(cols))
        && (header.ends_with('M') || is_closed())
}

pub(super) fn read_sms(reading: &mut Reading<'_>) -> Result<Outline> {
    let (source, has_letters) = (reading.source, reading.has_letters);
    let mut lines = source.lines();
    let header = lines.next().unwrap_or(source.end());
    let (rows, cols) = sms_header(header)
        .ok_or_else(|| source.malformed(header, "expected the SMS header, 'rows columns M'"))?;
    let (shape, mut positions) = (shape(source, rows, cols)?, Vec::new());
    while let Some(line) = lines.next() {
        match fields(line, has_letters)[..] {
            ["0", "0", "0"] => {
                return match lines.next() {
                    Some(extra) => Err(source.malformed(extra, "text follows the closing '0 0 0'")),
                    None => Ok(Outline::new(shape, Layout::Listed(positions))),
                };
            }
            [i, j, value] => {
                positions.push(position(source, [i, j], shape)?);
                reading.push(value)?;
            }
            _ => return Err(source.malformed(line, "expected 'row column value'")),
        }
    }
    Err(source.malformed(source.end(), "the closing '0 0 0' is missing; is the file cut short?"))
}
