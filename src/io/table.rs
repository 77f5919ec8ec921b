//! Rows of cells, one a line: typed by hand or saved by a spreadsheet.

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
        refuse_grouped_digits(source)?;
    }
    let mut rows = Vec::new();
    for line in source.lines() {
        source.reached(line)?;
        rows.push(cells::split(line, R::IS_POLYNOMIAL));
    }
    rows.retain(|row| !row.is_empty());
    labels::strip::<R>(source, entries.context(), labels, &mut rows)?;
    entries.finish_with_rows(rows)
}

/// Refuses a text that is as good a column of numbers like `1,234` as it is a table.
fn refuse_grouped_digits(source: Source<'_>) -> Result<()> {
    let is_grouped = |line: &str| {
        let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
        let mut groups = line.trim_start_matches(['+', '-']).split(',');
        let leads = |group: &str| matches!(group.len(), 1..=3) && !group.starts_with('0');
        groups.next().is_some_and(|group| digits(group) && leads(group))
            && groups.all(|group| group.len() == 3 && digits(group))
    };
    let mut lines = source.lines().map(str::trim_ascii);
    match lines.clone().all(is_grouped).then(|| lines.find(|line| line.contains(','))) {
        Some(Some(line)) => Err(source.ambiguous(
            line,
            "the commas may mark thousands or part entries; remove them, or put a space after \
             each, or set the format to 'csv'",
        )),
        _ => Ok(()),
    }
}
