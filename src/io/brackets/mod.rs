//! Matrices in brackets, as Python, NumPy, SymPy, Sage, PARI/GP, MATLAB, Mathematica, Magma,
//! Macaulay2, Julia, JSON and LaTeX write them. Nothing is evaluated but the mark of a transpose.

mod syntax;

mod rows;

mod constructors;

mod preamble;

mod json;
mod latex;

pub(super) use json::is_json_object;

use self::constructors::{dialect, first_name};
use self::preamble::{Preamble, is_assignment};
use self::rows::{Grid, Nesting};
use self::syntax::{CLOSERS, Group, OPENERS, Parser, length_in_entry, not_understood};
use super::cells::SEPARATORS;
use super::reading::{Outline, Reading};
use super::ring_name::RingName;
use super::source::starts_comment;
use super::wrappers::last_name;
use crate::error::{Error, Result};

/// Mathematica's functions, as in `m // MatrixForm`, that change only how a matrix is shown.
const DISPLAYS: [&str; 6] =
    ["MatrixForm", "TableForm", "InputForm", "TraditionalForm", "Grid", "Normal"];

/// Whether the text is a matrix in brackets, and no table with brackets in its last cell.
pub(super) fn is_bracketed(reading: &Reading<'_>) -> bool {
    let source = reading.source;
    let last = source.lines().next_back().unwrap_or("");
    let last = last.trim_end_matches([' ', '\t', ';', ',', '.', ':', '$', '~', '\'', 'T']);
    if latex::find(source).is_some() {
        return true;
    } else if !last.ends_with(CLOSERS) {
        // An operator after the matrix is then refused by name.
        let opens_twice = |rest: &str| {
            ["[[", "{{", "([["].iter().any(|two| rest[first_name(rest).len()..].starts_with(two))
        };
        return ["[[", "{{"].iter().any(|two| source.text.contains(two))
            && Preamble::read(source).is_ok_and(|preamble| opens_twice(preamble.rest));
    }
    let mut depth = 0_isize;
    let Some(at) = last.rfind(|c| {
        depth += isize::from(CLOSERS.contains(&c)) - isize::from(OPENERS.contains(&c));
        depth == 0
    }) else {
        return true;
    };
    let (before, bracket) = last.split_at(at);
    if dialect(last_name(before)).is_some() || before.contains(['[', '{', '=']) {
        return true;
    }
    let ends_row = !is_assignment(before)
        && !bracket[1..].starts_with(OPENERS)
        && before.split(SEPARATORS).any(|cell| cell.parse::<f64>().is_ok());
    let ends_entry = bracket.starts_with('(')
        && (reading.has_letters || last_name(before).len() < before.len())
        && length_in_entry(before, bracket, reading.has_letters).is_some();
    !ends_row && !ends_entry
}

pub(super) fn read(reading: &mut Reading<'_>) -> Result<Outline> {
    let source = reading.source;
    let mut parser = Parser { source, rest: source.text, has_letters: reading.has_letters };
    if is_json_object(source) {
        return json::read(reading, &mut parser);
    } else if let Some((name, start)) = latex::find(source) {
        return latex::read(reading, name, start);
    }
    let last = source.lines().next_back().unwrap_or("").trim_ascii();
    if last.starts_with('[') && last.contains(" rows") {
        let reason = "a footer such as this may mean that the matrix was printed in part; if all \
                      rows are there, remove it";
        return Err(source.malformed(last, reason));
    }
    let Preamble { rest, doubtful, before_row } = Preamble::read(source)?;
    parser.rest = rest;
    let grid = if dialect(first_name(rest)).is_some() {
        constructors::read(reading, &mut parser, 1)?
    } else {
        let groups = groups(&mut parser)?;
        let grid = match &groups[..] {
            [matrix] => lone_group(reading, matrix)?,
            rows => Grid::of_rows(source, rows)?,
        };
        if let Some(lead) = before_row.filter(|_| groups.len() > 1 || grid.nesting == Nesting::List)
        {
            return Err(not_understood(source, lead));
        }
        grid
    };
    finish(reading, &mut parser)?;
    if let Some(title) = doubtful {
        reading.note_title(title);
    }
    grid.read(reading)
}

/// The brackets that follow each other from here on. Only the first may have a name.
fn groups<'a>(parser: &mut Parser<'a>) -> Result<Vec<Group<'a>>> {
    let name = parser.take(first_name(parser.rest).len());
    let mut groups = vec![parser.group(name, 1)?];
    loop {
        let end = parser.rest;
        parser.skip_blank();
        parser.rest = parser.rest.trim_start_matches([',', ';']);
        parser.skip_blank();
        if !parser.rest.starts_with(OPENERS) {
            parser.rest = end;
            return Ok(groups);
        }
        groups.push(parser.group("", 1)?);
    }
}

/// The matrix in one pair of brackets, which may follow the name of its ring, as in `ZZ[1 2]`.
fn lone_group<'a>(reading: &mut Reading<'a>, group: &Group<'a>) -> Result<Grid<'a>> {
    let (source, name) = (reading.source, group.name);
    let is_type = ["Int", "Int64", "Int128", "Float64"].contains(&name);
    let is_ring = RingName::parse(name).is_some() || name.parse().is_ok_and(char::is_uppercase);
    if !name.is_empty() && !(group.text.starts_with('[') && (is_type || is_ring)) {
        return Err(not_understood(source, name));
    } else if is_ring {
        reading.check_ring(name, name).map_err(|cause| source.locate(name, cause))?;
    }
    let grid = Grid::of_group(reading, group)?;
    let commas = |line: &str| line.trim_end_matches([' ', ',']).matches(',').count();
    let is_even = || {
        let counts = Vec::from_iter(group.text.lines().map(commas).filter(|&count| count > 0));
        counts.len() > 1 && counts.iter().all(|&count| count == counts[0])
    };
    if grid.nesting == Nesting::List && is_even() {
        let reason = "the lines were joined to one row, as they end in commas; if they are rows, \
                      end them with ';'";
        reading.note(group.text, reason);
    } else if group.text.contains(";;") {
        reading
            .note(group.text, "';;' was read as the end of a row, but to Julia it ends a column");
    } else if let (Nesting::Nested, Some(mark @ ("~" | " ~"))) = (grid.nesting, group.transpose) {
        reading.note(
            mark,
            "'~' was read as a transpose, but to PARI/GP a column of rows is those rows",
        );
    }
    Ok(grid)
}

/// Reads what follows the matrix: the end of a statement, and comments that are no operators.
fn finish(reading: &mut Reading<'_>, parser: &mut Parser<'_>) -> Result<()> {
    let source = reading.source;
    let is_mathematica = source.text[..source.offset(parser.rest)].ends_with('}');
    let beside = parser.rest.lines().next().unwrap_or("").trim_ascii();
    let operand = beside.strip_prefix("//").or(beside.strip_prefix('%')).map(str::trim_ascii);
    if let Some(operand) = operand.filter(|_| starts_comment(beside)) {
        let operand = operand.trim_end_matches(';');
        let is_function = operand.starts_with(char::is_uppercase)
            && (!operand.contains(' ') || operand.contains(['[', '/']));
        if is_mathematica && is_function && !DISPLAYS.contains(&operand) {
            return Err(not_understood(source, beside));
        } else if !operand.is_empty() && !operand.contains(' ') && !DISPLAYS.contains(&operand) {
            let shown = Error::excerpt(beside);
            reading
                .note(beside, format!("'{shown}' was passed over as a comment, and not evaluated"));
        }
    }
    parser.skip_blank();
    let ending = parser.rest;
    parser.rest = ending.trim_start_matches([';', ',', '.', ':', '$']);
    parser.skip_blank();
    if parser.rest.is_empty() {
        return Ok(());
    } else if let Some(closer) = parser.rest.chars().next().filter(|c| CLOSERS.contains(c)) {
        return Err(source.malformed(parser.rest, format!("'{closer}' has no partner")));
    } else if ending.starts_with('.') {
        parser.rest = ending;
    }
    Err(parser.unexpected())
}
