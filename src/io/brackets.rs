//! Matrices in brackets, as Python, NumPy, Sage, PARI/GP, MATLAB, Mathematica and JSON print them.

use super::document::{Collector, Layout};
use super::source::{Source, starts_comment};
use super::{Document, Element, cells};
use crate::error::{Limit, Result};
use crate::matrix::check_dense_size;
use crate::runtime::control::check_limit;

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

/// The keys under which a JSON object may hold its matrix.
const JSON_KEYS: [&str; 3] = ["\"basis\"", "\"form\"", "\"matrix\""];

/// The functions that make a matrix of their argument and change nothing in it.
const CONSTRUCTORS: [&str; 9] = [
    "array",
    "asarray",
    "mat",
    "matrix",
    "matrixform",
    "immutablematrix",
    "tensor",
    "vector",
    "fmpz_mat",
];

enum Item<'a> {
    Cell(&'a str),
    Group(Group<'a>),
    /// A semicolon, or a line end that no comma precedes.
    Break {
        is_line_end: bool,
    },
}

struct Group<'a> {
    /// The text from the opening bracket on.
    place: &'a str,
    /// The function before the bracket, if this is a call.
    name: &'a str,
    items: Vec<Item<'a>>,
}

/// Whether the text ends as a matrix in brackets does.
pub(super) fn is_bracketed(source: Source<'_>) -> bool {
    let last = source.lines().next_back().unwrap_or("");
    last.trim_end_matches([' ', '\t', ';', ',', '.', '~', '\'', 'T']).ends_with(CLOSERS)
}

pub(super) fn is_json_object(source: Source<'_>) -> bool {
    let text = &source.text[source.lines().next().map_or(0, |line| source.offset(line))..];
    let inside = text.trim_start().strip_prefix('{').map(str::trim_start);
    let after_key = inside.and_then(|inside| inside.strip_prefix('"')?.split_once('"'));
    after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

pub(super) fn read<R: Element>(entries: Collector<'_, R>) -> Result<Document<R>> {
    let source = entries.source;
    let mut parser = Parser { source, rest: source.text, polynomials: R::IS_POLYNOMIAL };
    let mut items = if is_json_object(source) {
        parser.rest = json_value(source)?;
        vec![Item::Group(parser.group("", 1)?)]
    } else {
        parser.rest = &source.text[source.offset(start(source)?)..];
        parser.items(None, 0)?
    };
    items.retain(|item| !matches!(item, Item::Break { .. }));
    let rows = match &items[..] {
        [Item::Group(call)] if !call.name.is_empty() => return read_call(entries, call),
        [Item::Group(matrix)] => rows_of(source, &matrix.items)?,
        // PARI/GP marks a column with a tilde.
        [Item::Group(vector), Item::Cell("~")] if vector.name.is_empty() => {
            return Ok(entries.finish_with_rows(rows_of(source, &vector.items)?)?.transpose());
        }
        rows => nested_rows(source, rows)?,
    };
    entries.finish_with_rows(rows)
}

fn json_value(source: Source<'_>) -> Result<&str> {
    let value = JSON_KEYS.iter().find_map(|key| {
        let (_, rest) = source.text.split_once(key)?;
        Some(rest.trim_start().strip_prefix(':')?.trim_start()).filter(|rest| rest.starts_with('['))
    });
    value.ok_or_else(|| {
        let keys = JSON_KEYS.join(", ");
        source.malformed(source.text, format!("expected a list of rows under one of {keys}"))
    })
}

/// Where the matrix starts, after any title, prompt and assignment.
fn start(source: Source<'_>) -> Result<&str> {
    let opens =
        |text: &&str| text.find(OPENERS).is_some_and(|at| text[..at].chars().all(is_part_of_name));
    for line in source.lines().map(str::trim_ascii) {
        let assigned = line.split_once('=').filter(|(name, _)| !name.contains(','));
        let prompted = line.split_once(' ').filter(|(prompt, _)| prompt.ends_with([':', '>', '?']));
        let candidates = [assigned, prompted].into_iter().flatten().map(|(_, rest)| rest);
        if let Some(start) = candidates.chain([line]).map(str::trim_ascii).find(opens) {
            return Ok(start);
        }
        if !line.starts_with(|c: char| c.is_alphabetic() || "%>?".contains(c)) {
            let place = line.find(OPENERS).map_or(line, |at| &line[at..]);
            return Err(source.malformed(place, "brackets must enclose all rows or none"));
        }
    }
    Err(source.malformed(source.end(), "expected a matrix in brackets"))
}

fn is_part_of_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

struct Parser<'a> {
    source: Source<'a>,
    rest: &'a str,
    polynomials: bool,
}

impl<'a> Parser<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// Reads from an opening bracket to its partner.
    fn group(&mut self, name: &'a str, depth: u64) -> Result<Group<'a>> {
        let place = self.rest;
        check_limit(Limit::Nesting, depth).map_err(|cause| self.source.locate(place, cause))?;
        self.source.reached(place)?;
        self.take(1);
        Ok(Group { place, name, items: self.items(Some(place), depth)? })
    }

    /// Reads to the partner of the bracket that starts `opened`, or else to the end.
    fn items(&mut self, opened: Option<&str>, depth: u64) -> Result<Vec<Item<'a>>> {
        let partner = OPENERS.iter().position(|&c| opened.is_some_and(|text| text.starts_with(c)));
        let (mut items, mut awaits_cell) = (Vec::new(), true);
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\x0c']);
            let line_length = |rest: &str| rest.find('\n').unwrap_or(rest.len());
            match self.rest.chars().next() {
                None => {
                    let unclosed =
                        |place| self.source.malformed(place, "this bracket is not closed");
                    return opened.map_or(Ok(items), |place| Err(unclosed(place)));
                }
                Some(c) if CLOSERS.contains(&c) => {
                    let closer = self.take(1);
                    if partner.is_some_and(|kind| CLOSERS[kind] == c) {
                        return Ok(items);
                    }
                    return Err(self.source.malformed(closer, format!("'{c}' has no partner")));
                }
                Some(',') => {
                    let comma = self.take(1);
                    items.extend(awaits_cell.then_some(Item::Cell(&comma[..0])));
                    awaits_cell = true;
                }
                Some(c @ (';' | '\n')) => {
                    self.take(1);
                    if c == ';' || !awaits_cell {
                        items.push(Item::Break { is_line_end: c == '\n' });
                    }
                    awaits_cell |= c == ';';
                }
                Some(_) if starts_comment(self.rest) => _ = self.take(line_length(self.rest)),
                Some('.' | '\\') if depth == 1 && self.is_continuation() => {
                    self.take(line_length(self.rest) + 1);
                }
                Some(_) => {
                    self.operands(&mut items, depth)?;
                    awaits_cell = false;
                }
            }
        }
    }

    /// Whether the line goes on in the next, by MATLAB's `...` or a backslash.
    fn is_continuation(&self) -> bool {
        let after = self.rest.strip_prefix("...").or_else(|| self.rest.strip_prefix('\\'));
        after.is_some_and(|after| after.trim_start_matches([' ', '\t']).starts_with('\n'))
    }

    /// Whether `text`, just read, is one cell whatever its spaces, as Mathematica's `{3 x, 1}` is.
    fn stands_alone(&self, text: &str) -> bool {
        let before = self.source.text[..self.source.offset(text)].trim_ascii_end();
        before.ends_with([',', '{']) || self.rest.starts_with(',')
    }

    /// Reads the cells up to the next punctuation, or one group.
    fn operands(&mut self, items: &mut Vec<Item<'a>>, depth: u64) -> Result<()> {
        let rest = self.rest;
        if let Some(quote) = rest.chars().next().filter(|c| ['"', '\''].contains(c)) {
            let length = rest[1..].find([quote, '\n']).map_or(rest.len(), |end| end + 2);
            items.push(Item::Cell(cells::unquoted(self.take(length))));
            return Ok(());
        }
        let ends_cells = |(at, byte): (usize, u8)| match byte {
            b' ' if self.polynomials => starts_comment(&rest[at + 1..]),
            _ => b" \t\n,;[]{}()".contains(&byte),
        };
        let text = self.take(rest.bytes().enumerate().position(ends_cells).unwrap_or(rest.len()));
        if self.rest.starts_with(OPENERS) && text.chars().all(is_part_of_name) {
            items.push(Item::Group(self.group(text, depth + 1)?));
        } else if self.polynomials && !self.stands_alone(text) {
            items.extend(cells::words(text, true).into_iter().map(Item::Cell));
        } else {
            items.push(Item::Cell(text.trim_ascii_end()));
        }
        Ok(())
    }
}

/// The rows inside one pair of brackets: groups of their own, or cells that breaks part.
fn rows_of<'a>(source: Source<'_>, items: &[Item<'a>]) -> Result<Vec<Vec<&'a str>>> {
    if items.iter().any(|item| matches!(item, Item::Group(_))) {
        return nested_rows(source, items);
    }
    let rows = items.split(|item| matches!(item, Item::Break { .. })).filter(|row| !row.is_empty());
    rows.map(|row| cells_of(source, row)).collect()
}

fn nested_rows<'a>(source: Source<'_>, items: &[Item<'a>]) -> Result<Vec<Vec<&'a str>>> {
    let row = |item: &Item<'a>| match item {
        Item::Break { .. } => None,
        Item::Group(row) if !row.name.is_empty() => Some(Err(unknown_function(source, row))),
        Item::Group(row) if row.items.iter().any(is_semicolon) => {
            Some(Err(source.malformed(row.place, "expected one row in these brackets")))
        }
        Item::Group(row) => Some(cells_of(source, &row.items)),
        Item::Cell(cell) => Some(Err(source.malformed(cell, "expected a row in brackets"))),
    };
    items.iter().filter_map(row).collect()
}

fn is_semicolon(item: &Item<'_>) -> bool {
    matches!(item, Item::Break { is_line_end: false })
}

fn cells_of<'a>(source: Source<'_>, items: &[Item<'a>]) -> Result<Vec<&'a str>> {
    let cell = |item: &Item<'a>| match item {
        Item::Break { .. } => None,
        Item::Cell(cell) => Some(Ok(*cell)),
        Item::Group(group) => {
            Some(Err(source.malformed(group.place, "expected an entry, not a bracket")))
        }
    };
    items.iter().filter_map(cell).collect()
}

fn unknown_function(source: Source<'_>, call: &Group<'_>) -> crate::Error {
    source.malformed(call.name, "expected a matrix; functions are not evaluated")
}

/// Reads `array([[1, 2]], dtype=int)`, `matrix(ZZ, 2, 2, [1, 2, 3, 4])`, `Mat(5)`, `matrix(0, 3)`.
fn read_call<R: Element>(entries: Collector<'_, R>, call: &Group<'_>) -> Result<Document<R>> {
    let source = entries.source;
    let name = call.name.rsplit('.').next().unwrap_or("").to_ascii_lowercase();
    if !CONSTRUCTORS.contains(&name.as_str()) {
        return Err(unknown_function(source, call));
    }
    let (mut scalars, mut lists) = (Vec::new(), Vec::new());
    for item in &call.items {
        match item {
            Item::Group(list) if list.name.is_empty() && lists.is_empty() => lists.push(list),
            Item::Group(other) if lists.is_empty() || other.name.is_empty() => {
                return Err(source.malformed(other.place, "expected the rows alone, in one list"));
            }
            Item::Cell(cell) if lists.is_empty() => scalars.push(*cell),
            _ => {}
        }
    }
    let sizes = Vec::from_iter(scalars.iter().filter_map(|cell| cell.parse::<usize>().ok()));
    let rows = match (&lists[..], &scalars[..], &sizes[..]) {
        ([list], ..) => rows_of(source, &list.items)?,
        ([], &[entry], _) if name == "mat" => vec![vec![entry]],
        ([], [_, _], &[rows, cols]) if rows == 0 || cols == 0 => {
            check_dense_size(rows, cols).map_err(|cause| source.locate(call.place, cause))?;
            return Ok(entries.finish((rows, cols), Layout::ByRows));
        }
        _ => return Err(source.malformed(call.place, "expected a list of rows")),
    };
    let (Some(&height), width) = (sizes.first().filter(|_| !lists.is_empty()), sizes.get(1)) else {
        return entries.finish_with_rows(rows);
    };
    let cells = rows.concat();
    let width = width.copied().unwrap_or(cells.len() / height.max(1));
    let is_shaped = rows.len() == 1 || rows.iter().all(|row| row.len() == width);
    if cells.is_empty() || height.checked_mul(width) != Some(cells.len()) || !is_shaped {
        return Err(source.malformed(call.place, "the entries do not fill the declared shape"));
    }
    entries.finish_with_rows(cells.chunks(width).map(<[&str]>::to_vec).collect())
}
