//! The text being read: its lines, its comments, and the places that errors name.

use crate::error::{Error, Result};
use crate::runtime::control::checkpoint;

/// What spreadsheets print in place of a number. These start no comment.
pub(super) const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// A normalised text. Parsers pass slices of it around, and a slice's address tells its place.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub file: Option<&'a str>,
}

impl<'a> Source<'a> {
    /// Where `piece`, a slice of the text, starts.
    pub fn offset(&self, piece: &str) -> usize {
        piece.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len())
    }

    /// The empty slice after the last visible character.
    pub fn end(&self) -> &'a str {
        &self.text[self.text.trim_end().len()..][..0]
    }

    /// `cause`, with the place of `piece`.
    pub fn locate(&self, piece: &str, cause: Error) -> Error {
        if cause == Error::Cancelled {
            return cause;
        }
        let before = &self.text[..self.offset(piece)];
        Error::Input {
            file: self.file.map(str::to_owned),
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            cause: Box::new(cause),
        }
    }

    pub fn malformed(&self, piece: &str, reason: impl Into<String>) -> Error {
        self.locate(piece, Error::Malformed { reason: reason.into() })
    }

    pub fn ambiguous(&self, piece: &str, reason: impl Into<String>) -> Error {
        self.locate(piece, Error::Ambiguous { reason: reason.into() })
    }

    /// Reports that reading has come as far as `piece`.
    pub fn reached(&self, piece: &str) -> Result<()> {
        checkpoint("reading", self.offset(piece), self.text.len())
    }

    /// The lines that hold more than a comment, without their comments.
    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &'a str> + Clone + use<'a> {
        self.text.lines().map(without_comment).filter(|line| !line.trim_ascii().is_empty())
    }
}

/// Whether `rest`, at the start of a line or after a space, is a comment or a Markdown fence.
pub(super) fn starts_comment(rest: &str) -> bool {
    match rest.as_bytes() {
        [b'#', ..] => !SPREADSHEET_ERRORS.iter().any(|error| rest.starts_with(error)),
        // PARI/GP numbers its results: `%1 = [1, 2]`.
        [b'%', b'0'..=b'9', ..] => {
            !rest[1..].trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" = ")
        }
        [b'%', ..] | [b'`', b'`', b'`', ..] | [b'/', b'/', ..] | [b'\\', b'\\', ..] => true,
        _ => false,
    }
}

fn without_comment(line: &str) -> &str {
    let bytes = line.as_bytes();
    if !b"#%/\\`".iter().any(|mark| bytes.contains(mark)) {
        return line;
    }
    let mut quoted = false;
    let start = (0..bytes.len()).find(|&at| {
        quoted ^= bytes[at] == b'"';
        !quoted && (at == 0 || bytes[at - 1].is_ascii_whitespace()) && starts_comment(&line[at..])
    });
    &line[..start.unwrap_or(line.len())]
}
