//! Matrices in LaTeX: `\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}`.

use super::preamble::is_assignment;
use super::syntax::not_understood;
use crate::error::Result;
use crate::io::reading::{Outline, Reading};
use crate::io::source::{Source, may_matter};

const BEGIN: &str = "\\begin{";

const ENVIRONMENTS: [&str; 7] =
    ["matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "array"];

/// What may stand around the environment: the marks of a formula, and its brackets.
const FRAME: [&str; 17] = [
    "\\begin{equation}",
    "\\begin{equation*}",
    "\\end{equation}",
    "\\end{equation*}",
    "\\displaystyle",
    "\\left(",
    "\\left[",
    "\\right)",
    "\\right]",
    "\\[",
    "\\]",
    "\\(",
    "\\)",
    "$",
    ".",
    ",",
    "```",
];

/// The environment's name, and the text from its `\begin` on.
pub(super) fn find(source: Source<'_>) -> Option<(&'static str, &str)> {
    let mut lines = source.text.contains('\\').then(|| source.lines())?;
    lines.find_map(|line| {
        line.match_indices(BEGIN).find_map(|(at, _)| {
            let (name, _) = line[at + BEGIN.len()..].split_once('}')?;
            Some((*ENVIRONMENTS.iter().find(|known| **known == name)?, source.from(&line[at..])))
        })
    })
}

pub(super) fn read(reading: &mut Reading<'_>, name: &str, start: &str) -> Result<Outline> {
    let source = reading.source;
    let mut body = &start[BEGIN.len() + name.len() + 1..];
    if name == "array" {
        let columns = body.trim_start().strip_prefix('{').and_then(|open| open.split_once('}'));
        let columns = columns.filter(|(letters, _)| letters.chars().all(|c| "lcr| ".contains(c)));
        (_, body) =
            columns.ok_or_else(|| source.malformed(body, "expected columns such as {rr|r}"))?;
    }
    let end = format!("\\end{{{name}}}");
    let (body, after) = body
        .split_once(&end)
        .ok_or_else(|| source.malformed(start, format!("{end} is missing")))?;
    if let Some(extra) = pieces(after).map(unframed).find(|line| !line.is_empty()) {
        return Err(not_understood(source, extra));
    }
    for line in pieces(&source.text[..source.offset(start)])
        .map(unframed)
        .filter(|line| !line.starts_with("latex"))
    {
        let is_beside = source.offset(line) >= source.offset(source.line_around(start))
            || line.contains(['\\', '=']);
        if !is_assignment(line) && (is_beside || !line.starts_with(char::is_alphabetic)) {
            return Err(not_understood(source, line));
        } else if may_matter(line) && reading.notices.is_empty() {
            reading.note_title(line);
        }
    }
    let rows = rows(source, body)?;
    reading.push_rows(rows)
}

/// The lines of `text` without their comments.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(|line| line.split_once('%').map_or(line, |(code, _)| code))
}

fn unframed(mut line: &str) -> &str {
    loop {
        line = line.trim_ascii();
        match FRAME.iter().find_map(|mark| line.strip_prefix(mark).or(line.strip_suffix(mark))) {
            Some(inside) => line = inside,
            None => return line,
        }
    }
}

fn rows<'a>(source: Source<'_>, body: &'a str) -> Result<Vec<Vec<&'a str>>> {
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), None::<&str>);
    for piece in pieces(body)
        .flat_map(|line| line.split_inclusive("\\\\"))
        .flat_map(|p| p.split_inclusive('&'))
    {
        let (ends_row, ends_cell) = (piece.ends_with("\\\\"), piece.ends_with('&'));
        let text = piece.trim_end_matches("\\\\").trim_end_matches('&').trim_ascii();
        let text = text.trim_start_matches("\\hline").trim_ascii();
        if !text.is_empty() && cell.replace(text).is_some() {
            return Err(source.malformed(text, "expected '&' or '\\\\' before this entry"));
        }
        if ends_cell || (ends_row && (cell.is_some() || !row.is_empty())) {
            row.push(cell.take().unwrap_or(text));
        }
        if ends_row && !row.is_empty() {
            rows.push(std::mem::take(&mut row));
        }
    }
    row.extend(cell.or((!row.is_empty()).then(|| &body[body.len()..])));
    rows.extend((!row.is_empty()).then_some(row));
    Ok(rows)
}
