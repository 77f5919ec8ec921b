//! A JSON object that holds a matrix under one of its keys.
//!
//! The grammar is that of JSON, with what people add to it: comments, a comma after the last item,
//! and `NaN`. Numbers stay text, so that they may be of any size.

use super::rows::Grid;
use super::syntax::Parser;
use crate::error::{Error, Result};
use crate::io::reading::{Outline, Reading};
use crate::io::source::{Source, may_matter};

/// The keys under which an object may hold its matrix. The first that it has is read.
const MATRIX_KEYS: [&str; 5] = ["basis", "form", "matrix", "data", "rows"];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Ring,
    Modulus,
    /// The number or the labels of the rows, 0, or of the columns, 1.
    Axis(usize),
    Shape,
    /// What is known not to change the matrix.
    Remark,
}

const ROLES: [(&str, Role); 21] = [
    ("ring", Role::Ring),
    ("field", Role::Ring),
    ("mod", Role::Modulus),
    ("modulus", Role::Modulus),
    ("prime", Role::Modulus),
    ("rows", Role::Axis(0)),
    ("nrows", Role::Axis(0)),
    ("index", Role::Axis(0)),
    ("columns", Role::Axis(1)),
    ("cols", Role::Axis(1)),
    ("ncols", Role::Axis(1)),
    ("names", Role::Axis(1)),
    ("shape", Role::Shape),
    ("rank", Role::Remark),
    ("invariant_factors", Role::Remark),
    ("left", Role::Remark),
    ("solution", Role::Remark),
    ("row", Role::Remark),
    ("equations", Role::Remark),
    ("id", Role::Remark),
    ("version", Role::Remark),
];

/// A key with its value, which is no object.
#[derive(Clone, Copy)]
struct Member<'a> {
    key: &'a str,
    value: &'a str,
}

pub(in crate::io) fn is_json_object(source: Source<'_>) -> bool {
    let mut parser = Parser { source, rest: source.text, has_letters: false };
    parser.skip_blank();
    parser.rest.starts_with('{') && {
        parser.take(1);
        key(&mut parser).is_ok()
    }
}

pub(super) fn read<'a>(reading: &mut Reading<'a>, parser: &mut Parser<'a>) -> Result<Outline> {
    let (source, mut members) = (reading.source, Vec::new());
    value(parser, 1, &mut members)?;
    parser.rest = parser.rest.trim_start_matches([';', ',']);
    parser.skip_blank();
    if !parser.rest.is_empty() {
        return Err(source.malformed(parser.rest, "text follows the JSON object"));
    }
    let holds_rows =
        |key: &&str| members.iter().position(|m| m.key == *key && m.value.starts_with('['));
    let matrix = MATRIX_KEYS.iter().find_map(holds_rows).ok_or_else(|| {
        let keys = MATRIX_KEYS.join("\", \"");
        source.malformed(source.text, format!("expected a list of rows under one of \"{keys}\""))
    })?;
    let matrix = members.remove(matrix);
    parser.rest = matrix.value;
    let group = parser.group("", 1)?;
    let mut grid = Grid::of_group(reading, &group)?;
    let (mut shape, mut labels, mut unknown) = ([None; 2], [None, None], Vec::new());
    let has_certificate = members.iter().any(|member| member.key == "row");
    for &Member { key, value } in &members {
        let locate = |cause| source.locate(value, cause);
        let role = ROLES.iter().find(|known| known.0 == key).map(|known| known.1);
        match (role, items(source, value)) {
            _ if value == "null" => {}
            (Some(Role::Modulus), _) if has_certificate => {}
            (Some(Role::Ring), None) => reading.check_ring(&text(value), value).map_err(locate)?,
            (Some(Role::Modulus), None) if text(value) == "0" => {}
            (Some(Role::Modulus), None) => {
                reading.check_ring(&format!("Z/{}", text(value)), value).map_err(locate)?
            }
            (Some(Role::Axis(axis)), None) if value.parse::<usize>().is_ok() => {
                shape[axis] = value.parse().ok()
            }
            (Some(Role::Axis(axis)), Some(names))
                if !names.iter().any(|name| name.starts_with('[')) =>
            {
                labels[axis] = Some(Vec::from_iter(names.into_iter().map(text)));
            }
            (Some(Role::Shape), Some(sizes)) if sizes.len() == 2 => {
                shape = [0, 1].map(|k| sizes[k].parse().ok())
            }
            (Some(Role::Remark), _) => {}
            _ if may_matter(key) || key == "order" || value == "true" => unknown.push(key),
            _ if value.starts_with('"') && !may_matter(&value.replace(char::is_numeric, "")) => {}
            (_, Some(words))
                if words.iter().all(|word| word.starts_with('"') && !may_matter(word))
                    && !MATRIX_KEYS.contains(&key) => {}
            _ => unknown.push(key),
        }
    }
    if let Some(other) = unknown.first() {
        let (key, more) = (matrix.key, if unknown.len() > 1 { " and others" } else { "" });
        let shown = Error::excerpt(other);
        reading
            .note(other, format!("the key \"{key}\" was read, and \"{shown}\"{more} passed over"));
    }
    if grid.rows.is_empty() && shape[1].is_none() {
        shape[1] =
            labels[1].as_ref().map(Vec::len).or_else(|| width_of_empty(source, matrix, &members));
        if shape[1].is_none() {
            reading.note(matrix.value, "the list is empty and no \"columns\" gives its width");
        }
    }
    grid.reshape(source, matrix.value, shape)?;
    let outline = grid.read(reading)?;
    let [rows, columns] = labels;
    let row_labels = rows.filter(|labels| labels.len() == outline.shape.0);
    let column_labels = columns.filter(|labels| labels.len() == outline.shape.1);
    Ok(Outline { row_labels, column_labels, ..outline })
}

/// An empty basis is as wide as the solution beside it, or as the rank of its matrix.
fn width_of_empty(source: Source<'_>, matrix: Member<'_>, members: &[Member<'_>]) -> Option<usize> {
    let find = |key| members.iter().find(|member| member.key == key && matrix.key == "basis");
    let solution = find("solution").and_then(|solution| items(source, solution.value));
    solution.map(|entries| entries.len()).or_else(|| find("rank")?.value.parse().ok())
}

/// Passes over a value and returns its text. The members of all objects in it go to `members`.
fn value<'a>(
    parser: &mut Parser<'a>,
    depth: u64,
    members: &mut Vec<Member<'a>>,
) -> Result<&'a str> {
    parser.skip_blank();
    let start = parser.rest;
    match start.as_bytes().first() {
        Some(b'{') => list(parser, depth, |parser| {
            let (key, value) = (key(parser)?, value(parser, depth + 1, members)?);
            members.extend((!value.starts_with('{')).then_some(Member { key, value }));
            Ok(())
        })?,
        Some(b'[') => list(parser, depth, |parser| value(parser, depth + 1, members).map(drop))?,
        Some(b'"') => _ = string(parser)?,
        _ => match start.bytes().position(|b| b",]}\n \t\"[{:".contains(&b)).unwrap_or(start.len())
        {
            0 => return Err(parser.source.malformed(start, "expected a JSON value")),
            length => _ = parser.take(length),
        },
    }
    Ok(&start[..start.len() - parser.rest.len()])
}

/// Passes over an array or an object, with `item` for what stands between its commas.
fn list<'a>(
    parser: &mut Parser<'a>,
    depth: u64,
    mut item: impl FnMut(&mut Parser<'a>) -> Result<()>,
) -> Result<()> {
    let place = parser.rest;
    let closer = parser.open(depth)?;
    loop {
        parser.skip_blank();
        if !parser.rest.is_empty() && !parser.rest.starts_with(closer) {
            item(parser)?;
            parser.skip_blank();
        }
        match parser.rest.chars().next() {
            Some(',') => _ = parser.take(1),
            Some(next) if next == closer => break,
            Some(_) => {
                return Err(parser
                    .source
                    .malformed(parser.rest, format!("expected ',' or '{closer}'")));
            }
            None => return Err(parser.unclosed(place)),
        }
    }
    parser.take(1);
    Ok(())
}

/// Passes over a key and its colon.
fn key<'a>(parser: &mut Parser<'a>) -> Result<&'a str> {
    parser.skip_blank();
    let key = string(parser)?;
    parser.skip_blank();
    parser.rest = parser
        .rest
        .strip_prefix(':')
        .ok_or_else(|| parser.source.malformed(parser.rest, "expected ':'"))?;
    Ok(key)
}

/// Passes over a string, and returns what stands between its quotes.
fn string<'a>(parser: &mut Parser<'a>) -> Result<&'a str> {
    let (start, mut at) = (parser.rest, 1);
    while start.starts_with('"') && at < start.len() {
        match start.as_bytes()[at] {
            // In some code pages, the second byte of a letter is a backslash.
            b'\\' if !start[..at].ends_with(char::REPLACEMENT_CHARACTER) => at += 1,
            // Typographic quotes have become plain ones, so a quote within words ends nothing.
            b'"' if start[at + 1..]
                .trim_start_matches([' ', '\t'])
                .starts_with([',', ':', ']', '}', '\n', '/', '#']) =>
            {
                return Ok(&parser.take(at + 1)[1..at]);
            }
            _ => {}
        }
        at += 1;
    }
    Err(parser.source.malformed(start, "expected a string in double quotes"))
}

/// The items of `array`, if it is one.
fn items<'a>(source: Source<'a>, array: &'a str) -> Option<Vec<&'a str>> {
    let (mut parser, mut found) = (Parser { source, rest: array, has_letters: false }, Vec::new());
    let item =
        |parser: &mut Parser<'a>| value(parser, 1, &mut Vec::new()).map(|item| found.push(item));
    (array.starts_with('[') && list(&mut parser, 1, item).is_ok()).then_some(found)
}

/// The text of a string without its quotes and escapes, or of another value as it stands.
fn text(value: &str) -> String {
    let inside = value.strip_prefix('"').and_then(|open| open.strip_suffix('"')).unwrap_or(value);
    let (mut units, mut chars) = (Vec::new(), inside.chars());
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            Some('u') => {
                units.extend(u16::from_str_radix(&String::from_iter(chars.by_ref().take(4)), 16))
            }
            Some('n' | 'r' | 't' | 'b' | 'f') => units.push(u16::from(b' ')),
            escaped => units.extend_from_slice(escaped.unwrap_or(c).encode_utf16(&mut [0; 2])),
        }
    }
    String::from_utf16_lossy(&units)
}
