//! From text to a tree of brackets and cells.

use crate::error::{Error, Limit, Result};
use crate::io::source::{Source, starts_comment};
use crate::io::wrappers::{bracket_length, is_part_of_name, is_wrapper, last_name};
use crate::io::{cells, number};
use crate::runtime::control::check_limit;

pub(super) const OPENERS: [char; 3] = ['[', '{', '('];
pub(super) const CLOSERS: [char; 3] = [']', '}', ')'];

/// The marks of a transpose: PARI/GP's, and those of MATLAB and Julia.
const TRANSPOSES: [&str; 4] = ["~", " ~", "'", ".'"];

pub(super) enum Item<'a> {
    Cell(&'a str),
    Group(Box<Group<'a>>),
    Semicolon,
    /// A line end that no comma precedes or follows.
    LineEnd,
}

impl Item<'_> {
    pub fn is_break(&self) -> bool {
        matches!(self, Self::Semicolon | Self::LineEnd)
    }
}

pub(super) struct Group<'a> {
    /// The text from the opening bracket to its partner.
    pub text: &'a str,
    /// The function before the bracket, if this is a call.
    pub name: &'a str,
    pub items: Vec<Item<'a>>,
    pub has_commas: bool,
    /// The mark of a transpose after the closing bracket.
    pub transpose: Option<&'a str>,
}

pub(super) struct Parser<'a> {
    pub source: Source<'a>,
    pub rest: &'a str,
    pub has_letters: bool,
}

impl<'a> Parser<'a> {
    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn take_line(&mut self) -> &'a str {
        self.take(self.rest.find('\n').unwrap_or(self.rest.len()))
    }

    /// Passes over white space and comments.
    pub fn skip_blank(&mut self) {
        self.rest = self.rest.trim_ascii_start();
        while starts_comment(self.rest) {
            self.take_line();
            self.rest = self.rest.trim_ascii_start();
        }
    }

    /// Passes over an opening bracket at this depth, and gives its partner.
    pub fn open(&mut self, depth: u64) -> Result<char> {
        let place = self.rest;
        check_limit(Limit::Nesting, depth).map_err(|cause| self.source.locate(place, cause))?;
        self.source.reached(place)?;
        let kind = OPENERS.iter().position(|&opener| place.starts_with(opener));
        let kind = kind.ok_or_else(|| self.source.malformed(place, "expected a bracket"))?;
        self.take(1);
        Ok(CLOSERS[kind])
    }

    pub fn unclosed(&self, place: &str) -> Error {
        self.source.malformed(place, "this bracket is not closed")
    }

    /// The refusal of what comes next.
    pub fn unexpected(&self) -> Error {
        not_understood(self.source, self.rest.lines().next().unwrap_or(self.rest))
    }

    pub fn transpose(&mut self) -> Option<&'a str> {
        TRANSPOSES
            .iter()
            .find(|mark| self.rest.starts_with(*mark))
            .map(|mark| self.take(mark.len()))
    }

    /// Reads from an opening bracket to its partner.
    pub fn group(&mut self, name: &'a str, depth: u64) -> Result<Group<'a>> {
        let place = self.rest;
        let closer = self.open(depth)?;
        let (mut items, mut has_commas, mut awaits_cell) = (Vec::new(), false, true);
        loop {
            let Some(&byte) = self.rest.as_bytes().first() else {
                return Err(self.unclosed(place));
            };
            match byte {
                // Sage draws a bar between the blocks of a matrix.
                b' ' | b'\t' | b'\x0c' | b'|' => _ = self.take(1),
                b']' | b'}' | b')' if char::from(byte) == closer => break,
                b']' | b'}' | b')' => {
                    let reason = format!("'{}' has no partner", char::from(byte));
                    return Err(self.source.malformed(self.rest, reason));
                }
                b',' => {
                    let comma = self.take(1);
                    while matches!(items.last(), Some(Item::LineEnd)) {
                        items.pop();
                    }
                    items.extend(awaits_cell.then_some(Item::Cell(&comma[..0])));
                    (awaits_cell, has_commas) = (true, true);
                }
                b';' => {
                    self.take(1);
                    items.push(Item::Semicolon);
                    awaits_cell = true;
                }
                b'\n' => {
                    self.take(1);
                    items.extend((!awaits_cell).then_some(Item::LineEnd));
                }
                b'#' | b'%' | b'/' | b'\\' | b'`' if starts_comment(self.rest) => {
                    _ = self.take_line()
                }
                b'.' | b'\\' if depth == 1 && self.is_continuation() => {
                    self.take_line();
                    self.take(1);
                }
                _ => {
                    self.operands(&mut items, depth)?;
                    awaits_cell = false;
                }
            }
        }
        self.take(1);
        let text = &place[..place.len() - self.rest.len()];
        Ok(Group { text, name, items, has_commas, transpose: self.transpose() })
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
        let rest = self.rest.as_bytes();
        if let quote @ (b'"' | b'\'') = rest[0] {
            let end = rest[1..].iter().position(|&byte| byte == quote || byte == b'\n');
            items.push(Item::Cell(cells::unquoted(
                self.take(end.map_or(rest.len(), |end| end + 2)),
            )));
            return Ok(());
        }
        let text = self.take(self.operands_length());
        if self.rest.starts_with(OPENERS) && text.chars().all(is_part_of_name) {
            items.push(Item::Group(Box::new(self.group(text, depth + 1)?)));
        } else if number::is_ellipsis(text.trim_ascii_end()) {
            return Err(self.source.locate(text, number::explain(text.trim_ascii_end())));
        } else if self.has_letters && !self.stands_alone(text) {
            items.extend(cells::words(text, true).into_iter().map(Item::Cell));
        } else {
            items.push(Item::Cell(text.trim_ascii_end()));
        }
        Ok(())
    }

    fn operands_length(&self) -> usize {
        let (rest, mut at) = (self.rest, 0);
        while let Some(&byte) = rest.as_bytes().get(at) {
            at += match byte {
                b' ' if self.has_letters && !starts_comment(&rest[at + 1..]) => 1,
                b'(' => match length_in_entry(&rest[..at], &rest[at..], self.has_letters) {
                    Some(length) => length,
                    None => break,
                },
                b' ' | b'\t' | b'\n' | b',' | b';' | b'|' => break,
                b'[' | b']' | b'{' | b'}' | b')' => break,
                _ => 1,
            };
        }
        at
    }
}

/// The length of the round brackets that start `text`, if they belong to an entry, as in `(x+1)^2`
/// and `Mod(1, 7)`, and do not hold a row.
pub(super) fn length_in_entry(before: &str, text: &str, has_letters: bool) -> Option<usize> {
    let length = bracket_length(text)?;
    let (inside, after) = (&text[1..length - 1], &text[length..]);
    if is_wrapper(last_name(before)) {
        return Some(length);
    } else if has_separator(inside) {
        return None;
    }
    let is_single = cells::words(inside.trim_matches(['(', ')']), true).len() == 1;
    let is_operand = before.ends_with(|c: char| c != ' ' && (c != ')' || is_single))
        || before.trim_end().ends_with(['+', '-', '*', '/', '^'])
        || after.trim_start_matches(' ').starts_with(['*', '/', '^']);
    let is_expression = has_letters && inside.contains(char::is_alphabetic);
    let goes_on = after.starts_with(|c: char| c.is_alphabetic() || "+-(".contains(c));
    (is_operand
        || (is_single && (is_expression || (has_letters && goes_on)))
        || (is_expression && goes_on))
        .then_some(length)
}

/// Whether `text` has the punctuation of a list, outside wrappers such as `Mod(1, 7)`.
fn has_separator(text: &str) -> bool {
    let mut rest = text;
    while let Some(at) = rest.find([',', ';', '[', '{', '\n', '(']) {
        let skipped = match rest.as_bytes()[at] {
            b'(' if is_wrapper(last_name(&rest[..at])) => bracket_length(&rest[at..]).unwrap_or(1),
            b'(' => 1,
            _ => return true,
        };
        rest = &rest[at + skipped..];
    }
    false
}

/// The refusal of text beside a matrix, which could change it.
pub(super) fn not_understood(source: Source<'_>, text: &str) -> Error {
    let shown = Error::excerpt(text.trim());
    let reason = format!("'{shown}' is not understood; operators and functions are not evaluated");
    source.malformed(text, reason)
}
