//! The text being read: its lines, its comments, and the places that errors name.

use crate::error::{Error, Result};
use crate::runtime::control::checkpoint;

/// What spreadsheets print in place of a number. These start no comment.
pub(super) const SPREADSHEET_ERRORS: [&str; 13] = [
    "#N/A",
    "#REF!",
    "#DIV/0!",
    "#VALUE!",
    "#NAME?",
    "#NUM!",
    "#NULL!",
    "#SPILL!",
    "#CALC!",
    "#FIELD!",
    "#BLOCKED!",
    "#UNKNOWN!",
    "#ERROR!",
];

/// Words that, in a line above a matrix, say that it is not simply a matrix of equations.
const KEYWORDS: [&str; 8] =
    ["transpos", "invers", "inequalit", "congruen", "modul", "sparse", "triplet", "column-major"];

/// A normalised text. Parsers pass slices of it around, and a slice's address tells its place.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub file: Option<&'a str>,
    /// For a text made of separate cells: where each starts, and its row and column.
    pub cells: Option<(&'a [usize], &'a [Position])>,
}

type Position = (usize, usize);

impl<'a> Source<'a> {
    /// Where `piece`, a slice of the text, starts.
    pub fn offset(&self, piece: &str) -> usize {
        piece.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr()).min(self.text.len())
    }

    /// The empty slice after the last visible character.
    pub fn end(&self) -> &'a str {
        &self.text[self.text.trim_end().len()..][..0]
    }

    /// The line and the column of `piece`, from 1.
    pub fn place(&self, piece: &str) -> Position {
        let before = &self.text[..self.offset(piece)];
        if let Some((starts, positions)) = self.cells {
            let (i, j) = positions[starts.partition_point(|&start| start <= before.len()) - 1];
            return (i + 1, j + 1);
        }
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        (before.matches('\n').count() + 1, column)
    }

    /// The whole line in which `piece` starts.
    pub fn line_around(&self, piece: &str) -> &'a str {
        let start = self.text[..self.offset(piece)].rfind('\n').map_or(0, |end| end + 1);
        self.text[start..].lines().next().unwrap_or("")
    }

    /// The text from `piece` on.
    pub fn from(&self, piece: &str) -> &'a str {
        &self.text[self.offset(piece)..]
    }

    /// `cause`, with the place of `piece`.
    pub fn locate(&self, piece: &str, cause: Error) -> Error {
        if matches!(cause, Error::Cancelled | Error::Input { .. }) {
            return cause;
        }
        let (line, column) = self.place(piece);
        Error::Input { file: self.file.map(str::to_owned), line, column, cause: Box::new(cause) }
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

/// Whether a line that is passed over as a title may rather say something about the matrix.
pub(super) fn may_matter(title: &str) -> bool {
    let is_number =
        |word: &str| word.parse::<f64>().is_ok() && !word.starts_with(char::is_alphabetic);
    let lower = title.to_lowercase();
    lower.split(|c: char| c.is_whitespace() || ",;=()[]{}\"".contains(c)).any(is_number)
        || KEYWORDS.iter().any(|keyword| lower.contains(keyword))
}

pub(super) fn without_comment(line: &str) -> &str {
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
