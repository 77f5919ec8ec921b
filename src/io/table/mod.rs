//! Rows of cells, one a line: typed by hand, printed by a program or saved by a spreadsheet.
//!
//! The lines are split into cells. Then the headings and the columns of labels are set aside, and
//! every other cell must be an entry. Each step lists its doubts, which become notices.

mod labels;

mod doubt;
mod kinds;

mod lines;

mod headings;

mod columns;

mod suspects;
mod thousands;

pub use labels::Labels;

use self::columns::Body;
use self::headings::Headings;
use self::kinds::{Judge, Kind};
use self::lines::Table;
use self::suspects::Suspect;
use self::thousands::{grouped_among_tabs, refuse_grouping_commas, refuse_local_numbers};
use super::reading::{Layout, Outline, Reading};
use crate::error::Result;

/// Reads a table. With `has_commas`, a comma is known to part entries.
pub(super) fn read(reading: &mut Reading<'_>, labels: Labels, has_commas: bool) -> Result<Outline> {
    let (source, mut doubts) = (reading.source, Vec::new());
    let table = lines::split(reading, &mut doubts)?;
    let judge = Judge::new(reading, &table.rows);
    if let Some(names) = lone_header(&judge, &table).filter(|_| labels == Labels::Auto) {
        reading.note(source.text, "the only line was read as a header without rows");
        return Ok(labelled(Outline::new((0, names.len()), Layout::ByRows), None, Some(names)));
    }
    let headings = match labels {
        Labels::Auto => {
            let words = Headings::of_words(&judge, &table);
            doubts.extend(words.doubt(&judge, &table));
            words.with_numbers(&judge, &table, &mut doubts)
        }
        Labels::None | Labels::Rows => Headings::default(),
        Labels::Columns | Labels::Both => match Headings::of_words(&judge, &table) {
            Headings { count: 0, .. } if !table.rows.is_empty() => {
                Headings { count: 1, header: Some(0) }
            }
            words => words,
        },
    };
    let Table { mut rows, mark } = table;
    let above = Vec::from_iter(rows.drain(..headings.count));
    let header = headings.header.map(|header| &above[header][..]);
    if rows.is_empty() {
        return Ok(Outline::new((0, 0), Layout::ByRows));
    }
    let body = Body { judge: &judge, header, rows: &rows };
    let (leading, others) = match labels {
        Labels::Auto => {
            let leading = body.leading(&mut doubts)?;
            let is_flush = headings.count == 0 && body.indent() == 0;
            doubts.extend(
                Suspect { body: &body, leading, is_delimited: mark.is_some(), is_flush }.doubts(),
            );
            (leading, body.others(leading, &mut doubts))
        }
        Labels::None | Labels::Columns => (0, Vec::new()),
        Labels::Rows | Labels::Both => (1, body.others(1, &mut doubts)),
    };
    let label_column = (body.indent()..leading).chain(others.iter().copied()).next();
    let row_labels = label_column.map(|j| Vec::from_iter(body.column(j)));
    if !has_commas && header.is_none_or(|header| header.len() < 2) {
        refuse_grouping_commas(source, &rows)?;
    }
    for row in &mut rows {
        if let Some(cell) = row.last().filter(|cell| cell.starts_with('"')) {
            return Err(source.malformed(cell, "this quote is not closed on its line"));
        }
        keep_entries(row, leading, &others);
    }
    refuse_local_numbers(reading, &rows, mark)?;
    doubts.extend(grouped_among_tabs(source, &rows, mark));
    let outline = reading.push_rows(rows)?;
    doubts.into_iter().for_each(|doubt| doubt.note(reading));
    let column_labels = header.map(|header| {
        let mut names = header.to_vec();
        if names.len() != outline.shape.1 {
            keep_entries(&mut names, leading, &others);
        }
        names
    });
    Ok(labelled(outline, row_labels, column_labels))
}

/// The names in a CSV file that has nothing else, as an empty basis is written.
fn lone_header<'a>(judge: &Judge<'_, '_>, table: &Table<'a>) -> Option<Vec<&'a str>> {
    let [names] = &table.rows[..] else { return None };
    let has = |kinds: &[Kind]| names.iter().any(|name| kinds.contains(&judge.kind(name)));
    let is_header = table.mark.is_some() && !judge.reading.has_letters && has(&[Kind::Word]);
    (is_header && !has(&[Kind::Entry, Kind::Missing, Kind::Empty])).then(|| names.clone())
}

fn keep_entries(row: &mut Vec<&str>, leading: usize, others: &[usize]) {
    if leading > 0 || !others.is_empty() {
        let mut columns = 0..;
        row.retain(|_| {
            columns.next().is_some_and(|j| j >= leading && others.binary_search(&j).is_err())
        });
    }
}

fn labelled(outline: Outline, rows: Option<Vec<&str>>, columns: Option<Vec<&str>>) -> Outline {
    let text = |label: &str| {
        let is_guarded = |rest: &&str| !rest.starts_with(char::is_alphabetic) || rest.len() == 1;
        label.strip_prefix('\'').filter(is_guarded).unwrap_or(label).replace("\"\"", "\"")
    };
    let owned = |labels: Option<Vec<&str>>, count| {
        labels.filter(|labels| labels.len() == count).map(|all| all.into_iter().map(text).collect())
    };
    let (row_labels, column_labels) =
        (owned(rows, outline.shape.0), owned(columns, outline.shape.1));
    Outline { row_labels, column_labels, ..outline }
}
