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

mod numbering;

pub use labels::Labels;

use self::columns::Body;
use self::doubt::Doubt;
use self::headings::Headings;
use self::kinds::{Judge, Kind};
use self::lines::Table;
use self::numbering::Suspect;
use super::number;
use super::reading::{Layout, Outline, Reading};
use super::source::{Source, without_comment};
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

/// Whether `text` is a number with `mark` between its thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = text.trim_start_matches(['+', '-']).split(mark);
    let leads = |group: &str| matches!(group.len(), 1..=3) && !group.starts_with('0');
    groups.next().is_some_and(|group| digits(group) && (leads(group) || text == "0"))
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// Refuses rows that are as good a column of numbers like `1,234` as they are a table.
fn refuse_grouping_commas(source: Source<'_>, rows: &[Vec<&str>]) -> Result<()> {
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
fn refuse_local_numbers(reading: &Reading<'_>, rows: &[Vec<&str>], mark: Option<u8>) -> Result<()> {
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
fn grouped_among_tabs<'a>(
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
