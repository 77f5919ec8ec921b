//! The lines above the first row: titles, and the header that labels the columns.

use super::doubt::Doubt;
use super::kinds::{Judge, Kind, blank_start, counts_from, is_lone_letter};
use super::lines::Table;
use crate::error::Error;
use crate::io::cells::SEPARATORS;
use crate::io::source::{Source, may_matter};

/// The leading rows of a table that hold no entries.
#[derive(Clone, Copy, Default)]
pub(super) struct Headings {
    pub count: usize,
    /// The one that is most likely to label the columns.
    pub header: Option<usize>,
}

impl Headings {
    /// The leading rows of words.
    pub fn of_words(judge: &Judge<'_, '_>, table: &Table<'_>) -> Self {
        let Some((last, above)) = table.rows.split_last() else { return Self::default() };
        let is_wide = |row: &Vec<&str>| row.len() == last.len();
        let words = above.iter().take_while(|row| is_heading(judge, row, last)).count();
        let has_units = above[..words].last().is_some_and(is_wide)
            && above.get(words).is_some_and(|row| is_wide(row) && is_units(judge, row, last));
        let count = words + usize::from(has_units);
        // Below the header, a lone word is the label of a row whose cells are empty.
        let last_wide = above[..count].iter().rposition(is_wide).filter(|_| has_label(judge, last));
        let count = last_wide.map_or(count, |last| last + 1);
        // Names of groups above the header leave gaps, and units below it repeat.
        let headings = &above[..count];
        let header = (headings
            .iter()
            .position(|row| last.len() > 2 && is_wide(row) && is_header(row)))
        .or_else(|| headings.iter().rposition(is_wide))
        .or_else(|| headings.iter().rposition(|row| is_aligned(judge.reading.source, row, last)))
        .or(count.checked_sub(1));
        Self { count, header }
    }

    /// These and the next row, if that is a header of numbers such as pandas writes.
    pub fn with_numbers<'a>(
        self,
        judge: &Judge<'a, '_>,
        table: &Table<'a>,
        doubts: &mut Vec<Doubt<'a>>,
    ) -> Self {
        let [first, body @ ..] = &table.rows[self.count..] else { return self };
        let Some(last) = body.last() else { return self };
        if self.header.is_some_and(|header| table.rows[header].len() >= last.len()) {
            return self;
        }
        let indent = blank_start(last);
        let names =
            if first.len() == last.len() && first.len() > indent + 1 && is_corner(first[indent]) {
                &first[indent + 1..]
            } else if is_aligned(judge.reading.source, first, last) {
                &first[..]
            } else {
                return self;
            };
        let column = || body.iter().map(|row| row.get(indent).copied().unwrap_or(""));
        let has_labels = column()
            .all(|cell| matches!(judge.kind(cell), Kind::Word | Kind::Doubtful))
            && column().any(|cell| judge.kind(cell) == Kind::Word);
        let is_numbered = matches!(counts_from(column()), Some(0 | 1));
        let is_certain = match counts_from(names.iter().copied()) {
            Some(0) if has_labels || is_numbered => true,
            Some(1) if has_labels => true,
            Some(0) if names.len() > 2 => false,
            Some(1) if is_numbered && names.len() > 1 => false,
            _ if has_labels && first.len() == last.len() => false,
            _ if first[indent.min(first.len() - 1)].starts_with("Unnamed: ") => true,
            _ => return self,
        };
        if !is_certain {
            let reason = "the numbers after the empty corner were read as the header; if they are \
                          a row, fill the corner";
            doubts.push(Doubt::new(names[0], reason));
        }
        Self { count: self.count + 1, header: Some(self.count) }
    }

    /// Notes the first of these lines that may be more than a title or a header.
    pub fn doubt<'a>(self, judge: &Judge<'a, '_>, table: &Table<'a>) -> Option<Doubt<'a>> {
        let (source, last) = (judge.reading.source, table.rows.last()?);
        let is_suspect = |(i, row): &(usize, &Vec<&str>)| {
            let has = |kind| row.iter().any(|cell| judge.kind(cell) == kind);
            let is_wide = row.len() == last.len();
            if Some(*i) == self.header && row.len() + 1 >= last.len() && row.len() > 1 {
                let has_list = row.iter().any(|cell| {
                    cell.split([' ', ',', ';']).filter(|word| may_matter(word)).count() > 1
                });
                has(Kind::Entry) || has(Kind::Missing) || has_list || may_be_symbols(judge, row)
            } else {
                // Of two full lines of words, one may be a row whose entries are damaged.
                let may_be_row =
                    is_wide && (!has(Kind::Empty) || !has(Kind::Word)) && has_label(judge, last);
                may_be_row || has(Kind::Entry) || may_matter(source.line_around(row[0]))
            }
        };
        let (_, row) = table.rows[..self.count].iter().enumerate().find(is_suspect)?;
        let line = Error::excerpt(source.line_around(row[0]).trim());
        Some(Doubt::new(
            row[0],
            match self.count {
                1 => format!("'{line}' was passed over as a heading"),
                count => format!("{count} lines were passed over as headings, among them '{line}'"),
            },
        ))
    }
}

/// Whether `cell` is what pandas puts above its row labels.
pub(super) fn is_corner(cell: &str) -> bool {
    cell.is_empty() || cell.starts_with("Unnamed: 0")
}

/// Whether words that are taken for labels may rather be entries in other variables.
pub(super) fn may_be_symbols(judge: &Judge<'_, '_>, words: &[&str]) -> bool {
    let is_formula = |word: &&str| word.contains(['^', '*']) || word.contains("sqrt");
    let is_repeated = words.len() > 1 && words.iter().all(|word| *word == words[0]);
    words.iter().any(is_formula)
        || is_repeated
        || (judge.reading.has_letters && words.iter().all(|word| is_lone_letter(word)))
}

/// Whether `row` names each column after the first, and no two alike.
fn is_header(row: &[&str]) -> bool {
    let mut names = row[1..].to_vec();
    names.sort_unstable();
    names.first() != Some(&"") && names.windows(2).all(|pair| pair[0] != pair[1])
}

/// Whether `header` stands flush right above all of `row` but its first cell, as pandas and R print.
pub(super) fn is_aligned(source: Source<'_>, header: &[&str], row: &[&str]) -> bool {
    if header.len() + 1 != row.len() {
        return false;
    }
    let ends = |cells: &[&str]| {
        let (line, mut width) = (source.line_around(cells[0]), 0);
        let mut done = source.offset(line);
        Vec::from_iter(cells.iter().map(|cell| {
            let end = source.offset(cell) + cell.len();
            width += source.text[std::mem::replace(&mut done, end)..end].chars().count();
            width
        }))
    };
    let (above, below) = (ends(header), ends(row));
    above == below[1..] && above[0] - header[0].chars().count() > below[0]
}

fn has_label(judge: &Judge<'_, '_>, row: &[&str]) -> bool {
    !row.get(blank_start(row)).is_some_and(|cell| judge.is_entry(cell))
}

/// Whether `row` lacks the label that `last` has, and holds only signs of units, such as `%` or `-`.
fn is_units(judge: &Judge<'_, '_>, row: &[&str], last: &[&str]) -> bool {
    let is_sign =
        |cell: &&str| judge.kind(cell) == Kind::Doubtful && !cell.contains(char::is_numeric);
    row[0].is_empty() && judge.kind(last[0]) == Kind::Word && row[1..].iter().all(is_sign)
}

/// Whether `row` is a title or a header, in a table that ends with the row `last`.
fn is_heading(judge: &Judge<'_, '_>, row: &[&str], last: &[&str]) -> bool {
    if !has_label(judge, row) {
        return false;
    }
    let kinds = Vec::from_iter(row[blank_start(row)..].iter().map(|cell| judge.kind(cell)));
    let [words, entries, missing, doubtful] =
        [Kind::Word, Kind::Entry, Kind::Missing, Kind::Doubtful]
            .map(|kind| kinds.iter().filter(|&&other| other == kind).count());
    let is_like_last = entries > 0
        && row.len() == last.len()
        && row.iter().zip(last).all(|(cell, below)| judge.is_entry(cell) == judge.is_entry(below));
    // However its separators and quotes were damaged, a row still ends in its entries.
    let pieces = row.iter().flat_map(|cell| cell.split(SEPARATORS)).filter(|p| !p.is_empty());
    let ending = pieces.rev().take_while(|piece| judge.is_entry(piece)).count();
    let width =
        (last.len() - blank_start(last)).saturating_sub(usize::from(has_label(judge, last)));
    if is_like_last
        || words == 0
        || missing >= words
        || doubtful > 2 * words
        || ending >= width.max(2)
    {
        return false;
    }
    // A title may hold numbers, but then it must not resemble a row, labelled or not.
    let is_prose = kinds[0] == Kind::Word && kinds.len() >= 2 * entries;
    let may_be_labelled = words == 1 && (has_label(judge, last) || entries == last.len());
    let may_be_mistyped = row.len() == last.len() && words < 3;
    entries == 0 || (is_prose && !may_be_labelled && !may_be_mistyped)
}
