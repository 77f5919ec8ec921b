//! Numbers as spreadsheets show them: with marks between thousands, or in brackets if negative.

use super::doubt::Doubt;
use crate::error::Result;
use crate::io::number;
use crate::io::reading::Reading;
use crate::io::source::{Source, without_comment};

/// Whether `text` is a number with `mark` between its thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = text.trim_start_matches(['+', '-']).split(mark);
    let leads = |group: &str| matches!(group.len(), 1..=3) && !group.starts_with('0');
    groups.next().is_some_and(|group| digits(group) && (leads(group) || text == "0"))
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// Refuses rows that are as good a column of numbers like `1,234` as they are a table.
pub(super) fn refuse_grouping_commas(source: Source<'_>, rows: &[Vec<&str>]) -> Result<()> {
    let line = |row: &Vec<&str>| without_comment(source.line_around(row[0])).trim_ascii();
    let mut lines = rows.iter().map(line);
    if lines.clone().all(|line| is_grouped(line, ','))
        && let Some(line) = lines.find(|line| line.contains(','))
    {
        let reason = "if these commas mark thousands, remove them; if they part entries, put a \
                      space after each, or set the format to 'csv'";
        return Err(source.ambiguous(line, reason));
    }
    Ok(())
}

/// Refuses what is a number here, but another one to the spreadsheet that saved it.
pub(super) fn refuse_local_numbers(
    reading: &Reading<'_>,
    rows: &[Vec<&str>],
    mark: Option<u8>,
) -> Result<()> {
    let (source, mut cells) = (reading.source, rows.iter().flatten());
    // Spreadsheets save with semicolons where `1.234` means a thousand and more.
    let mut pointed = cells.clone().filter(|cell| cell.contains('.'));
    if mark == Some(b';')
        && pointed.clone().all(|cell| is_grouped(cell, '.'))
        && let Some(cell) = pointed.next()
    {
        let reason = "among semicolons, a point may mark thousands: if it does, remove it; if it \
                      marks decimals, add a zero to them";
        return Err(source.ambiguous(cell, reason));
    }
    match reading.has_letters.then(|| cells.find(|cell| number::is_in_brackets(cell))).flatten() {
        Some(cell) => Err(source.locate(cell, number::explain(cell))),
        None => Ok(()),
    }
}

/// Cells that are pasted from a spreadsheet come with tabs, and with its marks between thousands.
pub(super) fn grouped_among_tabs<'a>(
    source: Source<'a>,
    rows: &[Vec<&'a str>],
    mark: Option<u8>,
) -> Option<Doubt<'a>> {
    if !source.text.contains('\t') {
        return None;
    }
    let mixed = source.lines().filter(|line| line.contains('\t') && line.contains(' '));
    let mut pieces = mixed.flat_map(|line| line.split('\t')).map(str::trim_ascii);
    if let Some(piece) = pieces.find(|piece| piece.contains(' ') && is_grouped(piece, ' ')) {
        return Some(Doubt::new(
            piece,
            "a space parted two entries; if it marks thousands, remove it",
        ));
    }
    if mark != Some(b'\t') || !source.text.contains('.') {
        return None;
    }
    let cells = rows.iter().flatten().copied();
    let mut pointed = cells.clone().filter(|cell| cell.contains('.'));
    let first = pointed.clone().next()?;
    // A program that prints three decimals prints them in every cell.
    let is_suspect =
        pointed.all(|cell| is_grouped(cell, '.')) && cells.clone().any(|cell| !cell.contains('.'));
    is_suspect.then(|| {
        Doubt::new(first, "a point was read as a decimal point; if it marks thousands, remove it")
    })
}
