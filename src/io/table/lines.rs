//! From lines to rows of cells. A `#` or `%` may start a comment, a label or a spreadsheet's error,
//! and only the shape of the other rows tells which.

use super::doubt::Doubt;
use super::kinds::Judge;
use crate::error::{Error, Limit, Result};
use crate::io::cells::{self, SEPARATORS};
use crate::io::reading::Reading;
use crate::io::source::without_comment;
use crate::runtime::control::check_limit;

pub(super) struct Table<'a> {
    /// None of them is empty.
    pub rows: Vec<Vec<&'a str>>,
    /// The mark between the cells, unless that is white space.
    pub mark: Option<u8>,
}

pub(super) fn split<'a>(reading: &Reading<'a>, doubts: &mut Vec<Doubt<'a>>) -> Result<Table<'a>> {
    let (source, has_letters) = (reading.source, reading.has_letters);
    let is_filled = |line: &&str| !line.trim_matches(SEPARATORS).is_empty();
    let last = source.lines().rev().find(is_filled).unwrap_or("");
    let last_whole = source.text.lines().rev().filter(is_filled).find(|l| without_comment(l) == *l);
    let mut mark = cells::separator(last, has_letters);
    let mut model = [cells::split(last, mark, has_letters)];
    // The last row may itself be cut short by a mark in its label.
    if let Some(whole) = last_whole
        && model[0].len() == 1
        && reading.entries.probe(model[0][0]).is_err()
    {
        mark = cells::separator(whole, has_letters);
        model = [cells::split(whole, mark, has_letters)];
    }
    let (judge, is_delimited) = (Judge::new(reading, &model), mark.is_some());
    let comments = Comments { judge, model: &model[0], is_delimited };
    let (mut rows, mut count, mut has_doubt) = (Vec::new(), 0, false);
    for line in source.text.lines() {
        source.reached(line)?;
        let code = without_comment(line);
        let mut row = cells::split(code, mark, has_letters);
        if code.len() < line.len() {
            let whole = cells::split(line, mark, has_letters);
            let (is_row, doubt) = comments.weigh(&row, &whole);
            if let Some(doubt) = doubt.filter(|_| !has_doubt) {
                doubts.push(Doubt::new(line, format!("'{}' {doubt}", Error::excerpt(line.trim()))));
                has_doubt = true;
            }
            row = if is_row { whole } else { row };
        }
        if !row.is_empty() {
            // Labels are not yet known, and may be half of the cells.
            count += row.len() as u64;
            check_limit(Limit::DenseEntries, count / 2)
                .map_err(|cause| source.locate(line, cause))?;
            rows.push(row);
        }
    }
    Ok(Table { rows, mark })
}

struct Comments<'a, 'r> {
    judge: Judge<'a, 'r>,
    /// A row without a comment.
    model: &'r [&'a str],
    is_delimited: bool,
}

impl Comments<'_, '_> {
    /// Whether a line is a row as a `whole`, and not only the `code` before its comment, and what
    /// is in doubt about that.
    fn weigh(&self, code: &[&str], whole: &[&str]) -> (bool, Option<&'static str>) {
        let (judge, model) = (&self.judge, self.model);
        let (Some(&first), fits) = (whole.first(), whole.len() == model.len()) else {
            return (false, None);
        };
        if let Some(end) = code.last() {
            let is_cut = code.len() < model.len() && !judge.is_entry(end);
            return (self.is_delimited && fits && is_cut, None);
        }
        let mut ends = model.iter().skip(1).rev().zip(whole.iter().rev());
        let ends_as_row = whole.len() >= model.len()
            && whole
                .last()
                .is_some_and(|_| model.len() == 1 || whole.iter().any(|c| judge.is_entry(c)))
            && ends.all(|(usual, cell)| !judge.is_entry(usual) || judge.is_entry(cell));
        let is_labelled = model.len() > 1 && !judge.is_entry(model[0]);
        let unmarked = first.trim_start_matches(['#', '%', '/', '\\', ' ']);
        match (ends_as_row, fits && self.is_delimited) {
            // The header of a column of row numbers.
            (false, is_header) => (is_header && first == "#", None),
            (true, true) if is_labelled => {
                (true, Some("was read as a row; if it is a comment, remove it"))
            }
            (true, _) if fits && self.is_error(first) => (true, None),
            (true, _)
                if is_labelled
                    || (fits
                        && model.len() > 1
                        && !unmarked.is_empty()
                        && !judge.is_entry(unmarked)) =>
            {
                (false, Some("was passed over as a comment; if it is a row, quote its first cell"))
            }
            _ => (false, None),
        }
    }

    /// Whether `cell` is a spreadsheet's error in any language, or the `####` of a narrow column.
    fn is_error(&self, cell: &str) -> bool {
        let Some(name) = cell.strip_prefix('#') else { return false };
        let is_shouted = name.contains(char::is_uppercase)
            && !name.contains(|c: char| c.is_lowercase() || c == ' ');
        (is_shouted && (self.is_delimited || name.ends_with(['!', '?'])))
            || (self.is_delimited && name.len() > 1 && name.bytes().all(|b| b == b'#'))
    }
}
