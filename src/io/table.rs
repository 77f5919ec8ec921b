//! Rows of cells, one a line: typed by hand or saved by a spreadsheet.

use super::cells::SEPARATORS;
use super::document::Collector;
use super::source::Source;
use super::{Document, Element, Format, Labels, cells, labels};
use crate::error::Result;

pub(super) fn read<R: Element>(
    entries: Collector<'_, R>,
    format: Format,
    labels: Labels,
) -> Result<Document<R>> {
    let source = entries.source;
    if format != Format::Csv {
        refuse_grouping_commas(source)?;
    }
    let usual = source.lines().rev().find(|line| !line.trim_matches(SEPARATORS).is_empty());
    let usual = usual.and_then(|line| cells::separator(line, R::IS_POLYNOMIAL));
    let mut rows = Vec::new();
    for line in source.lines() {
        source.reached(line)?;
        rows.push(cells::split(line, usual, R::IS_POLYNOMIAL));
    }
    rows.retain(|row| !row.is_empty());
    labels::strip::<R>(source, entries.context(), labels, &mut rows)?;
    if usual == Some(b';') {
        refuse_grouping_points(source, &rows)?;
    }
    entries.finish_with_rows(rows)
}

/// Whether `text` is a number with `mark` between its thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = text.trim_start_matches(['+', '-']).split(mark);
    let leads = |group: &str| matches!(group.len(), 1..=3) && !group.starts_with('0');
    groups.next().is_some_and(|group| digits(group) && (leads(group) || text == "0"))
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// Refuses a text that is as good a column of numbers like `1,234` as it is a table.
fn refuse_grouping_commas(source: Source<'_>) -> Result<()> {
    let mut lines = source.lines().map(str::trim_ascii);
    if lines.clone().all(|line| is_grouped(line, ','))
        && let Some(line) = lines.find(|line| line.contains(','))
    {
        let reason = "the commas may mark thousands or part entries; remove them, or put a space \
                      after each, or set the format to 'csv'";
        return Err(source.ambiguous(line, reason));
    }
    Ok(())
}

/// Spreadsheets save with semicolons where `1.234` means a thousand and more.
fn refuse_grouping_points(source: Source<'_>, rows: &[Vec<&str>]) -> Result<()> {
    let mut pointed = rows.iter().flatten().filter(|cell| cell.contains('.'));
    if pointed.clone().all(|cell| is_grouped(cell, '.'))
        && let Some(cell) = pointed.next()
    {
        let reason = "among semicolons, the point may mark thousands or decimals; remove it, or \
                      add a zero to the decimals, or separate with commas";
        return Err(source.ambiguous(cell, reason));
    }
    Ok(())
}
